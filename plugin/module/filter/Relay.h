// Streamlines that pass from one rank's share of the mesh to another's.
#ifndef SIAC_PLUGIN_RELAY_H
#define SIAC_PLUGIN_RELAY_H

#include "filter/Streamlines.h"

#include <functional>

namespace siac_plugin {

// Takes the same lines on every rank, and has each traced by the ranks whose shares it runs
// through. Returns this rank's part of the lines, each one whole.
std::vector<Streamline>
RelayStreamlines(const DGMesh& mesh, std::vector<Streamline> lines, const Team& team,
                 const std::function<void(std::vector<Streamline>&)>& trace);

} // namespace siac_plugin

#endif

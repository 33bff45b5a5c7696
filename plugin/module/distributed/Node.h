// Sharing one machine's cores and memory among the ranks that run on it.
#ifndef SIAC_PLUGIN_NODE_H
#define SIAC_PLUGIN_NODE_H

#include "distributed/Team.h"

namespace siac_plugin {

// The threads that are this rank's due: each core is split among the ranks that may run on it.
// 0 leaves the choice to OpenMP, as for a process alone or with OMP_NUM_THREADS set.
int ShareOfCores(const Team& team);

// As RequireMemory(), for what all the ranks of a machine are about to allocate.
void RequireMemoryTogether(const Team& team, double bytes, const std::string& what,
                           const std::string& remedy);

} // namespace siac_plugin

#endif

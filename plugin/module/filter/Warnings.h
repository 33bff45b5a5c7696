// Warnings about settings that are valid, but likely to give a wrong result on these data.
#ifndef SIAC_PLUGIN_WARNINGS_H
#define SIAC_PLUGIN_WARNINGS_H

#include "filter/PlanCache.h"

namespace siac_plugin {

// For the SIAC method, which has no guard of its own: data too coarse for the kernel, and a wall
// treatment that amplifies their rounding. Looks at every rank's `region` of elements.
void WarnIfHarmful(const DGMesh& mesh, const DGArray& array, const PlanSettings& settings,
                   const Box& region, PlanCache& plans, const Reporter& reporter);

void WarnAboutOutputs(const DGMesh& mesh, const std::vector<DGArray>& arrays,
                      const OutputSettings& settings, const Reporter& reporter);

} // namespace siac_plugin

#endif

// Large allocations.
#ifndef SIAC_PLUGIN_MEMORY_H
#define SIAC_PLUGIN_MEMORY_H

#include <cstdint>
#include <string>

class vtkDataArray;

namespace siac_plugin {

// Throws Error, saying that `what` needs this much and giving the `remedy`, unless the bytes fit
// in free memory and under the limits of the process and its control group. Linux grants any
// allocation and kills the process later, so trying it is no test. `others` is what other
// processes on this machine are about to take.
void RequireMemory(double bytes, const std::string& what, const std::string& remedy,
                   double others = 0.0);

// Sizes an array of contiguous tuples, on huge pages if it is large, and returns its memory.
void* AllocateTuples(vtkDataArray* array, int64_t tuples);

} // namespace siac_plugin

#endif

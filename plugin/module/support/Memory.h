// Large allocations.
#ifndef SIAC_PLUGIN_MEMORY_H
#define SIAC_PLUGIN_MEMORY_H

#include <siac/peers.h>

#include <cstdint>
#include <string>

class vtkDataArray;

namespace siac_plugin {

// Throws Error, saying that `what` needs this much and giving the `remedy`, unless the bytes fit in
// memory, together with those of any peers on this machine.
void RequireMemory(double bytes, const std::string& what, const std::string& remedy,
                   const siac_peers* peers = nullptr);

// Sizes an array of contiguous tuples, on huge pages if it is large, and returns its memory.
void* AllocateTuples(vtkDataArray* array, int64_t tuples);

} // namespace siac_plugin

#endif

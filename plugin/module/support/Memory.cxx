#include "support/Memory.h"

#include "support/Error.h"

#include <vtkDataArray.h>

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace siac_plugin {

void RequireMemory(double bytes, const std::string& what, const std::string& remedy,
                   const siac_peers* peers) {
  Call(siac_peers_require_memory, peers, bytes, what.c_str(), remedy.c_str());
}

void* AllocateTuples(vtkDataArray* array, int64_t tuples) {
  array->SetNumberOfTuples(tuples);
  if (array->GetNumberOfTuples() != tuples) {
    throw std::bad_alloc();
  }
  char* memory = static_cast<char*>(array->GetVoidPointer(0));
#ifdef MADV_HUGEPAGE
  // Touching small pages for the first time costs more than filtering them.
  constexpr size_t HugePage = 2 << 20;
  size_t bytes = array->GetNumberOfValues() * array->GetDataTypeSize();
  void* start = memory;
  if (std::align(HugePage, HugePage, start, bytes)) {
    madvise(start, bytes / HugePage * HugePage, MADV_HUGEPAGE);
  }
#endif
  return memory;
}

} // namespace siac_plugin

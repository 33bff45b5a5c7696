#include "support/Memory.h"

#include "support/Error.h"

#include <vtkDataArray.h>

#include <cstdlib>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace siac_plugin {

void RequireMemory(double bytes, const std::string& what, const std::string& remedy,
                   const siac_peers* peers) {
  Call(siac_peers_require_memory, peers, bytes, what.c_str(), remedy.c_str());
}

void* AllocateTuples(vtkDataArray* array, int64_t tuples) {
#ifdef MADV_HUGEPAGE
  // Touching small pages for the first time costs more than filtering them.
  constexpr size_t HugePage = 2 << 20;
  const vtkIdType values = tuples * array->GetNumberOfComponents();
  if (const size_t bytes = values * array->GetDataTypeSize(); bytes >= HugePage) {
    const size_t rounded = (bytes + HugePage - 1) / HugePage * HugePage;
    void* memory = std::aligned_alloc(HugePage, rounded);
    if (!memory) {
      throw std::bad_alloc();
    }
    madvise(memory, rounded, MADV_HUGEPAGE);
    array->SetVoidArray(memory, values, /*save=*/0, vtkAbstractArray::VTK_DATA_ARRAY_FREE);
    return memory;
  }
#endif
  array->SetNumberOfTuples(tuples);
  if (array->GetNumberOfTuples() != tuples) {
    throw std::bad_alloc();
  }
  return array->GetVoidPointer(0);
}

} // namespace siac_plugin

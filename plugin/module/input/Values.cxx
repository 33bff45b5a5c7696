#include "input/Values.h"

#include "common/Error.h"

#include <siac/inspect.h>

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace siac_plugin {
namespace {

bool HoldsInPlace(vtkDataArray* array, int type) {
  return array->GetDataType() == type && array->HasStandardMemoryLayout();
}

} // namespace

Values Values::Of(vtkDataArray* array, bool asDoubles) {
  vtkSmartPointer<vtkDataArray> held = array;
  const bool floats = !asDoubles && HoldsInPlace(array, VTK_FLOAT);
  if (!floats && !HoldsInPlace(array, VTK_DOUBLE)) {
    held = vtkSmartPointer<vtkDoubleArray>::New();
    held->DeepCopy(array);
  }
  return {std::shared_ptr<const void>(held->GetVoidPointer(0), [held](const void*) {}),
          floats ? SIAC_TYPE_FLOAT : SIAC_TYPE_DOUBLE, held->GetNumberOfComponents(),
          held->GetNumberOfTuples()};
}

std::vector<Values> Values::Of(const std::vector<vtkDataArray*>& arrays) {
  const bool floats = std::all_of(arrays.begin(), arrays.end(), [](vtkDataArray* array) {
    return HoldsInPlace(array, VTK_FLOAT);
  });
  std::vector<Values> values;
  for (vtkDataArray* array : arrays) {
    values.push_back(Values::Of(array, !floats));
    if (values.back().Width != values.front().Width) {
      throw Error("The array '", array->GetName(), "' has tuples of ", values.back().Width,
                  " where others that go with it have ", values.front().Width,
                  ". Write every block and mode with the same degree and components.");
    }
  }
  return values;
}

Values Values::Allocate(siac_type type, int width, int64_t tuples) {
  constexpr size_t hugePage = size_t{2} << 20;
  Values values{nullptr, type, width, tuples};
  size_t bytes = 0;
  if (__builtin_mul_overflow(values.TupleSize(), tuples, &bytes) || bytes > PTRDIFF_MAX) {
    throw std::bad_alloc();
  }
  const size_t alignment = bytes < hugePage ? alignof(std::max_align_t) : hugePage;
  bytes += alignment - bytes % alignment;
  void* memory = std::aligned_alloc(alignment, bytes);
  if (!memory) {
    throw std::bad_alloc();
  }
#ifdef MADV_HUGEPAGE
  if (alignment == hugePage) {
    (void)madvise(memory, bytes, MADV_HUGEPAGE);
  }
#endif
  values.Data = std::shared_ptr<void>(memory, std::free);
  return values;
}

const char* Values::Tuple(int64_t index) const {
  return static_cast<const char*>(this->Data.get()) + index * this->TupleSize();
}

siac_coefficients Values::Coefficients(int components) const {
  siac_coefficients coefficients = siac_coefficients_defaults(this->Data.get());
  coefficients.type = this->Type;
  coefficients.components = components;
  return coefficients;
}

double Values::Rounding() const {
  return siac_values_rounding(this->Data.get(), this->Type, this->Tuples * this->Width);
}

} // namespace siac_plugin

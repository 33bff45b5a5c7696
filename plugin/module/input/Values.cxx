#include "input/Values.h"

#include "common/Error.h"
#include "common/Memory.h"

#include <siac/inspect.h>

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <algorithm>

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

std::vector<Values> Values::Of(const std::vector<vtkDataArray*>& arrays, int width,
                               const Team& team) {
  const bool doubles = team.Any(std::any_of(arrays.begin(), arrays.end(), [](vtkDataArray* array) {
    return !HoldsInPlace(array, VTK_FLOAT);
  }));
  if (arrays.empty()) {
    return {{nullptr, doubles ? SIAC_TYPE_DOUBLE : SIAC_TYPE_FLOAT, width, 0}};
  }
  std::vector<Values> values;
  for (vtkDataArray* array : arrays) {
    values.push_back(Values::Of(array, doubles));
    if (values.back().Width != width) {
      throw Error("The array '", array->GetName(), "' has tuples of ", values.back().Width,
                  " where others that go with it have ", width,
                  ". Write every block and mode with the same degree and components.");
    }
  }
  return values;
}

Values Values::Allocate(siac_type type, int width, int64_t tuples) {
  const auto array = vtk::TakeSmartPointer(
      vtkDataArray::CreateDataArray(type == SIAC_TYPE_FLOAT ? VTK_FLOAT : VTK_DOUBLE));
  RequireMemory(static_cast<double>(tuples) * width * array->GetDataTypeSize(),
                "Putting an array in the order of its elements",
                "Choose fewer Arrays, or free some memory");
  array->SetNumberOfComponents(width);
  AllocateTuples(array, tuples);
  return Values::Of(array);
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

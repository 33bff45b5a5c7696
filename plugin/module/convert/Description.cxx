#include "convert/Description.h"

#include <vtkFieldData.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkStringArray.h>

#include <algorithm>

namespace siac_plugin {
namespace {

template <typename Array, typename Value>
void Add(vtkFieldData* data, const char* name, const Value* values, int count) {
  vtkNew<Array> array;
  array->SetName(name);
  for (int i = 0; i < count; ++i) {
    array->InsertNextValue(values[i]);
  }
  data->AddArray(array);
}

} // namespace

void DescribeElement(const siac_element& element, int dimension, vtkFieldData* data) {
  const bool isotropic =
      std::count(element.degree, element.degree + dimension, element.degree[0]) == dimension;
  const char* basis = siac_basis_name(element.basis);
  const char* space = siac_space_name(element.space);
  Add<vtkIntArray>(data, "SIAC_Degree", element.degree, isotropic ? 1 : dimension);
  Add<vtkStringArray>(data, "SIAC_Basis", &basis, 1);
  Add<vtkStringArray>(data, "SIAC_Space", &space, 1);
}

void DescribePeriodicity(const int periodic[3], vtkFieldData* data) {
  Add<vtkIntArray>(data, "SIAC_Periodic", periodic, 3);
}

void DescribeAsFiltered(vtkFieldData* data) {
  const int yes = 1;
  Add<vtkIntArray>(data, "SIAC_Filtered", &yes, 1);
}

} // namespace siac_plugin

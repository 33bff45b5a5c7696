#include "fem/PointFields.h"

#include "support/Error.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkNew.h>
#include <vtkPointData.h>

namespace siac_plugin {
namespace {

constexpr const char* CellDataRemedy = "Apply Cell Data to Point Data to filter cell arrays.";

vtkDataArray* NamedArray(vtkDataSet* dataset, const std::string& name) {
  if (vtkDataArray* array = dataset->GetPointData()->GetArray(name.c_str())) {
    return array;
  }
  throw Error("The input has no numeric point array named \"", name, "\". ",
              dataset->GetCellData()->HasArray(name.c_str()) ? CellDataRemedy
                                                             : "Choose among those that it has.");
}

} // namespace

std::vector<vtkDataArray*> SelectPointArrays(vtkDataSet* dataset,
                                             const std::vector<std::string>& names) {
  std::vector<vtkDataArray*> arrays;
  arrays.reserve(names.size());
  for (const std::string& name : names) {
    arrays.push_back(NamedArray(dataset, name));
  }
  for (int i = 0; names.empty() && i < dataset->GetPointData()->GetNumberOfArrays(); ++i) {
    vtkDataArray* array = dataset->GetPointData()->GetArray(i);
    if (array && array->GetName() &&
        (array->GetDataType() == VTK_FLOAT || array->GetDataType() == VTK_DOUBLE)) {
      arrays.push_back(array);
    }
  }
  if (arrays.empty()) {
    throw Error("The input has no floating-point point array. Name integer ones in Arrays. ",
                CellDataRemedy);
  }
  for (vtkDataArray* array : arrays) {
    if (array->GetNumberOfTuples() != dataset->GetNumberOfPoints()) {
      throw Error("The array \"", array->GetName(), "\" has ", array->GetNumberOfTuples(),
                  " tuples for ", dataset->GetNumberOfPoints(), " points. Repair the input.");
    }
  }
  return arrays;
}

vtkSmartPointer<vtkDoubleArray> AsDoubles(vtkDataArray* array) {
  vtkSmartPointer<vtkDoubleArray> doubles = vtkDoubleArray::SafeDownCast(array);
  if (!doubles) {
    doubles = vtkSmartPointer<vtkDoubleArray>::New();
    doubles->DeepCopy(array);
  }
  return doubles;
}

double* AddPointField(vtkDataSet* dataset, const std::string& name, vtkDataArray* like) {
  vtkNew<vtkDoubleArray> array;
  array->SetName(name.c_str());
  if (like) {
    array->SetNumberOfComponents(like->GetNumberOfComponents());
    array->CopyComponentNames(like);
  }
  if (!array->SetNumberOfValues(dataset->GetNumberOfPoints() * array->GetNumberOfComponents())) {
    throw std::bad_alloc();
  }
  dataset->GetPointData()->AddArray(array);
  return array->GetPointer(0);
}

void AddFieldNumber(vtkDataSet* dataset, const char* name, double value) {
  vtkNew<vtkDoubleArray> array;
  array->SetName(name);
  array->InsertNextValue(value);
  dataset->GetFieldData()->AddArray(array);
}

} // namespace siac_plugin

#include "input/Pieces.h"

#include "common/Error.h"

#include <vtkCompositeDataSet.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUniformGridAMR.h>

namespace siac_plugin {
namespace {

bool IsStructured(vtkDataSet* dataSet) {
  return dataSet->IsA("vtkImageData") || dataSet->IsA("vtkRectilinearGrid") ||
         dataSet->IsA("vtkStructuredGrid");
}

vtkDataSetAttributes* AttributesOf(vtkDataSet* dataSet, Centring centring) {
  return dataSet->GetAttributes(centring == Centring::Points ? vtkDataObject::POINT
                                                             : vtkDataObject::CELL);
}

void RefuseRefinement(vtkDataObject* object) {
  auto* levels = vtkUniformGridAMR::SafeDownCast(object);
  if (object->IsA("vtkHyperTreeGrid") || (levels && levels->GetNumberOfLevels() > 1)) {
    throw Error("The mesh is adaptively refined (AMR). Run the solver on a uniform mesh, or "
                "extract a box of elements of one level.");
  }
}

} // namespace

Pieces::Pieces(vtkDataObject* input) : Input(input) {
  std::vector<vtkDataObject*> objects;
  if (input) {
    RefuseRefinement(input);
    objects = vtkCompositeDataSet::GetDataSets<vtkDataObject>(input);
  }
  for (vtkDataObject* object : objects) {
    RefuseRefinement(object);
    auto* dataSet = vtkDataSet::SafeDownCast(object);
    if (dataSet && dataSet->GetNumberOfPoints() == 0) {
      continue;
    }
    if (!dataSet || !(IsStructured(dataSet) || dataSet->IsA("vtkUnstructuredGrid") ||
                      dataSet->IsA("vtkPolyData"))) {
      throw Error("The input holds a ", object->GetClassName(),
                  ", which cannot be read as DG data. Give an image, or a rectilinear, structured "
                  "or unstructured grid; Merge Blocks with Merge Points off makes the last.");
    }
    if (dataSet->GetNumberOfCells() == 0) {
      continue;
    }
    if (!this->Leaves.empty() && this->Structured != IsStructured(dataSet)) {
      throw Error("The input mixes structured and unstructured blocks. Choose those of one mesh "
                  "with Extract Block.");
    }
    this->Structured = IsStructured(dataSet);
    this->Leaves.push_back(dataSet);
  }
  if (this->Leaves.empty()) {
    throw Error(
        "The input is empty: it has no cells. Check that the file was read; this ParaView "
        "may fail on VTK XML files with AppendedData, which can be written inline instead.");
  }
}

vtkAbstractArray* Pieces::FieldArray(const char* name) const {
  std::vector<vtkDataObject*> holders{this->Input};
  holders.insert(holders.end(), this->Leaves.begin(), this->Leaves.end());
  for (vtkDataObject* holder : holders) {
    vtkFieldData* fields = holder->GetFieldData();
    if (vtkAbstractArray* array = fields ? fields->GetAbstractArray(name) : nullptr) {
      return array;
    }
  }
  return nullptr;
}

std::vector<ArrayEntry> Pieces::Candidates(Centring centring) const {
  std::vector<ArrayEntry> entries;
  vtkDataSetAttributes* attributes = AttributesOf(this->Leaves.front(), centring);
  for (int index = 0; index < attributes->GetNumberOfArrays(); ++index) {
    vtkDataArray* array = attributes->GetArray(index);
    if (!array || !array->GetName() || array == attributes->GetNormals() ||
        array == attributes->GetTCoords() ||
        (array->GetDataType() != VTK_FLOAT && array->GetDataType() != VTK_DOUBLE)) {
      continue;
    }
    const std::string name = array->GetName();
    if (!name.empty() && name.rfind("vtk", 0) != 0 && !this->Arrays(centring, name).empty()) {
      entries.push_back({name, array->GetNumberOfComponents()});
    }
  }
  return entries;
}

std::vector<vtkDataArray*> Pieces::Arrays(Centring centring, const std::string& name) const {
  std::vector<vtkDataArray*> arrays;
  for (vtkDataSet* leaf : this->Leaves) {
    vtkDataArray* array = AttributesOf(leaf, centring)->GetArray(name.c_str());
    if (!array) {
      return {};
    }
    const bool points = centring == Centring::Points;
    const vtkIdType expected = points ? leaf->GetNumberOfPoints() : leaf->GetNumberOfCells();
    if (array->GetNumberOfTuples() != expected) {
      throw Error("The array '", name, "' has ", array->GetNumberOfTuples(), " tuples for ",
                  expected, points ? " points" : " cells",
                  ". The file is damaged: write it again.");
    }
    arrays.push_back(array);
  }
  return arrays;
}

std::string QuotedList(const std::vector<std::string>& names) {
  std::string list;
  for (size_t i = 0; i < names.size(); ++i) {
    list += Text(i == 0 ? "" : (i + 1 < names.size() ? ", " : " and "), "'", names[i], "'");
  }
  return list;
}

} // namespace siac_plugin

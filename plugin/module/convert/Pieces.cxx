#include "convert/Pieces.h"

#include "pipeline/Inputs.h"
#include "support/Compatibility.h"
#include "support/Error.h"

#include <vtkCellArray.h>
#include <vtkCharArray.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUniformGridAMR.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVariant.h>

#include <algorithm>
#include <iomanip>

namespace siac_plugin {
namespace {

void RefuseRefinement(vtkDataObject* object) {
  auto* levels = vtkUniformGridAMR::SafeDownCast(object);
  if (object->IsA("vtkHyperTreeGrid") || (levels && levels->GetNumberOfLevels() > 1)) {
    throw Error("The mesh is adaptively refined (AMR). Run the solver on a uniform mesh, or "
                "extract a box of elements of one level.");
  }
}

bool StartsWith(const std::string& text, const std::string& start) {
  return text.compare(0, start.size(), start) == 0;
}

// Names may be stored letter by letter, and so may small numbers.
std::string AsText(vtkAbstractArray* array) {
  if (auto* letters = vtkCharArray::SafeDownCast(array); letters && letters->GetValue(0) >= '0') {
    const char* first = letters->GetPointer(0);
    return {first, std::find(first, first + letters->GetNumberOfValues(), '\0')};
  }
  std::string text;
  for (vtkIdType index = 0; index < array->GetNumberOfValues(); ++index) {
    const vtkVariant value = array->GetVariantValue(index);
    text +=
        array->IsNumeric() ? Text(std::setprecision(17), value.ToDouble()) : Text(value.ToString());
    text += index + 1 < array->GetNumberOfValues() ? " " : "";
  }
  return text;
}

} // namespace

void LendFieldData(siac_dataset* dataset, vtkFieldData* fields) {
  for (int index = 0; fields && index < fields->GetNumberOfArrays(); ++index) {
    vtkAbstractArray* array = fields->GetAbstractArray(index);
    if (array->GetName() && StartsWith(array->GetName(), "SIAC_") && array->GetNumberOfValues()) {
      Call(siac_dataset_add_metadata, dataset, array->GetName(), AsText(array).c_str());
    }
  }
}

Pieces::Pieces(vtkDataObject* input) : Input(input) {
  if (!input || IsPlaceholder(input)) {
    return;
  }
  RefuseRefinement(input);
  for (vtkDataObject* object : vtkCompositeDataSet::GetDataSets<vtkDataObject>(input)) {
    RefuseRefinement(object);
    auto* dataSet = vtkDataSet::SafeDownCast(object);
    if (dataSet && dataSet->GetNumberOfPoints() == 0) {
      continue;
    }
    if (object->IsA("vtkTable")) {
      throw Error(
          "The input is a table, which has no mesh. If each row holds an element's modes or nodal "
          "values, load the rows with NumPy, reshape them to (nx, ny, k+1, k+1) in 2D, and pass "
          "them to siac.from_numpy(array, bounds); SaveData then writes a .vtr that every SIAC "
          "filter and command reads. Otherwise choose the DG data themselves as the input.");
    }
    if (!dataSet || !(IsStructured(dataSet) || dataSet->IsA("vtkUnstructuredGrid") ||
                      dataSet->IsA("vtkPolyData"))) {
      throw Error("The input holds a ", object->GetClassName(),
                  ", which cannot be read as DG data. Give an image, or a rectilinear, structured "
                  "or unstructured grid; Merge Blocks with Merge Points off makes the last.");
    }
    if (dataSet->GetNumberOfCells() > 0) {
      this->Leaves.push_back(dataSet);
    }
  }
}

// No two modifications share a time, so the times identify the arrays too.
std::vector<uint64_t> Pieces::CellStamp() const {
  std::vector<uint64_t> stamp;
  for (vtkDataSet* leaf : this->Leaves) {
    if (IsStructured(leaf)) {
      continue;
    }
    auto* grid = vtkUnstructuredGrid::SafeDownCast(leaf);
    std::vector<vtkObject*> parts{
        static_cast<vtkPointSet*>(leaf)->GetPoints(), grid ? CellTypesOf(grid) : nullptr,
        GhostsOf(leaf, SIAC_CENTRING_POINTS), GhostsOf(leaf, SIAC_CENTRING_CELLS)};
    for (vtkCellArray* cells : CellListsOf(leaf)) {
      parts.insert(parts.end(), {cells, cells->GetOffsetsArray(), cells->GetConnectivityArray()});
    }
    for (vtkObject* part : parts) {
      stamp.push_back(part ? part->GetMTime() : 0);
    }
  }
  return stamp;
}

void Pieces::LendTo(siac_dataset* dataset, const std::vector<std::string>& wanted) {
  if (!this->IsEmpty()) {
    LendFieldData(dataset, this->Input->GetFieldData());
  }
  for (vtkDataSet* leaf : this->Leaves) {
    if (IsStructured(leaf)) {
      const siac_block block = this->Storage.Block(leaf);
      Call(siac_dataset_add_block, dataset, &block);
    } else {
      const siac_cells cells = this->Storage.Cells(leaf);
      Call(siac_dataset_add_cells, dataset, &cells);
    }
    this->LendArrays(dataset, leaf, SIAC_CENTRING_POINTS, wanted);
    this->LendArrays(dataset, leaf, SIAC_CENTRING_CELLS, wanted);
    LendFieldData(dataset, leaf->GetFieldData());
  }
}

void Pieces::LendArrays(siac_dataset* dataset, vtkDataSet* leaf, siac_centring centring,
                        const std::vector<std::string>& wanted) {
  vtkDataSetAttributes* attributes = leaf->GetAttributes(
      centring == SIAC_CENTRING_POINTS ? vtkDataObject::POINT : vtkDataObject::CELL);
  for (int index = 0; index < attributes->GetNumberOfArrays(); ++index) {
    vtkDataArray* given = attributes->GetArray(index);
    if (!given || !given->GetName() || !*given->GetName()) {
      continue;
    }
    const std::string name = given->GetName();
    siac_array array = siac_array_defaults(name.c_str(), nullptr, given->GetNumberOfTuples(),
                                           given->GetNumberOfComponents());
    array.centring = centring;
    array.auxiliary = given == attributes->GetNormals() || given == attributes->GetTCoords() ||
                      (given->GetDataType() != VTK_FLOAT && given->GetDataType() != VTK_DOUBLE) ||
                      StartsWith(name, "vtk");
    const auto mayMean = [&](const std::string& other) { return StartsWith(name, other); };
    if (wanted.empty() ? !array.auxiliary : std::any_of(wanted.begin(), wanted.end(), mayMean)) {
      array.data = this->Storage.Numbers(given, &array.type);
    }
    Call(siac_dataset_add_array, dataset, &array);
  }
}

} // namespace siac_plugin

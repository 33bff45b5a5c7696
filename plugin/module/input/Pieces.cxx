#include "input/Pieces.h"

#include "common/Error.h"
#include "common/Inputs.h"

#include <vtkCompositeDataSet.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredData.h>
#include <vtkStructuredGrid.h>
#include <vtkUniformGridAMR.h>
#include <vtkVariant.h>

#include <algorithm>
#include <iomanip>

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

template <typename Grid> int DimensionAs(vtkDataSet* dataSet) {
  Grid* grid = Grid::SafeDownCast(dataSet);
  return grid ? vtkStructuredData::GetDataDimension(grid->GetExtent()) : 0;
}

int DimensionOf(vtkDataSet* dataSet) {
  return std::max({DimensionAs<vtkImageData>(dataSet), DimensionAs<vtkRectilinearGrid>(dataSet),
                   DimensionAs<vtkStructuredGrid>(dataSet)});
}

Error MixedBlocks() {
  return Error("The input mixes structured and unstructured blocks. Choose those of one mesh "
               "with Extract Block.");
}

bool IsCandidate(vtkDataArray* array, vtkDataSetAttributes* attributes) {
  const std::string name = array->GetName();
  return array != attributes->GetNormals() && array != attributes->GetTCoords() &&
         (array->GetDataType() == VTK_FLOAT || array->GetDataType() == VTK_DOUBLE) &&
         !name.empty() && name.rfind("vtk", 0) != 0;
}

void PutFieldArray(vtkAbstractArray* array, Parcel& parcel) {
  std::vector<std::string> values;
  for (vtkIdType index = 0; index < array->GetNumberOfValues(); ++index) {
    const vtkVariant value = array->GetVariantValue(index);
    values.push_back(array->IsNumeric() ? Text(std::setprecision(17), value.ToDouble())
                                        : Text(value.ToString()));
  }
  parcel.Put(std::string(array->GetName()))
      .Put(array->IsNumeric() ? array->GetDataType() : VTK_STRING)
      .Put(values);
}

vtkSmartPointer<vtkAbstractArray> TakeFieldArray(Parcel& parcel) {
  const auto name = parcel.Take<std::string>();
  auto array = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(parcel.Take<int>()));
  array->SetName(name.c_str());
  for (const std::string& text : parcel.Take<std::vector<std::string>>()) {
    const vtkVariant value(text.c_str());
    array->InsertVariantValue(array->GetNumberOfValues(),
                              array->IsNumeric() ? vtkVariant(std::stod(text)) : value);
  }
  return array;
}

} // namespace

Pieces::Pieces(vtkDataObject* input, const Team& team) : Members(team) {
  this->FindLeaves(input);
  this->Total = static_cast<size_t>(team.Sum(static_cast<double>(this->Leaves.size())));
  if (this->Total == 0) {
    throw Error("The input is empty: it has no cells. Check that the file was read, and look for "
                "the reader's own error. If it is a VTK XML file, one possible cause is "
                "AppendedData, which this ParaView may fail on: write it inline instead.");
  }
  const bool structured = team.Any(this->Structured);
  if (!this->Leaves.empty() && structured != this->Structured) {
    throw MixedBlocks();
  }
  this->Structured = structured;
  for (vtkDataSet* leaf : this->Leaves) {
    this->Dimension = std::max(this->Dimension, DimensionOf(leaf));
  }
  this->Dimension = team.IsAlone() ? 0 : static_cast<int>(team.Max(this->Dimension));
  this->ListArrays(Centring::Points);
  this->ListArrays(Centring::Cells);
  this->ShareFieldData(input);
}

void Pieces::FindLeaves(vtkDataObject* input) {
  std::vector<vtkDataObject*> objects;
  if (input && !IsPlaceholder(input)) {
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
      throw MixedBlocks();
    }
    this->Structured = IsStructured(dataSet);
    this->Leaves.push_back(dataSet);
  }
}

void Pieces::ListArrays(Centring centring) {
  Parcel own;
  for (int index = 0; !this->Leaves.empty() &&
                      index < AttributesOf(this->Leaves.front(), centring)->GetNumberOfArrays();
       ++index) {
    vtkDataSetAttributes* attributes = AttributesOf(this->Leaves.front(), centring);
    vtkDataArray* array = attributes->GetArray(index);
    if (array && array->GetName() && attributes->GetArray(array->GetName()) == array) {
      const auto holders =
          std::count_if(this->Leaves.begin(), this->Leaves.end(), [&](vtkDataSet* leaf) {
            return AttributesOf(leaf, centring)->GetArray(array->GetName());
          });
      own.Put(std::string(array->GetName())).Put(array->GetNumberOfComponents());
      own.Put(IsCandidate(array, attributes)).Put(static_cast<size_t>(holders));
    }
  }
  std::map<std::string, size_t> holders;
  std::vector<Listed>& listed = this->Common[centring];
  for (Parcel& parcel : this->Members.Share(own)) {
    while (parcel.HasMore()) {
      const Listed entry{{parcel.Take<std::string>(), parcel.Take<int>()}, parcel.Take<bool>()};
      if (holders.count(entry.Name) == 0) {
        listed.push_back(entry);
      }
      holders[entry.Name] += parcel.Take<size_t>();
    }
  }
  const auto isRare = [&](const Listed& entry) { return holders[entry.Name] < this->Total; };
  listed.erase(std::remove_if(listed.begin(), listed.end(), isRare), listed.end());
}

// A rank without cells may have the field data of an earlier execution, so it has no say.
void Pieces::ShareFieldData(vtkDataObject* input) {
  std::vector<vtkDataObject*> holders(this->Leaves.empty() ? 0 : 1, input);
  holders.insert(holders.end(), this->Leaves.begin(), this->Leaves.end());
  Parcel own;
  for (const char* name : {"SIAC_Degree", "SIAC_Basis", "SIAC_Space", "SIAC_Periodic"}) {
    for (vtkDataObject* holder : holders) {
      vtkFieldData* fields = holder->GetFieldData();
      if (vtkAbstractArray* array = fields ? fields->GetAbstractArray(name) : nullptr) {
        PutFieldArray(array, own);
        break;
      }
    }
  }
  for (Parcel& parcel : this->Members.Share(own)) {
    while (parcel.HasMore()) {
      const auto array = TakeFieldArray(parcel);
      this->FieldData.emplace(array->GetName(), array);
    }
  }
}

vtkAbstractArray* Pieces::FieldArray(const char* name) const {
  const auto found = this->FieldData.find(name);
  return found == this->FieldData.end() ? nullptr : found->second;
}

std::vector<ArrayEntry> Pieces::Candidates(Centring centring) const {
  std::vector<ArrayEntry> entries;
  for (const Listed& entry : this->Common.at(centring)) {
    if (entry.Candidate) {
      entries.push_back(entry);
    }
  }
  return entries;
}

int Pieces::Width(Centring centring, const std::string& name) const {
  for (const Listed& entry : this->Common.at(centring)) {
    if (entry.Name == name) {
      return entry.Width;
    }
  }
  return 0;
}

std::vector<vtkDataArray*> Pieces::Arrays(Centring centring, const std::string& name) const {
  std::vector<vtkDataArray*> arrays;
  for (vtkDataSet* leaf : this->Leaves) {
    vtkDataArray* array = AttributesOf(leaf, centring)->GetArray(name.c_str());
    const bool points = centring == Centring::Points;
    const vtkIdType expected = points ? leaf->GetNumberOfPoints() : leaf->GetNumberOfCells();
    if (array->GetNumberOfTuples() != expected && (points || !this->IsFlat(DimensionOf(leaf)))) {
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

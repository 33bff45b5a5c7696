#include "convert/Views.h"

#include "support/Compatibility.h"
#include "support/Error.h"

#include <vtkCellArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkTypeInt32Array.h>
#include <vtkTypeInt64Array.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <array>

namespace siac_plugin {
namespace {

bool HoldsInPlace(vtkDataArray* array, int type) {
  return array->GetDataType() == type && array->HasStandardMemoryLayout();
}

// The bytes of each index, if the array holds signed integers in place; otherwise 0.
int PlainIndexSize(vtkDataArray* array) {
  for (const int type : {VTK_INT, VTK_LONG, VTK_LONG_LONG, VTK_ID_TYPE}) {
    if (HoldsInPlace(array, type)) {
      return array->GetDataTypeSize();
    }
  }
  return 0;
}

Error Damaged(const char* what) {
  return Error(what, ". The file is damaged: write it again.");
}

vtkSmartPointer<vtkUnsignedCharArray> PolygonalTypes(vtkPolyData* surface) {
  const vtkNew<vtkUnsignedCharArray> types;
  const std::vector<vtkCellArray*> lists = CellListsOf(surface);
  for (size_t list = 0; list < lists.size(); ++list) {
    const int type =
        std::array{VTK_POLY_VERTEX, VTK_POLY_LINE, VTK_POLYGON, VTK_TRIANGLE_STRIP}[list];
    for (vtkIdType cell = 0; cell < lists[list]->GetNumberOfCells(); ++cell) {
      const vtkIdType corners = type == VTK_POLYGON ? lists[list]->GetCellSize(cell) : 0;
      types->InsertNextValue(corners == 4 ? VTK_QUAD : (corners == 3 ? VTK_TRIANGLE : type));
    }
  }
  return types;
}

// One list that has all the cells is not copied.
vtkSmartPointer<vtkCellArray> JoinedLists(vtkPolyData* surface) {
  const std::vector<vtkCellArray*> lists = CellListsOf(surface);
  for (vtkCellArray* list : lists) {
    if (list->GetNumberOfCells() == surface->GetNumberOfCells()) {
      return list;
    }
  }
  const vtkNew<vtkCellArray> joined;
  for (vtkCellArray* list : lists) {
    if (!list->IsValid()) {
      throw Damaged("The polygonal data's offsets do not match their connectivity");
    }
    joined->Append(list);
  }
  return joined;
}

vtkIdType CountOf(vtkDataSet* dataSet, siac_centring centring) {
  return centring == SIAC_CENTRING_POINTS ? dataSet->GetNumberOfPoints()
                                          : dataSet->GetNumberOfCells();
}

} // namespace

bool IsStructured(vtkDataSet* dataSet) {
  return dataSet->IsA("vtkImageData") || dataSet->IsA("vtkRectilinearGrid") ||
         dataSet->IsA("vtkStructuredGrid");
}

std::vector<vtkCellArray*> CellListsOf(vtkDataSet* dataSet) {
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(dataSet)) {
    return {grid->GetCells()};
  }
  auto* surface = static_cast<vtkPolyData*>(dataSet);
  return {surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()};
}

vtkDataArray* GhostsOf(vtkDataSet* dataSet, siac_centring centring) {
  return dataSet
      ->GetAttributes(centring == SIAC_CENTRING_POINTS ? vtkDataObject::POINT : vtkDataObject::CELL)
      ->GetArray(vtkDataSetAttributes::GhostArrayName());
}

const void* Views::Keep(vtkDataArray* array) {
  return this->Kept.emplace_back(array)->GetVoidPointer(0);
}

template <typename Plain> const void* Views::Copy(vtkDataArray* array) {
  const vtkNew<Plain> copy;
  copy->DeepCopy(array);
  if (copy->GetNumberOfValues() != array->GetNumberOfValues()) {
    throw std::bad_alloc();
  }
  return this->Keep(copy);
}

const void* Views::Numbers(vtkDataArray* array, siac_type* type, bool asDoubles) {
  *type = !asDoubles && HoldsInPlace(array, VTK_FLOAT) ? SIAC_TYPE_FLOAT : SIAC_TYPE_DOUBLE;
  return *type == SIAC_TYPE_FLOAT || HoldsInPlace(array, VTK_DOUBLE)
             ? this->Keep(array)
             : this->Copy<vtkDoubleArray>(array);
}

const unsigned char* Views::Marks(vtkDataArray* array, vtkIdType expected) {
  if (!array || array->GetNumberOfValues() != expected) {
    throw Damaged("The cells' types or the ghost marks do not match the mesh in number");
  }
  return static_cast<const unsigned char*>(HoldsInPlace(array, VTK_UNSIGNED_CHAR)
                                               ? this->Keep(array)
                                               : this->Copy<vtkUnsignedCharArray>(array));
}

void Views::Topology(vtkDataArray* offsets, vtkDataArray* connectivity, vtkDataArray* types,
                     siac_cells* cells) {
  // Both must have one width. The connectivity is the longer, so it decides where it can.
  const int size = PlainIndexSize(connectivity) == 4 && offsets->GetDataTypeSize() <= 4 ? 4 : 8;
  const auto indices = [&](vtkDataArray* array) {
    if (PlainIndexSize(array) == size) {
      return this->Keep(array);
    }
    return size == 4 ? this->Copy<vtkTypeInt32Array>(array) : this->Copy<vtkTypeInt64Array>(array);
  };
  cells->index_size = size;
  cells->cell_count = std::max<vtkIdType>(offsets->GetNumberOfValues() - 1, 0);
  cells->offsets = indices(offsets);
  cells->connectivity_count = connectivity->GetNumberOfValues();
  cells->connectivity = indices(connectivity);
  cells->types = this->Marks(types, cells->cell_count);
}

siac_block Views::Block(vtkDataSet* dataSet) {
  siac_block block = siac_block_defaults();
  auto* image = vtkImageData::SafeDownCast(dataSet);
  auto* rectilinear = vtkRectilinearGrid::SafeDownCast(dataSet);
  auto* structured = vtkStructuredGrid::SafeDownCast(dataSet);
  const int* extent = image ? image->GetExtent()
                            : (rectilinear ? rectilinear->GetExtent() : structured->GetExtent());
  for (int axis = 0; axis < 3; ++axis) {
    block.first[axis] = extent[2 * axis];
    block.counts[axis] = std::max<int64_t>(extent[2 * axis + 1] - block.first[axis] + 1, 0);
  }
  if (image) {
    image->GetOrigin(block.origin);
    image->GetSpacing(block.spacing);
    std::copy_n(image->GetDirectionMatrix()->GetData(), 9, block.direction);
  } else if (rectilinear) {
    vtkDataArray* const arrays[] = {rectilinear->GetXCoordinates(), rectilinear->GetYCoordinates(),
                                    rectilinear->GetZCoordinates()};
    const bool doubles = std::any_of(arrays, arrays + 3, [](vtkDataArray* array) {
      return array && !HoldsInPlace(array, VTK_FLOAT);
    });
    for (int axis = 0; axis < 3; ++axis) {
      const vtkIdType given = arrays[axis] ? arrays[axis]->GetNumberOfTuples() : 0;
      if (block.counts[axis] > 1 && given < block.counts[axis]) {
        throw Damaged("The rectilinear grid has fewer coordinates than points along an axis");
      }
      block.coordinates[axis] = given ? this->Numbers(arrays[axis], &block.type, doubles) : nullptr;
    }
  } else if (static_cast<double>(block.counts[0]) * block.counts[1] * block.counts[2] ==
             structured->GetPoints()->GetNumberOfPoints()) {
    block.points = this->Numbers(structured->GetPoints()->GetData(), &block.type);
  } else {
    throw Damaged("The structured grid's points do not match its extent");
  }
  // A flat copy of a neighbour's face may keep the marks of other cells.
  for (const siac_centring centring : {SIAC_CENTRING_POINTS, SIAC_CENTRING_CELLS}) {
    vtkDataArray* marks = GhostsOf(dataSet, centring);
    if (marks && marks->GetNumberOfValues() >= CountOf(dataSet, centring)) {
      block.ghosts[centring] = this->Marks(marks, marks->GetNumberOfValues());
    }
  }
  return block;
}

siac_cells Views::Cells(vtkDataSet* dataSet) {
  siac_cells cells = siac_cells_defaults();
  cells.point_count = dataSet->GetNumberOfPoints();
  cells.points =
      this->Numbers(static_cast<vtkPointSet*>(dataSet)->GetPoints()->GetData(), &cells.point_type);
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(dataSet)) {
    this->Topology(grid->GetCells()->GetOffsetsArray(), grid->GetCells()->GetConnectivityArray(),
                   CellTypesOf(grid), &cells);
  } else {
    auto* surface = static_cast<vtkPolyData*>(dataSet);
    const vtkSmartPointer<vtkCellArray> lists = JoinedLists(surface);
    this->Topology(lists->GetOffsetsArray(), lists->GetConnectivityArray(), PolygonalTypes(surface),
                   &cells);
  }
  for (const siac_centring centring : {SIAC_CENTRING_POINTS, SIAC_CENTRING_CELLS}) {
    if (vtkDataArray* marks = GhostsOf(dataSet, centring)) {
      cells.ghosts[centring] = this->Marks(marks, CountOf(dataSet, centring));
    }
  }
  return cells;
}

} // namespace siac_plugin

#include "fem/FEMesh.h"

#include "common/Error.h"

#include <vtkCellArray.h>
#include <vtkCellTypes.h>
#include <vtkDataSetAttributes.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace siac_plugin {
namespace {

// The elements that a VTK cell can be. Its number of points decides.
std::vector<siac_fe_cell> ElementsLike(int type) {
  switch (type) {
  case VTK_LINE:
  case VTK_QUADRATIC_EDGE:
  case VTK_LAGRANGE_CURVE:
    return {SIAC_FE_INTERVAL, SIAC_FE_QUADRATIC_INTERVAL};
  case VTK_TRIANGLE:
  case VTK_QUADRATIC_TRIANGLE:
  case VTK_LAGRANGE_TRIANGLE:
    return {SIAC_FE_TRIANGLE, SIAC_FE_QUADRATIC_TRIANGLE};
  case VTK_TETRA:
  case VTK_QUADRATIC_TETRA:
  case VTK_LAGRANGE_TETRAHEDRON:
    return {SIAC_FE_TETRAHEDRON, SIAC_FE_QUADRATIC_TETRAHEDRON};
  case VTK_QUAD:
  case VTK_PIXEL:
  case VTK_LAGRANGE_QUADRILATERAL:
    return {SIAC_FE_QUADRILATERAL};
  case VTK_HEXAHEDRON:
  case VTK_VOXEL:
  case VTK_LAGRANGE_HEXAHEDRON:
    return {SIAC_FE_HEXAHEDRON};
  case VTK_POLYGON:
    return {SIAC_FE_TRIANGLE, SIAC_FE_QUADRILATERAL};
  default:
    return {};
  }
}

void Append(FEMesh& mesh, siac_fe_cell type, const vtkIdType* points) {
  mesh.Types.push_back(type);
  mesh.Connectivity.insert(mesh.Connectivity.end(), points, points + NodesIn(type));
}

// Strips repeat a point to turn a corner, which makes no element.
void AppendChain(FEMesh& mesh, siac_fe_cell type, const vtkIdType* points, vtkIdType count) {
  const int length = NodesIn(type);
  for (const vtkIdType* first = points; first + length <= points + count; ++first) {
    if (first[0] != first[1] && std::count(first, first + length, first[length - 1]) == 1) {
      Append(mesh, type, first);
    }
  }
}

// Returns false if the cell is no element. Reorders the points.
bool AppendCell(FEMesh& mesh, int type, vtkIdType* points, vtkIdType count) {
  if (type == VTK_POLY_LINE || type == VTK_TRIANGLE_STRIP) {
    AppendChain(mesh, type == VTK_POLY_LINE ? SIAC_FE_INTERVAL : SIAC_FE_TRIANGLE, points, count);
    return true;
  }
  for (vtkIdType at = 3; (type == VTK_PIXEL || type == VTK_VOXEL) && at < count; at += 4) {
    std::swap(points[at - 1], points[at]);
  }
  for (const siac_fe_cell element : ElementsLike(type)) {
    if (NodesIn(element) == count) {
      Append(mesh, element, points);
      return true;
    }
  }
  return false;
}

// vtkCellTypes' own list of names is out of step for Lagrange cells.
std::string CellName(int type) {
  vtkNew<vtkGenericCell> cell;
  cell->SetCellType(type);
  return cell->GetRepresentativeCell()->GetClassName();
}

bool IsLeftOut(vtkDataSet* dataset, vtkIdType cell, vtkIdList* points) {
  vtkUnsignedCharArray* cellFlags = dataset->GetCellGhostArray();
  vtkUnsignedCharArray* pointFlags = dataset->GetPointGhostArray();
  const int absent = vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL;
  const auto isHidden = [&](vtkIdType point) {
    return point >= 0 && point < pointFlags->GetNumberOfValues() &&
           (pointFlags->GetValue(point) & vtkDataSetAttributes::HIDDENPOINT);
  };
  return (cellFlags && cell < cellFlags->GetNumberOfValues() &&
          (cellFlags->GetValue(cell) & absent)) ||
         (pointFlags && std::any_of(points->begin(), points->end(), isHidden));
}

// vtkCellTypes builds a cell to find the dimension of the rarer types, so each is asked once.
std::vector<uint8_t> CellDimensions(vtkDataSet* dataset) {
  std::array<int, 256> ofType{};
  ofType.fill(-1);
  std::vector<uint8_t> dimensions(dataset->GetNumberOfCells());
  for (size_t cell = 0; cell < dimensions.size(); ++cell) {
    const auto type = static_cast<uint8_t>(dataset->GetCellType(cell));
    if (ofType[type] < 0) {
      ofType[type] = vtkCellTypes::GetDimension(type);
    }
    dimensions[cell] = ofType[type];
  }
  return dimensions;
}

} // namespace

siac_fe_mesh FEMesh::View(const std::array<bool, 3>& periodic) const {
  siac_fe_mesh mesh = siac_fe_mesh_defaults();
  mesh.node_count = this->NodeCount();
  mesh.coordinates = this->Coordinates.data();
  mesh.cell_count = static_cast<int64_t>(this->Types.size());
  mesh.cell_types = this->Types.data();
  mesh.connectivity_size = static_cast<int64_t>(this->Connectivity.size());
  mesh.connectivity = this->Connectivity.data();
  std::copy(periodic.begin(), periodic.end(), mesh.periodic);
  return mesh;
}

bool FEMesh::operator==(const FEMesh& other) const {
  return this->Coordinates == other.Coordinates && this->Types == other.Types &&
         this->Connectivity == other.Connectivity;
}

int NodesIn(uint8_t type) {
  switch (type) {
  case SIAC_FE_INTERVAL:
    return 2;
  case SIAC_FE_TRIANGLE:
  case SIAC_FE_QUADRATIC_INTERVAL:
    return 3;
  case SIAC_FE_QUADRATIC_TRIANGLE:
    return 6;
  case SIAC_FE_HEXAHEDRON:
    return 8;
  case SIAC_FE_QUADRATIC_TETRAHEDRON:
    return 10;
  default:
    return 4;
  }
}

FEMesh ReadFEMesh(vtkDataSet* dataset) {
  FEMesh mesh;
  mesh.Coordinates.resize(3 * dataset->GetNumberOfPoints());
  for (vtkIdType point = 0; point < mesh.NodeCount(); ++point) {
    dataset->GetPoint(point, &mesh.Coordinates[3 * point]);
  }
  const std::vector<uint8_t> dimensions = CellDimensions(dataset);
  const int top = dimensions.empty() ? 0 : *std::max_element(dimensions.begin(), dimensions.end());
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; top > 0 && cell < dataset->GetNumberOfCells(); ++cell) {
    if (dimensions[cell] != top) {
      continue;
    }
    dataset->GetCellPoints(cell, points);
    const int type = dataset->GetCellType(cell);
    if (!IsLeftOut(dataset, cell, points) &&
        !AppendCell(mesh, type, points->begin(), points->GetNumberOfIds())) {
      throw Error("Cell ", cell, " is a ", CellName(type), " with ", points->GetNumberOfIds(),
                  " points, which is not a supported finite element. Apply Tetrahedralize, or "
                  "Triangulate to polygonal data. For discontinuous Galerkin data, use the SIAC "
                  "Filter instead.");
    }
  }
  if (mesh.Types.empty()) {
    throw Error("The input has no lines, surface cells or volume cells. Connect its points first, "
                "for instance with Delaunay 2D or Delaunay 3D.");
  }
  const auto [lowest, highest] =
      std::minmax_element(mesh.Connectivity.begin(), mesh.Connectivity.end());
  if (*lowest < 0 || *highest >= mesh.NodeCount()) {
    throw Error("A cell refers to a point that the input does not have. Repair the mesh.");
  }
  return mesh;
}

void WriteFEMesh(const siac_fe_mesh& mesh, vtkUnstructuredGrid* grid) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (int64_t node = 0; node < mesh.node_count; ++node) {
    points->InsertNextPoint(mesh.coordinates + 3 * node);
  }
  grid->SetPoints(points);
  grid->AllocateExact(mesh.cell_count, mesh.connectivity_size);
  const int64_t* nodes = mesh.connectivity;
  for (int64_t cell = 0; cell < mesh.cell_count; ++cell) {
    const std::vector<vtkIdType> ids(nodes, nodes + NodesIn(mesh.cell_types[cell]));
    grid->InsertNextCell(mesh.cell_types[cell], ids.size(), ids.data());
    nodes += ids.size();
  }
}

} // namespace siac_plugin

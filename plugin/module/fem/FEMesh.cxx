#include "fem/FEMesh.h"

#include <vtkCellArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <vector>

namespace siac_plugin {
namespace {

bool IsLeftOut(vtkUnsignedCharArray* cellFlags, vtkUnsignedCharArray* pointFlags, vtkIdType cell,
               vtkIdList* points) {
  const int absent = vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL;
  const auto isHidden = [&](vtkIdType point) {
    return point >= 0 && point < pointFlags->GetNumberOfValues() &&
           (pointFlags->GetValue(point) & vtkDataSetAttributes::HIDDENPOINT);
  };
  return (cellFlags && cell < cellFlags->GetNumberOfValues() &&
          (cellFlags->GetValue(cell) & absent)) ||
         (pointFlags && std::any_of(points->begin(), points->end(), isHidden));
}

} // namespace

FEMesh ReadFEMesh(vtkDataSet* dataset) {
  std::vector<double> coordinates(3 * dataset->GetNumberOfPoints());
  for (vtkIdType point = 0; point < dataset->GetNumberOfPoints(); ++point) {
    dataset->GetPoint(point, &coordinates[3 * point]);
  }
  std::vector<unsigned char> types(dataset->GetNumberOfCells());
  std::vector<unsigned char> skipped(types.size());
  std::vector<int64_t> offsets{0};
  std::vector<int64_t> connectivity;
  vtkUnsignedCharArray* cellFlags = dataset->GetCellGhostArray();
  vtkUnsignedCharArray* pointFlags = dataset->GetPointGhostArray();
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < static_cast<vtkIdType>(types.size()); ++cell) {
    dataset->GetCellPoints(cell, points);
    types[cell] = dataset->GetCellType(cell);
    skipped[cell] = points->GetNumberOfIds() == 0 || IsLeftOut(cellFlags, pointFlags, cell, points);
    connectivity.insert(connectivity.end(), points->begin(), points->end());
    offsets.push_back(connectivity.size());
  }
  siac_cells cells = siac_cells_defaults();
  cells.point_count = dataset->GetNumberOfPoints();
  cells.points = coordinates.data();
  cells.cell_count = connectivity.empty() ? 0 : types.size();
  cells.offsets = offsets.data();
  cells.connectivity_count = connectivity.size();
  cells.connectivity = connectivity.data();
  cells.types = types.data();
  cells.skipped = skipped.data();
  return MakeFEMesh(siac_fe_mesh_create_from_cells, &cells);
}

void WriteFEMesh(const siac_fe_mesh& mesh, vtkUnstructuredGrid* grid) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (int64_t node = 0; node < mesh.node_count; ++node) {
    points->InsertNextPoint(mesh.coordinates + 3 * node);
  }
  grid->SetPoints(points);
  grid->AllocateExact(mesh.cell_count, mesh.connectivity_size);
  vtkNew<vtkGenericCell> kind;
  const int64_t* nodes = mesh.connectivity;
  for (int64_t cell = 0; cell < mesh.cell_count; ++cell) {
    kind->SetCellType(mesh.cell_types[cell]);
    const std::vector<vtkIdType> ids(nodes, nodes + kind->GetNumberOfPoints());
    grid->InsertNextCell(mesh.cell_types[cell], ids.size(), ids.data());
    nodes += ids.size();
  }
}

} // namespace siac_plugin

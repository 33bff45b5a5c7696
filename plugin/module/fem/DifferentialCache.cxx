#include "fem/DifferentialCache.h"

#include "pipeline/Reporter.h"

#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkRectilinearGrid.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

bool IsOrthogonal(vtkMatrix3x3* direction) {
  double product[9];
  vtkMatrix3x3::Transpose(direction->GetData(), product);
  vtkMatrix3x3::Multiply3x3(product, direction->GetData(), product);
  for (int i = 0; i < 9; ++i) {
    // Files round the matrix of a rotation to about six digits.
    if (std::abs(product[i] - (i % 4 == 0)) > 1e-5) {
      return false;
    }
  }
  return true;
}

// Mirrored if they fall.
std::vector<double> ReadCoordinates(vtkDataArray* coordinates, int points) {
  if (!coordinates || coordinates->GetNumberOfTuples() < points) {
    throw Error("The rectilinear grid has fewer coordinates than points. Repair it.");
  }
  const bool falls = coordinates->GetComponent(points - 1, 0) < coordinates->GetComponent(0, 0);
  std::vector<double> edges(points);
  for (int i = 0; i < points; ++i) {
    edges[i] = (falls ? -1.0 : 1.0) * coordinates->GetComponent(i, 0);
  }
  return edges;
}

// Nothing unless the dataset is a Cartesian grid of at least one cell, with none blanked.
std::optional<siac_grid> ReadNodes(vtkDataSet* dataset, std::array<std::vector<double>, 3>& edges) {
  auto* image = vtkImageData::SafeDownCast(dataset);
  auto* lines = vtkRectilinearGrid::SafeDownCast(dataset);
  if (!(image ? IsOrthogonal(image->GetDirectionMatrix()) : lines != nullptr) ||
      dataset->GetNumberOfPoints() < 2 || dataset->HasAnyBlankCells() ||
      dataset->HasAnyBlankPoints()) {
    return std::nullopt;
  }
  siac_grid grid = siac_grid_defaults();
  grid.dimension = 3;
  for (int axis = 0; axis < 3; ++axis) {
    const int points = (image ? image->GetDimensions() : lines->GetDimensions())[axis];
    grid.elements[axis] = points - 1;
    if (image) {
      grid.upper[axis] = (points - 1) * std::abs(image->GetSpacing()[axis]);
    } else if (points > 1) {
      vtkDataArray* const all[] = {lines->GetXCoordinates(), lines->GetYCoordinates(),
                                   lines->GetZCoordinates()};
      edges[axis] = ReadCoordinates(all[axis], points);
    }
  }
  return grid;
}

bool Same(const siac_grid& a, const siac_grid& b) {
  return std::equal(a.elements, a.elements + 3, b.elements) &&
         std::equal(a.upper, a.upper + 3, b.upper);
}

bool Same(const siac_fe_mesh& a, const siac_fe_mesh& b) {
  const auto equal = [](const auto* x, int64_t xCount, const auto* y, int64_t yCount) {
    return std::equal(x, x + xCount, y, y + yCount);
  };
  return equal(a.coordinates, 3 * a.node_count, b.coordinates, 3 * b.node_count) &&
         equal(a.cell_types, a.cell_count, b.cell_types, b.cell_count) &&
         equal(a.connectivity, a.connectivity_size, b.connectivity, b.connectivity_size);
}

} // namespace

void DifferentialCache::Update(vtkDataSet* dataset, double radius,
                               siac_differential_boundary boundary,
                               const std::array<bool, 3>& periodic, const Reporter& reporter) {
  std::array<std::vector<double>, 3> edges;
  const std::optional<siac_grid> grid = ReadNodes(dataset, edges);
  const FEMesh mesh = grid ? nullptr : ReadFEMesh(dataset);
  const bool same = grid ? this->Grid && Same(*grid, *this->Grid) && edges == this->Edges
                         : this->Mesh && Same(*mesh, *this->Mesh);
  if (!same) {
    this->MeshWarning = grid ? "" : WarningOf(siac_fe_mesh_inspect, mesh.get());
  }
  if (!same || this->Settings != std::tie(radius, boundary, periodic)) {
    this->Filters.clear();
  }
  this->Settings = {radius, boundary, periodic};
  this->Grid = grid;
  this->Edges = std::move(edges);
  this->Mesh = mesh;
  std::copy_n(periodic.begin(), 3, grid ? this->Grid->periodic : mesh->periodic);
  for (int axis = 0; grid && axis < 3; ++axis) {
    this->Grid->edges[axis] = this->Edges[axis].empty() ? nullptr : this->Edges[axis].data();
  }
  if (!this->MeshWarning.empty()) {
    reporter.Warn(this->MeshWarning);
  }
}

const siac_differential* DifferentialCache::Filter(const std::array<bool, 3>& repeated,
                                                   const Reporter& reporter) {
  std::shared_ptr<siac_differential>& kept = this->Filters[repeated];
  if (!kept) {
    siac_differential_options options = siac_differential_options_defaults();
    std::tie(options.radius, options.boundary, std::ignore) = this->Settings;
    std::copy_n(repeated.begin(), 3, options.repeated_ends);
    const siac_execution execution = reporter.Execution();
    siac_differential* filter = nullptr;
    if (this->Grid) {
      Call(siac_differential_create_on_nodes, this->Nodes(), &options, &filter);
    } else {
      Call(siac_differential_create, this->Mesh.get(), &options, &execution, &filter);
    }
    kept.reset(filter, siac_differential_destroy);
  }
  return kept.get();
}

} // namespace siac_plugin

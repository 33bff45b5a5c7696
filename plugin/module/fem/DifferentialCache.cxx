#include "fem/DifferentialCache.h"

#include "common/Error.h"
#include "common/Reporter.h"

namespace siac_plugin {

void DifferentialCache::Update(vtkDataSet* dataset, double radius,
                               siac_differential_boundary boundary,
                               const std::array<bool, 3>& periodic, const Reporter& reporter) {
  std::optional<Lattice> grid = Lattice::Of(dataset);
  FEMesh mesh = grid ? FEMesh() : ReadFEMesh(dataset);
  if (!(grid == this->Grid && mesh == this->Mesh)) {
    this->MeshWarning = grid ? "" : CheckConnections(mesh);
    this->Filters.clear();
    this->Grid = std::move(grid);
    this->Mesh = std::move(mesh);
  }
  if (this->Settings != std::tie(radius, boundary, periodic)) {
    this->Filters.clear();
    this->Settings = {radius, boundary, periodic};
  }
  if (!this->MeshWarning.empty()) {
    reporter.Warn(this->MeshWarning);
  }
}

const siac_differential* DifferentialCache::Filter(const std::array<bool, 3>& repeated,
                                                   const Reporter& reporter) {
  if (const auto known = this->Filters.find(repeated); known != this->Filters.end()) {
    return known->second.get();
  }
  siac_differential_options options = siac_differential_options_defaults();
  std::array<bool, 3> periodic{};
  std::tie(options.radius, options.boundary, periodic) = this->Settings;
  siac_differential* filter = nullptr;
  if (this->Grid) {
    const siac_grid grid = this->Grid->Grid(periodic, repeated, options.repeated_ends);
    Call(siac_differential_create_on_grid, &grid, &options, &filter);
  } else {
    const siac_fe_mesh mesh = this->Mesh.View(periodic);
    const siac_execution execution = reporter.Execution();
    Call(siac_differential_create, &mesh, &options, &execution, &filter);
  }
  this->Filters.emplace(repeated, Handle(filter, siac_differential_destroy));
  return filter;
}

} // namespace siac_plugin

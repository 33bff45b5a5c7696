// Keeps differential filters, and so their factors, for as long as the mesh stays the same.
#ifndef SIAC_PLUGIN_DIFFERENTIAL_CACHE_H
#define SIAC_PLUGIN_DIFFERENTIAL_CACHE_H

#include "fem/FEMesh.h"

#include <siac/differential.h>

#include <array>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

namespace siac_plugin {

class Reporter;

class DifferentialCache {
public:
  // Meshes are compared by content, because readers make theirs anew for each time step.
  void Update(vtkDataSet* dataset, double radius, siac_differential_boundary boundary,
              const std::array<bool, 3>& periodic, const Reporter& reporter);

  // The nodes of an image or a rectilinear grid; null if the dataset is treated as a mesh.
  const siac_grid* Nodes() const { return this->Grid ? &*this->Grid : nullptr; }

  // `repeated` says which periodic axes of a grid repeat their first plane.
  const siac_differential* Filter(const std::array<bool, 3>& repeated, const Reporter& reporter);

private:
  std::tuple<double, siac_differential_boundary, std::array<bool, 3>> Settings;
  std::optional<siac_grid> Grid;
  std::array<std::vector<double>, 3> Edges; // what the grid points to
  FEMesh Mesh;
  std::string MeshWarning;
  std::map<std::array<bool, 3>, std::shared_ptr<siac_differential>> Filters;
};

} // namespace siac_plugin

#endif

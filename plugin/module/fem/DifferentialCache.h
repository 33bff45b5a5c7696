// Keeps differential filters, and so their factors, for as long as the mesh stays the same.
#ifndef SIAC_PLUGIN_DIFFERENTIAL_CACHE_H
#define SIAC_PLUGIN_DIFFERENTIAL_CACHE_H

#include "fem/FEMesh.h"
#include "fem/Lattice.h"

#include <siac/differential.h>

#include <map>
#include <memory>
#include <tuple>

namespace siac_plugin {

class Reporter;

class DifferentialCache {
public:
  // Meshes are compared by content, because readers make theirs anew for each time step.
  void Update(vtkDataSet* dataset, double radius, siac_differential_boundary boundary,
              const std::array<bool, 3>& periodic, const Reporter& reporter);

  // Null if the dataset is treated as an unstructured mesh.
  const Lattice* GetLattice() const { return this->Grid ? &*this->Grid : nullptr; }

  // `repeated` says which periodic axes of a lattice repeat their first plane.
  const siac_differential* Filter(const std::array<bool, 3>& repeated, const Reporter& reporter);

private:
  using Handle = std::unique_ptr<siac_differential, decltype(&siac_differential_destroy)>;

  std::tuple<double, siac_differential_boundary, std::array<bool, 3>> Settings;
  std::optional<Lattice> Grid;
  FEMesh Mesh;
  std::string MeshWarning;
  std::map<std::array<bool, 3>, Handle> Filters;
};

} // namespace siac_plugin

#endif

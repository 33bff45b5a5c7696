// DG data in the form libsiac takes, whatever kind of dataset they came from.
#ifndef SIAC_PLUGIN_DG_DATA_H
#define SIAC_PLUGIN_DG_DATA_H

#include "distributed/Boxes.h"
#include "distributed/Team.h"

#include <siac/coefficients.h>
#include <siac/element.h>
#include <siac/grid.h>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

class vtkDataObject;

namespace siac_plugin {

class CellMeshCache;
class Reporter;

// The properties that say how to read the input.
struct InputSettings {
  std::vector<std::string> Arrays; // empty: every floating-point array that holds DG data
  std::optional<int> Degree;
  std::optional<siac_basis> Basis;
  std::optional<siac_space> Space;
  std::array<bool, 3> Periodic{}; // along x, y and z
  int SamplesInInput = 0;
};

// A Cartesian mesh of 1 to 3 axes, placed in space as a vtkImageData is: the point with
// coordinates p along the frame's x, y and z lies at Direction * p.
struct DGMesh {
  int Dimension = 0;
  std::array<int, 3> FrameAxis{0, 1, 2};         // which of x, y, z each mesh axis is, increasing
  std::array<std::vector<double>, 3> Edges;      // for each mesh axis, increasing
  std::array<bool, 3> Uniform{true, true, true}; // for each mesh axis
  std::array<bool, 3> Periodic{};                // for each mesh axis
  std::array<double, 3> Plane{}; // along x, y and z: the coordinate, if the mesh lacks that axis
  std::array<double, 9> Direction{1, 0, 0, 0, 1, 0, 0, 0, 1}; // orthonormal, by rows

  Index Counts() const {
    Index counts{1, 1, 1};
    for (int axis = 0; axis < this->Dimension; ++axis) {
      counts[axis] = static_cast<int64_t>(this->Edges[axis].size()) - 1;
    }
    return counts;
  }
  int64_t ElementCount() const { return Box{{}, this->Counts()}.Volume(); }
  // The elements that a rank of a team keeps.
  Box ShareOf(const Team& team) const {
    return BoxOfRank(this->Counts(), team.Rank(), team.Size());
  }
  // Some of its elements, as a mesh. An axis that is cut is not periodic.
  DGMesh Part(const Box& box) const;

  // Points into this mesh.
  siac_grid Grid() const {
    siac_grid grid = siac_grid_defaults();
    grid.dimension = this->Dimension;
    for (int axis = 0; axis < this->Dimension; ++axis) {
      const std::vector<double>& edges = this->Edges[axis];
      grid.periodic[axis] = this->Periodic[axis];
      grid.elements[axis] = static_cast<int64_t>(edges.size()) - 1;
      grid.lower[axis] = edges.front();
      grid.upper[axis] = edges.back();
      grid.edges[axis] = this->Uniform[axis] ? nullptr : edges.data();
    }
    return grid;
  }
};

struct DGArray {
  std::string Name;
  siac_element Element = siac_element_defaults(0);
  siac_coefficients Coefficients = siac_coefficients_defaults(nullptr);
  double Rounding = 0.0;               // the relative precision that the values really have
  std::shared_ptr<const void> Storage; // keeps Coefficients.data alive
};

// The mesh and the description of each array are the same on every rank. The coefficients are
// those of the rank's share of the mesh, and are not to be read if that is empty.
struct DGData {
  DGMesh Mesh;
  std::vector<DGArray> Arrays; // never empty
};

// The array for any box of elements, which may be empty or wrap around, from the ranks' shares.
// A process alone has them all, and copies nothing.
DGArray Fetch(const DGMesh& mesh, const DGArray& share, const Box& wanted, const Team& team);

// Reads one input after another, and keeps what it recovered from a solver's cells for as long as
// they are unchanged. Never changes the input. Both methods throw Error if it cannot be read.
// The ranks of a team, which Read() takes from the reporter, each give their piece of the input.
class DGReader {
public:
  DGReader();
  ~DGReader();

  // The mesh that Read() would give, without any message.
  DGMesh ReadMesh(vtkDataObject* input, const InputSettings& settings, const Team& team = {});
  // Borrows modal data in place, and converts a solver's cells. Warns if the reading is likely
  // wrong. Arrays may differ in degree and basis.
  DGData Read(vtkDataObject* input, const InputSettings& settings, const Reporter& reporter);

private:
  std::unique_ptr<CellMeshCache> Cache;
};

} // namespace siac_plugin

#endif

// Finding where cells that touch do not share their points.
#include "common/Error.h"
#include "fem/FEMesh.h"

#include <vtkBoundingBox.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

// Where the used nodes lie, to about nine digits of the mesh's size.
class Places {
public:
  Places(const FEMesh& mesh, const std::vector<int>& uses) : Mesh(mesh) {
    for (int64_t node = 0; node < mesh.NodeCount(); ++node) {
      const double* at = &mesh.Coordinates[3 * node];
      if (uses[node] > 0 && !std::isfinite(at[0] + at[1] + at[2])) {
        throw Error("Point ", node, " has a coordinate that is not finite. Repair the mesh.");
      }
      if (uses[node] > 0) {
        this->Box.AddPoint(at[0], at[1], at[2]);
      }
    }
    this->Resolution = 1e-9 * this->Box.GetMaxLength();
    if (!std::isnormal(this->Resolution)) {
      throw Error("The mesh has no usable extent. Repair its coordinates.");
    }
    for (int64_t node = 0; node < mesh.NodeCount(); ++node) {
      if (uses[node] > 0) {
        this->Sorted.push_back(this->Between(node, node));
      }
    }
    std::sort(this->Sorted.begin(), this->Sorted.end());
    this->Sorted.erase(std::unique(this->Sorted.begin(), this->Sorted.end()), this->Sorted.end());
  }

  int64_t Count() const { return static_cast<int64_t>(this->Sorted.size()); }

  bool HasNodeHalfway(int64_t a, int64_t b) const {
    const Place middle = this->Between(a, b);
    return std::binary_search(this->Sorted.begin(), this->Sorted.end(), middle) &&
           middle != this->Between(a, a) && middle != this->Between(b, b);
  }

private:
  using Place = std::array<int32_t, 3>;

  Place Between(int64_t a, int64_t b) const {
    Place place{};
    for (int axis = 0; axis < 3; ++axis) {
      const double middle =
          0.5 * this->Mesh.Coordinates[3 * a + axis] + 0.5 * this->Mesh.Coordinates[3 * b + axis];
      place[axis] = static_cast<int32_t>(
          std::lround((middle - this->Box.GetMinPoint()[axis]) / this->Resolution));
    }
    return place;
  }

  const FEMesh& Mesh;
  vtkBoundingBox Box;
  double Resolution = 0.0;
  std::vector<Place> Sorted;
};

// Refining a cell by halving leaves nodes in the middle of its neighbours' edges. Some of each
// cell's edges are enough to notice that.
bool HasHangingNodes(const FEMesh& mesh, const Places& places) {
  const int64_t* nodes = mesh.Connectivity.data();
  for (const uint8_t type : mesh.Types) {
    const int count = NodesIn(type);
    for (int i = 0; type < SIAC_FE_QUADRATIC_INTERVAL && i < count; ++i) {
      if (places.HasNodeHalfway(nodes[i], nodes[(i + 1) % count])) {
        return true;
      }
    }
    nodes += count;
  }
  return false;
}

} // namespace

std::string CheckConnections(const FEMesh& mesh) {
  std::vector<int> uses(mesh.NodeCount());
  for (const int64_t node : mesh.Connectivity) {
    ++uses[node];
  }
  const int64_t unused = std::count(uses.begin(), uses.end(), 0);
  const int64_t used = mesh.NodeCount() - unused;
  const Places places(mesh, uses);
  const int64_t repeats = used - places.Count();
  const bool nothingShared = mesh.Types.size() > 1 && mesh.Connectivity.size() == size_t(used);
  if (nothingShared || 4 * repeats > used) {
    throw Error("The input's cells do not share their points, as in discontinuous Galerkin (DG) "
                "output, so each would be treated alone. For DG data, use the SIAC Filter. For "
                "continuous data, merge the points with Clean to Grid, or Clean for a surface.");
  }
  if (repeats > 0) {
    return Text(repeats, " points lie on top of others, and the cells on either side are treated "
                         "as ending at a boundary. Unless that is a real wall, merge the points "
                         "with Clean to Grid, or Clean for a surface, and a small tolerance.");
  }
  if (HasHangingNodes(mesh, places)) {
    return "The mesh has hanging nodes, where fine cells meet a coarse one, and those faces are "
           "treated as boundary. Apply Resample To Image first, or use a conforming mesh.";
  }
  return {};
}

} // namespace siac_plugin

// Finding where cells that touch do not share their points.
#include "common/Error.h"
#include "fem/FEMesh.h"

#include <vtkBoundingBox.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

// The used nodes that lie where another one does, to about nine digits of the mesh's size.
int64_t CountRepeats(const FEMesh& mesh, const std::vector<int>& uses) {
  vtkBoundingBox box;
  for (int64_t node = 0; node < mesh.NodeCount(); ++node) {
    const double* at = &mesh.Coordinates[3 * node];
    if (uses[node] > 0 && !std::isfinite(at[0] + at[1] + at[2])) {
      throw Error("Point ", node, " has a coordinate that is not finite. Repair the mesh.");
    }
    if (uses[node] > 0) {
      box.AddPoint(at[0], at[1], at[2]);
    }
  }
  const double resolution = 1e-9 * box.GetMaxLength();
  std::vector<std::array<int32_t, 3>> places;
  for (int64_t node = 0; std::isnormal(resolution) && node < mesh.NodeCount(); ++node) {
    if (uses[node] > 0) {
      auto& place = places.emplace_back();
      for (int axis = 0; axis < 3; ++axis) {
        const double offset = mesh.Coordinates[3 * node + axis] - box.GetMinPoint()[axis];
        place[axis] = static_cast<int32_t>(std::lround(offset / resolution));
      }
    }
  }
  std::sort(places.begin(), places.end());
  return places.end() - std::unique(places.begin(), places.end());
}

} // namespace

std::string CheckConnections(const FEMesh& mesh) {
  std::vector<int> uses(mesh.NodeCount());
  for (const int64_t node : mesh.Connectivity) {
    ++uses[node];
  }
  const int64_t unused = std::count(uses.begin(), uses.end(), 0);
  const int64_t used = mesh.NodeCount() - unused;
  const int64_t repeats = CountRepeats(mesh, uses);
  const bool nothingShared = mesh.Types.size() > 1 && mesh.Connectivity.size() == size_t(used);
  if (nothingShared || 4 * repeats > used) {
    throw Error("The input's cells do not share their points, as in discontinuous Galerkin (DG) "
                "output, so each would be treated alone. For DG data, use the SIAC Filter. For "
                "continuous data, merge the points with Clean to Grid, or Clean for a surface.");
  }
  if (repeats > 0) {
    return Text(repeats, " points lie on top of others, and the cells on either side are treated "
                         "as ending at a boundary. Unless that is a real wall, merge the points "
                         "with Clean to Grid, or Clean for a surface.");
  }
  return {};
}

} // namespace siac_plugin

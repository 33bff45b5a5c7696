#include "filter/PointOwners.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace siac_plugin {

std::array<double, 3> IntoPeriod(const DGMesh& mesh, const double coordinates[3]) {
  std::array<double, 3> point{coordinates[0], coordinates[1], coordinates[2]};
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    const double lower = mesh.Edges[axis].front();
    const double upper = mesh.Edges[axis].back();
    double& x = point[axis];
    if (!std::isfinite(x)) {
      point[0] = NAN;
    } else if (mesh.Periodic[axis]) {
      // A point that misses an end by rounding belongs to that end, as it does in libsiac.
      const double rounding = 4 * DBL_EPSILON * (std::abs(lower) + std::abs(upper));
      const double offset = std::fmod(x - lower, upper - lower);
      const bool beyond = x < lower - rounding || x > upper + rounding;
      x = std::clamp(beyond ? offset + (offset < 0 ? upper : lower) : x, lower, upper);
    }
  }
  return point;
}

int OwnerOfPoint(const DGMesh& mesh, const double coordinates[3], int ranks) {
  const std::array<double, 3> point = IntoPeriod(mesh, coordinates);
  Index element{};
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    const std::vector<double>& edges = mesh.Edges[axis];
    element[axis] =
        std::upper_bound(edges.begin() + 1, edges.end() - 1, point[axis]) - edges.begin() - 1;
  }
  return RankOfElement(mesh.Counts(), element, ranks);
}

Box Widen(const DGMesh& mesh, Box share, int64_t overlap, bool wrap) {
  const Index counts = mesh.Counts();
  for (int axis = 0; axis < mesh.Dimension && !share.IsEmpty(); ++axis) {
    int64_t first = share.First[axis] - overlap;
    int64_t end = share.End(axis) + overlap;
    if (!wrap || !mesh.Periodic[axis]) {
      first = std::max<int64_t>(first, 0);
      end = std::min(end, counts[axis]);
    }
    share.First[axis] = end - first < counts[axis] ? first : 0;
    share.Count[axis] = std::min(end - first, counts[axis]);
  }
  return share;
}

} // namespace siac_plugin

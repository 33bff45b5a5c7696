// The points and cells that a solver would write for a Cartesian mesh.
#ifndef SIAC_TESTS_WRITTEN_CELLS_H
#define SIAC_TESTS_WRITTEN_CELLS_H

#include <siac/mesh.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <vector>

namespace written {

struct Cells {
  std::vector<double> points;
  std::vector<int64_t> offsets{0};
  std::vector<int64_t> connectivity;
  std::vector<unsigned char> types;

  int64_t PointCount() const { return static_cast<int64_t>(points.size() / 3); }

  // Points into these cells.
  siac_cells View() const {
    siac_cells view = siac_cells_defaults();
    view.point_count = PointCount();
    view.points = points.data();
    view.cell_count = static_cast<int64_t>(types.size());
    view.offsets = offsets.data();
    view.connectivity_count = static_cast<int64_t>(connectivity.size());
    view.connectivity = connectivity.data();
    view.types = types.data();
    return view;
  }

  void EndCell(int type) {
    offsets.push_back(static_cast<int64_t>(connectivity.size()));
    types.push_back(type);
  }

  // Renumbers the points, and returns the new number of each.
  std::vector<int64_t> ShufflePoints(std::mt19937& random) {
    std::vector<int64_t> renumbered(PointCount());
    std::iota(renumbered.begin(), renumbered.end(), 0);
    std::shuffle(renumbered.begin(), renumbered.end(), random);
    const std::vector<double> old = points;
    for (int64_t point = 0; point < PointCount(); ++point) {
      std::copy_n(&old[3 * point], 3, &points[3 * renumbered[point]]);
    }
    for (int64_t& point : connectivity) {
      point = renumbered[point];
    }
    return renumbered;
  }
};

inline int Power(int base, int exponent) {
  return exponent == 0 ? 1 : base * Power(base, exponent - 1);
}

// Joins the lattice of points from `first` with lines, pixels or voxels.
inline void AddPatch(Cells& cells, int dimension, int count, int64_t first) {
  for (int cell = 0; cell < Power(count - 1, dimension); ++cell) {
    for (int corner = 0; corner < 1 << dimension; ++corner) {
      int64_t point = first;
      for (int axis = 0; axis < dimension; ++axis) {
        const int index = cell / Power(count - 1, axis) % (count - 1) + (corner >> axis & 1);
        point += index * Power(count, axis);
      }
      cells.connectivity.push_back(point);
    }
    cells.EndCell(std::array<int, 3>{3, 8, 11}[dimension - 1]);
  }
}

// Elements of size 1/2 from the origin, as Lagrange cells or as patches. The points come in the
// order of siac_nodes.
inline Cells Write(const std::vector<int>& elements, const std::vector<double>& nodes,
                   bool patches) {
  const int dimension = static_cast<int>(elements.size());
  const int count = static_cast<int>(nodes.size());
  const int total = std::accumulate(elements.begin(), elements.end(), 1, std::multiplies<>());
  Cells cells;
  for (int element = 0; element < total; ++element) {
    const int64_t first = cells.PointCount();
    for (int node = 0; node < Power(count, dimension); ++node) {
      std::array<double, 3> point{};
      for (int axis = 0, rest = element; axis < dimension; rest /= elements[axis++]) {
        point[axis] =
            (rest % elements[axis] + (nodes[node / Power(count, axis) % count] + 1) / 2) / 2;
      }
      cells.points.insert(cells.points.end(), point.begin(), point.end());
    }
    if (patches) {
      AddPatch(cells, dimension, count, first);
    } else {
      for (int64_t point = first; point < cells.PointCount(); ++point) {
        cells.connectivity.push_back(point);
      }
      cells.EndCell(66 + 2 * dimension);
    }
  }
  return cells;
}

} // namespace written

#endif

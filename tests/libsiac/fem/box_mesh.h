// Meshes of a box, in every kind of cell.
#ifndef SIAC_TESTS_BOX_MESH_H
#define SIAC_TESTS_BOX_MESH_H

#include <siac/fe_mesh.h>

#include <algorithm>
#include <array>
#include <map>
#include <vector>

using Edges = std::vector<double>;

inline Edges EvenEdges(int elements, double length = 1.0) {
  Edges edges;
  for (int i = 0; i <= elements; ++i) {
    edges.push_back(length * i / elements);
  }
  return edges;
}

// The corners come first, with x fastest, and then any midpoints. Each cube is split into
// simplices along its main diagonal.
class BoxMesh {
public:
  BoxMesh(siac_fe_cell type, std::vector<Edges> axes) : Dimension(axes.size()) {
    axes.resize(3, {0.0});
    for (double z : axes[2]) {
      for (double y : axes[1]) {
        for (double x : axes[0]) {
          Coordinates.insert(Coordinates.end(), {x, y, z});
        }
      }
    }
    Strides = {1, int64_t(axes[0].size()), int64_t(axes[0].size() * axes[1].size())};
    for (int64_t node = 0, corners = NodeCount(); node < corners; ++node) {
      bool startsCube = true;
      for (int axis = 0; axis < Dimension; ++axis) {
        startsCube = startsCube && Coordinates[3 * node + axis] != axes[axis].back();
      }
      if (startsCube && (type == SIAC_FE_QUADRILATERAL || type == SIAC_FE_HEXAHEDRON)) {
        AddCube(type, node);
      } else if (startsCube) {
        AddSimplices(type, node);
      }
    }
  }

  int64_t NodeCount() const { return Coordinates.size() / 3; }

  siac_fe_mesh View() const {
    siac_fe_mesh mesh = siac_fe_mesh_defaults();
    mesh.node_count = NodeCount();
    mesh.coordinates = Coordinates.data();
    mesh.cell_count = Types.size();
    mesh.cell_types = Types.data();
    mesh.connectivity_size = Connectivity.size();
    mesh.connectivity = Connectivity.data();
    std::copy(Periodic.begin(), Periodic.end(), mesh.periodic);
    return mesh;
  }

  // The values of function(x, y, z) at the nodes.
  template <typename Function> std::vector<double> Sample(Function function) const {
    std::vector<double> values;
    for (size_t at = 0; at < Coordinates.size(); at += 3) {
      values.push_back(function(Coordinates[at], Coordinates[at + 1], Coordinates[at + 2]));
    }
    return values;
  }

  int Dimension;
  std::vector<double> Coordinates;
  std::vector<uint8_t> Types;
  std::vector<int64_t> Connectivity;
  std::array<int, 3> Periodic{};

private:
  void AddCube(siac_fe_cell type, int64_t origin) {
    Types.push_back(type);
    for (int layer = 0; layer < Dimension - 1; ++layer) {
      const int64_t base = origin + layer * Strides[2];
      Connectivity.insert(Connectivity.end(),
                          {base, base + 1, base + 1 + Strides[1], base + Strides[1]});
    }
  }

  void AddSimplices(siac_fe_cell type, int64_t origin) {
    const int edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
    const int midpoints = type >= SIAC_FE_QUADRATIC_INTERVAL ? Dimension * (Dimension + 1) / 2 : 0;
    std::array<int, 3> path{0, 1, 2};
    do {
      std::array<int64_t, 4> corners{origin};
      for (int i = 0; i < Dimension; ++i) {
        corners[i + 1] = corners[i] + Strides[path[i]];
      }
      Types.push_back(type);
      Connectivity.insert(Connectivity.end(), corners.begin(), corners.begin() + Dimension + 1);
      for (int i = 0; i < midpoints; ++i) {
        Connectivity.push_back(Midpoint(corners[edges[i][0]], corners[edges[i][1]]));
      }
    } while (std::next_permutation(path.begin(), path.begin() + std::min(Dimension, 3)));
  }

  int64_t Midpoint(int64_t a, int64_t b) {
    const auto [entry, isNew] = Midpoints.emplace(std::minmax(a, b), NodeCount());
    for (int axis = 0; isNew && axis < 3; ++axis) {
      Coordinates.push_back(0.5 * (Coordinates[3 * a + axis] + Coordinates[3 * b + axis]));
    }
    return entry->second;
  }

  std::array<int64_t, 3> Strides{};
  std::map<std::pair<int64_t, int64_t>, int64_t> Midpoints;
};

#endif

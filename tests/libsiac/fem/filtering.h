// The differential filter, with vectors in place of pointers.
#ifndef SIAC_TESTS_FILTERING_H
#define SIAC_TESTS_FILTERING_H

#include "fem/box_mesh.h"
#include "support/status.h"

#include <siac/differential.h>

#include <cmath>
#include <memory>
#include <random>

namespace fem {

using Values = std::vector<double>;
using Filter = std::shared_ptr<siac_differential>;

constexpr std::array<siac_differential_boundary, 3> Boundaries{
    SIAC_DIFFERENTIAL_KEEP_VALUES, SIAC_DIFFERENTIAL_ZERO, SIAC_DIFFERENTIAL_NATURAL};
constexpr std::array<siac_fe_cell, 3> Cubes{SIAC_FE_INTERVAL, SIAC_FE_QUADRILATERAL,
                                            SIAC_FE_HEXAHEDRON};

struct CellKind {
  siac_fe_cell Type;
  int Dimension;
  int Degree;

  BoxMesh UnitBox(int elements) const {
    return BoxMesh(Type, std::vector<Edges>(Dimension, EvenEdges(elements)));
  }
};

constexpr std::array<CellKind, 8> CellKinds{{{SIAC_FE_INTERVAL, 1, 1},
                                             {SIAC_FE_QUADRATIC_INTERVAL, 1, 2},
                                             {SIAC_FE_TRIANGLE, 2, 1},
                                             {SIAC_FE_QUADRATIC_TRIANGLE, 2, 2},
                                             {SIAC_FE_QUADRILATERAL, 2, 1},
                                             {SIAC_FE_TETRAHEDRON, 3, 1},
                                             {SIAC_FE_QUADRATIC_TETRAHEDRON, 3, 2},
                                             {SIAC_FE_HEXAHEDRON, 3, 1}}};

inline siac_differential_options
Options(double radius, siac_differential_boundary boundary = SIAC_DIFFERENTIAL_KEEP_VALUES) {
  siac_differential_options options = siac_differential_options_defaults();
  options.radius = radius;
  options.boundary = boundary;
  return options;
}

inline Filter OnMesh(const BoxMesh& mesh, const siac_differential_options& options) {
  const siac_fe_mesh view = mesh.View();
  siac_differential* filter = nullptr;
  Must(siac_differential_create, &view, &options, nullptr, &filter);
  return {filter, siac_differential_destroy};
}

// Periodic axes repeat their ends, as those of a BoxMesh do. With `even` the grid is given by its
// bounds alone.
inline Filter OnGrid(const std::vector<Edges>& axes, std::array<int, 3> periodic, bool even,
                     siac_differential_options options) {
  siac_grid grid = siac_grid_defaults();
  grid.dimension = axes.size();
  for (int axis = 0; axis < grid.dimension; ++axis) {
    grid.elements[axis] = axes[axis].size() - 1;
    grid.upper[axis] = axes[axis].back();
    grid.edges[axis] = even ? nullptr : axes[axis].data();
    grid.periodic[axis] = options.repeated_ends[axis] = periodic[axis];
  }
  siac_differential* filter = nullptr;
  Must(siac_differential_create_on_grid, &grid, &options, &filter);
  return {filter, siac_differential_destroy};
}

struct Split {
  Values Average, Deconvolved, Fluctuation;
};

inline Split Apply(const Filter& filter, const Values& values, int order = 0, int threads = 1) {
  Split split{Values(values.size()), Values(values.size()), Values(values.size())};
  siac_differential_fields fields = siac_differential_fields_defaults(values.data());
  fields.components = values.size() / siac_differential_node_count(filter.get());
  fields.order = order;
  fields.average = split.Average.data();
  fields.deconvolved = split.Deconvolved.data();
  fields.fluctuation = split.Fluctuation.data();
  siac_execution execution = siac_execution_defaults();
  execution.threads = threads;
  Must(siac_differential_apply, filter.get(), &fields, &execution);
  return split;
}

// The largest difference of a from factor * b; infinite if one is NaN.
inline double Gap(const Values& a, const Values& b, double factor = 1.0) {
  double gap = 0.0;
  for (size_t i = 0; i < a.size(); ++i) {
    const double difference = std::abs(a[i] - factor * b.at(i));
    gap = std::isnan(difference) ? INFINITY : std::max(gap, difference);
  }
  return gap;
}

inline Values Noise(int64_t count) {
  std::mt19937 random(count);
  Values values(count);
  for (double& value : values) {
    value = std::uniform_real_distribution(-1.0, 1.0)(random);
  }
  return values;
}

} // namespace fem

#endif

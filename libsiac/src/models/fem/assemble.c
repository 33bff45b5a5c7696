#include "models/fem/assemble.h"

#include "base/error.h"
#include "base/parallel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS_BETWEEN_REPORTS = 16384 };

/* A cell is flat if its measure is below this fraction of the product of its sides. */
static const double flatness = 1e-12;

siac_fe_map siac_fe_map_at(const siac_fe_space* space, int64_t cell, const siac_fe_rule* rule,
                           int point) {
  const int64_t* nodes = siac_fe_cell_nodes(space, cell);
  double sides[3][3] = {{0.0}};
  for (int node = 1; node < rule->shape.nodes; ++node) {
    double offset[3];
    siac_fe_chord(space, nodes[0], nodes[node], offset);
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(sides[axis], rule->slopes[point][node][axis], offset);
    }
  }
  siac_fe_map map = {0};
  double duals[3][3] = {{0.0}}; /* times the squared measure */
  if (space->dimension == 3) {
    double faces[3][3];
    for (int axis = 0; axis < 3; ++axis) {
      siac_cross(sides[(axis + 1) % 3], sides[(axis + 2) % 3], faces[axis]);
    }
    map.orientation[0] = siac_dot(faces[2], sides[2]);
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(duals[axis], map.orientation[0], faces[axis]);
    }
  } else if (space->dimension == 2) {
    siac_cross(sides[0], sides[1], map.orientation);
    siac_cross(sides[1], map.orientation, duals[0]);
    siac_cross(map.orientation, sides[0], duals[1]);
  } else {
    memcpy(map.orientation, sides[0], sizeof sides[0]);
    memcpy(duals[0], sides[0], sizeof sides[0]);
  }
  double squared_box = 1.0;
  for (int axis = 0; axis < space->dimension; ++axis) {
    squared_box *= siac_dot(sides[axis], sides[axis]);
  }
  const double squared_measure = siac_dot(map.orientation, map.orientation);
  if (squared_measure > flatness * flatness * squared_box && isnormal(squared_measure)) {
    map.measure = sqrt(squared_measure);
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(map.duals[axis], 1.0 / squared_measure, duals[axis]);
    }
  }
  return map;
}

/* What one cell adds to the matrices, as [test][trial]. */
typedef struct cell_integrals {
  double measure;
  double mass[SIAC_FE_MAX_NODES][SIAC_FE_MAX_NODES];
  double stiffness[SIAC_FE_MAX_NODES][SIAC_FE_MAX_NODES];
  double convection[SIAC_FE_MAX_NODES][SIAC_FE_MAX_NODES];
} cell_integrals;

static void add_point(const siac_fe_rule* rule, int point, const siac_fe_map* map,
                      const double* velocity, cell_integrals* sums) {
  const int nodes = rule->shape.nodes;
  const double weight = rule->weights[point] * map->measure;
  const double* values = rule->values[point];
  double gradients[SIAC_FE_MAX_NODES][3] = {{0.0}};
  double drifts[SIAC_FE_MAX_NODES];
  for (int node = 0; node < nodes; ++node) {
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(gradients[node], rule->slopes[point][node][axis], map->duals[axis]);
    }
    drifts[node] = velocity ? siac_dot(velocity, gradients[node]) : 0.0;
  }
  sums->measure += weight;
  for (int test = 0; test < nodes; ++test) {
    for (int trial = 0; trial < nodes; ++trial) {
      sums->mass[test][trial] += weight * (values[test] * values[trial]);
      sums->stiffness[test][trial] += weight * siac_dot(gradients[test], gradients[trial]);
      sums->convection[test][trial] += weight * values[test] * drifts[trial];
    }
  }
}

static int repeats_a_node(const int64_t* nodes, int count) {
  int repeats = 0;
  for (int i = 1; i < count; ++i) {
    for (int j = 0; j < i; ++j) {
      repeats |= nodes[i] == nodes[j];
    }
  }
  return repeats;
}

/* Returns 0 for a degenerate cell. */
static int integrate(const siac_fe_space* space, int64_t cell, const siac_fe_rule* rule,
                     const double* velocity, cell_integrals* sums) {
  const int affine = rule->shape.simplex && rule->shape.degree == 1;
  const siac_fe_map first = siac_fe_map_at(space, cell, rule, 0);
  siac_fe_map map = first;
  *sums = (cell_integrals){0};
  for (int point = 0; point < rule->points; ++point) {
    if (point > 0 && !affine) {
      map = siac_fe_map_at(space, cell, rule, point);
    }
    if (map.measure == 0.0 || siac_dot(first.orientation, map.orientation) <= 0.0) {
      return 0;
    }
    add_point(rule, point, &map, velocity, sums);
  }
  return !repeats_a_node(siac_fe_cell_nodes(space, cell), rule->shape.nodes);
}

static void scatter(const siac_fe_space* space, int64_t cell, int count, const cell_integrals* sums,
                    const siac_sparsity* pattern, const siac_fe_matrices* matrices) {
  const int64_t* nodes = siac_fe_cell_nodes(space, cell);
  for (int test = 0; test < count; ++test) {
    for (int trial = 0; trial < count; ++trial) {
      const int at = siac_sparsity_find(pattern, space->unknown_of[nodes[test]],
                                        space->unknown_of[nodes[trial]]);
      matrices->mass[at] += sums->mass[test][trial];
      if (matrices->stiffness) {
        matrices->stiffness[at] += sums->stiffness[test][trial];
      }
      if (matrices->convection) {
        matrices->convection[at] += sums->convection[test][trial];
      }
    }
  }
}

/* The side of the cube that the cell is, or that d! such simplices fill, over the degree. */
static double log_node_spacing(const siac_fe_shape* shape, double measure) {
  static const double simplices_in_cube[] = {1.0, 1.0, 2.0, 6.0};
  const double cube = measure * simplices_in_cube[shape->simplex ? shape->dimension : 0];
  return log(cube) / shape->dimension - log(shape->degree);
}

static siac_status assemble_cells(const siac_fe_space* space, const siac_sparsity* pattern,
                                  siac_fe_rules* rules, siac_fe_matrices* matrices,
                                  const siac_execution* execution, siac_error* error) {
  const int64_t cells = space->cells.cell_count;
  long double log_spacings = 0.0;
  for (int64_t cell = 0; cell < cells; ++cell) {
    if (cell % CELLS_BETWEEN_REPORTS == 0) {
      SIAC_TRY(siac_report_progress(execution, (double)cell / (double)cells, error));
    }
    const siac_fe_shape* shape = siac_fe_cell_shape(space, cell);
    cell_integrals sums;
    if (!integrate(space, cell, siac_fe_rule_for(rules, shape), matrices->velocity, &sums)) {
      const double* at = siac_fe_coordinates(space, siac_fe_cell_nodes(space, cell)[0]);
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "A cell with a corner at (%g, %g, %g) is degenerate: it is flat, folded or "
                       "repeats a node. Remove such cells from the mesh, or repair them.",
                       at[0], at[1], at[2]);
    }
    scatter(space, cell, shape->nodes, &sums, pattern, matrices);
    log_spacings += log_node_spacing(shape, sums.measure);
  }
  matrices->node_spacing = exp((double)(log_spacings / (long double)cells));
  return SIAC_OK;
}

siac_status siac_fe_assemble(const siac_fe_space* space, const siac_sparsity* pattern,
                             siac_fe_matrices* matrices, const siac_execution* execution,
                             siac_error* error) {
  siac_fe_rules* rules = siac_fe_rules_create(0);
  const siac_status status = rules
                                 ? assemble_cells(space, pattern, rules, matrices, execution, error)
                                 : SIAC_FAIL_MEMORY(error, "quadrature rules");
  free(rules);
  return status;
}

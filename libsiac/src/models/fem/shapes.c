#include "models/fem/shapes.h"

#include "base/memory.h"
#include "math/legendre.h"

static const int interval_ends[][6] = {{0}, {1}};
static const int triangle_sides[][6] = {{0, 1, 3}, {1, 2, 4}, {2, 0, 5}};
static const int square_sides[][6] = {{0, 1}, {1, 2}, {2, 3}, {3, 0}};
static const int tetrahedron_faces[][6] = {
    {0, 1, 2, 4, 5, 6}, {0, 1, 3, 4, 8, 7}, {1, 2, 3, 5, 9, 8}, {0, 2, 3, 6, 9, 7}};
static const int cube_faces[][6] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                    {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};

static const struct {
  int of_degree[2];
  int facets;
  const int (*facet)[6];
} elements[SIAC_CELL_OTHER + 1] = {
    [SIAC_CELL_LINE] = {{SIAC_FE_INTERVAL, SIAC_FE_QUADRATIC_INTERVAL}, 2, interval_ends},
    [SIAC_CELL_TRIANGLE] = {{SIAC_FE_TRIANGLE, SIAC_FE_QUADRATIC_TRIANGLE}, 3, triangle_sides},
    [SIAC_CELL_QUADRILATERAL] = {{SIAC_FE_QUADRILATERAL}, 4, square_sides},
    [SIAC_CELL_TETRAHEDRON] = {{SIAC_FE_TETRAHEDRON, SIAC_FE_QUADRATIC_TETRAHEDRON},
                               4,
                               tetrahedron_faces},
    [SIAC_CELL_HEXAHEDRON] = {{SIAC_FE_HEXAHEDRON}, 6, cube_faces}};

const int siac_fe_simplex_edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
static const int cube_corners[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                       {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};

int siac_fe_cell_of(siac_cell_shape shape, int degree) {
  return degree == 1 || degree == 2 ? elements[shape].of_degree[degree - 1] : 0;
}

siac_fe_shape siac_fe_shape_of(int type) {
  const siac_cell_type* cell = siac_cell_type_of(type);
  if (type == 0 || siac_fe_cell_of(cell->shape, cell->order) != type) {
    return (siac_fe_shape){0};
  }
  const int simplex = siac_cell_is_simplex(cell->shape);
  const int corners = simplex ? cell->dimension : 1 << (cell->dimension - 1);
  return (siac_fe_shape){.dimension = cell->dimension,
                         .degree = cell->order,
                         .simplex = simplex,
                         .nodes = cell->points,
                         .facets = elements[cell->shape].facets,
                         .facet_corners = corners,
                         .facet_nodes = cell->order == 2 ? corners * (corners + 1) / 2 : corners,
                         .facet = elements[cell->shape].facet};
}

static double barycentric_slope(int corner, int axis) {
  return corner == 0 ? -1.0 : (double)(corner == axis + 1);
}

static void tabulate_simplex(const siac_fe_shape* shape, const double at[3], double* values,
                             double (*slopes)[3]) {
  const double lambda[4] = {1.0 - at[0] - at[1] - at[2], at[0], at[1], at[2]};
  const int corners = shape->dimension + 1;
  const int quadratic = shape->degree == 2;
  for (int node = 0; node < corners; ++node) {
    values[node] = quadratic ? lambda[node] * (2.0 * lambda[node] - 1.0) : lambda[node];
    for (int axis = 0; axis < shape->dimension; ++axis) {
      slopes[node][axis] =
          (quadratic ? 4.0 * lambda[node] - 1.0 : 1.0) * barycentric_slope(node, axis);
    }
  }
  for (int node = corners; node < shape->nodes; ++node) {
    const int a = siac_fe_simplex_edges[node - corners][0];
    const int b = siac_fe_simplex_edges[node - corners][1];
    values[node] = 4.0 * lambda[a] * lambda[b];
    for (int axis = 0; axis < shape->dimension; ++axis) {
      slopes[node][axis] =
          4.0 * (lambda[a] * barycentric_slope(b, axis) + lambda[b] * barycentric_slope(a, axis));
    }
  }
}

static void tabulate_cube(const siac_fe_shape* shape, const double at[3], double* values,
                          double (*slopes)[3]) {
  for (int node = 0; node < shape->nodes; ++node) {
    double factors[3];
    for (int axis = 0; axis < 3; ++axis) {
      factors[axis] = cube_corners[node][axis] ? at[axis] : 1.0 - at[axis];
    }
    values[node] = factors[0] * factors[1] * factors[2];
    for (int axis = 0; axis < shape->dimension; ++axis) {
      slopes[node][axis] = (cube_corners[node][axis] ? 1.0 : -1.0) * factors[(axis + 1) % 3] *
                           factors[(axis + 2) % 3];
    }
  }
}

/* A Gauss rule on the cube, collapsed onto a simplex by Duffy's map. Its Jacobian costs each axis
 * a degree for every axis that follows. */
static void tabulate(siac_fe_rule* rule, const siac_fe_shape* shape, int exactness) {
  enum { MAX_COUNT = 5 };
  siac_wide nodes[3][MAX_COUNT] = {{-1.0}, {-1.0}, {-1.0}};
  siac_wide weights[3][MAX_COUNT] = {{2.0}, {2.0}, {2.0}};
  int counts[3] = {1, 1, 1};
  for (int axis = 0; axis < shape->dimension; ++axis) {
    counts[axis] = (exactness + (shape->simplex ? shape->dimension - 1 - axis : 0)) / 2 + 1;
    siac_gauss_rule(counts[axis], nodes[axis], weights[axis]);
  }
  rule->shape = *shape;
  rule->points = counts[0] * counts[1] * counts[2];
  for (int point = 0; point < rule->points; ++point) {
    double at[3] = {0.0, 0.0, 0.0};
    double remaining = 1.0;
    rule->weights[point] = 1.0;
    for (int axis = 0, rest = point; axis < shape->dimension; rest /= counts[axis++]) {
      at[axis] = remaining * 0.5 * (double)(1.0 + nodes[axis][rest % counts[axis]]);
      rule->weights[point] *= remaining * 0.5 * (double)weights[axis][rest % counts[axis]];
      remaining -= shape->simplex ? at[axis] : 0.0;
    }
    (shape->simplex ? tabulate_simplex : tabulate_cube)(shape, at, rule->values[point],
                                                        rule->slopes[point]);
  }
}

siac_fe_rules* siac_fe_rules_create(int surplus) {
  siac_fe_rules* rules = siac_allocate_zeroed(1, sizeof *rules);
  if (rules) {
    rules->surplus = surplus;
  }
  return rules;
}

const siac_fe_rule* siac_fe_rule_for(siac_fe_rules* rules, const siac_fe_shape* shape) {
  siac_fe_rule* rule = &rules->of[shape->simplex];
  if (rule->points == 0) {
    tabulate(rule, shape, 2 * shape->degree + rules->surplus);
  }
  return rule;
}

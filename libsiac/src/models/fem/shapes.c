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

static const siac_fe_shape shapes[] = {
    {SIAC_FE_INTERVAL, 1, 1, 1, 2, 2, 1, 1, interval_ends},
    {SIAC_FE_QUADRATIC_INTERVAL, 1, 2, 1, 3, 2, 1, 1, interval_ends},
    {SIAC_FE_TRIANGLE, 2, 1, 1, 3, 3, 2, 2, triangle_sides},
    {SIAC_FE_QUADRATIC_TRIANGLE, 2, 2, 1, 6, 3, 2, 3, triangle_sides},
    {SIAC_FE_QUADRILATERAL, 2, 1, 0, 4, 4, 2, 2, square_sides},
    {SIAC_FE_TETRAHEDRON, 3, 1, 1, 4, 4, 3, 3, tetrahedron_faces},
    {SIAC_FE_QUADRATIC_TETRAHEDRON, 3, 2, 1, 10, 4, 3, 6, tetrahedron_faces},
    {SIAC_FE_HEXAHEDRON, 3, 1, 0, 8, 6, 4, 4, cube_faces}};

const int siac_fe_simplex_edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
static const int cube_corners[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                       {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};

const siac_fe_shape* siac_fe_shape_of(int type) {
  for (size_t i = 0; i < sizeof shapes / sizeof shapes[0]; ++i) {
    if ((int)shapes[i].type == type) {
      return &shapes[i];
    }
  }
  return NULL;
}

static double barycentric_slope(int corner, int axis) {
  return corner == 0 ? -1.0 : (double)(corner == axis + 1);
}

static void tabulate_simplex(const siac_fe_shape* shape, const double at[3], double* values,
                             double (*slopes)[3]) {
  const double share[4] = {1.0 - at[0] - at[1] - at[2], at[0], at[1], at[2]};
  const int corners = shape->dimension + 1;
  const int quadratic = shape->degree == 2;
  for (int node = 0; node < corners; ++node) {
    values[node] = quadratic ? share[node] * (2.0 * share[node] - 1.0) : share[node];
    for (int axis = 0; axis < shape->dimension; ++axis) {
      slopes[node][axis] =
          (quadratic ? 4.0 * share[node] - 1.0 : 1.0) * barycentric_slope(node, axis);
    }
  }
  for (int node = corners; node < shape->nodes; ++node) {
    const int a = siac_fe_simplex_edges[node - corners][0];
    const int b = siac_fe_simplex_edges[node - corners][1];
    values[node] = 4.0 * share[a] * share[b];
    for (int axis = 0; axis < shape->dimension; ++axis) {
      slopes[node][axis] =
          4.0 * (share[a] * barycentric_slope(b, axis) + share[b] * barycentric_slope(a, axis));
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
  rule->shape = shape;
  rule->points = counts[0] * counts[1] * counts[2];
  for (int point = 0; point < rule->points; ++point) {
    double at[3] = {0.0, 0.0, 0.0};
    double room = 1.0;
    rule->weights[point] = 1.0;
    for (int axis = 0, rest = point; axis < shape->dimension; rest /= counts[axis++]) {
      at[axis] = room * 0.5 * (double)(1.0 + nodes[axis][rest % counts[axis]]);
      rule->weights[point] *= room * 0.5 * (double)weights[axis][rest % counts[axis]];
      room -= shape->simplex ? at[axis] : 0.0;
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
  if (rule->shape != shape) {
    tabulate(rule, shape, 2 * shape->degree + rules->surplus);
  }
  return rule;
}

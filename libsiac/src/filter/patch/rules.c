#include "filter/patch/rules.h"

#include "base/error.h"
#include "base/memory.h"
#include "math/least_squares.h"

#include <math.h>
#include <string.h>

void siac_fit_rule_release(siac_fit_rule* rule) {
  free(rule->position);
  free(rule->geometry);
  free(rule->weights);
  free(rule->targets);
  free(rule->recipe);
  memset(rule, 0, sizeof *rule);
}

/* How nearly a DG solution of this degree gets a mode right: its error lies in the top degree. The
 * further modes of squares and cubes add nothing to a fit of total degree, but its cost. */
static double trust_in(const siac_modes* modes, int mode, int degree) {
  if (siac_mode_total_degree(modes, mode) > degree) {
    return 0;
  }
  if (degree == 0 || siac_mode_degree(modes, mode) < degree) {
    return 1;
  }
  return modes->cell->simplex_axes > 1 ? 0.3 : 0.15;
}

/* Points that determine a polynomial of some order: Gauss points on lines, squares and cubes, and
 * Lobatto nodes on the other cells. */
typedef struct rule_points {
  int count;
  double (*position)[3];
  double* weight; /* of Gauss points; they sum to 1 */
  siac_node_set nodes;
} rule_points;

static siac_status place_points(const siac_reference* cell, int order, rule_points* points,
                                siac_error* error) {
  const siac_node_key key = siac_node_key_of(cell->shape, order);
  points->count = key.count;
  points->position = siac_allocate_zeroed(key.count, sizeof *points->position);
  points->weight = cell->simplex_axes == 1 ? siac_allocate_zeroed(key.count, sizeof(double)) : NULL;
  if (!points->position || (cell->simplex_axes == 1 && !points->weight)) {
    return SIAC_FAIL_MEMORY(error, "the fits");
  }
  if (!points->weight) {
    SIAC_TRY(siac_node_set_of_family(&key, SIAC_FAMILY_LOBATTO, &points->nodes, error));
    memcpy(points->position, points->nodes.position, (size_t)key.count * sizeof *points->position);
    return SIAC_OK;
  }
  siac_wide nodes[SIAC_MAX_CELL_ORDER + 1];
  siac_wide weights[SIAC_MAX_CELL_ORDER + 1];
  siac_gauss_rule(order + 1, nodes, weights);
  for (int point = 0; point < key.count; ++point) {
    points->weight[point] = 1;
    for (int axis = 0, rest = point; axis < cell->dimension; ++axis, rest /= order + 1) {
      points->position[point][axis] = (double)((nodes[rest % (order + 1)] + 1) / 2);
      points->weight[point] *= (double)(weights[rest % (order + 1)] / 2);
    }
  }
  return SIAC_OK;
}

/* The coefficients, in the nodes' own modes, of the polynomial that is 1 at one node alone. */
static void cardinal_modes(const siac_node_set* nodes, int node, double* coefficients) {
  for (int entry = 0; entry < nodes->key.count; ++entry) {
    coefficients[entry] = nodes->q[entry * nodes->key.count + node];
  }
  siac_node_set_solve(nodes, nodes->key.count, coefficients);
}

static int same_mode(const siac_modes* from, int mode, const siac_modes* among) {
  return siac_lattice_find(among->count, among->index, from->index[mode]);
}

static void fill_wide(const siac_modes* modes, int degree, const rule_points* points,
                      siac_fit_rule* rule) {
  double values[SIAC_MAX_ELEMENT_NODES];
  for (int point = 0; point < points->count; ++point) {
    if (points->weight) {
      siac_modes_at(modes, rule->modes, points->position[point], values, NULL);
    } else {
      cardinal_modes(&points->nodes, point, values);
    }
    rule->rows = 0;
    for (int mode = 0; mode < rule->modes; ++mode) {
      const double trust = trust_in(modes, mode, degree);
      if (trust > 0) {
        rule->targets[rule->rows * rule->modes + mode] = trust;
        rule->weights[rule->rows++ * points->count + point] =
            trust * (points->weight ? points->weight[point] * values[mode]
                                    : values[same_mode(modes, mode, &points->nodes.modes)]);
      }
    }
  }
}

static void fill_mean_square(const siac_modes* modes, const rule_points* points,
                             siac_fit_rule* rule) {
  double values[SIAC_MAX_ELEMENT_NODES];
  for (int point = 0; rule->diagonal && point < points->count; ++point) {
    rule->weights[point] = sqrt(points->weight[point]);
    siac_modes_at(modes, rule->modes, points->position[point], values, NULL);
    for (int mode = 0; mode < rule->modes; ++mode) {
      rule->targets[point * rule->modes + mode] = rule->weights[point] * values[mode];
    }
  }
  for (int point = 0; !rule->diagonal && point < points->count; ++point) {
    cardinal_modes(&points->nodes, point, values);
    for (int row = 0; row < points->count; ++row) {
      rule->weights[row * points->count + point] = values[row];
    }
  }
  for (int mode = 0; !rule->diagonal && mode < rule->modes; ++mode) {
    rule->targets[same_mode(modes, mode, &points->nodes.modes) * rule->modes + mode] = 1;
  }
}

/* `degree` is the data's for a wide rule, and -1 for the other. */
static siac_status make_rule(const siac_element_type* type, int modes, int order, int degree,
                             siac_fit_rule* rule, siac_error* error) {
  const siac_reference* cell = type->geometry_modes.cell;
  rule_points points = {0};
  siac_status status = place_points(cell, order, &points, error);
  const int64_t count = points.count;
  const int rows = degree < 0 ? points.count : modes;
  const int diagonal = degree < 0 && points.weight;
  const int terms = cell->corners + type->geometry_modes.count;
  *rule = (siac_fit_rule){points.count,
                          rows,
                          modes,
                          terms,
                          points.position,
                          siac_allocate_zeroed(count * terms, sizeof(double)),
                          siac_allocate_zeroed(diagonal ? count : rows * count, sizeof(double)),
                          diagonal,
                          siac_allocate_zeroed(rows * modes, sizeof(double)),
                          NULL};
  if (status == SIAC_OK && !(rule->geometry && rule->weights && rule->targets)) {
    status = SIAC_FAIL_MEMORY(error, "the fits");
  }
  for (int point = 0; status == SIAC_OK && point < points.count; ++point) {
    double* row = rule->geometry + point * terms;
    siac_reference_hats(cell, points.position[point], row, NULL);
    siac_modes_at(&type->geometry_modes, type->geometry_modes.count, points.position[point],
                  row + cell->corners, NULL);
  }
  if (status == SIAC_OK && degree < 0) {
    fill_mean_square(&type->nodes.modes, &points, rule);
  } else if (status == SIAC_OK) {
    fill_wide(&type->nodes.modes, degree, &points, rule);
  }
  free(points.weight);
  siac_node_set_release(&points.nodes);
  return status;
}

siac_status siac_wide_rule(const siac_element_type* type, int modes, int degree,
                           siac_fit_rule* rule, siac_error* error) {
  /* What these points miss of a fit of degree k + 3 is far below the error of the data's modes. */
  const int order =
      type->geometry_modes.cell->simplex_axes > 1 ? degree + 2 : degree + (degree < 2);
  return make_rule(type, modes, order, siac_mode_degree(&type->nodes.modes, modes - 1), rule,
                   error);
}

static double bernstein_at(const int power[4], const double coordinates[4]) {
  double value = 1;
  for (int corner = 0, factors = 0; corner < 4; ++corner) {
    for (int i = 1; i <= power[corner]; ++i) {
      value *= coordinates[corner] * ++factors / i;
    }
  }
  return value;
}

/* A mode is a sum of Bernstein polynomials, each of mean 1 / count, so its weights are their
 * coefficients over that count. They come from interpolation at the points powers / degree. */
static siac_status fill_moments(const siac_modes* modes, int (*powers)[4], double* inverse,
                                siac_fit_rule* rule, siac_error* error) {
  const int count = rule->modes;
  const int degree = rule->recipe->degree;
  double coordinates[SIAC_MAX_TERMS][4];
  for (int node = 0; node < count; ++node) {
    for (int corner = 0; corner < 4; ++corner) {
      coordinates[node][corner] = powers[node][corner] / fmax(degree, 1);
    }
    for (int moment = 0; moment < count; ++moment) {
      inverse[node * count + moment] = bernstein_at(powers[moment], coordinates[node]);
    }
  }
  SIAC_TRY(siac_least_squares(count, count, inverse, NULL, inverse, error));
  for (int node = 0; node < count; ++node) {
    double values[SIAC_MAX_TERMS];
    siac_modes_at(modes, count, coordinates[node] + 1, values, NULL);
    for (int mode = 0; mode < count; ++mode) {
      const double trust = rule->targets[mode * count + mode] = trust_in(modes, mode, degree);
      for (int moment = 0; moment < count; ++moment) {
        rule->weights[mode * count + moment] +=
            trust * values[mode] * inverse[node * count + moment] / count;
      }
    }
  }
  return SIAC_OK;
}

siac_status siac_moment_rule(const siac_element_type* type, int modes,
                             const siac_monomials* monomials, siac_fit_rule* rule,
                             siac_error* error) {
  int powers[SIAC_MAX_TERMS][4];
  const int degree = siac_mode_degree(&type->nodes.modes, modes - 1);
  *rule = (siac_fit_rule){.points = modes,
                          .rows = modes,
                          .modes = modes,
                          .weights = siac_allocate_zeroed(modes * modes, sizeof(double)),
                          .targets = siac_allocate_zeroed(modes * modes, sizeof(double)),
                          .recipe = siac_moment_recipe_make(monomials, degree, powers)};
  double* inverse = siac_allocate_zeroed(modes * modes, sizeof *inverse);
  const siac_status status = inverse && rule->weights && rule->targets && rule->recipe
                                 ? fill_moments(&type->nodes.modes, powers, inverse, rule, error)
                                 : SIAC_FAIL_MEMORY(error, "the fits");
  free(inverse);
  return status;
}

siac_status siac_mean_square_rule(const siac_element_type* type, int modes, int fitted,
                                  siac_fit_rule* rule, siac_error* error) {
  return make_rule(type, modes, fitted, -1, rule, error);
}

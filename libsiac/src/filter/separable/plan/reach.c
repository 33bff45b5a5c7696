#include "filter/separable/plan/reach.h"

/* Further along a piece, a jet has little weight and its ratios change little more. In 3D those
 * changes add up, but from degree 3 on the few points there cannot be spread any wider. */
static double checked_part(const siac_plan* plan, int degree) {
  if (plan->dimension == 3 && degree <= 2) {
    return 0.72;
  }
  return degree <= 1 ? 0.6 : 0.66;
}

/* At degree 1 the extremes lie at the ends. Fewer must do in 3D, where they cost their cube. */
int siac_points_in_piece(const siac_plan* plan, int axis) {
  const int degree = plan->axes[axis].kernel.degree;
  if (degree <= 1) {
    return 1;
  }
  return plan->dimension < 3 ? 2 * degree + 2 : (int)siac_max(degree, 3);
}

static void add_point(siac_ratios* ratios, double t, double length) {
  double values[SIAC_MAX_MODES] = {0};
  siac_hermite_end(ratios->at_points.functions - 1, 0, t, length, values, 0);
  ratios->weights[ratios->at_points.points] = values[0] * fabs(length);
  for (int j = ratios->at_points.functions - 1; j >= 0; --j) {
    values[j] /= values[0];
    ratios->largest[j] = fmax(ratios->largest[j], fabs(values[j]));
  }
  siac_point_matrix_add(&ratios->at_points, values);
}

/* A fit also keeps the derivatives' part of the spline small, with this weight in L2, so that it is
 * tame between and beyond the points. The value's part is free, so a constant is fitted exactly. */
static const double TAMING = 0.5;
enum { MOST_NODES = 2 * SIAC_MAX_MODES, MOST_ROWS = SIAC_MOST_GRID_POINTS + 2 * MOST_NODES };

/* Sets each function's column in that least-squares problem, and returns the number of rows. */
static int list_columns(const siac_ratios* ratios, const int lengths[2], int points_in_piece,
                        siac_wide (*columns)[MOST_ROWS + SIAC_MAX_MODES]) {
  const int functions = ratios->at_points.functions;
  int row = 0;
  for (; row < ratios->at_points.points; ++row) {
    for (int j = 0; j < functions; ++j) {
      columns[j][row] = ratios->at_points.entries[j][row] * sqrtl(ratios->weights[row]);
    }
  }
  siac_wide nodes[MOST_NODES];
  siac_wide weights[MOST_NODES];
  siac_gauss_rule(2 * functions, nodes, weights);
  for (int side = 0; side < 2; ++side) {
    for (int q = 0; lengths[side] > 0 && q < 2 * functions; ++q, ++row) {
      double values[SIAC_MAX_MODES];
      siac_hermite_end(functions - 1, 0, (double)(nodes[q] + 1) / 2, (side - 0.5) * lengths[side],
                       values, 0);
      for (int j = 1; j < functions; ++j) {
        columns[j][row] =
            values[j] * sqrtl(TAMING * points_in_piece * weights[q] * lengths[side] / 4);
      }
    }
  }
  return row;
}

/* Gram-Schmidt. Each column carries along, after its rows, what it is made of. */
static void prepare_fit(const int lengths[2], int points_in_piece, siac_ratios* ratios) {
  const int functions = ratios->at_points.functions;
  siac_wide columns[SIAC_MAX_MODES][MOST_ROWS + SIAC_MAX_MODES] = {{0}};
  const int rows = list_columns(ratios, lengths, points_in_piece, columns);
  for (int j = 0; j < functions; ++j) {
    siac_wide* column = columns[j];
    column[rows + j] = 1;
    for (int i = 0; i <= j; ++i) {
      siac_wide product = 0;
      for (int row = 0; row < rows; ++row) {
        product += columns[i][row] * column[row];
      }
      for (int row = 0; row < rows + functions; ++row) {
        column[row] =
            i < j ? column[row] - product * columns[i][row] : column[row] / sqrtl(product);
      }
    }
    for (int i = 0; i <= j; ++i) {
      ratios->orthonormal[j][i] = (double)column[rows + i];
    }
    for (int p = 0; p < ratios->at_points.points; ++p) {
      ratios->pulls[p][j] = (double)(column[p] * sqrtl(ratios->weights[p]));
    }
  }
}

static void fill_ratios(const siac_plan* plan, int axis, const int lengths[2],
                        siac_ratios* ratios) {
  const int count = siac_points_in_piece(plan, axis);
  ratios->at_points.functions = plan->axes[axis].kernel.degree + 1;
  add_point(ratios, 0.0, 1.0);
  for (int side = 0; side < 2; ++side) {
    for (int i = 1; lengths[side] > 0 && i <= count; ++i) {
      add_point(ratios, checked_part(plan, plan->axes[axis].kernel.degree) * i / count,
                (side - 0.5) * lengths[side]);
    }
  }
  prepare_fit(lengths, count, ratios);
}

/* The pieces below and above a break, in half elements. */
static void measure_pieces(const siac_axis* axis, int64_t index, int lengths[2]) {
  const siac_place place = siac_break_position(axis, index).place;
  const double to_walls[2] = {place.x - place.lower_wall, place.upper_wall - place.x};
  for (int side = 0; side < 2; ++side) {
    const int to_centre = axis->kernel.degree % 2 == 0 && place.x != 0.5;
    lengths[side] = (int)(2 * fmin(to_walls[side], to_centre ? 0.5 : 1.0));
  }
}

int siac_reach_initialize(siac_reach* reach, const siac_job* job) {
  reach->breaks = job->extents.breaks;
  for (int axis = 0; axis < 3; ++axis) {
    const siac_range breaks = reach->breaks[axis];
    reach->ratios[axis] = siac_allocate_aligned(siac_range_length(breaks), sizeof(siac_ratios*));
    if (!reach->ratios[axis]) {
      return 0;
    }
    for (int64_t i = breaks.first; i < breaks.end; ++i) {
      int lengths[2] = {0, 0};
      if (axis < job->plan->dimension) {
        measure_pieces(&job->plan->axes[axis], i, lengths);
      }
      siac_ratios* ratios = &reach->kinds[axis][lengths[0]][lengths[1]];
      if (ratios->at_points.points == 0) {
        fill_ratios(job->plan, axis, lengths, ratios);
      }
      reach->ratios[axis][i - breaks.first] = ratios;
    }
  }
  return 1;
}

void siac_reach_release(siac_reach* reach) {
  for (int axis = 0; axis < 3; ++axis) {
    free(reach->ratios[axis]);
  }
}

siac_bounds siac_jet_reach(const siac_reach* reach, const siac_node_result* jet) {
  const siac_point_matrix* const along[3] = {&siac_ratios_of(reach, jet, 0)->at_points,
                                             &siac_ratios_of(reach, jet, 1)->at_points,
                                             &siac_ratios_of(reach, jet, 2)->at_points};
  const double value = jet->dofs[0];
  jet->dofs[0] = 0.0;
  const siac_bounds found = jet->loops->extremes(along, jet->dofs, jet->strides);
  jet->dofs[0] = value;
  return found;
}

double siac_jet_radius(const siac_reach* reach, const siac_node_result* jet) {
  const siac_ratios* x = siac_ratios_of(reach, jet, 0);
  const siac_ratios* y = siac_ratios_of(reach, jet, 1);
  const siac_ratios* z = siac_ratios_of(reach, jet, 2);
  double radius = 0.0;
  for (int k = 0; k < z->at_points.functions; ++k) {
    for (int j = 0; j < y->at_points.functions; ++j) {
      const double* line = jet->dofs + j * jet->strides[1] + k * jet->strides[2];
      double sum = 0.0;
      for (int i = j + k == 0; i < x->at_points.functions; ++i) {
        sum += x->largest[i] * fabs(line[i * jet->strides[0]]);
      }
      radius += y->largest[j] * z->largest[k] * sum;
    }
  }
  return radius;
}

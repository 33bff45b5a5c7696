#include "filter/separable/plan/reach.h"

/* Further along a piece, a jet has little weight and its ratios change little more. */
static double checked_part(int degree) {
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
  double values[SIAC_MAX_MODES];
  siac_hermite_end(ratios->at_points.functions - 1, 0, t, length, values, 0);
  for (int j = ratios->at_points.functions - 1; j >= 0; --j) {
    values[j] /= values[0];
    ratios->largest[j] = fmax(ratios->largest[j], fabs(values[j]));
  }
  siac_point_matrix_add(&ratios->at_points, values);
}

static void fill_ratios(const siac_plan* plan, int axis, const int lengths[2],
                        siac_ratios* ratios) {
  const int count = siac_points_in_piece(plan, axis);
  ratios->at_points.functions = plan->axes[axis].kernel.degree + 1;
  add_point(ratios, 0.0, 1.0);
  for (int side = 0; side < 2; ++side) {
    for (int i = 1; lengths[side] > 0 && i <= count; ++i) {
      add_point(ratios, checked_part(plan->axes[axis].kernel.degree) * i / count,
                (side - 0.5) * lengths[side]);
    }
  }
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

static const siac_ratios* ratios_of(const siac_reach* reach, const siac_node_result* jet,
                                    int axis) {
  return reach->ratios[axis][jet->node[axis] - reach->breaks[axis].first];
}

siac_bounds siac_jet_reach(const siac_reach* reach, const siac_node_result* jet) {
  const siac_point_matrix* const along[3] = {&ratios_of(reach, jet, 0)->at_points,
                                             &ratios_of(reach, jet, 1)->at_points,
                                             &ratios_of(reach, jet, 2)->at_points};
  const double value = jet->dofs[0];
  jet->dofs[0] = 0.0;
  const siac_bounds found = jet->loops->extremes(along, jet->dofs, jet->strides);
  jet->dofs[0] = value;
  return found;
}

double siac_jet_radius(const siac_reach* reach, const siac_node_result* jet) {
  const siac_ratios* x = ratios_of(reach, jet, 0);
  const siac_ratios* y = ratios_of(reach, jet, 1);
  const siac_ratios* z = ratios_of(reach, jet, 2);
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

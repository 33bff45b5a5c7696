/* The TVB limiter of Cockburn and Shu, Math. Comp. 52 (1989), along each axis in turn. */
#include "models/dg/operator.h"

#include <math.h>

/* What a difference within an element is held against. */
typedef struct limits {
  double allowed; /* M h^2 */
  double backward;
  double forward; /* differences of neighbouring means */
} limits;

static double minmod(double value, const limits* against) {
  if (fabs(value) <= against->allowed) {
    return value;
  }
  if (value > 0.0) {
    return fmax(0.0, fmin(value, fmin(against->backward, against->forward)));
  }
  return fmin(0.0, fmax(value, fmax(against->backward, against->forward)));
}

static limits limits_along(const siac_dg_operator* op, const siac_dg_place* place, int axis,
                           int component, double tvb_bound, const double* u) {
  const siac_dg_space* space = &op->space;
  const double* means = u + component * space->modes;
  double beside[2];
  for (int side = 0; side < 2; ++side) {
    const int64_t neighbour = siac_dg_neighbour(space, place, axis, side);
    beside[side] = neighbour >= 0 ? means[neighbour * space->element_size]
                                  : siac_dg_wall_trace(&op->forcing, space, place, axis,
                                                       side)[component * space->line_count[axis]];
  }
  const double mean = means[place->element * space->element_size];
  const double width = space->widths[axis][place->index[axis]];
  return (limits){tvb_bound * width * width, mean - beside[0], beside[1] - mean};
}

static void limit_component(const siac_dg_operator* op, const siac_dg_place* place, int component,
                            double tvb_bound, double* u) {
  const siac_dg_space* space = &op->space;
  double* modes = u + place->element * space->element_size + component * space->modes;
  double rise[3] = {0.0, 0.0, 0.0};
  double fall[3] = {0.0, 0.0, 0.0};
  int troubled = 0;
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    /* The first line holds the means over the faces. */
    const limits against = limits_along(op, place, axis, component, tvb_bound, u);
    const double upper = siac_mode_line_trace(space->lines[axis], modes, 1) - modes[0];
    const double lower = modes[0] - siac_mode_line_trace(space->lines[axis], modes, 0);
    rise[axis] = minmod(upper, &against);
    fall[axis] = minmod(lower, &against);
    troubled |= rise[axis] != upper || fall[axis] != lower;
  }
  if (!troubled) {
    return;
  }
  /* The parabola with the same mean and the limited values on the faces. */
  memset(modes + 1, 0, (size_t)(space->modes - 1) * sizeof *modes);
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    const siac_mode_line* line = space->lines[axis];
    if (line->length > 1) {
      modes[line->mode[1]] = 0.5 * (rise[axis] + fall[axis]);
    }
    if (line->length > 2) {
      modes[line->mode[2]] = 0.5 * (rise[axis] - fall[axis]);
    }
  }
}

void siac_dg_limit(const siac_dg_operator* op, double tvb_bound, double* u) {
  for (siac_dg_place place = {0}; place.element < op->space.element_count;
       siac_dg_place_next(&op->space, &place)) {
    for (int component = 0; component < op->space.components; ++component) {
      limit_component(op, &place, component, tvb_bound, u);
    }
  }
}

/* Keeping a field within bounds: nearly, by a limiter that keeps it smooth, or exactly. */
#ifndef SIAC_FILTER_BOUNDS_H
#define SIAC_FILTER_BOUNDS_H

#include "filter/fading.h"
#include "filter/quantities.h"

#include <math.h>

/* What a limiter lets pass, as a fraction of the range. The aim is 1%, and the rest is for what it
 * misses between its points. */
#define SIAC_OVERSHOOT 0.005

typedef struct siac_bounds {
  double lowest;
  double highest;
} siac_bounds;

static inline siac_bounds siac_no_bounds(void) {
  return (siac_bounds){INFINITY, -INFINITY};
}

/* A NaN in `more` adds nothing. */
static inline siac_bounds siac_bounds_union(siac_bounds bounds, siac_bounds more) {
  return (siac_bounds){more.lowest < bounds.lowest ? more.lowest : bounds.lowest,
                       more.highest > bounds.highest ? more.highest : bounds.highest};
}

static inline siac_bounds siac_bounds_of(const double* values, int64_t count) {
  siac_bounds bounds = siac_no_bounds();
  for (int64_t i = 0; i < count; ++i) {
    bounds = siac_bounds_union(bounds, (siac_bounds){values[i], values[i]});
  }
  return bounds;
}

/* A NaN stays one, and empty bounds change nothing. */
static inline double siac_bounds_clamp(siac_bounds bounds, double value) {
  if (bounds.lowest > bounds.highest) {
    return value;
  }
  return value < bounds.lowest ? bounds.lowest : value > bounds.highest ? bounds.highest : value;
}

/* What tells a discontinuity from a smooth extremum, over the elements near a place. */
typedef struct siac_relief {
  siac_bounds range;
  /* The lowest level that one element stays below, and the highest that one stays above. */
  siac_bounds reached;
  siac_bounds held; /* the same for all the elements around one vertex */
  double jump;      /* the largest between elements */
  double calmest;   /* the narrowest range of any element */
  /* In 3D, the least jump across any axis at any vertex; elsewhere 0. A shock is a surface, and
   * leaves some direction quiet. */
  double quietest;
} siac_relief;

/* How firmly the lower and the upper end of the nearby range bind the field, from 0 to 1. */
typedef struct siac_firmness {
  double below;
  double above;
} siac_firmness;

/* From 0 to 1, as the largest jump grows beside the range. */
static inline double siac_jump_firmness(siac_relief relief) {
  return 1 - siac_fade(relief.jump, 0.06 * (relief.range.highest - relief.range.lowest));
}

/* An end binds if the data hold it, as a plateau. Both do at a large jump, unless no element is
 * calm or keeps near an end, as in noise. A smooth extremum may well lie beyond the data, and is
 * free. */
static inline siac_firmness siac_firmness_of(siac_relief relief) {
  const siac_bounds ends = relief.range;
  const double range = ends.highest - ends.lowest;
  const double below = relief.reached.lowest - ends.lowest;
  const double above = ends.highest - relief.reached.highest;
  const double near_end = siac_fade(below < above ? below : above, 0.2 * range);
  const double calm = siac_fade(relief.calmest, 0.05 * range);
  const double at_jump = siac_jump_firmness(relief) * (calm > near_end ? calm : near_end) *
                         siac_fade(relief.quietest, 0.04 * range);
  const siac_firmness plateaus = {siac_fade(relief.held.lowest - ends.lowest, 0.1 * range),
                                  siac_fade(ends.highest - relief.held.highest, 0.1 * range)};
  return (siac_firmness){plateaus.below > at_jump ? plateaus.below : at_jump,
                         plateaus.above > at_jump ? plateaus.above : at_jump};
}

/* The range of the data nearby, widened by the overshoot that a limiter lets pass. */
siac_bounds siac_tolerated_bounds(siac_bounds nearby, siac_firmness firmness, double rounding);

/* Checks a caller's [components][2] range, and copies it. */
siac_status siac_range_bounds(const double* range, int components, siac_bounds* bounds,
                              siac_error* error);

/* Cuts off each component where it leaves its bounds, and zeroes its derivatives there. The
 * partials are as siac_quantities_write() takes them, after siac_quantities_need_value(). */
void siac_keep_in_bounds(const siac_quantities* quantities, const siac_bounds* bounds,
                         double* const* partials, int64_t component_stride, int64_t count);

#endif

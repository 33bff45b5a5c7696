#include "filter/bounds.h"

#include "base/error.h"

/* About the most that an unlimited filter overshoots, so that a bound sets in gradually. */
static const double LOOSEST = 0.1;

static double margin(double firmness, double range) {
  return firmness > 0 ? (SIAC_OVERSHOOT + (1 - firmness) * (1 - firmness) * LOOSEST) * range
                      : INFINITY;
}

siac_bounds siac_tolerated_bounds(siac_bounds nearby, siac_firmness firmness, double rounding) {
  const double range = nearby.highest - nearby.lowest;
  const double noise = rounding * (fabs(nearby.lowest) + fabs(nearby.highest));
  return (siac_bounds){nearby.lowest - margin(firmness.below, range) - noise,
                       nearby.highest + margin(firmness.above, range) + noise};
}

siac_status siac_range_bounds(const double* range, int components, siac_bounds* bounds,
                              siac_error* error) {
  for (int64_t c = 0; c < components; ++c) {
    bounds[c] = (siac_bounds){range[2 * c], range[2 * c + 1]};
    if (!(bounds[c].lowest <= bounds[c].highest)) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The `range` of component %d runs from %g to %g. Give its lowest value, and "
                       "then its highest.",
                       (int)c, bounds[c].lowest, bounds[c].highest);
    }
  }
  return SIAC_OK;
}

/* Bounds that rounding to a float cannot cross, if a float lies between them. */
static siac_bounds float_bounds(siac_bounds bounds) {
  const float lowest = (float)bounds.lowest;
  const float highest = (float)bounds.highest;
  const siac_bounds inner = {lowest < bounds.lowest ? nextafterf(lowest, INFINITY) : lowest,
                             highest > bounds.highest ? nextafterf(highest, -INFINITY) : highest};
  return inner.lowest <= inner.highest ? inner : bounds;
}

void siac_keep_in_bounds(const siac_quantities* q, const siac_bounds* bounds,
                         double* const* partials, int64_t component_stride, int64_t count) {
  for (int c = 0; q->partial_count > 0 && c < q->components; ++c) {
    const siac_bounds kept =
        q->outputs.type == SIAC_TYPE_FLOAT ? float_bounds(bounds[c]) : bounds[c];
    for (int64_t i = c * component_stride; i < c * component_stride + count; ++i) {
      const double value = partials[q->value][i];
      if (value < kept.lowest || value > kept.highest) {
        for (int p = 0; p < q->partial_count; ++p) {
          partials[p][i] = p == q->value ? siac_bounds_clamp(kept, value) : 0.0;
        }
      }
    }
  }
}

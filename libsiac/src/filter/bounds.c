#include "filter/bounds.h"

#include "base/error.h"

#include <float.h>

/* The aim is 1% of the range. The rest is for what a limiter misses between its points. */
static const double OVERSHOOT = 0.006;
/* About the most that an unlimited filter overshoots, so that a bound sets in gradually. */
static const double LOOSEST = 0.1;

static double margin(double firmness, double range) {
  return firmness > 0 ? (OVERSHOOT + (1 - firmness) * (1 - firmness) * LOOSEST) * range : INFINITY;
}

siac_bounds siac_tolerated_bounds(siac_bounds nearby, siac_firmness firmness, double rounding) {
  const double range = nearby.highest - nearby.lowest;
  const double noise = rounding * (fabs(nearby.lowest) + fabs(nearby.highest));
  return (siac_bounds){nearby.lowest - margin(firmness.below, range) - noise,
                       nearby.highest + margin(firmness.above, range) + noise};
}

enum { MOST_CORRECTIONS = 16, AT_ONCE = 64 };

typedef struct giver {
  int index;
  double part; /* of the sum at the point */
  double rate; /* the scale that it gives up at a price of 1 */
} giver;

/* At one point, takes `excess` off the corrections of its sign, which are `stride` apart. Each
 * gives way in proportion to its part there over its size squared, which is the least-squares
 * change. One that has nothing left passes the rest on. */
static void give_way(double excess, int count, const double* corrections, int64_t stride,
                     const double* inverse_sizes, double* scales) {
  const double sign = excess > 0 ? 1.0 : -1.0;
  giver givers[MOST_CORRECTIONS];
  int left = 0;
  for (int i = 0; i < count; ++i) {
    const double part = sign * corrections[i * stride];
    const double rate = part * inverse_sizes[i] * inverse_sizes[i];
    if (rate > 0) {
      givers[left++] = (giver){i, part, rate};
    }
  }
  excess *= sign;
  double price = 0.0;
  for (int before = 0; left != before;) {
    double total = 0.0;
    for (int i = 0; i < left; ++i) {
      total += givers[i].rate * givers[i].part;
    }
    price = total > 0 ? excess / total : 0.0;
    before = left;
    for (int i = left - 1; i >= 0; --i) {
      if (price * givers[i].rate >= 1) {
        excess -= givers[i].part;
        scales[givers[i].index] = 0.0;
        givers[i] = givers[--left];
      }
    }
  }
  for (int i = 0; i < left; ++i) {
    const double scale = 1 - price * givers[i].rate;
    scales[givers[i].index] = scale < scales[givers[i].index] ? scale : scales[givers[i].index];
  }
}

static void find_inverse_sizes(int points, int count, const double* corrections, double* inverses) {
  for (int64_t i = 0; i < count; ++i) {
    const siac_bounds extremes = siac_bounds_of(corrections + i * points, points);
    inverses[i] = 1 / fmax(fmax(extremes.highest, -extremes.lowest), DBL_MIN);
  }
}

void siac_limit_corrections(siac_bounds bounds, int points, const double* base, int count,
                            const double* corrections, double* scales) {
  double inverse_sizes[MOST_CORRECTIONS] = {0};
  int sized = 0;
  for (int i = 0; i < count; ++i) {
    scales[i] = 1.0;
  }
  for (int first = 0; first < points; first += AT_ONCE) {
    const int length = points - first < AT_ONCE ? points - first : AT_ONCE;
    double sums[AT_ONCE] = {0};
    double magnitudes[AT_ONCE] = {0};
    for (int64_t i = 0; i < count; ++i) {
      const double* correction = corrections + i * points + first;
      for (int p = 0; p < length; ++p) {
        sums[p] += correction[p];
        magnitudes[p] += fabs(correction[p]);
      }
    }
    for (int p = 0; p < length; ++p) {
      const double above = base[first + p] + (sums[p] + magnitudes[p]) / 2 - bounds.highest;
      const double below = base[first + p] + (sums[p] - magnitudes[p]) / 2 - bounds.lowest;
      if ((above > 0 || below < 0) && !sized++) {
        find_inverse_sizes(points, count, corrections, inverse_sizes);
      }
      if (above > 0) {
        give_way(above, count, corrections + first + p, points, inverse_sizes, scales);
      }
      if (below < 0) {
        give_way(below, count, corrections + first + p, points, inverse_sizes, scales);
      }
    }
  }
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

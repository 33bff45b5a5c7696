#include "filter/separable/operator/shape.h"

#include "base/integers.h"
#include "math/legendre.h"

#include <float.h>
#include <math.h>

/* As a share of a row's largest weight. Rows of moments are sums of rounded rows. */
static const double ROUNDING = 32 * DBL_EPSILON;

static double* weight(const siac_weights* g, int site, int slot, int row) {
  return &g->values[(site * g->slots + slot) * g->rows + row];
}

/* Whether `image` is `sign` times the reflection of `row`; if asked, makes it exactly so. */
static int reflects(const siac_weights* g, int row, int image, int sign, int make_exact) {
  double largest = 0.0;
  double difference = 0.0;
  for (int site = 0; site < g->sites; ++site) {
    for (int slot = 0; slot < g->slots; ++slot) {
      const double parity = slot % 2 ? -sign : sign;
      double* a = weight(g, site, slot, row);
      double* b = weight(g, g->sites - 1 - site, slot, image);
      largest = fmax(largest, fabs(*a));
      difference = fmax(difference, fabs(*a - parity * *b));
      if (make_exact) {
        const double mean = (*a + parity * *b) / 2;
        *a = mean;
        *b = parity * mean;
      }
    }
  }
  return difference <= ROUNDING * largest;
}

static int is_mirrored(const siac_weights* g, int make_exact) {
  int holds = g->rows == g->slots || g->rows == g->slots - 1;
  for (int row = 0; holds && row < g->rows; ++row) {
    holds = reflects(g, row, row, row % 2 ? -1 : 1, make_exact);
  }
  return holds;
}

static int is_triangular(const siac_weights* g) {
  int holds = g->rows == g->slots;
  for (int column = 0; holds && column < g->sites * g->slots; ++column) {
    for (int row = g->slots - column % g->slots; row < g->rows; ++row) {
      holds = holds && g->values[column * g->rows + row] == 0.0;
    }
  }
  return holds;
}

/* No weight of the last three rows may be zero: their loop never skips one to contain a NaN. */
static int is_quarters(const siac_weights* g, int make_exact) {
  int holds = g->rows == SIAC_USUAL_SAMPLES && g->sites == 2;
  for (int i = 0; holds && i < g->sites * g->slots * g->rows; ++i) {
    holds = i % g->rows == 0 ? g->values[i] == (i == 0) : g->values[i] != 0.0;
  }
  return holds && reflects(g, 2, 2, 1, make_exact) && reflects(g, 1, 3, 1, make_exact);
}

static int may_have_shape(const siac_weights* g) {
  return g->slots >= SIAC_FEWEST_SHAPED_SLOTS && g->slots <= SIAC_MOST_SHAPED_SLOTS;
}

siac_shape siac_settle_site_shape(const siac_weights* weights) {
  if (!may_have_shape(weights) || !is_mirrored(weights, 0)) {
    return SIAC_SHAPE_DENSE;
  }
  is_mirrored(weights, 1);
  return is_triangular(weights) ? SIAC_SHAPE_TRIANGULAR : SIAC_SHAPE_MIRRORED;
}

siac_shape siac_settle_sample_shape(const siac_weights* weights) {
  if (!may_have_shape(weights) || !is_quarters(weights, 0)) {
    return SIAC_SHAPE_DENSE;
  }
  is_quarters(weights, 1);
  return SIAC_SHAPE_QUARTERS;
}

/* One row's weights for one slot, site by site from either end. */
typedef struct sequence {
  double* first;
  int step;
} sequence;

static sequence sequence_of(const siac_weights* g, int slot, int row, int backwards) {
  const int step = g->slots * g->rows;
  return (sequence){weight(g, backwards ? g->sites - 1 : 0, slot, row), backwards ? -step : step};
}

/* A site's weight, less what the taps make there of the first `count` narrow ones. */
static siac_wide left_over(sequence given, sequence narrow, int count, const double* taps,
                           int tap_count, int site) {
  siac_wide rest = given.first[site * given.step];
  for (int i = (int)siac_max(0, site - tap_count + 1); i < count && i <= site; ++i) {
    rest -= (siac_wide)taps[site - i] * narrow.first[i * narrow.step];
  }
  return rest;
}

/* Long division magnifies rounding, so each half is found from its own end. */
static int factors_row(const siac_weights* g, const double* taps, int row,
                       const siac_weights* narrow) {
  const int tap_count = g->sites - narrow->sites + 1;
  double largest = 0.0;
  double difference = 0.0;
  for (int slot = 0; slot < g->slots; ++slot) {
    for (int backwards = 0; backwards < 2; ++backwards) {
      const sequence given = sequence_of(g, slot, row, backwards);
      const sequence quotient = sequence_of(narrow, slot, row, backwards);
      for (int site = 0; 2 * site < narrow->sites; ++site) {
        quotient.first[site * quotient.step] =
            (double)(left_over(given, quotient, site, taps, tap_count, site) / taps[0]);
      }
    }
    for (int site = 0; site < g->sites; ++site) {
      const siac_wide rest =
          left_over(sequence_of(g, slot, row, 0), sequence_of(narrow, slot, row, 0), narrow->sites,
                    taps, tap_count, site);
      largest = fmax(largest, fabs(*weight(g, site, slot, row)));
      difference = fmax(difference, fabs((double)rest));
    }
  }
  return difference <= ROUNDING * largest;
}

int siac_factor_weights(const siac_weights* weights, siac_shape shape, const double* taps,
                        double* narrow) {
  const int slots = weights->slots;
  const int are_jets = weights->rows == slots;
  const siac_shape best = are_jets ? SIAC_SHAPE_TRIANGULAR : SIAC_SHAPE_MIRRORED;
  const siac_weights factor = {narrow, siac_narrow_sites(best, slots), slots, weights->rows};
  int holds = (shape == best || shape == SIAC_SHAPE_DENSE) &&
              weights->sites == factor.sites + 2 * slots - 2;
  for (int row = 0; holds && row < weights->rows; ++row) {
    holds = factors_row(weights, taps, row, &factor);
  }
  return holds ? factor.sites * slots * factor.rows : 0;
}

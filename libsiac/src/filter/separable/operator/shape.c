#include "filter/separable/operator/shape.h"

#include "base/integers.h"
#include "math/least_squares.h"
#include "math/legendre.h"

#include <float.h>
#include <math.h>
#include <stddef.h>

/* As a fraction of a row's largest weight. Rows of moments are sums of rounded rows. */
static const double ROUNDING = 32 * DBL_EPSILON;

static double* weight(const siac_weights* g, int node, int dof, int row) {
  return &g->values[(node * g->dofs + dof) * g->rows + row];
}

/* Whether `image` is `sign` times the reflection of `row`; if asked, makes it exactly so. */
static int reflects(const siac_weights* g, int row, int image, int sign, int make_exact) {
  double largest = 0.0;
  double difference = 0.0;
  for (int node = 0; node < g->nodes; ++node) {
    for (int dof = 0; dof < g->dofs; ++dof) {
      const double parity = dof % 2 ? -sign : sign;
      double* a = weight(g, node, dof, row);
      double* b = weight(g, g->nodes - 1 - node, dof, image);
      /* Not fmax(), which in these nested loops crashes GCC 12's vectoriser for aarch64. */
      const double gap = fabs(*a - parity * *b);
      largest = fabs(*a) > largest ? fabs(*a) : largest;
      difference = gap > difference ? gap : difference;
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
  int holds = g->rows == g->dofs || g->rows == g->dofs - 1;
  for (int row = 0; holds && row < g->rows; ++row) {
    holds = reflects(g, row, row, row % 2 ? -1 : 1, make_exact);
  }
  return holds;
}

static int is_triangular(const siac_weights* g) {
  int holds = g->rows == g->dofs;
  for (int column = 0; holds && column < g->nodes * g->dofs; ++column) {
    for (int row = g->dofs - column % g->dofs; row < g->rows; ++row) {
      holds = holds && g->values[column * g->rows + row] == 0.0;
    }
  }
  return holds;
}

/* No weight of the last three rows may be zero: their loop never skips one to contain a NaN. */
static int is_quarters(const siac_weights* g, int make_exact) {
  int holds = g->rows == SIAC_USUAL_SAMPLES && g->nodes == 2;
  for (int i = 0; holds && i < g->nodes * g->dofs * g->rows; ++i) {
    holds = i % g->rows == 0 ? g->values[i] == (i == 0) : g->values[i] != 0.0;
  }
  return holds && reflects(g, 2, 2, 1, make_exact) && reflects(g, 1, 3, 1, make_exact);
}

static int may_have_shape(const siac_weights* g) {
  return g->dofs >= SIAC_FEWEST_SHAPED_SLOTS && g->dofs <= SIAC_MOST_SHAPED_SLOTS;
}

siac_shape siac_settle_node_shape(const siac_weights* weights) {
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

enum { MOST_NARROW = SIAC_MOST_FACTORED_SLOTS + 1, MOST_WIDE = MOST_NARROW + SIAC_MOST_TAPS - 1 };

/* The taps as a matrix from narrow weights to wide ones, and its least-squares inverse. Long
 * division would magnify rounding. */
typedef struct division {
  double product[MOST_WIDE * MOST_NARROW];
  double inverse[MOST_WIDE * MOST_NARROW];
} division;

static int factors_row(const siac_weights* wide, const division* d, int row,
                       const siac_weights* narrow) {
  double largest = 0.0;
  double difference = 0.0;
  for (int dof = 0; dof < wide->dofs; ++dof) {
    for (int i = 0; i < narrow->nodes; ++i) {
      siac_wide sum = 0;
      for (int node = 0; node < wide->nodes; ++node) {
        sum += (siac_wide)d->inverse[node * narrow->nodes + i] * *weight(wide, node, dof, row);
      }
      *weight(narrow, i, dof, row) = (double)sum;
    }
    for (int node = 0; node < wide->nodes; ++node) {
      siac_wide rest = *weight(wide, node, dof, row);
      for (int i = 0; i < narrow->nodes; ++i) {
        rest -= (siac_wide)d->product[node * narrow->nodes + i] * *weight(narrow, i, dof, row);
      }
      largest = fmax(largest, fabs(*weight(wide, node, dof, row)));
      difference = fmax(difference, fabs((double)rest));
    }
  }
  return difference <= ROUNDING * largest;
}

int siac_factor_weights(const siac_weights* weights, siac_shape shape, const double* taps,
                        double* narrow) {
  const int dofs = weights->dofs;
  const int tap_count = 2 * dofs - 1;
  const siac_shape best = weights->rows == dofs ? SIAC_SHAPE_TRIANGULAR : SIAC_SHAPE_MIRRORED;
  const siac_weights factor = {narrow, siac_narrow_nodes(best, dofs), dofs, weights->rows};
  if ((shape != best && shape != SIAC_SHAPE_DENSE) ||
      weights->nodes != factor.nodes + tap_count - 1) {
    return 0;
  }
  division d = {0};
  for (int node = 0; node < weights->nodes; ++node) {
    for (int i = 0; i < factor.nodes; ++i) {
      d.product[node * factor.nodes + i] = node >= i && node - i < tap_count ? taps[node - i] : 0.0;
    }
  }
  if (siac_least_squares(weights->nodes, factor.nodes, d.product, NULL, d.inverse, NULL) !=
      SIAC_OK) {
    return -1;
  }
  int holds = 1;
  for (int row = 0; holds && row < weights->rows; ++row) {
    holds = factors_row(weights, &d, row, &factor);
  }
  return holds ? factor.nodes * dofs * factor.rows : 0;
}

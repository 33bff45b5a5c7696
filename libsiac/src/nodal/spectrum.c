#include "nodal/spectrum.h"

#include "basis/legendre.h"

#include <float.h>
#include <math.h>

/* Evaluating a polynomial in double precision leaves about this much. */
static const double ARITHMETIC_NOISE = 1e-14;
/* Values computed in floats, or at rounded coordinates, are noisier than their rounding. That much
 * is excused below a cliff: a fall far steeper than the decay of the degrees before it. */
static const double EXCUSED_FACTOR = 16;
static const double EXCUSED_LEVEL = 1e-10;
static const double CLIFF = 100;
/* How far one line may stand out from the noise. */
static const double OUTLIER = 16;

void siac_orthonormal_on(int count, const double* nodes, siac_orthonormal* polynomials) {
  siac_wide rows[SIAC_MAX_NODES][SIAC_MAX_NODES];
  polynomials->count = count;
  for (int n = 0; n < count; ++n) {
    for (int i = 0; i < count; ++i) {
      rows[n][i] = n == 0 ? 1 : nodes[i] * rows[n - 1][i];
    }
    /* Gram-Schmidt; the last pass, against the row itself, finds its norm. */
    for (int m = 0; m <= n; ++m) {
      siac_wide product = 0;
      for (int i = 0; i < count; ++i) {
        product += rows[n][i] * rows[m][i];
      }
      for (int i = 0; i < count; ++i) {
        rows[n][i] = m < n ? rows[n][i] - product * rows[m][i] : rows[n][i] / sqrtl(product);
        polynomials->value[n][i] = (double)rows[n][i];
      }
    }
  }
}

static inline void add_lines(siac_spectrum* restrict spectrum, const siac_orthonormal* polynomials,
                             const double* values, int outer, int inner, int count) {
  double total = 0;
  for (int i = 0; i < outer * count * inner; ++i) {
    total += fabs(values[i]);
  }
  if (!(total <= DBL_MAX)) {
    return;
  }
  const double size = total / count;
  spectrum->peak = fmax(spectrum->peak, size / (outer * inner));
  for (int n = 0; n < count; ++n) {
    double sum = 0;
    double largest = spectrum->largest[n];
    for (int slab = 0; slab < outer; ++slab) {
      for (int line = 0; line < inner; ++line) {
        double part = 0;
        for (int i = 0; i < count; ++i) {
          part += polynomials->value[n][i] * values[(slab * count + i) * inner + line];
        }
        sum += fabs(part);
        largest = largest > fabs(part) ? largest : fabs(part);
      }
    }
    spectrum->sum[n] += sum;
    spectrum->largest[n] = largest;
    spectrum->size[n] += size;
  }
}

void siac_spectrum_add(siac_spectrum* spectrum, const siac_orthonormal* polynomials,
                       const double* values, int outer, int inner) {
  /* A constant count lets the compiler unroll the common cases. */
  if (polynomials->count == 3) {
    add_lines(spectrum, polynomials, values, outer, inner, 3);
  } else if (polynomials->count == 4) {
    add_lines(spectrum, polynomials, values, outer, inner, 4);
  } else {
    add_lines(spectrum, polynomials, values, outer, inner, polynomials->count);
  }
}

void siac_spectrum_merge(siac_spectrum* spectrum, const siac_spectrum* other) {
  for (int n = 0; n < SIAC_MAX_NODES; ++n) {
    spectrum->sum[n] += other->sum[n];
    spectrum->size[n] += other->size[n];
    spectrum->largest[n] = fmax(spectrum->largest[n], other->largest[n]);
  }
  spectrum->peak = fmax(spectrum->peak, other->peak);
}

double siac_spectrum_level(const siac_spectrum* spectrum, int degree) {
  return spectrum->size[degree] > 0 ? spectrum->sum[degree] / spectrum->size[degree] : 0;
}

double siac_spectrum_noise(double rounding) {
  return fmax(0.6 * rounding, ARITHMETIC_NOISE);
}

/* The highest degree above the given level, on average or in any one line. */
static int highest_above(const siac_spectrum* spectrum, double level) {
  int degree = SIAC_MAX_NODES - 1;
  while (degree > 0 && siac_spectrum_level(spectrum, degree) <= level &&
         spectrum->largest[degree] <= OUTLIER * level * spectrum->peak) {
    --degree;
  }
  return degree;
}

int siac_spectrum_degree(const siac_spectrum* spectrum, double rounding) {
  const double noise = siac_spectrum_noise(rounding);
  const int strict = highest_above(spectrum, noise);
  const int lenient = highest_above(spectrum, fmax(EXCUSED_FACTOR * noise, EXCUSED_LEVEL));
  if (lenient == strict || lenient == 0) {
    return strict;
  }
  const double last = siac_spectrum_level(spectrum, lenient);
  const double expected = last * fmin(1, last / siac_spectrum_level(spectrum, lenient - 1));
  return CLIFF * siac_spectrum_level(spectrum, lenient + 1) < expected ? lenient : strict;
}

#include "import/nodal/spectrum.h"

#include "base/unroll.h"
#include "math/legendre.h"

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
        polynomials->value[i][n] = (double)rows[n][i];
      }
    }
  }
}

SIAC_UNROLLED void add_lines(siac_spectrum* restrict spectrum, const siac_orthonormal* polynomials,
                             const double* values, int outer, int inner, int count) {
  double sum[SIAC_MAX_NODES];
  double largest[SIAC_MAX_NODES];
  for (int n = 0; n < count; ++n) {
    sum[n] = largest[n] = 0;
  }
  double total = 0;
  for (int slab = 0; slab < outer; ++slab) {
    for (int line = 0; line < inner; ++line) {
      double parts[SIAC_MAX_NODES];
      double magnitude = 0;
      for (int i = 0; i < count; ++i) {
        const double value = values[(slab * count + i) * inner + line];
        magnitude += fabs(value);
        for (int n = 0; n < count; ++n) {
          parts[n] = polynomials->value[i][n] * value + (i == 0 ? 0 : parts[n]);
        }
      }
      total += magnitude;
      for (int n = 0; n < count; ++n) {
        sum[n] += fabs(parts[n]);
        largest[n] = largest[n] > fabs(parts[n]) ? largest[n] : fabs(parts[n]);
      }
    }
  }
  if (!(total <= DBL_MAX)) {
    return;
  }
  spectrum->peak = fmax(spectrum->peak, total / (outer * count * inner));
  for (int n = 0; n < count; ++n) {
    spectrum->sum[n] += sum[n];
    spectrum->largest[n] = spectrum->largest[n] > largest[n] ? spectrum->largest[n] : largest[n];
    spectrum->size[n] += total / count;
  }
}

void siac_spectrum_add(siac_spectrum* spectrum, const siac_orthonormal* polynomials,
                       const double* values, int outer, int inner) {
  SIAC_CALL_UNROLLED(polynomials->count, add_lines, spectrum, polynomials, values, outer, inner);
}

void siac_spectrum_merge(siac_spectrum* spectrum, const siac_spectrum* other) {
  for (int n = 0; n < SIAC_MAX_NODES; ++n) {
    spectrum->sum[n] += other->sum[n];
    spectrum->size[n] += other->size[n];
    spectrum->largest[n] = fmax(spectrum->largest[n], other->largest[n]);
  }
  spectrum->peak = fmax(spectrum->peak, other->peak);
}

void siac_spectra_merge(void* spectra, const void* others, size_t size) {
  for (size_t i = 0; i < size / sizeof(siac_spectrum); ++i) {
    siac_spectrum_merge((siac_spectrum*)spectra + i, (const siac_spectrum*)others + i);
  }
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

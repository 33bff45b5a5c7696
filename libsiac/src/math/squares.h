/* Sums of squares that neither overflow nor underflow, whatever the units of the data.
 *
 * Very small and very large values are scaled by a power of two, and summed apart from the rest. */
#ifndef SIAC_MATH_SQUARES_H
#define SIAC_MATH_SQUARES_H

#include <math.h>

/* Values beyond this, or below its reciprocal, are scaled by its square. That brings the square of
 * any double within 2^950 of 1, which leaves room for the weights and the number of terms. */
#define SIAC_LARGEST_UNSCALED 0x1p300
#define SIAC_SQUARES_SCALE (SIAC_LARGEST_UNSCALED * SIAC_LARGEST_UNSCALED)

/* Starts as zeros. */
typedef struct siac_squares {
  double tiny;
  double usual;
  double huge;
} siac_squares;

static inline void siac_squares_add(siac_squares* sum, double weight, double value) {
  if (fabs(value) > SIAC_LARGEST_UNSCALED) {
    value /= SIAC_SQUARES_SCALE;
    sum->huge += weight * value * value;
  } else if (fabs(value) < 1 / SIAC_LARGEST_UNSCALED) {
    value *= SIAC_SQUARES_SCALE;
    sum->tiny += weight * value * value;
  } else {
    sum->usual += weight * value * value;
  }
}

/* The root of the sum over the sum of the weights, which is given. */
static inline double siac_root_mean_square(siac_squares sum, double weights) {
  const double usual = sqrt(sum.usual / weights);
  return sum.tiny == 0 && sum.huge == 0
             ? usual
             : hypot(hypot(sqrt(sum.tiny / weights) / SIAC_SQUARES_SCALE, usual),
                     sqrt(sum.huge / weights) * SIAC_SQUARES_SCALE);
}

#endif

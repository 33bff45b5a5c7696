/* The criteria that find vortices from the gradient of a velocity. */
#ifndef SIAC_FILTER_VORTEX_H
#define SIAC_FILTER_VORTEX_H

#include <stdint.h>

enum { SIAC_VORTEX_LANES = 128 };

typedef struct siac_gradients {
  double of[3][3][SIAC_VORTEX_LANES]; /* [component][direction][point] */
} siac_gradients;

/* Sets a result for each of the first `count` points. */
typedef void (*siac_vortex_criterion)(const siac_gradients* gradients, int64_t count,
                                      double* results);

/* With S and W the gradient's symmetric and antisymmetric parts, the first is minus half the trace
 * of S S + W W, and the second is its middle eigenvalue. */
void siac_q_criterion(const siac_gradients* gradients, int64_t count, double* results);
void siac_lambda2(const siac_gradients* gradients, int64_t count, double* results);

#endif

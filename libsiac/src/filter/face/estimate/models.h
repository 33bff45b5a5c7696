/* The models of a window, which is a few elements in a row, and their best linear estimates.
 *
 * A model says how fast the true solution's modes on the whole window decay, and in which of an
 * element's modes the solver errs. Polynomials of the data's degree are free, so all that counts is
 * the part of the data that no such polynomial explains: the window's *jumps*. Given those, a model
 * has a likelihood, and an estimate of what one element's polynomial lacks. */
#ifndef SIAC_FACE_ESTIMATE_MODELS_H
#define SIAC_FACE_ESTIMATE_MODELS_H

#include "base/memory.h"
#include "filter/face/estimate/priors.h"
#include "filter/face/mesh/tensor.h"

#include <math.h>

enum { SIAC_WIDEST_WINDOW = 4, SIAC_MODELS = SIAC_DECAY_RATES * SIAC_ERROR_PATTERNS };

/* What is estimated: the changes of the value and of the slope at a face, and then those of the
 * element's modes from 0 to two above its degree. */
enum { SIAC_FACE_VALUE, SIAC_FACE_SLOPE, SIAC_ELEMENT_MODES };

static inline int siac_estimate_count(int degree) {
  return SIAC_ELEMENT_MODES + degree + 3;
}

/* Sizes are whole steps of their logarithm, so that many windows have the same shape. */
enum { SIAC_STEPS_PER_LOG = 128 };

static inline double siac_size_of_steps(int steps) {
  return steps == 0 ? 1 : exp((double)steps / SIAC_STEPS_PER_LOG);
}

/* A window, turned so that the face is at the upper end of its own element. Unused entries are 0.
 */
typedef struct siac_window_shape {
  int16_t degree;
  int16_t count;
  int16_t own;
  int16_t steps[SIAC_WIDEST_WINDOW]; /* each element's size over the own one's */
} siac_window_shape;

/* It is one block of memory, whose larger arrays begin on cache lines. */
typedef struct siac_window_models {
  _Alignas(SIAC_CACHE_LINE) siac_window_shape shape;
  int jumps;
  /* [element][mode][jump], for a face at each side of the own element. It scales the jumps so that
   * they are independent under a middling model, which keeps the digits of their squares. */
  double* to_jumps[2];
  /* [product of jumps i >= j][model]. A model's likelihood is its form to the power -jumps / 2. */
  double* forms;
  double* gains;               /* [model][jump][estimate] */
  double spreads[SIAC_MODELS]; /* the variance of the estimated value, over the form */
} siac_window_models;

int64_t siac_window_models_bytes(const siac_window_shape* shape);

/* Returns null if memory runs out. Release the result with free(). */
siac_window_models* siac_window_models_make(const siac_tensor_kit* kit,
                                            const siac_window_shape* shape);

#endif

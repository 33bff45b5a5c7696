/* Averaging a window's models by their likelihoods. */
#ifndef SIAC_FACE_ESTIMATE_BELIEF_H
#define SIAC_FACE_ESTIMATE_BELIEF_H

#include "filter/face/estimate/models.h"

/* `gram` is the sum over the lines of the products of their jumps, and `scratch` is as large. Sets
 * the mean of the models' gains, [jump][estimate], and returns the variance of the face's value.
 * There must be room after that gain for 2 SIAC_MODELS numbers a jump. */
double siac_blend_models(const siac_tensor_kit* kit, const siac_window_models* models,
                         const double* gram, double* scratch, double* gain);

#endif

#include "filter/face/estimate/belief.h"

/* A model counts from this likelihood on, over the best one's. Fewer models are faster to blend. */
static const double LEAST_BELIEF = 3e-3;
/* The likelihoods are raised to this power, since no model is quite right. */
static const double TEMPERING = 0.8;

_Static_assert(SIAC_MODELS % 8 == 0, "The loops compare whole vectors of models.");

typedef struct believed_models {
  int count;
  double beliefs[SIAC_MODELS];
  const double* gains[SIAC_MODELS];
  double variances[SIAC_MODELS];
} believed_models;

/* A little is taken off each likelihood, so that unlikely models drop out gradually. None is left
 * if there are no jumps. */
static void weigh_models(const siac_tensor_kit* kit, const siac_window_models* models,
                         const double forms[SIAC_MODELS], believed_models* believed) {
  const int size = models->jumps * siac_estimate_count(models->shape.degree);
  double likelihoods[SIAC_MODELS];
  double total = 0;
  const int power = (int)fmax(1, round(TEMPERING * models->jumps / 2));
  kit->loops->compare(SIAC_MODELS, forms, power, likelihoods);
  believed->count = 0;
  for (int m = 0; m < SIAC_MODELS; ++m) {
    if (likelihoods[m] > LEAST_BELIEF) {
      total += believed->beliefs[believed->count] = likelihoods[m] - LEAST_BELIEF;
      believed->gains[believed->count] = models->gains + m * size;
      believed->variances[believed->count++] = forms[m] * models->spreads[m];
    }
  }
  const double scale = 1 / total;
  for (int i = 0; i < believed->count; ++i) {
    believed->beliefs[i] *= scale;
  }
}

double siac_blend_models(const siac_tensor_kit* kit, const siac_window_models* models,
                         const double* gram, double* scratch, double* gain) {
  const int jumps = models->jumps;
  const int estimates = siac_estimate_count(models->shape.degree);
  const int size = jumps * estimates;
  int pairs = 0;
  for (int i = 0; i < jumps; ++i) {
    for (int j = 0; j <= i; ++j) {
      scratch[pairs++] = gram[i * jumps + j];
    }
  }
  double forms[SIAC_MODELS];
  siac_multiply(kit, 1, pairs, SIAC_MODELS, scratch, 0, models->forms, SIAC_MODELS, forms, 0);
  believed_models believed;
  weigh_models(kit, models, forms, &believed);
  kit->loops->combine(believed.count, believed.beliefs, believed.gains, size, gain);
  /* The variance is the mean of the models' own, plus that of their estimates of the value. */
  double* departures = gain + size;
  double* products = departures + believed.count * jumps;
  for (int i = 0; i < believed.count; ++i) {
    for (int j = 0; j < jumps; ++j) {
      departures[i * jumps + j] = believed.gains[i][j * estimates + SIAC_FACE_VALUE] -
                                  gain[j * estimates + SIAC_FACE_VALUE];
    }
  }
  siac_multiply(kit, believed.count, jumps, jumps, departures, jumps, gram, jumps, products, jumps);
  double variance = 0;
  for (int i = 0; i < believed.count; ++i) {
    double square = 0;
    for (int j = i * jumps; j < (i + 1) * jumps; ++j) {
      square += departures[j] * products[j];
    }
    variance += believed.beliefs[i] * (believed.variances[i] + fabs(square));
  }
  return variance;
}

/* The sum of the vertices' blends, each times its hat.
 *
 * Its gradient has two terms: the blends' gradients times the hats, and the blends times the hats'
 * gradients. Where the blends agree, the second is just their error over an element's width, and
 * the gradient is more accurate and continuous without it. Where the data are rough, it holds a
 * jump. */
#ifndef SIAC_PATCH_SUM_H
#define SIAC_PATCH_SUM_H

#include "filter/patch/unfiltered.h"

typedef struct siac_blend_sums {
  const siac_patch_field* field;
  siac_derivatives* results;    /* [component] */
  siac_derivatives* unfiltered; /* scratch of the same size */
} siac_blend_sums;

/* Whether an element of a filtered field needs that second term. */
int siac_is_rough(const siac_patch_field* field, int64_t element);

/* Sets the results up to an order, and leaves the higher ones. A Hessian needs an
 * element that is not rough. `is_rough` asks for the second term, and so goes with order 1. */
void siac_sum_blends(const siac_blend_sums* sums, const siac_location* at, int count, int order,
                     int is_rough);

#endif

/* The data themselves at a point. Each function writes to one lane of sums[component]. */
#ifndef SIAC_PATCH_UNFILTERED_H
#define SIAC_PATCH_UNFILTERED_H

#include "filter/patch/field.h"
#include "mesh/location.h"

/* Adds `weight` times an element's own polynomials, and with `order` 1 their gradients. Unless it
 * is null, `slope` is the weight's own gradient. */
void siac_add_element_data(const siac_patch_field* field, const siac_location* at, int order,
                           double weight, const double* slope, int lane, siac_derivatives* sums);

/* Each element has a weight that falls smoothly from 1 to 0, in a thin layer astride its sides. The
 * weighted mean of the data is smooth, and differs from them in that layer alone. */
typedef struct siac_overlap {
  double total;           /* of the weights */
  double slope[3];        /* of the total */
  double projector[3][3]; /* the weighted sum of those on the tangent planes, if the mesh is bent */
} siac_overlap;

/* Sets that mean at a point x, and with `order` 1 its gradient, unless `means` is null. */
siac_overlap siac_average_overlaps(const siac_patch_field* field, const siac_location* at,
                                   const double x[3], int order, int lane, siac_derivatives* means);

#endif

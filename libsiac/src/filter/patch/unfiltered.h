/* The data themselves at a point. Each function writes to one lane of sums[component]. */
#ifndef SIAC_PATCH_UNFILTERED_H
#define SIAC_PATCH_UNFILTERED_H

#include "filter/patch/field.h"
#include "mesh/location.h"

/* Adds `weight` times an element's own polynomials, up to that order of derivative. */
void siac_add_element_data(const siac_patch_field* field, const siac_location* at, int order,
                           double weight, int lane, siac_derivatives* sums);

/* Each element reaches a little beyond its sides, with a weight that falls to 0. The weighted mean
 * is continuous, and differs from the data in a thin layer alone. */
typedef struct siac_overlap {
  double total;           /* of the weights */
  double projector[3][3]; /* the weighted sum of those on the tangent planes, if the mesh is bent */
} siac_overlap;

/* Sets the weighted sums of the data at a point x, unless `sums` is null. */
siac_overlap siac_sum_overlaps(const siac_patch_field* field, const siac_location* at,
                               const double x[3], int order, int lane, siac_derivatives* sums);

#endif

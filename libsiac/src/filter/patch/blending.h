/* How far the Adaptive method trusts each fit at a vertex. */
#ifndef SIAC_PATCH_BLENDING_H
#define SIAC_PATCH_BLENDING_H

#include "filter/patch/field.h"
#include "filter/patch/misfit.h"

typedef struct siac_evidence {
  const siac_patch_plan* plan;
  const siac_polynomials* data;
  double rounding;                          /* the data's relative precision */
  double* units;                            /* [component], by which the misfits were multiplied */
  siac_fit_misfit* misfits[SIAC_FIT_KINDS]; /* [vertex][component] */
  siac_bounds* ranges;                      /* [vertex][component], as siac_range_at() gives them */
} siac_evidence;

/* Sets each component's blend, and the weights of the vertex's fits. */
void siac_blend_at(const siac_evidence* evidence, int64_t vertex, siac_vertex_blend* blends,
                   siac_vertex_fits* fits);

/* What one fit does at a vertex, to all the components that are finite there. */
siac_change siac_change_of(const siac_evidence* evidence, int64_t vertex, siac_fit_kind kind);

#endif

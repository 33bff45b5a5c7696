/* The patch filter's field: the sum over the vertices of a polynomial times the vertex's hat. */
#ifndef SIAC_PATCH_FIELD_H
#define SIAC_PATCH_FIELD_H

#include "filter/bounds.h"
#include "filter/field.h"
#include "filter/patch/plan.h"

/* What one component is at one vertex: a blend of the two fits and, for the rest, of the data
 * themselves, cut off at the bounds. */
typedef struct siac_vertex_blend {
  double weights[SIAC_FIT_KINDS];
  siac_bounds bounds;
  double
      roughness; /* from 0, where the neighbours' blends agree with it, to 1 where they may not */
} siac_vertex_blend;

typedef struct siac_vertex_fits {
  siac_local_frame frames[SIAC_FIT_KINDS];
  int degrees[SIAC_FIT_KINDS]; /* 0 for a fit that was not made */
  double kernel_weight;        /* the wide fit's least among the components */
  double close_weight;         /* the same, where that fit also keeps the data's low modes */
} siac_vertex_fits;

/* Norms over the vertices: of how far a fit moves the data's own modes, and of their error. */
typedef struct siac_change {
  double moved;
  double error;
} siac_change;

typedef struct siac_patch_field {
  siac_field base;
  const siac_unstructured* mesh;
  siac_polynomials data; /* borrowed */
  siac_method method;
  siac_bounds* range;                                /* the base's bounds, if it has any */
  siac_fit_rule error_rules[SIAC_MAX_ELEMENT_TYPES]; /* if it has errors */
  siac_change change;                                /* by the widest fit that was made */
  /* These are null for SIAC_METHOD_UNFILTERED. */
  const siac_patch_loops* loops;
  siac_vertex_fits* fits;
  siac_vertex_blend* blends; /* [vertex][component] */
  int strides[SIAC_FIT_KINDS];
  double* coefficients[SIAC_FIT_KINDS]; /* [vertex][component][stride], in Horner's order */
} siac_patch_field;

/* The range of a component's values in the elements that a vertex's hat reaches. */
static inline siac_bounds siac_range_at(const siac_unstructured* mesh, const siac_polynomials* data,
                                        int64_t vertex, int component) {
  siac_bounds range = siac_no_bounds();
  SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
    const double* numbers = siac_polynomial_of(data, *element, component);
    range = siac_bounds_union(range, (siac_bounds){numbers[SIAC_LEAST], numbers[SIAC_GREATEST]});
  }
  return range;
}

#endif

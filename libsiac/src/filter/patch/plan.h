/* What the patch filter needs of a mesh, for data of given degrees. */
#ifndef SIAC_PATCH_PLAN_H
#define SIAC_PATCH_PLAN_H

#include "filter/patch/monomials.h"
#include "filter/patch/rules.h"
#include "mesh/unstructured.h"

#include <stdatomic.h>

/* Each vertex has two fits. The wide one has degree k + 3, and matches the data's modes on many
 * elements. The narrow one has degree k + 2, and is nearest to the data on those at the vertex. */
typedef enum siac_fit_kind { SIAC_WIDE_FIT, SIAC_NARROW_FIT, SIAC_FIT_KINDS } siac_fit_kind;

/* The damping rule is the narrow one for the wide fit's degree. */
enum { SIAC_DAMPING_RULE = SIAC_FIT_KINDS, SIAC_RULE_KINDS };

/* The elements of one fit, and its normal equations. It depends on the mesh alone. */
typedef struct siac_patch {
  siac_local_frame frame;
  int degree; /* k: the data's highest at the vertex */
  int terms;  /* 0 at a crease, where there is no fit */
  int count;
  int damping_count; /* further elements, under the damping rule */
  int refinements;   /* of the solution, which ill-conditioned equations need */
  int32_t* elements;
  double* scales; /* of each element's rows */
  double* factor; /* Cholesky's, by rows from the diagonal on, where it holds reciprocals */
} siac_patch;

/* An element's volume, and the covariance of its points. */
typedef struct siac_element_moments {
  double volume;
  double spread[6];    /* xx, xy, yy, xz, yz, zz */
  double direction[3]; /* the unit tangent of a line, or normal of a surface */
} siac_element_moments;

typedef struct siac_patch_plan {
  const siac_unstructured* mesh;
  int degree[SIAC_MAX_ELEMENT_TYPES];
  int highest_degree;
  siac_monomials monomials;
  /* By an element's type and the degree at the vertex. */
  siac_fit_rule rules[SIAC_MAX_ELEMENT_TYPES][SIAC_MAX_PATCH_DEGREE + 1][SIAC_RULE_KINDS];
  int most_points;
  siac_element_moments* moments;
  /* Patches are kept for the next array or time step, until the arena is full. */
  siac_patch** kept; /* [vertex][kind] */
  char* arena;
  int64_t arena_size;
  _Atomic int64_t arena_used;
} siac_patch_plan;

enum { SIAC_PATCH_ARENA_BYTES = 256 << 20 };

/* The plan is for all data of the same degrees. The mesh must outlive it. */
siac_status siac_patch_plan_create(const siac_unstructured* mesh, const siac_polynomials* data,
                                   siac_patch_plan** plan, siac_error* error);
void siac_patch_plan_destroy(siac_patch_plan* plan);

int siac_patch_plan_suits(const siac_patch_plan* plan, const siac_polynomials* data);

static inline int siac_fit_terms(const siac_patch_plan* plan, siac_fit_kind kind, int degree) {
  return siac_monomial_count(plan->monomials.dimension, degree + (kind == SIAC_WIDE_FIT ? 3 : 2));
}

/* Copies a patch into the arena, if there is room. Threads may keep different patches at once. */
void siac_patch_keep(siac_patch_plan* plan, int64_t vertex, siac_fit_kind kind,
                     const siac_patch* patch);

#endif

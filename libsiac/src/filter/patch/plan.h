/* What the patch filter needs of a mesh, for data of given degrees. */
#ifndef SIAC_PATCH_PLAN_H
#define SIAC_PATCH_PLAN_H

#include "filter/patch/groups.h"
#include "filter/patch/rules.h"

#include <stdatomic.h>

/* Each vertex has two fits. The wide one has degree k + 3, and matches the data's modes on many
 * elements. The narrow one has degree k + 2, and is nearest to the data on those at the vertex. */
typedef enum siac_fit_kind { SIAC_WIDE_FIT, SIAC_NARROW_FIT, SIAC_FIT_KINDS } siac_fit_kind;

/* The damping rule is the narrow one for the wide fit's degree. The moment rule stands for the wide
 * one on straight simplices. */
enum { SIAC_DAMPING_RULE = SIAC_FIT_KINDS, SIAC_MOMENT_RULE, SIAC_RULE_KINDS };

/* The key of a slot of elements is the sum of their type, of SIAC_STRAIGHT_KEY for straight
 * triangles and tetrahedra, and of SIAC_RULE_KEY times their kind of rule. */
enum { SIAC_STRAIGHT_KEY = SIAC_MAX_ELEMENT_TYPES, SIAC_RULE_KEY = 2 * SIAC_STRAIGHT_KEY };

/* For a group's fits of one kind, the elements and the normal equations. They depend on the mesh
 * alone. */
typedef struct siac_patches {
  siac_lane_frames frames;
  int degree; /* the group's */
  int fit_degree;
  int terms;
  /* How often each is solved: more than once if it is ill-conditioned, and never at a crease, where
   * there is no fit. */
  int passes[SIAC_PATCH_LANES];
  siac_slots elements; /* with the scales of their rows */
  siac_lanes* factor;  /* Cholesky's */
} siac_patches;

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
  double* corner_modes[SIAC_MAX_ELEMENT_TYPES]; /* [corner][mode] */
  siac_element_moments* moments;
  unsigned char* keys;       /* each element's, without a rule */
  siac_moment_recipe* means; /* of degree 0 */
  int64_t group_count;
  siac_vertex_group* groups;
  /* Patches are kept for the next array or time step, until the arena is full. Below three
   * dimensions, fresh memory can cost as much as making them, so keeping waits for a second use. */
  int keeping;
  siac_patches** kept; /* [group][kind] */
  char* arena;
  int64_t arena_size;
  _Atomic int64_t arena_used;
} siac_patch_plan;

enum { SIAC_PATCH_ARENA_BYTES = 256 << 20 };

/* The plan is for all data of the same degrees. The mesh must outlive it. */
siac_status siac_patch_plan_create(const siac_unstructured* mesh, const siac_polynomials* data,
                                   const siac_execution* execution, siac_patch_plan** plan,
                                   siac_error* error);
void siac_patch_plan_destroy(siac_patch_plan* plan);

int siac_patch_plan_suits(const siac_patch_plan* plan, const siac_polynomials* data);

static inline int siac_fit_degree(siac_fit_kind kind, int degree) {
  return degree + (kind == SIAC_WIDE_FIT ? 3 : 2);
}

static inline int siac_fit_terms(const siac_patch_plan* plan, siac_fit_kind kind, int degree) {
  return siac_monomial_count(plan->monomials.dimension, siac_fit_degree(kind, degree));
}

/* Copies patches into the arena, if there is room. Threads may keep different groups' at once. */
void siac_patches_keep(siac_patch_plan* plan, int64_t group, siac_fit_kind kind,
                       const siac_patches* patches);

#endif

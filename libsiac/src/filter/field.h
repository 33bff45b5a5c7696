/* The filtered field as a function of position, whichever back end made it. Probing, tracing and
 * derived quantities use this interface and nothing else. */
#ifndef SIAC_FILTER_FIELD_H
#define SIAC_FILTER_FIELD_H

#include "filter/bounds.h"
#include "siac/field.h"

/* The layers of elements past its own that a rank serves on a Cartesian mesh: for ghost samples,
 * and for a streamline's step to end in. */
enum { SIAC_SAMPLE_OVERLAP = 1, SIAC_FIELD_OVERLAP = 3 };

/* One thread's cursor in a field. A back end's own evaluator begins with this struct. */
typedef struct siac_evaluator {
  const siac_field* field;
  double element_size[3]; /* along the field's axes, at the point last located */
} siac_evaluator;

/* A place in a mesh that is not a box, from which a walk can start. */
typedef struct siac_foothold {
  int64_t element; /* -1 for none, and a walk then searches for its point */
  double xi[3];    /* in the element's reference cell */
  double point[3];
  double tangent[3][3]; /* the element's axes there */
  double dual[3][3];    /* the gradients of the coordinates along them */
  int owned;            /* if the element is this process's own */
  int embedded;         /* if the mesh has fewer dimensions than the domain */
} siac_foothold;

typedef enum siac_walk_end {
  SIAC_WALK_ARRIVED,
  SIAC_WALK_BLOCKED, /* by the mesh's boundary, on which it stops */
  SIAC_WALK_LOST     /* the point is not found, or lies beyond the neighbouring elements */
} siac_walk_end;

typedef struct siac_field_methods {
  void (*destroy)(siac_field* field);
  /* Returns null if memory runs out. No two evaluators share a cache line. */
  siac_evaluator* (*create_evaluator)(const siac_field* field);
  void (*destroy_evaluator)(siac_evaluator* evaluator);
  /* Moves to a point. Returns 0 if the field is not known there. */
  int (*locate)(siac_evaluator* evaluator, const double point[3]);
  /* Writes partial derivative p, given as orders along the axes that sum to at most `highest`, of
   * component c to results[(p * components + c) * stride]. */
  void (*partials)(siac_evaluator* evaluator, int count, const int (*partials)[3], int highest,
                   double* results, int64_t stride);
  /* The weight of the SIAC kernel in the result at the point, from 0 to 1. */
  double (*weight)(const siac_evaluator* evaluator);
  /* siac_outputs' `error` at the point, [components]. Called only if the field `has_errors`. */
  const double* (*errors)(const siac_evaluator* evaluator);
  /* Moves the evaluator and a foothold towards a point, never across a gap. Null where the mesh
   * fills the domain. */
  siac_walk_end (*walk)(siac_evaluator* evaluator, const double point[3], siac_foothold* foothold);
} siac_field_methods;

/* A back end's own field begins with this struct. */
struct siac_field {
  const siac_field_methods* methods;
  siac_grid domain; /* a box around the whole mesh, with its periodic axes; it has no edges */
  int components;
  int has_errors;
  const siac_bounds* bounds; /* [components], or null: where evaluation cuts the partials off */
};

/* One evaluator for each of `count` threads; null if memory runs out. */
siac_evaluator** siac_evaluators_create(const siac_field* field, int count);
void siac_evaluators_destroy(siac_evaluator** evaluators, int count);

#endif

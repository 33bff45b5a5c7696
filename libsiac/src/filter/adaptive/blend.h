/* Adaptive's field on lines, quadrilaterals and hexahedra.
 *
 * It is t times a *wide* field, the kernel's or the patch filter's, plus 1 - t times the face
 * filter's. The *trust* t is given at the vertices. Derivatives are the same blend of theirs. */
#ifndef SIAC_ADAPTIVE_BLEND_H
#define SIAC_ADAPTIVE_BLEND_H

#include "filter/face/cursor.h"
#include "filter/face/making.h"
#include "filter/field.h"

/* A back end's own field begins with this struct. */
typedef struct siac_blended_field {
  siac_field base;
  siac_face_field faces;  /* it need not have the elements that are wholly trusted */
  const siac_field* wide; /* may be null if there is no trust */
  double* trust;          /* [vertex], or null for 0 everywhere */
  int parts;              /* of the lattice on which most of its points will lie, or 0 */
  siac_bounds* range;     /* the base's bounds, if it has any */
} siac_blended_field;

void siac_blended_field_release(siac_blended_field* field);

/* Has the field keep to a range, [components][2]. */
siac_status siac_blended_field_bound(siac_blended_field* field, const double* range,
                                     siac_error* error);

/* The trust and the face filter's sureness at an element's corners. */
typedef struct siac_corner_weights {
  double trust[SIAC_MAX_CORNERS];
  double sureness[SIAC_MAX_CORNERS];
  int some_trust;
  int whole_trust;
} siac_corner_weights;

siac_corner_weights siac_corner_weights_of(const siac_blended_field* field, int64_t element);

/* What is reported as the weight: the trust, and for the rest the sureness. */
double siac_blended_weight(const siac_corner_weights* weights, int dimension, const double xi[3]);

/* Writes the face filter's estimate of each component's error in an element. */
void siac_face_errors(const siac_face_field* faces, int64_t element, double* errors);

typedef struct siac_blended_evaluator {
  siac_evaluator base;
  siac_evaluator* wide; /* at the same point, if the field has a wide one */
  siac_location at;
  siac_corner_weights weights; /* of that element */
  siac_face_cursor* cursor;
  int64_t lattice_element; /* the one whose lattice is in the cursor's results, or -1 */
  uint32_t lattice_entities;
  double* errors; /* [component] */
} siac_blended_evaluator;

/* Moves an evaluator to a place in the face filter's mesh. */
void siac_blended_evaluator_move(siac_blended_evaluator* evaluator, const siac_location* at);

/* These are methods of field.h. */
siac_evaluator* siac_blended_evaluator_create(const siac_field* base);
void siac_blended_evaluator_destroy(siac_evaluator* base);
void siac_blended_partials(siac_evaluator* base, int count, const int (*orders)[3], int highest,
                           double* results, int64_t stride);
double siac_blended_point_weight(const siac_evaluator* base);
const double* siac_blended_errors(const siac_evaluator* base);

#endif

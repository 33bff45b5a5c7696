/* The exact projection of polynomials on the pieces of boxes onto those boxes' tensor polynomials.
 */
#ifndef SIAC_IMPORT_NODAL_BOXES_H
#define SIAC_IMPORT_NODAL_BOXES_H

#include "mesh/unstructured.h"

/* One way in which a type of element lies in its box. */
typedef struct siac_box_piece {
  uint64_t key;
  double* matrix; /* [Legendre mode of the box][mode of the element] */
} siac_box_piece;

/* It learns each way when it first meets it. Set the first three fields, and zero the others. */
typedef struct siac_box_projector {
  const siac_elements* elements;
  const siac_polynomials* data;
  int degree;
  int count;
  siac_box_piece* pieces;
} siac_box_projector;

/* Adds an element's part to the Legendre coefficients, [component][mode], of the box that it lies
 * in. Its corners are at the box's ends and middles. */
siac_status siac_project_on_box(siac_box_projector* projector, int64_t element,
                                const siac_bounding_box* box, double* coefficients,
                                siac_error* error);
void siac_box_projector_release(siac_box_projector* projector);

#endif

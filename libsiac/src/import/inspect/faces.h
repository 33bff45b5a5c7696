/* Measuring how the elements on the two sides of a face meet. */
#ifndef SIAC_IMPORT_INSPECT_FACES_H
#define SIAC_IMPORT_INSPECT_FACES_H

#include "math/tensor.h"
#include "siac/inspect.h"

/* Adopted arguments, with room to work on them under any reading. */
typedef struct siac_subject {
  siac_grid grid;
  siac_element element;
  siac_coefficients data;
  int tuple;    /* numbers in an element */
  double scale; /* brings the data near 1, so that squares neither overflow nor vanish */
  int* modes;
  double* scratch;
  /* The reading in force. */
  siac_tensor_map to_legendre;
  int mode_count;
  int components_first;
  int only_component; /* to measure; -1 for all */
} siac_subject;

/* Reads the data as `element`. Release the subject after a failure too. */
siac_status siac_subject_adopt(siac_subject* subject, const siac_grid* grid,
                               const siac_element* element, const siac_coefficients* data,
                               siac_error* error);
void siac_subject_release(siac_subject* subject);

/* Reads the data another way; 0, with no change, if the tuples do not fit it. */
int siac_subject_read_as(siac_subject* subject, const siac_element* element, siac_order order);

/* Root mean squares over faces. A kink is the jump in the normal derivative, scaled so that a
 * missing mode makes kinks and jumps of about one size. */
typedef struct siac_face_measures {
  double jump;
  double kink;
  double step;   /* between the two elements' polynomials */
  double spread; /* between those of elements far apart */
  double size;   /* of the polynomials */
  /* Power means of low order, in which a few shocks do not drown the smooth parts. */
  double typical_jump;
  double typical_kink;
  int64_t varied; /* the faces between elements that differ */
} siac_face_measures;

enum { SIAC_EVERY_AXIS = -1, SIAC_INNER_FACES = -1 };

/* Measures about `draws` faces for each axis, fewer if elements are large. `plane` is
 * SIAC_INNER_FACES, or the index along the axis of the elements below the faces; the last index
 * gives the faces that wrap around. Faces next to a NaN or an infinity are passed over. */
siac_face_measures siac_measure_faces(const siac_subject* subject, int axis, int64_t plane,
                                      int64_t draws);

/* The jump that rounding alone can cause. */
double siac_jump_noise(const siac_face_measures* measures, double rounding);

#endif

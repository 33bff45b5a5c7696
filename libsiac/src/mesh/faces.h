/* How the polynomials of an unstructured mesh meet at its inner faces. */
#ifndef SIAC_MESH_FACES_H
#define SIAC_MESH_FACES_H

#include "mesh/unstructured.h"

/* Of points on the faces of a bounded sample of the own elements. It adds up over processes. */
typedef struct siac_face_survey {
  double points;
  double jumps; /* at how many of them the two sides differ by more than rounding */
  double kinks; /* at how many of the others the two sides' slopes do */
  double jump;  /* the root of the sum of the jumps' squares */
  double size;  /* and of the values' */
} siac_face_survey;

/* `rounding` is the data's relative precision. Points next to a NaN are passed over. */
siac_face_survey siac_survey_faces(const siac_unstructured* mesh, const siac_polynomials* data,
                                   double rounding);

#endif

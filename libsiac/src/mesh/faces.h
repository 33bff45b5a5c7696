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
  double largest_jump;
} siac_face_survey;

/* `rounding` is the data's relative precision. Points next to a NaN are passed over, and so are
 * those on the seam of a periodic axis. */
siac_face_survey siac_survey_faces(const siac_unstructured* mesh, const siac_polynomials* data,
                                   double rounding);

/* The same for the faces at the upper end of a periodic axis. */
siac_face_survey siac_survey_seam(const siac_unstructured* mesh, const siac_polynomials* data,
                                  double rounding, int axis);

#endif

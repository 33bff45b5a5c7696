/* Turns what an element's two faces ask for into one change of its modes along a row. */
#ifndef SIAC_FACE_ESTIMATE_CLOSURE_H
#define SIAC_FACE_ESTIMATE_CLOSURE_H

#include "filter/face/estimate/face.h"

/* The modes along an axis that the result has, for data of some degree. Four are needed for the two
 * faces' values and slopes, and those must leave the mean alone. */
static inline int siac_filtered_count(int degree) {
  return degree < 2 ? 5 : degree + 3;
}

void siac_closures_fill(siac_face_tables* tables);

/* Writes one component's change, as [line][mode]. */
void siac_close_element(const siac_row_face faces[2], int component, double* lines);

#endif

/* What is measured of a row before it is filtered: how fast the modes decay, and the jumps at the
 * own element's faces. Those show which of the lines are worth filtering. */
#ifndef SIAC_FACE_ESTIMATE_MEASURES_H
#define SIAC_FACE_ESTIMATE_MEASURES_H

#include "filter/face/estimate/face.h"

/* Call these three in order, and the second for each face. */
void siac_row_measure(const siac_estimator* estimator, siac_face_row* row);
void siac_measure_face(siac_row_face* face);
void siac_choose_lines(const siac_row_face faces[2], siac_face_row* row);

#endif

/* Makes the candidates for a face, and blends them. */
#ifndef SIAC_FACE_ESTIMATE_CANDIDATES_H
#define SIAC_FACE_ESTIMATE_CANDIDATES_H

#include "filter/face/estimate/face.h"

/* Sets the face's blend, and its measures. */
void siac_judge_face(siac_row_face* face);

#endif

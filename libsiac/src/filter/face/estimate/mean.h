/* The candidate of last resort: a mean of the two sides' values and gradients, which no bend of the
 * mesh can spoil. Its variance is the square of the data's own error. */
#ifndef SIAC_FACE_ESTIMATE_MEAN_H
#define SIAC_FACE_ESTIMATE_MEAN_H

#include "filter/face/estimate/face.h"

/* It also sets the face's `half_jumps`. */
void siac_mean_candidate(siac_row_face* face, siac_candidate_change* candidate);

#endif

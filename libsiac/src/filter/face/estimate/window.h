/* The candidates from a window: the models' estimates, averaged by their likelihoods. */
#ifndef SIAC_FACE_ESTIMATE_WINDOW_H
#define SIAC_FACE_ESTIMATE_WINDOW_H

#include "filter/face/estimate/face.h"

typedef struct siac_row_window {
  int first; /* of the row's slots */
  int count;
  double kink; /* the largest within it */
  /* Those of the models' elements, for an own element from 0 to 1. They are near the true ones. */
  double edges[SIAC_WIDEST_WINDOW + 1];
  const siac_window_models* models;
} siac_row_window;

/* Chooses up to `count` elements, half of them on each side of the face as far as the row allows.
 * Returns 0 if there are no more than `fewer`, or if memory runs out. */
int siac_window_place(const siac_row_face* face, int count, int fewer, siac_row_window* window);

/* The candidate from the data along the mesh's own lines. Returns how many times the variance that
 * a bend of those lines adds exceeds the rest. */
double siac_window_candidate(siac_row_face* face, const siac_row_window* window,
                             siac_candidate_change* candidate);

/* The candidate from any modes, [line][element][mode], on the models' elements. The data's lines
 * may be followed by the row's lines of coordinates, whose estimates then go to `bends`, as
 * [component][coordinate][line][value and slope]. */
void siac_window_estimate(const siac_row_face* face, const siac_row_window* window,
                          const double* modes, int64_t line_stride,
                          siac_candidate_change* candidate, double* bends);

#endif

/* One face of a row's own element, and the candidates for what should change there. */
#ifndef SIAC_FACE_ESTIMATE_FACE_H
#define SIAC_FACE_ESTIMATE_FACE_H

#include "filter/face/estimate/row.h"

typedef struct siac_candidate_change {
  double* changes; /* [component][line][estimate], as in models.h */
  double variance[SIAC_GROUP_COMPONENTS];
} siac_candidate_change;

typedef struct siac_row_face {
  siac_estimator* estimator;
  const siac_face_row* row;
  int side;
  int estimates;
  const struct siac_row_face* opposite; /* the element's other face along the row, if it is done */
  /* What siac_measure_face() finds beyond the face. */
  siac_link link;
  int far_count; /* of that element's modes along the row; 0 at a wall */
  double far_missing[SIAC_GROUP_COMPONENTS]; /* as the row's own */
  double* jumps; /* [component][order of derivative][line]: that element's traces less the own */
  double jump_squares[2][SIAC_GROUP_COMPONENTS];
  double crease; /* the mean square of that element's tangent off a surface */
  /* What siac_judge_face() adds. */
  double half_jumps[SIAC_GROUP_COMPONENTS]; /* their mean square */
  siac_candidate_change blend;              /* of all the candidates */
  double kinked; /* from 0 to 1, as a sharp kink spoils the narrow window on the mesh's lines */
  /* These are about the means over the face, and are not set in a straight row. */
  double length_squared; /* of the tangent along the row */
  double dual[3][3];     /* the gradients of the reference coordinates */
  /* These are at the face's Gauss nodes, and are null until siac_face_frame() sets them. */
  double* place; /* [coordinate][node] */
  double* duals; /* [axis][coordinate][node] */
} siac_row_face;

/* The own element's value or slope at the face, for every line. */
static inline const double* siac_own_trace(const siac_row_face* face, int component, int order) {
  return face->row->traces + (4 * component + 2 * order + face->side) * face->row->all_lines;
}

/* The mean square of the first mode that an element lacks, over that of its slope at a face. */
static inline double siac_per_slope(const siac_face_row* row) {
  const int n = row->counts[0];
  return 1.0 / (n * (n + 1) * n * (n + 1));
}

/* Sets the face's `length_squared` and `dual`. */
void siac_face_orient(siac_row_face* face);

/* Finds the face's geometry at its nodes, unless it is known. */
void siac_face_frame(siac_row_face* face);

/* The tangent along the row of the element beyond the face, as [coordinate][node]. */
void siac_far_tangent(const siac_row_face* face, double* tangent);

/* Turns the lines of a slope along some `directions`, [coordinate][node], into those of the slope
 * along the row. The lines of the value give the slopes within the face. Returns the mean square of
 * the directions' parts that leave a curved line or surface. */
double siac_slope_along_row(siac_row_face* face, const double* directions, double* values,
                            double* slopes);

/* Mean squares of a displacement in space: in reference coordinates, and off the mesh. */
typedef struct siac_miss {
  double along[3];
  double off;
} siac_miss;

void siac_miss_add(const siac_row_face* face, const double displacement[3], double weight,
                   siac_miss* miss);

/* The variance that a component's value has if it is taken at a place that is off by that much. */
double siac_miss_harm(const siac_row_face* face, const siac_miss* miss, int component);

#endif

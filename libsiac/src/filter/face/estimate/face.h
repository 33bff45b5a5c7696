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
  const double* traces; /* [component][line][order of derivative][side], of the own element */
  const struct siac_row_face* opposite; /* the element's other face along the row, if it is done */
  /* Mean squares: of what the own element lacks along the row, and of half the jumps. */
  double missing[SIAC_GROUP_COMPONENTS];
  double jumps[SIAC_GROUP_COMPONENTS];
  double decay[SIAC_GROUP_COMPONENTS]; /* of the own top modes' squares: near 1 at a front */
  siac_candidate_change blend;         /* of all the candidates */
  double kinked; /* from 0 to 1, as a sharp kink spoils the narrow window on the mesh's lines */
  /* These are set by siac_face_frame(). */
  int framed;
  double* place;        /* [coordinate][node], at the face's Gauss nodes */
  double* duals;        /* [node][axis][coordinate]: the gradients of the reference coordinates */
  double tangent[3][3]; /* the means over the face */
  double dual[3][3];
} siac_row_face;

static inline double siac_own_trace(const siac_row_face* face, int line, int order) {
  return face->traces[4 * line + 2 * order + face->side];
}

/* A measure of each component, as it counts in judging one of them. */
static inline double siac_judged(const siac_row_face* face, const double* measures, int64_t stride,
                                 int component) {
  double sum = 0;
  for (int c = 0; c < face->estimator->components; ++c) {
    sum += (c == component ? 1 : face->estimator->shares[component]) * measures[c * stride];
  }
  return sum;
}

/* Finds the face's geometry, unless it is known. */
void siac_face_frame(siac_row_face* face);

/* A row's element at the Gauss nodes of one of its faces, as [coordinate][entry][node]. */
void siac_face_geometry(const siac_row_face* face, const siac_element_view* view, int side,
                        double* jets);

/* Turns the lines of a slope along some `directions`, [coordinate][node], into those of the slope
 * along the row. The lines of the value give the slopes within the face. Returns the mean square of
 * the directions' parts that leave a curved line or surface. */
double siac_slope_along_row(siac_row_face* face, const double* directions, int64_t direction_stride,
                            double* values, double* slopes);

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

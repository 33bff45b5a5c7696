/* How far a jet can take the spline from its value.
 *
 * Let H_j be the Hermite function that a jet's entry j multiplies. The H_0 of the breaks around a
 * point are positive and sum to 1. So the spline is a weighted mean of the functions
 *     G = sum over j of jet[j] H_j / H_0,
 * one for each break, and it is within any bounds that each G keeps on the pieces beside its break.
 */
#ifndef SIAC_SEPARABLE_PLAN_REACH_H
#define SIAC_SEPARABLE_PLAN_REACH_H

#include "filter/separable/plan/job.h"

/* H_j / H_0 along one axis, at points on both sides of a break. */
typedef struct siac_ratios {
  siac_point_matrix at_points;
  double largest[SIAC_MAX_MODES]; /* in magnitude */
  /* For fitting a G to values at the points: their weights; functions that are orthonormal in that
   * fit, each as a sum of the ratios up to its own; and their values at each point, times its
   * weight. */
  double weights[SIAC_MOST_GRID_POINTS];
  double orthonormal[SIAC_MAX_MODES][SIAC_MAX_MODES];
  double pulls[SIAC_MOST_GRID_POINTS][SIAC_MAX_MODES];
} siac_ratios;

/* A piece beside a break is missing, half an element long, or a whole one. */
enum { SIAC_PIECE_LENGTHS = 3 };

typedef struct siac_reach {
  const siac_range* breaks; /* [3] */
  siac_ratios kinds[3][SIAC_PIECE_LENGTHS][SIAC_PIECE_LENGTHS];
  const siac_ratios** ratios[3]; /* of each break */
} siac_reach;

/* The points that are looked at on each side of a break. */
int siac_points_in_piece(const siac_plan* plan, int axis);

/* For all the job's breaks. Takes a zeroed struct, and returns 0 if memory runs out. Release even
 * after a failure. */
int siac_reach_initialize(siac_reach* reach, const siac_job* job);
void siac_reach_release(siac_reach* reach);

static inline const siac_ratios* siac_ratios_of(const siac_reach* reach,
                                                const siac_node_result* jet, int axis) {
  return reach->ratios[axis][jet->node[axis] - reach->breaks[axis].first];
}

/* The extremes of G less the jet's value, and a quicker bound on their magnitude. */
siac_bounds siac_jet_reach(const siac_reach* reach, const siac_node_result* jet);
double siac_jet_radius(const siac_reach* reach, const siac_node_result* jet);

#endif

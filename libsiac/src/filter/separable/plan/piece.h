/* One piece of the spline, between 2^d breaks, at a grid of evenly spaced points.
 *
 * If each of its jets were a constant, its anchor, the piece would lie between the anchors. The
 * rest of each jet's value, and its derivatives, are two corrections to that. They can be scaled
 * down without losing smoothness. */
#ifndef SIAC_SEPARABLE_PLAN_PIECE_H
#define SIAC_SEPARABLE_PLAN_PIECE_H

#include "filter/separable/plan/extremes.h"

enum { SIAC_MOST_CORNERS = 8, SIAC_MOST_DOFS = SIAC_MAX_MODES * SIAC_MAX_MODES * SIAC_MAX_MODES };

/* The same for all pieces. */
typedef struct siac_piece_grid {
  int dimension;
  int dofs;   /* of a jet */
  int points; /* in the grid */
  /* At the points along each axis: */
  siac_point_matrix bases[3];         /* the data's basis, over an element */
  siac_point_matrix hermite[3][2][2]; /* a jet's terms: [half an element or a whole one][end] */
  siac_point_matrix anchors[3];       /* the first term of each jet */
  double reach[SIAC_MOST_DOFS];       /* how far each of a jet's dofs can move the field */
} siac_piece_grid;

/* Takes a zeroed grid. */
void siac_piece_grid_initialize(siac_piece_grid* grid, const siac_plan* plan);

/* One component's. Corners run with x fastest. */
typedef struct siac_spline_piece {
  int whole[3]; /* along each axis, whether it is an element long, or half of one at a wall */
  const double* jets[SIAC_MOST_CORNERS];
  double anchors[SIAC_MOST_CORNERS];
} siac_spline_piece;

/* How far a jet takes the pieces around it, as a first look. It adds the derivatives' reaches in
 * quadrature: their plain sum is a true bound, but several times too wide on rough data. */
siac_bounds siac_jet_hull(const siac_piece_grid* grid, const double* jet);

/* What a jet must give up: a fraction of its derivatives, and something off its value. */
typedef struct siac_cut {
  double shrink;
  double drop;
} siac_cut;

/* Finds a cut for each corner that keeps the piece within bounds at the grid's points, as deeper
 * ones would too. `scratch` holds SIAC_PIECE_SCRATCH numbers for each point. */
enum { SIAC_PIECE_SCRATCH = 2 + 2 * SIAC_MOST_CORNERS };
void siac_piece_cuts(const siac_piece_grid* grid, const siac_spline_piece* piece,
                     siac_bounds bounds, double* scratch, siac_cut* cuts);

#endif

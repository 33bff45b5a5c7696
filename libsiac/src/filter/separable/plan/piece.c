#include "filter/separable/plan/piece.h"

#include <float.h>

static void add_axis(siac_piece_grid* grid, const siac_axis* axis, int index) {
  const int k = axis->kernel.degree;
  /* An odd number, so that the points of a piece are those of the elements under it. */
  const int count = grid->dimension < 3 ? 4 * k + 5 : 2 * k + 3;
  siac_wide points[SIAC_MOST_GRID_POINTS];
  for (int i = 0; i < count; ++i) {
    const double t = (double)i / (count - 1);
    points[i] = 2 * t - 1;
    for (int variant = 0; variant < 4; ++variant) {
      const int end = variant % 2;
      siac_point_matrix* matrix = &grid->hermite[index][variant / 2][end];
      double terms[2 * SIAC_MAX_MODES] = {0};
      siac_hermite_weights(k, 0, t, variant / 2 ? 1.0 : 0.5, terms, 0);
      memcpy(matrix->entries + i * (k + 1), terms + end * (k + 1), (size_t)(k + 1) * sizeof *terms);
      matrix->points = count;
      matrix->functions = k + 1;
      grid->anchors[index].entries[2 * i + end] = terms[end * (k + 1)];
    }
  }
  grid->anchors[index].points = count;
  grid->anchors[index].functions = 2;
  siac_basis_at_points(axis, count, points, &grid->bases[index]);

  /* Bernstein coefficient k takes binomial(k, j) / binomial(2k + 1, j) of entry j. */
  for (int i = grid->dofs; i < grid->dofs * (k + 1); ++i) {
    const int j = i / grid->dofs;
    grid->reach[i] = grid->reach[i - grid->dofs] * (k + 1 - j) / (2 * k + 2 - j);
  }
  grid->dofs *= k + 1;
  grid->points *= count;
}

void siac_piece_grid_initialize(siac_piece_grid* grid, const siac_plan* plan) {
  grid->dimension = plan->dimension;
  grid->reach[0] = grid->dofs = grid->points = 1;
  for (int axis = 0; axis < plan->dimension; ++axis) {
    add_axis(grid, &plan->axes[axis], axis);
  }
}

siac_bounds siac_jet_hull(const siac_piece_grid* grid, const double* jet) {
  double sum = DBL_MIN;
  for (int j = 1; j < grid->dofs; ++j) {
    sum += grid->reach[j] * fabs(jet[j]);
  }
  const double scale = 1 / sum;
  double squares = 0.0;
  for (int j = 1; j < grid->dofs; ++j) {
    const double term = grid->reach[j] * jet[j] * scale;
    squares += term * term;
  }
  const double radius = sum * sqrt(squares);
  return (siac_bounds){jet[0] - radius, jet[0] + radius};
}

void siac_piece_cuts(const siac_piece_grid* grid, const siac_spline_piece* piece,
                     siac_bounds bounds, double* scratch, siac_cut* cuts) {
  const int corners = 1 << grid->dimension;
  double* base = scratch + grid->points;
  double* corrections = base + grid->points;
  for (int64_t i = 0; i < corners; ++i) {
    const siac_point_matrix* const terms[3] = {&grid->hermite[0][piece->whole[0]][i & 1],
                                               &grid->hermite[1][piece->whole[1]][i >> 1 & 1],
                                               &grid->hermite[2][piece->whole[2]][i >> 2]};
    double* jet = memcpy(base, piece->jets[i], (size_t)grid->dofs * sizeof *jet);
    jet[0] = 0.0;
    siac_evaluate_on_grid(grid->dimension, terms, jet, scratch, corrections + i * grid->points);
  }
  const siac_point_matrix* const anchors[3] = {&grid->anchors[0], &grid->anchors[1],
                                               &grid->anchors[2]};
  siac_evaluate_on_grid(grid->dimension, anchors, piece->anchors, scratch, base);
  int count = corners;
  for (int i = 0; i < corners; ++i) {
    double excess[SIAC_MOST_CORNERS] = {0};
    cuts[i].drop = excess[i] = piece->jets[i][0] - piece->anchors[i];
    if (excess[i] != 0) {
      siac_evaluate_on_grid(grid->dimension, anchors, excess, scratch,
                            corrections + (int64_t)count++ * grid->points);
    }
  }
  double scales[2 * SIAC_MOST_CORNERS];
  siac_limit_corrections(bounds, grid->points, base, count, corrections, scales);
  for (int i = 0, next = corners; i < corners; ++i) {
    cuts[i].shrink = 1 - scales[i];
    cuts[i].drop *= cuts[i].drop != 0 ? 1 - scales[next++] : 0.0;
  }
}

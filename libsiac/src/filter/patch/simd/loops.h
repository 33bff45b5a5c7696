/* The patch filter's inner loops, compiled for each instruction set.
 *
 * They fit a group of vertices at once, one to a lane. No lane ever meets another, and every sum
 * runs in order, so a vertex's fit does not depend on its group. */
#ifndef SIAC_PATCH_SIMD_LOOPS_H
#define SIAC_PATCH_SIMD_LOOPS_H

#include "filter/simd/choice.h"
#include "math/monomials.h"

#include <stdint.h>

enum { SIAC_PATCH_LANES = 8 };

#define SIAC_FOR_LANES(lane) for (int(lane) = 0; (lane) < SIAC_PATCH_LANES; ++(lane))

/* One number for each vertex of a group. */
typedef struct siac_lanes {
  double at[SIAC_PATCH_LANES];
} siac_lanes;

/* A siac_local_frame for each. */
typedef struct siac_lane_frames {
  siac_lanes origin[3];
  siac_lanes axes[3][3];
} siac_lane_frames;

/* A matrix for each. Entry (i, j) is data[i * stride + j]. */
typedef struct siac_lane_matrix {
  siac_lanes* data;
  int64_t stride;
  int rows;
  int columns;
} siac_lane_matrix;

/* One matrix for all. Entry (i, j) is data[i * down + j * across]. */
typedef struct siac_strided {
  const double* data;
  int64_t down;
  int64_t across;
} siac_strided;

/* Values, and their derivatives along x, y and z. */
typedef union siac_derivatives {
  struct {
    siac_lanes value;
    siac_lanes gradient[3];
    siac_lanes hessian[3][3];
  };
  siac_lanes entries[13];
} siac_derivatives;

/* How many entries are up to an order. */
static inline int siac_derivative_count(int order) {
  return order == 0 ? 1 : (order == 1 ? 4 : 13);
}

/* Symmetric and lower triangular matrices are packed by rows. This is where a row starts. */
static inline int siac_packed_row(int row) {
  return row * (row + 1) / 2;
}

typedef struct siac_patch_loops {
  /* Turns rows of x, y and z into coordinates in the frames. The first `points` rows are points,
   * and the rest are vectors. */
  void (*to_frames)(const siac_lane_frames* frames, int points, siac_lane_matrix vectors);
  /* Completes rows of monomials, in which those of degree 1 are set. */
  void (*monomials)(const siac_monomials* monomials, siac_lane_matrix rows);
  /* Sets the rows to the Bernstein moments of the monomials up to a degree, given the corners of a
   * straight simplex. `scratch` has room for recipe->degree + 1 such rows. */
  void (*moments)(const siac_moment_recipe* recipe, int degree, siac_lane_matrix corners,
                  siac_lanes* scratch, siac_lane_matrix rows);
  /* out = scale matrix in */
  void (*transform)(siac_strided matrix, siac_lane_matrix in, const siac_lanes* scale,
                    siac_lane_matrix out);
  /* The same for a diagonal matrix. */
  void (*scale_rows)(const double* diagonal, siac_lane_matrix in, const siac_lanes* scale,
                     siac_lane_matrix out);
  /* out = matrix in */
  void (*multiply)(siac_lane_matrix matrix, const siac_lanes* in, siac_lanes* out);
  /* sums += matrix' in */
  void (*project)(siac_lane_matrix matrix, const siac_lanes* in, siac_lanes* sums);
  /* gram += matrix' matrix */
  void (*add_gram)(siac_lane_matrix matrix, siac_lanes* gram);
  /* Cholesky's factor, with reciprocals on its diagonal. A term is left out if its pivot is not
   * above `singular` times its diagonal entry. `smallest` gets the least such ratio, or then 0. */
  void (*factor)(const siac_lanes* gram, int terms, double singular, siac_lanes* factor,
                 siac_lanes* smallest);
  /* These divide x by the factor, and by its transpose. */
  void (*solve_lower)(const siac_lanes* factor, int terms, siac_lanes* x);
  void (*solve_upper)(const siac_lanes* factor, int terms, siac_lanes* x);
  /* The values at rows of coordinates, of polynomials with coefficients in Horner's order. */
  void (*evaluate)(int degree, const siac_lanes* coefficients, siac_lane_matrix points,
                   siac_lanes* values);
  /* Here the first `count` lanes are points x. Adds one polynomial, up to that order of derivative,
   * times their weights. */
  void (*add_polynomial)(const siac_polynomial* polynomial, const siac_lanes x[3], int count,
                         int order, const siac_lanes* weights, siac_derivatives* sums);
} siac_patch_loops;

const siac_patch_loops* siac_portable_patch_loops(void);
const siac_patch_loops* siac_avx2_patch_loops(void);
const siac_patch_loops* siac_avx512_patch_loops(void);

#endif

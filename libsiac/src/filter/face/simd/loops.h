/* The face filter's inner loops, compiled for each instruction set. */
#ifndef SIAC_FACE_SIMD_LOOPS_H
#define SIAC_FACE_SIMD_LOOPS_H

#include "filter/simd/choice.h"
#include "siac/element.h"

#include <stdint.h>

/* The result's degree is two above the data's. */
enum { SIAC_FACE_MAX_DEGREE = SIAC_MAX_DEGREE, SIAC_FACE_MAX_COUNT = SIAC_FACE_MAX_DEGREE + 3 };

/* A polynomial on the unit cube. Its modes are Legendre's, each with a mean square of 1, and run
 * with the first axis fastest. A missing axis has one mode. */
typedef struct siac_tensor {
  int counts[3];
  double* modes;
} siac_tensor;

/* A model of four elements together has this many modes at most. */
enum { SIAC_FACE_MOST_MODES = 5 * (SIAC_FACE_MAX_DEGREE + 1) };

/* Mode n at t is rising[n] (2t - 1) times mode n - 1, less falling[n] times mode n - 2. */
typedef struct siac_unit_recurrence {
  double rising[SIAC_FACE_MOST_MODES];
  double falling[SIAC_FACE_MOST_MODES];
  double coupling[SIAC_FACE_MOST_MODES]; /* 1 / rising, and 0 for mode 0 */
} siac_unit_recurrence;

/* C = A B, or C += A B. Each entry is summed in the order of the inner index, whatever the sizes.
 */
typedef struct siac_matrix_product {
  int rows;
  int inner;
  int columns;
  const double* a; /* entry (i, j) is a[i * a_row + j * a_column] */
  int64_t a_row;
  int64_t a_column;
  const double* b; /* entry (i, j) is b[i * b_row + j] */
  int64_t b_row;
  double* c;
  int64_t c_row;
  int adds;
} siac_matrix_product;

/* Three arrays, one for each coordinate. */
typedef struct siac_scattered {
  int count;
  double* along[3];
} siac_scattered;

typedef struct siac_face_loops {
  void (*multiply)(const siac_matrix_product* product);
  /* The sum of `count` arrays of `size` numbers, each times its weight. */
  void (*combine)(int count, const double* weights, const double* const* arrays, int size,
                  double* sum);
  /* Sets each power to (the least of the forms / its own) ^ exponent, or to 0 if its form is not
   * positive. The count is a multiple of 8. */
  void (*compare)(int count, const double* forms, int exponent, double* powers);
  /* The sum of the squares of scale (a - b), or of scale a if b is null. */
  double (*squares)(int count, const double* a, const double* b, double scale);
  /* From a map's tangents, [axis][coordinate][point], finds the gradients of the reference
   * coordinates, laid out alike. Only the first `dimension` axes are read and written. */
  void (*find_duals)(int dimension, int points, const double* tangents, double* duals);
  void (*evaluate)(const siac_unit_recurrence* recurrence, const siac_tensor* tensor,
                   const siac_scattered* xi, double* values);
  /* Improves each xi by Newton's method, until a quadrilateral or hexahedron maps it to its target,
   * but moves it no further than `reach` along an axis. Replaces each target by what is missed.
   * The map has three coordinates for each mode. */
  void (*invert)(const siac_unit_recurrence* recurrence, const siac_tensor* map, int dimension,
                 double reach, const siac_scattered* xi, const siac_scattered* targets);
} siac_face_loops;

const siac_face_loops* siac_portable_face_loops(void);
const siac_face_loops* siac_avx2_face_loops(void);
const siac_face_loops* siac_avx512_face_loops(void);

#endif

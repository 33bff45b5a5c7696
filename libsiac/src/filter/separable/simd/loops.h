/* The engine's inner loops, compiled once for each instruction set.
 *
 * The order of a sum depends on its weights alone, whatever the blocking, so a result does not
 * depend on the tile or thread that computes it. */
#ifndef SIAC_SEPARABLE_SIMD_LOOPS_H
#define SIAC_SEPARABLE_SIMD_LOOPS_H

#include "base/numbers.h"
#include "filter/bounds.h"
#include "filter/separable/operator/operator.h"
#include "filter/separable/simd/lines.h"
#include "filter/separable/simd/points.h"
#include "filter/simd/choice.h"
#include "filter/terms.h"

/* Memory that the loops ask for during other work, moving on by `step` bytes for each cache line
 * that they compute. The address is only a hint, and may run past the array's end. */
typedef struct siac_fetch {
  uintptr_t address;
  int64_t step;
} siac_fetch;

/* The along loop is fastest with at least this many lines. */
enum { SIAC_LINES_AT_ONCE = 8 };

/* Applies dense weights along lines: vectors span outputs that lie side by side. */
typedef struct siac_along {
  const double* weights; /* for each column, one for each output */
  int64_t column_stride;
  int64_t column_count;
  const int64_t* column_offsets; /* of their inputs */
  int output_count;
  int64_t line_count;
  const double* const* inputs;
  int64_t input_offset;
  double* const* outputs;
  int64_t output_offset;
  /* All of that is done `repeats` times, these steps apart. */
  int64_t repeats;
  int64_t weight_step;
  int64_t input_step;
  int64_t output_step;
} siac_along;

/* Applies a sweep along lines, where each group is a node on from the last: vectors span groups.
 */
typedef struct siac_nodewise {
  const siac_sweep* sweep;
  int64_t lanes;       /* the groups */
  const double* input; /* read up to two vectors past the last window */
  int64_t dof_stride;
  double* output;
  int64_t row_stride; /* 1 where rows are SIAC_USUAL_SAMPLES samples */
  int64_t repeats;    /* as above */
  int64_t input_step;
  int64_t output_step;
  double* scratch; /* if it is factored, for as much as one repeat may read */
  siac_fetch* upcoming;
} siac_nodewise;

enum { SIAC_MOST_GROUPS_ACROSS = 24 };

/* Applies a sweep across lines: vectors span neighbouring nodes. Each few vectors go through all
 * the groups, so that the inputs which groups share come from the nearest cache. */
typedef struct siac_across {
  const siac_sweep* sweep;
  int64_t group_count;
  const double* const* nodes; /* the first line of each in the groups' window */
  int64_t input_offset;       /* to add to each */
  int64_t dof_stride;
  int64_t lanes; /* a multiple of SIAC_WIDEST_VECTOR */
  double* output;
  int64_t row_stride;
  int64_t repeats; /* as above */
  int64_t input_step;
  int64_t output_step;
  int far; /* whether the lines have left the core's own caches */
} siac_across;

/* Mode n is the sum over j of entry[n][j] times the value at node j. */
typedef struct siac_nodal_basis {
  int dofs;
  double entry[SIAC_MAX_MODES][SIAC_MAX_MODES];
} siac_nodal_basis;

typedef struct siac_loops {
  int lanes; /* in a vector */
  /* With `nan_safe` set, zero weights are skipped, slowly, so that they do not spread a NaN. */
  void (*along)(const siac_along* job, int nan_safe);
  void (*nodewise)(const siac_nodewise* job, int nan_safe);
  void (*across)(const siac_across* job, int nan_safe);
  /* Puts value v of each of `count` tuples in line v. Returns non-zero if it met a NaN or an
   * infinity. */
  int (*split_tuples)(double* lines, int64_t line_stride, const double* tuples, int64_t tuple_size,
                      int64_t count);
  /* Takes lines of values at the nodes, a stride apart, to the modes, in whole vectors. */
  void (*to_modes)(const siac_nodal_basis* basis, double* lines, int64_t stride, int64_t lanes);
  /* These two work in whole vectors. The first adds weight * term to adjacent lines of `sum`, and
   * skips a term of weight 0. If `term` is `sum`, it multiplies that instead. The second adds
   * (scale * (a - b))^2 over lines to `sums`; a null `b` is zero. */
  void (*add_weighted)(double* sum, const double* term, const double* weights, int64_t lanes,
                       int64_t lines);
  void (*squared_distances)(const siac_lines* a, const siac_lines* b, const siac_line_counts* lines,
                            double scale, int64_t lanes, double* sums);
  /* The extremes of a tensor of coefficients on a grid of points. NaNs add nothing. */
  siac_bounds (*extremes)(const siac_point_matrix* const along[3], const double* tensor,
                          const int64_t strides[3]);
  /* Replaces each of the first `count` values by the largest of `width` from there, a stride apart.
   */
  void (*largest)(double* values, int64_t stride, int width, int64_t count);
  siac_stream_function stream; /* other threads see its stores after end_streaming */
  void (*end_streaming)(void);
} siac_loops;

/* The last two exist on x86-64 alone. */
const siac_loops* siac_portable_loops(void);
const siac_loops* siac_avx2_loops(void);
const siac_loops* siac_avx512_loops(void);

void siac_avx2_stream(const siac_terms* terms, int64_t first, int64_t count, siac_type type,
                      void* to);

#endif

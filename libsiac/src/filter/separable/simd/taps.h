/* The whole-element taps of a factored sweep; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_TAPS_H
#define SIAC_SEPARABLE_SIMD_TAPS_H

#include "filter/separable/simd/fetch.h"
#include "filter/simd/vectors.h"

enum { TAPPED_VECTORS = 2, TAPPED_LANES = TAPPED_VECTORS * LANES };

/* The window starts at `first`, and wraps. */
BLOCK vector tap_sum(const vector* weights, const vector* window, int first, int taps) {
  vector sum = weights[0] * (window[first % taps] + window[(first + taps - 1) % taps]);
  UNROLLED for (int i = 1; i < taps / 2; ++i) {
    sum = multiply_add(weights[i],
                       window[(first + i) % taps] + window[(first + taps - 1 - i) % taps], sum);
  }
  return multiply_add(weights[taps / 2], window[(first + taps / 2) % taps], sum);
}

BLOCK void splat_taps(const siac_operator* op, int taps, vector* weights) {
  UNROLLED for (int i = 0; i <= taps / 2; ++i) {
    weights[i] = splat(op->taps[i]);
  }
}

/* Unless `ahead` is 0, also asks for the lanes that much further on. */
BLOCK vector load_and_look_ahead(const double* from, int64_t ahead) {
  if (ahead) {
    __builtin_prefetch(from + ahead);
  }
  return load_once(from);
}

/* Slides a window of registers down a list of nodes, so that each is loaded once. */
BLOCK void slide_taps(const vector* weights, int taps, const double* const* nodes, int64_t count,
                      int64_t lane, int64_t ahead, double* output, int64_t output_stride) {
  vector window[SIAC_MOST_TAPS];
  UNROLLED for (int i = 0; i < taps - 1; ++i) {
    window[i] = load_and_look_ahead(nodes[i] + lane, ahead);
  }
  nodes += taps - 1;
  for (; count >= taps; count -= taps, nodes += taps, output += taps * output_stride) {
    UNROLLED for (int i = 0; i < taps; ++i) {
      window[(i + taps - 1) % taps] = load_and_look_ahead(nodes[i] + lane, ahead);
      store(output + i * output_stride, tap_sum(weights, window, i, taps));
    }
  }
  UNROLLED for (int i = 0; i < taps - 1; ++i) {
    if (i >= count) {
      return;
    }
    window[(i + taps - 1) % taps] = load_and_look_ahead(nodes[i] + lane, ahead);
    store(output + i * output_stride, tap_sum(weights, window, i, taps));
  }
}

/* Taps `count` nodes across lines, for one or two vectors, into [node][dof][TAPPED_LANES]. */
BLOCK void tap_across_with(int taps, const siac_across* job, int64_t count, int64_t lane,
                           int vectors, double* output) {
  const int dofs = (taps + 1) / 2;
  const double* const* nodes = job->nodes;
  const int64_t dof_stride = job->dof_stride;
  vector weights[SIAC_MOST_TAPS];
  splat_taps(job->sweep->op, taps, weights);
  ROLLED for (int dof = 0; dof < dofs; ++dof, lane += dof_stride, output += TAPPED_LANES) {
    slide_taps(weights, taps, nodes, count, lane, TAPPED_LANES, output, dofs * TAPPED_LANES);
    if (vectors > 1) {
      slide_taps(weights, taps, nodes, count, lane + LANES,
                 2 * sizeof(vector) > SIAC_CACHE_LINE ? TAPPED_LANES : 0, output + LANES,
                 dofs * TAPPED_LANES);
    }
  }
}

/* Calls a function with the operator's number of taps as a constant, its first argument. */
#define WITH_TAPS(op, function, ...)                                                               \
  ((op)->tap_count == 5    ? function(5, __VA_ARGS__)                                              \
   : (op)->tap_count == 7  ? function(7, __VA_ARGS__)                                              \
   : (op)->tap_count == 9  ? function(9, __VA_ARGS__)                                              \
   : (op)->tap_count == 11 ? function(11, __VA_ARGS__)                                             \
   : (op)->tap_count == 13 ? function(13, __VA_ARGS__)                                             \
                           : function(SIAC_MOST_TAPS, __VA_ARGS__))

static __attribute__((noinline)) void tap_across(const siac_across* job, int64_t count,
                                                 int64_t lane, int vectors, double* output) {
  WITH_TAPS(job->sweep->op, tap_across_with, job, count, lane, vectors, output);
}

/* Along a line the window is the same lanes, each a node on, and overlaps the next vector's. */
BLOCK void tap_line(const vector* weights, int taps, const double* input, int64_t lanes,
                    double* output, siac_fetch* upcoming) {
  const int shared = (int)siac_max(taps - LANES, 0);
  vector window[SIAC_MOST_TAPS];
  UNROLLED for (int i = 0; i < shared; ++i) {
    window[i] = load_once(input + i);
  }
  for (int64_t lane = 0; lane < lanes; lane += LINE_VALUES) {
    fetch_lines(upcoming, 1);
    UNROLLED for (int v = 0; v < LINE_VALUES; v += LANES) {
      UNROLLED for (int i = shared; i < taps; ++i) {
        window[i] = load_shifted(input + lane + v, i);
      }
      store(output + lane + v, tap_sum(weights, window, 0, taps));
      UNROLLED for (int i = 0; i < shared; ++i) {
        window[i] = window[i + LANES];
      }
    }
  }
}

BLOCK void tap_along_with(int taps, const siac_nodewise* job, const double* input, int64_t lanes,
                          double* output, siac_fetch* upcoming) {
  const int64_t stride = job->dof_stride;
  vector weights[SIAC_MOST_TAPS];
  splat_taps(job->sweep->op, taps, weights);
  siac_fetch local = *upcoming;
  ROLLED for (int dof = 0; dof < (taps + 1) / 2; ++dof) {
    tap_line(weights, taps, input + dof * stride, lanes, output + dof * stride, &local);
  }
  *upcoming = local;
}

/* Taps the lines of each dof along x, into lines the same stride apart. */
static __attribute__((noinline)) void tap_along(const siac_nodewise* job, const double* input,
                                                int64_t lanes, double* output,
                                                siac_fetch* upcoming) {
  WITH_TAPS(job->sweep->op, tap_along_with, job, input, lanes, output, upcoming);
}

#endif

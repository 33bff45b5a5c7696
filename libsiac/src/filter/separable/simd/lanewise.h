/* Adaptive's loops, which treat each node alone; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_LANEWISE_H
#define SIAC_SEPARABLE_SIMD_LANEWISE_H

#include "filter/separable/simd/loops.h"
#include "filter/simd/vectors.h"

static void add_weighted(double* sum, const double* term, const double* weights, int64_t lanes,
                         int64_t lines) {
  for (int64_t lane = 0; lane < lanes; lane += LANES) {
    const vector weight = load(weights + lane);
    const mask none = (mask)(weight == 0);
    for (int64_t i = lane; i < lines * lanes; i += lanes) {
      const vector before = term == sum ? splat(0.0) : load(sum + i);
      store(sum + i, choose(none, before, multiply_add(weight, load(term + i), before)));
    }
  }
}

BLOCK void squared_distance_block(const siac_lines* a, const siac_lines* b,
                                  const siac_line_counts* lines, double scale, int64_t lane,
                                  int vectors, double* results) {
  vector sums[4] = {0};
  for (int c = 0; c < lines->components; ++c) {
    for (int z = 0; z < lines->dofs[2]; ++z) {
      for (int y = 0; y < lines->dofs[1]; ++y) {
        const double* from_a = siac_line_at(a, c, 0, y, z) + lane;
        const double* from_b = b ? siac_line_at(b, c, 0, y, z) + lane : NULL;
        for (int x = 0; x < lines->dofs[0]; ++x) {
          UNROLLED for (int v = 0; v < vectors; ++v) {
            const vector less = b ? load(from_b + x * b->dof_strides[0] + v * LANES) : splat(0.0);
            const vector difference =
                scale * (load(from_a + x * a->dof_strides[0] + v * LANES) - less);
            sums[v] = multiply_add(difference, difference, sums[v]);
          }
        }
      }
    }
  }
  UNROLLED for (int v = 0; v < vectors; ++v) {
    store(results + lane + v * LANES, load(results + lane + v * LANES) + sums[v]);
  }
}

static void squared_distances(const siac_lines* a, const siac_lines* b,
                              const siac_line_counts* lines, double scale, int64_t lanes,
                              double* sums) {
  int64_t lane = 0;
  for (; lane + 3 * LANES < lanes; lane += 4 * LANES) {
    squared_distance_block(a, b, lines, scale, lane, 4, sums);
  }
  for (; lane + LANES < lanes; lane += 2 * LANES) {
    squared_distance_block(a, b, lines, scale, lane, 2, sums);
  }
  if (lane < lanes) {
    squared_distance_block(a, b, lines, scale, lane, 1, sums);
  }
}

static void largest(double* values, int64_t stride, int width, int64_t count) {
  int64_t i = 0;
  for (; i + LINE_VALUES <= count; i += LINE_VALUES) {
    vector found[LINE_VALUES / LANES];
    UNROLLED for (int v = 0; v < LINE_VALUES / LANES; ++v) {
      found[v] = load(values + i + v * LANES);
    }
    for (int64_t next = i + stride; next < i + width * stride; next += stride) {
      UNROLLED for (int v = 0; v < LINE_VALUES / LANES; ++v) {
        found[v] = greater(load(values + next + v * LANES), found[v]);
      }
    }
    UNROLLED for (int v = 0; v < LINE_VALUES / LANES; ++v) {
      store(values + i + v * LANES, found[v]);
    }
  }
  for (; i < count; ++i) {
    for (int64_t next = i + stride; next < i + width * stride; next += stride) {
      values[i] = values[next] > values[i] ? values[next] : values[i];
    }
  }
}

#endif

/* The loops of loops.h. The including file defines `vector`, its LANES, splat() and multiply_add(),
 * and SIDE: that of the largest square of sums that its registers hold, from 3 to 5. */
#ifndef SIAC_PATCH_SIMD_BODIES_H
#define SIAC_PATCH_SIMD_BODIES_H

#include "filter/patch/simd/horner.h"
#include "filter/patch/simd/moments.h"
#include "filter/patch/simd/products.h"

#include <math.h>

static void to_frames(const siac_lane_frames* frames, int points, siac_lane_matrix vectors) {
  FOR_PARTS(part) {
    for (int row = 0; row < vectors.rows; ++row) {
      siac_lanes* entries = vectors.data + row * vectors.stride;
      vector x[3];
      UNROLLED for (int i = 0; i < 3; ++i) {
        x[i] = load(entries[i].at + part) -
               (row < points ? load(frames->origin[i].at + part) : splat(0));
      }
      for (int axis = 0; axis < vectors.columns; ++axis) {
        vector y = splat(0);
        UNROLLED for (int i = 0; i < 3; ++i) {
          y = multiply_add(load(frames->axes[axis][i].at + part), x[i], y);
        }
        store(entries[axis].at + part, y);
      }
    }
  }
}

BLOCK void complete_rows(const siac_monomials* monomials, siac_lane_matrix m, int row, int rows) {
  FOR_PARTS(part) {
    siac_lanes* first = m.data + row * m.stride;
    UNROLLED for (int i = 0; i < rows; ++i) {
      store(first[i * m.stride].at + part, splat(1));
    }
    for (int term = 1 + monomials->dimension; term < m.columns; ++term) {
      const int axis = monomials->axis[term];
      const int lower = monomials->lower[term];
      UNROLLED for (int i = 0; i < rows; ++i) {
        siac_lanes* own = first + i * m.stride;
        store(own[term].at + part, load(own[lower].at + part) * load(own[1 + axis].at + part));
      }
    }
  }
}

static void complete_monomials(const siac_monomials* monomials, siac_lane_matrix rows) {
  for (int row = 0; row < rows.rows; row += SIDE) {
    WITH_SIZE(rows.rows - row, complete_rows, monomials, rows, row);
  }
}

static void scale_rows(const double* diagonal, siac_lane_matrix in, const siac_lanes* scale,
                       siac_lane_matrix out) {
  for (int row = 0; row < in.rows; ++row) {
    FOR_PARTS(part) {
      const vector factor = load(scale->at + part) * splat(diagonal[row]);
      for (int column = 0; column < in.columns; ++column) {
        store(out.data[row * out.stride + column].at + part,
              factor * load(in.data[row * in.stride + column].at + part));
      }
    }
  }
}

/* `entry` less the dot product of two rows. */
BLOCK vector less_product(const siac_lanes* entry, const siac_lanes* a, const siac_lanes* b,
                          int count, int part) {
  vector rest = load(entry->at + part);
  for (int i = 0; i < count; ++i) {
    rest = multiply_add(-load(a[i].at + part), load(b[i].at + part), rest);
  }
  return rest;
}

static void factor_gram(const siac_lanes* gram, int terms, double singular, siac_lanes* factor,
                        siac_lanes* smallest) {
  FOR_PARTS(part) {
    vector least = splat(1);
    for (int j = 0; j < terms; ++j) {
      siac_lanes* own = factor + siac_packed_row(j);
      const siac_lanes* diagonal = gram + siac_packed_row(j) + j;
      vector pivot = less_product(diagonal, own, own, j, part);
      const mask regular = pivot > splat(singular) * load(diagonal->at + part);
      const vector ratio = choose(regular, pivot / load(diagonal->at + part), splat(0));
      least = choose(ratio < least, ratio, least);
      pivot = choose(regular, pivot, splat(INFINITY));
      UNROLLED for (int lane = 0; lane < LANES; ++lane) {
        pivot[lane] = sqrt(pivot[lane]);
      }
      const vector reciprocal = splat(1) / pivot;
      store(own[j].at + part, reciprocal);
      for (int i = j + 1; i < terms; ++i) {
        const int row = siac_packed_row(i);
        store(factor[row + j].at + part,
              reciprocal * less_product(gram + row + j, factor + row, own, j, part));
      }
    }
    store(smallest->at + part, least);
  }
}

static void solve_lower(const siac_lanes* factor, int terms, siac_lanes* x) {
  for (int i = 0; i < terms; ++i) {
    const siac_lanes* row = factor + siac_packed_row(i);
    FOR_PARTS(part) {
      store(x[i].at + part, load(row[i].at + part) * less_product(x + i, row, x, i, part));
    }
  }
}

static void solve_upper(const siac_lanes* factor, int terms, siac_lanes* x) {
  for (int i = terms - 1; i >= 0; --i) {
    const siac_lanes* row = factor + siac_packed_row(i);
    FOR_PARTS(part) {
      const vector solved = load(row[i].at + part) * load(x[i].at + part);
      store(x[i].at + part, solved);
      for (int j = i - 1; j >= 0; --j) {
        store(x[j].at + part, multiply_add(-solved, load(row[j].at + part), load(x[j].at + part)));
      }
    }
  }
}

static const siac_patch_loops LOOPS = {
    to_frames, complete_monomials, moments,     transform,   scale_rows, multiply,      project,
    add_gram,  factor_gram,        solve_lower, solve_upper, evaluate,   add_polynomial};

#endif

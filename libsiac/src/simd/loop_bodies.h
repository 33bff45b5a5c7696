/* The loops of loops.h, for a file that has defined its vectors:
 *   vector, LANES                      the type and its length
 *   MAX_LINES, ACROSS_VECTORS          blocking, to suit the number of registers
 *   splat, multiply_add, store_past_cache, end_streaming
 *
 * The block functions are inlined with constant sizes, which keeps their sums in registers. */
#ifndef SIAC_SIMD_LOOP_BODIES_H
#define SIAC_SIMD_LOOP_BODIES_H

#include "simd/loops.h"

#define BLOCK static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

enum { GROUP_VECTORS = SIAC_X_GROUP_ROWS / LANES, MAX_ROWS = 4, CACHE_LINE = 64 };

typedef int64_t mask __attribute__((vector_size(sizeof(vector))));
typedef float narrow_vector __attribute__((vector_size(sizeof(vector) / 2)));

BLOCK vector load(const double* from) {
  vector value;
  memcpy(&value, from, sizeof value);
  return value;
}

BLOCK void store(double* to, vector value) {
  memcpy(to, &value, sizeof value);
}

BLOCK vector choose(mask condition, vector yes, vector no) {
  return (vector)(((mask)yes & condition) | ((mask)no & ~condition));
}

BLOCK void along_block(const siac_along* job, int64_t first_line, int lines, int careful) {
  const siac_operator* op = job->op;
  const double* inputs[MAX_LINES];
  UNROLLED for (int l = 0; l < lines; ++l) {
    inputs[l] = job->inputs[first_line + l];
  }
  for (int64_t index = job->groups.first; index < job->groups.end; ++index) {
    const siac_group group = op->groups[index];
    const double* weights = op->weights + group.weights;
    const int64_t start = (group.first_site - job->first_site) * job->site_stride;
    const int columns = group.sites * op->input_slots;
    vector sums[MAX_LINES][GROUP_VECTORS] = {0};
    for (int column = 0; column < columns; ++column, weights += SIAC_X_GROUP_ROWS) {
      const int64_t offset = start + job->column_offsets[column];
      UNROLLED for (int l = 0; l < lines; ++l) {
        const vector input = splat(inputs[l][offset]);
        UNROLLED for (int v = 0; v < GROUP_VECTORS; ++v) {
          const vector weight = load(weights + v * LANES);
          sums[l][v] = multiply_add(
              weight, careful ? choose((mask)(weight != 0), input, weight) : input, sums[l][v]);
        }
      }
    }
    UNROLLED for (int l = 0; l < lines; ++l) {
      double* output =
          job->outputs[first_line + l] + (index - job->groups.first) * SIAC_X_GROUP_ROWS;
      UNROLLED for (int v = 0; v < GROUP_VECTORS; ++v) {
        store(output + v * LANES, sums[l][v]);
      }
    }
  }
}

static void along(const siac_along* job, int careful) {
  for (int64_t line = 0; line < job->line_count;) {
    const int64_t left = job->line_count - line;
    if (careful) {
      along_block(job, line++, 1, 1);
    } else if (left % MAX_LINES == 0 || left > 2 * (MAX_LINES - 1)) {
      along_block(job, line, MAX_LINES, 0);
      line += MAX_LINES;
    } else if (left >= MAX_LINES - 1) {
      along_block(job, line, MAX_LINES - 1, 0);
      line += MAX_LINES - 1;
    } else if (MAX_LINES > 5 && left >= 4) {
      along_block(job, line, MAX_LINES > 5 ? 4 : 1, 0);
      line += 4;
    } else if (left >= 3) {
      along_block(job, line, 3, 0);
      line += 3;
    } else if (left == 2) {
      along_block(job, line, 2, 0);
      line += 2;
    } else {
      along_block(job, line++, 1, 0);
    }
  }
}

BLOCK void across_block(const siac_across* job, int first_row, int rows, int64_t lane, int vectors,
                        int careful) {
  vector sums[MAX_ROWS][ACROSS_VECTORS] = {0};
  const double* weights = job->weights + first_row;
  for (int column = 0; column < job->columns; ++column, weights += job->rows) {
    const double* input = job->inputs[column] + job->input_offset + lane;
    vector inputs[ACROSS_VECTORS];
    UNROLLED for (int v = 0; v < vectors; ++v) {
      inputs[v] = load(input + v * LANES);
    }
    UNROLLED for (int r = 0; r < rows; ++r) {
      if (careful && weights[r] == 0.0) {
        continue;
      }
      const vector weight = splat(weights[r]);
      UNROLLED for (int v = 0; v < vectors; ++v) {
        sums[r][v] = multiply_add(weight, inputs[v], sums[r][v]);
      }
    }
  }
  double* output = job->output + first_row * job->row_stride + lane;
  const int64_t row_stride = job->row_stride;
  UNROLLED for (int r = 0; r < rows; ++r) {
    UNROLLED for (int v = 0; v < vectors; ++v) {
      store(output + r * row_stride + v * LANES, sums[r][v]);
    }
  }
}

BLOCK void across_rows(const siac_across* job, int first_row, int rows, int careful) {
  int64_t lane = 0;
  for (; lane + ACROSS_VECTORS * LANES <= job->lanes; lane += ACROSS_VECTORS * LANES) {
    across_block(job, first_row, rows, lane, ACROSS_VECTORS, careful);
  }
  for (; lane < job->lanes; lane += LANES) {
    across_block(job, first_row, rows, lane, 1, careful);
  }
}

static void across(const siac_across* job, int careful) {
  for (int row = 0; row < job->rows;) {
    const int left = job->rows - row;
    if (careful) {
      across_rows(job, row++, 1, 1);
    } else if (left % 4 == 0) {
      across_rows(job, row, 4, 0);
      row += 4;
    } else if (left >= 3) {
      across_rows(job, row, 3, 0);
      row += 3;
    } else if (left == 2) {
      across_rows(job, row, 2, 0);
      row += 2;
    } else {
      across_rows(job, row++, 1, 0);
    }
  }
}

static void blend(double* first, const double* second, const double* shares, int64_t lanes) {
  for (int64_t lane = 0; lane < lanes; lane += LANES) {
    const vector share = load(shares + lane);
    const vector a = load(first + lane);
    const vector b = load(second + lane);
    const vector mixed = multiply_add(share, a - b, b);
    store(first + lane, choose((mask)(share == 1), a, choose((mask)(share == 0), b, mixed)));
  }
}

/* Times zero, a finite number has no bits set but its sign, and any other is a NaN. */
BLOCK int any_spoiled(mask vector_bits, double scalar_sum) {
  int64_t bits = 0;
  for (int lane = 0; lane < LANES; ++lane) {
    bits |= vector_bits[lane];
  }
  return (bits & INT64_MAX) != 0 || scalar_sum != 0.0;
}

static int copy_doubles(double* to, const double* from, int64_t count) {
  mask bits = {0};
  double sum = 0.0;
  int64_t i = 0;
  for (; i + LANES <= count; i += LANES) {
    const vector value = load(from + i);
    store(to + i, value);
    bits |= (mask)(value * 0.0);
  }
  for (; i < count; ++i) {
    to[i] = from[i];
    sum += to[i] * 0.0;
  }
  return any_spoiled(bits, sum);
}

static int copy_floats(double* to, const float* from, int64_t count) {
  mask bits = {0};
  double sum = 0.0;
  int64_t i = 0;
  for (; i + LANES <= count; i += LANES) {
    narrow_vector narrow;
    memcpy(&narrow, from + i, sizeof narrow);
    const vector value = __builtin_convertvector(narrow, vector);
    store(to + i, value);
    bits |= (mask)(value * 0.0);
  }
  for (; i < count; ++i) {
    to[i] = from[i];
    sum += to[i] * 0.0;
  }
  return any_spoiled(bits, sum);
}

static void stream(double* to, const double* from, int64_t count) {
  enum { LINE_VALUES = CACHE_LINE / sizeof(double) };
  int64_t i = 0;
  for (; i < count && (uintptr_t)(to + i) % CACHE_LINE != 0; ++i) {
    to[i] = from[i];
  }
  for (; i + LINE_VALUES <= count; i += LINE_VALUES) {
    UNROLLED for (int v = 0; v < LINE_VALUES; v += LANES) {
      store_past_cache(to + i + v, load(from + i + v));
    }
  }
  for (; i < count; ++i) {
    to[i] = from[i];
  }
}

static const siac_loops LOOPS = {along,       across, blend,        copy_doubles,
                                 copy_floats, stream, end_streaming};

#endif

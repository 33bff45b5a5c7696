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

enum {
  GROUP_VECTORS = SIAC_X_GROUP_ROWS / LANES,
  MAX_ROWS = 4,
  CACHE_LINE = 64,
  LINE_VALUES = CACHE_LINE / sizeof(double)
};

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

/* Adds one column of one group to the sums of some lines. */
BLOCK void along_column(const siac_along* job, const siac_group* group, int column,
                        const double* const* inputs, int lines, int careful,
                        vector sums[][GROUP_VECTORS]) {
  const double* weights = job->op->weights + group->weights + column * SIAC_X_GROUP_ROWS;
  const int64_t offset =
      (group->first_site - job->first_site) * job->site_stride + job->column_offsets[column];
  UNROLLED for (int l = 0; l < lines; ++l) {
    const vector input = splat(inputs[l][offset]);
    UNROLLED for (int v = 0; v < GROUP_VECTORS; ++v) {
      const vector weight = load(weights + v * LANES);
      sums[l][v] = multiply_add(
          weight, careful ? choose((mask)(weight != 0), input, weight) : input, sums[l][v]);
    }
  }
}

/* Several groups at once make up for few lines, whose sums would wait on one another. */
BLOCK void along_block(const siac_along* job, int64_t index, int groups, int64_t first_line,
                       const double* const* inputs, int lines, int careful) {
  const siac_group* group = job->op->groups + index;
  const int slots = job->op->input_slots;
  int shared = group->sites * slots;
  UNROLLED for (int g = 1; g < groups; ++g) {
    shared = (int)siac_min(shared, group[g].sites * slots);
  }
  vector sums[MAX_LINES][GROUP_VECTORS] = {0};
  for (int column = 0; column < shared; ++column) {
    UNROLLED for (int g = 0; g < groups; ++g) {
      along_column(job, group + g, column, inputs, lines, careful, sums + g * lines);
    }
  }
  UNROLLED for (int g = 0; g < groups; ++g) {
    for (int column = shared; groups > 1 && column < group[g].sites * slots; ++column) {
      along_column(job, group + g, column, inputs, lines, careful, sums + g * lines);
    }
  }
  UNROLLED for (int i = 0; i < groups * lines; ++i) {
    double* output = job->outputs[first_line + i % lines] +
                     (index + i / lines - job->groups.first) * SIAC_X_GROUP_ROWS;
    UNROLLED for (int v = 0; v < GROUP_VECTORS; ++v) {
      store(output + v * LANES, sums[i][v]);
    }
  }
}

BLOCK void along_lines(const siac_along* given, int64_t first_line, int lines, int careful) {
  /* Copies, which the compiler can see that no store changes. */
  const siac_operator op = *given->op;
  siac_along job = *given;
  job.op = &op;
  const double* inputs[MAX_LINES];
  UNROLLED for (int l = 0; l < lines; ++l) {
    inputs[l] = job.inputs[first_line + l];
  }
  const int together = careful || lines > 3 ? 1 : (int)siac_min(MAX_LINES / lines, 4);
  /* Each block of lines fetches its share of what comes next, a little with each group. */
  const char* upcoming = (const char*)job.upcoming;
  int64_t fetched = job.upcoming_bytes * first_line / job.line_count;
  const int64_t fetch_end = job.upcoming_bytes * (first_line + lines) / job.line_count;
  const int64_t fetch_step = (fetch_end - fetched) / siac_range_length(job.groups) + 1;
  int64_t fetch_goal = fetched;
  int64_t index = job.groups.first;
  for (; index + together <= job.groups.end; index += together) {
    for (fetch_goal = siac_min(fetch_goal + together * fetch_step, fetch_end); fetched < fetch_goal;
         fetched += CACHE_LINE) {
      __builtin_prefetch(upcoming + fetched, 0, 2);
    }
    along_block(&job, index, together, first_line, inputs, lines, careful);
  }
  for (; together > 1 && index < job.groups.end; ++index) {
    along_block(&job, index, 1, first_line, inputs, lines, careful);
  }
}

static void along(const siac_along* job, int careful) {
  for (int64_t line = 0; line < job->line_count;) {
    const int64_t left = job->line_count - line;
    if (careful) {
      along_lines(job, line++, 1, 1);
    } else if (left % MAX_LINES == 0 || left > 2 * (MAX_LINES - 1)) {
      along_lines(job, line, MAX_LINES, 0);
      line += MAX_LINES;
    } else if (left >= MAX_LINES - 1) {
      along_lines(job, line, MAX_LINES - 1, 0);
      line += MAX_LINES - 1;
    } else if (MAX_LINES > 5 && left >= 4) {
      along_lines(job, line, MAX_LINES > 5 ? 4 : 1, 0);
      line += 4;
    } else if (left >= 3) {
      along_lines(job, line, 3, 0);
      line += 3;
    } else if (left == 2) {
      along_lines(job, line, 2, 0);
      line += 2;
    } else {
      along_lines(job, line++, 1, 0);
    }
  }
}

typedef enum weight_pattern { DENSE, TRIANGULAR, CAREFUL } weight_pattern;

BLOCK void across_block(const siac_across* job, int64_t index, int first_row, int rows,
                        int64_t lane, int vectors, weight_pattern pattern) {
  const siac_operator* op = job->op;
  const siac_group group = op->groups[index];
  const double* const* lines =
      job->inputs + (group.first_site - job->window.first) * op->input_slots;
  const double* const* end = lines + group.sites * op->input_slots;
  const double* weights = op->weights + group.weights + first_row;
  const int stride = pattern == TRIANGULAR ? rows : op->group_rows;
  vector sums[MAX_ROWS][ACROSS_VECTORS] = {0};
  while (lines < end) {
    UNROLLED for (int slot = 0; slot < (pattern == TRIANGULAR ? rows : 1); ++slot) {
      vector inputs[ACROSS_VECTORS];
      UNROLLED for (int v = 0; v < vectors; ++v) {
        inputs[v] = load(*lines + lane + v * LANES);
      }
      UNROLLED for (int r = 0; r < rows - slot; ++r) {
        if (pattern == CAREFUL && weights[r] == 0.0) {
          continue;
        }
        const vector weight = splat(weights[r]);
        UNROLLED for (int v = 0; v < vectors; ++v) {
          sums[r][v] = multiply_add(weight, inputs[v], sums[r][v]);
        }
      }
      ++lines;
      weights += stride;
    }
  }
  const int64_t row_stride = job->row_stride;
  double* output =
      job->output + ((index - job->groups.first) * op->group_rows + first_row) * row_stride + lane;
  UNROLLED for (int r = 0; r < rows; ++r) {
    UNROLLED for (int v = 0; v < vectors; ++v) {
      store(output + r * row_stride + v * LANES, sums[r][v]);
    }
  }
}

BLOCK void across_rows(const siac_across* job, int64_t index, int first_row, int rows, int64_t lane,
                       int vectors) {
  if (rows == job->op->group_rows && job->op->groups[index].triangular) {
    across_block(job, index, 0, rows, lane, vectors, TRIANGULAR);
  } else {
    across_block(job, index, first_row, rows, lane, vectors, DENSE);
  }
}

/* Asks early for the next lanes of some inputs: there are too many streams for the processor to
 * notice. */
BLOCK void prefetch_lanes(const siac_across* job, int64_t from, int64_t to, int64_t lane) {
  for (int64_t line = from; line < to; ++line) {
    UNROLLED for (int i = 0; i < ACROSS_VECTORS * LANES; i += LINE_VALUES) {
      __builtin_prefetch(job->inputs[line] + lane + i);
    }
  }
}

BLOCK void across_lanes(const siac_across* job, int64_t lane, int vectors, int careful) {
  const siac_operator* op = job->op;
  const int64_t lines = siac_range_length(job->window) * op->input_slots;
  const int64_t share = siac_divide_up(lines, siac_range_length(job->groups));
  for (int64_t index = job->groups.first; index < job->groups.end; ++index) {
    if (job->far && lane + 2 * ACROSS_VECTORS * LANES <= job->lanes) {
      const int64_t from = (index - job->groups.first) * share;
      prefetch_lanes(job, from, siac_min(lines, from + share), lane + ACROSS_VECTORS * LANES);
    }
    for (int row = 0; row < op->group_rows;) {
      const int left = op->group_rows - row;
      if (careful) {
        across_block(job, index, row++, 1, lane, vectors, CAREFUL);
      } else if (left % 4 == 0) {
        across_rows(job, index, row, 4, lane, vectors);
        row += 4;
      } else if (left >= 3) {
        across_rows(job, index, row, 3, lane, vectors);
        row += 3;
      } else if (left == 2) {
        across_rows(job, index, row, 2, lane, vectors);
        row += 2;
      } else {
        across_block(job, index, row++, 1, lane, vectors, DENSE);
      }
    }
  }
}

static void across(const siac_across* job, int careful) {
  int64_t lane = 0;
  for (; lane + ACROSS_VECTORS * LANES <= job->lanes; lane += ACROSS_VECTORS * LANES) {
    across_lanes(job, lane, ACROSS_VECTORS, careful);
  }
  for (; lane < job->lanes; lane += LANES) {
    across_lanes(job, lane, 1, careful);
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
  /* A row's last, partial line is stored through the cache, so fetch it meanwhile. */
  __builtin_prefetch(to + count - 1, 1);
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

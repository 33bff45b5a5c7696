#include "engine/operator.h"

#include "core/error.h"
#include "core/integers.h"
#include "core/memory.h"

#include <stdlib.h>

typedef struct builder {
  siac_operator* op;
  const siac_row_source* source;
  siac_row rows[SIAC_MAX_MODES]; /* a group is a site's slots, or SIAC_X_GROUP_ROWS rows */
  int64_t used;
  int64_t capacity;
} builder;

static int reserve_weights(builder* b, int64_t count) {
  if (b->used + count > INT32_MAX) {
    return 0;
  }
  if (b->used + count > b->capacity || !b->op->weights) {
    b->capacity = 2 * (b->used + count);
    double* grown = siac_allocate_aligned(b->capacity, sizeof(double));
    if (!grown) {
      return 0;
    }
    if (b->op->weights) {
      memcpy(grown, b->op->weights, (size_t)b->used * sizeof(double));
    }
    free(b->op->weights);
    b->op->weights = grown;
  }
  memset(b->op->weights + b->used, 0, (size_t)count * sizeof(double));
  return 1;
}

/* The output site of a row, which may lie outside the operator's. */
static int64_t site_of_row(const siac_operator* op, int64_t row) {
  const int64_t index = row - op->lead;
  return op->outputs.first + (index - siac_wrap(index, op->output_slots)) / op->output_slots;
}

static int compute_group(builder* b, int64_t index) {
  siac_operator* op = b->op;
  siac_range window = {0, 0};
  for (int r = 0; r < op->group_rows; ++r) {
    const int64_t row_index = index * op->group_rows + r;
    const int64_t site = site_of_row(op, row_index);
    siac_row* row = &b->rows[r];
    siac_row_clear(row, 0);
    if (site >= op->outputs.first && site < op->outputs.end) {
      b->source->make(b->source->context, site, (int)(row_index - siac_operator_row(op, site)),
                      row);
      window =
          siac_range_union(window, (siac_range){row->anchor + row->first, row->anchor + row->end});
    }
  }
  const int64_t sites = window.end - window.first;
  const int64_t count = sites * op->input_slots * op->group_rows;
  if (!reserve_weights(b, count)) {
    return 0;
  }
  op->groups[index] = (siac_group){window.first, (int16_t)sites, op->group_rows == op->input_slots,
                                   (int32_t)b->used};
  op->widest = (int)siac_max(op->widest, sites);
  for (int r = 0; r < op->group_rows; ++r) {
    siac_row* row = &b->rows[r];
    for (int site = row->first; site < row->end; ++site) {
      const int64_t column = (row->anchor + site - window.first) * op->input_slots;
      for (int slot = 0; slot < op->input_slots; ++slot) {
        op->weights[b->used + (column + slot) * op->group_rows + r] =
            (double)siac_row_site(row, site)[slot];
        op->groups[index].triangular &=
            r + slot < op->input_slots || siac_row_site(row, site)[slot] == 0;
      }
    }
  }
  b->used += count;
  return 1;
}

static int groups_repeat(const builder* b, int64_t first_group, int64_t end_group) {
  const siac_operator* op = b->op;
  const int64_t first = site_of_row(op, first_group * op->group_rows);
  const int64_t last = site_of_row(op, end_group * op->group_rows - 1);
  return first >= op->outputs.first && last < op->outputs.end &&
         b->source->repeats(b->source->context, first, last);
}

static int fill_groups(builder* b) {
  siac_operator* op = b->op;
  const int64_t element_rows = (int64_t)b->source->sites_per_element * op->output_slots;
  int64_t period = 1;
  while (period * op->group_rows % element_rows != 0) {
    ++period;
  }
  const int64_t shift = period * op->group_rows / element_rows;
  for (int64_t index = 0; index < op->group_count;) {
    int64_t end = index;
    for (int64_t run = 1; groups_repeat(b, index - period, index + run); run *= 2) {
      end = index + run;
    }
    if (end == index && !compute_group(b, index++)) {
      return 0;
    }
    for (; index < end; ++index) {
      op->groups[index] = op->groups[index - period];
      op->groups[index].first_site += shift;
    }
  }
  return 1;
}

siac_status siac_operator_build(siac_operator* op, const siac_row_source* source,
                                siac_error* error) {
  builder b = {.op = op, .source = source};
  op->group_count = siac_operator_groups(op, op->outputs).end;
  op->groups = siac_allocate_aligned(op->group_count, sizeof *op->groups);
  int ok = op->groups != NULL;
  for (int r = 0; ok && r < op->group_rows; ++r) {
    ok = siac_row_allocate(&b.rows[r], source->reach, op->input_slots);
  }
  ok = ok && fill_groups(&b);
  for (int r = 0; r < op->group_rows; ++r) {
    siac_row_free(&b.rows[r]);
  }
  return ok ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the filter's weights");
}

void siac_operator_release(siac_operator* op) {
  free(op->groups);
  free(op->weights);
}

siac_range siac_operator_groups(const siac_operator* op, siac_range sites) {
  return (siac_range){siac_operator_row(op, sites.first) / op->group_rows,
                      siac_divide_up(siac_operator_row(op, sites.end), op->group_rows)};
}

siac_range siac_operator_window(const siac_operator* op, siac_range groups) {
  siac_range window = {0, 0};
  for (int64_t index = groups.first; index < groups.end; ++index) {
    const siac_group* group = &op->groups[index];
    window =
        siac_range_union(window, (siac_range){group->first_site, group->first_site + group->sites});
  }
  return window;
}

static double weight_at(const siac_operator* op, int64_t row, int column) {
  return op->weights[op->groups[row / op->group_rows].weights + column * op->group_rows +
                     row % op->group_rows];
}

static siac_range row_inputs(const siac_operator* op, int64_t row) {
  const siac_group* group = &op->groups[row / op->group_rows];
  siac_range inputs = {0, 0};
  for (int column = 0; column < group->sites * op->input_slots; ++column) {
    if (weight_at(op, row, column) != 0.0) {
      const int64_t site = group->first_site + column / op->input_slots;
      inputs = siac_range_union(inputs, (siac_range){site, site + 1});
    }
  }
  return inputs;
}

siac_range siac_operator_inputs(const siac_operator* op, siac_range sites) {
  const int64_t end = siac_operator_row(op, sites.end);
  siac_range inputs = {0, 0};
  for (int64_t row = siac_operator_row(op, sites.first); row < end;) {
    const siac_range whole = {row / op->group_rows, end / op->group_rows};
    if (row % op->group_rows == 0 && whole.first < whole.end) {
      inputs = siac_range_union(inputs, siac_operator_window(op, whole));
      row = whole.end * op->group_rows;
    } else {
      inputs = siac_range_union(inputs, row_inputs(op, row++));
    }
  }
  return inputs;
}

void siac_operator_add_row(const siac_operator* op, int64_t site, int slot, siac_wide factor,
                           siac_row* row) {
  const int64_t index = siac_operator_row(op, site) + slot;
  const siac_group* group = &op->groups[index / op->group_rows];
  for (int column = 0; column < group->sites * op->input_slots; ++column) {
    const double weight = weight_at(op, index, column);
    if (weight != 0.0) {
      const int64_t input = group->first_site + column / op->input_slots - row->anchor;
      siac_row_site(row, (int)input)[column % op->input_slots] += factor * weight;
    }
  }
}

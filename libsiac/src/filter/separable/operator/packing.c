/* Building an operator from its rows. */
#include "base/error.h"
#include "filter/separable/operator/operator.h"

typedef struct builder {
  siac_operator* op;
  const siac_row_source* source;
  siac_row rows[SIAC_MAX_MODES]; /* a group is a site's slots, or SIAC_WIDEST_VECTOR rows */
  int64_t groups;                /* so far */
  int64_t lone_groups;           /* how many of the last are each a run */
  int64_t pattern_count;
  int64_t weight_count;
  int64_t run_room;
  int64_t pattern_room;
  int64_t weight_room;
} builder;

/* Returns an array with room for `needed` items, or frees the old one and returns null. */
static void* with_room(void* array, int64_t* room, int64_t needed, size_t size) {
  if (needed <= *room) {
    return array;
  }
  void* grown = siac_allocate_aligned(siac_product(needed, 2), size);
  if (grown && array) {
    memcpy(grown, array, (size_t)*room * size);
  }
  free(array);
  *room = 2 * needed;
  return grown;
}

static int64_t weights_in(const siac_operator* op, int64_t sites) {
  return sites * op->input_slots * op->group_rows;
}

/* Makes the rows of the next group, and returns their window. */
static siac_range make_rows(builder* b) {
  const siac_operator* op = b->op;
  const int64_t first_site = siac_operator_sites(op, siac_range_of(b->groups)).first;
  siac_range window = {0, 0};
  for (int r = 0; r < op->group_rows; ++r) {
    const int64_t site = first_site + r / op->output_slots;
    siac_row* row = &b->rows[r];
    siac_row_clear(row, 0);
    if (siac_range_holds(op->outputs, site)) {
      b->source->make(b->source->context, site, r % op->output_slots, row);
      window =
          siac_range_union(window, (siac_range){row->anchor + row->first, row->anchor + row->end});
    }
  }
  return window;
}

static siac_shape settle_shape(const siac_operator* op, const siac_weights* weights) {
  if (op->unshaped) {
    return SIAC_SHAPE_DENSE;
  }
  return siac_operator_sites_in_group(op) == 1 ? siac_settle_site_shape(weights)
                                               : siac_settle_sample_shape(weights);
}

/* Puts the next group's pattern after those in use. Returns 0 if memory runs out. */
static int draft_pattern(builder* b) {
  siac_operator* op = b->op;
  const siac_range window = make_rows(b);
  const int sites = (int)siac_range_length(window);
  const int64_t count = 2 * weights_in(op, sites) + SIAC_WIDEST_VECTOR; /* with the narrow ones */
  op->weights = with_room(op->weights, &b->weight_room, b->weight_count + count, sizeof(double));
  op->patterns =
      with_room(op->patterns, &b->pattern_room, b->pattern_count + 1, sizeof *op->patterns);
  op->runs = with_room(op->runs, &b->run_room, op->run_count + 1, sizeof *op->runs);
  if (!op->weights || !op->patterns || !op->runs) {
    return 0;
  }
  double* weights = op->weights + b->weight_count;
  memset(weights, 0, (size_t)count * sizeof *weights);
  for (int r = 0; r < op->group_rows; ++r) {
    siac_row* row = &b->rows[r];
    for (int site = row->first; site < row->end; ++site) {
      const int64_t column = (row->anchor + site - window.first) * op->input_slots;
      for (int slot = 0; slot < op->input_slots; ++slot) {
        weights[(column + slot) * op->group_rows + r] = (double)siac_row_site(row, site)[slot];
      }
    }
  }
  const siac_weights drafted = {weights, sites, op->input_slots, op->group_rows};
  op->patterns[b->pattern_count] = (siac_pattern){.first_site = window.first,
                                                  .weights = b->weight_count,
                                                  .sites = sites,
                                                  .shape = settle_shape(op, &drafted)};
  return 1;
}

/* Whether the last period of groups is in one run, or can become one. */
static int can_repeat(const builder* b) {
  return b->groups > 0 && (b->lone_groups == 0 || b->lone_groups >= b->op->period);
}

static int draft_repeats(const builder* b) {
  const siac_operator* op = b->op;
  const siac_pattern* draft = &op->patterns[b->pattern_count];
  const siac_series earlier = siac_series_first(op, siac_range_of(b->groups - op->period));
  int same = draft->first_site == earlier.first_site + op->shift && draft->sites == earlier.sites;
  for (int64_t i = 0; same && i < weights_in(op, draft->sites); ++i) {
    same = op->weights[draft->weights + i] == earlier.weights[i];
  }
  return same;
}

static void keep_draft(builder* b) {
  siac_operator* op = b->op;
  siac_pattern* pattern = &op->patterns[b->pattern_count];
  const siac_weights weights = {op->weights + pattern->weights, pattern->sites, op->input_slots,
                                op->group_rows};
  const int64_t count = weights_in(op, pattern->sites);
  const int narrow_count = op->tap_count > 0 ? siac_factor_weights(&weights, pattern->shape,
                                                                   op->taps, weights.values + count)
                                             : 0;
  pattern->factored = narrow_count > 0;
  op->runs[op->run_count++] = (siac_run){siac_range_of(b->groups++), b->pattern_count++};
  op->widest = (int)siac_max(op->widest, pattern->sites);
  b->weight_count += count + narrow_count;
  ++b->lone_groups;
}

static void repeat_until(builder* b, int64_t end_group) {
  siac_operator* op = b->op;
  op->run_count -= b->lone_groups > 0 ? op->period - 1 : 0;
  op->runs[op->run_count - 1].groups.end = b->groups = end_group;
  b->lone_groups = 0;
}

/* Some group up to which the source vouches that they repeat, so that they need not be made. */
static int64_t known_to_repeat_until(const builder* b) {
  const siac_operator* op = b->op;
  int64_t end = b->groups;
  for (int64_t count = 1;; count *= 2) {
    const siac_range sites =
        siac_operator_sites(op, (siac_range){b->groups - op->period, b->groups + count});
    if (sites.first < op->outputs.first || sites.end > op->outputs.end ||
        !b->source->repeats(b->source->context, sites.first, sites.end - 1)) {
      return end;
    }
    end = b->groups + count;
  }
}

static int fill_groups(builder* b) {
  const int64_t group_count = siac_operator_groups(b->op, b->op->outputs).end;
  while (b->groups < group_count) {
    const int64_t end = can_repeat(b) ? known_to_repeat_until(b) : b->groups;
    if (end > b->groups) {
      repeat_until(b, end);
    } else if (!draft_pattern(b)) {
      return 0;
    } else if (can_repeat(b) && draft_repeats(b)) {
      repeat_until(b, b->groups + 1);
    } else {
      keep_draft(b);
    }
  }
  return 1;
}

siac_status siac_operator_build(siac_operator* op, const siac_row_source* source,
                                siac_error* error) {
  const int sites_in_group = siac_operator_sites_in_group(op);
  op->period = 1;
  while (op->period * sites_in_group % source->sites_per_element != 0) {
    ++op->period;
  }
  op->shift = op->period * sites_in_group / source->sites_per_element;
  builder b = {.op = op, .source = source};
  int ok = 1;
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
  free(op->runs);
  free(op->patterns);
  free(op->weights);
}

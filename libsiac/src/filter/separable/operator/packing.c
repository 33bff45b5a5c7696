#include "filter/separable/operator/packing.h"

#include "base/error.h"
#include "filter/separable/operator/panels.h"

typedef struct builder {
  siac_operator* op;
  const siac_row_generator* generator;
  siac_row rows[SIAC_MAX_MODES]; /* a group is a node's dofs, or SIAC_WIDEST_VECTOR rows */
  int64_t groups;                /* so far */
  int64_t lone_groups;           /* how many of the last are each a section */
  int64_t stencil_count;
  int64_t weight_count;
  int64_t section_capacity;
  int64_t stencil_capacity;
  int64_t weight_capacity;
} builder;

/* Returns an array that holds `needed` items, or frees the old one and returns null. */
static void* with_capacity(void* array, int64_t* capacity, int64_t needed, size_t size) {
  if (needed <= *capacity) {
    return array;
  }
  void* grown = siac_allocate_aligned(siac_product(needed, 2), size);
  if (grown && array) {
    memcpy(grown, array, (size_t)*capacity * size);
  }
  free(array);
  *capacity = 2 * needed;
  return grown;
}

static int64_t weights_in(const siac_operator* op, int64_t nodes) {
  return nodes * op->input_dofs * op->group_rows;
}

/* Makes the rows of the next group, and returns their window. */
static siac_range make_rows(builder* b) {
  const siac_operator* op = b->op;
  const int64_t first_node = siac_operator_nodes(op, siac_range_of(b->groups)).first;
  siac_range window = {0, 0};
  for (int r = 0; r < op->group_rows; ++r) {
    const int64_t node = first_node + r / op->output_dofs;
    siac_row* row = &b->rows[r];
    siac_row_clear(row, 0);
    if (siac_range_holds(op->outputs, node)) {
      b->generator->make(b->generator->context, node, r % op->output_dofs, row);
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
  return siac_operator_nodes_in_group(op) == 1 ? siac_settle_node_shape(weights)
                                               : siac_settle_sample_shape(weights);
}

/* Puts the next group's stencil after those in use. Returns 0 if memory runs out. */
static int draft_stencil(builder* b) {
  siac_operator* op = b->op;
  const siac_range window = make_rows(b);
  const int nodes = (int)siac_range_length(window);
  const int64_t count = 2 * weights_in(op, nodes) + SIAC_WIDEST_VECTOR; /* with the narrow ones */
  op->weights =
      with_capacity(op->weights, &b->weight_capacity, b->weight_count + count, sizeof(double));
  op->stencils =
      with_capacity(op->stencils, &b->stencil_capacity, b->stencil_count + 1, sizeof *op->stencils);
  op->sections = with_capacity(op->sections, &b->section_capacity, op->section_count + 1,
                               sizeof *op->sections);
  if (!op->weights || !op->stencils || !op->sections) {
    return 0;
  }
  double* weights = op->weights + b->weight_count;
  memset(weights, 0, (size_t)count * sizeof *weights);
  for (int r = 0; r < op->group_rows; ++r) {
    siac_row* row = &b->rows[r];
    for (int node = row->first; node < row->end; ++node) {
      const int64_t column = (row->anchor + node - window.first) * op->input_dofs;
      for (int dof = 0; dof < op->input_dofs; ++dof) {
        weights[(column + dof) * op->group_rows + r] = (double)siac_row_node(row, node)[dof];
      }
    }
  }
  const siac_weights drafted = {weights, nodes, op->input_dofs, op->group_rows};
  op->stencils[b->stencil_count] = (siac_stencil){.first_node = window.first,
                                                  .weights = b->weight_count,
                                                  .nodes = nodes,
                                                  .shape = settle_shape(op, &drafted)};
  return 1;
}

/* Whether the last period of groups is in one section, or can become one. */
static int can_repeat(const builder* b) {
  return b->groups > 0 && (b->lone_groups == 0 || b->lone_groups >= b->op->period);
}

static int draft_repeats(const builder* b) {
  const siac_operator* op = b->op;
  const siac_stencil* draft = &op->stencils[b->stencil_count];
  const siac_sweep earlier = siac_sweep_first(op, siac_range_of(b->groups - op->period));
  int same = draft->first_node == earlier.first_node + op->shift && draft->nodes == earlier.nodes;
  for (int64_t i = 0; same && i < weights_in(op, draft->nodes); ++i) {
    same = op->weights[draft->weights + i] == earlier.weights[i];
  }
  return same;
}

/* Returns 0 if memory runs out. */
static int keep_draft(builder* b) {
  siac_operator* op = b->op;
  siac_stencil* stencil = &op->stencils[b->stencil_count];
  const siac_weights weights = {op->weights + stencil->weights, stencil->nodes, op->input_dofs,
                                op->group_rows};
  const int64_t count = weights_in(op, stencil->nodes);
  const int narrow_count = op->tap_count > 0 ? siac_factor_weights(&weights, stencil->shape,
                                                                   op->taps, weights.values + count)
                                             : 0;
  stencil->factored = narrow_count > 0;
  op->sections[op->section_count++] =
      (siac_section){siac_range_of(b->groups++), b->stencil_count++, NULL};
  op->widest = (int)siac_max(op->widest, stencil->nodes);
  op->most_columns = op->widest * op->input_dofs;
  b->weight_count += count + narrow_count;
  ++b->lone_groups;
  return narrow_count >= 0;
}

static void repeat_until(builder* b, int64_t end_group) {
  siac_operator* op = b->op;
  op->section_count -= b->lone_groups > 0 ? op->period - 1 : 0;
  op->sections[op->section_count - 1].groups.end = b->groups = end_group;
  b->lone_groups = 0;
}

/* Some group up to which the generator vouches that they repeat, so that they need not be made. */
static int64_t known_to_repeat_until(const builder* b) {
  const siac_operator* op = b->op;
  int64_t end = b->groups;
  for (int64_t count = 1;; count *= 2) {
    const siac_range nodes =
        siac_operator_nodes(op, (siac_range){b->groups - op->period, b->groups + count});
    if (nodes.first < op->outputs.first || nodes.end > op->outputs.end ||
        !b->generator->repeats(b->generator->context, nodes.first, nodes.end - 1)) {
      return end;
    }
    end = b->groups + count;
  }
}

/* Returns 0 if memory runs out. */
static int add_group(builder* b) {
  if (!draft_stencil(b)) {
    return 0;
  }
  if (can_repeat(b) && draft_repeats(b)) {
    repeat_until(b, b->groups + 1);
    return 1;
  }
  return keep_draft(b);
}

static int fill_groups(builder* b) {
  const int64_t group_count = siac_operator_groups(b->op, b->op->outputs).end;
  while (b->groups < group_count) {
    const int64_t end = can_repeat(b) ? known_to_repeat_until(b) : b->groups;
    if (end > b->groups) {
      repeat_until(b, end);
    } else if (!add_group(b)) {
      return 0;
    }
  }
  return 1;
}

siac_status siac_operator_build(siac_operator* op, const siac_row_generator* generator,
                                siac_error* error) {
  const int nodes_in_group = siac_operator_nodes_in_group(op);
  op->period = 1;
  while (op->period * nodes_in_group % generator->nodes_per_element != 0) {
    ++op->period;
  }
  op->shift = op->period * nodes_in_group / generator->nodes_per_element;
  builder b = {.op = op, .generator = generator};
  int ok = 1;
  for (int r = 0; ok && r < op->group_rows; ++r) {
    ok = siac_row_allocate(&b.rows[r], generator->reach, op->input_dofs);
  }
  ok = ok && fill_groups(&b) && (!op->along_x || siac_operator_add_panels(op));
  for (int r = 0; r < op->group_rows; ++r) {
    siac_row_free(&b.rows[r]);
  }
  return ok ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the filter's weights");
}

void siac_operator_release(siac_operator* op) {
  for (int64_t i = 0; op->sections && i < op->section_count; ++i) {
    siac_panel* panel = op->sections[i].panel;
    if (panel && panel->groups.end == op->sections[i].groups.end) {
      free(panel);
    }
  }
  free(op->sections);
  free(op->stencils);
  free(op->weights);
}

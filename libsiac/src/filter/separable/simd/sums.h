/* The sums of one group over a few vectors, for each shape of weights; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_SUMS_H
#define SIAC_SEPARABLE_SIMD_SUMS_H

#include "filter/separable/simd/fetch.h"
#include "filter/simd/vectors.h"

enum { MAX_ROWS = SIAC_MOST_SHAPED_SLOTS, MAX_VECTORS = 4 };

/* What a loop is compiled for. */
typedef struct block_form {
  siac_shape shape;
  int rows;     /* all of a group's, unless it is dense or NaN-safe */
  int dofs;     /* constant, unless it is dense or NaN-safe */
  int nan_safe; /* one row at a time */
  int tapped;   /* whether it applies the narrow weights, to inputs that the taps have been over */
  int interleaved; /* whether rows are samples, which lie side by side in the output */
} block_form;

typedef struct block_weights {
  const double* values; /* [node][dof][row], from the block's first row */
  int first_row;
  int group_rows;
  int nodes;
} block_weights;

/* Where a block's inputs are: from a table of nodes if `listed`, else a stride apart. */
typedef struct block_inputs {
  int listed;
  const double* const* nodes;
  int64_t lane;
  const double* start;
  int64_t node_stride;
  int64_t dof_stride;
} block_inputs;

typedef vector block_sums[MAX_ROWS][MAX_VECTORS];

BLOCK const double* input_line(block_inputs inputs, int64_t node, int64_t dof) {
  return (inputs.listed ? inputs.nodes[node] + inputs.lane
                        : inputs.start + node * inputs.node_stride) +
         dof * inputs.dof_stride;
}

BLOCK void add_products(vector* sums, double weight, const vector* inputs, int vectors,
                        int nan_safe) {
  if (!nan_safe || weight != 0.0) {
    UNROLLED for (int v = 0; v < vectors; ++v) {
      sums[v] = multiply_add(splat(weight), inputs[v], sums[v]);
    }
  }
}

BLOCK void load_vectors(vector* to, const double* from, int vectors) {
  UNROLLED for (int v = 0; v < vectors; ++v) {
    to[v] = load_once(from + v * LANES);
  }
}

/* both[0] and both[1] are the sum and the difference. */
BLOCK void load_both(vector both[2][MAX_VECTORS], const double* a, const double* b, int vectors) {
  UNROLLED for (int v = 0; v < vectors; ++v) {
    const vector first = load_once(a + v * LANES);
    const vector second = load_once(b + v * LANES);
    both[0][v] = first + second;
    both[1][v] = first - second;
  }
}

BLOCK void dense_sums(block_form form, block_weights weights, block_inputs inputs, int vectors,
                      block_sums sums) {
  const double* values = weights.values;
  for (int node = 0; node < weights.nodes; ++node) {
    const double* line = input_line(inputs, node, 0);
    for (int dof = 0; dof < form.dofs; ++dof) {
      vector loaded[MAX_VECTORS];
      load_vectors(loaded, line + dof * inputs.dof_stride, vectors);
      UNROLLED for (int r = 0; r < form.rows; ++r) {
        add_products(sums[r], values[r], loaded, vectors, form.nan_safe);
      }
      values += weights.group_rows;
    }
  }
}

/* Adds a node and its mirror image, or the middle node alone. */
BLOCK void add_mirrored_node(block_form form, block_weights weights, block_inputs inputs,
                             int64_t node, int64_t image, int is_middle, int vectors,
                             block_sums sums) {
  const int first_row = form.nan_safe ? weights.first_row : 0;
  const int group_rows = form.nan_safe ? weights.group_rows : form.rows;
  const int triangular = form.shape == SIAC_SHAPE_TRIANGULAR;
  const double* values = weights.values + node * form.dofs * group_rows;
  UNROLLED_SLOTS for (int dof = 0; dof < form.dofs; ++dof) {
    vector both[2][MAX_VECTORS];
    if (is_middle) {
      load_vectors(both[0], input_line(inputs, node, dof), vectors);
    } else {
      load_both(both, input_line(inputs, node, dof), input_line(inputs, image, dof), vectors);
    }
    UNROLLED for (int r = 0; r < form.rows; ++r) {
      const int odd = (first_row + r + dof) % 2;
      if (!(is_middle && odd) && !(triangular && r + dof >= form.dofs)) {
        add_products(sums[r], values[dof * group_rows + r], both[odd], vectors, form.nan_safe);
      }
    }
  }
}

BLOCK void mirrored_sums(block_form form, block_weights weights, block_inputs inputs, int vectors,
                         block_sums sums) {
  const int nodes = weights.nodes;
  if (form.tapped && !form.nan_safe) {
    const int pairs = siac_narrow_nodes(form.shape, form.dofs) / 2;
    UNROLLED for (int node = 0; node < pairs; ++node) {
      add_mirrored_node(form, weights, inputs, node, nodes - 1 - node, 0, vectors, sums);
    }
  } else {
    for (int64_t node = 0, image = nodes - 1; node < image; ++node, --image) {
      add_mirrored_node(form, weights, inputs, node, image, 0, vectors, sums);
    }
  }
  if (nodes % 2) {
    add_mirrored_node(form, weights, inputs, nodes / 2, nodes / 2, 1, vectors, sums);
  }
}

/* For each dof, the weights of the middle sample, and of half the sum and half the difference of
 * the samples on either side of it. */
enum { MIDDLE, EVEN, ODD, QUARTER_PARTS };

typedef double quarter_weights[SIAC_MOST_SHAPED_SLOTS * QUARTER_PARTS];

BLOCK void quarter_sums(block_form form, block_weights weights, block_inputs inputs, int vectors,
                        block_sums sums) {
  vector parts[QUARTER_PARTS][MAX_VECTORS] = {0};
  /* The small terms first. */
  UNROLLED for (int dof = form.dofs - 1; dof >= 0; --dof) {
    vector both[2][MAX_VECTORS];
    load_both(both, input_line(inputs, 0, dof), input_line(inputs, 1, dof), vectors);
    UNROLLED for (int part = 0; part < QUARTER_PARTS; ++part) {
      add_products(parts[part], weights.values[dof * QUARTER_PARTS + part],
                   both[(dof + (part == ODD)) % 2], vectors, 0);
    }
  }
  load_vectors(sums[0], input_line(inputs, 0, 0), vectors);
  UNROLLED for (int v = 0; v < vectors; ++v) {
    sums[1][v] = parts[EVEN][v] + parts[ODD][v];
    sums[2][v] = parts[MIDDLE][v];
    sums[3][v] = parts[EVEN][v] - parts[ODD][v];
  }
}

/* A sweep's weights as a form takes them; `scratch` may come to hold them. */
BLOCK block_weights weights_for(const siac_sweep* sweep, block_form form, int first_row,
                                quarter_weights scratch) {
  block_weights weights = {sweep->weights + first_row, first_row, sweep->op->group_rows,
                           sweep->nodes};
  if (form.tapped) {
    weights.values = sweep->narrow_weights + first_row;
    weights.nodes = form.nan_safe || form.shape == SIAC_SHAPE_DENSE
                        ? sweep->nodes - sweep->op->tap_count + 1
                        : siac_narrow_nodes(form.shape, form.dofs);
  }
  if (form.shape == SIAC_SHAPE_QUARTERS) {
    UNROLLED for (int dof = 0; dof < form.dofs; ++dof) {
      const double* rows = sweep->weights + dof * form.rows;
      scratch[dof * QUARTER_PARTS + MIDDLE] = rows[2];
      scratch[dof * QUARTER_PARTS + EVEN] = (rows[1] + rows[3]) / 2;
      scratch[dof * QUARTER_PARTS + ODD] = (rows[1] - rows[3]) / 2;
    }
    weights.values = scratch;
  }
  return weights;
}

/* Computes and stores a block. A single vector may be cut short. */
BLOCK void apply_block(block_form form, block_weights weights, block_inputs inputs, double* output,
                       int64_t row_stride, int vectors, int64_t lanes_left) {
  block_sums sums = {0};
  if (form.shape == SIAC_SHAPE_DENSE) {
    dense_sums(form, weights, inputs, vectors, sums);
  } else if (form.shape == SIAC_SHAPE_QUARTERS) {
    quarter_sums(form, weights, inputs, vectors, sums);
  } else {
    mirrored_sums(form, weights, inputs, vectors, sums);
  }
  if (vectors == 1 && (lanes_left < LANES || (form.interleaved && form.nan_safe))) {
    UNROLLED for (int r = 0; r < form.rows; ++r) {
      scatter(output + r * row_stride, form.interleaved ? SIAC_USUAL_SAMPLES : 1, sums[r][0],
              lanes_left);
    }
  } else if (form.interleaved) {
    UNROLLED for (int v = 0; v < vectors; ++v) {
      store_interleaved(output + v * LANES * SIAC_USUAL_SAMPLES, sums[0][v], sums[1][v], sums[2][v],
                        sums[3][v]);
    }
  } else {
    UNROLLED for (int r = 0; r < form.rows; ++r) {
      UNROLLED for (int v = 0; v < vectors; ++v) {
        store(output + r * row_stride + v * LANES, sums[r][v]);
      }
    }
  }
}

/* As many as leave registers for the inputs and the weights. */
BLOCK int vectors_at_once(block_form form) {
  if (form.nan_safe || form.shape == SIAC_SHAPE_QUARTERS) {
    return 1;
  }
  if (REGISTERS >= 32 || form.rows == 1) {
    return MAX_VECTORS;
  }
  return form.shape == SIAC_SHAPE_DENSE ? 3 : 2;
}

#endif

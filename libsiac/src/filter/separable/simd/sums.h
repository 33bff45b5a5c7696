/* The sums of one group over a few vectors, for each shape of weights; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_SUMS_H
#define SIAC_SEPARABLE_SIMD_SUMS_H

#include "filter/separable/simd/vectors.h"

enum { MAX_ROWS = SIAC_MOST_SHAPED_SLOTS, MAX_VECTORS = 4 };

/* What a loop is compiled for. */
typedef struct block_form {
  siac_shape shape;
  int rows;    /* all of a group's, unless it is dense or careful */
  int slots;   /* constant, unless it is dense or careful */
  int careful; /* one row at a time */
  int tapped;  /* whether it applies the narrow weights, to inputs that the taps have been over */
  int interleaved; /* whether rows are samples, which lie side by side in the output */
} block_form;

typedef struct block_weights {
  const double* values; /* [site][slot][row], from the block's first row */
  int first_row;
  int group_rows;
  int sites;
} block_weights;

/* Where a block's inputs are: from a table of sites if `listed`, else a stride apart. */
typedef struct block_inputs {
  int listed;
  const double* const* sites;
  int64_t lane;
  const double* start;
  int64_t site_stride;
  int64_t slot_stride;
} block_inputs;

typedef vector block_sums[MAX_ROWS][MAX_VECTORS];

BLOCK const double* input_line(block_inputs inputs, int64_t site, int64_t slot) {
  return (inputs.listed ? inputs.sites[site] + inputs.lane
                        : inputs.start + site * inputs.site_stride) +
         slot * inputs.slot_stride;
}

BLOCK void add_products(vector* sums, double weight, const vector* inputs, int vectors,
                        int careful) {
  if (!careful || weight != 0.0) {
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
  for (int site = 0; site < weights.sites; ++site) {
    const double* line = input_line(inputs, site, 0);
    for (int slot = 0; slot < form.slots; ++slot) {
      vector loaded[MAX_VECTORS];
      load_vectors(loaded, line + slot * inputs.slot_stride, vectors);
      UNROLLED for (int r = 0; r < form.rows; ++r) {
        add_products(sums[r], values[r], loaded, vectors, form.careful);
      }
      values += weights.group_rows;
    }
  }
}

/* Adds a site and its mirror image, or the middle site alone. */
BLOCK void add_mirrored_site(block_form form, block_weights weights, block_inputs inputs,
                             int64_t site, int64_t image, int is_middle, int vectors,
                             block_sums sums) {
  const int first_row = form.careful ? weights.first_row : 0;
  const int group_rows = form.careful ? weights.group_rows : form.rows;
  const int triangular = form.shape == SIAC_SHAPE_TRIANGULAR;
  const double* values = weights.values + site * form.slots * group_rows;
  UNROLLED_SLOTS for (int slot = 0; slot < form.slots; ++slot) {
    vector both[2][MAX_VECTORS];
    if (is_middle) {
      load_vectors(both[0], input_line(inputs, site, slot), vectors);
    } else {
      load_both(both, input_line(inputs, site, slot), input_line(inputs, image, slot), vectors);
    }
    UNROLLED for (int r = 0; r < form.rows; ++r) {
      const int odd = (first_row + r + slot) % 2;
      if (!(is_middle && odd) && !(triangular && r + slot >= form.slots)) {
        add_products(sums[r], values[slot * group_rows + r], both[odd], vectors, form.careful);
      }
    }
  }
}

BLOCK void mirrored_sums(block_form form, block_weights weights, block_inputs inputs, int vectors,
                         block_sums sums) {
  const int sites = weights.sites;
  if (form.tapped && !form.careful) {
    const int pairs = siac_narrow_sites(form.shape, form.slots) / 2;
    UNROLLED for (int site = 0; site < pairs; ++site) {
      add_mirrored_site(form, weights, inputs, site, sites - 1 - site, 0, vectors, sums);
    }
  } else {
    for (int64_t site = 0, image = sites - 1; site < image; ++site, --image) {
      add_mirrored_site(form, weights, inputs, site, image, 0, vectors, sums);
    }
  }
  if (sites % 2) {
    add_mirrored_site(form, weights, inputs, sites / 2, sites / 2, 1, vectors, sums);
  }
}

/* For each slot, the weights of the middle sample, and of half the sum and half the difference of
 * the samples on either side of it. */
enum { MIDDLE, EVEN, ODD, QUARTER_PARTS };

typedef double quarter_weights[SIAC_MOST_SHAPED_SLOTS * QUARTER_PARTS];

BLOCK void quarter_sums(block_form form, block_weights weights, block_inputs inputs, int vectors,
                        block_sums sums) {
  vector parts[QUARTER_PARTS][MAX_VECTORS] = {0};
  /* The small terms first. */
  UNROLLED for (int slot = form.slots - 1; slot >= 0; --slot) {
    vector both[2][MAX_VECTORS];
    load_both(both, input_line(inputs, 0, slot), input_line(inputs, 1, slot), vectors);
    UNROLLED for (int part = 0; part < QUARTER_PARTS; ++part) {
      add_products(parts[part], weights.values[slot * QUARTER_PARTS + part],
                   both[(slot + (part == ODD)) % 2], vectors, 0);
    }
  }
  load_vectors(sums[0], input_line(inputs, 0, 0), vectors);
  UNROLLED for (int v = 0; v < vectors; ++v) {
    sums[1][v] = parts[EVEN][v] + parts[ODD][v];
    sums[2][v] = parts[MIDDLE][v];
    sums[3][v] = parts[EVEN][v] - parts[ODD][v];
  }
}

/* A series' weights as a form takes them; `room` may come to hold them. */
BLOCK block_weights weights_for(const siac_series* series, block_form form, int first_row,
                                quarter_weights room) {
  block_weights weights = {series->weights + first_row, first_row, series->op->group_rows,
                           series->sites};
  if (form.tapped) {
    weights.values = series->narrow_weights + first_row;
    weights.sites = form.careful || form.shape == SIAC_SHAPE_DENSE
                        ? series->sites - series->op->tap_count + 1
                        : siac_narrow_sites(form.shape, form.slots);
  }
  if (form.shape == SIAC_SHAPE_QUARTERS) {
    UNROLLED for (int slot = 0; slot < form.slots; ++slot) {
      const double* rows = series->weights + slot * form.rows;
      room[slot * QUARTER_PARTS + MIDDLE] = rows[2];
      room[slot * QUARTER_PARTS + EVEN] = (rows[1] + rows[3]) / 2;
      room[slot * QUARTER_PARTS + ODD] = (rows[1] - rows[3]) / 2;
    }
    weights.values = room;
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
  if (vectors == 1 && (lanes_left < LANES || (form.interleaved && form.careful))) {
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
  if (form.careful || form.shape == SIAC_SHAPE_QUARTERS) {
    return 1;
  }
  if (REGISTERS >= 32 || form.rows == 1) {
    return MAX_VECTORS;
  }
  return form.shape == SIAC_SHAPE_DENSE ? 3 : 2;
}

#endif

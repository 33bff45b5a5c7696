/* From the values at a set of nodes to modes, axis by axis where that can be done. */
#include "mesh/node_set.h"

#include "base/error.h"
#include "base/memory.h"
#include "math/qr.h"

#include <string.h>

static siac_status refuse_nodes(siac_error* error) {
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The nodes of an element do not determine a polynomial. Write them at "
                   "equispaced or Gauss-Lobatto points.");
}

static siac_status factor_dense(siac_node_set* set, siac_error* error) {
  const int n = set->key.count;
  if (n > SIAC_MAX_DENSE_NODES) {
    return refuse_nodes(error);
  }
  set->q = siac_allocate_zeroed(n * n, sizeof *set->q);
  set->r_inverse = siac_allocate_zeroed(n * n, sizeof *set->r_inverse);
  if (!set->q || !set->r_inverse) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  double work[SIAC_MAX_DENSE_NODES];
  for (int node = 0; node < n; ++node) {
    siac_modes_at(&set->modes, n, set->position[node], work, NULL);
    for (int mode = 0; mode < n; ++mode) {
      set->q[mode * n + node] = work[mode];
    }
  }
  if (!siac_qr_factor(n, n, set->q, set->r_inverse)) {
    return refuse_nodes(error);
  }
  /* A column of the inverse needs no later column of R, and so can take its place. */
  for (int entry = n - 1; entry >= 0; --entry) {
    memset(work, 0, (size_t)entry * sizeof *work);
    work[entry] = 1;
    siac_solve_upper(entry + 1, set->r_inverse, n, work);
    memcpy(set->r_inverse + entry * n, work, (size_t)(entry + 1) * sizeof *work);
  }
  return SIAC_OK;
}

static int stride_of(const siac_node_set* set, int axis) {
  const int* counts = set->modes.counts;
  return axis == 0 ? 1 : counts[0] * (axis == 1 ? 1 : counts[1]);
}

static int lies_in_rows(const siac_node_set* set) {
  int in_rows = set->modes.mode_of_product != NULL;
  for (int axis = 0; in_rows && axis < set->modes.cell->dimension; ++axis) {
    for (int node = 0; node < set->key.count; ++node) {
      const int on_first_row = set->lattice[node][axis] * stride_of(set, axis);
      in_rows &= set->position[node][axis] == set->position[on_first_row][axis];
    }
  }
  return in_rows;
}

/* Takes one axis's matrices from the factors of a line with its nodes. */
static siac_status factor_axis(siac_node_set* set, int axis, siac_node_set* line,
                               siac_error* error) {
  const int n = set->modes.counts[axis];
  const siac_node_key key = siac_node_key_of(SIAC_CELL_LINE, n - 1);
  SIAC_TRY(siac_node_set_create(&key, line, error));
  for (int node = 0; node < n; ++node) {
    line->position[node][0] = set->position[node * stride_of(set, axis)][axis];
  }
  SIAC_TRY(factor_dense(line, error));
  for (int entry = 0; entry < n; ++entry) {
    for (int node = 0; node < n; ++node) {
      const double q = set->to_spectrum.entries[axis][node * n + entry] = line->q[entry * n + node];
      for (int mode = 0; mode <= entry; ++mode) {
        set->to_modes.entries[axis][node * n + mode] += line->r_inverse[entry * n + mode] * q;
      }
    }
    memcpy(set->from_spectrum.entries[axis] + entry * n, line->r_inverse + entry * n,
           (size_t)(entry + 1) * sizeof(double));
  }
  return SIAC_OK;
}

siac_status siac_node_set_factor(siac_node_set* set, siac_error* error) {
  siac_node_set_drop_factors(set);
  if (!lies_in_rows(set)) {
    return factor_dense(set, error);
  }
  const int* n = set->modes.counts;
  double* next = siac_allocate_zeroed(3 * (n[0] * n[0] + n[1] * n[1] + n[2] * n[2]), sizeof *next);
  if (!next) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  siac_axis_matrices* const all[] = {&set->to_spectrum, &set->from_spectrum, &set->to_modes};
  for (int i = 0; i < 3; ++i) {
    *all[i] = (siac_axis_matrices){set->modes.cell->dimension, {n[0], n[1], n[2]}, {NULL}};
    for (int axis = 0; axis < 3; next += n[axis] * n[axis], ++axis) {
      all[i]->entries[axis] = next;
    }
  }
  siac_status status = SIAC_OK;
  for (int axis = 0; status == SIAC_OK && axis < set->modes.cell->dimension; ++axis) {
    siac_node_set line;
    status = factor_axis(set, axis, &line, error);
    siac_node_set_release(&line);
  }
  return status;
}

siac_status siac_node_set_of_family(const siac_node_key* key, siac_family family,
                                    siac_node_set* set, siac_error* error) {
  SIAC_TRY(siac_node_set_create(key, set, error));
  siac_node_set_place(set, family);
  return siac_node_set_factor(set, error);
}

static void dense_spectrum(const siac_node_set* set, const double* values, int count,
                           double* spectrum) {
  const int n = set->key.count;
  for (int entry = 0; entry < count; ++entry) {
    const double* column = set->q + entry * n;
    double sums[4] = {0, 0, 0, 0}; /* so that no addition waits for the last */
    int node = 0;
    for (; node + 4 <= n; node += 4) {
      for (int i = 0; i < 4; ++i) {
        sums[i] += column[node + i] * values[node + i];
      }
    }
    for (; node < n; ++node) {
      sums[0] += column[node] * values[node];
    }
    spectrum[entry] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }
}

static void dense_solve(const siac_node_set* set, int count, double* spectrum) {
  for (int entry = 0; entry < count; ++entry) {
    const double* column = set->r_inverse + entry * set->key.count;
    const double part = spectrum[entry];
    for (int mode = 0; mode < entry; ++mode) {
      spectrum[mode] += part * column[mode];
    }
    spectrum[entry] = part * column[entry];
  }
}

/* Applies the matrices, and puts the first `count` results in the order of the modes. */
static void map_axes(const siac_node_set* set, const siac_axis_matrices* matrices,
                     const double* values, int count, double* sorted) {
  double scratch[SIAC_MAX_ELEMENT_NODES];
  double products[SIAC_MAX_ELEMENT_NODES];
  siac_axis_matrices_apply(matrices, values, scratch, products);
  const int* mode_of = set->modes.mode_of_product;
  for (int product = 0; product < set->key.count; ++product) {
    if (mode_of[product] < count) {
      sorted[mode_of[product]] = products[product];
    }
  }
}

void siac_node_set_spectrum(const siac_node_set* set, const double* values, int count,
                            double* spectrum) {
  if (set->q) {
    dense_spectrum(set, values, count, spectrum);
  } else {
    map_axes(set, &set->to_spectrum, values, count, spectrum);
  }
}

void siac_node_set_solve(const siac_node_set* set, int count, double* spectrum) {
  if (set->q) {
    dense_solve(set, count, spectrum);
    return;
  }
  double products[SIAC_MAX_ELEMENT_NODES];
  const int* mode_of = set->modes.mode_of_product;
  for (int product = 0; product < set->key.count; ++product) {
    products[product] = mode_of[product] < count ? spectrum[mode_of[product]] : 0;
  }
  map_axes(set, &set->from_spectrum, products, count, spectrum);
}

void siac_node_set_fit(const siac_node_set* set, const double* values, int count, double* modes) {
  if (!set->q && count == set->key.count) {
    map_axes(set, &set->to_modes, values, count, modes);
  } else {
    siac_node_set_spectrum(set, values, count, modes);
    siac_node_set_solve(set, count, modes);
  }
}

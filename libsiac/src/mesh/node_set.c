#include "mesh/node_set.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

siac_node_key siac_node_key_of(siac_cell_shape shape, int order) {
  siac_node_key key = {shape, {0, 0, 0}, (int)siac_cell_nodes(shape, order)};
  for (int axis = 0; axis < siac_cell_dimension(shape); ++axis) {
    key.order[axis] = order;
  }
  return key;
}

int siac_node_key_advance(siac_node_key* key) {
  enum { ORDERS = SIAC_MAX_CELL_ORDER };
  const siac_reference* cell = siac_reference_of(key->shape);
  /* The orders are the digits of one number, in which the simplex's axes share the first. */
  int number = 0;
  int end = 1;
  for (int axis = cell->simplex_axes - 1; axis < cell->dimension; ++axis, end *= ORDERS) {
    number += end * (key->order[axis] - 1);
  }
  for (number = number < 0 ? 0 : number + 1; number < end; ++number) {
    int count = 1;
    for (int axis = 0, rest = number; axis < cell->dimension; ++axis) {
      rest /= axis >= cell->simplex_axes ? ORDERS : 1;
      key->order[axis] = rest % ORDERS + 1;
      count = axis < cell->simplex_axes ? count * (key->order[0] + axis + 1) / (axis + 1)
                                        : count * (key->order[axis] + 1);
    }
    if (count == key->count && count <= siac_most_nodes(cell)) {
      return 1;
    }
  }
  return 0;
}

/* The hexahedron of 24 nodes is a serendipity quadrilateral times a quadratic along z. */
static int serendipity_axes(const siac_node_key* key) {
  const int64_t all = siac_reference_lattice(siac_reference_of(key->shape), key->order, NULL);
  return key->count == all ? 0 : (key->count == 24 ? 2 : 3);
}

int siac_node_key_modes(const siac_node_key* key, siac_modes* modes) {
  return siac_modes_list(siac_reference_of(key->shape), key->order, serendipity_axes(key), modes);
}

void siac_node_key_lattice(const siac_node_key* key, int (*lattice)[3]) {
  const siac_reference* cell = siac_reference_of(key->shape);
  const int64_t all = siac_reference_lattice(cell, key->order, lattice);
  const int axes = serendipity_axes(key);
  for (int node = 0, kept = 0; axes > 0 && node < all; ++node) {
    int within_simplex = 0;
    int middles = 0;
    for (int axis = 0; axis < axes; ++axis) {
      within_simplex |= axis < cell->simplex_axes && lattice[node][axis] == 1;
      middles += axis >= cell->simplex_axes && lattice[node][axis] == 1;
    }
    if (within_simplex + middles < 2) {
      memmove(lattice[kept++], lattice[node], sizeof *lattice);
    }
  }
}

int siac_lattice_find(int count, int (*lattice)[3], const int place[3]) {
  int node = count - 1;
  while (node >= 0 && memcmp(lattice[node], place, sizeof *lattice) != 0) {
    --node;
  }
  return node;
}

int siac_lattice_search(int count, int (*lattice)[3], const int place[3]) {
  for (int low = 0, high = count; low < high;) {
    const int middle = (low + high) / 2;
    const int* at = lattice[middle];
    const int axis = at[2] != place[2] ? 2 : at[1] != place[1];
    if (at[axis] == place[axis]) {
      return middle;
    }
    if (at[axis] < place[axis]) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return -1;
}

siac_status siac_node_set_create(const siac_node_key* key, siac_node_set* set, siac_error* error) {
  const siac_reference* cell = siac_reference_of(key->shape);
  const int64_t all = siac_reference_lattice(cell, key->order, NULL);
  *set = (siac_node_set){.key = *key,
                         .lattice = siac_allocate_zeroed(all, sizeof *set->lattice),
                         .position = siac_allocate_zeroed(all, sizeof *set->position)};
  if (!set->lattice || !set->position || !siac_node_key_modes(key, &set->modes)) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  siac_node_key_lattice(key, set->lattice);
  return SIAC_OK;
}

void siac_node_set_drop_factors(siac_node_set* set) {
  free(set->q);
  free(set->r_inverse);
  free(set->to_spectrum.entries[0]); /* and with it all the axes' matrices */
  set->q = set->r_inverse = set->to_spectrum.entries[0] = NULL;
}

void siac_node_set_release(siac_node_set* set) {
  free(set->lattice);
  free(set->position);
  free(set->modes.index);
  siac_node_set_drop_factors(set);
  memset(set, 0, sizeof *set);
}

#include "import/recovery/own_orders.h"

#include "base/error.h"
#include "import/recovery/node_volumes.h"

#include <inttypes.h>
#include <stdlib.h>

/* Sets `shown` if an element's coordinates show an order that does not fold, and takes it. */
static siac_status take_own_order(const siac_node_volumes* volumes, const siac_cells* cells,
                                  uint32_t* nodes, int* shown, siac_error* error) {
  const siac_node_key* key = &volumes->set->key;
  siac_pattern own;
  uint32_t tried[SIAC_MAX_DENSE_NODES];
  SIAC_TRY(siac_pattern_find(cells, nodes, key->count, volumes->set->modes.cell->dimension, key,
                             &own, error));
  for (int node = 0; own.parts > 0 && node < key->count; ++node) {
    tried[node] = nodes[own.point_at[node]];
  }
  *shown = own.parts > 0 && !siac_nodes_may_fold(volumes, cells, tried);
  if (*shown) {
    memcpy(nodes, tried, (size_t)key->count * sizeof *nodes);
  }
  return SIAC_OK;
}

static siac_status order_each(const siac_node_volumes* volumes, const siac_cells* cells,
                              uint32_t* nodes, siac_error* error) {
  const int64_t count = volumes->set->key.count;
  int vary = 0;
  for (int64_t cell = 0; !vary && cell < cells->cell_count; ++cell) {
    if (siac_nodes_may_fold(volumes, cells, nodes + cell * count)) {
      SIAC_TRY(take_own_order(volumes, cells, nodes + cell * count, &vary, error));
    }
  }
  /* A curved element in a wrong order need not fold, so none is then trusted. */
  for (int64_t cell = 0; vary && cell < cells->cell_count; ++cell) {
    int shown = 0;
    SIAC_TRY(take_own_order(volumes, cells, nodes + cell * count, &shown, error));
    if (!shown) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "The order of the nodes differs from element to element, and element "
                       "%" PRId64 " is too curved to show its own. Give all the same order.",
                       cell);
    }
  }
  return SIAC_OK;
}

siac_status siac_order_each_simplex(const siac_node_key* key, const siac_cells* cells,
                                    uint32_t* nodes, siac_error* error) {
  siac_node_set set;
  siac_node_volumes volumes = {0};
  siac_status status = siac_node_set_create(key, &set, error);
  if (status == SIAC_OK) {
    siac_node_set_place(&set, SIAC_FAMILY_LOBATTO);
    status = siac_node_volumes_create(&set, &volumes, error);
  }
  status = status == SIAC_OK ? order_each(&volumes, cells, nodes, error) : status;
  free(volumes.corners);
  siac_node_set_release(&set);
  return status;
}

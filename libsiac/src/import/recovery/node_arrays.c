/* Lagrange cells, from a solver's arrays of coordinates. */
#include "base/error.h"
#include "base/memory.h"
#include "import/recovery/node_order.h"
#include "import/recovery/own_orders.h"
#include "import/recovery/vtk_order.h"

#include <inttypes.h>
#include <math.h>

static siac_status allocate_cells(int64_t element_count, int nodes, siac_type type,
                                  siac_cells** made, siac_error* error) {
  const int64_t point_count = siac_product(element_count, nodes);
  if (point_count < 0 || point_count > INT32_MAX) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "There are 2^31 nodes or more. Give the elements in several parts.");
  }
  siac_cells* cells = *made = siac_allocate_zeroed(1, sizeof *cells);
  if (!cells) {
    return SIAC_FAIL_MEMORY(error, "the cells");
  }
  *cells = siac_cells_defaults();
  cells->point_count = cells->connectivity_count = point_count;
  cells->cell_count = element_count;
  cells->point_type = type;
  cells->index_size = sizeof(int32_t);
  cells->points = siac_allocate_zeroed(3 * point_count, (size_t)siac_type_size(type));
  cells->offsets = siac_allocate_zeroed(element_count + 1, sizeof(int32_t));
  cells->connectivity = siac_allocate_zeroed(point_count, sizeof(int32_t));
  cells->types = siac_allocate_zeroed(element_count, 1);
  return cells->points && cells->offsets && cells->connectivity && cells->types
             ? SIAC_OK
             : SIAC_FAIL_MEMORY(error, "the cells");
}

static siac_status set_points(const void* const coordinates[3], const siac_cells* cells,
                              siac_error* error) {
  for (int64_t point = 0; point < cells->point_count; ++point) {
    for (int axis = 0; axis < 3 && coordinates[axis]; ++axis) {
      const double x = siac_value_at(coordinates[axis], cells->point_type, point);
      if (!isfinite(x)) {
        return SIAC_FAIL(error, SIAC_ERROR_DATA,
                         "A coordinate of element %" PRId64 " is not finite. Leave out the "
                         "elements that are not in use.",
                         point / (cells->point_count / cells->cell_count));
      }
      siac_value_put((void*)cells->points, cells->point_type, 3 * point + axis, x);
    }
  }
  return SIAC_OK;
}

/* Turns each element's points from the order of the key's nodes into a Lagrange cell's. */
static void connect_points(const siac_node_key* key, const siac_cells* cells) {
  int theirs[SIAC_MAX_ELEMENT_NODES][3];
  int ours[SIAC_MAX_ELEMENT_NODES][3];
  int node_at[SIAC_MAX_ELEMENT_NODES];
  siac_list_in_vtk_order(key, theirs);
  siac_node_key_lattice(key, ours);
  for (int i = 0; i < key->count; ++i) {
    node_at[i] = siac_lattice_search(key->count, ours, theirs[i]);
  }
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    uint32_t* points = (uint32_t*)cells->connectivity + cell * key->count;
    uint32_t nodes[SIAC_MAX_ELEMENT_NODES];
    memcpy(nodes, points, (size_t)key->count * sizeof *nodes);
    for (int i = 0; i < key->count; ++i) {
      points[i] = nodes[node_at[i]];
    }
  }
  for (int64_t cell = 0; cell <= cells->cell_count; ++cell) {
    ((int32_t*)cells->offsets)[cell] = (int32_t)(cell * key->count);
  }
  memset((void*)cells->types, siac_cell_lagrange_type(key->shape), (size_t)cells->cell_count);
}

static siac_status make_cells(int64_t element_count, const siac_node_indices* indices,
                              const void* const coordinates[3], siac_type type, siac_cells** cells,
                              siac_error* error) {
  SIAC_TRY(allocate_cells(element_count, indices->nodes, type, cells, error));
  SIAC_TRY(set_points(coordinates, *cells, error));
  siac_pattern pattern;
  SIAC_TRY(siac_find_node_order(indices, *cells, &pattern, error));
  uint32_t* nodes = (uint32_t*)(*cells)->connectivity;
  for (int64_t first = 0; first < (*cells)->point_count; first += indices->nodes) {
    for (int node = 0; node < indices->nodes; ++node) {
      nodes[first + node] = (uint32_t)first + pattern.point_at[node];
    }
  }
  if (indices->count == 1 && indices->coordinates > 1 && pattern.key.order[0] > 1) {
    SIAC_TRY(siac_order_each_simplex(&pattern.key, *cells, nodes, error));
  }
  connect_points(&pattern.key, *cells);
  return SIAC_OK;
}

siac_status siac_cells_from_nodes(int64_t element_count, int index_count, const int* node_counts,
                                  const void* x, const void* y, const void* z, siac_type type,
                                  siac_cells** cells, siac_error* error) {
  if (cells) {
    *cells = NULL;
  }
  if (!cells || !node_counts || !x || (z && !y) || element_count < 1 || !siac_type_is_known(type)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "There are no elements, an argument is null, or the type is unknown. Give "
                     "them all; only z may be null, or y and z.");
  }
  siac_node_indices indices;
  SIAC_TRY(siac_node_indices_adopt(z ? 3 : (y ? 2 : 1), index_count, node_counts, &indices, error));
  const siac_status status =
      make_cells(element_count, &indices, (const void* const[]){x, y, z}, type, cells, error);
  if (status != SIAC_OK) {
    siac_cells_destroy(*cells);
    *cells = NULL;
  }
  return status;
}

void siac_cells_destroy(siac_cells* cells) {
  if (cells) {
    free((void*)cells->points);
    free((void*)cells->offsets);
    free((void*)cells->connectivity);
    free((void*)cells->types);
    free(cells);
  }
}

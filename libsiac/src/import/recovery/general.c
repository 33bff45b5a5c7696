#include "import/recovery/general.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "import/recovery/geometry.h"
#include "import/recovery/listing.h"
#include "import/recovery/node_positions.h"
#include "import/recovery/reordering.h"
#include "import/recovery/twists.h"
#include "siac/inspect.h"

#include <math.h>

/* A point that no cell uses may be anything. */
static siac_status check_points(const siac_cells* cells, const siac_execution* execution,
                                siac_error* error) {
  int64_t suspects = 0;
  if (cells->cell_count > 0) {
    SIAC_TRY(siac_values_count_nonfinite(cells->points, cells->point_type, 3 * cells->point_count,
                                         execution, &suspects, error));
  }
  for (int64_t cell = 0; suspects > 0 && cell < cells->cell_count; ++cell) {
    const int64_t end = siac_cells_skips(cells, cell) ? 0 : siac_cells_offset(cells, cell + 1);
    for (int64_t at = end > 0 ? siac_cells_offset(cells, cell) : 0; at < end; ++at) {
      double x[3];
      siac_cells_position(cells, siac_cells_point(cells, at), x);
      if (!isfinite(x[0]) || !isfinite(x[1]) || !isfinite(x[2])) {
        return siac_cells_refuse_nonfinite(error);
      }
    }
  }
  return SIAC_OK;
}

static int compare_keys(const void* a, const void* b) {
  return memcmp(a, b, sizeof(siac_node_key));
}

/* Gives every process the types of all, in one order. */
static siac_status agree_on_types(const siac_peers* peers, const siac_key_list* own,
                                  siac_elements* elements, siac_error* error) {
  void* keys = NULL;
  int64_t count = own->count;
  siac_status status =
      siac_all_unite(peers, own->keys, &count, sizeof *own->keys, compare_keys, &keys, error);
  siac_key_list all = {0};
  int index[SIAC_MAX_ELEMENT_TYPES] = {0};
  for (int64_t i = 0; status == SIAC_OK && i < count; ++i) {
    status = siac_key_list_add(&all, (const siac_node_key*)keys + i, index, error);
  }
  free(keys);
  SIAC_TRY(status);
  for (int type = 0; type < own->count; ++type) {
    SIAC_TRY(siac_key_list_add(&all, own->keys + type, index + type, error));
  }
  for (int64_t element = 0; element < elements->count; ++element) {
    elements->type_of[element] = (unsigned char)index[elements->type_of[element]];
  }
  for (int type = 0; type < all.count; ++type) {
    const siac_node_key* key = all.keys + type;
    const siac_reference* cell = siac_reference_of(key->shape);
    siac_element_type* made = elements->types + elements->type_count++;
    SIAC_TRY(siac_cells_join_dimension(&elements->dimension, cell->dimension, error));
    SIAC_TRY(siac_node_set_create(key, &made->nodes, error));
    if (!siac_node_key_modes(key, &made->geometry_modes)) {
      return SIAC_FAIL_MEMORY(error, "an element's nodes");
    }
  }
  return SIAC_OK;
}

/* Replaces each element's points by its cell, as the one node. */
static siac_status centre_on_cells(const siac_pieces* pieces, siac_elements* elements,
                                   siac_error* error) {
  int64_t element = 0;
  for (int piece = 0; piece < pieces->count; ++piece) {
    for (int64_t cell = 0; cell < pieces->cells[piece].cell_count; ++cell) {
      if (!siac_cells_skips(pieces->cells + piece, cell)) {
        elements->nodes[element++] = (uint32_t)cell;
        elements->node_at[element] = element;
      }
    }
  }
  for (int type = 0; type < elements->type_count; ++type) {
    siac_node_set* nodes = &elements->types[type].nodes;
    const siac_node_key key = siac_node_key_of(nodes->key.shape, 0);
    siac_node_set_release(nodes);
    SIAC_TRY(siac_node_set_of_family(&key, SIAC_FAMILY_MIDPOINTS, nodes, error));
  }
  return SIAC_OK;
}

/* Nodes are taken in VTK's order, unless some element then folds on any process. */
static siac_status find_maps(const siac_pieces* pieces, siac_elements* elements,
                             unsigned char* twisted, siac_error* error) {
  SIAC_TRY(siac_find_node_positions(pieces, elements, error));
  SIAC_TRY(siac_find_geometry(pieces, elements, error));
  const siac_status status = siac_check_twists(pieces, elements, twisted, error);
  SIAC_TRY(status == SIAC_ERROR_UNSUPPORTED ? SIAC_OK : status);
  int64_t folded = status != SIAC_OK;
  SIAC_TRY(siac_all_reduce(&pieces->peers, &folded, sizeof folded, siac_add_counts, error));
  if (folded == 0) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_reorder_nodes(pieces, elements, twisted, error));
  SIAC_TRY(siac_find_node_positions(pieces, elements, error));
  SIAC_TRY(siac_find_geometry(pieces, elements, error));
  return siac_check_twists(pieces, elements, twisted, error);
}

siac_status siac_general_recover(const siac_pieces* pieces, siac_grouping* groups,
                                 siac_elements* elements, siac_error* error) {
  SIAC_TRY(siac_pieces_group(pieces, groups, error));
  for (int piece = 0; piece < pieces->count; ++piece) {
    SIAC_TRY(check_points(pieces->cells + piece, &pieces->execution, error));
    siac_groups_drop_members(groups->pieces + piece);
  }
  siac_key_list keys = {0};
  SIAC_TRY(
      siac_list_elements(pieces, groups->pieces, groups->all.of_one_cell, elements, &keys, error));
  SIAC_TRY(agree_on_types(&pieces->peers, &keys, elements, error));
  SIAC_TRY(siac_report_progress(&pieces->reporting, 0.85, error));
  unsigned char* twisted = siac_allocate_zeroed(elements->count, 1);
  const siac_status status =
      twisted ? find_maps(pieces, elements, twisted, error) : SIAC_FAIL_MEMORY(error, "the mesh");
  free(twisted);
  SIAC_TRY(status);
  return pieces->centring == SIAC_CENTRING_CELLS ? centre_on_cells(pieces, elements, error)
                                                 : SIAC_OK;
}

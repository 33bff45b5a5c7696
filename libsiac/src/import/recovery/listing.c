#include "import/recovery/listing.h"

#include "base/error.h"
#include "base/memory.h"
#include "import/recovery/patches.h"

typedef struct listing {
  const siac_cells* cells;
  siac_elements* elements;
  siac_key_list* keys;
  siac_numberings numberings;
  siac_cell_patches patches;
} listing;

siac_status siac_key_list_add(siac_key_list* list, const siac_node_key* key, int* index,
                              siac_error* error) {
  for (*index = 0; *index < list->count; ++*index) {
    if (memcmp(list->keys + *index, key, sizeof *key) == 0) {
      return SIAC_OK;
    }
  }
  if (list->count == SIAC_MAX_ELEMENT_TYPES) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The elements have more than %d different shapes and orders. Write them with "
                     "the same number of subdivisions.",
                     SIAC_MAX_ELEMENT_TYPES);
  }
  list->keys[list->count++] = *key;
  return SIAC_OK;
}

static uint32_t* next_nodes(const listing* job) {
  return job->elements->nodes + job->elements->node_at[job->elements->count];
}

static siac_status end_element(const listing* job, const siac_node_key* key, siac_error* error) {
  siac_elements* elements = job->elements;
  if (elements->count == SIAC_MAX_ELEMENTS) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "One process has more than %d elements. Use more MPI ranks.",
                     SIAC_MAX_ELEMENTS);
  }
  int type = 0;
  SIAC_TRY(siac_key_list_add(job->keys, key, &type, error));
  elements->type_of[elements->count] = (unsigned char)type;
  elements->node_at[elements->count + 1] = elements->node_at[elements->count] + key->count;
  ++elements->count;
  return SIAC_OK;
}

static siac_status add_cell(listing* job, int64_t cell, siac_error* error) {
  const siac_numbering* numbering = NULL;
  SIAC_TRY(siac_numbering_find(&job->numberings, job->cells, cell, &numbering, error));
  SIAC_TRY(siac_numbering_apply(numbering, job->cells, cell, next_nodes(job), error));
  return end_element(job, &numbering->key, error);
}

static siac_status add_patch(listing* job, int64_t patch, siac_error* error) {
  siac_cell_patches* patches = &job->patches;
  if (patches->starts[patch + 1] - patches->starts[patch] == 1) {
    return add_cell(job, patches->sorted[patches->starts[patch]], error);
  }
  const siac_pattern* pattern = NULL;
  SIAC_TRY(siac_cell_patches_read(patches, &job->numberings, patch, &pattern, error));
  const uint16_t* point = pattern->point_at;
  for (int part = 0; part < pattern->parts; ++part) {
    uint32_t* nodes = next_nodes(job);
    for (int node = 0; node < pattern->key.count; ++node) {
      nodes[node] = patches->points[*point++];
    }
    SIAC_TRY(end_element(job, &pattern->key, error));
  }
  return SIAC_OK;
}

static siac_status add_connected_sets(listing* job, siac_error* error) {
  siac_status status = siac_cell_patches_open(&job->patches, job->cells, error);
  for (int64_t patch = 0; status == SIAC_OK && patch < job->patches.count; ++patch) {
    status = add_patch(job, patch, error);
  }
  siac_cell_patches_close(&job->patches);
  return status;
}

static siac_status add_cells(listing* job, int by_cell, siac_error* error) {
  for (int64_t cell = 0; by_cell && cell < job->cells->cell_count; ++cell) {
    SIAC_TRY(siac_cells_skips(job->cells, cell) ? SIAC_OK : add_cell(job, cell, error));
  }
  return by_cell || job->cells->cell_count == 0 ? SIAC_OK : add_connected_sets(job, error);
}

/* Whether every patch has the first one's lattice, since it has its cells. A polyhedron's points
 * come in any order. */
static int repeats_first_patch(const siac_cells* cells, const siac_groups* groups) {
  const size_t each = (size_t)groups->repeated_cells;
  return each > 1 && siac_cell_type_of(cells->types[0])->layout != SIAC_LAYOUT_UNORDERED &&
         memcmp(cells->types, cells->types + each, (size_t)cells->cell_count - each) == 0;
}

static siac_status add_piece(listing* job, const siac_cells* cells, const siac_groups* groups,
                             int by_cell, siac_error* error) {
  job->cells = cells;
  if (!repeats_first_patch(cells, groups)) {
    return add_cells(job, by_cell, error);
  }
  siac_cells first = *cells;
  first.cell_count = groups->repeated_cells;
  first.point_count = groups->size;
  job->cells = &first;
  const int64_t before = job->elements->count;
  const uint32_t* pattern = next_nodes(job);
  const int shown = add_connected_sets(job, error) == SIAC_OK && job->elements->count == before + 1;
  job->cells = cells;
  if (!shown) {
    job->elements->count = before;
    return add_cells(job, by_cell, error);
  }
  const siac_node_key key = job->keys->keys[job->elements->type_of[before]];
  for (int64_t group = 1; group < groups->count; ++group) {
    uint32_t* nodes = next_nodes(job);
    for (int64_t node = 0; node < groups->size; ++node) {
      nodes[node] = pattern[node] + (uint32_t)(group * groups->size);
    }
    SIAC_TRY(end_element(job, &key, error));
  }
  return SIAC_OK;
}

static int64_t count_nodes(const siac_cells* cells, const siac_groups* groups) {
  if (groups->repeated_cells > 0) {
    return 2 * groups->count * groups->size;
  }
  int64_t count = 0;
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    count += siac_cells_skips(cells, cell) ? 0 : 2 * siac_cells_size(cells, cell);
  }
  return count;
}

siac_status siac_list_elements(const siac_pieces* pieces, const siac_groups* groups, int by_cell,
                               siac_elements* elements, siac_key_list* keys, siac_error* error) {
  /* Upper bounds, which allow for pyramids. What is not used is never touched. */
  int64_t cell_count = 0;
  int64_t node_count = 0;
  for (int piece = 0; piece < pieces->count; ++piece) {
    cell_count += 2 * groups[piece].count;
    node_count += count_nodes(pieces->cells + piece, groups + piece);
  }
  elements->piece_count = pieces->count;
  elements->piece_at = siac_allocate_zeroed(pieces->count + 1, sizeof *elements->piece_at);
  elements->type_of = siac_allocate_zeroed(cell_count, 1);
  elements->node_at = siac_allocate_zeroed(cell_count + 1, sizeof *elements->node_at);
  elements->nodes = siac_allocate_aligned(node_count, sizeof *elements->nodes);
  listing* job = siac_allocate_zeroed(1, sizeof *job);
  siac_status status =
      job && elements->piece_at && elements->type_of && elements->node_at && elements->nodes
          ? SIAC_OK
          : SIAC_FAIL_MEMORY(error, "the elements' points");
  for (int piece = 0; piece < pieces->count && status == SIAC_OK; ++piece) {
    job->elements = elements;
    job->keys = keys;
    status = add_piece(job, pieces->cells + piece, groups + piece, by_cell, error);
    elements->piece_at[piece + 1] = elements->count;
  }
  free(job);
  return status;
}

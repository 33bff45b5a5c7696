#include "import/recovery/listing.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "import/recovery/numbering.h"
#include "import/recovery/subdivided.h"

enum { KEPT_NUMBERINGS = 16 };

typedef struct listing {
  const siac_cells* cells;
  siac_elements* elements;
  siac_key_list* keys;
  siac_numbering numberings[KEPT_NUMBERINGS];
  int learnt;
  /* Most patches are connected as the one before was, and so have its lattice. */
  siac_subcells patch;
  siac_subcells previous;
  siac_node_key patch_key;
  int patch_node_of[SIAC_MAX_ELEMENT_NODES];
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

static siac_status find_numbering(listing* job, int64_t cell, const siac_numbering** found,
                                  siac_error* error) {
  const int64_t size = siac_cells_size(job->cells, cell);
  for (int i = 0; i < KEPT_NUMBERINGS; ++i) {
    *found = job->numberings + i;
    if ((*found)->type == job->cells->types[cell] && (*found)->size == size) {
      return SIAC_OK;
    }
  }
  siac_numbering* numbering = job->numberings + job->learnt;
  job->learnt = (job->learnt + 1) % KEPT_NUMBERINGS;
  *found = numbering;
  return siac_numbering_learn(job->cells->types[cell], size, numbering, error);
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
  SIAC_TRY(find_numbering(job, cell, &numbering, error));
  SIAC_TRY(siac_numbering_apply(numbering, job->cells, cell, next_nodes(job), error));
  return end_element(job, &numbering->key, error);
}

static siac_status refuse_patch(const siac_cells* cells, int64_t cell, siac_error* error) {
  double x[3];
  siac_cells_position(cells, siac_cells_point(cells, siac_cells_offset(cells, cell)), x);
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The cells that share points near (%g, %g, %g) are not the linear cells of one "
                   "evenly divided element of at most %d nodes: it was cut, triangulated, split "
                   "between pieces or merged with others. Write every element whole and with "
                   "points of its own, and filter before `clipping`, `redistributing cells` or "
                   "`merging points`.",
                   x[0], x[1], x[2], SIAC_MAX_ELEMENT_NODES);
}

/* Adds a linear cell to the patch. local[p] is 1 more than the patch's number for point p. */
static int add_subcell(listing* job, const siac_numbering* numbering, int64_t cell, uint32_t* local,
                       uint32_t* points) {
  siac_subcells* patch = &job->patch;
  const siac_reference* shape = siac_reference_of(numbering->key.shape);
  uint32_t nodes[SIAC_MAX_CORNERS];
  if (numbering->size != shape->corners || patch->cell_count == SIAC_MAX_SUBCELLS ||
      (patch->cell_count > 0 && patch->shape != shape->shape) ||
      siac_numbering_apply(numbering, job->cells, cell, nodes, NULL) != SIAC_OK) {
    return 0;
  }
  patch->shape = shape->shape;
  short* corners = memset(patch->corners[patch->cell_count++], 0, sizeof *patch->corners);
  for (int c = 0; c < shape->corners; ++c) {
    /* A square's corners run around it, and its nodes by rows. */
    const uint32_t point = nodes[shape->simplex_axes == 1 ? c ^ (c >> 1 & 1) : c];
    if (local[point] == 0) {
      if (patch->point_count == SIAC_MAX_ELEMENT_NODES) {
        return 0;
      }
      points[patch->point_count++] = point;
      local[point] = (uint32_t)patch->point_count;
    }
    corners[c] = (short)(local[point] - 1);
  }
  return 1;
}

static siac_status add_patch(listing* job, const uint32_t* cells, int64_t count, uint32_t* local,
                             siac_error* error) {
  siac_subcells* patch = &job->patch;
  uint32_t points[SIAC_MAX_ELEMENT_NODES];
  patch->cell_count = patch->point_count = 0;
  for (int64_t i = 0; i < count; ++i) {
    const siac_numbering* numbering = NULL;
    SIAC_TRY(find_numbering(job, cells[i], &numbering, error));
    if (!add_subcell(job, numbering, cells[i], local, points)) {
      return refuse_patch(job->cells, cells[0], error);
    }
  }
  const size_t bytes = offsetof(siac_subcells, corners) + (size_t)count * sizeof *patch->corners;
  if (memcmp(patch, &job->previous, bytes) != 0) {
    memcpy(&job->previous, patch, bytes);
    if (!siac_subcells_lattice(patch, &job->patch_key, job->patch_node_of)) {
      return refuse_patch(job->cells, cells[0], error);
    }
  }
  for (int point = 0; point < patch->point_count; ++point) {
    next_nodes(job)[job->patch_node_of[point]] = points[point];
  }
  return end_element(job, &job->patch_key, error);
}

/* Leaves the cells of group g from sorted[ends[g - 1]] to before sorted[ends[g]]. */
static void sort_cells(const siac_cells* cells, const uint32_t* group_of, int64_t groups,
                       uint32_t* ends, uint32_t* sorted) {
  for (int pass = 0; pass < 2; ++pass) {
    for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
      if (!siac_cells_skips(cells, cell)) {
        const uint32_t group = group_of[siac_cells_point(cells, siac_cells_offset(cells, cell))];
        if (pass == 0) {
          ++ends[group + 1];
        } else {
          sorted[ends[group]++] = (uint32_t)cell;
        }
      }
    }
    for (int64_t group = 0; pass == 0 && group < groups; ++group) {
      ends[group + 1] += ends[group];
    }
  }
}

static siac_status add_connected_sets(listing* job, siac_error* error) {
  const siac_cells* cells = job->cells;
  uint32_t* labels = siac_allocate_aligned(cells->point_count, sizeof *labels);
  uint32_t* ends = siac_allocate_zeroed(cells->cell_count + 1, sizeof *ends);
  uint32_t* sorted = siac_allocate_zeroed(cells->cell_count, sizeof *sorted);
  siac_status status =
      labels && ends && sorted ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the elements' points");
  int64_t groups = 0;
  if (status == SIAC_OK) {
    groups = siac_groups_label(cells, labels);
    sort_cells(cells, labels, groups, ends, sorted);
    memset(labels, 0, (size_t)cells->point_count * sizeof *labels);
  }
  for (int64_t group = 0, first = 0; group < groups && status == SIAC_OK; first = ends[group++]) {
    status = ends[group] - first == 1
                 ? add_cell(job, sorted[first], error)
                 : add_patch(job, sorted + first, ends[group] - first, labels, error);
  }
  free(labels);
  free(ends);
  free(sorted);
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
  const uint32_t* pattern = next_nodes(job);
  const siac_status status = add_connected_sets(job, error);
  job->cells = cells;
  SIAC_TRY(status);
  for (int64_t group = 1; group < groups->count; ++group) {
    uint32_t* nodes = next_nodes(job);
    for (int64_t node = 0; node < groups->size; ++node) {
      nodes[node] = pattern[node] + (uint32_t)(group * groups->size);
    }
    SIAC_TRY(end_element(job, &job->patch_key, error));
  }
  return SIAC_OK;
}

siac_status siac_list_elements(const siac_pieces* pieces, const siac_groups* groups, int by_cell,
                               siac_elements* elements, siac_key_list* keys, siac_error* error) {
  /* Upper bounds. What is not used is never touched. */
  int64_t cell_count = 0;
  int64_t node_count = 0;
  for (int piece = 0; piece < pieces->count; ++piece) {
    cell_count += groups[piece].count;
    node_count += groups[piece].count * siac_min(groups[piece].size, SIAC_MAX_ELEMENT_NODES);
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

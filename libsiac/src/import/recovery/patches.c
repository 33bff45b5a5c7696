#include "import/recovery/patches.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/values.h"
#include "import/recovery/groups.h"

/* How many patches of one kind are searched for one that is straight. */
enum { MOST_ATTEMPTS = 1024 };

static void sort_cells(const siac_cell_patches* patches, const uint32_t* patch_of) {
  const siac_cells* cells = patches->cells;
  uint32_t* next = patches->starts + 1;
  for (int pass = 0; pass < 2; ++pass) {
    for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
      if (!siac_cells_skips(cells, cell)) {
        const uint32_t patch = patch_of[siac_cells_point(cells, siac_cells_offset(cells, cell))];
        if (pass == 0) {
          ++next[patch + 1];
        } else {
          patches->sorted[next[patch]++] = (uint32_t)cell;
        }
      }
    }
    for (int64_t patch = 0; pass == 0 && patch < patches->count; ++patch) {
      next[patch + 1] += next[patch];
    }
  }
}

siac_status siac_cell_patches_open(siac_cell_patches* patches, const siac_cells* cells,
                                   siac_error* error) {
  patches->cells = cells;
  patches->point_count = 0;
  patches->local = siac_allocate_aligned(cells->point_count, sizeof *patches->local);
  patches->starts = siac_allocate_zeroed(cells->cell_count + 2, sizeof *patches->starts);
  patches->sorted = siac_allocate_zeroed(cells->cell_count, sizeof *patches->sorted);
  if (!patches->local || !patches->starts || !patches->sorted) {
    return SIAC_FAIL_MEMORY(error, "the elements' points");
  }
  patches->count = siac_groups_label(cells, patches->local);
  sort_cells(patches, patches->local);
  memset(patches->local, 0, (size_t)cells->point_count * sizeof *patches->local);
  return SIAC_OK;
}

void siac_cell_patches_close(siac_cell_patches* patches) {
  free(patches->local);
  free(patches->starts);
  free(patches->sorted);
}

/* Lists a patch's points as its cells first name them, and returns a hash of how they are joined.
 * That is 0 if the cells are not linear ones of one dimension, or have too many points. */
static uint64_t collect_points(siac_cell_patches* patches, int64_t patch) {
  const siac_cells* cells = patches->cells;
  while (patches->point_count > 0) {
    patches->local[patches->points[--patches->point_count]] = 0;
  }
  const uint32_t* first = patches->sorted + patches->starts[patch];
  const int dimension = siac_cell_type_of(cells->types[*first])->dimension;
  uint64_t hash = 0;
  for (const uint32_t* cell = first; cell < patches->sorted + patches->starts[patch + 1]; ++cell) {
    const siac_cell_type* type = siac_cell_type_of(cells->types[*cell]);
    if (type->order != 1 || type->dimension != dimension || dimension == 0) {
      return 0;
    }
    /* A polyhedron's points come in any order, so no other patch can be taken for its own. */
    hash = siac_scramble((int64_t)(hash ^ cells->types[*cell])) +
           (type->layout == SIAC_LAYOUT_UNORDERED ? *cell : 0);
    const int64_t end = siac_cells_offset(cells, *cell + 1);
    for (int64_t at = siac_cells_offset(cells, *cell); at < end; ++at) {
      const uint32_t point = (uint32_t)siac_cells_point(cells, at);
      if (patches->local[point] == 0) {
        if (patches->point_count == SIAC_MAX_ELEMENT_NODES) {
          return 0;
        }
        patches->points[patches->point_count++] = point;
        patches->local[point] = (uint32_t)patches->point_count;
      }
      hash = (hash ^ patches->local[point]) * 0x100000001B3U;
    }
  }
  return hash | 1;
}

/* Returns 0 unless the cells of the collected patch have one shape. */
static int list_subcells(siac_cell_patches* patches, siac_numberings* numberings, int64_t patch) {
  siac_subcells* subcells = &patches->subcells;
  subcells->point_count = patches->point_count;
  subcells->cell_count = 0;
  for (uint32_t at = patches->starts[patch]; at < patches->starts[patch + 1]; ++at) {
    const siac_numbering* numbering = NULL;
    if (siac_numbering_find(numberings, patches->cells, patches->sorted[at], &numbering, NULL) !=
        SIAC_OK) {
      return 0;
    }
    const siac_reference* shape = siac_reference_of(numbering->key.shape);
    uint32_t nodes[SIAC_MAX_CORNERS];
    if (numbering->size != shape->corners || subcells->cell_count == SIAC_MAX_SUBCELLS ||
        (subcells->cell_count > 0 && subcells->shape != shape->shape) ||
        siac_numbering_apply(numbering, patches->cells, patches->sorted[at], nodes, NULL) !=
            SIAC_OK) {
      return 0;
    }
    subcells->shape = shape->shape;
    short* corners = subcells->corners[subcells->cell_count++];
    for (int c = 0; c < shape->corners; ++c) {
      /* A square's corners run around it, and its nodes by rows. */
      corners[c] =
          (short)(patches->local[nodes[shape->simplex_axes == 1 ? c ^ (c >> 1 & 1) : c]] - 1);
    }
  }
  return 1;
}

/* Cells that divide their own shape evenly show the pattern however they are curved. Any others
 * need the coordinates of a straight patch that is joined as this one is. */
static siac_status learn_pattern(siac_cell_patches* patches, siac_numberings* numberings,
                                 int64_t patch, uint64_t signature, siac_pattern* pattern,
                                 siac_error* error) {
  int node_of[SIAC_MAX_ELEMENT_NODES];
  pattern->parts = list_subcells(patches, numberings, patch) &&
                   siac_subcells_lattice(&patches->subcells, &pattern->key, node_of);
  for (int point = 0; pattern->parts > 0 && point < patches->point_count; ++point) {
    pattern->point_at[node_of[point]] = (uint16_t)point;
  }
  const siac_cells* cells = patches->cells;
  const int dimension =
      siac_cell_type_of(cells->types[patches->sorted[patches->starts[patch]]])->dimension;
  const int point_count = patches->point_count;
  int attempts = 0;
  for (int64_t step = 0; !pattern->parts && step < patches->count && attempts < MOST_ATTEMPTS;
       ++step) {
    if (collect_points(patches, (patch + step) % patches->count) == signature &&
        patches->point_count == point_count) {
      ++attempts;
      SIAC_TRY(siac_pattern_find(cells, patches->points, patches->point_count, dimension, NULL,
                                 pattern, error));
    }
  }
  collect_points(patches, patch);
  return SIAC_OK;
}

static siac_status refuse_patch(const siac_cell_patches* patches, int64_t patch,
                                siac_error* error) {
  const siac_cells* cells = patches->cells;
  const int64_t first = siac_cells_offset(cells, patches->sorted[patches->starts[patch]]);
  double x[3];
  siac_cells_position(cells, siac_cells_point(cells, first), x);
  return SIAC_FAIL(
      error, SIAC_ERROR_UNSUPPORTED,
      "The cells that share points near (%g, %g, %g) are not linear cells between the "
      "nodes of one element, of at most %d: it was cut, split between pieces or merged "
      "with others. Write every element whole and with points of its own, and filter "
      "before `clipping`, `redistributing cells` or `merging points`.",
      x[0], x[1], x[2], SIAC_MAX_ELEMENT_NODES);
}

siac_status siac_cell_patches_read(siac_cell_patches* patches, siac_numberings* numberings,
                                   int64_t patch, const siac_pattern** pattern, siac_error* error) {
  const uint64_t signature = collect_points(patches, patch);
  if (signature == 0) {
    return refuse_patch(patches, patch, error);
  }
  int kept = 0;
  while (kept < SIAC_KEPT_PATTERNS && (patches->signatures[kept] != signature ||
                                       patches->point_counts[kept] != patches->point_count)) {
    ++kept;
  }
  if (kept == SIAC_KEPT_PATTERNS) {
    kept = patches->next;
    patches->next = (kept + 1) % SIAC_KEPT_PATTERNS;
    SIAC_TRY(learn_pattern(patches, numberings, patch, signature, patches->patterns + kept, error));
    patches->signatures[kept] = patches->patterns[kept].parts > 0 ? signature : 0;
    patches->point_counts[kept] = patches->point_count;
  }
  *pattern = patches->patterns + kept;
  return (*pattern)->parts > 0 ? SIAC_OK : refuse_patch(patches, patch, error);
}

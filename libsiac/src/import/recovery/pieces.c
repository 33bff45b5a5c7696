#include "import/recovery/pieces.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"

#include <math.h>

/* More pieces than this, each one connected and all alike, are elements. */
enum { MOST_MERGED_PIECES = 16 };

/* Puts `part` before what `sum` has. */
static void add(siac_group_totals* sum, const siac_group_totals* part) {
  if (part->count > 0) {
    sum->uneven |= part->uneven || (sum->count > 0 && sum->size != part->size);
    sum->count += part->count;
    sum->size = siac_max(sum->size, part->size);
    sum->dimension = part->dimension;
    sum->of_one_cell &= part->of_one_cell;
    sum->one_a_piece &= part->one_a_piece;
    sum->linear = part->linear;
    sum->first_piece = part->first_piece;
  }
}

static void add_totals(void* lower, const void* higher, size_t size) {
  siac_group_totals sum = *(const siac_group_totals*)higher;
  add(&sum, lower);
  memcpy(lower, &sum, size);
}

siac_group_totals siac_pieces_add_up(const siac_pieces* pieces, const siac_groups* groups,
                                     int dimension) {
  siac_group_totals sum = {.of_one_cell = 1, .one_a_piece = 1};
  for (int piece = pieces->count - 1; piece >= 0; --piece) {
    const siac_groups* own = groups + piece;
    const int linear = own->count > 0 && siac_cells_are_linear(pieces->cells + piece);
    add(&sum, &(siac_group_totals){own->count, own->size, dimension, own->uneven, own->of_one_cell,
                                   own->count == 1, linear, piece});
  }
  return sum;
}

static siac_status group_all(const siac_pieces* pieces, int dimension, int by_cell,
                             siac_groups* groups, siac_group_totals* all, siac_error* error) {
  for (int piece = 0; piece < pieces->count; ++piece) {
    siac_groups_release(groups + piece);
    SIAC_TRY((by_cell ? siac_groups_by_cell : siac_groups_by_connection)(
        pieces->cells + piece, &pieces->execution, groups + piece, error));
  }
  *all = siac_pieces_add_up(pieces, groups, dimension);
  return siac_all_reduce(&pieces->peers, all, sizeof *all, add_totals, error);
}

/* Whether the connected sets of cells are too few, large or varied to be elements. */
static int looks_merged(const siac_group_totals* sum) {
  return !sum->of_one_cell &&
         (sum->count == 1 || (double)sum->size > pow(SIAC_MAX_NODES, sum->dimension) ||
          (sum->one_a_piece && (sum->uneven || sum->count <= MOST_MERGED_PIECES)) ||
          (sum->uneven && !sum->linear));
}

static int first_dimension(const siac_pieces* pieces) {
  int dimension = 0;
  for (const siac_cells* cells = pieces->cells; cells < pieces->cells + pieces->count; ++cells) {
    for (int64_t cell = 0; dimension == 0 && cell < cells->cell_count; ++cell) {
      dimension =
          siac_cells_skips(cells, cell) ? 0 : siac_cell_type_of(cells->types[cell])->dimension;
    }
  }
  return dimension;
}

siac_status siac_pieces_group(const siac_pieces* pieces, siac_grouping* grouping,
                              siac_error* error) {
  if (!grouping->ready) {
    siac_grouping_release(grouping);
    grouping->pieces = siac_allocate_zeroed(pieces->count, sizeof *grouping->pieces);
    if (!grouping->pieces) {
      return SIAC_FAIL_MEMORY(error, "the mesh");
    }
    grouping->piece_count = pieces->count;
    const int dimension = first_dimension(pieces);
    SIAC_TRY(group_all(pieces, dimension, pieces->centring == SIAC_CENTRING_CELLS, grouping->pieces,
                       &grouping->all, error));
    grouping->merged = looks_merged(&grouping->all);
    if (grouping->merged) {
      SIAC_TRY(group_all(pieces, dimension, 1, grouping->pieces, &grouping->all, error));
    }
    grouping->ready = 1;
  }
  return grouping->all.count > 0
             ? SIAC_OK
             : SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                         "The input is empty: it has no cells, or only ghosts. Check that the file "
                         "was read.");
}

void siac_grouping_release(siac_grouping* grouping) {
  for (int piece = 0; piece < grouping->piece_count; ++piece) {
    siac_groups_release(grouping->pieces + piece);
  }
  free(grouping->pieces);
  *grouping = (siac_grouping){0};
}

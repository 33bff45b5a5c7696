#include "import/recovery/pieces.h"

#include "base/error.h"
#include "base/integers.h"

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
  const siac_group_totals own = siac_pieces_add_up(pieces, groups, dimension);
  siac_gathered gathered;
  SIAC_TRY(siac_all_gather(&pieces->peers, &own, 1, sizeof own, &gathered, error));
  *all = (siac_group_totals){.of_one_cell = 1, .one_a_piece = 1};
  for (int64_t peer = gathered.count - 1; peer >= 0; --peer) {
    add(all, (const siac_group_totals*)gathered.items + peer);
  }
  return SIAC_OK;
}

/* Whether the connected sets of cells are too few, large or varied to be elements. */
static int looks_merged(const siac_group_totals* sum) {
  return !sum->of_one_cell &&
         (sum->count == 1 || (double)sum->size > pow(SIAC_MAX_NODES, sum->dimension) ||
          (sum->one_a_piece && (sum->uneven || sum->count <= MOST_MERGED_PIECES)) ||
          (sum->uneven && !sum->linear));
}

siac_status siac_pieces_group(const siac_pieces* pieces, int dimension, siac_groups* groups,
                              siac_group_totals* all, int* merged, siac_error* error) {
  SIAC_TRY(
      group_all(pieces, dimension, pieces->centring == SIAC_CENTRING_CELLS, groups, all, error));
  *merged = looks_merged(all);
  return *merged ? group_all(pieces, dimension, 1, groups, all, error) : SIAC_OK;
}

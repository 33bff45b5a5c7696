#include "import/input/boundary_cells.h"

#include "base/collectives.h"
#include "mesh/cells.h"

/* A bit for the dimension of each of a piece's cells. One of unknown type has none: it stays, to be
 * refused by name. */
static unsigned dimension_bit(const siac_cells* cells, int64_t cell) {
  const siac_cell_type* type = siac_cell_type_of(cells->types[cell]);
  const int known = type->dimension > 0 || type->order > 0;
  return (unsigned)(known && !siac_cells_skips(cells, cell)) << type->dimension;
}

static siac_status find_dimensions(const siac_piece* piece, unsigned* dimensions,
                                   siac_error* error) {
  if (piece->structured) {
    return SIAC_OK;
  }
  siac_cells cells;
  SIAC_TRY(siac_cells_adopt(&cells, &piece->cells, error));
  const int alike = !cells.skipped && cells.cell_count > 0 &&
                    memcmp(cells.types, cells.types + 1, (size_t)cells.cell_count - 1) == 0;
  for (int64_t cell = 0; cell < (alike ? 1 : cells.cell_count); ++cell) {
    *dimensions |= dimension_bit(&cells, cell);
  }
  return SIAC_OK;
}

/* Adds the cells with these dimensions to those that are skipped, and to a count. */
static siac_status skip_cells(siac_call* call, unsigned dimensions, siac_cells* cells,
                              double* count, int* any_left) {
  unsigned char* skipped = NULL;
  SIAC_SCRATCH(call, skipped, cells->cell_count);
  *any_left = 0;
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    const int lower = (dimension_bit(cells, cell) & dimensions) != 0;
    skipped[cell] = lower || siac_cells_skips(cells, cell);
    *count += lower;
    *any_left |= !skipped[cell];
  }
  cells->skipped = skipped;
  return SIAC_OK;
}

siac_status siac_leave_out_boundary_cells(siac_call* call, const siac_input* input,
                                          siac_input* kept) {
  unsigned* dimensions = NULL;
  double highest = 0;
  SIAC_SCRATCH(call, dimensions, input->piece_count);
  for (int i = 0; i < input->piece_count; ++i) {
    SIAC_TRY(find_dimensions(input->pieces + i, dimensions + i, call->error));
    while (dimensions[i] >> ((int)highest + 1)) {
      ++highest;
    }
  }
  SIAC_TRY(siac_reduce_max(call, &highest));
  const unsigned lower = (1U << (int)highest) - 1;
  *kept = *input;
  kept->piece_count = 0;
  SIAC_SCRATCH(call, kept->pieces, input->piece_count);
  double count = 0;
  for (int i = 0; i < input->piece_count; ++i) {
    siac_piece* piece = kept->pieces + kept->piece_count;
    int any_left = 1;
    *piece = input->pieces[i];
    SIAC_TRY(dimensions[i] & lower ? skip_cells(call, lower, &piece->cells, &count, &any_left)
                                   : SIAC_OK);
    kept->piece_count += any_left;
  }
  SIAC_TRY(siac_reduce_sum(call, &count));
  if (count > 0) {
    SIAC_HINT(
        call, SIAC_MESSAGE_LEFT_OUT,
        "Left out %.0f %s of fewer than the mesh's %.0f dimensions, such as those that mark a "
        "boundary.",
        count, count == 1 ? "cell" : "cells", highest);
  }
  return SIAC_OK;
}

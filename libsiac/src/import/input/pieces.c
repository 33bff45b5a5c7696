#include "import/input/pieces.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "mesh/grid.h"

void siac_input_clear(siac_input* input) {
  siac_scope_clear(&input->memory);
  *input = (siac_input){0};
}

static const char* copy_text(siac_input* input, const char* text) {
  return siac_scope_copy(&input->memory, text, (int64_t)strlen(text) + 1, 1);
}

static siac_status add_piece(siac_input* input, siac_piece piece, siac_error* error) {
  input->dropped = siac_piece_size(&piece, SIAC_CENTRING_POINTS) == 0 ||
                   siac_piece_size(&piece, SIAC_CENTRING_CELLS) == 0;
  if (input->dropped) {
    return SIAC_OK;
  }
  siac_piece* pieces =
      siac_scope_grow(&input->memory, input->pieces, input->piece_count, sizeof piece);
  if (!pieces) {
    return SIAC_FAIL_MEMORY(error, "another piece");
  }
  pieces[input->piece_count++] = piece;
  input->pieces = pieces;
  return SIAC_OK;
}

siac_status siac_input_add_grid(siac_input* input, const siac_grid* given, siac_error* error) {
  siac_grid grid;
  siac_block block = siac_block_defaults();
  SIAC_TRY(siac_grid_adopt(&grid, given, error));
  for (int axis = 0; axis < grid.dimension; ++axis) {
    block.counts[axis] = grid.elements[axis] + 1;
    double* edges = siac_scope_allocate(&input->memory, block.counts[axis], sizeof *edges);
    if (!edges) {
      return SIAC_FAIL_MEMORY(error, "the elements' edges");
    }
    for (int64_t i = 0; i < block.counts[axis]; ++i) {
      edges[i] = siac_grid_edge(&grid, axis, i);
    }
    block.coordinates[axis] = edges;
    input->periodic[axis] |= grid.periodic[axis] != 0;
  }
  return siac_input_add_block(input, &block, error);
}

siac_status siac_input_add_block(siac_input* input, const siac_block* given, siac_error* error) {
  siac_piece piece = {.structured = 1, .block = siac_block_defaults()};
  siac_block* block = &piece.block;
  SIAC_TRY(siac_adopt(block, sizeof *block, given, "siac_block", error));
  const int rectilinear = block->coordinates[0] || block->coordinates[1] || block->coordinates[2];
  int valid = given && siac_type_is_known(block->type) &&
              siac_product(siac_product3(block->counts), 3) >= 0;
  for (int axis = 0; axis < 3; ++axis) {
    valid &= !rectilinear || block->coordinates[axis] || block->counts[axis] <= 1;
  }
  return valid ? add_piece(input, piece, error)
               : SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                           "The block is null, or has a wrong count or type, or lacks the "
                           "coordinates of an axis. Start from siac_block_defaults().");
}

siac_status siac_input_add_cells(siac_input* input, const siac_cells* given, siac_error* error) {
  siac_piece piece = {.cells = siac_cells_defaults()};
  SIAC_TRY(siac_adopt(&piece.cells, sizeof piece.cells, given, "siac_cells", error));
  return given && piece.cells.point_count >= 0 && piece.cells.cell_count >= 0
             ? add_piece(input, piece, error)
             : SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                         "The cells are null, or a count is negative. Fill in a siac_cells.");
}

siac_status siac_input_add_array(siac_input* input, const siac_array* given, siac_error* error) {
  siac_array array = siac_array_defaults(NULL, NULL, 0, 0);
  SIAC_TRY(siac_adopt(&array, sizeof array, given, "siac_array", error));
  if (input->dropped) {
    return SIAC_OK;
  }
  if (input->piece_count == 0 || !array.name || !siac_type_is_known(array.type) ||
      (unsigned)array.centring > SIAC_CENTRING_CELLS || array.width < 1 ||
      siac_product(siac_product(array.count, array.width), sizeof(double)) < 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The array has no piece or no name, or a wrong type, centring, width or "
                     "count. Add its piece first, and start from siac_array_defaults().");
  }
  siac_piece* piece = &input->pieces[input->piece_count - 1];
  array.name = copy_text(input, array.name);
  siac_array* arrays =
      array.name ? siac_scope_grow(&input->memory, piece->arrays, piece->array_count, sizeof array)
                 : NULL;
  if (!arrays) {
    return SIAC_FAIL_MEMORY(error, "another array");
  }
  arrays[piece->array_count++] = array;
  piece->arrays = arrays;
  return SIAC_OK;
}

siac_status siac_input_add_metadata(siac_input* input, const char* key, const char* value,
                                    siac_error* error) {
  if (!key || !value) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The key or the value is null. Give both.");
  }
  if (siac_input_metadata(input, key)) {
    return SIAC_OK;
  }
  const siac_metadatum entry = {copy_text(input, key), copy_text(input, value)};
  siac_metadatum* list =
      entry.key && entry.value
          ? siac_scope_grow(&input->memory, input->metadata, input->metadata_count, sizeof entry)
          : NULL;
  if (!list) {
    return SIAC_FAIL_MEMORY(error, "the metadata");
  }
  list[input->metadata_count++] = entry;
  input->metadata = list;
  return SIAC_OK;
}

const char* siac_input_metadata(const siac_input* input, const char* key) {
  for (int i = 0; i < input->metadata_count; ++i) {
    if (strcmp(input->metadata[i].key, key) == 0) {
      return input->metadata[i].value;
    }
  }
  return NULL;
}

const siac_array* siac_piece_array(const siac_piece* piece, siac_centring centring,
                                   const char* name) {
  for (int i = 0; i < piece->array_count; ++i) {
    if (piece->arrays[i].centring == centring && strcmp(piece->arrays[i].name, name) == 0) {
      return &piece->arrays[i];
    }
  }
  return NULL;
}

int64_t siac_piece_size(const siac_piece* piece, siac_centring centring) {
  const int cells = centring == SIAC_CENTRING_CELLS;
  if (!piece->structured) {
    return cells ? piece->cells.cell_count : piece->cells.point_count;
  }
  int64_t size = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t points = piece->block.counts[axis];
    size *= points - (cells && points > 1);
  }
  return size;
}

/* What a caller gave to a dataset: pieces of a mesh, their arrays, and metadata. */
#ifndef SIAC_IMPORT_INPUT_PIECES_H
#define SIAC_IMPORT_INPUT_PIECES_H

#include "base/scope.h"
#include "siac/dataset.h"

typedef struct siac_piece {
  int structured;
  siac_block block; /* if it is structured */
  siac_cells cells; /* if not */
  siac_array* arrays;
  int array_count;
} siac_piece;

typedef struct siac_metadatum {
  const char* key;
  const char* value;
} siac_metadatum;

/* Starts as zeros. No piece is empty. */
typedef struct siac_input {
  siac_piece* pieces;
  int piece_count;
  int dropped; /* set if the piece last given was empty, so that its arrays are dropped too */
  siac_metadatum* metadata;
  int metadata_count;
  int periodic[3]; /* as grids say */
  siac_scope memory;
} siac_input;

void siac_input_clear(siac_input* input);

/* Each checks the caller's struct. */
siac_status siac_input_add_grid(siac_input* input, const siac_grid* given, siac_error* error);
siac_status siac_input_add_block(siac_input* input, const siac_block* given, siac_error* error);
siac_status siac_input_add_cells(siac_input* input, const siac_cells* given, siac_error* error);
siac_status siac_input_add_array(siac_input* input, const siac_array* given, siac_error* error);
siac_status siac_input_add_metadata(siac_input* input, const char* key, const char* value,
                                    siac_error* error);

/* Both give the first of that name, or null. */
const char* siac_input_metadata(const siac_input* input, const char* key);
const siac_array* siac_piece_array(const siac_piece* piece, siac_centring centring,
                                   const char* name);

/* The number of points or of cells. */
int64_t siac_piece_size(const siac_piece* piece, siac_centring centring);

/* The number of axes with more than one point. */
static inline int siac_block_dimension(const int64_t counts[3]) {
  return (counts[0] > 1) + (counts[1] > 1) + (counts[2] > 1);
}

#endif

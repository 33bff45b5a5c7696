#include "import/input/catalogue.h"

#include "base/collectives.h"
#include "base/integers.h"

#include <inttypes.h>
#include <math.h>

static siac_status survey_pieces(siac_call* call, siac_catalogue* catalogue) {
  int64_t counts[2] = {0, 0}; /* of unstructured and of structured pieces */
  double dimension = 0;
  for (int i = 0; i < catalogue->input->piece_count; ++i) {
    const siac_piece* piece = &catalogue->input->pieces[i];
    ++counts[piece->structured];
    dimension = fmax(dimension, siac_block_dimension(piece->block.counts));
  }
  SIAC_TRY(siac_reduce(call, counts, sizeof counts, siac_add_counts));
  SIAC_TRY(siac_reduce_max(call, &dimension));
  catalogue->piece_count = counts[0] + counts[1];
  catalogue->structured = counts[1] > 0;
  catalogue->dimension = siac_is_alone(call) ? 0 : (int)dimension;
  if (catalogue->piece_count == 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The dataset is empty: it has no cells. Add a piece that has some.");
  }
  if (counts[0] > 0 && counts[1] > 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                     "The input mixes structured and unstructured blocks. Choose those of one mesh "
                     "by `extracting a block`.");
  }
  return SIAC_OK;
}

/* The first rank whose first piece has arrays that are not yet `known` tells the others of them.
 * The names travel apart. */
static siac_status learn_arrays(siac_call* call, const siac_piece* first, siac_piece* known,
                                int* learnt) {
  int64_t length = 0;
  for (int i = 0; i < first->array_count; ++i) {
    length += (int64_t)strlen(first->arrays[i].name) + 1;
  }
  siac_piece news = {0};
  char* letters = NULL;
  SIAC_SCRATCH(call, news.arrays, first->array_count);
  SIAC_SCRATCH(call, letters, length);
  length = 0;
  for (int i = 0; i < first->array_count; ++i) {
    const siac_array* array = &first->arrays[i];
    if (siac_piece_array(first, array->centring, array->name) == array &&
        !siac_piece_array(known, array->centring, array->name)) {
      news.arrays[news.array_count++] = *array;
      const size_t size = strlen(array->name) + 1;
      memcpy(letters + length, array->name, size);
      length += (int64_t)size;
    }
  }
  siac_received offers;
  siac_received names = {0};
  SIAC_TRY(siac_take_first(call, news.arrays, news.array_count, sizeof *news.arrays, &offers));
  *learnt = offers.count > 0;
  SIAC_TRY(*learnt ? siac_take_first(call, letters, length, 1, &names) : SIAC_OK);
  const char* name = names.items;
  for (int64_t i = 0; i < offers.count; ++i, name += strlen(name) + 1) {
    siac_array offer = ((const siac_array*)offers.items)[i];
    offer.name = name;
    offer.data = NULL;
    known->arrays =
        siac_scope_grow(&call->scratch, known->arrays, known->array_count, sizeof offer);
    if (!known->arrays) {
      return SIAC_FAIL_MEMORY(call->error, "the arrays");
    }
    known->arrays[known->array_count++] = offer;
  }
  return SIAC_OK;
}

siac_status siac_catalogue_make(siac_call* call, const siac_input* input,
                                siac_catalogue* catalogue) {
  *catalogue = (siac_catalogue){.input = input};
  SIAC_TRY(survey_pieces(call, catalogue));
  const siac_piece first = input->piece_count > 0 ? input->pieces[0] : (siac_piece){0};
  siac_piece distinct = {0};
  for (int learnt = 1; learnt;) {
    SIAC_TRY(learn_arrays(call, &first, &distinct, &learnt));
  }
  int64_t* holders = NULL; /* how many pieces have each */
  SIAC_SCRATCH(call, holders, distinct.array_count);
  for (int i = 0; i < distinct.array_count; ++i) {
    const siac_array* array = &distinct.arrays[i];
    for (int piece = 0; piece < input->piece_count; ++piece) {
      holders[i] += siac_piece_array(&input->pieces[piece], array->centring, array->name) != NULL;
    }
  }
  SIAC_TRY(
      siac_reduce(call, holders, (size_t)distinct.array_count * sizeof *holders, siac_add_counts));
  SIAC_SCRATCH(call, catalogue->arrays, distinct.array_count);
  for (int i = 0; i < distinct.array_count; ++i) {
    if (holders[i] == catalogue->piece_count) {
      catalogue->arrays[catalogue->array_count++] = distinct.arrays[i];
    } else if (!distinct.arrays[i].auxiliary) {
      SIAC_HINT(call, SIAC_MESSAGE_LEFT_OUT, "Left out '%s', which some blocks lack.",
                distinct.arrays[i].name);
    }
  }
  return SIAC_OK;
}

siac_status siac_catalogue_tuples(const siac_catalogue* catalogue, const siac_array* listed,
                                  int index, siac_tuples* tuples, siac_error* error) {
  const siac_piece* piece = &catalogue->input->pieces[index];
  const siac_array* array = siac_piece_array(piece, listed->centring, listed->name);
  const int points = listed->centring == SIAC_CENTRING_POINTS;
  const int64_t expected = siac_piece_size(piece, listed->centring);
  const int flat = piece->structured && !points &&
                   siac_block_dimension(piece->block.counts) < catalogue->dimension;
  if (array->count != expected && !flat) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The array '%s' has %" PRId64 " tuples for %" PRId64
                     " %s. The file is damaged: write it again.",
                     array->name, array->count, expected, points ? "points" : "cells");
  }
  if (array->width != listed->width) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The array '%s' has tuples of %d where others that go with it have %d. Write "
                     "every block and mode with the same degree and components.",
                     array->name, array->width, listed->width);
  }
  if (!array->data && array->count > 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The data of the array '%s' are null. Give them, or choose other `arrays`.",
                     array->name);
  }
  *tuples = (siac_tuples){array->data, array->type, array->width, array->count};
  return SIAC_OK;
}

#include "import/input/catalogue.h"

#include "base/collectives.h"
#include "base/integers.h"

#include <inttypes.h>

static siac_status survey_pieces(siac_call* call, siac_catalogue* catalogue) {
  typedef struct tally {
    int64_t counts[2]; /* of unstructured and of structured pieces */
    int64_t dimension;
  } tally;
  tally total = {{0, 0}, 0};
  for (int i = 0; i < catalogue->input->piece_count; ++i) {
    const siac_piece* piece = &catalogue->input->pieces[i];
    ++total.counts[piece->structured];
    total.dimension = siac_max(total.dimension, siac_block_dimension(piece->block.counts));
  }
  siac_received all;
  SIAC_TRY(siac_gather(call, &total, 1, sizeof total, &all));
  total = (tally){{0, 0}, 0};
  for (const tally* each = all.items; each < (tally*)all.items + all.count; ++each) {
    total = (tally){{total.counts[0] + each->counts[0], total.counts[1] + each->counts[1]},
                    siac_max(total.dimension, each->dimension)};
  }
  catalogue->piece_count = total.counts[0] + total.counts[1];
  catalogue->structured = total.counts[1] > 0;
  catalogue->dimension = siac_is_alone(call) ? 0 : (int)total.dimension;
  if (catalogue->piece_count == 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The dataset is empty: it has no cells. Add a piece that has some.");
  }
  if (total.counts[0] > 0 && total.counts[1] > 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                     "The input mixes structured and unstructured blocks. Choose those of one mesh "
                     "by `extracting a block`.");
  }
  return SIAC_OK;
}

/* Each rank offers the arrays of its first piece, with the number of its pieces that have each in
 * place of the count. The names travel apart. */
static siac_status gather_offers(siac_call* call, const siac_input* input, siac_received* offers,
                                 siac_received* names) {
  const siac_piece first = input->piece_count > 0 ? input->pieces[0] : (siac_piece){0};
  int64_t length = 0;
  for (int i = 0; i < first.array_count; ++i) {
    length += (int64_t)strlen(first.arrays[i].name) + 1;
  }
  siac_array* own = NULL;
  char* letters = NULL;
  SIAC_SCRATCH(call, own, first.array_count);
  SIAC_SCRATCH(call, letters, length);
  for (int64_t i = 0, at = 0; i < first.array_count; ++i) {
    const siac_array* array = &first.arrays[i];
    const int hidden = siac_piece_array(&first, array->centring, array->name) != array;
    own[i] = *array;
    own[i].count = 0;
    for (int piece = 0; piece < input->piece_count && !hidden; ++piece) {
      own[i].count += siac_piece_array(&input->pieces[piece], array->centring, array->name) != NULL;
    }
    const size_t size = strlen(array->name) + 1;
    memcpy(letters + at, array->name, size);
    at += (int64_t)size;
  }
  SIAC_TRY(siac_gather(call, own, first.array_count, sizeof *own, offers));
  return siac_gather(call, letters, length, 1, names);
}

siac_status siac_catalogue_make(siac_call* call, const siac_input* input,
                                siac_catalogue* catalogue) {
  *catalogue = (siac_catalogue){.input = input};
  siac_received offers;
  siac_received names;
  SIAC_TRY(survey_pieces(call, catalogue));
  SIAC_TRY(gather_offers(call, input, &offers, &names));
  siac_piece distinct = {.arrays = offers.items};
  const char* name = names.items;
  for (int64_t i = 0; i < offers.count; ++i, name += strlen(name) + 1) {
    siac_array offer = distinct.arrays[i];
    offer.name = name;
    offer.data = NULL;
    const siac_array* earlier = siac_piece_array(&distinct, offer.centring, name);
    if (earlier) {
      distinct.arrays[earlier - distinct.arrays].count += offer.count;
    } else {
      distinct.arrays[distinct.array_count++] = offer;
    }
  }
  catalogue->arrays = distinct.arrays;
  for (int i = 0; i < distinct.array_count; ++i) {
    if (distinct.arrays[i].count == catalogue->piece_count) {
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

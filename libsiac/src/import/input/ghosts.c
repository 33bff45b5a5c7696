#include "import/input/ghosts.h"

#include "base/collectives.h"
#include "base/integers.h"
#include "base/values.h"
#include "mesh/cells.h"
#include "mesh/ghosts.h"
#include "siac/assess.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { UNSEEN = SIAC_GHOST_REFINED_CELL | SIAC_GHOST_HIDDEN_CELL };
/* Copies agree when their coordinates are rounded to so many parts of the largest. It is no round
 * number, lest a round coordinate lie just between two parts. */
static const double PARTS = 7.3190284617e9;

/* One cell, on its way to the rank that compares it with any copies. */
typedef struct cell_record {
  uint64_t place[2]; /* a hash of its points, in any order */
  int doubt;         /* 0 without a mark, and otherwise the more, the likelier it is a ghost */
  int rank;
  int piece;
  uint32_t cell;
} cell_record;

enum { MARKED_CELL = 1000, ALL_POINTS_MARKED = MARKED_CELL - 1 };

/* What tells a copy from its original. */
typedef enum copy_sign { MARKS_OF_CELLS, MARKS_OF_POINTS, SAME_VALUES } copy_sign;

static int compare_records(const void* first, const void* second) {
  const cell_record* a = first;
  const cell_record* b = second;
  const int place = memcmp(a->place, b->place, sizeof a->place);
  return place != 0             ? place
         : a->doubt != b->doubt ? a->doubt - b->doubt
         : a->rank != b->rank   ? a->rank - b->rank
         : a->piece != b->piece ? a->piece - b->piece
                                : (a->cell > b->cell) - (a->cell < b->cell);
}

static int mark_of(const siac_cells* cells, siac_centring centring, int64_t index) {
  return cells->ghosts[centring] ? cells->ghosts[centring][index] : 0;
}

/* A hash of the tuples at one point or cell, whatever the order of the arrays. */
static uint64_t hash_of_values(const siac_piece* piece, siac_centring centring, int64_t index) {
  uint64_t sum = 0;
  for (const siac_array* array = piece->arrays; array < piece->arrays + piece->array_count;
       ++array) {
    const int holds = array->data && array->centring == centring && index < array->count;
    uint64_t hash = 0;
    for (int i = 0; holds && i < array->width; ++i) {
      const double value = siac_value_at(array->data, array->type, index * array->width + i);
      uint64_t bits = 0;
      memcpy(&bits, &value, sizeof bits);
      hash = siac_scramble((int64_t)(hash + bits));
    }
    sum += hash;
  }
  return sum;
}

static cell_record record_of(const siac_piece* piece, int64_t cell, double scale, copy_sign sign) {
  const siac_cells* cells = &piece->cells;
  cell_record record = {.cell = (uint32_t)cell};
  const int64_t size = siac_cells_size(cells, cell);
  int64_t marked = 0;
  for (int64_t i = 0; i < size; ++i) {
    const int64_t point = siac_cells_point(cells, siac_cells_offset(cells, cell) + i);
    marked += mark_of(cells, SIAC_CENTRING_POINTS, point) & SIAC_GHOST_DUPLICATE;
    double x[3];
    siac_cells_position(cells, point, x);
    uint64_t hash = sign == SAME_VALUES ? hash_of_values(piece, SIAC_CENTRING_POINTS, point) +
                                              hash_of_values(piece, SIAC_CENTRING_CELLS, cell)
                                        : 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double parts = x[axis] * scale;
      hash = siac_scramble((int64_t)(hash + (uint64_t)(isfinite(parts) ? llround(parts) : 0)));
    }
    record.place[0] += hash;
    record.place[1] += siac_scramble((int64_t)hash);
  }
  record.doubt = sign == SAME_VALUES;
  if (sign == MARKS_OF_POINTS) {
    record.doubt = (int)siac_divide_up(ALL_POINTS_MARKED * marked, size);
  } else if (sign == MARKS_OF_CELLS) {
    record.doubt = MARKED_CELL * (mark_of(cells, SIAC_CENTRING_CELLS, cell) & SIAC_GHOST_DUPLICATE);
  }
  return record;
}

/* Brings the copies of each cell together on one rank, the least doubtful first. */
static siac_status compare_cells(siac_call* call, const siac_input* input, copy_sign sign,
                                 siac_received* met) {
  int64_t count = 0;
  double largest = 0;
  for (const siac_piece* piece = input->pieces; piece < input->pieces + input->piece_count;
       ++piece) {
    const siac_cells* cells = &piece->cells;
    count += cells->cell_count;
    largest = fmax(largest,
                   siac_values_largest(cells->points, cells->point_type, 3 * cells->point_count));
  }
  SIAC_TRY(siac_reduce_max(call, &largest));
  cell_record* records = NULL;
  int* ranks = NULL;
  SIAC_SCRATCH(call, records, count);
  SIAC_SCRATCH(call, ranks, count);
  count = 0;
  for (int piece = 0; piece < input->piece_count; ++piece) {
    const siac_cells* cells = &input->pieces[piece].cells;
    for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
      if (!siac_cells_skips(cells, cell) && !(mark_of(cells, SIAC_CENTRING_CELLS, cell) & UNSEEN) &&
          siac_cells_is_whole(cells, cell)) {
        records[count] = record_of(input->pieces + piece, cell, PARTS / largest, sign);
        records[count].rank = call->peers.rank;
        records[count].piece = piece;
        ranks[count] = (int)(records[count].place[0] % (uint64_t)call->peers.count);
        ++count;
      }
    }
  }
  SIAC_TRY(siac_route(call, records, count, sizeof *records, ranks, met));
  siac_scope_free(&call->scratch, ranks);
  siac_scope_free(&call->scratch, records);
  qsort(met->items, (size_t)met->count, sizeof *records, compare_records);
  return SIAC_OK;
}

/* By the marks of cells it restores a marked first copy, and otherwise skips doubtful later ones.
 */
static siac_status settle_copies(siac_call* call, const siac_input* input, copy_sign sign,
                                 siac_cells* pieces, int* changed) {
  siac_received met;
  SIAC_TRY(compare_cells(call, input, sign, &met));
  const int skips = sign != MARKS_OF_CELLS;
  const cell_record* records = met.items;
  int* ranks = NULL;
  SIAC_SCRATCH(call, ranks, met.count);
  for (int64_t i = 0; i < met.count; ++i) {
    const size_t size = sizeof records->place;
    const int follows = i > 0 && memcmp(records[i].place, records[i - 1].place, size) == 0;
    const int leads =
        !follows && i + 1 < met.count && memcmp(records[i].place, records[i + 1].place, size) == 0;
    ranks[i] = records[i].doubt > 0 && (skips ? follows : leads) ? records[i].rank : -1;
  }
  siac_received own;
  SIAC_TRY(siac_route(call, records, met.count, sizeof *records, ranks, &own));
  for (const cell_record* at = own.items; at < (cell_record*)own.items + own.count; ++at) {
    ((unsigned char*)pieces[at->piece].skipped)[at->cell] = (unsigned char)skips;
  }
  siac_scope_free(&call->scratch, ranks);
  siac_scope_free(&call->scratch, met.items);
  *changed = own.count > 0;
  return siac_reduce_any(call, changed);
}

/* ParaView's reader of FEniCSx's parallel files drops the ghost marks, and keeps these numbers. */
static int has_original_ids(const siac_piece* piece) {
  int found = 0;
  for (int i = 0; i < piece->array_count; ++i) {
    found |= strcmp(piece->arrays[i].name, "vtkOriginalPointIds") == 0;
  }
  return found;
}

siac_status siac_skip_ghosts(siac_call* call, const siac_input* input, siac_cells* pieces,
                             int* copies) {
  int marks[2] = {0, 0};
  int numbered = 0;
  for (int piece = 0; piece < input->piece_count; ++piece) {
    numbered |= has_original_ids(input->pieces + piece);
  }
  SIAC_TRY(siac_reduce_any(call, &numbered));
  for (siac_cells* cells = pieces; cells < pieces + input->piece_count; ++cells) {
    if (!numbered && !cells->ghosts[SIAC_CENTRING_POINTS] && !cells->ghosts[SIAC_CENTRING_CELLS]) {
      continue;
    }
    unsigned char* skipped = NULL;
    SIAC_SCRATCH(call, skipped, cells->cell_count);
    for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
      const int mark = mark_of(cells, SIAC_CENTRING_CELLS, cell);
      marks[SIAC_CENTRING_CELLS] |= mark & SIAC_GHOST_DUPLICATE;
      skipped[cell] = siac_cells_skips(cells, cell) || mark & (SIAC_GHOST_DUPLICATE | UNSEEN);
    }
    for (int64_t point = 0; point < cells->point_count; ++point) {
      marks[SIAC_CENTRING_POINTS] |=
          mark_of(cells, SIAC_CENTRING_POINTS, point) & SIAC_GHOST_DUPLICATE;
    }
    cells->skipped = skipped;
  }
  SIAC_TRY(siac_reduce_any(call, marks + SIAC_CENTRING_POINTS));
  SIAC_TRY(siac_reduce_any(call, marks + SIAC_CENTRING_CELLS));
  *copies = marks[SIAC_CENTRING_CELLS];
  int changed = 0;
  if (*copies || !(marks[SIAC_CENTRING_POINTS] || numbered)) {
    return SIAC_OK;
  }
  return settle_copies(call, input, marks[SIAC_CENTRING_POINTS] ? MARKS_OF_POINTS : SAME_VALUES,
                       pieces, &changed);
}

siac_status siac_restore_ghosts(siac_call* call, const siac_input* input, siac_cells* pieces,
                                int* restored) {
  return settle_copies(call, input, MARKS_OF_CELLS, pieces, restored);
}

#include "import/input/redistribute.h"

#include "base/collectives.h"
#include "import/input/wishes.h"
#include "mesh/ghosts.h"

siac_status siac_refuse_missing_elements(siac_error* error) {
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The mesh has holes: its blocks do not fill a box, or some cells are blanked or "
                   "ghosts alone. "
                   "Load every block, or extract a box of whole elements.");
}

siac_status siac_spans_add(siac_call* call, siac_spans* spans, siac_span span) {
  siac_span* last = spans->count > 0 ? &spans->list[spans->count - 1] : NULL;
  if (last && last->place + last->count == span.place && span.place % spans->elements[0] != 0 &&
      last->tuples + last->count * siac_tuple_size(&spans->format) == span.tuples) {
    last->count += span.count;
    return SIAC_OK;
  }
  spans->list = siac_scope_grow(&call->scratch, spans->list, spans->count, sizeof span);
  if (!spans->list) {
    return SIAC_FAIL_MEMORY(call->error, "the rows of the mesh");
  }
  spans->list[spans->count++] = span;
  return SIAC_OK;
}

siac_status siac_spans_add_box(siac_call* call, siac_spans* spans, const siac_tuples* tuples,
                               const siac_range box[3], const siac_range part[3],
                               const unsigned char* ghosts) {
  siac_range grid[3];
  siac_ranges_whole(grid, spans->elements);
  const int64_t step = ghosts ? 1 : siac_range_length(part[0]);
  for (int64_t z = part[2].first; z < part[2].end; ++z) {
    for (int64_t y = part[1].first; y < part[1].end; ++y) {
      for (int64_t x = part[0].first; x < part[0].end; x += step) {
        const int64_t index = siac_ranges_offset(box, x, y, z);
        if (!ghosts || !(ghosts[index] & SIAC_GHOST_DUPLICATE)) {
          SIAC_TRY(siac_spans_add(
              call, spans,
              (siac_span){siac_ranges_offset(grid, x, y, z), step, siac_tuple_at(tuples, index)}));
        }
      }
    }
  }
  return SIAC_OK;
}

/* What precedes a span's tuples in a message: where they go in the box that they are sent to. */
typedef struct label {
  int64_t offset;
  int64_t count;
} label;

typedef void (*visitor)(void* context, label at, const char* tuples, size_t bytes);

static int64_t first_span_from(const siac_spans* spans, int64_t place) {
  int64_t low = 0;
  for (int64_t high = spans->count; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (spans->list[middle].place < place) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* Visits what the sorted spans hold of a box. */
static void visit_box(const siac_spans* spans, const siac_range box[3], visitor visit,
                      void* context) {
  const int64_t* n = spans->elements;
  const int64_t size = siac_tuple_size(&spans->format);
  siac_box_part parts[SIAC_MOST_BOX_PARTS];
  const int part_count = siac_unwrap_box(n, box, parts);
  for (const siac_box_part* part = parts; part < parts + part_count; ++part) {
    const siac_range* inside = part->elements;
    for (int64_t z = inside[2].first; z < inside[2].end; ++z) {
      const int64_t end = first_span_from(spans, (z * n[1] + inside[1].end) * n[0]);
      for (int64_t i = first_span_from(spans, (z * n[1] + inside[1].first) * n[0]); i < end; ++i) {
        const siac_span* span = &spans->list[i];
        const int64_t x = span->place % n[0];
        const siac_range row = siac_range_intersection((siac_range){x, x + span->count}, inside[0]);
        const label at = {siac_ranges_offset(box, row.first + part->shift[0],
                                             span->place / n[0] % n[1] + part->shift[1],
                                             z + part->shift[2]),
                          siac_range_length(row)};
        if (at.count > 0) {
          visit(context, at, span->tuples + (row.first - x) * size, (size_t)(at.count * size));
        }
      }
    }
  }
}

static void measure(void* total, label at, const char* tuples, size_t bytes) {
  (void)tuples;
  *(size_t*)total += sizeof at + bytes;
}

static void pack(void* context, label at, const char* tuples, size_t bytes) {
  char** next = context;
  memcpy(*next, &at, sizeof at);
  memcpy(*next + sizeof at, tuples, bytes);
  *next += sizeof at + bytes;
}

/* A box that is being filled. */
typedef struct target {
  siac_tuples* tuples;
  unsigned char* filled;
  int clash;
} target;

static void store(void* context, label at, const char* tuples, size_t bytes) {
  target* box = context;
  const size_t size = bytes / (size_t)at.count;
  for (int64_t i = at.offset; i < at.offset + at.count; ++i, tuples += size) {
    if (!box->filled[i]) {
      memcpy(siac_tuple_at(box->tuples, i), tuples, size);
      box->filled[i] = 1;
    } else {
      box->clash |= memcmp(siac_tuple_at(box->tuples, i), tuples, size) != 0;
    }
  }
}

static void bound_spans(const siac_spans* spans, siac_range box[3]) {
  const int64_t* n = spans->elements;
  siac_ranges_clear(box);
  for (int64_t i = 0; i < spans->count; ++i) {
    const int64_t place = spans->list[i].place;
    const siac_range row[3] = {{place % n[0], place % n[0] + spans->list[i].count},
                               siac_range_of(place / n[0] % n[1]),
                               siac_range_of(place / n[0] / n[1])};
    siac_unite_boxes(n, row, box);
  }
}

static siac_status send_spans(siac_call* call, const siac_spans* held, const siac_range wanted[3],
                              siac_received* arrived) {
  size_t* sizes = NULL;
  siac_range(*boxes)[3] = NULL;
  siac_range around[3];
  SIAC_SCRATCH(call, sizes, call->peers.count);
  SIAC_SCRATCH(call, boxes, call->peers.count);
  bound_spans(held, around);
  SIAC_TRY(siac_learn_wishes(call, held->elements, around, wanted, boxes));
  siac_ranges_clear(boxes[call->peers.rank]);
  size_t total = 0;
  for (int rank = 0; rank < call->peers.count; ++rank) {
    visit_box(held, boxes[rank], measure, &sizes[rank]);
    total += sizes[rank];
  }
  /* What arrives is about as large as the box that it is copied to. */
  const double box = (double)siac_ranges_volume(wanted) * (double)siac_tuple_size(&held->format);
  SIAC_TRY(siac_tuples_require_memory(
      &call->peers, (double)total + (siac_is_alone(call) ? 1 : 2) * box, call->error));
  char* outgoing = NULL;
  SIAC_SCRATCH(call, outgoing, (int64_t)total);
  char* next = outgoing;
  for (int rank = 0; rank < call->peers.count; ++rank) {
    visit_box(held, boxes[rank], pack, &next);
  }
  SIAC_TRY(siac_exchange(call, outgoing, sizes, arrived));
  siac_scope_free(&call->scratch, outgoing);
  return SIAC_OK;
}

static int compare_places(const void* a, const void* b) {
  const int64_t difference = ((const siac_span*)a)->place - ((const siac_span*)b)->place;
  return (difference > 0) - (difference < 0);
}

siac_status siac_redistribute(siac_call* call, siac_spans* held, const siac_range wanted[3],
                              siac_tuples* result) {
  if (held->count > 0) {
    qsort(held->list, (size_t)held->count, sizeof *held->list, compare_places);
  }
  siac_received arrived;
  SIAC_TRY(send_spans(call, held, wanted, &arrived));
  const int64_t count = siac_ranges_volume(wanted);
  target box = {result, NULL, 0};
  SIAC_TRY(siac_tuples_allocate(call, held->format.type, held->format.width, count, result));
  SIAC_SCRATCH(call, box.filled, count);
  visit_box(held, wanted, store, &box);
  for (const char* next = arrived.items; next < (char*)arrived.items + arrived.count;) {
    label at;
    memcpy(&at, next, sizeof at);
    const size_t bytes = (size_t)(at.count * siac_tuple_size(result));
    store(&box, at, next + sizeof at, bytes);
    next += sizeof at + bytes;
  }
  if (box.clash) {
    return SIAC_FAIL(call->error, SIAC_ERROR_DATA,
                     "The blocks have overlapping elements with different values. Load each block "
                     "once, and mark the copies in `ghosts`.");
  }
  const int complete = !memchr(box.filled, 0, (size_t)count);
  siac_scope_free(&call->scratch, box.filled);
  siac_scope_free(&call->scratch, arrived.items);
  siac_scope_free(&call->scratch, held->list);
  return complete ? SIAC_OK : siac_refuse_missing_elements(call->error);
}

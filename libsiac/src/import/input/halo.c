#include "import/input/halo.h"

#include "base/collectives.h"
#include "base/values.h"
#include "mesh/location.h"

#include <math.h>

/* In longest edges. It bridges the gaps at curved faces with hanging vertices. */
static const double MARGIN = 0.02;

siac_status siac_halo_begin(siac_halo_search* search) {
  siac_call* call = search->call;
  const int64_t count = search->newest_count = search->own->count;
  SIAC_SCRATCH(call, search->newest, count);
  const siac_status status = siac_box_tree_reserve(&search->tree, count, call->error);
  search->tree.items = siac_scope_adopt(&call->scratch, search->tree.items);
  search->tree.nodes = siac_scope_adopt(&call->scratch, search->tree.nodes);
  if (status != SIAC_OK || !search->tree.items || !search->tree.nodes) {
    return SIAC_FAIL_MEMORY(call->error, "searching the mesh");
  }
  siac_bounding_box own = siac_bounding_box_empty();
  for (int64_t element = 0; element < count; ++element) {
    search->newest[element] = siac_element_bounds(search->own, element, MARGIN);
    search->tree.items[element] = (siac_box_item){search->newest[element], element};
    const siac_bounding_box reach = siac_element_bounds(search->own, element, SIAC_OFF_SURFACE);
    siac_bounding_box_join(&own, &reach);
  }
  siac_box_tree_build(&search->tree);
  siac_received all;
  SIAC_TRY(siac_gather(call, &own, 1, sizeof own, &all));
  search->rank_boxes = all.items;
  return SIAC_OK;
}

/* Asks for the elements that meet a box, to be shifted by so many periods. */
typedef struct question {
  siac_bounding_box box;
  int32_t shift[3];
} question;

static siac_bounding_box shifted(const siac_halo_search* search, siac_bounding_box box,
                                 const int32_t shift[3], int sign) {
  for (int axis = 0; axis < 3; ++axis) {
    box.lower[axis] += sign * shift[axis] * search->period[axis];
    box.upper[axis] += sign * shift[axis] * search->period[axis];
  }
  return box;
}

/* Counts the shifts under which a rank's elements may meet a box and, unless `questions` is null,
 * lists a question for each. */
static int64_t list_questions(const siac_halo_search* search, const siac_bounding_box* box,
                              int rank, question* questions) {
  const siac_bounding_box* theirs = search->rank_boxes + rank;
  int32_t first[3] = {0, 0, 0};
  int32_t last[3] = {0, 0, 0};
  for (int axis = 0; axis < 3; ++axis) {
    const double period = search->period[axis];
    if (period > 0 && theirs->lower[axis] <= theirs->upper[axis]) {
      const double least = ceil((box->lower[axis] - theirs->upper[axis]) / period);
      const double most = floor((box->upper[axis] - theirs->lower[axis]) / period);
      first[axis] = (int32_t)fmin(fmax(least, -search->rings), search->rings + 1);
      last[axis] = (int32_t)fmax(fmin(most, search->rings), -search->rings - 1);
    }
  }
  int64_t count = 0;
  for (int32_t z = first[2]; z <= last[2]; ++z) {
    for (int32_t y = first[1]; y <= last[1]; ++y) {
      for (int32_t x = first[0]; x <= last[0]; ++x) {
        const question asked = {shifted(search, *box, (int32_t[3]){x, y, z}, -1), {x, y, z}};
        if ((rank != search->call->peers.rank || x || y || z) &&
            siac_bounding_box_meet(&asked.box, theirs)) {
          if (questions) {
            questions[count] = asked;
          }
          ++count;
        }
      }
    }
  }
  return count;
}

static siac_status ask(const siac_halo_search* search, siac_received* questions) {
  siac_call* call = search->call;
  size_t* sizes = NULL;
  question* sent = NULL;
  SIAC_SCRATCH(call, sizes, call->peers.count);
  siac_bounding_box all = siac_bounding_box_empty();
  for (int64_t i = 0; i < search->newest_count; ++i) {
    siac_bounding_box_join(&all, search->newest + i);
  }
  for (int filling = 0; filling < 2; ++filling) {
    int64_t count = 0;
    for (int rank = 0; rank < call->peers.count; ++rank) {
      const int64_t before = count;
      const int near = search->newest_count > 0 && list_questions(search, &all, rank, NULL) > 0;
      for (int64_t i = 0; near && i < search->newest_count; ++i) {
        count += list_questions(search, search->newest + i, rank, filling ? sent + count : NULL);
      }
      sizes[rank] = (size_t)(count - before) * sizeof *sent;
    }
    if (!filling) {
      SIAC_SCRATCH(call, sent, count);
    }
  }
  SIAC_TRY(siac_exchange(call, sent, sizes, questions));
  siac_scope_free(&call->scratch, sent);
  return SIAC_OK;
}

/* The slot that holds a delivery, or the empty one where it belongs. */
static int64_t* slot_of(const siac_halo_search* search, const siac_transfer* transfer,
                        const siac_delivery* delivery) {
  const int32_t* shift = delivery->shift;
  const int64_t way = ((delivery->rank * INT64_C(64) + shift[0]) * 64 + shift[1]) * 64 + shift[2];
  uint64_t slot = siac_scramble((int64_t)siac_scramble(way) + delivery->element);
  for (;; ++slot) {
    int64_t* held = search->listed + (slot & (uint64_t)(search->slots - 1));
    if (*held == 0 || memcmp(transfer->list + *held - 1, delivery, sizeof *delivery) == 0) {
      return held;
    }
  }
}

static siac_status add_if_new(siac_halo_search* search, siac_transfer* transfer,
                              const siac_delivery* delivery) {
  siac_call* call = search->call;
  if (2 * transfer->count >= search->slots) {
    siac_scope_free(&call->scratch, search->listed);
    search->slots = search->slots > 0 ? 4 * search->slots : 1024;
    SIAC_SCRATCH(call, search->listed, search->slots);
    for (int64_t i = 0; i < transfer->count; ++i) {
      *slot_of(search, transfer, transfer->list + i) = i + 1;
    }
  }
  int64_t* slot = slot_of(search, transfer, delivery);
  if (*slot == 0) {
    SIAC_TRY(siac_transfer_add(transfer, *delivery, call->error));
    *slot = transfer->count;
  }
  return SIAC_OK;
}

typedef struct halo_answer {
  siac_halo_search* search;
  siac_transfer* transfer;
  siac_delivery delivery;
  siac_status status;
} halo_answer;

static int deliver(void* context, int64_t element) {
  halo_answer* job = context;
  job->delivery.element = (int32_t)element;
  job->status = add_if_new(job->search, job->transfer, &job->delivery);
  return job->status != SIAC_OK;
}

static siac_status answer(siac_halo_search* search, const siac_received* questions,
                          siac_transfer* transfer) {
  siac_call* call = search->call;
  const int64_t first = transfer->count;
  const question* asked = questions->items;
  halo_answer job = {search, transfer, {0}, SIAC_OK};
  for (; job.delivery.rank < call->peers.count; ++job.delivery.rank) {
    for (size_t done = 0; done < questions->sizes[job.delivery.rank]; done += sizeof *asked) {
      memcpy(job.delivery.shift, asked->shift, sizeof asked->shift);
      siac_box_tree_search(&search->tree, &asked++->box, deliver, &job);
      SIAC_TRY(job.status);
    }
  }
  siac_bounding_box* answers = NULL;
  int* ranks = NULL;
  SIAC_SCRATCH(call, answers, transfer->count - first);
  SIAC_SCRATCH(call, ranks, transfer->count - first);
  for (int64_t i = first; i < transfer->count; ++i) {
    const siac_delivery* sent = transfer->list + i;
    answers[i - first] =
        shifted(search, siac_element_bounds(search->own, sent->element, MARGIN), sent->shift, 1);
    ranks[i - first] = sent->rank;
  }
  siac_received arrived;
  SIAC_TRY(siac_route(call, answers, transfer->count - first, sizeof *answers, ranks, &arrived));
  siac_scope_free(&call->scratch, ranks);
  siac_scope_free(&call->scratch, answers);
  siac_scope_free(&call->scratch, search->newest);
  search->newest = arrived.items;
  search->newest_count = arrived.count;
  return SIAC_OK;
}

siac_status siac_halo_grow(siac_halo_search* search, int rings, siac_transfer* transfer) {
  for (int ring = 0; ring < rings; ++ring) {
    siac_received questions;
    ++search->rings;
    SIAC_TRY(ask(search, &questions));
    SIAC_TRY(answer(search, &questions, transfer));
    siac_scope_free(&search->call->scratch, questions.items);
  }
  return SIAC_OK;
}

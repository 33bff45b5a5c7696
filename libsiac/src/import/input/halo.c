#include "import/input/halo.h"

#include "base/collectives.h"
#include "mesh/location.h"

/* In longest edges. It bridges the gaps at curved faces with hanging vertices. */
static const double MARGIN = 0.02;

siac_status siac_halo_begin(siac_halo_search* search) {
  siac_call* call = search->call;
  const int64_t count = search->newest_count = search->own->count;
  SIAC_SCRATCH(call, search->newest, count);
  SIAC_SCRATCH(call, search->sent_to, count);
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

static siac_status ask(const siac_halo_search* search, siac_received* questions) {
  siac_call* call = search->call;
  size_t* sizes = NULL;
  siac_bounding_box* sent = NULL;
  SIAC_SCRATCH(call, sizes, call->peers.count);
  for (int filling = 0; filling < 2; ++filling) {
    int64_t count = 0;
    for (int rank = 0; rank < call->peers.count; ++rank) {
      for (int64_t i = 0; rank != call->peers.rank && i < search->newest_count; ++i) {
        if (siac_bounding_box_meet(search->newest + i, search->rank_boxes + rank)) {
          if (filling) {
            sent[count] = search->newest[i];
            sizes[rank] += sizeof *sent;
          }
          ++count;
        }
      }
    }
    if (!filling) {
      SIAC_SCRATCH(call, sent, count);
    }
  }
  SIAC_TRY(siac_exchange(call, sent, sizes, questions));
  siac_scope_free(&call->scratch, sent);
  return SIAC_OK;
}

typedef struct halo_answer {
  const siac_halo_search* search;
  siac_transfer* transfer;
  int rank;
  siac_status status;
} halo_answer;

static int list_if_new(void* context, int64_t element) {
  halo_answer* job = context;
  if (job->search->sent_to[element] != job->rank + 1) {
    job->search->sent_to[element] = job->rank + 1;
    job->status = siac_transfer_add(job->transfer, element, job->rank, job->search->call->error);
  }
  return job->status != SIAC_OK;
}

static siac_status answer(siac_halo_search* search, const siac_received* questions,
                          siac_transfer* transfer) {
  siac_call* call = search->call;
  const int64_t first = transfer->count;
  const siac_bounding_box* box = questions->items;
  halo_answer job = {search, transfer, 0, SIAC_OK};
  for (; job.rank < call->peers.count; ++job.rank) {
    for (int64_t i = 0; questions->sizes[job.rank] > 0 && i < first; ++i) {
      if (transfer->ranks[i] == job.rank) {
        search->sent_to[transfer->elements[i]] = job.rank + 1;
      }
    }
    for (size_t done = 0; done < questions->sizes[job.rank]; done += sizeof *box) {
      siac_box_tree_search(&search->tree, box++, list_if_new, &job);
      SIAC_TRY(job.status);
    }
  }
  siac_bounding_box* answers = NULL;
  SIAC_SCRATCH(call, answers, transfer->count - first);
  for (int64_t i = first; i < transfer->count; ++i) {
    answers[i - first] = siac_element_bounds(search->own, transfer->elements[i], MARGIN);
  }
  siac_received arrived;
  SIAC_TRY(siac_route(call, answers, transfer->count - first, sizeof *answers,
                      transfer->ranks ? transfer->ranks + first : NULL, &arrived));
  siac_scope_free(&call->scratch, answers);
  siac_scope_free(&call->scratch, search->newest);
  search->newest = arrived.items;
  search->newest_count = arrived.count;
  return SIAC_OK;
}

siac_status siac_halo_grow(siac_halo_search* search, int rings, siac_transfer* transfer) {
  for (int ring = 0; ring < rings; ++ring) {
    siac_received questions;
    SIAC_TRY(ask(search, &questions));
    SIAC_TRY(answer(search, &questions, transfer));
    siac_scope_free(&search->call->scratch, questions.items);
  }
  return SIAC_OK;
}

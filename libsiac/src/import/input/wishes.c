/* No rank knows where the others' elements lie, but all know the boxes that they own. So a box's
 * owner hears who holds and who wants a part of it, and tells each holder of its takers. */
#include "import/input/wishes.h"

#include "base/collectives.h"
#include "mesh/partition.h"

typedef struct notice {
  siac_range box[3];
  int32_t rank;
  int32_t holds; /* or else wants */
} notice;

typedef struct outbox {
  notice* notices;
  int* ranks;
  int64_t count;
} outbox;

static siac_status add_notice(siac_call* call, outbox* sent, const notice* news, int rank) {
  sent->notices = siac_scope_grow(&call->scratch, sent->notices, sent->count, sizeof *news);
  sent->ranks = siac_scope_grow(&call->scratch, sent->ranks, sent->count, sizeof rank);
  if (!sent->notices || !sent->ranks) {
    return SIAC_FAIL_MEMORY(call->error, "what is sent to other processes");
  }
  sent->notices[sent->count] = *news;
  sent->ranks[sent->count++] = rank;
  return SIAC_OK;
}

static int meets(const int64_t elements[3], const siac_range wrapping[3], const siac_range box[3]) {
  siac_box_part parts[SIAC_MOST_BOX_PARTS];
  int met = 0;
  for (int i = siac_unwrap_box(elements, wrapping, parts) - 1; !met && i >= 0; --i) {
    siac_ranges_intersect(parts[i].elements, box);
    met = !siac_ranges_are_empty(parts[i].elements);
  }
  return met;
}

static siac_status tell_owners(siac_call* call, const int64_t elements[3], const notice own[2],
                               siac_received* heard) {
  outbox sent = {0};
  for (int rank = 0; rank < call->peers.count; ++rank) {
    siac_range owned[3];
    siac_owned_box(elements, rank, call->peers.count, owned);
    for (int i = 0; i < 2; ++i) {
      SIAC_TRY(meets(elements, own[i].box, owned) ? add_notice(call, &sent, own + i, rank)
                                                  : SIAC_OK);
    }
  }
  return siac_route(call, sent.notices, sent.count, sizeof *own, sent.ranks, heard);
}

static siac_status tell_holders(siac_call* call, const int64_t elements[3],
                                const siac_received* heard, siac_received* takers) {
  const notice* all = heard->items;
  outbox sent = {0};
  for (const notice* holder = all; holder < all + heard->count; ++holder) {
    for (const notice* taker = all; holder->holds && taker < all + heard->count; ++taker) {
      if (!taker->holds && meets(elements, taker->box, holder->box)) {
        SIAC_TRY(add_notice(call, &sent, taker, holder->rank));
      }
    }
  }
  return siac_route(call, sent.notices, sent.count, sizeof *all, sent.ranks, takers);
}

siac_status siac_learn_wishes(siac_call* call, const int64_t elements[3], const siac_range held[3],
                              const siac_range wanted[3], siac_range (*boxes)[3]) {
  notice own[2] = {{.rank = call->peers.rank}, {.rank = call->peers.rank, .holds = 1}};
  siac_ranges_copy(own[0].box, wanted);
  siac_ranges_copy(own[1].box, held);
  siac_received takers;
  if (siac_can_pass(&call->peers)) {
    siac_received heard;
    SIAC_TRY(tell_owners(call, elements, own, &heard));
    SIAC_TRY(tell_holders(call, elements, &heard, &takers));
  } else { /* Each of those two exchanges would start with a larger all-gather than this. */
    SIAC_TRY(siac_gather(call, own, 1, sizeof *own, &takers));
  }
  for (int64_t i = 0; i < takers.count; ++i) {
    const notice* taker = (const notice*)takers.items + i;
    siac_ranges_copy(boxes[taker->rank], taker->box);
  }
  return SIAC_OK;
}

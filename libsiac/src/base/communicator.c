#include "base/communicator.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"

static const char* const MESSAGES = "what other processes sent";

siac_status siac_peers_adopt(siac_peers* adopted, const siac_peers* given, siac_error* error) {
  *adopted = siac_peers_defaults();
  SIAC_TRY(siac_adopt(adopted, sizeof *adopted, given, "siac_peers", error));
  return siac_can_pass(adopted) && (adopted->rank < 0 || adopted->rank >= adopted->count)
             ? SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                         "Rank %d is not one of %d. Fill in every field of siac_peers.",
                         adopted->rank, adopted->count)
             : SIAC_OK;
}

static siac_status abort_if(int failed, siac_error* error) {
  return failed ? SIAC_FAIL(error, SIAC_ERROR_ABORTED, "Another process failed.") : SIAC_OK;
}

static int any_has_failed(const siac_peers* peers) {
  return peers->pass(NULL, 0, SIAC_ALL_RANKS, NULL, 0, SIAC_ALL_RANKS, peers->context);
}

siac_status siac_all_gather(const siac_peers* peers, const void* items, int64_t count, size_t size,
                            siac_gathered* gathered, siac_error* error) {
  size_t bytes = (size_t)count * size;
  gathered->items = items;
  SIAC_TRY(abort_if(
      peers->share && peers->share(items, bytes, &gathered->items, &bytes, peers->context), error));
  gathered->count = (int64_t)(bytes / size);
  return SIAC_OK;
}

siac_status siac_all_reduce(const siac_peers* peers, void* value, size_t size,
                            siac_combiner combine, siac_error* error) {
  if (!peers->share || size == 0) {
    return SIAC_OK;
  }
  if (siac_can_pass(peers)) {
    void* spare = siac_allocate_zeroed(1, size);
    const int failed = spare && (any_has_failed(peers) ||
                                 siac_reduce_in_rounds(peers, value, spare, size, combine));
    const siac_status status = spare ? abort_if(failed, error) : SIAC_FAIL_MEMORY(error, MESSAGES);
    free(spare);
    return status;
  }
  siac_gathered all;
  SIAC_TRY(siac_all_gather(peers, value, 1, size, &all, error));
  memmove(value, all.items, size);
  for (int64_t rank = 1; rank < all.count; ++rank) {
    combine(value, (const char*)all.items + (size_t)rank * size, size);
  }
  return SIAC_OK;
}

static void join_bits(void* lower, const void* higher, size_t size) {
  for (size_t i = 0; i < size; ++i) {
    ((unsigned char*)lower)[i] |= ((const unsigned char*)higher)[i];
  }
}

siac_status siac_all_first(const siac_peers* peers, void* value, size_t size, int* has,
                           siac_error* error) {
  if (!siac_can_pass(peers)) {
    siac_gathered all;
    SIAC_TRY(siac_all_gather(peers, value, *has != 0, size, &all, error));
    *has = all.count > 0;
    memmove(value, *has ? all.items : value, size);
    return SIAC_OK;
  }
  double first = *has ? peers->rank : peers->count;
  SIAC_TRY(siac_all_reduce(peers, &first, sizeof first, siac_keep_least, error));
  *has = first < peers->count;
  if (*has && first != peers->rank) {
    memset(value, 0, size);
  }
  return *has ? siac_all_reduce(peers, value, size, join_bits, error) : SIAC_OK;
}

siac_status siac_count_below(const siac_peers* peers, int64_t* count, siac_error* error) {
  const int64_t own = *count;
  if (siac_can_pass(peers)) {
    SIAC_TRY(abort_if(any_has_failed(peers) || siac_scan_in_rounds(peers, count), error));
    *count -= own;
    return SIAC_OK;
  }
  siac_gathered all;
  SIAC_TRY(siac_all_gather(peers, &own, 1, sizeof own, &all, error));
  *count = 0;
  for (int rank = 0; rank < peers->rank; ++rank) {
    *count += ((const int64_t*)all.items)[rank];
  }
  return SIAC_OK;
}

static int64_t keep_distinct(char* items, int64_t count, size_t size,
                             int (*compare)(const void*, const void*)) {
  qsort(items, (size_t)count, size, compare);
  size_t kept = 0;
  for (const char* item = items; item < items + (size_t)count * size; item += size) {
    if (kept == 0 || compare(items + (kept - 1) * size, item) != 0) {
      memmove(items + kept++ * size, item, size);
    }
  }
  return (int64_t)kept;
}

static int swap(const siac_peers* peers, int other, const void* sent, size_t size, void* received,
                size_t room) {
  return peers->pass(sent, size, other, received, room, other, peers->context);
}

/* The lists grow on the way. A process that lacks the memory still goes through every round. */
static siac_status unite_in_rounds(const siac_peers* peers, char** items, int64_t* count,
                                   size_t size, int (*compare)(const void*, const void*),
                                   siac_error* error) {
  const siac_partners partners = siac_partners_of(peers);
  int lacking = 0;
  SIAC_TRY(abort_if(any_has_failed(peers), error));
  for (const int* other = partners.rank; other < partners.rank + partners.count; ++other) {
    const size_t own = (size_t)*count * size;
    size_t theirs = 0;
    SIAC_TRY(abort_if(swap(peers, *other, &own, sizeof own, &theirs, sizeof theirs), error));
    char* grown = realloc(*items, own + theirs + 1);
    *items = grown ? grown : *items;
    lacking |= !grown;
    int they_lack = 0;
    SIAC_TRY(abort_if(swap(peers, *other, &lacking, sizeof lacking, &they_lack, sizeof they_lack),
                      error));
    if (!lacking && !they_lack) {
      SIAC_TRY(abort_if(swap(peers, *other, grown, own, grown + own, theirs), error));
      *count = keep_distinct(grown, (int64_t)((own + theirs) / size), size, compare);
    }
  }
  return lacking ? SIAC_FAIL_MEMORY(error, MESSAGES) : abort_if(any_has_failed(peers), error);
}

/* A copy with room for so many items. */
static siac_status copy_items(const siac_gathered* from, int64_t room, size_t size, void** copy,
                              siac_error* error) {
  *copy = siac_allocate_aligned(room, size);
  if (*copy && from->count > 0) {
    memcpy(*copy, from->items, (size_t)from->count * size);
  }
  return *copy ? SIAC_OK : SIAC_FAIL_MEMORY(error, MESSAGES);
}

siac_status siac_all_unite(const siac_peers* peers, const void* items, int64_t* count, size_t size,
                           int (*compare)(const void*, const void*), void** united,
                           siac_error* error) {
  siac_gathered known = {items, *count};
  *united = NULL;
  SIAC_TRY(siac_can_pass(peers) ? SIAC_OK
                                : siac_all_gather(peers, items, *count, size, &known, error));
  char* list = *united = siac_allocate_zeroed(known.count, size);
  if (!list) {
    return SIAC_FAIL_MEMORY(error, MESSAGES);
  }
  if (known.count > 0) {
    memcpy(list, known.items, (size_t)known.count * size);
  }
  *count = keep_distinct(list, known.count, size, compare);
  const siac_status status =
      siac_can_pass(peers) ? unite_in_rounds(peers, &list, count, size, compare, error) : SIAC_OK;
  *united = list;
  return status;
}

static int compare_senders(const void* a, const void* b) {
  return ((const siac_address*)a)->from - ((const siac_address*)b)->from;
}

siac_status siac_post(const siac_peers* peers, const void* letters, int64_t* count, size_t size,
                      void** arrived, siac_error* error) {
  const int64_t ranks = peers->count;
  siac_gathered all = {letters, *count};
  *arrived = NULL;
  if (siac_can_pass(peers)) {
    SIAC_TRY(copy_items(&all, 3 * ranks + 2, size, arrived, error));
    char* spare = (char*)*arrived + (size_t)ranks * size;
    SIAC_TRY(abort_if(any_has_failed(peers) ||
                          siac_deliver_in_rounds(peers, *arrived, count, size, spare),
                      error));
    qsort(*arrived, (size_t)*count, size, compare_senders);
    return SIAC_OK;
  }
  SIAC_TRY(siac_all_gather(peers, letters, *count, size, &all, error));
  SIAC_TRY(copy_items(&(siac_gathered){0}, ranks, size, arrived, error));
  *count = 0;
  for (int64_t i = 0; i < all.count; ++i) {
    const char* letter = (const char*)all.items + (size_t)i * size;
    if (((const siac_address*)letter)->to == peers->rank) {
      memcpy((char*)*arrived + (size_t)(*count)++ * size, letter, size);
    }
  }
  return SIAC_OK;
}

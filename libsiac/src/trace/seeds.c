/* Copies of a point meet on the rank that its bits pick, so that no rank needs all the seeds. */
#include "trace/seeds.h"

#include "base/collectives.h"
#include "base/values.h"

#include <stdlib.h>

typedef struct seed {
  uint64_t bits[3]; /* which, unlike NaNs, have an order */
  int64_t rank;
  int64_t index;
} seed;

static int compare_seeds(const void* a, const void* b) {
  const seed* first = a;
  const seed* second = b;
  const int points = memcmp(first->bits, second->bits, sizeof first->bits);
  return points ? points : (first->rank > second->rank) - (first->rank < second->rank);
}

static siac_status send_to_judges(siac_call* call, double (*points)[3], int64_t count,
                                  siac_received* met) {
  seed* seeds = NULL;
  int* judges = NULL;
  SIAC_SCRATCH(call, seeds, count);
  SIAC_SCRATCH(call, judges, count);
  for (int64_t i = 0; i < count; ++i) {
    seeds[i] = (seed){.rank = call->peers.rank, .index = i};
    memcpy(seeds[i].bits, points[i], sizeof seeds[i].bits);
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) {
      hash = siac_scramble((int64_t)(hash ^ seeds[i].bits[axis] ^ seeds[i].bits[axis] >> 32));
    }
    judges[i] = (int)(hash % (uint64_t)call->peers.count);
  }
  return siac_route(call, seeds, count, sizeof *seeds, judges, met);
}

siac_status siac_drop_shared_seeds(siac_call* call, double (*points)[3], int64_t* count) {
  if (siac_is_alone(call)) {
    return SIAC_OK;
  }
  siac_received met;
  SIAC_TRY(send_to_judges(call, points, *count, &met));
  seed* seeds = met.items;
  qsort(seeds, (size_t)met.count, sizeof *seeds, compare_seeds);
  int* losers = NULL;
  SIAC_SCRATCH(call, losers, met.count);
  for (int64_t i = 0, first = 0; i < met.count; ++i) {
    first = memcmp(seeds[first].bits, seeds[i].bits, sizeof seeds->bits) == 0 ? first : i;
    losers[i] = seeds[i].rank == seeds[first].rank ? -1 : (int)seeds[i].rank;
  }
  siac_received copies;
  SIAC_TRY(siac_route(call, seeds, met.count, sizeof *seeds, losers, &copies));
  unsigned char* dropped = NULL;
  SIAC_SCRATCH(call, dropped, *count);
  for (int64_t i = 0; i < copies.count; ++i) {
    dropped[((const seed*)copies.items)[i].index] = 1;
  }
  int64_t kept = 0;
  for (int64_t i = 0; i < *count; ++i) {
    memmove(points[kept], points[i], sizeof *points);
    kept += !dropped[i];
  }
  *count = kept;
  return SIAC_OK;
}

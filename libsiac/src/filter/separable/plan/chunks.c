#include "filter/separable/plan/chunks.h"

#include "base/error.h"
#include "base/parallel.h"

#include <math.h>

static const double CACHED_VALUES = 5e5;
/* A chunk reads a halo, which must not dominate; and there should be several, for the threads. */
static const double SHORTEST_SIDE = 3;
static const double MOST_NODES = 16384;

typedef struct chunking {
  const siac_range* box;
  int64_t counts[3];
  siac_chunk_function function;
  const void* context;
  siac_execution serial;
  unsigned char* failed; /* for each thread */
} chunking;

static void run_chunk(void* context, int64_t index, int worker) {
  const chunking* c = context;
  siac_range chunk[3];
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t side = siac_divide_up(siac_range_length(c->box[axis]), c->counts[axis]);
    const int64_t first = c->box[axis].first + index % c->counts[axis] * side;
    chunk[axis] = (siac_range){first, siac_min(first + side, c->box[axis].end)};
    index /= c->counts[axis];
  }
  if (!c->failed[worker]) {
    c->failed[worker] = c->function(c->context, chunk, &c->serial) != SIAC_OK;
  }
}

siac_status siac_for_each_chunk(const siac_range box[3], int dimension, int64_t values_per_node,
                                siac_chunk_function function, const void* context,
                                const siac_execution* execution, siac_error* error) {
  chunking c = {.box = box, .function = function, .context = context, .serial = *execution};
  c.serial.threads = 1;
  c.serial.progress = NULL;
  const double nodes = fmin(CACHED_VALUES / (double)values_per_node, MOST_NODES);
  const int64_t side = (int64_t)fmax(pow(nodes, 1.0 / dimension), SHORTEST_SIDE);
  for (int axis = 0; axis < 3; ++axis) {
    c.counts[axis] = siac_divide_up(siac_range_length(box[axis]), side);
  }
  c.failed = siac_allocate_zeroed(execution->threads, 1);
  siac_status status =
      c.failed ? siac_parallel_for(execution, siac_product3(c.counts), run_chunk, &c, error)
               : SIAC_OK;
  if (status == SIAC_OK && (!c.failed || memchr(c.failed, 1, (size_t)execution->threads))) {
    status = SIAC_FAIL_MEMORY(error, "the filter's scratch space");
  }
  free(c.failed);
  return status;
}

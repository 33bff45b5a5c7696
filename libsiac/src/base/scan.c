#include "base/scan.h"

#include "base/error.h"
#include "base/integers.h"

#include <stdatomic.h>

enum { NUMBERS_A_TASK = 1 << 17 };

typedef struct scan {
  siac_scan_function function;
  void* context;
  int64_t count;
  int64_t chunk;
  _Atomic int64_t lowest_faulty;
} scan;

static void scan_task(void* context, int64_t task, int worker) {
  scan* job = context;
  const int64_t first = task * job->chunk;
  int64_t lowest = job->lowest_faulty;
  if (first > lowest) {
    return;
  }
  const int64_t faulty =
      job->function(job->context, first, siac_min(first + job->chunk, job->count), worker);
  while (faulty >= 0 && faulty < lowest &&
         !atomic_compare_exchange_weak(&job->lowest_faulty, &lowest, faulty)) {
  }
}

siac_status siac_scan(const siac_execution* execution, int64_t count, int64_t weight,
                      siac_scan_function function, void* context, int64_t* faulty,
                      siac_error* error) {
  scan job = {function, context, count, siac_divide_up(NUMBERS_A_TASK, siac_max(weight, 1)), count};
  SIAC_TRY(siac_parallel_for(execution, siac_divide_up(count, job.chunk), scan_task, &job, error));
  if (faulty) {
    *faulty = job.lowest_faulty < count ? job.lowest_faulty : -1;
  }
  return SIAC_OK;
}

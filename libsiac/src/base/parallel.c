#include "base/parallel.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/integers.h"
#include "base/threads.h"

#include <stdatomic.h>

/* OpenMP ends the process when it cannot start a thread, so absurd counts are refused. */
enum { MAX_THREADS = 1024 };

siac_status siac_execution_adopt(siac_execution* adopted, const siac_execution* given,
                                 siac_error* error) {
  *adopted = siac_execution_defaults();
  SIAC_TRY(siac_adopt(adopted, sizeof *adopted, given, "siac_execution", error));
  if (adopted->threads < 0 || adopted->threads > MAX_THREADS) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "%d threads were asked for. Give 1 to %d, or 0 for the default.",
                     adopted->threads, MAX_THREADS);
  }
  if (adopted->threads == 0) {
    adopted->threads = (int)siac_min(siac_default_threads(), MAX_THREADS);
  }
  return SIAC_OK;
}

siac_status siac_report_progress(const siac_execution* execution, double fraction,
                                 siac_error* error) {
  if (execution->progress && execution->progress(fraction, execution->progress_context)) {
    return SIAC_FAIL(error, SIAC_ERROR_ABORTED, "The computation was aborted.");
  }
  return SIAC_OK;
}

static int report_part(double fraction, void* context) {
  const siac_progress_part* part = context;
  return siac_report_progress(part->whole, part->from + fraction * (part->to - part->from), NULL) !=
         SIAC_OK;
}

siac_execution siac_execution_for_part(siac_progress_part* part) {
  siac_execution execution = *part->whole;
  execution.progress = report_part;
  execution.progress_context = part;
  return execution;
}

typedef struct task_list {
  const siac_execution* execution;
  int64_t count;
  siac_task_function function;
  void* context;
  siac_error* error;
  siac_status status;
  _Atomic int64_t next;
} task_list;

static void take_tasks(void* context, int worker) {
  task_list* list = context;
  for (int64_t task = list->next++; task < list->count; task = list->next++) {
    list->function(list->context, task, worker);
    /* Worker 0 is the calling thread. */
    if (worker == 0) {
      list->status = siac_report_progress(list->execution, (double)(task + 1) / (double)list->count,
                                          list->error);
      if (list->status != SIAC_OK) {
        list->next = list->count;
      }
    }
  }
}

siac_status siac_parallel_for(const siac_execution* execution, int64_t count,
                              siac_task_function function, void* context, siac_error* error) {
  SIAC_TRY(siac_report_progress(execution, 0.0, error));
  task_list list = {execution, count, function, context, error, SIAC_OK, 0};
  siac_run_workers((int)siac_clamp(count, 1, execution->threads), take_tasks, &list);
  return list.status;
}

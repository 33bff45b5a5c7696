#include "base/parallel.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/integers.h"

#ifdef _OPENMP
#include <omp.h>
#include <pthread.h>
#define DEFAULT_THREADS omp_get_max_threads()
#define THIS_WORKER omp_get_thread_num()
#else /* The calling thread does every task. */
#define DEFAULT_THREADS 1
#define THIS_WORKER 0
#endif

/* OpenMP ends the process when it cannot start a thread, so absurd counts are refused. */
enum { MAX_THREADS = 1024 };

/* GCC's OpenMP keeps its threads between loops. The child of a fork has none of them, and would
 * wait for them for ever. So they are dismissed just before, and each process starts its own when
 * it next needs them. LLVM's OpenMP, whose header has this macro, sees to that itself. */
#if defined(_OPENMP) && !defined(KMP_VERSION_MAJOR)
static void dismiss_threads(void) {
  (void)omp_pause_resource_all(omp_pause_soft);
}

__attribute__((constructor)) static void prepare_for_forks(void) {
  (void)pthread_atfork(dismiss_threads, NULL, NULL);
}
#endif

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
    adopted->threads = (int)siac_min(DEFAULT_THREADS, MAX_THREADS);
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

siac_status siac_parallel_for(const siac_execution* execution, int64_t count,
                              siac_task_function function, void* context, siac_error* error) {
  SIAC_TRY(siac_report_progress(execution, 0.0, error));
  siac_status status = SIAC_OK;
  int64_t next = 0;
#pragma omp parallel num_threads((int)siac_clamp(count, 1, execution->threads))
  {
    const int worker = THIS_WORKER;
    for (;;) {
      int64_t task = 0;
#pragma omp atomic capture
      task = next++;
      if (task >= count) {
        break;
      }
      function(context, task, worker);
      /* Worker 0 is the calling thread. */
      if (worker == 0) {
        status = siac_report_progress(execution, (double)(task + 1) / (double)count, error);
        if (status != SIAC_OK) {
#pragma omp atomic write
          next = count;
        }
      }
    }
  }
  return status;
}

/* Loops over threads, with progress and abort. */
#ifndef SIAC_BASE_PARALLEL_H
#define SIAC_BASE_PARALLEL_H

#include "siac/execution.h"
#include "siac/status.h"

#include <stdint.h>

/* Adopts and checks the caller's settings, and makes `threads` positive. */
siac_status siac_execution_adopt(siac_execution* adopted, const siac_execution* given,
                                 siac_error* error);

/* Tells the callback, if any; SIAC_ERROR_ABORTED if it asks to stop. */
siac_status siac_report_progress(const siac_execution* execution, double fraction,
                                 siac_error* error);

/* A share of a longer job's progress. */
typedef struct siac_progress_part {
  const siac_execution* whole;
  double from;
  double to;
} siac_progress_part;

/* The whole's settings, with progress from 0 to 1 passed on as the part then says. */
siac_execution siac_execution_for_part(siac_progress_part* part);

/* `worker` is below the thread count and is shared by no two running tasks: it indexes scratch. */
typedef void (*siac_task_function)(void* context, int64_t task, int worker);

/* Runs tasks 0 to count - 1 in any order, reporting progress from 0 to 1 between them. A loop
 * inside a longer job passes a copy of the adopted execution without the callback. */
siac_status siac_parallel_for(const siac_execution* execution, int64_t count,
                              siac_task_function function, void* context, siac_error* error);

#endif

#include "models/sparse/matrix.h"

#include "base/integers.h"
#include "base/parallel.h"

#include <stdlib.h>

void siac_sparsity_release(siac_sparsity* pattern) {
  free(pattern->starts);
  free(pattern->columns);
  *pattern = (siac_sparsity){0};
}

void siac_quiet_for(const siac_execution* execution, int64_t count, siac_task_function function,
                    void* context) {
  if (count == 1) {
    function(context, 0, 0);
    return;
  }
  siac_execution quiet = *execution;
  quiet.progress = NULL;
  (void)siac_parallel_for(&quiet, count, function, context, NULL);
}

typedef struct product {
  const siac_sparsity* pattern;
  const double* entries;
  const double* x;
  double* y;
} product;

static void multiply_block(void* context, int64_t block, int worker) {
  (void)worker;
  const product* job = context;
  const int64_t end = siac_min((block + 1) * SIAC_ROW_BLOCK, job->pattern->size);
  for (int64_t row = block * SIAC_ROW_BLOCK; row < end; ++row) {
    job->y[row] = siac_row_product(job->pattern, job->entries, row, job->x);
  }
}

void siac_sparse_multiply(const siac_sparsity* pattern, const double* entries, const double* x,
                          double* y, const siac_execution* execution) {
  product job = {pattern, entries, x, y};
  siac_quiet_for(execution, siac_divide_up(pattern->size, SIAC_ROW_BLOCK), multiply_block, &job);
}

void siac_sparse_decouple(const siac_sparsity* pattern, const uint8_t* flagged, double* entries) {
  for (int row = 0; row < pattern->size; ++row) {
    for (int at = pattern->starts[row]; at < pattern->starts[row + 1]; ++at) {
      const int column = pattern->columns[at];
      if (flagged[row] || flagged[column]) {
        entries[at] = row == column ? 1.0 : 0.0;
      }
    }
  }
}

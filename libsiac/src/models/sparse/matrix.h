/* Square sparse matrices in compressed rows. Those of one mesh share a pattern, so a matrix is a
 * pattern and an array of entries. */
#ifndef SIAC_MODELS_SPARSE_MATRIX_H
#define SIAC_MODELS_SPARSE_MATRIX_H

#include "siac/execution.h"
#include "siac/status.h"

#include <stdint.h>

/* Symmetric, with a full diagonal and increasing columns in each row. */
typedef struct siac_sparsity {
  int size;
  int* starts; /* size + 1 */
  int* columns;
} siac_sparsity;

/* Rows are shared out in blocks of this many, whatever the thread count. */
enum { SIAC_ROW_BLOCK = 8192 };

static inline int siac_sparsity_entries(const siac_sparsity* pattern) {
  return pattern->starts[pattern->size];
}

/* The index of an entry that the pattern has. */
static inline int siac_sparsity_find(const siac_sparsity* pattern, int row, int column) {
  int first = pattern->starts[row];
  for (int length = pattern->starts[row + 1] - first; length > 1; length -= length / 2) {
    first += pattern->columns[first + length / 2] <= column ? length / 2 : 0;
  }
  return first;
}

static inline double siac_row_product(const siac_sparsity* pattern, const double* entries,
                                      int64_t row, const double* x) {
  double sum = 0.0;
  for (int at = pattern->starts[row]; at < pattern->starts[row + 1]; ++at) {
    sum += entries[at] * x[pattern->columns[at]];
  }
  return sum;
}

void siac_sparsity_release(siac_sparsity* pattern);

/* y = A x. */
void siac_sparse_multiply(const siac_sparsity* pattern, const double* entries, const double* x,
                          double* y, const siac_execution* execution);

/* Gives the flagged unknowns the rows and columns of the identity. */
void siac_sparse_decouple(const siac_sparsity* pattern, const uint8_t* flagged, double* entries);

/* A loop that reports no progress, and so cannot fail. */
void siac_quiet_for(const siac_execution* execution, int64_t count,
                    void (*function)(void* context, int64_t task, int worker), void* context);

#endif

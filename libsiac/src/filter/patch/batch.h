/* A few elements of one patch, treated at once. */
#ifndef SIAC_PATCH_BATCH_H
#define SIAC_PATCH_BATCH_H

#include "filter/patch/plan.h"
#include "filter/patch/simd/loops.h"

/* Arrays hold a batch, that is a number for each lane, where their shapes have one number. */
typedef struct siac_batch {
  const siac_patch_plan* plan;
  const siac_patch_loops* loops;
  const siac_fit_rule* rule;
  int type;
  int lanes; /* in use; the others have scale 0 */
  int32_t elements[SIAC_PATCH_LANES];
  double scales[SIAC_PATCH_LANES];
  int terms;
  int64_t stride;    /* from one monomial to the next */
  double* monomials; /* [term][point] */
  double* inputs;    /* scratch: geometry, or the data's modes */
  double* values;    /* scratch: [point] */
  double* rows;      /* [row] */
} siac_batch;

/* Returns 0 if memory runs out. Release the batch even so. */
int siac_batch_allocate(const siac_patch_plan* plan, const siac_patch_loops* loops,
                        siac_batch* batch);
void siac_batch_release(siac_batch* batch);

/* Takes as many of `count` elements as fit and have one type, and evaluates the patch's monomials
 * at the points of their rule of that kind. Returns how many it took. */
int siac_batch_load(siac_batch* batch, const siac_patch* patch, int rule_kind,
                    const int32_t* elements, const double* scales, int count);

/* Writes the scaled rows of each monomial, `stride` numbers apart. */
void siac_batch_matrix(const siac_batch* batch, double* matrix, int64_t stride);

/* Sets `rows` to those of the data less `offset`, less those of a polynomial unless it is null. */
void siac_batch_residual(const siac_batch* batch, const siac_polynomials* data, int component,
                         double offset, const double* coefficients);

/* Adds the transposed matrix times the scaled `rows` to the right-hand side. */
void siac_batch_project(const siac_batch* batch, double* right);

/* Sets `inputs` to the part of a mean-square rule's `rows` in each of the data's modes. */
void siac_batch_modes(const siac_batch* batch);

#endif

/* Fitting a polynomial at one vertex by least squares, and measuring it against the data. */
#ifndef SIAC_PATCH_FIT_H
#define SIAC_PATCH_FIT_H

#include "filter/patch/batch.h"
#include "filter/patch/selection.h"

/* One thread's scratch. */
typedef struct siac_fitter {
  siac_patch_plan* plan;
  siac_selector selector;
  siac_batch batch;
  siac_patch patch;
  int64_t matrix_stride;
  double* matrix; /* [term][matrix_stride]: rows that wait to enter the normal equations */
  double* right;  /* [component][term] */
} siac_fitter;

/* Returns 0 if memory runs out. Release the fitter even so. */
int siac_fitter_allocate(siac_patch_plan* plan, const siac_patch_loops* loops, int components,
                         siac_fitter* fitter);
void siac_fitter_release(siac_fitter* fitter);

/* Writes the fit's coefficients for each component, `stride` numbers apart. Returns the plan's
 * patch, if it kept one; otherwise one that lasts until the next call. A patch without terms has no
 * fit. */
const siac_patch* siac_fitter_solve(siac_fitter* fitter, int64_t vertex, siac_fit_kind kind,
                                    const siac_polynomials* data, double* coefficients, int stride);

/* Mean squares of a fit minus the data, over the elements at its vertex. */
typedef struct siac_fit_misfit {
  double low;  /* in the data's modes that are nearly right */
  double top;  /* in their other modes */
  double high; /* in the modes that the data lack: an estimate of their error */
} siac_fit_misfit;

/* Sets each component's misfit, of values multiplied by that component's unit. The patch must be
 * the one last solved. */
void siac_fitter_measure(siac_fitter* fitter, const siac_patch* patch, int64_t vertex,
                         const siac_polynomials* data, const double* coefficients, int stride,
                         const double* units, siac_fit_misfit* misfits);

#endif

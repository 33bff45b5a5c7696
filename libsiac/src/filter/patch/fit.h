/* Fitting a polynomial at each vertex of a group by least squares. */
#ifndef SIAC_PATCH_FIT_H
#define SIAC_PATCH_FIT_H

#include "filter/patch/batch.h"
#include "filter/patch/selection.h"

/* One thread's scratch. */
typedef struct siac_fitter {
  siac_patch_plan* plan;
  siac_selector selector;
  siac_batch batch;
  siac_patches patches;
  siac_slots others;        /* the elements, or their corners, at the vertices */
  siac_lanes* matrix;       /* rows that wait to enter the normal equations */
  siac_lanes* gram;         /* packed */
  siac_lanes* means;        /* of monomials, which wait likewise */
  siac_lanes* offsets;      /* [component] */
  siac_lanes* right;        /* [component][term] */
  siac_lanes* solutions;    /* [component][term] */
  siac_lanes* coefficients; /* the same in Horner's order, of the fits last solved */
} siac_fitter;

/* Returns 0 if memory runs out. Release the fitter even so. */
int siac_fitter_allocate(siac_patch_plan* plan, const siac_patch_loops* loops, int components,
                         siac_fitter* fitter);
void siac_fitter_release(siac_fitter* fitter);

/* Sets the fitter's coefficients for one of the plan's groups. Returns the plan's patches, if it
 * kept them; otherwise some that last until the next call; or null if memory runs out. */
const siac_patches* siac_fitter_solve(siac_fitter* fitter, int64_t group, siac_fit_kind kind,
                                      const siac_polynomials* data);

#endif

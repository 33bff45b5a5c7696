/* Measuring fits against the data. */
#ifndef SIAC_PATCH_MISFIT_H
#define SIAC_PATCH_MISFIT_H

#include "filter/patch/fit.h"

/* Mean squares of a fit minus the data, over the elements at its vertex. */
typedef struct siac_fit_misfit {
  double low;  /* in the data's modes that are nearly right */
  double top;  /* in their other modes */
  double high; /* in the modes that the data lack: an estimate of their error */
  /* A fit that extrapolates to a wall can be wild while those are small. These squares tell,
   * and are set for the wide fit alone. */
  double stray;   /* of how far it is beyond the elements' own values at the vertex */
  double spread;  /* of the range of those values */
  double highest; /* of the size of its terms of highest degree, across its patch */
} siac_fit_misfit;

/* Adds to misfits[vertex][component] those of the fits last solved, for values multiplied by the
 * component's unit. Returns 0 if memory runs out. */
int siac_measure_misfits(siac_fitter* fitter, const siac_vertex_group* group,
                         const siac_patches* patches, const siac_polynomials* data,
                         const double* units, siac_fit_misfit* misfits);

#endif

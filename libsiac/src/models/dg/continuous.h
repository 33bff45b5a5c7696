/* L2 projection of DG data in one dimension onto the continuous functions among them.
 *
 * Against continuous test functions the DG face terms cancel, so projecting the DG rate gives the
 * standard Galerkin method. */
#ifndef SIAC_MODELS_DG_CONTINUOUS_H
#define SIAC_MODELS_DG_CONTINUOUS_H

#include "models/dg/space.h"
#include "models/sparse/tridiagonal.h"

/* Each joint between elements has a Lagrange multiplier that closes its jump. They solve a
 * tridiagonal system, which is cyclic on a periodic axis. */
typedef struct siac_continuous_projector {
  int joints;                 /* joint j is the upper end of element j */
  siac_tridiagonal_row* rows; /* with M alone */
  double* multipliers;        /* and scratch for two such vectors */
} siac_continuous_projector;

siac_status siac_continuous_init(siac_continuous_projector* projector, const siac_dg_space* space,
                                 siac_error* error);
void siac_continuous_release(siac_continuous_projector* projector);

void siac_continuous_project(const siac_continuous_projector* projector, const siac_dg_space* space,
                             double* coefficients);

#endif

/* L2 projection of DG data in one dimension onto the continuous functions among them.
 *
 * Against continuous test functions the DG face terms cancel, so projecting the DG rate gives the
 * standard Galerkin method. */
#ifndef SIAC_MODELS_DG_CONTINUOUS_H
#define SIAC_MODELS_DG_CONTINUOUS_H

#include "models/dg/mesh.h"

/* Each joint between elements has a Lagrange multiplier that closes its jump. They solve a
 * tridiagonal system, with corners on a periodic axis that the Sherman-Morrison formula takes. */
typedef struct siac_continuous_projector {
  int joints; /* joint j is the upper end of element j */
  double* diagonal;
  double* subdiagonal;
  double* corner_response;
  double corner; /* the matrix is the tridiagonal one plus corner (e_0 + e_last)(e_0 + e_last)^T */
  double* multipliers;
} siac_continuous_projector;

siac_status siac_continuous_init(siac_continuous_projector* projector, const siac_dg_mesh* mesh,
                                 siac_error* error);
void siac_continuous_release(siac_continuous_projector* projector);

void siac_continuous_project(const siac_continuous_projector* projector, const siac_dg_mesh* mesh,
                             double* coefficients);

#endif

/* The convective flux F, inside an element and on its faces. */
#ifndef SIAC_MODELS_DG_FLUX_H
#define SIAC_MODELS_DG_FLUX_H

#include "models/dg/quadrature.h"
#include "models/dg/upwind.h"
#include "siac/solver.h"

typedef struct siac_dg_flux {
  int is_burgers;
  siac_flux face_flux;
  double lax_friedrichs_factor;
  double lax_friedrichs_state; /* the u whose speed that flux takes */
  siac_upwind_split split[3];  /* a scalar equation's velocity is a matrix of one entry */
  double* speeds;              /* one an element, or null for 1 */
  double top_speed;
  siac_dg_quadrature volume_rule;
  siac_dg_quadrature face_rules[3];
  int scratch_size; /* for one lane */
} siac_dg_flux;

/* The flux must start zeroed. Release it even if this fails. */
siac_status siac_dg_flux_init(siac_dg_flux* flux, const siac_dg_space* space,
                              const siac_problem* problem, const siac_solver_options* options,
                              siac_error* error);
void siac_dg_flux_release(siac_dg_flux* flux);

/* Must precede the face fluxes of a new `u`. */
void siac_dg_flux_prepare(siac_dg_flux* flux, const siac_dg_space* space, const double* u,
                          double largest_wall);

/* The L2 projection of F along `axis` in a batch of elements. The arrays are a batch's. */
void siac_dg_flux_volume(const siac_dg_flux* flux, const siac_dg_space* space, int axis,
                         const int64_t* elements, const double* u, double* result, double* scratch);

/* The numerical flux between two batches of elements, from their traces on the faces they share.
 * Traces and result hold components x lines a lane. */
void siac_dg_flux_face(const siac_dg_flux* flux, const siac_dg_space* space, int axis,
                       const int64_t* const elements[2], const double* below, const double* above,
                       double* result, double* scratch);

#endif

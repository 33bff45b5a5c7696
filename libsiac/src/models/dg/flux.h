/* The convective flux F, inside an element and on its faces. */
#ifndef SIAC_MODELS_DG_FLUX_H
#define SIAC_MODELS_DG_FLUX_H

#include "models/dg/quadrature.h"
#include "siac/solver.h"

/* A flux matrix and its parts with positive and with negative eigenvalues, by rows. */
typedef struct siac_upwind_split {
  double whole[SIAC_MAX_COMPONENTS * SIAC_MAX_COMPONENTS];
  double rising[SIAC_MAX_COMPONENTS * SIAC_MAX_COMPONENTS];
  double falling[SIAC_MAX_COMPONENTS * SIAC_MAX_COMPONENTS];
  double fastest; /* the largest eigenvalue, in magnitude */
} siac_upwind_split;

siac_status siac_upwind_split_init(siac_upwind_split* split, int size, const double* matrix,
                                   int axis, siac_error* error);

/* Factors that bring components in different units to like sizes. */
void siac_balance_components(const siac_upwind_split splits[3], int size, double* scales);

typedef struct siac_dg_flux {
  int is_burgers;
  siac_flux face_flux;
  double lax_friedrichs_factor;
  double lax_friedrichs_state; /* the u whose speed that flux takes */
                               /* A scalar equation's velocity is a matrix of one entry. */
  siac_upwind_split split[3];
  double* speeds; /* one an element, or null for 1 */
  double top_speed;
  siac_dg_quadrature volume_rule;
  siac_dg_quadrature face_rules[3];
  int scratch_size;
} siac_dg_flux;

/* The flux must start zeroed. Release it even if this fails. */
siac_status siac_dg_flux_init(siac_dg_flux* flux, const siac_dg_mesh* mesh,
                              const siac_problem* problem, const siac_solver_options* options,
                              siac_error* error);
void siac_dg_flux_release(siac_dg_flux* flux);

/* Must precede the face fluxes of a new `u`. */
void siac_dg_flux_prepare(siac_dg_flux* flux, const siac_dg_mesh* mesh, const double* u,
                          double largest_wall);

/* The L2 projection of F along `axis` in one element. */
void siac_dg_flux_volume(const siac_dg_flux* flux, const siac_dg_mesh* mesh, int axis,
                         int64_t element, const double* u, double* result, double* scratch);

/* The numerical flux between two elements, from their traces on the face they share. Traces and
 * result hold components x lines. */
void siac_dg_flux_face(const siac_dg_flux* flux, const siac_dg_mesh* mesh, int axis,
                       const int64_t elements[2], const double* below, const double* above,
                       double* result, double* scratch);

#endif

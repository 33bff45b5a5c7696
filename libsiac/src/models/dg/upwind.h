/* Splitting the flux of a linear system into the waves that run each way. */
#ifndef SIAC_MODELS_DG_UPWIND_H
#define SIAC_MODELS_DG_UPWIND_H

#include "siac/projection.h"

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

#endif

/* What follows from which cells meet: the boundary and the pattern of the matrices. */
#ifndef SIAC_MODELS_FEM_TOPOLOGY_H
#define SIAC_MODELS_FEM_TOPOLOGY_H

#include "models/fem/space.h"
#include "models/sparse/matrix.h"

/* Sets the flags of the unknowns on the boundary. Given a velocity, only where it points in. */
siac_status siac_fe_flag_boundary(const siac_fe_space* space, const double* velocity,
                                  uint8_t* flags, siac_error* error);

/* Couples the unknowns of each cell. Release the pattern even after a failure. */
siac_status siac_fe_pattern(const siac_fe_space* space, siac_sparsity* pattern, siac_error* error);

#endif

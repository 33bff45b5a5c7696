#ifndef SIAC_MESH_LATTICE_H
#define SIAC_MESH_LATTICE_H

#include "siac/lattice.h"

/* siac_lattice_snap(), with the coordinates' rounding given as a length. */
siac_status siac_snap_edges(double* edges, int64_t elements, double noise, int* uniform,
                            siac_error* error);

#endif

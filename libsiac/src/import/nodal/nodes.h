/* Checking a lattice of nodes and the values on it. */
#ifndef SIAC_IMPORT_NODAL_NODES_H
#define SIAC_IMPORT_NODAL_NODES_H

#include "siac/nodal.h"

/* Adopted arguments. Missing axes have one node. */
typedef struct siac_nodal_data {
  siac_grid grid;
  siac_nodes nodes;
  siac_coefficients values;
  int64_t elements;
  int size; /* nodes of an element */
} siac_nodal_data;

siac_status siac_nodal_adopt(siac_nodal_data* adopted, const siac_grid* grid,
                             const siac_nodes* nodes, const siac_coefficients* values,
                             siac_error* error);

#endif

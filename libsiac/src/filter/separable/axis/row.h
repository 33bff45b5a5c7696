/* One output of a filter along one axis, as weights on the inputs near it.
 *
 * A node is an element, a break or a sample, and its degrees of freedom (dofs) are its modes, the
 * entries of its jet, or its one value. A row counts its input nodes from its anchor, so
 * that rows far from walls come out the same to the bit wherever they are. */
#ifndef SIAC_SEPARABLE_AXIS_ROW_H
#define SIAC_SEPARABLE_AXIS_ROW_H

#include "math/basis.h"

#include <stdint.h>

typedef struct siac_row {
  int64_t anchor;
  int first; /* the nodes in use are first to end - 1; none if end <= first */
  int end;
  int dofs;
  int reach;          /* there is room for nodes -reach to reach */
  siac_wide* weights; /* zero outside the nodes in use */
} siac_row;

/* Returns 0 if memory runs out. */
int siac_row_allocate(siac_row* row, int reach, int dofs);
void siac_row_free(siac_row* row);

void siac_row_clear(siac_row* row, int64_t anchor);

/* The dofs of a node, which is in use from now on. */
siac_wide* siac_row_node(siac_row* row, int node);

/* Turns weights on Legendre coefficients into weights on those of the basis. */
void siac_row_change_basis(siac_row* row, const siac_basis_matrix* basis);

#endif

#include "filter/separable/axis/row.h"

#include "base/memory.h"

#include <stdlib.h>

int siac_row_allocate(siac_row* row, int reach, int dofs) {
  *row = (siac_row){.first = reach + 1, .end = -reach, .dofs = dofs, .reach = reach};
  row->weights =
      siac_allocate_zeroed(siac_product(2 * (int64_t)reach + 1, dofs), sizeof(siac_wide));
  return row->weights != NULL;
}

void siac_row_free(siac_row* row) {
  free(row->weights);
  row->weights = NULL;
}

void siac_row_clear(siac_row* row, int64_t anchor) {
  for (int node = row->first; node < row->end; ++node) {
    memset(siac_row_node(row, node), 0, (size_t)row->dofs * sizeof(siac_wide));
  }
  row->anchor = anchor;
  row->first = row->reach + 1;
  row->end = -row->reach;
}

siac_wide* siac_row_node(siac_row* row, int node) {
  row->first = node < row->first ? node : row->first;
  row->end = node >= row->end ? node + 1 : row->end;
  return row->weights + (node + row->reach) * row->dofs;
}

void siac_row_change_basis(siac_row* row, const siac_basis_matrix* basis) {
  for (int node = row->first; node < row->end; ++node) {
    siac_wide* weights = siac_row_node(row, node);
    siac_wide changed[SIAC_MAX_MODES] = {0};
    for (int n = 0; n < row->dofs; ++n) {
      for (int j = 0; j < row->dofs; ++j) {
        changed[j] += weights[n] * basis->entry[n][j];
      }
    }
    memcpy(weights, changed, (size_t)row->dofs * sizeof *changed);
  }
}

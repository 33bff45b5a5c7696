#include "filter/separable/axis/row.h"

#include "base/memory.h"

#include <stdlib.h>

int siac_row_allocate(siac_row* row, int reach, int slots) {
  *row = (siac_row){.first = reach + 1, .end = -reach, .slots = slots, .reach = reach};
  row->weights =
      siac_allocate_zeroed(siac_product(2 * (int64_t)reach + 1, slots), sizeof(siac_wide));
  return row->weights != NULL;
}

void siac_row_free(siac_row* row) {
  free(row->weights);
  row->weights = NULL;
}

void siac_row_clear(siac_row* row, int64_t anchor) {
  for (int site = row->first; site < row->end; ++site) {
    memset(siac_row_site(row, site), 0, (size_t)row->slots * sizeof(siac_wide));
  }
  row->anchor = anchor;
  row->first = row->reach + 1;
  row->end = -row->reach;
}

siac_wide* siac_row_site(siac_row* row, int site) {
  row->first = site < row->first ? site : row->first;
  row->end = site >= row->end ? site + 1 : row->end;
  return row->weights + (site + row->reach) * row->slots;
}

void siac_row_change_basis(siac_row* row, const siac_basis_matrix* basis) {
  for (int site = row->first; site < row->end; ++site) {
    siac_wide* weights = siac_row_site(row, site);
    siac_wide changed[SIAC_MAX_MODES] = {0};
    for (int n = 0; n < row->slots; ++n) {
      for (int j = 0; j < row->slots; ++j) {
        changed[j] += weights[n] * basis->entry[n][j];
      }
    }
    memcpy(weights, changed, (size_t)row->slots * sizeof *changed);
  }
}

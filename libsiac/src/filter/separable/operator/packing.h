/* Building an operator from its rows. */
#ifndef SIAC_SEPARABLE_OPERATOR_PACKING_H
#define SIAC_SEPARABLE_OPERATOR_PACKING_H

#include "filter/separable/operator/operator.h"
#include "siac/status.h"

typedef struct siac_row_generator {
  /* Fills the row, after clearing it, for one dof of an output node. */
  void (*make)(const void* context, int64_t node, int dof, siac_row* row);
  /* Whether nodes first to last all lie far from walls, in one segment. There, rows repeat every
   * `nodes_per_element` output nodes, moved on by one input node. */
  int (*repeats)(const void* context, int64_t first, int64_t last);
  const void* context;
  int nodes_per_element;
  int reach;
} siac_row_generator;

/* Builds an operator whose members up to `taps` are set. Release even after a failure. */
siac_status siac_operator_build(siac_operator* op, const siac_row_generator* generator,
                                siac_error* error);
void siac_operator_release(siac_operator* op);

#endif

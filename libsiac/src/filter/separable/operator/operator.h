/* A banded linear map along one axis, packed for the engine.
 *
 * It takes nodes of `input_dofs` values to nodes of `output_dofs` values, one row for each
 * value. Consecutive rows form groups, which share a window of input nodes. Away from walls the
 * groups repeat, so an operator's size does not grow with its axis. */
#ifndef SIAC_SEPARABLE_OPERATOR_OPERATOR_H
#define SIAC_SEPARABLE_OPERATOR_OPERATOR_H

#include "base/range.h"
#include "filter/separable/axis/row.h"
#include "filter/separable/operator/shape.h"
#include "filter/terms.h"

/* The weights of a group, and of those that repeat it. */
typedef struct siac_stencil {
  int64_t first_node; /* of the first such group's window */
  int64_t weights;    /* where they start: for each node and dof, one for each row */
  int nodes;
  siac_shape shape;
  int factored; /* if so, the narrow weights follow the others */
} siac_stencil;

typedef struct siac_column {
  int node; /* counted from the window's first */
  int dof;
} siac_column;

/* Up to SIAC_WIDEST_VECTOR groups of one node each; see panels.h. */
typedef struct siac_panel {
  siac_range groups;
  siac_range window;
  int64_t column_count;
  siac_column* columns; /* those that have a weight */
  double weights[];     /* [column][row][SIAC_WIDEST_VECTOR] */
} siac_panel;

/* A stretch of the axis: one group, or more than `period` groups that go round that many stencils.
 */
typedef struct siac_section {
  siac_range groups;
  int64_t first_stencil;
  siac_panel* panel; /* that holds it, if any */
} siac_section;

typedef struct siac_operator {
  int input_dofs;
  int output_dofs;
  siac_range outputs; /* the output nodes */
  int group_rows;
  int lead; /* rows of zeros that start the first group */
  int along_x;
  int missing;   /* the identity along an axis that the grid lacks */
  int unshaped;  /* whether every sum must run over its columns in order */
  int tap_count; /* 2 input_dofs - 1 if rows may factor, and else 0: see shape.h */
  double taps[SIAC_MOST_TAPS];
  int widest;       /* the most nodes in a window */
  int most_columns; /* in a window or a panel */
  /* In a section, a group repeats the one `period` before it, `shift` input nodes further on. */
  int64_t period;
  int64_t shift;
  int64_t section_count;
  siac_section* sections;
  siac_stencil* stencils;
  double* weights; /* a vector may be loaded from any of them */
} siac_operator;

/* One stencil swept over the groups of a range that have it: `count` of them, a period apart. */
typedef struct siac_sweep {
  const siac_operator* op;
  const siac_section* section;
  int64_t first_group;
  int64_t count; /* 0 after the range's last sweep */
  int64_t first_node;
  int nodes;
  siac_shape shape;
  const double* weights;
  const double* narrow_weights; /* null unless it is factored */
} siac_sweep;

siac_sweep siac_sweep_first(const siac_operator* op, siac_range groups);
siac_sweep siac_sweep_next(const siac_sweep* sweep, siac_range groups);

/* The index of a node's first row, counted from the start of the first group. */
static inline int64_t siac_operator_row(const siac_operator* op, int64_t node) {
  return (node - op->outputs.first) * op->output_dofs + op->lead;
}

/* A group is one node, or several nodes of one dof. */
static inline int siac_operator_nodes_in_group(const siac_operator* op) {
  return op->output_dofs == 1 ? op->group_rows : 1;
}

/* The output nodes of some groups, which may overhang the operator's. */
static inline siac_range siac_operator_nodes(const siac_operator* op, siac_range groups) {
  const int64_t first = op->outputs.first - op->lead;
  const int nodes = siac_operator_nodes_in_group(op);
  return (siac_range){first + groups.first * nodes, first + groups.end * nodes};
}

/* The groups that hold the rows of some output nodes. */
siac_range siac_operator_groups(const siac_operator* op, siac_range nodes);

/* The input nodes that some groups read. */
siac_range siac_operator_window(const siac_operator* op, siac_range groups);

/* The input nodes that some output nodes depend on. */
siac_range siac_operator_inputs(const siac_operator* op, siac_range nodes);

/* Adds a multiple of one of the operator's rows to `row`. */
void siac_operator_add_row(const siac_operator* op, int64_t node, int dof, siac_wide factor,
                           siac_row* row);

#endif

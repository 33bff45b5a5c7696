/* A banded linear map along one axis, packed for the engine.
 *
 * It takes sites of `input_slots` values to sites of `output_slots` values, one row for each
 * value. Consecutive rows form groups, which share a window of input sites. */
#ifndef SIAC_ENGINE_OPERATOR_H
#define SIAC_ENGINE_OPERATOR_H

#include "axis/row.h"
#include "engine/range.h"
#include "siac/status.h"

/* Along x, a group fills the widest vector. */
enum { SIAC_X_GROUP_ROWS = 8 };

typedef struct siac_group {
  int64_t first_site;
  int16_t sites;
  /* Row r ignores the last r slots of each site, as jets of Legendre coefficients do. */
  int16_t triangular;
  int32_t weights; /* where they start: for each site and slot, one for each row */
} siac_group;

typedef struct siac_operator {
  int input_slots;
  int output_slots;
  siac_range outputs; /* the output sites */
  int group_rows;
  int lead;    /* rows of zeros that start the first group */
  int missing; /* the identity along an axis that the grid lacks */
  int widest;  /* the most sites in a window */
  int64_t group_count;
  siac_group* groups;
  double* weights;
} siac_operator;

typedef struct siac_row_source {
  /* Fills the row, after clearing it, for one slot of an output site. */
  void (*make)(const void* context, int64_t site, int slot, siac_row* row);
  /* Whether sites first to last all lie far from walls, in one segment. There, rows repeat every
   * `sites_per_element` output sites, moved on by one input site. */
  int (*repeats)(const void* context, int64_t first, int64_t last);
  const void* context;
  int sites_per_element;
  int reach;
} siac_row_source;

/* Builds an operator whose members up to `missing` are set. Release even after a failure. */
siac_status siac_operator_build(siac_operator* op, const siac_row_source* source,
                                siac_error* error);
void siac_operator_release(siac_operator* op);

/* The index of a site's first row, counted from the start of the first group. */
static inline int64_t siac_operator_row(const siac_operator* op, int64_t site) {
  return (site - op->outputs.first) * op->output_slots + op->lead;
}

/* The groups that hold the rows of some output sites. */
siac_range siac_operator_groups(const siac_operator* op, siac_range sites);

/* The input sites that some groups read. */
siac_range siac_operator_window(const siac_operator* op, siac_range groups);

/* The input sites that some output sites depend on. */
siac_range siac_operator_inputs(const siac_operator* op, siac_range sites);

/* Adds a multiple of one of the operator's rows to `row`. */
void siac_operator_add_row(const siac_operator* op, int64_t site, int slot, siac_wide factor,
                           siac_row* row);

#endif

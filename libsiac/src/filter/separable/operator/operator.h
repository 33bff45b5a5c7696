/* A banded linear map along one axis, packed for the engine.
 *
 * It takes sites of `input_slots` values to sites of `output_slots` values, one row for each
 * value. Consecutive rows form groups, which share a window of input sites. Away from walls the
 * groups repeat, so an operator's size does not grow with its axis. */
#ifndef SIAC_SEPARABLE_OPERATOR_OPERATOR_H
#define SIAC_SEPARABLE_OPERATOR_OPERATOR_H

#include "base/range.h"
#include "filter/separable/axis/row.h"
#include "filter/separable/operator/shape.h"
#include "filter/terms.h"
#include "siac/status.h"

/* The weights of a group, and of those that repeat it. */
typedef struct siac_pattern {
  int64_t first_site; /* of the first such group's window */
  int64_t weights;    /* where they start: for each site and slot, one for each row */
  int sites;
  siac_shape shape;
  int factored; /* if so, the narrow weights follow the others */
} siac_pattern;

/* One group, or more than `period` groups that go round that many patterns. */
typedef struct siac_run {
  siac_range groups;
  int64_t first_pattern;
} siac_run;

typedef struct siac_operator {
  int input_slots;
  int output_slots;
  siac_range outputs; /* the output sites */
  int group_rows;
  int lead;      /* rows of zeros that start the first group */
  int missing;   /* the identity along an axis that the grid lacks */
  int unshaped;  /* whether every sum must run over its columns in order */
  int tap_count; /* 2 input_slots - 1 if rows may factor, and else 0: see shape.h */
  double taps[SIAC_MOST_TAPS];
  int widest; /* the most sites in a window */
  /* In a run, a group repeats the one `period` before it, `shift` input sites further on. */
  int64_t period;
  int64_t shift;
  int64_t run_count;
  siac_run* runs;
  siac_pattern* patterns;
  double* weights; /* a vector may be loaded from any of them */
} siac_operator;

/* packing.c */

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

/* Builds an operator whose members up to `taps` are set. Release even after a failure. */
siac_status siac_operator_build(siac_operator* op, const siac_row_source* source,
                                siac_error* error);
void siac_operator_release(siac_operator* op);

/* operator.c */

/* The groups of a range that share a pattern: `count` of them, a period apart. */
typedef struct siac_series {
  const siac_operator* op;
  const siac_run* run;
  int64_t first_group;
  int64_t count; /* 0 after the range's last series */
  int64_t first_site;
  int sites;
  siac_shape shape;
  const double* weights;
  const double* narrow_weights; /* null unless it is factored */
} siac_series;

siac_series siac_series_first(const siac_operator* op, siac_range groups);
siac_series siac_series_next(const siac_series* series, siac_range groups);

/* The index of a site's first row, counted from the start of the first group. */
static inline int64_t siac_operator_row(const siac_operator* op, int64_t site) {
  return (site - op->outputs.first) * op->output_slots + op->lead;
}

/* A group is one site, or several sites of one slot. */
static inline int siac_operator_sites_in_group(const siac_operator* op) {
  return op->output_slots == 1 ? op->group_rows : 1;
}

/* The output sites of some groups, which may overhang the operator's. */
static inline siac_range siac_operator_sites(const siac_operator* op, siac_range groups) {
  const int64_t first = op->outputs.first - op->lead;
  const int sites = siac_operator_sites_in_group(op);
  return (siac_range){first + groups.first * sites, first + groups.end * sites};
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

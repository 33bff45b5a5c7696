/* Applying operators to lines in memory, a sweep at a time. */
#ifndef SIAC_SEPARABLE_ENGINE_APPLY_H
#define SIAC_SEPARABLE_ENGINE_APPLY_H

#include "filter/separable/engine/arena.h"
#include "filter/separable/engine/maps.h"
#include "filter/separable/simd/loops.h"

/* A tile's loops, and the tables that it hands them. */
typedef struct siac_applier {
  const siac_loops* loops;
  int nan_safe; /* see siac_loops */
  int64_t table_size;
  int64_t* offsets;
  const double** inputs;
  double** outputs;
  int64_t scratch_size;
  double* scratch; /* see siac_nodewise */
  siac_fetch upcoming;
} siac_applier;

/* Asks for tables that serve these maps on this many lines. Lay out after the last request. */
void siac_applier_request(siac_applier* applier, const siac_maps* maps, int64_t lines);
void siac_applier_lay_out(siac_applier* applier, siac_scratch* scratch);

/* The lanes of a line that holds some groups along x. */
static inline int64_t siac_line_width(const siac_applier* applier, const siac_operator* op,
                                      siac_range groups) {
  const int is_nodes = siac_operator_nodes_in_group(op) == 1;
  return siac_round_up(siac_range_length(siac_operator_nodes(op, groups)),
                       is_nodes ? applier->loops->lanes : SIAC_WIDEST_VECTOR);
}

/* Maps rows along x. The inputs are read up to two vectors past the groups' window, and the outputs
 * may be written up to the line's width. */
void siac_apply_along_x(siac_applier* applier, const siac_operator* op, siac_range groups,
                        const siac_lines* inputs, const siac_lines* outputs,
                        const siac_line_counts* lines);

/* Maps along y or z. The applier's `inputs` hold the first line of each node from
 * `first_node` on, and `job` all else but the sweep. */
void siac_apply_across(const siac_applier* applier, const siac_operator* op, siac_range groups,
                       int64_t first_node, siac_across job);

#endif

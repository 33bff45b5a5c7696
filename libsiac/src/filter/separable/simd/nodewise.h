/* The nodewise loop; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_NODEWISE_H
#define SIAC_SEPARABLE_SIMD_NODEWISE_H

#include "filter/separable/simd/sums.h"
#include "filter/separable/simd/taps.h"

BLOCK void nodewise_block(const siac_nodewise* job, block_form form, block_weights weights,
                          const double* input, double* output, int vectors, int64_t lanes_left,
                          siac_fetch* upcoming) {
  if (form.shape != SIAC_SHAPE_QUARTERS) { /* which never read an input array */
    fetch_lines(upcoming, (int)siac_divide_up(form.rows * vectors * LANES, LINE_VALUES));
  }
  const block_inputs inputs = {.start = input, .node_stride = 1, .dof_stride = job->dof_stride};
  apply_block(form, weights, inputs, output, job->row_stride, vectors, lanes_left);
}

BLOCK void nodewise_lanes(const siac_nodewise* job, block_form form, block_weights weights,
                          const double* input, double* output, siac_fetch* upcoming) {
  /* Lines are short, so longer blocks would leave most of one over. */
  const int most = (int)siac_min(vectors_at_once(form), 2 * SIAC_WIDEST_VECTOR / LANES);
  const int spread = form.interleaved ? SIAC_USUAL_SAMPLES : 1;
  int64_t lane = 0;
  for (; lane + most * LANES <= job->lanes; lane += most * LANES) {
    nodewise_block(job, form, weights, input + lane, output + lane * spread, most, LANES, upcoming);
  }
  for (; lane < job->lanes; lane += LANES) {
    nodewise_block(job, form, weights, input + lane, output + lane * spread, 1, job->lanes - lane,
                   upcoming);
  }
}

BLOCK void nodewise_repeats(const siac_nodewise* given, block_form form, int first_row) {
  /* Copies, which the compiler can see that no store changes. */
  const siac_nodewise job = *given;
  siac_fetch upcoming = *job.upcoming;
  quarter_weights scratch;
  const block_weights weights = weights_for(job.sweep, form, first_row, scratch);
  for (int64_t repeat = 0; repeat < job.repeats; ++repeat) {
    const double* input = job.input + repeat * job.input_step;
    if (form.tapped) {
      siac_fetch shared = upcoming;
      tap_along(given, input, job.lanes + weights.nodes - 1, job.scratch, &shared);
      upcoming = shared;
      input = job.scratch;
    }
    nodewise_lanes(&job, form, weights, input,
                   job.output + first_row * job.row_stride + repeat * job.output_step, &upcoming);
  }
  *job.upcoming = upcoming;
}

BLOCK void nodewise_rows(const siac_nodewise* job, block_form form, int first_row) {
  const int may_interleave = form.nan_safe || (form.shape == SIAC_SHAPE_DENSE &&
                                               form.rows == SIAC_USUAL_SAMPLES && !form.tapped);
  if (form.shape == SIAC_SHAPE_QUARTERS || (may_interleave && job->row_stride == 1)) {
    form.interleaved = 1;
    nodewise_repeats(job, form, first_row);
  } else {
    nodewise_repeats(job, form, first_row);
  }
}

#define FORMS_NAME nodewise
#define FORMS_JOB siac_nodewise
#define FORMS_LOOP nodewise_rows
#include "filter/separable/simd/forms.h"

#endif

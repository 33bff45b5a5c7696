/* The across loop; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_ACROSS_H
#define SIAC_SEPARABLE_SIMD_ACROSS_H

#include "filter/separable/simd/sums.h"
#include "filter/separable/simd/taps.h"

/* A job and its weights, copied so that the compiler can see that no store changes them. */
typedef struct across_state {
  siac_across job;
  block_weights weights;
  int64_t shift;        /* between the groups' windows */
  int64_t group_stride; /* between their outputs */
  int64_t node_count;
  int64_t nodes_to_fetch; /* with each group */
} across_state;

/* Asks early for the next lanes of some lines: there are too many for the processor to notice. */
BLOCK void prefetch_next(const double* first, int lines, int64_t stride, int vectors) {
  UNROLLED_SLOTS for (int line = 0; line < lines; ++line) {
    UNROLLED for (int i = 0; i < vectors * LANES; i += LINE_VALUES) {
      __builtin_prefetch(first + line * stride + vectors * LANES + i);
    }
  }
}

BLOCK void across_tapped(const across_state* s, block_form form, const siac_across* job,
                         int64_t lane, double* output, int vectors) {
  enum { MOST_SITES = SIAC_MOST_GROUPS_ACROSS + SIAC_MOST_FACTORED_SLOTS + 1 };
  _Alignas(SIAC_CACHE_LINE) double tapped[MOST_SITES * SIAC_MOST_FACTORED_SLOTS * TAPPED_LANES];
  tap_across(job, s->job.group_count + s->weights.nodes - 1, lane, vectors, tapped);
  block_inputs inputs = {
      .start = tapped, .node_stride = form.dofs * TAPPED_LANES, .dof_stride = TAPPED_LANES};
  for (int64_t group = 0; group < s->job.group_count; ++group) {
    if (s->job.far) {
      prefetch_next(output, form.rows, s->job.row_stride, vectors);
    }
    apply_block(form, s->weights, inputs, output, s->job.row_stride, vectors, LANES);
    inputs.start += inputs.node_stride;
    output += s->group_stride;
  }
}

/* Takes a few vectors through all the groups. */
BLOCK void across_vectors(const across_state* s, block_form form, const siac_across* job,
                          int64_t lane, double* output, int vectors) {
  if (form.tapped) {
    if (vectors <= TAPPED_VECTORS) {
      across_tapped(s, form, job, lane, output, vectors);
    }
    return;
  }
  block_inputs inputs = {
      .listed = 1, .nodes = s->job.nodes, .lane = lane, .dof_stride = s->job.dof_stride};
  int64_t fetched = 0;
  for (int64_t group = 0; group < s->job.group_count; ++group) {
    for (const int64_t end = siac_min(fetched + s->nodes_to_fetch, s->node_count); fetched < end;
         ++fetched) {
      prefetch_next(s->job.nodes[fetched] + lane, form.dofs, inputs.dof_stride, vectors);
    }
    if (s->job.far) {
      prefetch_next(output, form.rows, s->job.row_stride, vectors);
    }
    apply_block(form, s->weights, inputs, output, s->job.row_stride, vectors, LANES);
    inputs.nodes += s->shift;
    output += s->group_stride;
  }
}

/* Quarters read two nodes, so their groups have little to share, and go one by one. */
BLOCK void across_quarters(const across_state* s, block_form form, int64_t start, double* output) {
  for (int64_t group = 0; group < s->job.group_count; ++group, output += s->group_stride) {
    const double* const* pair = s->job.nodes + group * s->shift;
    const double* nodes[2] = {pair[0] + start, pair[1] + start};
    for (int64_t lane = 0; lane < s->job.lanes; lane += LANES) {
      const block_inputs inputs = {
          .listed = 1, .nodes = nodes, .lane = lane, .dof_stride = s->job.dof_stride};
      apply_block(form, s->weights, inputs, output + lane, s->job.row_stride, 1, LANES);
    }
  }
}

BLOCK void across_rows(const siac_across* job, block_form form, int first_row) {
  const siac_operator* op = job->sweep->op;
  quarter_weights scratch;
  across_state s = {.job = *job,
                    .weights = weights_for(job->sweep, form, first_row, scratch),
                    .shift = op->shift,
                    .group_stride = op->period * op->group_rows * job->row_stride};
  if (job->far && !form.tapped) {
    s.node_count = (job->group_count - 1) * s.shift + s.weights.nodes;
    s.nodes_to_fetch = siac_divide_up(s.node_count, job->group_count);
  }
  const int most = (int)siac_min(vectors_at_once(form), form.tapped ? TAPPED_VECTORS : MAX_VECTORS);
  /* Lanes come in whole cache lines, so blocks of two narrower vectors leave none over. */
  const int may_leave_one = most % 2 || sizeof(vector) == SIAC_CACHE_LINE;
  for (int64_t repeat = 0; repeat < s.job.repeats; ++repeat) {
    const int64_t start = s.job.input_offset + repeat * s.job.input_step;
    double* output = s.job.output + first_row * s.job.row_stride + repeat * s.job.output_step;
    if (form.shape == SIAC_SHAPE_QUARTERS) {
      across_quarters(&s, form, start, output);
      continue;
    }
    int64_t lane = 0;
    for (; most > 2 && lane + most * LANES <= s.job.lanes; lane += most * LANES) {
      across_vectors(&s, form, job, start + lane, output + lane, most);
    }
    for (; most > 1 && lane + 2 * LANES <= s.job.lanes; lane += 2 * LANES) {
      across_vectors(&s, form, job, start + lane, output + lane, 2);
    }
    for (; may_leave_one && lane < s.job.lanes; lane += LANES) {
      across_vectors(&s, form, job, start + lane, output + lane, 1);
    }
  }
}

#define FORMS_NAME across
#define FORMS_JOB siac_across
#define FORMS_LOOP across_rows
#include "filter/separable/simd/forms.h"

#endif

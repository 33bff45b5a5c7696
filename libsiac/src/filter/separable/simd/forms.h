/* Defines FORMS_NAME(job, nan_safe) for a job of type FORMS_JOB. It calls FORMS_LOOP(job, form,
 * first_row) with the constant form that suits the job's sweep. This file is included once for
 * each such loop, so it has no guard. */
#include "filter/separable/simd/sums.h"

#define FORMS_JOIN(name, part) name##_##part
#define FORMS_EXPAND(name, part) FORMS_JOIN(name, part)
#define FORMS_PART(part) FORMS_EXPAND(FORMS_NAME, part)

BLOCK void FORMS_PART(dense_rows)(const FORMS_JOB* job, int tapped) {
  const siac_operator* op = job->sweep->op;
  const int dofs = op->input_dofs;
  for (int row = 0; row < op->group_rows;) {
    const int left = op->group_rows - row;
    if (left % 4 == 0) {
      FORMS_LOOP(job, (block_form){.rows = 4, .dofs = dofs, .tapped = tapped}, row);
      row += 4;
    } else if (left >= 3) {
      FORMS_LOOP(job, (block_form){.rows = 3, .dofs = dofs, .tapped = tapped}, row);
      row += 3;
    } else if (left == 2 || tapped) { /* which has at least 2 rows */
      FORMS_LOOP(job, (block_form){.rows = 2, .dofs = dofs, .tapped = tapped}, row);
      row += 2;
    } else {
      FORMS_LOOP(job, (block_form){.rows = 1, .dofs = dofs}, row++);
    }
  }
}

static void FORMS_PART(dense)(const FORMS_JOB* job) {
  if (job->sweep->narrow_weights) {
    FORMS_PART(dense_rows)(job, 1);
  } else {
    FORMS_PART(dense_rows)(job, 0);
  }
}

static void FORMS_PART(nan_safe)(const FORMS_JOB* job) {
  const siac_sweep* sweep = job->sweep;
  const block_form form = {.shape = sweep->shape == SIAC_SHAPE_DENSE ? SIAC_SHAPE_DENSE
                                                                     : SIAC_SHAPE_MIRRORED,
                           .rows = 1,
                           .dofs = sweep->op->input_dofs,
                           .nan_safe = 1,
                           .tapped = sweep->narrow_weights != NULL};
  for (int row = 0; row < sweep->op->group_rows; ++row) {
    FORMS_LOOP(job, form, row);
  }
}

BLOCK void FORMS_PART(shaped)(const FORMS_JOB* job, int dofs) {
  const siac_sweep* sweep = job->sweep;
  const int tapped = dofs >= SIAC_FEWEST_FACTORED_SLOTS && sweep->narrow_weights;
  if (sweep->shape == SIAC_SHAPE_QUARTERS) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_QUARTERS, .rows = 4, .dofs = dofs}, 0);
  } else if (tapped && sweep->shape == SIAC_SHAPE_TRIANGULAR) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_TRIANGULAR, dofs, dofs, .tapped = 1}, 0);
  } else if (tapped) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_MIRRORED, dofs - 1, dofs, .tapped = 1}, 0);
  } else if (dofs < SIAC_FEWEST_FACTORED_SLOTS && sweep->shape == SIAC_SHAPE_TRIANGULAR) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_TRIANGULAR, .rows = dofs, .dofs = dofs}, 0);
  } else if (sweep->op->group_rows == dofs) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_MIRRORED, .rows = dofs, .dofs = dofs}, 0);
  } else {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_MIRRORED, .rows = dofs - 1, .dofs = dofs}, 0);
  }
}

/* Apart, since one function with all of them compiles slowly and allots registers worse. */
#define FORMS_SHAPED(dofs)                                                                         \
  static __attribute__((noinline)) void FORMS_PART(dofs)(const FORMS_JOB* job) {                   \
    FORMS_PART(shaped)(job, dofs);                                                                 \
  }
FORMS_SHAPED(2)
FORMS_SHAPED(3)
FORMS_SHAPED(4)
FORMS_SHAPED(5)

static void FORMS_NAME(const FORMS_JOB* job, int nan_safe) {
  static void (*const SHAPED[SIAC_MOST_SHAPED_SLOTS + 1])(const FORMS_JOB*) = {
      [SIAC_FEWEST_SHAPED_SLOTS] = FORMS_PART(2), FORMS_PART(3), FORMS_PART(4), FORMS_PART(5)};
  const siac_shape shape = job->sweep->shape;
  if (nan_safe && shape != SIAC_SHAPE_QUARTERS) {
    FORMS_PART(nan_safe)(job);
  } else if (shape == SIAC_SHAPE_DENSE) {
    FORMS_PART(dense)(job);
  } else {
    SHAPED[job->sweep->op->input_dofs](job);
  }
}

#undef FORMS_NAME
#undef FORMS_JOB
#undef FORMS_LOOP

/* Defines FORMS_NAME(job, careful) for a job of type FORMS_JOB. It calls FORMS_LOOP(job, form,
 * first_row) with the constant form that suits the job's series. This file is included once for
 * each such loop, so it has no guard. */
#include "filter/separable/simd/sums.h"

#define FORMS_JOIN(name, part) name##_##part
#define FORMS_EXPAND(name, part) FORMS_JOIN(name, part)
#define FORMS_PART(part) FORMS_EXPAND(FORMS_NAME, part)

BLOCK void FORMS_PART(dense_rows)(const FORMS_JOB* job, int tapped) {
  const siac_operator* op = job->series->op;
  const int slots = op->input_slots;
  for (int row = 0; row < op->group_rows;) {
    const int left = op->group_rows - row;
    if (left % 4 == 0) {
      FORMS_LOOP(job, (block_form){.rows = 4, .slots = slots, .tapped = tapped}, row);
      row += 4;
    } else if (left >= 3) {
      FORMS_LOOP(job, (block_form){.rows = 3, .slots = slots, .tapped = tapped}, row);
      row += 3;
    } else if (left == 2 || tapped) { /* which has 2 to 5 rows */
      FORMS_LOOP(job, (block_form){.rows = 2, .slots = slots, .tapped = tapped}, row);
      row += 2;
    } else {
      FORMS_LOOP(job, (block_form){.rows = 1, .slots = slots}, row++);
    }
  }
}

static void FORMS_PART(dense)(const FORMS_JOB* job) {
  if (job->series->narrow_weights) {
    FORMS_PART(dense_rows)(job, 1);
  } else {
    FORMS_PART(dense_rows)(job, 0);
  }
}

static void FORMS_PART(careful)(const FORMS_JOB* job) {
  const siac_series* series = job->series;
  const block_form form = {.shape = series->shape == SIAC_SHAPE_DENSE ? SIAC_SHAPE_DENSE
                                                                      : SIAC_SHAPE_MIRRORED,
                           .rows = 1,
                           .slots = series->op->input_slots,
                           .careful = 1,
                           .tapped = series->narrow_weights != NULL};
  for (int row = 0; row < series->op->group_rows; ++row) {
    FORMS_LOOP(job, form, row);
  }
}

BLOCK void FORMS_PART(shaped)(const FORMS_JOB* job, int slots) {
  const siac_series* series = job->series;
  const int tapped = slots >= SIAC_FEWEST_FACTORED_SLOTS && series->narrow_weights;
  if (series->shape == SIAC_SHAPE_QUARTERS) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_QUARTERS, .rows = 4, .slots = slots}, 0);
  } else if (tapped && series->shape == SIAC_SHAPE_TRIANGULAR) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_TRIANGULAR, slots, slots, .tapped = 1}, 0);
  } else if (tapped) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_MIRRORED, slots - 1, slots, .tapped = 1}, 0);
  } else if (slots < SIAC_FEWEST_FACTORED_SLOTS && series->shape == SIAC_SHAPE_TRIANGULAR) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_TRIANGULAR, .rows = slots, .slots = slots}, 0);
  } else if (series->op->group_rows == slots) {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_MIRRORED, .rows = slots, .slots = slots}, 0);
  } else {
    FORMS_LOOP(job, (block_form){SIAC_SHAPE_MIRRORED, .rows = slots - 1, .slots = slots}, 0);
  }
}

/* Apart, since one function with all of them compiles slowly and allots registers worse. */
#define FORMS_SHAPED(slots)                                                                        \
  static __attribute__((noinline)) void FORMS_PART(slots)(const FORMS_JOB* job) {                  \
    FORMS_PART(shaped)(job, slots);                                                                \
  }
FORMS_SHAPED(2)
FORMS_SHAPED(3)
FORMS_SHAPED(4)
FORMS_SHAPED(5)

static void FORMS_NAME(const FORMS_JOB* job, int careful) {
  static void (*const SHAPED[SIAC_MOST_SHAPED_SLOTS + 1])(const FORMS_JOB*) = {
      [SIAC_FEWEST_SHAPED_SLOTS] = FORMS_PART(2), FORMS_PART(3), FORMS_PART(4), FORMS_PART(5)};
  const siac_shape shape = job->series->shape;
  if (careful && shape != SIAC_SHAPE_QUARTERS) {
    FORMS_PART(careful)(job);
  } else if (shape == SIAC_SHAPE_DENSE) {
    FORMS_PART(dense)(job);
  } else {
    SHAPED[job->series->op->input_slots](job);
  }
}

#undef FORMS_NAME
#undef FORMS_JOB
#undef FORMS_LOOP

#include "filter/evaluate.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "filter/quantities.h"

enum { POINTS_PER_BLOCK = 64, BLOCKS_PER_TASK = 32 };

typedef struct evaluation {
  siac_quantities quantities;
  int64_t count;
  siac_point_locator locate;
  const void* points;
  unsigned char* inside;
  siac_evaluator** evaluators;
  double* partials; /* for each thread, [partial][component][point of the block] */
  int64_t block_size;
} evaluation;

static void point_to_partials(const siac_quantities* q, double* first, double** partials) {
  for (int p = 0; p < q->partial_count; ++p) {
    partials[p] = first + (int64_t)p * q->components * POINTS_PER_BLOCK;
  }
}

static void evaluate_block(const evaluation* job, int64_t first, int64_t count, int worker) {
  const siac_quantities* q = &job->quantities;
  siac_evaluator* evaluator = job->evaluators[worker];
  const siac_field_methods* methods = evaluator->field->methods;
  double* block = job->partials + worker * job->block_size;
  double* partials[SIAC_MAX_PARTIALS];
  memset(block, 0, (size_t)job->block_size * sizeof *block);
  for (int64_t i = 0; i < count; ++i) {
    const int inside = job->locate(evaluator, job->points, first + i);
    if (inside) {
      methods->partials(evaluator, q->partial_count, q->partials, q->highest_order, block + i,
                        POINTS_PER_BLOCK);
    }
    if (inside && evaluator->field->bounds) {
      point_to_partials(q, block + i, partials);
      siac_keep_in_bounds(q, evaluator->field->bounds, partials, POINTS_PER_BLOCK, 1);
    }
    if (job->inside) {
      job->inside[first + i] = (unsigned char)inside;
    }
    if (q->outputs.weight) {
      siac_value_put(q->outputs.weight, q->outputs.type, first + i,
                     inside ? methods->weight(evaluator) : 0.0);
    }
    if (q->outputs.error) {
      siac_quantities_put_error(q, first + i, inside ? methods->errors(evaluator) : NULL);
    }
  }
  point_to_partials(q, block, partials);
  siac_quantities_write(q, (const double* const*)partials, POINTS_PER_BLOCK, first, count, NULL);
}

static void evaluate_task(void* context, int64_t task, int worker) {
  const evaluation* job = context;
  const int64_t start = task * BLOCKS_PER_TASK * POINTS_PER_BLOCK;
  const int64_t end = siac_min(job->count, start + BLOCKS_PER_TASK * POINTS_PER_BLOCK);
  for (int64_t first = start; first < end; first += POINTS_PER_BLOCK) {
    evaluate_block(job, first, siac_min(POINTS_PER_BLOCK, end - first), worker);
  }
}

siac_status siac_field_evaluate_at(const siac_field* field, int64_t count,
                                   siac_point_locator locate, const void* points,
                                   const siac_outputs* outputs, unsigned char* inside,
                                   const siac_execution* execution, siac_error* error) {
  evaluation job = {.count = count, .locate = locate, .points = points, .inside = inside};
  siac_execution adopted;
  const int components = field->components;
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  SIAC_TRY(siac_quantities_adopt(&job.quantities, outputs, field->domain.dimension, components,
                                 count, error));
  if (job.quantities.outputs.error && !field->has_errors) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The field was made without its error estimate. Set `keep_error_estimate`.");
  }
  if (field->bounds) {
    siac_quantities_need_value(&job.quantities);
  }
  const int64_t tasks = siac_divide_up(count, BLOCKS_PER_TASK * POINTS_PER_BLOCK);
  adopted.threads = (int)siac_clamp(tasks, 1, adopted.threads);
  job.block_size = (int64_t)job.quantities.partial_count * components * POINTS_PER_BLOCK;
  job.partials =
      siac_allocate_aligned(siac_product(job.block_size, adopted.threads), sizeof(double));
  job.evaluators = siac_evaluators_create(field, adopted.threads);
  const siac_status status = job.partials && job.evaluators
                                 ? siac_parallel_for(&adopted, tasks, evaluate_task, &job, error)
                                 : SIAC_FAIL_MEMORY(error, "evaluating the field");
  siac_evaluators_destroy(job.evaluators, adopted.threads);
  free(job.partials);
  return status;
}

static int locate_by_coordinates(siac_evaluator* evaluator, const void* points, int64_t index) {
  return evaluator->field->methods->locate(evaluator, (const double*)points + 3 * index);
}

siac_status siac_field_evaluate(const siac_field* field, int64_t count, const double* points,
                                const siac_outputs* outputs, unsigned char* inside,
                                const siac_execution* execution, siac_error* error) {
  if (!field || count < 0 || (count > 0 && !points)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The field or the points are null, or their count is negative. Give both.");
  }
  return siac_field_evaluate_at(field, count, locate_by_coordinates, points, outputs, inside,
                                execution, error);
}

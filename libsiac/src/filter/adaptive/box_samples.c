#include "filter/adaptive/box_samples.h"

#include "base/scan.h"
#include "filter/face/mesh/corners.h"
#include "filter/face/mesh/lattice_part.h"

typedef struct box_writing {
  const siac_grid_sampling* sampling;
  siac_grid_field* field;
  siac_range blended[3];   /* the samples at which both filters may be needed */
  double* kernel_partials; /* [partial][component][sample], at those */
  siac_evaluator** evaluators;
} box_writing;

void siac_samples_of(const siac_grid_sampling* sampling, const siac_range elements[3],
                     siac_range samples[3]) {
  const int m = sampling->request->options.samples_per_element;
  for (int axis = 0; axis < 3; ++axis) {
    const int is_last = elements[axis].end == sampling->request->data->grid.elements[axis];
    samples[axis] = siac_range_intersection(
        (siac_range){elements[axis].first * m, elements[axis].end * m + is_last},
        sampling->samples[axis]);
  }
}

/* Some samples in a row of one element. */
typedef struct sample_run {
  int64_t first[3];
  int place[3]; /* of the first, in the element's lattice */
  int count;
  double* partials[SIAC_MAX_PARTIALS];
  int64_t component_stride;
} sample_run;

static void position_of(const box_writing* job, const sample_run* run, int sample, double xi[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    xi[axis] = (double)(run->place[axis] + (axis == 0 ? sample : 0)) /
               job->sampling->request->options.samples_per_element;
  }
}

static void blend_kernel(const box_writing* job, const siac_corner_weights* weights,
                         const sample_run* run) {
  const siac_quantities* q = &job->sampling->quantities;
  const int64_t volume = siac_ranges_volume(job->blended);
  for (int i = 0; i < run->count; ++i) {
    double xi[3];
    position_of(job, run, i, xi);
    const double trust = siac_between_corners(q->dimension, weights->trust, xi);
    const double* kernel =
        job->kernel_partials +
        siac_ranges_offset(job->blended, run->first[0] + i, run->first[1], run->first[2]);
    for (int p = 0; trust > 0 && p < q->partial_count; ++p) {
      for (int c = 0; c < q->components; ++c, kernel += volume) {
        double* own = run->partials[p] + c * run->component_stride + i;
        *own = trust < 1 ? *own + trust * (*kernel - *own) : *kernel;
      }
    }
  }
}

static void write_run(const box_writing* job, const siac_blended_evaluator* evaluator,
                      const sample_run* run) {
  const siac_grid_sampling* sampling = job->sampling;
  const siac_quantities* q = &sampling->quantities;
  const int64_t first =
      siac_ranges_offset(sampling->samples, run->first[0], run->first[1], run->first[2]);
  if (evaluator->weights.some_trust) {
    blend_kernel(job, &evaluator->weights, run);
  }
  if (sampling->bounds) {
    siac_keep_in_bounds(q, sampling->bounds, run->partials, run->component_stride, run->count);
  }
  siac_quantities_write(q, (const double* const*)run->partials, run->component_stride, first,
                        run->count, NULL);
  for (int i = 0; q->outputs.weight && i < run->count; ++i) {
    double xi[3];
    position_of(job, run, i, xi);
    siac_value_put(q->outputs.weight, q->outputs.type, first + i,
                   siac_blended_weight(&evaluator->weights, q->dimension, xi));
  }
  for (int i = 0; q->outputs.error && i < run->count; ++i) {
    siac_quantities_put_error(q, first + i, evaluator->errors);
  }
}

/* The entities of an element's lattice that have any of the samples. */
static uint32_t entities_with(const siac_range samples[3], const int64_t index[3], int parts,
                              int dimension) {
  uint32_t entities = 1U << SIAC_INSIDE;
  for (int axis = 0; axis < 3 && axis < dimension; ++axis) {
    const uint32_t lower = samples[axis].first == index[axis] * parts ? entities : 0;
    const uint32_t upper = samples[axis].end > (index[axis] + 1) * parts ? entities : 0;
    entities |= lower >> siac_entity_step(axis) | upper << siac_entity_step(axis);
  }
  return entities;
}

/* Without a lattice in the cursor, each run is one sample. */
static void write_element(const box_writing* job, siac_blended_evaluator* evaluator,
                          const int64_t index[3]) {
  const siac_quantities* q = &job->sampling->quantities;
  siac_face_cursor* cursor = evaluator->cursor;
  const int parts = job->sampling->request->options.samples_per_element;
  const int* counts = cursor->lattice_counts;
  siac_range samples[3];
  siac_samples_of(
      job->sampling,
      (siac_range[3]){siac_range_of(index[0]), siac_range_of(index[1]), siac_range_of(index[2])},
      samples);
  siac_location at = {
      .element = siac_ranges_offset(job->field->box.elements, index[0], index[1], index[2])};
  siac_blended_evaluator_move(evaluator, &at);
  siac_face_errors(cursor->field, at.element, evaluator->errors);
  if (cursor->parts > 0) {
    siac_face_on_lattice(cursor, at.element, entities_with(samples, index, parts, q->dimension),
                         q->highest_order);
  }
  sample_run run = {.count = cursor->parts > 0 ? (int)siac_range_length(samples[0]) : 1,
                    .component_stride =
                        (int64_t)siac_jet_entries(q->highest_order) * siac_tensor_size(counts)};
  double* entries[SIAC_MAX_PARTIALS];
  for (int p = 0; p < q->partial_count; ++p) {
    entries[p] =
        cursor->results + (int64_t)siac_jet_entry(q->partials[p]) * siac_tensor_size(counts);
  }
  for (run.first[2] = samples[2].first; run.first[2] < samples[2].end; ++run.first[2]) {
    for (run.first[1] = samples[1].first; run.first[1] < samples[1].end; ++run.first[1]) {
      for (run.first[0] = samples[0].first; run.first[0] < samples[0].end;
           run.first[0] += run.count) {
        for (int axis = 0; axis < 3; ++axis) {
          run.place[axis] = (int)(run.first[axis] - index[axis] * parts);
        }
        int offset = (run.place[2] * counts[1] + run.place[1]) * counts[0] + run.place[0];
        if (cursor->parts == 0) {
          position_of(job, &run, 0, at.xi);
          siac_face_at_point(cursor, &at, q->highest_order);
          offset = 0;
        }
        for (int p = 0; p < q->partial_count; ++p) {
          run.partials[p] = entries[p] + offset;
        }
        write_run(job, evaluator, &run);
      }
    }
  }
}

static int64_t write_elements(void* context, int64_t first, int64_t end, int worker) {
  const box_writing* job = context;
  for (int64_t element = first; element < end; ++element) {
    int64_t index[3];
    siac_ranges_index(job->field->region, element, index);
    if (siac_trust_in_element(&job->sampling->trust, index) & SIAC_SOME_DISTRUST) {
      write_element(job, (siac_blended_evaluator*)job->evaluators[worker], index);
    }
  }
  return -1;
}

static siac_status fill_and_write(box_writing* job, const siac_range elements[3],
                                  const siac_execution* execution) {
  const siac_grid_sampling* sampling = job->sampling;
  const siac_quantities* q = &sampling->quantities;
  siac_call* call = sampling->request->call;
  SIAC_TRY(siac_grid_field_make(sampling->request, sampling->tables, &sampling->trust, elements,
                                execution, &job->field));
  job->field->blend.parts = sampling->request->options.samples_per_element;
  const int64_t width = (int64_t)q->partial_count * q->components;
  const int64_t blended = siac_product(siac_ranges_volume(job->blended), width);
  job->kernel_partials = siac_allocate_aligned(blended, sizeof(double));
  job->evaluators = siac_evaluators_create(&job->field->blend.base, execution->threads);
  if (!job->kernel_partials || !job->evaluators) {
    return SIAC_FAIL_MEMORY(call->error, "the filter's scratch space");
  }
  if (blended != 0) {
    SIAC_TRY(siac_sampling_store(sampling->kernel, job->blended, job->kernel_partials, &call->quiet,
                                 call->error));
  }
  siac_range samples[3];
  siac_samples_of(sampling, elements, samples);
  const int64_t count = siac_ranges_volume(elements);
  return siac_scan(&call->quiet, count, 8 * width * siac_ranges_volume(samples) / count,
                   write_elements, job, NULL, call->error);
}

siac_status siac_write_box(const siac_grid_sampling* sampling, const siac_range elements[3],
                           const siac_range blended[3], const siac_execution* execution) {
  box_writing job = {.sampling = sampling};
  if (!siac_ranges_are_empty(blended)) {
    siac_samples_of(sampling, blended, job.blended);
  }
  const siac_status status = fill_and_write(&job, elements, execution);
  siac_evaluators_destroy(job.evaluators, execution->threads);
  free(job.kernel_partials);
  siac_field_destroy((siac_field*)job.field);
  return status;
}

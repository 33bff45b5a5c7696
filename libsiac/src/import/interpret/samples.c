#include "import/interpret/samples.h"

#include "base/collectives.h"

#include <inttypes.h>
#include <math.h>

enum { FEWEST_ELEMENTS = 3 }; /* in a row, for the samples to show anything */

static void cells_of(const siac_range elements[3], int dimension, int samples,
                     siac_range cells[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const int factor = axis < dimension ? samples : 1;
    cells[axis] = (siac_range){elements[axis].first * factor, elements[axis].end * factor};
  }
}

static siac_status detect_in(const siac_interpretation* job, const siac_range cells[3],
                             const siac_tuples* values, double rounding, int* samples) {
  *samples = 0;
  if (values->count == 0) {
    return SIAC_OK;
  }
  const siac_grid grid = siac_subgrid(&job->layout.grid, cells);
  const siac_coefficients view = siac_tuples_as_coefficients(values, values->width);
  return siac_samples_detect(&grid, &view, rounding, samples, job->call->error);
}

/* Replaces the values of a box of cells by those of its elements. */
static siac_status group_values(const siac_interpretation* job, const siac_range cells[3],
                                int samples, const siac_execution* execution, siac_tuples* values) {
  const siac_tuples given = *values;
  const int64_t size = (int64_t)pow(samples, job->layout.grid.dimension);
  SIAC_TRY(
      siac_tuples_allocate(job->call, given.type, size * given.width, given.count / size, values));
  if (given.count > 0) {
    const siac_grid grid = siac_subgrid(&job->layout.grid, cells);
    const siac_coefficients view = siac_tuples_as_coefficients(&given, given.width);
    SIAC_TRY(siac_samples_gather(&grid, &view, samples, siac_tuple_at(values, 0), execution,
                                 job->call->error));
  }
  siac_scope_free(&job->call->scratch, given.data);
  return SIAC_OK;
}

/* Each rank must look at whole elements, so the cells are dealt out anew for every size tried. */
static siac_status try_together(const siac_interpretation* job, const siac_candidate* array,
                                int samples, double rounding, int* shown) {
  siac_call* call = job->call;
  const siac_grid* grid = &job->layout.grid;
  int64_t counts[3] = {1, 1, 1};
  *shown = 0;
  for (int axis = 0; axis < grid->dimension; ++axis) {
    if (grid->elements[axis] % samples != 0) {
      return SIAC_OK;
    }
    counts[axis] = grid->elements[axis] / samples;
  }
  if (siac_max(counts[0], siac_max(counts[1], counts[2])) < FEWEST_ELEMENTS) {
    return SIAC_OK;
  }
  siac_range box[3];
  siac_owned_box(counts, call->peers.rank, call->peers.count, box);
  for (int axis = 0; axis < 3 && !siac_ranges_are_empty(box); ++axis) {
    const int64_t length = siac_clamp(FEWEST_ELEMENTS, siac_range_length(box[axis]), counts[axis]);
    const int64_t first = siac_min(box[axis].first, counts[axis] - length);
    box[axis] = (siac_range){first, first + length};
  }
  cells_of(box, grid->dimension, samples, box);
  siac_tuples values;
  int found = 0;
  SIAC_TRY(siac_gather_field(job, array, box, &call->quiet, &values));
  SIAC_TRY(detect_in(job, box, &values, rounding, &found));
  *shown = found == samples;
  SIAC_TRY(siac_reduce_any(call, shown));
  if (*shown) {
    const siac_nodes nodes = siac_nodes_defaults(samples);
    int degree = 0;
    SIAC_TRY(group_values(job, box, samples, &call->quiet, &values));
    SIAC_TRY(siac_find_degree(job, &nodes, &values, array->width, rounding, &call->quiet, &degree));
    *shown = degree <= samples - 2;
  }
  siac_scope_free(&call->scratch, values.data);
  return SIAC_OK;
}

static siac_status detect_alone(const siac_interpretation* job, const siac_candidate* array,
                                double rounding, int* samples) {
  siac_range cells[3];
  siac_tuples values;
  siac_ranges_whole(cells, job->layout.grid.elements);
  SIAC_TRY(siac_gather_field(job, array, cells, &job->call->quiet, &values));
  SIAC_TRY(detect_in(job, cells, &values, rounding, samples));
  siac_scope_free(&job->call->scratch, values.data);
  return SIAC_OK;
}

siac_status siac_detect_samples(const siac_interpretation* job, const siac_candidates* arrays,
                                int* samples) {
  *samples = 0;
  /* An array may be flat, or fit a fraction of an element too, so every one has its say. */
  for (const siac_candidate* array = arrays->list; array < arrays->list + arrays->count; ++array) {
    double rounding = 0.0;
    int found = 0;
    SIAC_TRY(siac_field_rounding(job, array, &rounding));
    if (siac_is_alone(job->call)) {
      SIAC_TRY(detect_alone(job, array, rounding, &found));
      *samples = (int)siac_max(*samples, found);
      continue;
    }
    for (int tried = SIAC_MAX_NODES; tried > siac_max(*samples, 2); --tried) {
      SIAC_TRY(try_together(job, array, tried, rounding, &found));
      *samples = found ? tried : *samples;
    }
  }
  return SIAC_OK;
}

static siac_status group_edges(siac_call* call, int samples, int64_t elements,
                               const double** edges) {
  const double* fine = *edges;
  double* coarse = NULL;
  SIAC_SCRATCH(call, coarse, elements + 1);
  *edges = coarse;
  coarse[0] = fine[0];
  for (int64_t element = 0; element < elements; ++element, fine += samples) {
    const double size = (fine[samples] - fine[0]) / samples;
    for (int cell = 0; cell < samples; ++cell) {
      if (fabs(fine[cell + 1] - fine[cell] - size) > 1e-4 * size) {
        return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                         "The cells change size within an element of %d samples. Set "
                         "`samples_in_input` to the equal cells that one element has along an "
                         "axis.",
                         samples);
      }
    }
    coarse[element + 1] = fine[samples];
  }
  return SIAC_OK;
}

siac_status siac_group_samples(siac_interpretation* job, int samples) {
  siac_grid* grid = &job->grid;
  for (int axis = 0; axis < grid->dimension; ++axis) {
    if (grid->elements[axis] % samples != 0) {
      return SIAC_FAIL(job->call->error, SIAC_ERROR_ARGUMENT,
                       "The %" PRId64 " cells along %c are not a multiple of `samples_in_input`, "
                       "%d. Set it to the cells that one element has along an axis.",
                       grid->elements[axis], "xyz"[job->layout.frame.axes[axis]], samples);
    }
    grid->elements[axis] /= samples;
    if (grid->edges[axis]) {
      SIAC_TRY(group_edges(job->call, samples, grid->elements[axis], &grid->edges[axis]));
    }
  }
  job->form = SIAC_FORM_SAMPLES;
  job->samples = samples;
  return SIAC_OK;
}

siac_status siac_gather_samples(const siac_interpretation* job, const siac_candidate* field,
                                const siac_range elements[3], const siac_execution* execution,
                                siac_tuples* values) {
  siac_range cells[3];
  cells_of(elements, job->grid.dimension, job->samples, cells);
  SIAC_TRY(siac_gather_field(job, field, cells, &job->call->quiet, values));
  return group_values(job, cells, job->samples, execution, values);
}

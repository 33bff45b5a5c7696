#include "filter/separable/plan/estimate.h"

#include "base/error.h"
#include "filter/separable/engine/engine.h"
#include "filter/separable/operator/packing.h"
#include "filter/separable/plan/chunks.h"
#include "filter/separable/plan/operators.h"
#include "math/squares.h"

enum { FIELD, DATA };

typedef struct estimator {
  const siac_job* job;
  siac_estimates* estimates;
  siac_operator operators[2][3];
  int points[3]; /* in an element */
  double weights[3][SIAC_MOST_QUADRATURE_POINTS];
} estimator;

/* Values at a chunk's Gauss points, [component][z][y][x]. */
typedef struct point_values {
  siac_range points[3];
  int components;
  double* values;
} point_values;

static void store_values(const void* context, const siac_row_view* view) {
  const point_values* to = context;
  double* row = to->values + siac_ranges_offset(to->points, view->x.first, view->y, view->z);
  for (int c = 0; c < to->components; ++c, row += siac_ranges_volume(to->points)) {
    memcpy(row, siac_line_at(&view->maps[0], c, 0, 0, 0),
           (size_t)siac_range_length(view->x) * sizeof *row);
  }
}

static siac_status sample(const estimator* e, int which, const point_values* to,
                          const siac_execution* serial) {
  const siac_operator* along = e->operators[which];
  const siac_pass pass = {.input = &e->job->input,
                          .maps = {1, {{&along[0], &along[1], &along[2]}}},
                          .outputs = {to->points[0], to->points[1], to->points[2]},
                          .nodes_per_element = e->points[0],
                          .consume = store_values,
                          .context = to};
  return which == FIELD ? siac_job_run(e->job, pass, serial, NULL)
                        : siac_engine_run(&pass, serial, NULL);
}

/* Returns whether this component varies. */
static int integrate(const estimator* e, const point_values sampled[2], const int64_t element[3],
                     int c, double* error) {
  const siac_range* box = sampled[FIELD].points;
  const siac_bounds kept = e->job->bounds ? e->job->bounds[c] : siac_no_bounds();
  siac_bounds seen = siac_no_bounds();
  siac_squares sum = {0};
  for (int z = 0; z < e->points[2]; ++z) {
    for (int y = 0; y < e->points[1]; ++y) {
      const int64_t start =
          c * siac_ranges_volume(box) + siac_ranges_offset(box, element[0] * e->points[0],
                                                           element[1] * e->points[1] + y,
                                                           element[2] * e->points[2] + z);
      const double* field = sampled[FIELD].values + start;
      const double* data = sampled[DATA].values + start;
      const double across = e->weights[1][y] * e->weights[2][z];
      for (int x = 0; x < e->points[0]; ++x) {
        siac_squares_add(&sum, across * e->weights[0][x],
                         siac_bounds_clamp(kept, field[x]) - data[x]);
      }
      seen = siac_bounds_union(seen, siac_bounds_of(data, e->points[0]));
    }
  }
  *error = siac_root_mean_square(sum, 1);
  return seen.highest - seen.lowest + *error > 16 * e->job->noise * fabs(seen.highest);
}

static void integrate_chunk(const estimator* e, const point_values sampled[2],
                            const siac_range chunk[3]) {
  const int components = sampled[FIELD].components;
  int64_t i[3];
  for (i[2] = chunk[2].first; i[2] < chunk[2].end; ++i[2]) {
    for (i[1] = chunk[1].first; i[1] < chunk[1].end; ++i[1]) {
      for (i[0] = chunk[0].first; i[0] < chunk[0].end; ++i[0]) {
        const int64_t index = siac_ranges_offset(e->estimates->elements, i[0], i[1], i[2]);
        int varies = 0;
        for (int c = 0; c < components; ++c) {
          varies |= integrate(e, sampled, i, c, &e->estimates->errors[index * components + c]);
        }
        e->estimates->varies[index] = (unsigned char)varies;
      }
    }
  }
}

static siac_status estimate_chunk(const void* context, const siac_range chunk[3],
                                  const siac_execution* serial) {
  const estimator* e = context;
  point_values sampled[2] = {{.components = e->job->input.components}};
  for (int axis = 0; axis < 3; ++axis) {
    sampled[FIELD].points[axis] =
        (siac_range){chunk[axis].first * e->points[axis], chunk[axis].end * e->points[axis]};
  }
  const int64_t count =
      siac_product(siac_ranges_volume(sampled[FIELD].points), sampled[FIELD].components);
  double* values = siac_allocate_aligned(siac_product(count, 2), sizeof *values);
  siac_status status = values ? SIAC_OK : SIAC_ERROR_MEMORY;
  sampled[DATA] = sampled[FIELD];
  for (int which = FIELD; status == SIAC_OK && which <= DATA; ++which) {
    sampled[which].values = values + which * count;
    status = sample(e, which, &sampled[which], serial);
  }
  if (status == SIAC_OK) {
    integrate_chunk(e, sampled, chunk);
  }
  free(values);
  return status;
}

static siac_status prepare(estimator* e, siac_error* error) {
  const siac_plan* plan = e->job->plan;
  for (int axis = 0; axis < 3; ++axis) {
    siac_wide nodes[SIAC_MOST_QUADRATURE_POINTS];
    siac_wide weights[SIAC_MOST_QUADRATURE_POINTS];
    e->points[axis] = axis < plan->dimension ? siac_plan_quadrature_points(plan) : 1;
    siac_gauss_rule(e->points[axis], nodes, weights);
    for (int i = 0; i < e->points[axis]; ++i) {
      e->weights[axis][i] = (double)(weights[i] / 2);
    }
    SIAC_TRY(siac_plan_build_operator(plan, axis, SIAC_FIELD_QUADRATURE, &e->operators[FIELD][axis],
                                      error));
    SIAC_TRY(siac_plan_build_operator(plan, axis, SIAC_DATA_QUADRATURE, &e->operators[DATA][axis],
                                      error));
  }
  return SIAC_OK;
}

siac_status siac_estimate_errors(const siac_job* job, const siac_range elements[3],
                                 const siac_execution* execution, siac_estimates* estimates,
                                 siac_error* error) {
  const int64_t count = siac_ranges_volume(elements);
  const int64_t components = job->input.components;
  *estimates =
      (siac_estimates){{elements[0], elements[1], elements[2]},
                       siac_allocate_aligned(siac_product(count, components), sizeof(double)),
                       siac_allocate_aligned(count, 1)};
  if (!estimates->errors || !estimates->varies) {
    return SIAC_FAIL_MEMORY(error, "the error estimate");
  }
  estimator e = {.job = job, .estimates = estimates};
  siac_status status = prepare(&e, error);
  if (status == SIAC_OK) {
    status = siac_for_each_chunk(elements, job->plan->dimension,
                                 components * e.points[0] * e.points[1] * e.points[2],
                                 estimate_chunk, &e, execution, error);
  }
  for (int axis = 0; axis < 3; ++axis) {
    siac_operator_release(&e.operators[FIELD][axis]);
    siac_operator_release(&e.operators[DATA][axis]);
  }
  return status;
}

#include "filter/separable/plan/job.h"

#include "base/error.h"
#include "filter/separable/engine/engine.h"
#include "filter/separable/plan/operators.h"

#include <float.h>

siac_status siac_job_adopt(siac_job* job, const siac_plan* plan, siac_extents extents,
                           const siac_coefficients* data, siac_error* error) {
  *job = (siac_job){.plan = plan, .extents = extents};
  siac_coefficients adopted;
  SIAC_TRY(siac_plan_adopt_data(plan, data, &extents, &adopted, &job->input, error));
  job->noise = fmax(64 * DBL_EPSILON, adopted.rounding / 6);
  job->range = adopted.range;
  return SIAC_OK;
}

siac_status siac_job_run(const siac_job* job, siac_pass pass, const siac_execution* execution,
                         siac_error* error) {
  const siac_plan* plan = job->plan;
  pass.input = &job->input;
  if (plan->has_jets) {
    pass.interpolation = pass.maps;
    pass.maps.count = 0;
    siac_plan_add_map(plan, plan->blends_walls ? SIAC_LOW_MOMENTS_JETS : siac_plan_jets_role(plan),
                      &pass.maps);
  }
  if (plan->method == SIAC_METHOD_ADAPTIVE) {
    pass.blend = &job->blend;
    siac_plan_add_map(plan, SIAC_COMPACT_JETS, &pass.maps);
  }
  return siac_engine_run(&pass, execution, error);
}

typedef struct jet_array {
  const siac_input_array* input;
  const siac_range* breaks;
  double* jets;
} jet_array;

static void store_jets(const void* context, const siac_row_view* view) {
  const jet_array* array = context;
  const int* dofs = array->input->dofs;
  const int64_t size = siac_input_node_size(array->input);
  double* to =
      array->jets + size * siac_ranges_offset(array->breaks, view->x.first, view->y, view->z);
  for (int c = 0; c < array->input->components; ++c) {
    for (int z = 0; z < dofs[2]; ++z) {
      for (int y = 0; y < dofs[1]; ++y) {
        for (int x = 0; x < dofs[0]; ++x, ++to) {
          const double* line = siac_line_at(&view->maps[0], c, x, y, z);
          for (int64_t i = 0; i < siac_range_length(view->x); ++i) {
            to[i * size] = line[i];
          }
        }
      }
    }
  }
}

siac_status siac_job_store_jets(const siac_job* job, const siac_range breaks[3], double* jets,
                                const siac_execution* execution, siac_error* error) {
  jet_array array = {&job->input, breaks, NULL};
  array.jets = jets;
  const siac_pass pass = {.outputs = {breaks[0], breaks[1], breaks[2]},
                          .nodes_per_element = 1,
                          .consume = store_jets,
                          .context = &array};
  return siac_job_run(job, pass, execution, error);
}

static double between_breaks(const siac_job* job, const double* weights,
                             const siac_position positions[3]) {
  const siac_plan* plan = job->plan;
  int64_t below[3] = {0};
  double t[3] = {0};
  for (int axis = 0; axis < plan->dimension; ++axis) {
    siac_interval breaks;
    below[axis] = siac_position_breaks(&plan->axes[axis], &positions[axis], &breaks);
    t[axis] = (positions[axis].place.x - breaks.lower) / (breaks.upper - breaks.lower);
  }
  double weight = 0.0;
  for (int corner = 0; corner < 1 << plan->dimension; ++corner) {
    double hat = 1.0;
    int64_t node[3];
    for (int axis = 0; axis < 3; ++axis) {
      const int upper = corner >> axis & 1;
      node[axis] = below[axis] + upper;
      hat *= upper ? t[axis] : 1.0 - t[axis];
    }
    weight += hat * weights[siac_ranges_offset(job->extents.breaks, node[0], node[1], node[2])];
  }
  return weight > SIAC_WHOLE_WEIGHT ? 1.0 : weight;
}

double siac_job_weight(const siac_job* job, const siac_position positions[3]) {
  return job->weights ? between_breaks(job, job->weights, positions)
                      : job->plan->method == SIAC_METHOD_SIAC;
}

double siac_job_trust(const siac_job* job, const siac_position positions[3]) {
  return between_breaks(job, job->trusts, positions);
}

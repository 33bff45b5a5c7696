/* Streamlines of a dataset: from seeds in space, through its filtered velocity, to lines in space.
 */
#include "base/arguments.h"
#include "base/collectives.h"
#include "dataset/dataset.h"
#include "mesh/placement.h"
#include "trace/migration.h"
#include "trace/seeds.h"
#include "trace/streamlines.h"

/* How far a line without limits goes, in diagonals of the mesh. */
static const double DEFAULT_LENGTH = 4;

static siac_status adopt_seeds(siac_seeds* seeds, const siac_seeds* given, siac_error* error) {
  *seeds = siac_seeds_defaults(NULL, 0);
  SIAC_TRY(siac_adopt(seeds, sizeof *seeds, given, "siac_seeds", error));
  int valid = given && (seeds->count == 0 || (seeds->count > 0 && seeds->points)) &&
              (seeds->velocity_count == 0 || (seeds->velocity_count > 0 && seeds->velocity)) &&
              (unsigned)seeds->direction <= SIAC_DIRECTION_BOTH;
  for (int i = 0; valid && i < seeds->velocity_count; ++i) {
    valid = seeds->velocity[i] != NULL;
  }
  return valid ? SIAC_OK
               : SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                           "The seeds, their points or a name are null, or a count or the "
                           "`direction` is wrong. Start from siac_seeds_defaults().");
}

/* The array that is one part of the velocity; -1 if there is none, or no way to tell which. */
static int find_velocity(const siac_dg_data* data, const siac_seeds* seeds, int part) {
  int found = -1;
  int count = 0;
  for (int i = 0; i < data->array_count; ++i) {
    const siac_dg_array* array = &data->arrays[i];
    if (seeds->velocity_count > 0
            ? strcmp(array->name, seeds->velocity[part]) == 0
            : array->components >= data->grid.dimension && array->components <= 3) {
      found = i;
      ++count;
    }
  }
  return count == 1 ? found : -1;
}

int siac_dataset_is_velocity(const siac_dataset* dataset, const siac_seeds* seeds, int array) {
  siac_seeds adopted;
  int found = 0;
  if (dataset && array >= 0 && adopt_seeds(&adopted, seeds, NULL) == SIAC_OK) {
    for (int part = 0; part < siac_max(adopted.velocity_count, 1); ++part) {
      found |= find_velocity(&dataset->data, &adopted, part) == array;
    }
  }
  return found;
}

static siac_status refuse_velocity(siac_call* call, const siac_dg_data* data,
                                   const siac_seeds* seeds, int part) {
  const char** names = NULL;
  SIAC_SCRATCH(call, names, data->array_count);
  for (int i = 0; i < data->array_count; ++i) {
    names[i] = data->arrays[i].name;
  }
  const char* list = siac_quoted_list(call, names, data->array_count);
  return seeds->velocity_count > 0
             ? SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                         "The input has no DG array '%s'. Set `velocity` to one of %s.",
                         seeds->velocity[part], list)
             : SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                         "It is not clear which of %s is the velocity. Set `velocity` to one "
                         "vector array, or to one scalar array for each component.",
                         list);
}

/* Sets the flow's fields, its regions, and the axes that the components lie along. */
static siac_status filter_velocity(siac_dataset* dataset, siac_request request,
                                   const siac_seeds* seeds, siac_local_flow* flow) {
  siac_call* call = request.call;
  siac_dg_data* data = request.data;
  const int parts = (int)siac_max(seeds->velocity_count, 1);
  const siac_field** fields = NULL;
  int64_t components = 0;
  SIAC_SCRATCH(call, fields, (int64_t)parts * SIAC_MAX_REGIONS);
  for (int part = 0; part < parts; ++part) {
    const int array = find_velocity(data, seeds, part);
    if (array < 0) {
      return refuse_velocity(call, data, seeds, part);
    }
    const siac_local_field* field = NULL;
    request.array = &data->arrays[array];
    components += request.array->components;
    siac_call_step(call, part, 4 * parts);
    SIAC_TRY(siac_dataset_field(dataset, &request, &field));
    flow->options.region_count = field->count;
    for (int region = 0; region < field->count; ++region) {
      fields[region * parts + part] = field->regions[region];
    }
  }
  flow->fields = fields;
  flow->field_count = parts;
  /* Components lie along x, y and z; but where those cannot span the mesh, along its own axes. */
  const int in_space =
      components == 3 || siac_frame_spans_first_axes(&data->frame, data->grid.dimension);
  const siac_frame frame = in_space ? data->frame : siac_standard_frame();
  siac_frame_axes(&frame, flow->options.axes);
  return SIAC_OK;
}

static siac_status trace_seeds(siac_call* call, const siac_local_flow* flow,
                               const siac_seeds* seeds, siac_streamlines** lines) {
  const int ways = seeds->direction == SIAC_DIRECTION_BOTH ? 2 : 1;
  const siac_dg_data* data = flow->data;
  double(*starts)[3] = NULL;
  int64_t distinct = seeds->count;
  SIAC_SCRATCH(call, starts, distinct);
  siac_points_from_space(&data->grid, &data->frame, seeds->project, distinct, seeds->points,
                         (double*)starts);
  SIAC_TRY(siac_drop_shared_seeds(call, starts, &distinct));
  const int64_t count = ways * distinct;
  siac_particle* particles = NULL;
  SIAC_SCRATCH(call, particles, count);
  for (int64_t i = 0; i < count; ++i) {
    memcpy(particles[i].point, starts[i / ways], sizeof *starts);
    particles[i].backward = i % ways == 1 || seeds->direction == SIAC_DIRECTION_BACKWARD;
  }
  siac_call_step(call, 1, 2);
  SIAC_TRY(siac_trace_together(call, flow, particles, count, lines));
  int any_point = 0;
  for (siac_line* line = (*lines)->lines; line < (*lines)->lines + (*lines)->count; ++line) {
    line->seed /= ways;
    any_point |= line->count > 0;
    for (int64_t i = 0; i < line->count; ++i) {
      siac_point_into_space(&flow->data->frame, flow->data->grid.dimension, line->points[i].point);
    }
  }
  int any_seed = count > 0;
  SIAC_TRY(siac_reduce_any(call, &any_seed));
  SIAC_TRY(siac_reduce_any(call, &any_point));
  if (any_seed && !any_point) {
    SIAC_WARN(call, SIAC_MESSAGE_NO_STREAMLINES,
              "No seed lies inside the mesh, so there are no streamlines. Move the seeds; on a 2D "
              "mesh they must lie in its plane.");
  }
  return SIAC_OK;
}

static siac_status trace(siac_dataset* dataset, const siac_request* request,
                         const siac_seeds* given, const siac_streamline_options* integration,
                         siac_streamlines** lines) {
  siac_error* error = request->call->error;
  if (!lines) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The lines' address is null. Give one.");
  }
  siac_seeds seeds;
  siac_local_flow flow = {.backend = dataset->backend,
                          .data = &dataset->data,
                          .options = siac_streamline_options_defaults()};
  SIAC_TRY(adopt_seeds(&seeds, given, error));
  SIAC_TRY(siac_adopt(&flow.options, sizeof flow.options, integration, "siac_streamline_options",
                      error));
  if (flow.options.maximum_time == INFINITY && flow.options.maximum_length == INFINITY) {
    flow.options.maximum_length = DEFAULT_LENGTH * siac_grid_diagonal(&dataset->data.grid);
  }
  SIAC_TRY(filter_velocity(dataset, *request, &seeds, &flow));
  return trace_seeds(request->call, &flow, &seeds, lines);
}

siac_status siac_dataset_trace(siac_dataset* dataset, const siac_seeds* seeds,
                               const siac_plan_options* options,
                               const siac_streamline_options* integration,
                               const siac_execution* execution, siac_streamlines** lines,
                               siac_error* error) {
  if (lines) {
    *lines = NULL;
  }
  siac_call call;
  siac_request request;
  siac_status status = siac_request_begin(&request, &call, dataset, 0, options, execution, error);
  status = siac_call_end_together(
      &call, status == SIAC_OK ? trace(dataset, &request, seeds, integration, lines) : status);
  if (status != SIAC_OK && lines) {
    siac_streamlines_destroy(*lines);
    *lines = NULL;
  }
  return status;
}

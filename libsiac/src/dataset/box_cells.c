#include "dataset/box_cells.h"

#include "base/memory.h"
#include "base/scan.h"
#include "mesh/placement.h"
#include "mesh/vectors.h"
#include "mesh/vtk_nodes.h"

typedef struct part_writing {
  const siac_dg_data* data;
  int degree;
  siac_box samples;
  siac_node_key key;
  int64_t* steps; /* from a cell's first point to each of its points */
  const siac_grid_arrays* arrays;
} part_writing;

static siac_node_key key_of(const siac_dg_data* data, int degree) {
  static const siac_cell_shape shapes[] = {SIAC_CELL_LINE, SIAC_CELL_QUADRILATERAL,
                                           SIAC_CELL_HEXAHEDRON};
  return siac_node_key_of(shapes[data->grid.dimension - 1], degree);
}

siac_status siac_box_cells_samples(const siac_dg_data* data, int degree, siac_box* samples,
                                   siac_error* error) {
  SIAC_TRY(siac_check_parts(degree, data->grid.dimension, error));
  *samples = (siac_box){{0, 0, 0}, {0, 0, 0}};
  for (int axis = 0; axis < 3 && !siac_ranges_are_empty(data->own); ++axis) {
    const int parts = axis < data->grid.dimension ? degree : 0;
    samples->first[axis] = data->own[axis].first * parts;
    samples->count[axis] = siac_range_length(data->own[axis]) * parts + 1;
  }
  return SIAC_OK;
}

siac_status siac_box_cells_count(const siac_dg_data* data, int degree, int64_t counts[3],
                                 siac_error* error) {
  siac_box samples;
  SIAC_TRY(siac_box_cells_samples(data, degree, &samples, error));
  counts[0] = siac_product3(samples.count);
  counts[1] = siac_ranges_volume(data->own);
  counts[2] = siac_product(counts[1], key_of(data, degree).count);
  return counts[0] >= 0 && counts[2] >= 0 ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the output's cells");
}

static int64_t write_points(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const part_writing* job = context;
  const siac_grid* grid = &job->data->grid;
  for (int64_t point = first; point < end; ++point) {
    double position[3] = {0, 0, 0};
    int64_t rest = point;
    for (int axis = 0; axis < grid->dimension; rest /= job->samples.count[axis++]) {
      const int64_t sample = job->samples.first[axis] + rest % job->samples.count[axis];
      const int64_t element = siac_min(sample / job->degree, grid->elements[axis] - 1);
      const double within = (double)(sample - element * job->degree) / job->degree;
      position[axis] = (1 - within) * siac_grid_edge(grid, axis, element) +
                       within * siac_grid_edge(grid, axis, element + 1);
    }
    siac_point_into_space(&job->data->frame, grid->dimension, position);
    memcpy(job->arrays->points + 3 * point, position, sizeof position);
  }
  return -1;
}

static int64_t write_cells(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const part_writing* job = context;
  const int64_t nx = siac_range_length(job->data->own[0]);
  const int64_t ny = siac_range_length(job->data->own[1]);
  const int64_t* count = job->samples.count;
  const int size = job->key.count;
  for (int64_t cell = first; cell < end; ++cell) {
    const int64_t corner =
        job->degree * (cell % nx + count[0] * (cell / nx % ny + count[1] * (cell / nx / ny)));
    for (int node = 0; node < size; ++node) {
      job->arrays->connectivity[cell * size + node] = corner + job->steps[node];
    }
    job->arrays->offsets[cell + 1] = (cell + 1) * size;
    job->arrays->types[cell] = (unsigned char)siac_cell_lagrange_type(job->key.shape);
  }
  return -1;
}

static int is_left_handed(const siac_dg_data* data) {
  double axes[3][3];
  double normal[3];
  siac_frame_axes(&data->frame, axes);
  siac_cross(axes[0], axes[1], normal);
  return data->grid.dimension == 3 && siac_dot(normal, axes[2]) < 0;
}

siac_status siac_box_cells_write(siac_call* call, const siac_dg_data* data, int degree,
                                 const siac_grid_arrays* arrays) {
  part_writing job = {.data = data, .degree = degree, .arrays = arrays};
  int64_t counts[3];
  int(*places)[3] = NULL;
  SIAC_TRY(siac_box_cells_count(data, degree, counts, call->error));
  SIAC_TRY(siac_box_cells_samples(data, degree, &job.samples, call->error));
  job.key = key_of(data, degree);
  SIAC_SCRATCH(call, places, job.key.count);
  SIAC_SCRATCH(call, job.steps, job.key.count);
  siac_list_in_vtk_order(&job.key, places);
  const int turn = is_left_handed(data);
  for (int node = 0; node < job.key.count; ++node) {
    const int* place = places[node];
    job.steps[node] =
        place[turn] + job.samples.count[0] * (place[1 - turn] + job.samples.count[1] * place[2]);
  }
  arrays->offsets[0] = 0;
  SIAC_TRY(siac_scan(siac_call_phase(call, 0, 0.5), counts[0], 16, write_points, &job, NULL,
                     call->error));
  return siac_scan(siac_call_phase(call, 0.5, 1), counts[1], job.key.count, write_cells, &job, NULL,
                   call->error);
}

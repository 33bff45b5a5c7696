#include "filter/adaptive/box_data.h"

#include "base/scan.h"
#include "filter/adaptive/grid_axes.h"
#include "filter/face/making.h"

typedef double axis_matrix[SIAC_FACE_MAX_COUNT][SIAC_FACE_MAX_COUNT];

enum { FAR = SIAC_FACE_HALO + 1 };

typedef struct data_conversion {
  const siac_grid* grid;
  const siac_dg_array* array;
  const siac_tensor_kit* kit;
  const siac_range* elements;
  unsigned char* distances; /* for each of those, from a wanted one; FAR if it is not read */
  siac_polynomials* data;
  int counts[3];
  int modes;         /* of a component in the array */
  int (*degrees)[3]; /* of each of those */
  axis_matrix to_modes[3];
  axis_matrix to_nodes[3];
  double* scratch; /* for each worker, four tensors and a gap */
} data_conversion;

static void fill_matrices(data_conversion* job, int axis) {
  const int degree = job->counts[axis] - 1;
  siac_basis_matrix basis;
  siac_wide nodes[SIAC_MAX_MODES];
  siac_basis_to_legendre(job->array->element.basis, degree, &basis);
  siac_basis_nodes(SIAC_BASIS_LOBATTO_NODES, degree, nodes);
  for (int i = 0; i <= degree; ++i) {
    for (int n = 0; n <= degree; ++n) {
      job->to_modes[axis][i][n] = (double)(basis.entry[n][i] / sqrtl(2 * n + 1));
    }
    siac_tabulate_modes(job->kit, degree + 1, 0, (double)(nodes[i] + 1) / 2,
                        (double*)job->to_nodes[axis] + i, SIAC_FACE_MAX_COUNT, 0);
  }
}

static void map_tensor(const data_conversion* job, const axis_matrix* matrices, double* from,
                       double* to, double* scratch) {
  siac_tensor_target target = {.dimension = job->grid->dimension,
                               .room = siac_tensor_size(job->counts)};
  target.results = to;
  target.scratch = scratch;
  for (int axis = 0; axis < 3; ++axis) {
    target.maps[axis] = siac_axis_map_of((const double*)matrices[axis], job->counts[axis]);
  }
  siac_tensor_apply(
      job->kit, &(siac_tensor){{job->counts[0], job->counts[1], job->counts[2]}, from}, &target);
}

static int64_t convert_elements(void* context, int64_t first, int64_t end, int worker) {
  const data_conversion* job = context;
  const siac_dg_array* array = job->array;
  const int size = siac_tensor_size(job->counts);
  double* given = job->scratch + worker * (4 * size + SIAC_SCRATCH_GAP);
  double* at_nodes = siac_basis_is_nodal(array->element.basis) ? given : given + size;
  for (int64_t element = first; element < end; ++element) {
    if (job->distances[element] == FAR) {
      continue;
    }
    int64_t index[3];
    siac_ranges_index(job->elements, element, index);
    for (int axis = 0; axis < 3; ++axis) {
      index[axis] = array->held[axis].first +
                    siac_wrap(index[axis] - array->held[axis].first, job->grid->elements[axis]);
    }
    int64_t from =
        siac_ranges_offset(array->held, index[0], index[1], index[2]) * array->values.width;
    for (int c = 0; c < array->components; ++c) {
      double* numbers = siac_polynomial_of(job->data, element, c);
      for (int mode = 0; mode < job->modes; ++mode) {
        const int* m = job->degrees[mode];
        given[(m[2] * job->counts[1] + m[1]) * job->counts[0] + m[0]] =
            siac_value_at(array->values.data, array->values.type, from++);
      }
      map_tensor(job, job->to_modes, given, numbers + SIAC_FIRST_MODE, given + 2 * size);
      if (at_nodes != given) {
        map_tensor(job, job->to_nodes, numbers + SIAC_FIRST_MODE, at_nodes, given + 2 * size);
      }
      const siac_bounds range = siac_bounds_of(at_nodes, size);
      numbers[SIAC_LEAST] = range.lowest;
      numbers[SIAC_GREATEST] = range.highest;
    }
  }
  return -1;
}

/* Measures along one axis at a time, from all that is within reach along those before. */
static void find_distances(const siac_range box[3], const unsigned char* wanted,
                           unsigned char* distances) {
  const int64_t count = siac_ranges_volume(box);
  for (int64_t axis = 0, step = 1; axis < 3; step *= siac_range_length(box[axis++])) {
    const int64_t block = step * siac_range_length(box[axis]);
    for (int64_t i = 0; i < count; ++i) {
      distances[i] = (axis == 0 ? wanted[i] : distances[i] < FAR) ? 0 : FAR;
    }
    for (unsigned char* first = distances; first < distances + count; first += block) {
      for (int64_t i = step; i < block; ++i) {
        first[i] = (unsigned char)siac_min(first[i], first[i - step] + 1);
      }
      for (int64_t i = block - step - 1; i >= 0; --i) {
        first[i] = (unsigned char)siac_min(first[i], first[i + step] + 1);
      }
    }
  }
}

siac_status siac_box_data_make(const siac_request* request, const siac_tensor_kit* kit,
                               const siac_range elements[3], const unsigned char* wanted,
                               siac_polynomials* data) {
  siac_call* call = request->call;
  const siac_dg_array* array = request->array;
  data_conversion job = {
      .grid = &request->data->grid, .array = array, .kit = kit, .elements = elements, .data = data};
  *data = (siac_polynomials){.components = array->components};
  for (int axis = 0; axis < 3; ++axis) {
    job.counts[axis] = axis < job.grid->dimension ? array->element.degree[axis] + 1 : 1;
    data->degree[0] = (int)siac_max(data->degree[0], job.counts[axis] - 1);
    fill_matrices(&job, axis);
  }
  const int size = data->count[0] = siac_tensor_size(job.counts);
  data->stride = SIAC_FIRST_MODE + size;
  SIAC_SCRATCH(call, job.degrees, size);
  SIAC_SCRATCH(call, job.scratch, (int64_t)call->quiet.threads * (4 * size + SIAC_SCRATCH_GAP));
  SIAC_TRY(siac_element_modes(&array->element, job.grid->dimension, &job.modes, (int*)job.degrees,
                              call->error));
  const int64_t count = siac_ranges_volume(elements);
  SIAC_SCRATCH(call, job.distances, count);
  find_distances(elements, wanted, job.distances);
  const int64_t width = (int64_t)data->components * data->stride;
  data->numbers = siac_allocate_aligned(siac_product(count, width), sizeof *data->numbers);
  const siac_status status =
      data->numbers
          ? siac_scan(&call->quiet, count, 4 * width, convert_elements, &job, NULL, call->error)
          : SIAC_FAIL_MEMORY(call->error, "the face filter's data");
  siac_scope_free(&call->scratch, job.distances);
  siac_scope_free(&call->scratch, job.scratch);
  siac_scope_free(&call->scratch, job.degrees);
  return status;
}

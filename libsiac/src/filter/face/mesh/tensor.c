#include "filter/face/mesh/tensor.h"

#include "math/legendre.h"

#include <math.h>

void siac_tabulate_modes(const siac_tensor_kit* kit, int count, int order, double t, double* table,
                         int64_t stride, int64_t order_stride) {
  for (int d = 0; d <= order; ++d, table += order_stride) {
    double before = 0;
    double last = table[0] = d == 0;
    for (int n = 1; n < count; ++n) {
      const double lower_order = d > 0 ? 2 * d * table[(n - 1) * stride - order_stride] : 0;
      table[n * stride] = kit->recurrence.rising[n] * ((2 * t - 1) * last + lower_order) -
                          kit->recurrence.falling[n] * before;
      before = last;
      last = table[n * stride];
    }
  }
}

/* The same recurrence, on polynomials in place of numbers. */
void siac_modes_on_interval(const siac_tensor_kit* kit, int count, double start, double length,
                            double* matrix) {
  const siac_unit_recurrence* r = &kit->recurrence;
  const double centre = 2 * start + length - 1;
  memset(matrix, 0, (size_t)count * count * sizeof *matrix);
  matrix[0] = 1;
  for (int n = 1; n < count; ++n) {
    double* row = matrix + n * count;
    const double* last = row - count;
    for (int m = 0; m <= n; ++m) {
      const double below = m > 0 ? r->coupling[m] * last[m - 1] : 0;
      const double above = m + 1 < n ? r->coupling[m + 1] * last[m + 1] : 0;
      row[m] = r->rising[n] * (centre * last[m] + length * (below + above)) -
               (n > 1 ? r->falling[n] * last[m - count] : 0);
    }
  }
}

/* Both families have weights that follow from the modes: Christoffel's numbers. Lobatto's rule errs
 * on the square of the top mode alone, which it finds too large by `top_square`. */
static void set_nodes(const siac_tensor_kit* kit, int count, const siac_wide* positions,
                      double top_square, siac_axis_nodes* nodes) {
  nodes->count = count;
  for (int node = 0; node < count; ++node) {
    nodes->position[node] = (double)((positions[node] + 1) / 2);
    siac_tabulate_modes(kit, SIAC_FACE_MAX_COUNT, 1, nodes->position[node],
                        (double*)nodes->from_modes + node, SIAC_FACE_MAX_COUNT,
                        SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT);
    double sum = 0;
    for (int n = 0; n < count; ++n) {
      const double mode = nodes->from_modes[0][n][node];
      nodes->to_modes[node][n] = n == count - 1 ? mode / top_square : mode;
      sum += mode * nodes->to_modes[node][n];
    }
    nodes->weight[node] = 1 / sum;
    for (int n = 0; n < count; ++n) {
      nodes->to_modes[node][n] /= sum;
    }
  }
}

void siac_tensor_kit_fill(siac_tensor_kit* kit) {
  for (int n = 1; n < SIAC_FACE_MOST_MODES; ++n) {
    kit->recurrence.rising[n] = sqrt(4.0 * n * n - 1) / n;
    kit->recurrence.coupling[n] = 1 / kit->recurrence.rising[n];
    kit->recurrence.falling[n] = n > 1 ? (n - 1) * sqrt((2.0 * n + 1) / (2 * n - 3)) / n : 0;
  }
  for (int side = 0; side < 2; ++side) {
    siac_tabulate_modes(kit, SIAC_FACE_MOST_MODES, 1, side, (double*)kit->ends + side, 4, 2);
  }
  for (int count = 1; count <= SIAC_FACE_MAX_DEGREE + 1; ++count) {
    siac_wide positions[SIAC_FACE_MAX_COUNT];
    siac_gauss_rule(count, positions, NULL);
    set_nodes(kit, count, positions, 1, kit->gauss + count);
  }
}

void siac_axis_nodes_lobatto(const siac_tensor_kit* kit, int count, siac_axis_nodes* nodes) {
  siac_wide positions[SIAC_FACE_MAX_COUNT];
  siac_lobatto_nodes(count, positions);
  set_nodes(kit, count, positions, (2.0 * count - 1) / (count - 1), nodes);
}

void siac_corners_to_modes(int dimension, double* values) {
  const double per_difference = 0.5 / sqrt(3.0);
  for (int bit = 1; bit < 1 << dimension; bit *= 2) {
    for (int corner = 0; corner < 1 << dimension; corner = (corner + bit + 1) & ~bit) {
      const double difference = values[corner + bit] - values[corner];
      values[corner] += difference / 2;
      values[corner + bit] = difference * per_difference;
    }
  }
}

int siac_jet_entry(const int orders[3]) {
  const int total = orders[0] + orders[1] + orders[2];
  const int first = orders[0] > 0 ? 0 : (orders[1] > 0 ? 1 : 2);
  const int last = orders[2] > 0 ? 2 : (orders[1] > 0 ? 1 : 0);
  return total == 0 ? 0 : (total == 1 ? 1 + first : siac_second_entry(first, last));
}

typedef struct tensor_job {
  const siac_face_loops* loops;
  const int* counts;
  const siac_tensor_target* target;
  int orders[3];
} tensor_job;

/* Maps the slowest axis of `from`, and makes it the fastest. After all the axes, they are in order
 * again. */
static void map_axis(tensor_job* job, int axis, const double* from, int size, int orders_left) {
  const siac_tensor_target* target = job->target;
  const siac_axis_map* map = target->maps + axis;
  const int inputs = job->counts[axis];
  const int rest = size / inputs;
  for (int order = 0; order <= orders_left; ++order) {
    job->orders[axis] = order;
    const double* entry = map->entry + order * map->order_stride;
    double* to = axis > 0 ? target->scratch + (axis - 1) * target->room
                          : target->results + siac_jet_entry(job->orders) * target->entry_stride;
    /* With one output the two layouts are the same, and the second fills the vectors. */
    job->loops->multiply(
        map->outputs > 1
            ? &(siac_matrix_product){rest, inputs, map->outputs, from, 1, rest, entry, map->stride,
                                     to, map->outputs, 0}
            : &(siac_matrix_product){1, inputs, rest, entry, 0, map->stride, from, rest, to, 0, 0});
    if (axis > 0) {
      map_axis(job, axis - 1, to, rest * map->outputs, orders_left - order);
    }
  }
}

void siac_tensor_apply(const siac_tensor_kit* kit, const siac_tensor* tensor,
                       const siac_tensor_target* target) {
  tensor_job job = {kit->loops, tensor->counts, target, {0, 0, 0}};
  map_axis(&job, target->dimension - 1, tensor->modes,
           siac_tensor_size(tensor->counts) * (target->is_map ? 3 : 1), target->order);
}

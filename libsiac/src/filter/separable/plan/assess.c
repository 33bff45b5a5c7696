/* How much the SIAC method amplifies noise, and where to look for data too coarse for it. */
#include "siac/assess.h"
#include "base/error.h"
#include "filter/separable/axis/filtering.h"
#include "filter/separable/plan/extents.h"

#include <math.h>

enum { POINTS_PER_ELEMENT = 4 };

static double one_norm(siac_row* row) {
  siac_wide sum = 0;
  for (int node = row->first; node < row->end; ++node) {
    for (int dof = 0; dof < row->dofs; ++dof) {
      sum += fabsl(siac_row_node(row, node)[dof]);
    }
  }
  return (double)sum;
}

/* Rows mirror about a segment's middle and repeat away from its walls, so a few elements from
 * its lower wall show them all. */
static double segment_gain(const siac_axis_kernel* kernel, double length, siac_row* row) {
  const double distance = fmin(length / 2, kernel->radius + 1);
  double gain = 0.0;
  for (int point = 0; point <= distance * POINTS_PER_ELEMENT; ++point) {
    const int element = point / POINTS_PER_ELEMENT;
    const siac_place place = {(double)(point % POINTS_PER_ELEMENT) / POINTS_PER_ELEMENT,
                              length < SIAC_NO_WALL ? -element : -SIAC_NO_WALL, length - element,
                              SIAC_ABOVE};
    siac_row_clear(row, 0);
    siac_add_filtered(row, kernel, place, 0, 1);
    gain = fmax(gain, one_norm(row));
  }
  return gain;
}

siac_status siac_plan_gain(const siac_plan* plan, double* gain, siac_error* error) {
  if (!plan || !gain) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The plan or the gain is null. Give both.");
  }
  *gain = 1.0;
  for (int index = 0; index < plan->dimension; ++index) {
    const siac_axis* axis = &plan->axes[index];
    siac_row row;
    if (!siac_row_allocate(&row, siac_axis_kernel_reach(&axis->kernel), axis->kernel.degree + 1)) {
      return SIAC_FAIL_MEMORY(error, "the filter's weights");
    }
    double largest = 0.0;
    for (int64_t i = 0; i < axis->segment_count; ++i) {
      const siac_segment* segment = &axis->segments[i];
      largest = fmax(largest,
                     segment_gain(&axis->kernel, segment->upper_wall - segment->lower_wall, &row));
    }
    siac_row_free(&row);
    *gain *= largest;
  }
  return SIAC_OK;
}

/* One component's first coefficient in each element: a mean or a nodal value, whatever the basis.
 */
static void gather_first_coefficients(const siac_input_array* input, const siac_range region[3],
                                      int component, double* values) {
  const siac_range* held = input->nodes;
  for (int64_t z = region[2].first; z < region[2].end; ++z) {
    for (int64_t y = region[1].first; y < region[1].end; ++y) {
      const int64_t row =
          siac_ranges_offset(held, held[0].first, held[1].first + siac_input_index(input, 1, y),
                             held[2].first + siac_input_index(input, 2, z));
      for (int64_t x = region[0].first; x < region[0].end; ++x) {
        const int64_t element = row + siac_input_index(input, 0, x);
        *values++ = siac_value_at(input->data, input->type,
                                  (element * input->components + component) * input->modes);
      }
    }
  }
}

typedef struct rough_spot {
  double size;
  int64_t element;
} rough_spot;

/* Keeps the largest finite fourth difference along an axis of the given stride and length. */
static void find_rough_spot(const double* values, int64_t count, int64_t stride, int64_t length,
                            rough_spot* spot) {
  for (int64_t start = 0; start < count; start += stride * length) {
    for (int64_t i = start + 2 * stride; i < start + (length - 2) * stride; ++i) {
      const double* v = values + i;
      const double size =
          fabs(v[-2 * stride] + v[2 * stride] - 4 * (v[-stride] + v[stride]) + 6 * v[0]);
      if (size > spot->size && size < INFINITY) {
        *spot = (rough_spot){size, i};
      }
    }
  }
}

static siac_status find_roughest(const siac_input_array* input, const siac_range region[3],
                                 int64_t* element, siac_error* error) {
  const int64_t count = siac_ranges_volume(region);
  double* values = siac_allocate_aligned(count, sizeof *values);
  if (!values) {
    return SIAC_FAIL_MEMORY(error, "checking the data's resolution");
  }
  rough_spot spot = {0.0, 0};
  for (int component = 0; component < input->components; ++component) {
    gather_first_coefficients(input, region, component, values);
    int64_t stride = 1;
    for (int axis = 0; axis < 3; ++axis) {
      find_rough_spot(values, count, stride, siac_range_length(region[axis]), &spot);
      stride *= siac_range_length(region[axis]);
    }
  }
  free(values);
  *element = spot.element;
  return SIAC_OK;
}

siac_status siac_plan_roughest_part(const siac_plan* plan, const siac_coefficients* data,
                                    const siac_box* region, siac_box* part, siac_error* error) {
  static const int64_t WIDTHS[] = {16384, 128, 24};
  if (!part) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The part is null. Give room for it.");
  }
  siac_range elements[3];
  siac_input_array input;
  SIAC_TRY(siac_plan_element_ranges(plan, region, elements, error));
  const siac_extents extents = siac_plan_region_extents(plan, elements);
  siac_coefficients adopted;
  SIAC_TRY(siac_plan_adopt_data(plan, data, &extents, &adopted, &input, error));
  const int whole = siac_ranges_volume(elements) <= 2 * WIDTHS[0];
  int64_t roughest = 0;
  if (!whole) {
    SIAC_TRY(find_roughest(&input, elements, &roughest, error));
  }
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t length = siac_range_length(elements[axis]);
    part->count[axis] = whole ? length : siac_min(length, WIDTHS[plan->dimension - 1]);
    part->first[axis] = elements[axis].first + siac_clamp(roughest % length - part->count[axis] / 2,
                                                          0, length - part->count[axis]);
    roughest /= length;
  }
  return SIAC_OK;
}

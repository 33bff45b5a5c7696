/* How much the SIAC method amplifies noise. */
#include "core/error.h"
#include "plan/plan.h"
#include "siac/assess.h"

#include <math.h>

enum { POINTS_PER_ELEMENT = 4 };

static double one_norm(siac_row* row) {
  siac_wide sum = 0;
  for (int site = row->first; site < row->end; ++site) {
    for (int slot = 0; slot < row->slots; ++slot) {
      sum += fabsl(siac_row_site(row, site)[slot]);
    }
  }
  return (double)sum;
}

/* Rows mirror about a segment's middle and repeat away from its walls, so a few elements from
 * its lower wall show them all. */
static double segment_gain(const siac_filter* filter, double length, siac_row* row) {
  const double distance = fmin(length / 2, filter->radius + 1);
  double gain = 0.0;
  for (int point = 0; point <= distance * POINTS_PER_ELEMENT; ++point) {
    const int element = point / POINTS_PER_ELEMENT;
    const siac_place place = {(double)(point % POINTS_PER_ELEMENT) / POINTS_PER_ELEMENT,
                              length < SIAC_NO_WALL ? -element : -SIAC_NO_WALL, length - element,
                              SIAC_ABOVE};
    siac_row_clear(row, 0);
    siac_add_filtered(row, filter, place, 0, 1);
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
    if (!siac_row_allocate(&row, siac_filter_reach(&axis->filter), axis->filter.degree + 1)) {
      return SIAC_FAIL_MEMORY(error, "the filter's weights");
    }
    double largest = 0.0;
    for (int64_t i = 0; i < axis->segment_count; ++i) {
      const siac_segment* segment = &axis->segments[i];
      largest = fmax(largest,
                     segment_gain(&axis->filter, segment->upper_wall - segment->lower_wall, &row));
    }
    siac_row_free(&row);
    *gain *= largest;
  }
  return SIAC_OK;
}

double siac_values_largest(const void* values, siac_type type, int64_t count) {
  double largest = 0.0;
  for (int64_t i = 0; values && i < count; ++i) {
    const double size =
        fabs(type == SIAC_TYPE_FLOAT ? ((const float*)values)[i] : ((const double*)values)[i]);
    largest = size > largest && size < INFINITY ? size : largest;
  }
  return largest;
}

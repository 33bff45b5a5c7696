#include "filter/separable/axis/position.h"

#include "base/integers.h"
#include "mesh/grid.h"

#include <math.h>

typedef enum segment_key { BY_ELEMENT, BY_BREAK, BY_COORDINATE } segment_key;

/* The last segment that starts at or before the value. */
static const siac_segment* find_segment(const siac_axis* axis, segment_key key, double value) {
  int64_t below = 0;
  int64_t above = axis->segment_count;
  while (above - below > 1) {
    const int64_t middle = (below + above) / 2;
    const siac_segment* segment = &axis->segments[middle];
    const double start = key == BY_ELEMENT ? (double)segment->first
                         : key == BY_BREAK ? (double)segment->first_break
                                           : segment->origin;
    *(start <= value ? &below : &above) = middle;
  }
  return &axis->segments[below];
}

static siac_position position_in(const siac_segment* segment, int64_t element, double x) {
  const siac_place place = {x, segment->lower_wall - (double)element,
                            segment->upper_wall - (double)element, SIAC_ABOVE};
  return (siac_position){segment, element, place};
}

siac_position siac_element_position(const siac_axis* axis, int64_t element, double x) {
  return position_in(find_segment(axis, BY_ELEMENT, (double)element), element, x);
}

siac_position siac_break_position(const siac_axis* axis, int64_t index) {
  const siac_segment* segment = find_segment(axis, BY_BREAK, (double)index);
  const int centred = axis->kernel.degree % 2 == 0;
  const int64_t element = segment->first + index - segment->first_break - centred;
  if (element < segment->first) {
    return position_in(segment, segment->first, 0.0);
  }
  if (element >= segment->end) {
    return position_in(segment, segment->end - 1, 1.0);
  }
  return position_in(segment, element, centred ? 0.5 : 0.0);
}

int siac_locate(const siac_axis* axis, double coordinate, siac_position* position) {
  if (!siac_coordinate_into(axis->lower, axis->upper, axis->periodic, &coordinate)) {
    return 0;
  }
  const double rounding = siac_coordinate_rounding(axis->lower, axis->upper);
  const siac_segment* segment = find_segment(axis, BY_COORDINATE, coordinate + rounding);
  const int64_t first = siac_max(segment->first, 0);
  const int64_t last = siac_min(segment->end, axis->elements) - 1;
  const double per_length = 1.0 / segment->element_size;
  const double x = (coordinate - segment->origin) * per_length;
  const double on_edge = rounding * per_length;
  const int64_t element = siac_min(first + (int64_t)(x + on_edge), last);
  const double within = x - (double)(element - first);
  /* Derivatives may jump at edges and centres, so rounding must not decide the side. */
  const double half = 0.5 * (int)(2 * within + 0.5);
  *position = position_in(segment, element, fabs(within - half) <= 2 * on_edge ? half : within);
  return 1;
}

int64_t siac_position_breaks(const siac_axis* axis, const siac_position* position,
                             siac_interval* breaks) {
  *breaks = siac_breaks_around(position->place, axis->kernel.degree);
  /* Edges -1, 0 and 1; or a wall or centre before the element's centre, and that centre. */
  const int step = axis->kernel.degree % 2 ? (int)breaks->lower : breaks->lower == 0.5;
  return position->segment->first_break + position->element - position->segment->first + step;
}

/* Finding elements, breaks and coordinates along an axis. */
#ifndef SIAC_SEPARABLE_AXIS_POSITION_H
#define SIAC_SEPARABLE_AXIS_POSITION_H

#include "filter/separable/axis/axis.h"
#include "filter/separable/axis/place.h"

/* A point of the axis: `place` is measured from the element's lower edge. */
typedef struct siac_position {
  const siac_segment* segment;
  int64_t element;
  siac_place place;
} siac_position;

/* The point at x in [0, 1] within an element, which may lie in a margin. */
siac_position siac_element_position(const siac_axis* axis, int64_t element, double x);
siac_position siac_break_position(const siac_axis* axis, int64_t index);

/* Finds a coordinate; returns 0 if the axis does not contain it. A point on an edge, to within
 * rounding, belongs to the higher element. */
int siac_locate(const siac_axis* axis, double coordinate, siac_position* position);

/* The breaks around a position, measured as its place is; returns the index of the lower. */
int64_t siac_position_breaks(const siac_axis* axis, const siac_position* position,
                             siac_interval* breaks);

#endif

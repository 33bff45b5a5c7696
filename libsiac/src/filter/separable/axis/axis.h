/* One axis of a plan: its stretches between walls, and the breaks of the spline along it. */
#ifndef SIAC_SEPARABLE_AXIS_AXIS_H
#define SIAC_SEPARABLE_AXIS_AXIS_H

#include "filter/separable/axis/kernel.h"

/* A periodic axis is continued this many elements past each end, which covers the breaks and the
 * neighbourhoods of its own elements. Only the reading of coefficients then has to wrap. */
enum { SIAC_PERIODIC_MARGIN = 8 };

/* Equal elements with no wall among them. */
typedef struct siac_segment {
  int64_t first; /* elements first to end - 1 */
  int64_t end;
  double lower_wall; /* beyond first and end only at the ends of a periodic axis's margins */
  double upper_wall;
  int64_t first_break;
  double element_size;
  double origin; /* the coordinate of its first edge within the domain */
} siac_segment;

typedef struct siac_axis {
  int64_t elements;
  int periodic;
  int has_walls;
  int changes_size; /* which makes a wall too */
  double lower;
  double upper;
  siac_axis_kernel kernel;
  siac_basis_matrix basis;
  siac_segment* segments; /* in order, margins included */
  int64_t segment_count;
  int64_t break_count; /* both sides of an interface have a break on it */
} siac_axis;

/* Lists the edges, below the last, at which an adopted grid's elements change size. `edges` has
 * room for all. Fails if the size changes gradually. */
siac_status siac_size_changes(const siac_grid* grid, int index, int64_t* edges, int64_t* count,
                              siac_error* error);

/* The edge at an interface's coordinate, with the last one taken for the first. */
siac_status siac_interface_edge(const siac_grid* grid, int index, double coordinate, int64_t* edge,
                                siac_error* error);

/* Takes an adopted grid, element and options. Release even after a failure. */
siac_status siac_axis_initialize(siac_axis* axis, int index, const siac_grid* grid,
                                 const siac_element* element, const siac_plan_options* options,
                                 siac_error* error);
void siac_axis_release(siac_axis* axis);

#endif

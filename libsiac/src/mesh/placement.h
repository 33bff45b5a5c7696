/* Between points in space and coordinates along the axes of an adopted grid in its frame. */
#ifndef SIAC_MESH_PLACEMENT_H
#define SIAC_MESH_PLACEMENT_H

#include "siac/block.h"
#include "siac/grid.h"

/* The frame of x, y and z themselves. */
siac_frame siac_standard_frame(void);

/* Lists the directions that the grid lacks after those of its `dimension` axes. */
void siac_frame_complete(siac_frame* frame, int dimension);

/* The direction in space of each of the frame's axes, in the grid's order. */
void siac_frame_axes(const siac_frame* frame, double axes[3][3]);

/* Whether a line lies along x, or a plane along x and y. */
int siac_frame_spans_first_axes(const siac_frame* frame, int dimension);

double siac_grid_diagonal(const siac_grid* grid);

/* Both take and give three coordinates a point. A point that misses a wall by the rounding of its
 * coordinates is put on it. One off the line or plane of a flat grid gets a NaN, unless it is to
 * be projected. */
void siac_points_from_space(const siac_grid* grid, const siac_frame* frame, int project,
                            int64_t count, const double* points, double* coordinates);
void siac_point_into_space(const siac_frame* frame, int dimension, double point[3]);

#endif

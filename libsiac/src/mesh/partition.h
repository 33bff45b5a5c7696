/* Boxes of an adopted grid's elements, and how the grid is cut into one for each rank. */
#ifndef SIAC_MESH_PARTITION_H
#define SIAC_MESH_PARTITION_H

#include "base/range.h"
#include "siac/grid.h"

/* The longest axis is halved again and again. A rank gets nothing if there are too few elements. */
void siac_owned_box(const int64_t elements[3], int rank, int ranks, siac_range box[3]);

/* The rank whose box holds a point of the grid, or is nearest to it. Rounding may name a
 * neighbour, so what a rank serves must reach past its box. */
int siac_owner_of_point(const siac_grid* grid, const double point[3], int ranks);

/* Adds layers of elements on every side, as far as there are any. With `wrap`, the box runs past
 * the ends of periodic axes. It never holds an element twice. */
void siac_widen_box(const siac_grid* grid, int64_t layers, int wrap, siac_range box[3]);

/* Grows a box to hold another, under the same rule. */
void siac_unite_boxes(const int64_t elements[3], const siac_range other[3], siac_range box[3]);

/* What a box that wraps around has between two ends of the grid. */
typedef struct siac_box_part {
  siac_range elements[3]; /* inside the grid */
  int64_t shift[3];       /* from those indices to the box's own */
} siac_box_part;

enum { SIAC_MOST_BOX_PARTS = 8 };

/* Returns the number of parts. One that needs no shift comes first. */
int siac_unwrap_box(const int64_t elements[3], const siac_range box[3],
                    siac_box_part parts[SIAC_MOST_BOX_PARTS]);

/* A box that is not empty, as a grid that shares the edges. An axis that is cut is not periodic. */
siac_grid siac_subgrid(const siac_grid* grid, const siac_range box[3]);

#endif

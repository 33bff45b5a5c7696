/* Structured grids as files hold them, and how a Cartesian grid lies in space. */
#ifndef SIAC_BLOCK_H
#define SIAC_BLOCK_H

#include "siac/coefficients.h"

/* An image, a rectilinear grid or a structured grid, laid out as VTK does and read in place. It is
 * a structured grid if it has `points`, a rectilinear one if it has `coordinates`, and otherwise an
 * image. An axis of one point does not exist. */
typedef struct siac_block {
  size_t struct_size;
  int64_t counts[3]; /* of points along each index; the first runs fastest */
  /* Point (i, j, k) of an image lies at origin + direction * (spacing * (first + (i, j, k))). */
  int64_t first[3];
  double origin[3];
  double spacing[3];
  double direction[9];        /* orthonormal, by rows */
  const void* coordinates[3]; /* [counts[a]], along x, y and z */
  const void* points;         /* [points][3] */
  siac_type type;             /* of the coordinates or the points */
  /* The marks of VTK's vtkGhostType for each point and for each cell, by siac_centring; or null. */
  const unsigned char* ghosts[2];
} siac_block;

static inline siac_block siac_block_defaults(void) {
  siac_block block;
  memset(&block, 0, sizeof block);
  block.struct_size = sizeof block;
  for (int axis = 0; axis < 3; ++axis) {
    block.counts[axis] = 1;
    block.spacing[axis] = block.direction[4 * axis] = 1.0;
  }
  return block;
}

/* Three orthonormal directions in space, along some of which a grid's axes run. The point with
 * coordinates p in the frame lies at direction * p. The layout of this struct is fixed for good. */
typedef struct siac_frame {
  double direction[9]; /* by rows */
  double plane[3];     /* the grid's coordinate along each direction that it does not span */
  int axes[3];         /* the directions of the grid's axes, increasing, and then the others */
} siac_frame;

#endif

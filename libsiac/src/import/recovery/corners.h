/* The corners of an element, from its nodes' coordinates alone. */
#ifndef SIAC_IMPORT_RECOVERY_CORNERS_H
#define SIAC_IMPORT_RECOVERY_CORNERS_H

#include "mesh/reference.h"

/* The points that stick out furthest, the sharpest first. */
typedef struct siac_extremes {
  int count;
  int point[SIAC_MAX_CORNERS];
  double place[SIAC_MAX_CORNERS][3]; /* along axes in which the element is neither thin nor long */
} siac_extremes;

/* Finds none if the points do not span that dimension. */
siac_extremes siac_find_extremes(int dimension, int count, double (*points)[3]);

/* Takes the sharpest for the corners of a shape, which may be a pyramid, and lists them in VTK's
 * order. Returns 0 if there are too few. */
int siac_order_corners(const siac_extremes* extremes, siac_cell_shape shape, int* corners);

#endif

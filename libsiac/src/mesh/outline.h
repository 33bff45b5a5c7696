/* The outline of one cell of an overlay, divided just as the cells beside it divide it. */
#ifndef SIAC_MESH_OUTLINE_H
#define SIAC_MESH_OUTLINE_H

#include "mesh/overlay.h"

typedef struct siac_outline {
  const siac_overlay* overlay;
  /* The result, by the overlay's finest points. In 2D its facets fill the cell, and turn as it
   * does. In 3D they enclose it, and face either way. */
  int count;
  int64_t capacity;
  siac_facet* facets;
  /* Scratch: what lies in the cell's box, and the points round one facet. */
  int near_count;
  int* near;
  int tile_count;
  int* tiles;
  int* ring;
  int is_divided;
} siac_outline;

/* Returns 0 if memory runs out. Release the outline even so. */
int siac_outline_allocate(const siac_overlay* overlay, siac_outline* outline);
void siac_outline_release(siac_outline* outline);

/* Returns 0 if no other point lies on the cell, which can then stay as it is. */
int siac_outline_find(siac_outline* outline, const siac_reference* cell, const int* corners);

/* Twice a facet's area, times its normal. */
void siac_facet_normal(const siac_overlay* overlay, const siac_facet* facet, double normal[3]);

#endif

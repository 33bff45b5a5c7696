/* An element's lattice in its model (see contacts.h), with what its finer neighbours have on it. */
#ifndef SIAC_MESH_OVERLAY_H
#define SIAC_MESH_OVERLAY_H

#include "mesh/entities.h"

/* Places in a model differ by rounding, or by far more than this. */
#define SIAC_SAME_PLACE 1e-11

typedef struct siac_overlay_point {
  double place[3];
  siac_entity_points source; /* one point */
  int coarseness; /* 0 if its entity is not covered, 1 if a neighbour's is, 2 if the host's is */
  int finest;     /* the point that stands for all in this place */
} siac_overlay_point;

/* A triangle or a quadrilateral. */
typedef struct siac_facet {
  int count;
  int points[4];
} siac_facet;

typedef struct siac_overlay {
  const siac_subdivision* subdivision;
  int point_count; /* the element's own come first; 0 if it has no finer neighbours */
  siac_overlay_point* points;
  int facet_count; /* the faces of the neighbours' cells, in 3D */
  siac_facet* facets;
  siac_box_tree point_tree;
  siac_box_tree facet_tree; /* of their centres */
} siac_overlay;

/* Returns 0 if memory runs out. Release the overlay even so. */
int siac_overlay_gather(const siac_subdivision* subdivision, int64_t element,
                        siac_overlay* overlay);
void siac_overlay_release(siac_overlay* overlay);

/* Locates a point in its holder. */
siac_location siac_overlay_locate(const siac_overlay* overlay, int point);

/* A face of a cell with these corners. */
siac_facet siac_facet_of(const siac_reference* cell, int face, const int* corners);

#endif

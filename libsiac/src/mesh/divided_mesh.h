/* A mesh whose own elements are divided into cells. subdivision.h makes and reads it. */
#ifndef SIAC_MESH_DIVIDED_MESH_H
#define SIAC_MESH_DIVIDED_MESH_H

#include "mesh/location.h"
#include "mesh/subcells.h"

/* Each corner, edge, face and inside, with the points in it, is numbered by one element. An entity
 * that finer neighbours cover takes their points instead, and its element gets transition cells.
 * The points of those that no own element numbers are loose, and come last. */
typedef struct siac_subdivision {
  const siac_unstructured* mesh;
  int parts;    /* along an edge */
  int lagrange; /* if each element is one cell; no entity is then covered */
  siac_divided_cell cells[SIAC_CELL_WEDGE + 1];
  unsigned char* collapsed; /* for each element, if it has two corners at one vertex */
  uint32_t* covered;        /* for each element up to ring 1, a bit for each covered entity */
  uint32_t* numbered;       /* for each own element, a bit for each entity that it numbers */
  int entity_stride;
  int32_t* numberers; /* [own element][entity]: the element that numbers it; -1 if it is covered */
  /* These have an entry for each own element, and then the sum of them all. */
  int64_t* first_point;
  int64_t* first_cell;
  int64_t* first_entry;                 /* of the connectivity */
  struct siac_transitions* transitions; /* null if no element can need one */
  siac_location* loose;                 /* sorted */
  int64_t point_count;
} siac_subdivision;

#endif

/* The continuous finite element space of a mesh: its cells and its unknowns. */
#ifndef SIAC_MODELS_FEM_SPACE_H
#define SIAC_MODELS_FEM_SPACE_H

#include "mesh/cells.h"
#include "mesh/vectors.h"
#include "models/fem/shapes.h"

/* Borrows the mesh's arrays, so it lasts no longer than the call that was given them. */
typedef struct siac_fe_space {
  siac_cells cells; /* with doubles, indices of 8 bytes, and offsets that the space owns */
  int periodic[3];
  int dimension;
  siac_fe_shape shapes[2]; /* of cell 0, and of the cells of any other type */
  int unknown_count;
  /* For each node: -1 if it is in no cell. Nodes that periodic faces join share one. */
  int* unknown_of;
  int* node_of; /* for each unknown, the node that gives it its value */
  /* For each node: bit 2 axis + side is set if it is on that periodic face. */
  uint8_t* periodic_faces;
} siac_fe_space;

/* Checks the mesh. Until siac_fe_space_build() numbers the unknowns, `unknown_of` holds the index
 * of each node that a cell uses. Release the space even after a failure. */
siac_status siac_fe_space_open(siac_fe_space* space, const siac_fe_mesh* given, siac_error* error);
void siac_fe_space_release(siac_fe_space* space);

static inline const int64_t* siac_fe_cell_nodes(const siac_fe_space* space, int64_t cell) {
  return (const int64_t*)space->cells.connectivity + ((const int64_t*)space->cells.offsets)[cell];
}

static inline const siac_fe_shape* siac_fe_cell_shape(const siac_fe_space* space, int64_t cell) {
  return &space->shapes[space->cells.types[cell] != space->cells.types[0]];
}

static inline const double* siac_fe_coordinates(const siac_fe_space* space, int64_t node) {
  return (const double*)space->cells.points + 3 * node;
}

static inline void siac_fe_chord(const siac_fe_space* space, int64_t from, int64_t to,
                                 double chord[3]) {
  siac_subtract(siac_fe_coordinates(space, to), siac_fe_coordinates(space, from), chord);
}

#endif

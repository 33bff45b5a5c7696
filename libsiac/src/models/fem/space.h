/* The continuous finite element space of a mesh: its unknowns, boundary and matrices. */
#ifndef SIAC_MODELS_FEM_SPACE_H
#define SIAC_MODELS_FEM_SPACE_H

#include "models/fem/shapes.h"
#include "models/fem/vectors.h"
#include "models/sparse/matrix.h"

/* Borrows the mesh's arrays, so it lasts no longer than the call that was given them. */
typedef struct siac_fe_space {
  siac_fe_mesh mesh;
  int dimension;
  int64_t* cell_starts; /* where each cell begins in the connectivity, and where the last ends */
  int unknown_count;
  /* For each node: -1 if it is in no cell. Nodes that periodic faces join share one. */
  int* unknown_of;
  int* node_of; /* for each unknown, the node that gives it its value */
  /* For each node: bit 2 axis + side is set if it is on that periodic face. */
  uint8_t* periodic_faces;
} siac_fe_space;

/* Adopts a mesh and checks its counts. */
siac_status siac_fe_mesh_adopt(siac_fe_mesh* mesh, const siac_fe_mesh* given, siac_error* error);

/* Checks the mesh and numbers the unknowns. Release the space even after a failure. */
siac_status siac_fe_space_build(siac_fe_space* space, const siac_fe_mesh* mesh, siac_error* error);
void siac_fe_space_release(siac_fe_space* space);

static inline const int64_t* siac_fe_cell_nodes(const siac_fe_space* space, int64_t cell) {
  return space->mesh.connectivity + space->cell_starts[cell];
}

static inline const siac_fe_shape* siac_fe_cell_shape(const siac_fe_space* space, int64_t cell) {
  return siac_fe_shape_of(space->mesh.cell_types[cell]);
}

static inline siac_vector siac_fe_position(const siac_fe_space* space, int64_t node) {
  return siac_vector_at(space->mesh.coordinates + 3 * node);
}

static inline siac_vector siac_fe_chord(const siac_fe_space* space, int64_t from, int64_t to) {
  return siac_vector_add(siac_fe_position(space, to), -1.0, siac_fe_position(space, from));
}

/* `twin_of` holds each node's own index, or -1 for a node in no cell. Points the nodes of the upper
 * face along the axis to those of the lower one, and marks both in periodic_faces. */
siac_status siac_fe_join_faces(siac_fe_space* space, int axis, int* twin_of, siac_error* error);

/* Sets the flags of the unknowns on the boundary. Given a velocity, only where it points in. */
siac_status siac_fe_flag_boundary(const siac_fe_space* space, const double* velocity,
                                  uint8_t* flags, siac_error* error);

/* Couples the unknowns of each cell. Release the pattern even after a failure. */
siac_status siac_fe_pattern(const siac_fe_space* space, siac_sparsity* pattern, siac_error* error);

/* Zeroed entries to add to, for trial function u and test function v. The last two may be null. */
typedef struct siac_fe_matrices {
  double* mass;       /* (u, v) */
  double* stiffness;  /* (grad u, grad v) */
  double* convection; /* (velocity . grad u, v) */
  siac_vector velocity;
  double node_spacing; /* set to its geometric mean over the cells */
} siac_fe_matrices;

/* Refuses flat and folded cells. */
siac_status siac_fe_assemble(const siac_fe_space* space, const siac_sparsity* pattern,
                             siac_fe_matrices* matrices, const siac_execution* execution,
                             siac_error* error);

/* A cell's map from its reference cell, at one point of a rule. */
typedef struct siac_fe_map {
  double measure;          /* of the image of a unit volume; 0 if the cell is flat here */
  siac_vector orientation; /* turns round where the cell folds over */
  siac_vector duals[3];    /* the gradients of the reference coordinates */
} siac_fe_map;

siac_fe_map siac_fe_map_at(const siac_fe_space* space, int64_t cell, const siac_fe_rule* rule,
                           int point);

#endif

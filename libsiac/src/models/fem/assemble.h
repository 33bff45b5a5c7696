/* The matrices of a finite element space. */
#ifndef SIAC_MODELS_FEM_ASSEMBLE_H
#define SIAC_MODELS_FEM_ASSEMBLE_H

#include "models/fem/space.h"
#include "models/sparse/matrix.h"

/* Zeroed entries to add to, for trial function u and test function v. The last two may be null. */
typedef struct siac_fe_matrices {
  double* mass;           /* (u, v) */
  double* stiffness;      /* (grad u, grad v) */
  double* convection;     /* (velocity . grad u, v) */
  const double* velocity; /* [3], for the convection alone */
  double node_spacing;    /* set to its geometric mean over the cells */
} siac_fe_matrices;

/* Refuses flat and folded cells. */
siac_status siac_fe_assemble(const siac_fe_space* space, const siac_sparsity* pattern,
                             siac_fe_matrices* matrices, const siac_execution* execution,
                             siac_error* error);

/* A cell's map from its reference cell, at one point of a rule. */
typedef struct siac_fe_map {
  double measure;        /* of the image of a unit volume; 0 if the cell is flat here */
  double orientation[3]; /* turns round where the cell folds over */
  double duals[3][3];    /* the gradients of the reference coordinates */
} siac_fe_map;

siac_fe_map siac_fe_map_at(const siac_fe_space* space, int64_t cell, const siac_fe_rule* rule,
                           int point);

#endif

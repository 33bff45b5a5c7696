/* Hanging faces. A corner, edge or face that lies within a larger one is constrained: the field on
 * it is that of the larger one's element, its master. */
#ifndef SIAC_FACE_MESH_CONSTRAINTS_H
#define SIAC_FACE_MESH_CONSTRAINTS_H

#include "filter/face/mesh/cube.h"
#include "siac/execution.h"

typedef struct siac_constraint {
  int32_t master;
  unsigned char entity;
  /* The entity's point xi is the master's origin + the sum of xi[a] step[a] along its axes[a]. */
  unsigned char axes[3];
  double origin[3];
  double step[3];
} siac_constraint;

/* Those of element e are from list[at[e]] on. Both are null on a conforming mesh. */
typedef struct siac_constraints {
  int64_t* at;
  siac_constraint* list;
  int nested; /* 0 if some faces slide past each other, so that neither holds the other */
} siac_constraints;

/* Release the constraints after a failure too. */
siac_status siac_constraints_find(const siac_unstructured* mesh, const siac_execution* execution,
                                  siac_constraints* constraints, siac_error* error);
void siac_constraints_release(siac_constraints* constraints);

static inline int siac_is_constrained(const siac_constraints* constraints, int64_t element) {
  return constraints->at && constraints->at[element + 1] > constraints->at[element];
}

#define SIAC_FOR_EACH_CONSTRAINT(constraint, constraints, element)                                 \
  for (const siac_constraint*(constraint) =                                                        \
           (constraints).at ? (constraints).list + (constraints).at[element] : NULL;               \
       (constraint) && (constraint) < (constraints).list + (constraints).at[(element) + 1];        \
       ++(constraint))

/* The master's reference coordinates of a point on the entity. */
void siac_point_in_master(const siac_constraint* constraint, const double xi[3],
                          double in_master[3]);

#endif

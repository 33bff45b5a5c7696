/* Fitting located elements together into one grid. This needs their bounds, not their points. */
#ifndef SIAC_IMPORT_RECOVERY_ASSEMBLY_H
#define SIAC_IMPORT_RECOVERY_ASSEMBLY_H

#include "base/communicator.h"
#include "import/recovery/pattern.h"

/* What one element's nodes span along an axis. */
typedef struct siac_interval {
  double lower;
  double upper;
} siac_interval;

/* The row of elements along one direction that starts at the mesh's lowest corner. */
typedef struct siac_row {
  int direction;
  int64_t count;
  siac_interval* intervals; /* increasing, and not overlapping */
} siac_row;

typedef struct siac_assembly {
  siac_grid grid;
  siac_nodes nodes;
  int directions[3];
  double corner[3];
  double* edges[3];
  int64_t* place; /* for each element, its index in the grid, or among `held` */
  int64_t* held;  /* of a shared mesh: the indices in the grid of this process's, increasing */
  int64_t count;  /* of this process's elements */
} siac_assembly;

/* Refuses refined meshes, holes and overlaps. Release the assembly after a failure too. Peers give
 * one pattern, and find holes and overlaps only as far as the rows show them. */
siac_status siac_assemble(const siac_pattern* pattern, const siac_bounds* bounds, int64_t count,
                          const siac_peers* peers, const siac_execution* execution,
                          siac_assembly* assembly, siac_error* error);
void siac_assembly_release(siac_assembly* assembly);

/* Sets the assembly's nodes and edges from the rows. Nodes that stop short of the elements' ends
 * leave gaps; any other gap is a hole. */
siac_status siac_assembly_set_axes(const siac_pattern* pattern, const siac_row rows[3],
                                   siac_assembly* assembly, siac_error* error);

siac_status siac_refuse_holes(siac_error* error);

#endif

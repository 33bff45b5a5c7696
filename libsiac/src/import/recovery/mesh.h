#ifndef SIAC_IMPORT_RECOVERY_MESH_H
#define SIAC_IMPORT_RECOVERY_MESH_H

#include "import/recovery/assembly.h"

/* With SIAC_CENTRING_CELLS, a piece's groups end up with one member each: the cell. */
struct siac_mesh {
  int piece_count;
  siac_groups* pieces;
  int merged;
  siac_pattern pattern;
  siac_assembly assembly; /* its elements are the pieces' groups, in order */
};

#endif

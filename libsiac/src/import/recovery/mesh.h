#ifndef SIAC_IMPORT_RECOVERY_MESH_H
#define SIAC_IMPORT_RECOVERY_MESH_H

#include "import/recovery/cartesian.h"
#include "mesh/elements.h"

struct siac_mesh {
  siac_mesh_kind kind;
  int merged;
  siac_error not_cartesian; /* of every other kind */
  siac_error no_elements;   /* of SIAC_MESH_UNSUPPORTED */
  siac_cartesian cartesian; /* of SIAC_MESH_CARTESIAN */
  siac_elements elements;   /* of SIAC_MESH_SPLIT_BOXES and SIAC_MESH_GENERAL */
  siac_placement boxes;     /* of SIAC_MESH_SPLIT_BOXES: the box that each element lies in */
};

/* As siac_mesh_recover(), but with `any_edges` a Cartesian mesh may be smoothly stretched. */
siac_status siac_mesh_classify(const siac_cells* const* pieces, int piece_count,
                               siac_centring centring, int any_edges, const siac_peers* peers,
                               const siac_execution* execution, siac_mesh** mesh,
                               siac_error* error);

#endif

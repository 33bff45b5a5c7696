/* Where the values of the pieces lie on the mesh, whatever kind of piece holds them. */
#ifndef SIAC_IMPORT_INPUT_LAYOUT_H
#define SIAC_IMPORT_INPUT_LAYOUT_H

#include "import/input/catalogue.h"
#include "import/input/redistribute.h"

/* It is scratch, but for the recovered mesh. */
typedef struct siac_layout {
  siac_centring centring;
  siac_mesh_kind kind;
  const char* why_not_cartesian;
  siac_grid grid; /* of a Cartesian mesh: adopted, with no axis periodic */
  siac_frame frame;
  /* Of blocks: the elements of each of this rank's, ghosts included; none for a flat copy. */
  siac_range (*boxes)[3];
  /* Of cells. */
  const siac_mesh* recovered;
  const siac_nodes* nodes; /* null unless the values are at the points */
  int merged;              /* if neighbouring elements have their points in common */
} siac_layout;

/* The elements found in some cells, kept for as long as those do not change. Starts as zeros. */
typedef struct siac_mesh_cache {
  siac_mesh* mesh;
  siac_centring centring;
  int ranks;
  uint64_t sizes; /* a hash of the pieces', lest a broken promise read past their arrays */
} siac_mesh_cache;

void siac_mesh_cache_clear(siac_mesh_cache* cache);

siac_status siac_layout_make(siac_call* call, const siac_catalogue* catalogue,
                             siac_centring centring, siac_mesh_cache* cache, siac_layout* layout);

/* Gives one tuple for each element of a box, x fastest, from one array of all the ranks' pieces.
 * With nodes, a tuple holds all those of component 0, then of component 1, and so on. The result
 * is scratch, or the caller's own array where that will do. */
siac_status siac_layout_gather(siac_call* call, const siac_catalogue* catalogue,
                               const siac_layout* layout, const siac_array* listed,
                               const siac_range wanted[3], const siac_execution* execution,
                               siac_tuples* result);

#endif

/* Where the values of the pieces lie on the mesh, whatever kind of piece holds them. */
#ifndef SIAC_IMPORT_INPUT_LAYOUT_H
#define SIAC_IMPORT_INPUT_LAYOUT_H

#include "import/input/catalogue.h"
#include "import/input/local_mesh.h"
#include "import/input/node_grid.h"
#include "import/input/redistribute.h"

/* It is scratch, but for the recovered mesh. */
typedef struct siac_layout {
  siac_centring centring;
  siac_mesh_kind kind;
  const char* why_not_cartesian;
  siac_grid grid; /* of a Cartesian mesh or split boxes: adopted, with no axis periodic */
  siac_frame frame;
  /* Of blocks: the elements of each of this rank's, ghosts included; none for a flat copy. */
  siac_range (*boxes)[3];
  /* Null unless their points are nodes. `grid` then has one element for each point. */
  const siac_node_grid* node_grid;
  /* Of cells. */
  const siac_mesh* recovered;
  const siac_nodes* nodes; /* null unless the values are at the points */
  int merged;              /* if neighbouring elements have their points in common */
} siac_layout;

/* The elements found in some cells, kept for as long as those do not change. Starts as zeros. */
typedef struct siac_mesh_cache {
  siac_mesh* mesh;
  siac_centring centring;
  int any_edges;
  int ranks;
  uint64_t sizes; /* a hash of the pieces', lest a broken promise read past their arrays */
  /* The rest is for a mesh that is not Cartesian. It costs so much more that cells which may have
   * changed are compared with it by a hash. */
  int doubted;
  uint64_t contents;
  int samples;           /* along an axis of the blocks of cells that are elements, or 0 */
  siac_elements grouped; /* those elements */
  siac_local_mesh local;
  uint64_t versions; /* how many local meshes there have been */
} siac_mesh_cache;

void siac_mesh_cache_clear(siac_mesh_cache* cache);
/* The next cells may differ from the last. */
void siac_mesh_cache_doubt(siac_mesh_cache* cache);
/* Forgets the grouped elements and the local mesh. */
void siac_mesh_cache_ungroup(siac_mesh_cache* cache);

/* The array in each of this rank's pieces, in the one type that `format` gets on all the ranks. */
siac_status siac_tuples_of_pieces(siac_call* call, const siac_catalogue* catalogue,
                                  const siac_array* listed, siac_tuples* pieces,
                                  siac_tuples* format);

typedef struct siac_layout_wishes {
  int any_edges;     /* cells that are smoothly stretched boxes make a Cartesian mesh too */
  int nodes_on_grid; /* the points of blocks are the nodes of elements, if they are spaced so */
} siac_layout_wishes;

/* Fails for cells in which no elements are found. */
siac_status siac_layout_make(siac_call* call, const siac_catalogue* catalogue,
                             siac_centring centring, siac_layout_wishes wishes,
                             siac_mesh_cache* cache, siac_layout* layout);

/* Gives one tuple for each element of a box, x fastest, from one array of all the ranks' pieces.
 * With nodes, a tuple holds all those of component 0, then of component 1, and so on. The result
 * is scratch, or the caller's own array where that will do. */
siac_status siac_layout_gather(siac_call* call, const siac_catalogue* catalogue,
                               const siac_layout* layout, const siac_array* listed,
                               const siac_range wanted[3], const siac_execution* execution,
                               siac_tuples* result);

#endif

/* Recovers a Cartesian DG mesh from the points and cells that solvers write for viewing.
 *
 * Nodes are placed by their coordinates, never by their index, so elements, points and local axes
 * may come in any order. Time and memory are linear in the input. */
#ifndef SIAC_MESH_H
#define SIAC_MESH_H

#include "siac/coefficients.h"
#include "siac/execution.h"
#include "siac/grid.h"
#include "siac/nodal.h"
#include "siac/peers.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

/* One piece of an unstructured grid, laid out as VTK does and read in place. */
typedef struct siac_cells {
  size_t struct_size;
  int64_t point_count; /* below 2^32 - 1 */
  const void* points;  /* x, y and z of each */
  siac_type point_type;
  int index_size; /* of offsets and connectivity: 4 or 8 bytes, signed */
  int64_t cell_count;
  const void* offsets; /* cell_count + 1 positions in the connectivity */
  int64_t connectivity_count;
  const void* connectivity;
  const unsigned char* types;   /* VTK's number for each cell's type */
  const unsigned char* skipped; /* non-zero for a cell to leave out, such as a ghost; may be null */
} siac_cells;

static inline siac_cells siac_cells_defaults(void) {
  siac_cells cells;
  memset(&cells, 0, sizeof cells);
  cells.struct_size = sizeof cells;
  cells.index_size = 8;
  return cells;
}

/* Where the values are. */
typedef enum siac_centring {
  /* At the points. An element is a set of cells connected through shared points. */
  SIAC_CENTRING_POINTS = 0,
  /* In the cells. Each cell is an element with one node, its centre. */
  SIAC_CENTRING_CELLS = 1
} siac_centring;

/* Immutable once created. It keeps no pointer to the cells. */
typedef struct siac_mesh siac_mesh;

/* The pieces must together fill a box, aligned with x, y and z, with elements that are uniform in
 * stretches. SIAC_ERROR_UNSUPPORTED names what is wrong with any other mesh. */
SIAC_API siac_status siac_mesh_create(const siac_cells* const* pieces, int piece_count,
                                      siac_centring centring, const siac_execution* execution,
                                      siac_mesh** mesh, siac_error* error);

/* As siac_mesh_create(), for pieces that are spread over several processes; one may have none.
 * Each gets the whole grid and keeps only its own elements. All that they share is the rows of
 * elements along the axes, so the caller must check that every place is filled once. */
SIAC_API siac_status siac_mesh_create_shared(const siac_cells* const* pieces, int piece_count,
                                             siac_centring centring, const siac_peers* peers,
                                             const siac_execution* execution, siac_mesh** mesh,
                                             siac_error* error);

/* Returns how many elements siac_mesh_gather() writes. `places` gets their indices in the grid, x
 * fastest, in increasing order; or null if they are the whole grid. */
SIAC_API int64_t siac_mesh_places(const siac_mesh* mesh, const int64_t** places);

/* Accepts null. */
SIAC_API void siac_mesh_destroy(siac_mesh* mesh);

/* These point into the mesh. The grid's edges are null along a uniform axis. */
SIAC_API const siac_grid* siac_mesh_grid(const siac_mesh* mesh);
SIAC_API const siac_nodes* siac_mesh_nodes(const siac_mesh* mesh);

/* `directions` gets which of x, y and z (0 to 2) each of the grid's axes is, in increasing order,
 * and `corner` the mesh's lowest x, y and z. */
SIAC_API void siac_mesh_placement(const siac_mesh* mesh, int directions[3], double corner[3]);

/* Non-zero if neighbouring elements share points, so that the jumps between them are lost. Each
 * cell was then taken for an element. */
SIAC_API int siac_mesh_is_merged(const siac_mesh* mesh);

/* Copies an array into the order of siac_nodes, keeping its type. values[p] holds `components`
 * numbers for each point, or cell, of piece p. Cells of 8 or 20 nodes get the other nodes' values
 * from their serendipity polynomial. */
SIAC_API siac_status siac_mesh_gather(const siac_mesh* mesh, const void* const* values,
                                      siac_type type, int components, void* gathered,
                                      const siac_execution* execution, siac_error* error);

SIAC_END_DECLARATIONS

#endif

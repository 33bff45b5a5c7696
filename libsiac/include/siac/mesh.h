/* Recovers a DG mesh from the points and cells that solvers write for viewing.
 *
 * Elements may come in any order. On a Cartesian mesh nodes are placed by their coordinates, never
 * by their index, so points and local axes may too. Time and memory are linear in the input. */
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
  /* The marks of VTK's vtkGhostType for each point and for each cell, by siac_centring; or null.
   * Only a dataset reads them. It leaves out hidden cells, and keeps one of a cell's copies. */
  const unsigned char* ghosts[2];
} siac_cells;

static inline siac_cells siac_cells_defaults(void) {
  siac_cells cells;
  memset(&cells, 0, sizeof cells);
  cells.struct_size = sizeof cells;
  cells.index_size = 8;
  return cells;
}

/* Makes cells of a solver's own arrays, for siac_dataset_add_cells(). Their points are copies of
 * the nodes, in the same order, so the solver's values are the cells' point data as they stand.
 *
 * With several indices, the nodes make quadrilaterals or hexahedra. Their axes may come in any
 * order, and they may be equispaced, or at Lobatto, Gauss or Chebyshev points. With one index, they
 * make lines if there is only x, and otherwise triangles or tetrahedra, in any order.
 *
 * @param[in] element_count,index_count
 * @param[in] node_counts [index_count], the lengths of the nodes' indices; those of 1 are ignored
 * @param[in] x,y,z [element_count][node_counts[0]][node_counts[1]]...; z, or y and z, may be null
 * @param[in] type of x, y and z
 * @param[out] cells Release them with siac_cells_destroy(). */
SIAC_API siac_status siac_cells_from_nodes(int64_t element_count, int index_count,
                                           const int* node_counts, const void* x, const void* y,
                                           const void* z, siac_type type, siac_cells** cells,
                                           siac_error* error);

/* @param[in,out] cells those of siac_cells_from_nodes(), or null */
SIAC_API void siac_cells_destroy(siac_cells* cells);

/* Where the values are. */
typedef enum siac_centring {
  /* At the points. An element is a set of cells connected through shared points. */
  SIAC_CENTRING_POINTS = 0,
  /* In the cells. Each cell is an element with one node, its centre. */
  SIAC_CENTRING_CELLS = 1
} siac_centring;

/* What a mesh is, which decides how it is filtered. */
typedef enum siac_mesh_kind {
  /* Elements that fill a box along x, y and z, and are uniform in stretches. A dataset
   * takes any sizes for modal data, or with its option `rectilinear`. */
  SIAC_MESH_CARTESIAN = 0,
  /* Triangles, tetrahedra or wedges of one order that tile the boxes of such a grid. */
  SIAC_MESH_SPLIT_BOXES = 1,
  /* Any other lines, triangles, quadrilaterals, tetrahedra, hexahedra, wedges or pyramids. */
  SIAC_MESH_GENERAL = 2,
  /* Cells in which no elements are found: none at all, polyhedra, Bezier cells, or cut elements. */
  SIAC_MESH_UNSUPPORTED = 3
} siac_mesh_kind;

/* Immutable once created. It keeps no pointer to the cells. */
typedef struct siac_mesh siac_mesh;

/* Finds the elements in a solver's cells, and classifies the mesh. No shape is an error; damaged
 * cells are. Processes that each hold some of the pieces call it together, keep their own elements,
 * and all reach the same kind and reason.
 *
 * @param[in] pieces [piece_count] This process's cells.
 * @param[in] piece_count 1 or more; with `peers`, it may be 0.
 * @param[in] centring Where the values are.
 * @param[in] peers,execution Either may be null.
 * @param[out] mesh Release it with siac_mesh_destroy(). */
SIAC_API siac_status siac_mesh_recover(const siac_cells* const* pieces, int piece_count,
                                       siac_centring centring, const siac_peers* peers,
                                       const siac_execution* execution, siac_mesh** mesh,
                                       siac_error* error);

/* As siac_mesh_recover(), but any mesh that is not Cartesian is refused, with the reason, as
 * SIAC_ERROR_UNSUPPORTED. Each of several processes gets the whole grid. They exchange only the
 * rows of elements along the axes, so the caller must check that every place is filled once.
 *
 * @param[in] pieces,piece_count,centring,peers,execution As above.
 * @param[out] mesh As above. */
SIAC_API siac_status siac_mesh_create(const siac_cells* const* pieces, int piece_count,
                                      siac_centring centring, const siac_execution* execution,
                                      siac_mesh** mesh, siac_error* error);
SIAC_API siac_status siac_mesh_create_shared(const siac_cells* const* pieces, int piece_count,
                                             siac_centring centring, const siac_peers* peers,
                                             const siac_execution* execution, siac_mesh** mesh,
                                             siac_error* error);

/* Releases a mesh.
 *
 * @param[in,out] mesh May be null. */
SIAC_API void siac_mesh_destroy(siac_mesh* mesh);

/* Returns the mesh's kind.
 *
 * @param[in] mesh A null one is SIAC_MESH_UNSUPPORTED.
 * @param[out] why_not_cartesian Gets a sentence that the mesh owns, or null for a Cartesian mesh.
 *   May be null. */
SIAC_API siac_mesh_kind siac_mesh_classification(const siac_mesh* mesh,
                                                 const char** why_not_cartesian);

/* Returns how many elements this process has.
 *
 * @param[in] mesh A null one has none. */
SIAC_API int64_t siac_mesh_element_count(const siac_mesh* mesh);

/* Returns non-zero if neighbouring elements share points, so that the jumps between them are lost.
 * Each cell was then taken for an element.
 *
 * @param[in] mesh May be null. */
SIAC_API int siac_mesh_is_merged(const siac_mesh* mesh);

/* These return the grid of a Cartesian mesh or of split boxes, and the nodes of a Cartesian mesh's
 * elements; otherwise null. Both point into the mesh. Edges are null along a uniform axis.
 *
 * @param[in] mesh May be null. */
SIAC_API const siac_grid* siac_mesh_grid(const siac_mesh* mesh);
SIAC_API const siac_nodes* siac_mesh_nodes(const siac_mesh* mesh);

/* Says where the grid lies in space. A mesh that has none gives zeros.
 *
 * @param[in] mesh May be null.
 * @param[out] directions [3] Which of x, y and z (0 to 2) each of the grid's axes is, in increasing
 *   order. May be null.
 * @param[out] corner [3] The mesh's lowest x, y and z. May be null. */
SIAC_API void siac_mesh_placement(const siac_mesh* mesh, int directions[3], double corner[3]);

/* Returns how many elements siac_mesh_gather() writes.
 *
 * @param[in] mesh One that is null or not Cartesian gives 0.
 * @param[out] places Gets the elements' indices in the grid, x fastest, in increasing order; or
 * null if they are the whole grid. May be null. */
SIAC_API int64_t siac_mesh_places(const siac_mesh* mesh, const int64_t** places);

/* Copies an array into the order of siac_nodes, keeping its type. Cells of 8 or 20 nodes get the
 * other nodes' values from their serendipity polynomial.
 *
 * @param[in] mesh A Cartesian one.
 * @param[in] values [piece][point or cell][components] A piece without elements may give null.
 * @param[in] type Of `values` and `gathered`.
 * @param[in] components 1 or more.
 * @param[out] gathered [element][components][node]
 * @param[in] execution May be null. */
SIAC_API siac_status siac_mesh_gather(const siac_mesh* mesh, const void* const* values,
                                      siac_type type, int components, void* gathered,
                                      const siac_execution* execution, siac_error* error);

SIAC_END_DECLARATIONS

#endif

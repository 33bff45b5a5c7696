/* The unstructured mesh that continuous finite elements live on. */
#ifndef SIAC_FE_MESH_H
#define SIAC_FE_MESH_H

#include "siac/export.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The values, and the order of a cell's nodes, are VTK's. Quadratic cells may be curved. */
typedef enum siac_fe_cell {
  SIAC_FE_INTERVAL = 3,
  SIAC_FE_TRIANGLE = 5,
  SIAC_FE_QUADRILATERAL = 9,
  SIAC_FE_TETRAHEDRON = 10,
  SIAC_FE_HEXAHEDRON = 12,
  SIAC_FE_QUADRATIC_INTERVAL = 21,
  SIAC_FE_QUADRATIC_TRIANGLE = 22,
  SIAC_FE_QUADRATIC_TETRAHEDRON = 24
} siac_fe_cell;

/* A conforming mesh: neighbours share a whole face and its nodes, and a face of one cell alone is
 * boundary. All cells are of one kind, except that triangles and quadrilaterals mix. Curves and
 * surfaces may lie anywhere in space. The arrays are read only during the call that takes them. */
typedef struct siac_fe_mesh {
  size_t struct_size;
  int64_t node_count;
  const double* coordinates; /* x, y and z of each node */
  int64_t cell_count;
  const uint8_t* cell_types; /* a siac_fe_cell for each cell */
  int64_t connectivity_size;
  const int64_t* connectivity; /* the nodes of cell 0, then of cell 1, and so on */
  /* Joins the two faces of the bounding box along x, y or z, whose nodes must match. A field's
   * values on the upper face are then ignored in favour of those on the lower one. */
  int periodic[3];
} siac_fe_mesh;

static inline siac_fe_mesh siac_fe_mesh_defaults(void) {
  siac_fe_mesh mesh;
  memset(&mesh, 0, sizeof mesh);
  mesh.struct_size = sizeof mesh;
  return mesh;
}

#endif

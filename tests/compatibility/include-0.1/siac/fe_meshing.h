/* Making meshes: those of Connors and Layton's experiments, and quadratic ones from linear ones.
 *
 * A mesh made here owns its arrays. The caller may set its `periodic`, and nothing else. */
#ifndef SIAC_FE_MESHING_H
#define SIAC_FE_MESHING_H

#include "siac/fe_mesh.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

typedef enum siac_fe_layout {
  /* Equal elements on [0, length], none longer than `size`. */
  SIAC_FE_LAYOUT_INTERVAL = 0,
  /* Elements of `size` and half of it in turn; the last one ends at `length`. */
  SIAC_FE_LAYOUT_ALTERNATING_INTERVAL = 1,
  /* Delaunay triangles on [0, length] x [0, height], from a lattice of spacing at most `size` whose
   * inner points are moved at random, the same way each time. Opposite sides match. */
  SIAC_FE_LAYOUT_DELAUNAY_RECTANGLE = 2
} siac_fe_layout;

/* A mesh of at most a million linear elements. Intervals ignore `height`. */
SIAC_API siac_status siac_fe_mesh_create(siac_fe_layout layout, double length, double height,
                                         double size, siac_fe_mesh** mesh, siac_error* error);

/* A copy of a mesh of simplices in which each edge has a middle node. New nodes follow the old. */
SIAC_API siac_status siac_fe_mesh_create_quadratic(const siac_fe_mesh* given, siac_fe_mesh** mesh,
                                                   siac_error* error);

/* For the meshes made above alone. Takes null too. */
SIAC_API void siac_fe_mesh_destroy(siac_fe_mesh* mesh);

/* The largest distance between two nodes of a cell, the papers' h, of any mesh. */
SIAC_API siac_status siac_fe_mesh_diameter(const siac_fe_mesh* mesh, double* diameter,
                                           siac_error* error);

SIAC_END_DECLARATIONS

#endif

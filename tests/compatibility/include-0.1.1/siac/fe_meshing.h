/* Making and checking meshes for the finite elements.
 *
 * A mesh made here owns its arrays. The caller may set its `periodic`, and nothing else. */
#ifndef SIAC_FE_MESHING_H
#define SIAC_FE_MESHING_H

#include "siac/fe_mesh.h"
#include "siac/mesh.h"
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

/* Makes a mesh of Connors and Layton's experiments, with at most a million linear elements.
 *
 * @param[in] layout Which one.
 * @param[in] length,height Its sides, which must be positive. Intervals ignore `height`.
 * @param[in] size The length of an element.
 * @param[out] mesh The new mesh. */
SIAC_API siac_status siac_fe_mesh_create(siac_fe_layout layout, double length, double height,
                                         double size, siac_fe_mesh** mesh, siac_error* error);

/* Makes a mesh of the cells of the highest dimension, with the same points in the same order.
 * Polylines and strips are split up; pixels, voxels, small polygons and Lagrange cells become
 * the siac_fe_cell that they are. Any other cell is SIAC_ERROR_UNSUPPORTED.
 *
 * @param[in] given The cells. Those that are skipped do not count.
 * @param[out] mesh The new mesh. */
SIAC_API siac_status siac_fe_mesh_create_from_cells(const siac_cells* given, siac_fe_mesh** mesh,
                                                    siac_error* error);

/* Copies a mesh and gives each edge a middle node. New nodes follow the old.
 *
 * @param[in] given A mesh of simplices.
 * @param[out] mesh The new mesh. */
SIAC_API siac_status siac_fe_mesh_create_quadratic(const siac_fe_mesh* given, siac_fe_mesh** mesh,
                                                   siac_error* error);

/* Frees a mesh.
 *
 * @param[in] mesh One that was made above, or null. */
SIAC_API void siac_fe_mesh_destroy(siac_fe_mesh* mesh);

/* Looks for cells that touch without sharing their nodes, between which the filter and the
 * solver would see a boundary. If most do, as in DG output, that is SIAC_ERROR_DATA. Seams and
 * hanging nodes give a warning.
 *
 * @param[in] mesh Any mesh.
 * @param[out] warning [size]: a sentence, or an empty string if there is nothing to say.
 * @param[in] size At least 1. A longer text is cut short; 512 bytes hold any. */
SIAC_API siac_status siac_fe_mesh_inspect(const siac_fe_mesh* mesh, char* warning, size_t size,
                                          siac_error* error);

/* Finds the largest distance between two nodes of a cell, the papers' h.
 *
 * @param[in] mesh Any mesh.
 * @param[out] diameter One number. */
SIAC_API siac_status siac_fe_mesh_diameter(const siac_fe_mesh* mesh, double* diameter,
                                           siac_error* error);

SIAC_END_DECLARATIONS

#endif

/* The bits of VTK's marks for ghost points and cells. */
#ifndef SIAC_MESH_GHOSTS_H
#define SIAC_MESH_GHOSTS_H

enum {
  SIAC_GHOST_DUPLICATE = 1, /* of a point or a cell */
  SIAC_GHOST_HIDDEN_POINT = 2,
  SIAC_GHOST_REFINED_CELL = 8,
  SIAC_GHOST_HIDDEN_CELL = 32
};

#endif

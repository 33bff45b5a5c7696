/* A reference cell, divided evenly into linear cells of its own shape, or kept whole as a Lagrange
 * cell with the same points. */
#ifndef SIAC_MESH_SUBCELLS_H
#define SIAC_MESH_SUBCELLS_H

#include "mesh/reference.h"
#include "siac/status.h"

/* A cube has 8 corners, 12 edges, 6 faces and an inside. Each is an entity. */
enum { SIAC_MAX_ENTITIES = 27 };

typedef struct siac_divided_cell {
  const siac_reference* cell;
  int parts;
  int point_count;
  int (*places)[3]; /* of the points in the lattice, entity by entity */
  double (*xi)[3];  /* the same in the reference cell */
  int* point_at;    /* for each place in the cube around the lattice, x fastest */
  int entity_count; /* of those that have points */
  unsigned corners_of[SIAC_MAX_ENTITIES]; /* a bit for each */
  int first_of[SIAC_MAX_ENTITIES + 1];
  signed char entity_with[1 << SIAC_MAX_CORNERS]; /* those corners; or -1 */
  int cell_count;
  int cell_type; /* VTK's */
  int cell_size; /* the points of each */
  int* cells[2]; /* [cell][point]: right-handed, and left-handed */
} siac_divided_cell;

siac_status siac_check_parts(int parts, int dimension, siac_error* error);

/* Returns 0 if memory runs out. Release the result even so. */
int siac_divide_cell(const siac_reference* cell, int parts, int lagrange,
                     siac_divided_cell* divided);
void siac_divided_cell_release(siac_divided_cell* divided);

/* The cells' points in VTK's order, for an element whose map may mirror the reference cell. Up to
 * its version 9.6, VTK wants linear wedges left-handed. */
static inline const int* siac_divided_corners(const siac_divided_cell* divided, int mirrored) {
  return divided->cells[mirrored != (divided->cell_type == siac_cell_linear_type(SIAC_CELL_WEDGE))];
}

static inline int* siac_divided_point(const siac_divided_cell* divided, const int place[3]) {
  const int n = divided->parts + 1;
  return divided->point_at + ((int64_t)place[2] * n + place[1]) * n + place[0];
}

#endif

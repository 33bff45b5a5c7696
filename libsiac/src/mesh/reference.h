/* Reference cells. Each is a unit simplex along its first axes, times [0, 1] along the others, so
 * that one formula serves lines, triangles, quadrilaterals, tetrahedra, hexahedra and wedges. */
#ifndef SIAC_MESH_REFERENCE_H
#define SIAC_MESH_REFERENCE_H

#include "mesh/cell_types.h"

enum { SIAC_MAX_CORNERS = 8, SIAC_MAX_FACES = 6 };

typedef struct siac_reference {
  siac_cell_shape shape;
  int dimension;
  int simplex_axes;
  int corners;
  int faces;
  double volume;
  double centre[3];
  int corner[SIAC_MAX_CORNERS][3]; /* in VTK's order */
} siac_reference;

/* Null for a pyramid or SIAC_CELL_OTHER. */
const siac_reference* siac_reference_of(siac_cell_shape shape);

/* The hat functions: each is 1 at one corner and 0 at the others. `slopes` may be null. */
void siac_reference_hats(const siac_reference* cell, const double xi[3], double* hats,
                         double (*slopes)[3]);

/* How far inside each face a point is: 0 on the face, and 1 at the far side of the cell. */
void siac_reference_depths(const siac_reference* cell, const double xi[3], double* depths);

/* The least of those depths, which is negative outside. */
double siac_reference_depth(const siac_reference* cell, const double xi[3]);

/* Moves a point that is outside onto the boundary. */
void siac_reference_clamp(const siac_reference* cell, double xi[3]);

/* One bit for each corner of a face. */
unsigned siac_reference_face(const siac_reference* cell, int face);

/* Whether an edge joins two corners. */
int siac_reference_joins(const siac_reference* cell, int a, int b);

/* Counts the points of the lattice that divides each axis into order[axis] parts and, unless
 * `lattice` is null, lists them, x fastest. The simplex's axes have one order. */
int64_t siac_reference_lattice(const siac_reference* cell, const int order[3], int (*lattice)[3]);

#endif

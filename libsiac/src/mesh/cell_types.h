/* VTK's cell types, by the numbers of its file formats. */
#ifndef SIAC_MESH_CELL_TYPES_H
#define SIAC_MESH_CELL_TYPES_H

#include <stdint.h>

typedef enum siac_cell_shape {
  SIAC_CELL_LINE,
  SIAC_CELL_TRIANGLE,
  SIAC_CELL_QUADRILATERAL,
  SIAC_CELL_TETRAHEDRON,
  SIAC_CELL_HEXAHEDRON,
  SIAC_CELL_WEDGE,
  SIAC_CELL_PYRAMID,
  SIAC_CELL_OTHER /* vertices, polygons, polyhedra, and numbers that VTK does not define */
} siac_cell_shape;

/* How a cell's points describe it. */
typedef enum siac_cell_layout {
  SIAC_LAYOUT_CORNERS_FIRST, /* corners in order around each face, then any other nodes */
  SIAC_LAYOUT_X_FASTEST,     /* a pixel's or voxel's corners */
  SIAC_LAYOUT_CHAIN,         /* any two points in a row are a line, or any three a triangle */
  SIAC_LAYOUT_UNORDERED,     /* a polyhedron's */
  SIAC_LAYOUT_CONTROL_POINTS /* a Bezier cell's, which need not lie in it */
} siac_cell_layout;

typedef struct siac_cell_type {
  const char* name; /* as in "a quadratic triangle" */
  siac_cell_shape shape;
  int dimension;
  int order;  /* 1 for a linear cell; 0 where the number of points tells it */
  int points; /* 0 for any number */
  siac_cell_layout layout;
} siac_cell_type;

/* Never null: an unknown number gives SIAC_CELL_OTHER, of dimension 0. */
const siac_cell_type* siac_cell_type_of(int type);

/* The type's shape, but a polygon of 3 or 4 points is a triangle or quadrilateral, and a polyhedron
 * of 4 or 8 is a tetrahedron or, if its points bear that out, a hexahedron. */
siac_cell_shape siac_cell_shape_of(int type, int64_t points);

/* The order of a cell with that many points, or 0 if the type cannot have them. */
int siac_cell_order(int type, int64_t points);

/* These three take any shape but SIAC_CELL_OTHER. */
int siac_cell_dimension(siac_cell_shape shape);
int siac_cell_is_simplex(siac_cell_shape shape);
/* The nodes of a complete Lagrange cell: with order 1, the corners. */
int64_t siac_cell_nodes(siac_cell_shape shape, int64_t order);

/* The linear type with the shape and its corners first, and the type of any order. */
int siac_cell_linear_type(siac_cell_shape shape);
int siac_cell_lagrange_type(siac_cell_shape shape);

#endif

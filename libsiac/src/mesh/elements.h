/* Elements of any shape: where each lies, and where its values are among a solver's. */
#ifndef SIAC_MESH_ELEMENTS_H
#define SIAC_MESH_ELEMENTS_H

#include "mesh/box_tree.h"
#include "mesh/node_set.h"

#include <string.h>

/* So that the corners of all of them can be counted in 32 bits. */
enum { SIAC_MAX_ELEMENTS = (1 << 28) - 1, SIAC_MAX_ELEMENT_TYPES = 64 };

typedef struct siac_element_type {
  siac_node_set nodes;
  siac_modes geometry_modes;
} siac_element_type;

typedef struct siac_elements {
  int dimension;
  int64_t count;
  int type_count; /* the types are the same on every process */
  siac_element_type types[SIAC_MAX_ELEMENT_TYPES];
  unsigned char* type_of;
  /* Element e has the vectors from geometry_at[e] on: its corners and, if it is curved, the
   * coefficients of its position less the first corner's. */
  int64_t* geometry_at;
  double (*geometry)[3];
  float* tolerance; /* how far its corners may be off, as a fraction of its shortest edge */
  /* Piece p has the elements from piece_at[p] on. The values of element e, in the order of its node
   * set, are those of the piece's points or cells that are listed from nodes + node_at[e] on. */
  int piece_count;
  int64_t* piece_at;
  int64_t* node_at;
  uint32_t* nodes;
} siac_elements;

void siac_elements_release(siac_elements* elements);

/* The map from a reference cell to one element. */
typedef struct siac_element_map {
  const siac_reference* cell;
  double (*corners)[3];
  int curved_terms; /* 0 for the corners' hat functions alone */
  const siac_modes* modes;
} siac_element_map;

static inline siac_element_map siac_element_map_of(const siac_elements* elements, int64_t element) {
  const siac_modes* modes = &elements->types[elements->type_of[element]].geometry_modes;
  const int64_t* at = elements->geometry_at + element;
  return (siac_element_map){modes->cell, elements->geometry + at[0],
                            (int)(at[1] - at[0]) - modes->cell->corners, modes};
}

/* The map at one point. */
typedef struct siac_jacobian {
  double offset[3];     /* the position, less the first corner's */
  double tangent[3][3]; /* its derivative along each reference axis */
  double dual[3][3];    /* the gradient of each reference coordinate, along the element */
  double measure;       /* of length, area or volume; only a volume's can be negative */
} siac_jacobian;

void siac_element_jacobian(const siac_element_map* map, const double xi[3], siac_jacobian* at);
/* Sets the duals and the measure from the tangents. */
void siac_jacobian_set_duals(int dimension, siac_jacobian* at);

/* The gradient in space of the depth behind a face. */
void siac_depth_gradient(const siac_reference* cell, int face, const siac_jacobian* at,
                         double gradient[3]);

/* Gives a point's position; the first gives the corners' hats there too. */
void siac_element_place(const siac_element_map* map, const double xi[3], double* hats,
                        double position[3]);
void siac_element_point(const siac_element_map* map, const double xi[3], double position[3]);

/* Improves `xi` until it maps to the point or, on a curve or surface, to the nearest one; it may
 * leave the reference cell. Returns the distance that remains, or infinity if the search failed. */
double siac_element_invert(const siac_element_map* map, const double point[3], double xi[3]);

/* The lengths of the shortest edge that is not collapsed, and of the longest. */
void siac_element_edges(const siac_element_map* map, double* shortest, double* longest);

/* A box that holds an element, and anything within its tolerance or `margin` times its longest
 * edge. */
siac_bounding_box siac_element_bounds(const siac_elements* elements, int64_t element,
                                      double margin);

#endif

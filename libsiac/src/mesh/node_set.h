/* The nodes at which an element's values are given, and the way from those values to its modes. */
#ifndef SIAC_MESH_NODE_SET_H
#define SIAC_MESH_NODE_SET_H

#include "math/families.h"
#include "math/tensor.h"
#include "mesh/modes.h"
#include "siac/status.h"

/* Elements with equal keys have the same lattice of nodes. */
typedef struct siac_node_key {
  int shape;
  int order[3]; /* 0 beyond the dimension */
  int count;    /* below the lattice's for a serendipity cell */
} siac_node_key;

/* The key of a complete cell with one order. */
siac_node_key siac_node_key_of(siac_cell_shape shape, int order);

/* Moves on to the next orders under which the shape's whole lattice has the key's count. They start
 * as zeros. Returns 0 if there are no more. */
int siac_node_key_advance(siac_node_key* key);

/* Lists as many modes as the key has nodes, as siac_modes_list() does. */
int siac_node_key_modes(const siac_node_key* key, siac_modes* modes);

/* Lists the nodes' places in the lattice, x fastest. `lattice` has room for a complete cell. */
void siac_node_key_lattice(const siac_node_key* key, int (*lattice)[3]);

/* The number of the entry of a list that is `place`, or -1. */
int siac_lattice_find(int count, int (*lattice)[3], const int place[3]);
/* The same, and far quicker, for a list that runs x fastest. */
int siac_lattice_search(int count, int (*lattice)[3], const int place[3]);

typedef struct siac_node_set {
  siac_node_key key;
  int (*lattice)[3];
  double (*position)[3]; /* in the reference cell */
  siac_modes modes;      /* as many as nodes */
  /* The modes at the nodes are Q R, with Q orthogonal. Q' times the values is their spectrum, in
   * which rounding adds as much to every entry, however ill-conditioned the nodes are. */
  double* q;         /* [entry][node] */
  double* r_inverse; /* [entry][mode], for mode <= entry */
  /* Where the nodes of a line, quadrilateral or hexahedron lie in rows, those two are null. They
   * are then products of one matrix for each axis: Q', the inverse of R, and both in turn. */
  siac_axis_matrices to_spectrum;
  siac_axis_matrices from_spectrum;
  siac_axis_matrices to_modes;
} siac_node_set;

/* Allocates a set, with no positions yet. Release it after a failure too. */
siac_status siac_node_set_create(const siac_node_key* key, siac_node_set* set, siac_error* error);
void siac_node_set_release(siac_node_set* set);

/* Puts the nodes where a family has them. Inside a simplex, whose family must reach the ends, they
 * are warped as by Warburton (2006), with no blending. */
void siac_node_set_place(siac_node_set* set, siac_family family);

/* Puts those of a triangle or tetrahedron of order 4 or more at Lobatto nodes that are also
 * blended, as in Hesthaven and Warburton's codes. */
void siac_node_set_warp_and_blend(siac_node_set* set);

/* Computes Q and R from the positions, in place of any that it had. */
siac_status siac_node_set_factor(siac_node_set* set, siac_error* error);
void siac_node_set_drop_factors(siac_node_set* set);

/* The three steps together. */
siac_status siac_node_set_of_family(const siac_node_key* key, siac_family family,
                                    siac_node_set* set, siac_error* error);

/* The first `count` entries of the spectrum of values at the nodes. */
void siac_node_set_spectrum(const siac_node_set* set, const double* values, int count,
                            double* spectrum);

/* Turns those entries into the coefficients of the least-squares fit by the first `count` modes. */
void siac_node_set_solve(const siac_node_set* set, int count, double* spectrum);

/* Both steps together. */
void siac_node_set_fit(const siac_node_set* set, const double* values, int count, double* modes);

#endif

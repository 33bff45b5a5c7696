/* The reference cells: unit simplices and cubes, their shape functions and quadrature rules. */
#ifndef SIAC_MODELS_FEM_SHAPES_H
#define SIAC_MODELS_FEM_SHAPES_H

#include "mesh/cell_types.h"
#include "siac/fe_mesh.h"

enum { SIAC_FE_MAX_NODES = 10, SIAC_FE_MAX_POINTS = 100 };

typedef struct siac_fe_shape {
  int dimension;
  int degree;
  int simplex;
  int nodes;
  int facets;
  int facet_corners;
  int facet_nodes;
  const int (*facet)[6]; /* each facet's nodes: its corners, in order around it, then the rest */
} siac_fe_shape;

/* The corners that each midpoint lies between. Lower dimensions use the first ones. */
extern const int siac_fe_simplex_edges[6][2];

/* The siac_fe_cell of that shape and degree, or 0 if there is none. */
int siac_fe_cell_of(siac_cell_shape shape, int degree);

/* Has no nodes if the type is no siac_fe_cell. */
siac_fe_shape siac_fe_shape_of(int type);

/* The shape functions at the points of a quadrature rule. */
typedef struct siac_fe_rule {
  siac_fe_shape shape;
  int points;
  double weights[SIAC_FE_MAX_POINTS];
  double values[SIAC_FE_MAX_POINTS][SIAC_FE_MAX_NODES];
  double slopes[SIAC_FE_MAX_POINTS][SIAC_FE_MAX_NODES][3];
} siac_fe_rule;

/* A mesh has at most one kind of simplex and one kind of cube, so two rules serve it. */
typedef struct siac_fe_rules {
  int surplus; /* the degrees, up to 3, that the rules integrate beyond a mass matrix's */
  siac_fe_rule of[2];
} siac_fe_rules;

/* Null if memory is short. Release with free(). */
siac_fe_rules* siac_fe_rules_create(int surplus);

/* Tabulates the rule when it is first asked for. */
const siac_fe_rule* siac_fe_rule_for(siac_fe_rules* rules, const siac_fe_shape* shape);

#endif

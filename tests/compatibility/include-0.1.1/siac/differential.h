/* The differential filter and van Cittert deconvolution of continuous finite element fields, after
 * Connors and Layton, Math. Comp. 79 (2010).
 *
 * The average G phi is the field with, for every test function v (their 2.2),
 *
 *   radius^2 (grad G phi, grad v) + (G phi, v) = (phi, v).
 *
 * Deconvolution of order N leaves the fluctuation phi - D_N G phi = (I - G)^(N+1) phi (2.13).
 * Create a filter once for a mesh and a radius, and apply it to any number of fields. */
#ifndef SIAC_DIFFERENTIAL_H
#define SIAC_DIFFERENTIAL_H

#include "siac/coefficients.h"
#include "siac/execution.h"
#include "siac/fe_mesh.h"
#include "siac/grid.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

/* Immutable, so threads may share one. */
typedef struct siac_differential siac_differential;

typedef enum siac_differential_boundary {
  SIAC_DIFFERENTIAL_KEEP_VALUES = 0, /* G phi = phi on the boundary */
  SIAC_DIFFERENTIAL_ZERO = 1,        /* G phi = 0 there */
  SIAC_DIFFERENTIAL_NATURAL = 2      /* no flux through it, which conserves the integral */
} siac_differential_boundary;

/* How a filter on an unstructured mesh solves its equation. */
typedef enum siac_differential_solver {
  SIAC_DIFFERENTIAL_AUTO = 0,     /* factors the matrix unless that would cost too much */
  SIAC_DIFFERENTIAL_DIRECT = 1,   /* a sparse Cholesky factor, made once */
  SIAC_DIFFERENTIAL_ITERATIVE = 2 /* conjugate gradients, in memory linear in the mesh */
} siac_differential_solver;

/* Wherever a function takes this struct, null means the defaults. */
typedef struct siac_differential_options {
  size_t struct_size;
  double radius; /* 0: the geometric mean, over the cells, of the distance between nodes */
  siac_differential_boundary boundary;
  siac_differential_solver solver;
  /* For a periodic axis of a grid: non-zero if fields repeat their first plane of nodes at the
   * end. The repeated values are ignored. */
  int repeated_ends[3];
} siac_differential_options;

static inline siac_differential_options siac_differential_options_defaults(void) {
  siac_differential_options options;
  memset(&options, 0, sizeof options);
  options.struct_size = sizeof options;
  return options;
}

/* A field and what to make of it. Each array holds `components` values for node 0, then for node
 * 1, and so on. Any output may be null; none may overlap another array. */
typedef struct siac_differential_fields {
  size_t struct_size;
  int components;
  int order;            /* N >= 0 */
  const double* values; /* phi, which must be finite */
  double* average;      /* G phi */
  double* deconvolved;  /* D_N G phi */
  double* fluctuation;  /* phi - D_N G phi */
  /* One number: the largest difference between the values of two nodes that a periodic axis
   * joins. The fluctuation includes such differences. */
  double* end_mismatch;
} siac_differential_fields;

static inline siac_differential_fields siac_differential_fields_defaults(const double* values) {
  siac_differential_fields fields;
  memset(&fields, 0, sizeof fields);
  fields.struct_size = sizeof fields;
  fields.components = 1;
  fields.values = values;
  return fields;
}

/* Makes a filter on an unstructured mesh. Nodes that belong to no cell keep their values.
 *
 * @param[in] mesh A conforming mesh; siac_fe_mesh_inspect() checks that.
 * @param[in] options Null for the defaults.
 * @param[in] execution Null for the defaults.
 * @param[out] filter The new filter. */
SIAC_API siac_status siac_differential_create(const siac_fe_mesh* mesh,
                                              const siac_differential_options* options,
                                              const siac_execution* execution,
                                              siac_differential** filter, siac_error* error);

/* Makes a filter for multilinear elements on a Cartesian grid, which needs no matrix. Matrix
 * products go to BLAS, whose threads siac_execution does not govern.
 *
 * @param[in] grid With any spacing. An axis has elements + 1 nodes, or `elements` if it is
 *   periodic without repeated ends. Nodes run with x fastest.
 * @param[in] options Null for the defaults.
 * @param[out] filter The new filter. */
SIAC_API siac_status siac_differential_create_on_grid(const siac_grid* grid,
                                                      const siac_differential_options* options,
                                                      siac_differential** filter,
                                                      siac_error* error);

/* Makes the same filter for a grid that is known by its nodes alone. A periodic axis without
 * repeated ends must be evenly spaced, and its period is one spacing more than its length.
 *
 * @param[in] nodes A grid whose edges are the nodes, so that every axis has elements + 1. An
 *   axis of 0 elements is left out.
 * @param[in] options Null for the defaults.
 * @param[out] filter The new filter. */
SIAC_API siac_status siac_differential_create_on_nodes(const siac_grid* nodes,
                                                       const siac_differential_options* options,
                                                       siac_differential** filter,
                                                       siac_error* error);

/* What a field shows of the two ends of a periodic axis. */
typedef enum siac_ends {
  SIAC_ENDS_EITHER = 0,   /* nothing: it is flat there, or the axis is not periodic */
  SIAC_ENDS_REPEATED = 1, /* the last plane of nodes is the first one again */
  SIAC_ENDS_DISTINCT = 2  /* the last plane is one spacing short of the first */
} siac_ends;

/* Judges from a field whether periodic axes repeat their first plane of nodes. Set
 * `repeated_ends` unless the answer is SIAC_ENDS_DISTINCT.
 *
 * @param[in] nodes As for siac_differential_create_on_nodes().
 * @param[in] values [nodes][components], with x fastest.
 * @param[in] components At least 1.
 * @param[in] tolerance The difference up to which two values are the same.
 * @param[out] ends [3]: one for each axis. */
SIAC_API siac_status siac_differential_find_ends(const siac_grid* nodes, const double* values,
                                                 int components, double tolerance,
                                                 siac_ends ends[3], siac_error* error);

/* Returns the difference up to which two of a field's values are the same. An `end_mismatch`
 * above it means that the field is not periodic.
 *
 * @param[in] values [count][components]. Null gives 0.
 * @param[in] count,components The numbers of nodes, and of values at each.
 * @param[in] stored The type that the values had before they were doubles. */
SIAC_API double siac_differential_tolerance(const double* values, int64_t count, int components,
                                            siac_type stored);

/* Returns the radius in use.
 *
 * @param[in] filter Null gives 0. */
SIAC_API double siac_differential_radius(const siac_differential* filter);

/* Returns the number of nodes that a field has.
 *
 * @param[in] filter Null gives 0. */
SIAC_API int64_t siac_differential_node_count(const siac_differential* filter);

/* Filters a field, at the cost of order + 1 solves for each component.
 *
 * @param[in] filter The filter.
 * @param[in] fields The field, and the arrays to fill, each [nodes][components]. After a failure
 *   they are undefined.
 * @param[in] execution Null for the defaults. */
SIAC_API siac_status siac_differential_apply(const siac_differential* filter,
                                             const siac_differential_fields* fields,
                                             const siac_execution* execution, siac_error* error);

/* Frees a filter.
 *
 * @param[in] filter May be null. */
SIAC_API void siac_differential_destroy(siac_differential* filter);

SIAC_END_DECLARATIONS

#endif

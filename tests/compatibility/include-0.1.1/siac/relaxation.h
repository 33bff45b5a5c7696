/* Continuous finite elements with time relaxation for u_t + a . grad u = f, after Connors and
 * Layton, Math. Comp. 79 (2010). For every test function v,
 *
 *   (u_t + a . grad u, v) + relaxation term = (f, v),
 *
 * stepped by the trapezoidal rule, with f at the middle of each step. u* is the fluctuation of
 * siac/differential.h. Values are prescribed wherever a points into the mesh, unless the mesh is
 * periodic there. */
#ifndef SIAC_RELAXATION_H
#define SIAC_RELAXATION_H

#include "siac/differential.h"

SIAC_BEGIN_DECLARATIONS

/* A solution in progress. For one thread at a time. */
typedef struct siac_relaxation siac_relaxation;

typedef enum siac_relaxation_form {
  SIAC_RELAXATION_SYMMETRIC = 0,        /* chi (u*, v*), their (1.5) */
  SIAC_RELAXATION_SIMPLE = 1,           /* chi (u*, v), their section 5 */
  SIAC_RELAXATION_FILTER_EACH_STEP = 2, /* no term; u - chi u* after a step, their Algorithm 1 */
  SIAC_RELAXATION_NONE = 3              /* the plain Galerkin method */
} siac_relaxation_form;

/* A function of space and time. `evaluate` fills one value for each of `count` points, given as x,
 * y and z, on the calling thread. A null one is zero everywhere. The layout is fixed for good. */
typedef struct siac_relaxation_function {
  void (*evaluate)(void* context, double time, int64_t count, const double* points, double* values);
  void* context;
} siac_relaxation_function;

typedef struct siac_relaxation_problem {
  size_t struct_size;
  double velocity[3];               /* a; on a curve or a surface, its tangential part acts */
  siac_relaxation_function initial; /* interpolated at the nodes */
  siac_relaxation_function inflow;
  siac_relaxation_function source; /* f */
  double time_step;
  siac_relaxation_form form;
  int order;  /* of the deconvolution */
  double chi; /* a rate; for SIAC_RELAXATION_FILTER_EACH_STEP, a fraction from 0 to 1 */
  const siac_differential_options* filter;
} siac_relaxation_problem;

static inline siac_relaxation_problem siac_relaxation_problem_defaults(void) {
  siac_relaxation_problem problem;
  memset(&problem, 0, sizeof problem);
  problem.struct_size = sizeof problem;
  problem.velocity[0] = 1.0;
  return problem;
}

/* Suggests settings like those of the paper's runs in two dimensions. Below, h is the mesh's
 * diameter and L the longest side of its bounding box.
 *
 * @param[in] mesh The mesh.
 * @param[in] velocity [3]: a.
 * @param[out] radius For the filter: sqrt(h L) / 10.
 * @param[out] rate For chi: |a| / h.
 * @param[out] time_step h / (10 |a|), which is infinite without flow. */
SIAC_API siac_status siac_relaxation_suggest(const siac_fe_mesh* mesh, const double velocity[3],
                                             double* radius, double* rate, double* time_step,
                                             siac_error* error);

/* Makes the solution at time 0.
 *
 * @param[in] mesh A conforming mesh; siac_fe_mesh_inspect() checks that.
 * @param[in] problem It is copied, but its functions' contexts must outlive the solution.
 * @param[in] execution Null for the defaults.
 * @param[out] solution The new solution. */
SIAC_API siac_status siac_relaxation_create(const siac_fe_mesh* mesh,
                                            const siac_relaxation_problem* problem,
                                            const siac_execution* execution,
                                            siac_relaxation** solution, siac_error* error);

/* Takes time steps. After a failure or an abort the solution is that of the last step that was
 * completed.
 *
 * @param[in,out] solution The solution.
 * @param[in] steps 0 or more.
 * @param[in] execution Null for the defaults. */
SIAC_API siac_status siac_relaxation_advance(siac_relaxation* solution, int64_t steps,
                                             const siac_execution* execution, siac_error* error);

/* Returns the time reached.
 *
 * @param[in] solution Null gives 0. */
SIAC_API double siac_relaxation_time(const siac_relaxation* solution);

/* Copies out the solution.
 *
 * @param[in] solution The solution.
 * @param[out] values [nodes]: 0 for a node that belongs to no cell. */
SIAC_API siac_status siac_relaxation_values(const siac_relaxation* solution, double* values,
                                            siac_error* error);

/* Measures the L2 norm of the solution less a function, at the time reached.
 *
 * @param[in,out] solution Only its scratch memory changes.
 * @param[in] function Such as the exact solution.
 * @param[out] distance One number. */
SIAC_API siac_status siac_relaxation_distance(siac_relaxation* solution,
                                              siac_relaxation_function function, double* distance,
                                              siac_error* error);

/* Frees a solution.
 *
 * @param[in] solution May be null. */
SIAC_API void siac_relaxation_destroy(siac_relaxation* solution);

SIAC_END_DECLARATIONS

#endif

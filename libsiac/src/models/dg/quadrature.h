/* Between modes and values at Gauss points, in an element or on one of its faces. */
#ifndef SIAC_MODELS_DG_QUADRATURE_H
#define SIAC_MODELS_DG_QUADRATURE_H

#include "models/dg/batch.h"
#include "siac/projection.h"

enum { SIAC_WHOLE_ELEMENT = -1, SIAC_MAX_GAUSS_POINTS = 3 * SIAC_MAX_DEGREE / 2 + 4 };

typedef enum siac_integrand {
  SIAC_INTEGRAND_FORMULA, /* k + 4 points an axis */
  SIAC_INTEGRAND_SQUARE   /* exact for a mode times the square of the solution */
} siac_integrand;

typedef struct siac_dg_quadrature {
  int face_axis;
  int axis_modes[3];
  int axis_points[3];
  int point_count;
  int mode_count;    /* the element's modes, or a face's: one a line */
  int* tensor_index; /* of each mode in the full tensor of modes */
  double points[3][SIAC_MAX_GAUSS_POINTS];
  double evaluate[3][SIAC_MAX_GAUSS_POINTS * SIAC_MAX_MODES]; /* points x modes */
  double project[3][SIAC_MAX_GAUSS_POINTS * SIAC_MAX_MODES];  /* modes x points */
} siac_dg_quadrature;

/* `face_axis` is the axis across the face, or SIAC_WHOLE_ELEMENT. */
siac_status siac_dg_quadrature_init(siac_dg_quadrature* rule, const siac_dg_space* space,
                                    int face_axis, siac_integrand integrand, siac_error* error);
void siac_dg_quadrature_release(siac_dg_quadrature* rule);

/* `values` and `scratch` hold point_count numbers each. Projecting overwrites both. */
void siac_dg_quadrature_project(const siac_dg_quadrature* rule, double* values, double* modes,
                                double* scratch);

/* The same and its reverse, on the arrays of a batch. */
void siac_dg_quadrature_project_batch(const siac_dg_quadrature* rule, double* values, double* modes,
                                      double* scratch);
void siac_dg_quadrature_evaluate_batch(const siac_dg_quadrature* rule, const double* modes,
                                       double* values, double* scratch);

/* Projects a formula, one element or face at a time. */
typedef struct siac_dg_projector {
  siac_dg_quadrature rule;
  siac_formula formula;
  const char* name; /* for messages, such as "`source`" */
  double* values;
} siac_dg_projector;

siac_status siac_dg_projector_init(siac_dg_projector* projector, const siac_dg_space* space,
                                   int face_axis, siac_formula formula, const char* name,
                                   siac_error* error);
void siac_dg_projector_release(siac_dg_projector* projector);

/* Writes components x mode_count coefficients. `side` picks the face, if the rule is a face's. */
siac_status siac_dg_project(const siac_dg_projector* projector, const siac_dg_space* space,
                            const siac_dg_place* place, int side, double time, double* modes,
                            siac_error* error);

/* Projects onto every element, reporting progress to the adopted `execution`. */
siac_status siac_dg_project_all(const siac_dg_space* space, siac_formula formula, const char* name,
                                double time, double* coefficients, const siac_execution* execution,
                                siac_error* error);

#endif

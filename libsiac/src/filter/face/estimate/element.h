/* The face filter on one element. */
#ifndef SIAC_FACE_ESTIMATE_ELEMENT_H
#define SIAC_FACE_ESTIMATE_ELEMENT_H

#include "filter/face/estimate/closure.h"

/* What is found of one component in one element, as root mean squares. */
typedef struct siac_element_figures {
  double change;    /* the result less the data */
  double doubt;     /* the error that remains, by the estimates' own variances */
  double roughness; /* from 0 where the data are smooth to 1 where they need the limiter */
  double hindrance; /* from 0 to 1, as sharp kinks or short rows limit the result */
} siac_element_figures;

/* Writes each component's result, with `count` modes along each axis, and its figures. */
void siac_filter_element(siac_estimator* estimator, int64_t element, int count, double* modes,
                         siac_element_figures* figures);

/* Raises the roughness of an element whose result has been changed since, by that change. */
void siac_rejudge_element(const siac_estimator* estimator, int64_t element, int count,
                          const double* modes, siac_element_figures* figures);

#endif

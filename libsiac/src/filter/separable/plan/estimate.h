/* The filtered field minus the data, as a root mean square over each element. */
#ifndef SIAC_SEPARABLE_PLAN_ESTIMATE_H
#define SIAC_SEPARABLE_PLAN_ESTIMATE_H

#include "filter/separable/plan/job.h"

typedef struct siac_estimates {
  siac_range elements[3];
  double* errors;        /* [z][y][x][component] */
  unsigned char* varies; /* [z][y][x]: whether the data or the field are other than one constant */
} siac_estimates;

/* Allocates and fills the arrays, for a decided job. Release them even after a failure. */
siac_status siac_estimate_errors(const siac_job* job, const siac_range elements[3],
                                 const siac_execution* execution, siac_estimates* estimates,
                                 siac_error* error);

static inline void siac_estimates_release(siac_estimates* estimates) {
  free(estimates->errors);
  free(estimates->varies);
}

#endif

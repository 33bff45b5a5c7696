/* How an array stands to the filter. One rule, for every back end, says whether it is resolved. */
#ifndef SIAC_FILTER_VERDICT_H
#define SIAC_FILTER_VERDICT_H

#include "import/interpret/dg_data.h"
#include "math/squares.h"
#include "siac/assess.h"
#include "siac/filtering.h"

/* An element's values vary if their range is above this fraction of the whole mesh's. */
#define SIAC_LEAST_VARIATION 1e-6

/* Sums over some elements. Starts as zeros. */
typedef struct siac_tally {
  double volume;
  double varying_volume;
  double weighted_volume; /* of those that vary */
  siac_squares errors;
  siac_squares weighted_errors;
} siac_tally;

/* Adds an element, with the filter's weight there and its components' estimated errors, unless
 * those are not finite. `varies` is 0 if the data are constant around it. */
void siac_tally_add(siac_tally* tally, double volume, double weight, const double* errors,
                    int components, int varies);

siac_assessment siac_tally_assessment(const siac_tally* tally);

/* What Adaptive filters with: one of these, or the face filter and one other. */
enum { SIAC_BY_KERNEL = 1, SIAC_BY_PATCHES = 2, SIAC_BY_FACES = 4 };

/* Sets all of a verdict but its size and its jump. The array must have its range. */
void siac_verdict_conclude(int filters, const siac_dg_array* array, const siac_assessment* found,
                           siac_verdict* verdict);

#endif

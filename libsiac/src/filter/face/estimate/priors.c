#include "filter/face/estimate/priors.h"

#include <math.h>

/* From a finely resolved wave, to one that an element cannot hold. */
static const double SLOWEST_WAVE = 0.08;
static const double FASTEST_WAVE = 2.3;

static const siac_error_pattern PATTERNS[SIAC_ERROR_PATTERNS] = {
    {{0.33, 0.016, 0.01}, 0.001, 1, 0, 0.33},  /* upwind, with the flow along the row */
    {{0.33, 0.016, 0.01}, 0.001, -1, 0, 0.33}, /* upwind, against it */
    {{0.06, 0.11, 0.03}, 0.002, 0, 1, 0.6},    /* values at Lobatto nodes */
    {{0.6, 0.025, 0.01}, 0.002, 0, 0, 0.35},   /* near to a projection */
    {{1.7, 1.3, 0.005}, 0.001, 0, 0, 0.65},    /* central fluxes, and elliptic problems */
    {{1.7, 0.8, 0.01}, 0.08, 0, 0, 1},         /* the same, with an error carried from upstream */
    {{160, 6.5, 100}, 3, 0, 0, 1},             /* spurious oscillations */
    {{1.1, 1.3, 1}, 0.75, 0, 0, 0.2}};         /* noise in every mode */

double siac_decay_rate(int index) {
  return SLOWEST_WAVE * pow(FASTEST_WAVE / SLOWEST_WAVE, (double)index / (SIAC_DECAY_RATES - 1));
}

const siac_error_pattern* siac_error_pattern_at(int index) {
  return PATTERNS + index;
}

/* Scoring the ways to read some tuples, by how well the elements then meet. The data must cover the
 * whole grid. */
#ifndef SIAC_IMPORT_INSPECT_READINGS_H
#define SIAC_IMPORT_INSPECT_READINGS_H

#include "siac/inspect.h"

typedef struct siac_reading {
  siac_element element;
  siac_order order;
} siac_reading;

typedef struct siac_reading_doubts {
  siac_reading better;
  double factor; /* by which its jumps are smaller; 0 if no reading is clearly better */
  int rough;     /* if the given one leaves jumps as large as the field's variation */
} siac_reading_doubts;

/* Compares a reading with every degree, basis, space and order that fits, in any combination. */
siac_status siac_doubt_reading(const siac_grid* grid, const siac_reading* reading,
                               const siac_coefficients* data, double rounding,
                               siac_reading_doubts* doubts, siac_error* error);

/* How the best reading of a tuple as modes compares with taking each number for a constant. */
typedef enum siac_mode_evidence {
  SIAC_MODES_UNCLEAR, /* the data are too rough or too flat to tell */
  SIAC_MODES_LIKELY,  /* their jumps are far smaller */
  SIAC_MODES_IDLE,    /* their jumps are the same, as when the higher modes are zero */
  SIAC_MODES_UNLIKELY
} siac_mode_evidence;

/* The data have a component for each number. Trying the `likely` element first saves time. */
siac_status siac_weigh_modes(const siac_grid* grid, const siac_element* likely,
                             const siac_coefficients* data, double rounding,
                             siac_mode_evidence* evidence, siac_error* error);

#endif

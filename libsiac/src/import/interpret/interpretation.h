/* What has been settled about an input: which arrays hold DG data, and in what form. The ranks all
 * reach the same choices, and call every function of this folder together. */
#ifndef SIAC_IMPORT_INTERPRET_INTERPRETATION_H
#define SIAC_IMPORT_INTERPRET_INTERPRETATION_H

#include "import/input/layout.h"
#include "import/interpret/assumptions.h"
#include "import/interpret/selection.h"

typedef enum siac_data_form {
  SIAC_FORM_MODAL,  /* a tuple is an element */
  SIAC_FORM_NODAL,  /* values at the points of a solver's cells */
  SIAC_FORM_SAMPLES /* values at the centres of several cells to an element */
} siac_data_form;

typedef struct siac_interpretation {
  siac_call* call;
  siac_input_options options;
  siac_catalogue catalogue;
  siac_layout layout;
  siac_assumptions assumed; /* placed on the layout's grid */
  siac_data_form form;
  int samples;    /* the cells along an element's axis, in that form */
  siac_grid grid; /* of the elements, where the layout's may be that of their cells */
  siac_candidates fields;
} siac_interpretation;

/* One tuple for each element of a box of the layout's grid, as siac_layout_gather() gives. Arrays
 * of one mode each are interleaved. */
siac_status siac_gather_field(const siac_interpretation* job, const siac_candidate* field,
                              const siac_range box[3], const siac_execution* execution,
                              siac_tuples* values);

/* The same for a layout that has a `node_grid`, with a tuple of all its nodes for each element. */
siac_status siac_gather_node_grid(const siac_interpretation* job, const siac_candidate* field,
                                  const siac_range elements[3], const siac_execution* execution,
                                  siac_tuples* values);

/* The relative precision that the input's numbers have. */
siac_status siac_field_rounding(const siac_interpretation* job, const siac_candidate* field,
                                double* rounding);

/* The lowest degree that matches all the ranks' values at some nodes. */
siac_status siac_find_degree(const siac_interpretation* job, const siac_nodes* nodes,
                             const siac_tuples* values, int components, double rounding,
                             const siac_execution* execution, int* degree);

/* Elements in a row, for the functions to which it does not matter where they lie. */
siac_grid siac_row_of_elements(int dimension, int64_t count);

#endif

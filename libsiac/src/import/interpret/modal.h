/* Tuples that each hold the modes of one element. */
#ifndef SIAC_IMPORT_INTERPRET_MODAL_H
#define SIAC_IMPORT_INTERPRET_MODAL_H

#include "import/interpret/dg_data.h"
#include "import/interpret/interpretation.h"

/* The widest array so far that fitted nothing. Starts as zeros. */
typedef struct siac_misfit {
  const char* explanation;
  int width;
} siac_misfit;

/* Makes the job's fields those of the arrays that can be taken for modes, which may be none, and
 * sets their elements. Raises `highest` to their highest degree. */
siac_status siac_choose_modal_fields(siac_interpretation* job, const siac_candidates* arrays,
                                     siac_misfit* worst, int* highest);

/* Sets the element of an array that holds a field's tuples, and puts them in the expected order. */
siac_status siac_take_modes(const siac_interpretation* job, const siac_candidate* field,
                            siac_dg_array* array);

/* Moves the numbers of every tuple from an order into the expected one, or back. The result is
 * scratch. It replaces the values, which are freed unless it goes back. */
siac_status siac_reorder_tuples(siac_call* call, int dimension, siac_order order, int back,
                                siac_dg_array* array);

#endif

/* From values at nodes to polynomials of the given degree, or else of their true one. */
#ifndef SIAC_IMPORT_INTERPRET_POLYNOMIALS_H
#define SIAC_IMPORT_INTERPRET_POLYNOMIALS_H

#include "import/interpret/dg_data.h"
#include "import/interpret/interpretation.h"

typedef struct siac_nodal_form {
  const siac_interpretation* job;
  siac_nodes nodes;
  int highest;     /* the degree that the nodes can hold */
  int oversampled; /* if the samples are known to be more than the polynomials need */
} siac_nodal_form;

/* For nodes or samples. Warns if the samples show elements of another size. */
siac_status siac_nodal_form_make(const siac_interpretation* job, siac_nodal_form* form);

/* Sets the element of an array that holds values at the nodes, and projects them if it must. Clears
 * `kept` for an array that lies among samples of DG data but is not one. */
siac_status siac_find_polynomials(const siac_nodal_form* form, siac_dg_array* array, int* kept);

/* The rest serve elements of any shape too. */

/* The relative precision by which an array's degree is found. */
double siac_degree_rounding(const siac_interpretation* job, const siac_dg_array* array);

/* Checks the array's element against the `highest` degree of its nodes, and the one `found`. */
siac_status siac_check_degree(const siac_interpretation* job, int highest,
                              const siac_dg_array* array, int found);

void siac_say_left_out(siac_call* call, const char* name);

#endif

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

#endif

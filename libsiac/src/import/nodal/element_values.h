/* From a solver's values on elements of any shape to their degree and their modes. */
#ifndef SIAC_IMPORT_NODAL_ELEMENT_VALUES_H
#define SIAC_IMPORT_NODAL_ELEMENT_VALUES_H

#include "import/nodal/spectrum.h"
#include "mesh/unstructured.h"

/* One array, as the pieces have it. */
typedef struct siac_element_values {
  const siac_elements* elements;
  const void* const* pieces; /* [piece][point or cell][component] */
  siac_type type;
  int components;
} siac_element_values;

/* Sets one component's spectrum for each type of element, from `draws` of them or from all. */
siac_status siac_element_spectra(const siac_element_values* values, int component, int64_t draws,
                                 const siac_execution* execution, siac_spectrum* spectra,
                                 siac_error* error);

/* Fills in the numbers of `data`, whose other fields are set: the first modes of the least-squares
 * fit of degree fitted[type]. */
siac_status siac_element_modes_fit(const siac_element_values* values, const int* fitted,
                                   const siac_execution* execution, const siac_polynomials* data,
                                   siac_error* error);

#endif

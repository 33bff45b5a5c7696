/* The degree of an array on elements of any shape, and whether cells are samples of larger ones. */
#ifndef SIAC_IMPORT_INTERPRET_ANY_DEGREE_H
#define SIAC_IMPORT_INTERPRET_ANY_DEGREE_H

#include "import/interpret/interpretation.h"
#include "import/nodal/element_values.h"

/* One of the catalogue's arrays on some elements of its pieces. It is scratch. */
siac_status siac_values_on(const siac_interpretation* job, const siac_elements* elements,
                           const siac_candidate* field, siac_element_values* values);

/* The highest degree that a type's nodes determine along any axis. */
int siac_type_order(const siac_elements* elements, int type);

/* For each type of element, the lowest degree that matches all the ranks' values. */
siac_status siac_find_degrees(siac_call* call, const siac_element_values* values, double rounding,
                              int* degrees);

/* Decides what cell data are: values of degree 0, or samples, whose blocks then become the cache's
 * grouped elements. `oversampled` tells whether the samples show that themselves. */
siac_status siac_choose_cell_form(siac_interpretation* job, siac_mesh_cache* cache,
                                  int* oversampled);

#endif

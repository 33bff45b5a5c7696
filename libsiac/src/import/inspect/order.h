/* Where each mode of an element lies in a tuple, under each siac_order. */
#ifndef SIAC_IMPORT_INSPECT_ORDER_H
#define SIAC_IMPORT_INSPECT_ORDER_H

#include "siac/inspect.h"

static inline int siac_order_puts_components_first(siac_order order) {
  return order == SIAC_ORDER_COMPONENTS_FIRST || order > SIAC_ORDER_VTK_CORNERS;
}

/* Lists a valid element's modes as siac_element_modes() does, but in this order. Returns 0, with
 * the list untouched, if the order has no meaning for the element. */
int siac_order_modes(const siac_element* element, int dimension, siac_order order, int* modes);

#endif

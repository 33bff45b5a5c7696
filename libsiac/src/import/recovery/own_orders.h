/* Simplices that each list their nodes in an order of their own. */
#ifndef SIAC_IMPORT_RECOVERY_OWN_ORDERS_H
#define SIAC_IMPORT_RECOVERY_OWN_ORDERS_H

#include "import/recovery/pattern.h"

/* `nodes` lists each cell's points in the order that one of them showed. If another shows a
 * different order, each gets its own, and one that shows none is refused. */
siac_status siac_order_each_simplex(const siac_node_key* key, const siac_cells* cells,
                                    uint32_t* nodes, siac_error* error);

#endif

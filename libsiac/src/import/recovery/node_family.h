/* The family of nodes that a type of element has along its edges. */
#ifndef SIAC_IMPORT_RECOVERY_NODE_FAMILY_H
#define SIAC_IMPORT_RECOVERY_NODE_FAMILY_H

#include "import/recovery/type_sample.h"

/* Chooses, alike on every process, the family under which the edges are smoothest. Among those that
 * stop short of the elements' sides, one that clearly closes the gaps best goes first. */
siac_status siac_choose_family(const siac_type_sample* sample, siac_family* chosen,
                               siac_error* error);

#endif

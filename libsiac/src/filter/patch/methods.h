/* The patch filter's field behind the field interface. */
#ifndef SIAC_PATCH_METHODS_H
#define SIAC_PATCH_METHODS_H

#include "filter/patch/evaluator.h"

/* Makes a field of the data themselves, which siac_patch_filter() may then filter. It borrows the
 * mesh and the numbers. With `walks`, the mesh may be any part of the domain; without, it fills it,
 * and periodic axes wrap. Release it with siac_field_destroy(). */
siac_status siac_patch_field_create(const siac_unstructured* mesh, const siac_polynomials* data,
                                    const siac_grid* domain, int walks, siac_patch_field** field,
                                    siac_error* error);

#endif

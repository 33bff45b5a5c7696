/* How the whole of an unstructured mesh lies in space. */
#ifndef SIAC_IMPORT_INPUT_EXTENT_H
#define SIAC_IMPORT_INPUT_EXTENT_H

#include "base/call.h"
#include "mesh/unstructured.h"

/* Sets the mesh's total, bounds, spanned axes, bend and normal from all the ranks' own elements. */
siac_status siac_measure_extent(siac_call* call, const siac_elements* own, siac_unstructured* mesh);

#endif

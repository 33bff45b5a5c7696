/* Interpreting the arrays of a mesh that is not Cartesian. */
#ifndef SIAC_IMPORT_INTERPRET_ANY_SHAPE_H
#define SIAC_IMPORT_INTERPRET_ANY_SHAPE_H

#include "import/interpret/dg_data.h"
#include "import/interpret/interpretation.h"

/* Sets the data's unstructured mesh, which the cache keeps, and their arrays. Of split boxes, each
 * array gets its projection on the grid as well. */
siac_status siac_interpret_any_shape(siac_interpretation* job, siac_mesh_cache* cache,
                                     siac_dg_data* data);

#endif

/* The _defaults() functions for languages that cannot call inline C, such as Fortran and Julia. */
#ifndef SIAC_DEFAULTS_H
#define SIAC_DEFAULTS_H

#include "siac/differential.h"
#include "siac/filtering.h"
#include "siac/gkyl.h"
#include "siac/relaxation.h"
#include "siac/solver.h"

SIAC_BEGIN_DECLARATIONS

/* Each siac_X_initialize() fills a struct as siac_X_defaults() does, sets its `struct_size` to
 * `size`, and writes no more than `size` bytes. So a binding that declares an older, shorter struct
 * keeps working, and one that declares a longer struct than the library knows is refused by the
 * function that takes it.
 *
 * @param[out] object The struct. Nothing is done if it is null.
 * @param[in] size Its size in bytes, as the caller declares it.
 * @param[in] count,data,degree,name,points,values,width As for the _defaults() function. */
SIAC_API void siac_cells_initialize(siac_cells* object, size_t size);
SIAC_API void siac_coefficients_initialize(siac_coefficients* object, size_t size,
                                           const void* data);
SIAC_API void siac_differential_fields_initialize(siac_differential_fields* object, size_t size,
                                                  const double* values);
SIAC_API void siac_differential_options_initialize(siac_differential_options* object, size_t size);
SIAC_API void siac_element_initialize(siac_element* object, size_t size, int degree);
SIAC_API void siac_execution_initialize(siac_execution* object, size_t size);
SIAC_API void siac_fe_mesh_initialize(siac_fe_mesh* object, size_t size);
SIAC_API void siac_gkyl_options_initialize(siac_gkyl_options* object, size_t size);
SIAC_API void siac_grid_initialize(siac_grid* object, size_t size);
SIAC_API void siac_nodes_initialize(siac_nodes* object, size_t size, int count);
SIAC_API void siac_outputs_initialize(siac_outputs* object, size_t size);
SIAC_API void siac_peers_initialize(siac_peers* object, size_t size);
SIAC_API void siac_plan_options_initialize(siac_plan_options* object, size_t size);
SIAC_API void siac_problem_initialize(siac_problem* object, size_t size);
SIAC_API void siac_relaxation_problem_initialize(siac_relaxation_problem* object, size_t size);
SIAC_API void siac_solver_options_initialize(siac_solver_options* object, size_t size);
SIAC_API void siac_streamline_options_initialize(siac_streamline_options* object, size_t size);
SIAC_API void siac_array_initialize(siac_array* object, size_t size, const char* name,
                                    const void* data, int64_t count, int width);
SIAC_API void siac_array_info_initialize(siac_array_info* object, size_t size);
SIAC_API void siac_block_initialize(siac_block* object, size_t size);
SIAC_API void siac_input_options_initialize(siac_input_options* object, size_t size);
SIAC_API void siac_seeds_initialize(siac_seeds* object, size_t size, const double* points,
                                    int64_t count);
SIAC_API void siac_verdict_initialize(siac_verdict* object, size_t size);

SIAC_END_DECLARATIONS

#endif

#include "siac/defaults.h"

static void fill(void* object, size_t size, const void* defaults, size_t known) {
  if (object) {
    memset(object, 0, size);
    memcpy(object, defaults, size < known ? size : known);
    memcpy(object, &size, size < sizeof size ? size : sizeof size);
  }
}

#define FILL(type, ...) fill(object, size, (type[]){type##_defaults(__VA_ARGS__)}, sizeof(type))

void siac_cells_initialize(siac_cells* object, size_t size) {
  FILL(siac_cells, );
}

void siac_coefficients_initialize(siac_coefficients* object, size_t size, const void* data) {
  FILL(siac_coefficients, data);
}

void siac_differential_fields_initialize(siac_differential_fields* object, size_t size,
                                         const double* values) {
  FILL(siac_differential_fields, values);
}

void siac_differential_options_initialize(siac_differential_options* object, size_t size) {
  FILL(siac_differential_options, );
}

void siac_element_initialize(siac_element* object, size_t size, int degree) {
  FILL(siac_element, degree);
}

void siac_execution_initialize(siac_execution* object, size_t size) {
  FILL(siac_execution, );
}

void siac_fe_mesh_initialize(siac_fe_mesh* object, size_t size) {
  FILL(siac_fe_mesh, );
}

void siac_gkyl_options_initialize(siac_gkyl_options* object, size_t size) {
  FILL(siac_gkyl_options, );
}

void siac_grid_initialize(siac_grid* object, size_t size) {
  FILL(siac_grid, );
}

void siac_nodes_initialize(siac_nodes* object, size_t size, int count) {
  FILL(siac_nodes, count);
}

void siac_outputs_initialize(siac_outputs* object, size_t size) {
  FILL(siac_outputs, );
}

void siac_peers_initialize(siac_peers* object, size_t size) {
  FILL(siac_peers, );
}

void siac_plan_options_initialize(siac_plan_options* object, size_t size) {
  FILL(siac_plan_options, );
}

void siac_problem_initialize(siac_problem* object, size_t size) {
  FILL(siac_problem, );
}

void siac_relaxation_problem_initialize(siac_relaxation_problem* object, size_t size) {
  FILL(siac_relaxation_problem, );
}

void siac_solver_options_initialize(siac_solver_options* object, size_t size) {
  FILL(siac_solver_options, );
}

void siac_streamline_options_initialize(siac_streamline_options* object, size_t size) {
  FILL(siac_streamline_options, );
}

void siac_array_initialize(siac_array* object, size_t size, const char* name, const void* data,
                           int64_t count, int width) {
  FILL(siac_array, name, data, count, width);
}

void siac_array_info_initialize(siac_array_info* object, size_t size) {
  FILL(siac_array_info, );
}

void siac_block_initialize(siac_block* object, size_t size) {
  FILL(siac_block, );
}

void siac_input_options_initialize(siac_input_options* object, size_t size) {
  FILL(siac_input_options, );
}

void siac_seeds_initialize(siac_seeds* object, size_t size, const double* points, int64_t count) {
  FILL(siac_seeds, points, count);
}

void siac_verdict_initialize(siac_verdict* object, size_t size) {
  FILL(siac_verdict, );
}

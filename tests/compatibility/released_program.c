/* A program written for version 0.1. Every struct that it hands over ends at a page that may not be
 * touched, so a library that takes the struct for a longer one crashes here. */
#define _DEFAULT_SOURCE

#include <siac/siac.h>

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { N = 16, SAMPLES = 4 * N + 1 };

static const double pi = 3.14159265358979323846;
static siac_error error;

static void require(int holds, int line) {
  if (!holds) {
    fprintf(stderr, "The check on line %d failed. %s\n", line, error.message);
    exit(1);
  }
}

static void* at_end_of_page(const void* object, size_t size) {
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  char* pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  require(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0, __LINE__);
  return memcpy(pages + page - size, object, size);
}

#define REQUIRE(condition) require((condition), __LINE__)
#define NEAR(a, b, tolerance) REQUIRE(fabs((a) - (b)) <= (tolerance))
#define CALL(function, ...) REQUIRE(function(__VA_ARGS__, &error) == SIAC_OK)
#define NEW(type, name, ...)                                                                       \
  type* name = at_end_of_page((type[]){type##_defaults(__VA_ARGS__)}, sizeof(type))

static void wave(const double point[3], double time, double* values, void* context) {
  (void)context;
  values[0] = 2.0 + sin(2.0 * pi * (point[0] - time));
}

static int note_progress(double fraction, void* context) {
  *(double*)context = fraction;
  return 0;
}

/* A particle in the velocity 2 + sin takes 1 / sqrt(3) to go round once. */
static void probe_and_trace(const siac_plan* plan, const siac_coefficients* data) {
  siac_field* field = NULL;
  CALL(siac_field_create, plan, data, NULL, NULL, &field);
  double slope[3] = {0.0};
  NEW(siac_outputs, outputs, );
  outputs->gradient = slope;
  CALL(siac_field_evaluate, field, 1, (double[]){0.3, 0.0, 0.0}, outputs, NULL, NULL);
  NEAR(slope[0], 2.0 * pi * cos(0.6 * pi), 1e-3);

  NEW(siac_streamline_options, options, );
  options->maximum_time = 1.0 / sqrt(3.0);
  siac_particle* particle = at_end_of_page(&(siac_particle){.point = {0.25}}, sizeof *particle);
  siac_streamlines* lines = NULL;
  CALL(siac_streamlines_trace, (const siac_field*[]){field}, 1, particle, 1, options, NULL, &lines);
  const siac_line_point* points = NULL;
  const int64_t count = siac_streamlines_points(lines, 0, &points);
  REQUIRE(count > 2 && particle->end == SIAC_END_LIMIT);
  NEAR(points[count - 1].point[0], 0.25, 1e-4);
  siac_streamlines_destroy(lines);
  siac_field_destroy(field);
}

/* After one period the DG solution is off by 5e-4, and the filtered one by 2e-5. */
static void solve_and_filter(void) {
  NEW(siac_grid, grid, );
  grid->elements[0] = N;
  grid->periodic[0] = 1;
  NEW(siac_element, element, 2);
  NEW(siac_problem, problem, );
  problem->initial.evaluate = wave;
  NEW(siac_solver_options, stepping, );
  NEW(siac_execution, execution, );
  double progress = 0.0;
  execution->progress = note_progress;
  execution->progress_context = &progress;
  siac_solver* solver = NULL;
  CALL(siac_solver_create, grid, element, problem, stepping, execution, &solver);
  CALL(siac_solver_advance, solver, 1.0, execution);
  REQUIRE(progress == 1.0);
  NEW(siac_coefficients, data, NULL);
  CALL(siac_solver_solution, solver, data);

  NEW(siac_plan_options, options, );
  siac_plan* plan = NULL;
  CALL(siac_plan_create, grid, element, options, &plan);
  double values[SAMPLES];
  NEW(siac_outputs, outputs, );
  outputs->value = values;
  CALL(siac_plan_execute, plan, data, NULL, outputs, execution);
  for (int i = 0; i < SAMPLES; ++i) {
    NEAR(values[i], 2.0 + sin(2.0 * pi * i / (SAMPLES - 1)), 4e-5);
  }
  siac_residuals* residuals = at_end_of_page(&(siac_residuals){0}, sizeof *residuals);
  CALL(siac_plan_residuals, plan, data, NULL, NULL, residuals);
  REQUIRE(!residuals->unresolved && residuals->data_error > 0.0);
  probe_and_trace(plan, data);
  siac_plan_destroy(plan);
  siac_solver_destroy(solver);

  options->samples_per_element = -1;
  REQUIRE(siac_plan_create(grid, element, options, &plan, &error) == SIAC_ERROR_ARGUMENT);
  REQUIRE(!plan && error.status == SIAC_ERROR_ARGUMENT && error.message[0]);
}

/* Two lines with points of their own, the upper one first and backwards, that hold u = x. */
static void recover_a_mesh(void) {
  static const double points[] = {2, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0};
  static const double values[] = {2, 1, 0, 1};
  NEW(siac_cells, cells, );
  cells->point_count = cells->connectivity_count = 4;
  cells->points = points;
  cells->cell_count = 2;
  cells->offsets = (int64_t[]){0, 2, 4};
  cells->connectivity = (int64_t[]){0, 1, 2, 3};
  cells->types = (unsigned char[]){3, 3};
  NEW(siac_peers, peers, );
  siac_mesh* mesh = NULL;
  CALL(siac_mesh_create_shared, (const siac_cells*[]){cells}, 1, SIAC_CENTRING_POINTS, peers, NULL,
       &mesh);
  const siac_grid* grid = at_end_of_page(siac_mesh_grid(mesh), sizeof *grid);
  const siac_nodes* nodes = at_end_of_page(siac_mesh_nodes(mesh), sizeof *nodes);
  double gathered[4];
  CALL(siac_mesh_gather, mesh, (const void*[]){values}, SIAC_TYPE_DOUBLE, 1, gathered, NULL);
  NEW(siac_coefficients, nodal, gathered);
  NEW(siac_element, element, 1);
  double modes[4];
  CALL(siac_nodal_project, grid, nodes, nodal, 1, element, modes, NULL);
  for (int i = 0; i < 4; ++i) {
    NEAR(modes[i], i == 2 ? 1.5 : 0.5, 1e-14);
  }
  siac_mesh_destroy(mesh);
}

static void ramp(void* context, double time, int64_t count, const double* points, double* values) {
  (void)context;
  for (int64_t i = 0; i < count; ++i) {
    values[i] = points[3 * i] - time;
  }
}

static void use_finite_elements(void) {
  siac_fe_mesh* made = NULL;
  CALL(siac_fe_mesh_create, SIAC_FE_LAYOUT_INTERVAL, 1.0, 0.0, 0.5, &made);
  const siac_fe_mesh* mesh = at_end_of_page(made, sizeof *mesh);
  NEW(siac_differential_options, options, );
  siac_differential* filter = NULL;
  CALL(siac_differential_create, mesh, options, NULL, &filter);
  static const double hat[] = {0.0, 1.0, 0.0};
  double average[3];
  NEW(siac_differential_fields, fields, hat);
  fields->average = average;
  CALL(siac_differential_apply, filter, fields, NULL);
  /* With the radius h, the hat's mass is 2h / 3 and its stiffness 2h. */
  NEAR(average[1], 0.25, 1e-14);
  siac_differential_destroy(filter);

  NEW(siac_relaxation_problem, problem, );
  problem->initial.evaluate = problem->inflow.evaluate = ramp;
  problem->time_step = 0.1;
  problem->chi = 1.0;
  problem->filter = options;
  siac_relaxation* solution = NULL;
  double values[3];
  CALL(siac_relaxation_create, mesh, problem, NULL, &solution);
  CALL(siac_relaxation_advance, solution, 3, NULL);
  CALL(siac_relaxation_values, solution, values);
  NEAR(values[2], 0.7, 1e-12);
  siac_relaxation_destroy(solution);
  siac_fe_mesh_destroy(made);
}

/* Format version 0: doubles, one dimension, one cell on [0, 1], and its two coefficients. */
static void read_a_gkyl_file(void) {
  const struct {
    uint64_t type, dimension, cells;
    double lower, upper;
    uint64_t cell_size, cell_count;
    double values[2];
  } bytes = {2, 1, 1, 0.0, 1.0, 16, 1, {1.0, 2.0}};
  NEW(siac_gkyl_options, options, );
  options->degree = 1;
  siac_gkyl* file = NULL;
  CALL(siac_gkyl_open_memory, &bytes, sizeof bytes, options, &file);
  const siac_gkyl_info* info = siac_gkyl_describe(file);
  REQUIRE(info->fields == 1 && info->modes == 2 && info->frame == -1);
  double modes[2];
  CALL(siac_gkyl_read, file, NULL, (double*[]){modes}, NULL);
  NEAR(modes[1], 2.0 * sqrt(1.5), 1e-14);
  siac_gkyl_close(file);
}

int main(void) {
  solve_and_filter();
  recover_a_mesh();
  use_finite_elements();
  read_a_gkyl_file();
  return 0;
}

/* A program written for version 0.1.1, which uses what that added. Every struct that it hands over
 * ends at a page that may not be touched, so a library that takes it for a longer one crashes. */
#define _DEFAULT_SOURCE

#include <siac/siac.h>

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { N = 8, SAMPLES = 4 * N + 1, TRIANGLES = 2 * N * N, CORNERS = 3 * TRIANGLES };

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
#define NEAR(a, b) REQUIRE(fabs((a) - (b)) <= 1e-9)
#define CALL(function, ...) REQUIRE(function(__VA_ARGS__, &error) == SIAC_OK)
#define NEW(type, name, ...)                                                                       \
  type* name = at_end_of_page((type[]){type##_defaults(__VA_ARGS__)}, sizeof(type))
#define INITIALIZE(type, ...)                                                                      \
  {                                                                                                \
    type* object = at_end_of_page(&(type){0}, sizeof(type));                                       \
    type##_initialize(object, __VA_ARGS__);                                                        \
    REQUIRE(object->struct_size == sizeof(type));                                                  \
  }

/* The peers of a process that is alone. */
static int share(const void* mine, size_t size, const void** all, size_t* total, void* context) {
  void** kept = context;
  void* copy = malloc(size + 1);
  if (!copy) {
    return 1;
  }
  memcpy(copy, size ? mine : "", size);
  free(*kept);
  *all = *kept = copy;
  *total = size;
  return 0;
}

static int exchange(const void* sent, const size_t* sent_sizes, void* received,
                    const size_t* received_sizes, void* context) {
  (void)context;
  if (sent_sizes[0]) {
    memcpy(received, sent, sent_sizes[0]);
  }
  return sent_sizes[0] != received_sizes[0];
}

/* u = x on [0, N]. */
static void filter_in_one_call(void) {
  double modes[N][3];
  double values[SAMPLES];
  for (int i = 0; i < N; ++i) {
    memcpy(modes[i], (double[]){i + 0.5, 0.5, 0.0}, sizeof modes[i]);
  }
  const int64_t elements = N;
  const double lower = 0.0;
  const double upper = N;
  CALL(siac_filter_grid, 1, &elements, &lower, &upper, NULL, 2, 0, 1, modes[0], 4, values);
  NEAR(values[5], 1.25);
  REQUIRE(siac_filter_grid(1, &elements, &lower, &upper, (int[]){1}, 2, 0, 1, modes[0], 4, values,
                           &error) == SIAC_WARNING);
}

/* The velocity (1, x) on [0, N]^2, with its components interleaved. */
static void use_a_block(siac_dataset* dataset) {
  static double modes[N * N][4][2];
  for (int element = 0; element < N * N; ++element) {
    modes[element][0][0] = 1.0;
    modes[element][0][1] = element % N + 0.5;
    modes[element][1][1] = 0.5;
  }
  NEW(siac_block, block, );
  block->counts[0] = block->counts[1] = N + 1;
  NEW(siac_array, array, "v", modes, (int64_t)N * N, 8);
  NEW(siac_input_options, input, );
  input->tuple_order = SIAC_ORDER_COMPONENTS_FIRST;
  CALL(siac_dataset_add_block, dataset, block);
  CALL(siac_dataset_add_array, dataset, array);
  CALL(siac_dataset_add_metadata, dataset, "SIAC_Degree", "1");
  CALL(siac_dataset_interpret, dataset, input, NULL);

  NEW(siac_array_info, info, );
  CALL(siac_dataset_describe, dataset, 0, info);
  REQUIRE(siac_dataset_array_count(dataset) == 1 && info->components == 2 && info->degree[1] == 1);
  NEW(siac_grid, grid, );
  siac_frame* frame = at_end_of_page(&(siac_frame){0}, sizeof *frame);
  CALL(siac_dataset_grid, dataset, grid, frame);
  REQUIRE(grid->dimension == 2 && grid->elements[1] == N && frame->axes[1] == 1);
  siac_box part;
  REQUIRE(siac_dataset_part(dataset, 1, 2, &part) && part.count[0] * part.count[1] == N * N / 2);

  static double values[SAMPLES][SAMPLES][2];
  static double errors[SAMPLES][SAMPLES][2];
  NEW(siac_plan_options, options, );
  options->boundary = SIAC_BOUNDARY_LOW_MOMENTS;
  options->keep_in_range = options->keep_error_estimate = 1;
  NEW(siac_outputs, outputs, );
  outputs->value = values;
  outputs->error = errors;
  CALL(siac_dataset_sample, dataset, 0, options, NULL, outputs, NULL);
  NEAR(values[3][9][1], 2.25);
  NEAR(errors[3][9][1], 0.0);
  NEW(siac_verdict, verdict, );
  CALL(siac_dataset_assess, dataset, 0, NULL, verdict, NULL);
  REQUIRE(verdict->resolved && verdict->jump < 1e-9 && verdict->size > 1.0 && verdict->backend[0]);

  const double start[3] = {1.0, 1.0, 0.0};
  NEW(siac_seeds, seeds, start, 1);
  NEW(siac_streamline_options, integration, );
  integration->maximum_time = 2.0;
  siac_streamlines* lines = NULL;
  CALL(siac_dataset_trace, dataset, seeds, NULL, integration, NULL, &lines);
  const siac_line_point* line = NULL;
  const int64_t count = siac_streamlines_points(lines, 0, &line);
  int64_t seed = -1;
  REQUIRE(siac_dataset_is_velocity(dataset, seeds, 0) && siac_streamlines_count(lines) == 1);
  REQUIRE(siac_streamlines_end(lines, 0, &seed) == SIAC_END_LIMIT && seed == 0);
  NEAR(line[count - 1].point[1], 5.0);
  siac_streamlines_destroy(lines);
}

static void divide_and_sample(siac_dataset* dataset) {
  int64_t counts[3];
  CALL(siac_dataset_count_cells, dataset, 2, counts, NULL);
  static double points[(2 * N + 1) * (2 * N + 1)][3];
  static double values[(2 * N + 1) * (2 * N + 1)];
  static int64_t offsets[4 * TRIANGLES + 1];
  static int64_t connectivity[4 * CORNERS];
  static unsigned char types[4 * TRIANGLES];
  REQUIRE(counts[0] == sizeof values / sizeof values[0] && counts[1] == sizeof types);
  CALL(siac_dataset_write_cells, dataset, 2, points[0], offsets, connectivity, types, NULL);
  NEW(siac_plan_options, options, );
  options->samples_per_element = 2;
  NEW(siac_outputs, outputs, );
  outputs->value = values;
  CALL(siac_dataset_sample, dataset, 0, options, NULL, outputs, NULL);
  for (int64_t i = 0; i < counts[0]; ++i) {
    NEAR(values[i], points[i][0] + 2.0 * points[i][1]);
  }
}

/* u = x + 2 y on irregular triangles. */
static void use_cells(siac_dataset* dataset) {
  static double points[CORNERS][3];
  static double u[CORNERS];
  static double filtered[CORNERS];
  static int64_t offsets[TRIANGLES + 1];
  static int64_t connectivity[CORNERS];
  static unsigned char types[TRIANGLES];
  for (int p = 0; p < CORNERS; ++p) {
    const int i = p / 6 % N + (int[]){0, 1, 1, 0, 1, 0}[p % 6];
    const int j = p / 6 / N + (int[]){0, 0, 1, 0, 1, 1}[p % 6];
    points[p][0] = i + (i % N ? 0.2 * sin(i + 3.0 * j) : 0.0);
    points[p][1] = j + (j % N ? 0.2 * cos(2.0 * i + j) : 0.0);
    u[p] = points[p][0] + 2.0 * points[p][1];
    connectivity[p] = p;
    offsets[p / 3 + 1] = p + 1;
    types[p / 3] = 5;
  }
  const siac_status status =
      siac_filter_cells(CORNERS, points[0], TRIANGLES, 5, 3, NULL, NULL, 1, u, filtered, &error);
  REQUIRE(status == SIAC_OK || status == SIAC_WARNING);
  NEAR(filtered[100], u[100]);

  NEW(siac_cells, cells, );
  cells->point_count = cells->connectivity_count = CORNERS;
  cells->cell_count = TRIANGLES;
  cells->points = points;
  cells->offsets = offsets;
  cells->connectivity = connectivity;
  cells->types = types;
  siac_mesh* mesh = NULL;
  const char* why = NULL;
  CALL(siac_mesh_recover, (const siac_cells*[]){cells}, 1, SIAC_CENTRING_POINTS, NULL, NULL, &mesh);
  REQUIRE(siac_mesh_classification(mesh, &why) == SIAC_MESH_GENERAL && why);
  REQUIRE(siac_mesh_element_count(mesh) == TRIANGLES);
  siac_mesh_destroy(mesh);

  NEW(siac_array, array, "u", u, CORNERS, 1);
  array->centring = SIAC_CENTRING_POINTS;
  NEW(siac_input_options, input, );
  input->basis = SIAC_BASIS_MONOMIAL;
  CALL(siac_dataset_add_cells, dataset, cells);
  CALL(siac_dataset_add_array, dataset, array);
  CALL(siac_dataset_interpret, dataset, input, NULL);
  const siac_message* messages = NULL;
  for (int i = siac_dataset_messages(dataset, &messages); i-- > 0;) {
    REQUIRE(messages[i].code >= SIAC_MESSAGE_PLANNED && messages[i].text[0]);
  }
  siac_dataset_clear_messages(dataset);
  REQUIRE(siac_dataset_messages(dataset, &messages) == 0);
  int dimension = 0;
  int64_t elements = 0;
  double bounds[6];
  REQUIRE(siac_dataset_kind(dataset, &dimension, &elements, bounds) == SIAC_MESH_GENERAL);
  REQUIRE(dimension == 2 && elements == TRIANGLES && bounds[3] == N);
  divide_and_sample(dataset);

  double gradients[2][3];
  unsigned char inside[2];
  NEW(siac_outputs, outputs, );
  outputs->gradient = gradients;
  const double at[2][3] = {{2.3, 4.1, 0.0}, {-1.0, 0.0, 0.0}};
  CALL(siac_dataset_evaluate, dataset, 0, NULL, 2, at[0], outputs, inside, NULL);
  REQUIRE(inside[0] && !inside[1]);
  NEAR(gradients[0][1], 2.0);
}

/* As a binding does, which cannot call the inline functions. */
static void initialize_structs(void) {
  INITIALIZE(siac_array, sizeof(siac_array), "u", NULL, 1, 1)
  INITIALIZE(siac_array_info, sizeof(siac_array_info))
  INITIALIZE(siac_block, sizeof(siac_block))
  INITIALIZE(siac_cells, sizeof(siac_cells))
  INITIALIZE(siac_coefficients, sizeof(siac_coefficients), NULL)
  INITIALIZE(siac_element, sizeof(siac_element), 2)
  INITIALIZE(siac_execution, sizeof(siac_execution))
  INITIALIZE(siac_grid, sizeof(siac_grid))
  INITIALIZE(siac_input_options, sizeof(siac_input_options))
  INITIALIZE(siac_outputs, sizeof(siac_outputs))
  INITIALIZE(siac_peers, sizeof(siac_peers))
  INITIALIZE(siac_plan_options, sizeof(siac_plan_options))
  INITIALIZE(siac_seeds, sizeof(siac_seeds), NULL, 0)
  INITIALIZE(siac_streamline_options, sizeof(siac_streamline_options))
  INITIALIZE(siac_verdict, sizeof(siac_verdict))
}

int main(void) {
  initialize_structs();
  filter_in_one_call();
  REQUIRE(strcmp(siac_order_name(SIAC_ORDER_VTK_CORNERS), "VTK Corners") == 0);

  void* shared = NULL;
  NEW(siac_peers, peers, );
  peers->share = share;
  peers->exchange = exchange;
  peers->context = &shared;
  int threads = -1;
  CALL(siac_peers_threads, peers, &threads);
  REQUIRE(threads >= 0);
  CALL(siac_peers_require_memory, peers, 1e3, "A little", "Free some.");
  REQUIRE(siac_peers_require_memory(peers, 1e20, "A lot", "Free some.", &error) ==
          SIAC_ERROR_MEMORY);

  siac_dataset* dataset = NULL;
  CALL(siac_dataset_create, &dataset);
  use_a_block(dataset);
  siac_dataset_clear(dataset, 0);
  CALL(siac_dataset_set_peers, dataset, peers);
  use_cells(dataset);
  siac_dataset_destroy(dataset);
  free(shared);
  return 0;
}

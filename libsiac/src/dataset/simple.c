#include "siac/simple.h"

#include "base/error.h"
#include "base/memory.h"
#include "siac/filtering.h"

#include <stdio.h>

/* Turns a success with warnings into SIAC_WARNING. */
static siac_status pass_on_warnings(siac_dataset* dataset, siac_status status, siac_error* error) {
  const siac_message* messages = NULL;
  const int count = status == SIAC_OK ? siac_dataset_messages(dataset, &messages) : 0;
  char text[sizeof error->message] = "";
  for (int i = 0; i < count; ++i) {
    const size_t length = strlen(text);
    if (messages[i].severity == SIAC_SEVERITY_WARNING) {
      (void)snprintf(text + length, sizeof text - length, length ? " %s" : "%s", messages[i].text);
    }
  }
  siac_dataset_clear_messages(dataset);
  return *text ? SIAC_FAIL(error, SIAC_WARNING, "%s", text) : status;
}

static siac_status sample_grid(siac_dataset* dataset, const siac_grid* grid,
                               const siac_array* array, const siac_input_options* input,
                               const siac_plan_options* options, const siac_outputs* outputs,
                               siac_error* error) {
  SIAC_TRY(siac_dataset_add_grid(dataset, grid, error));
  SIAC_TRY(siac_dataset_add_array(dataset, array, error));
  SIAC_TRY(siac_dataset_interpret(dataset, input, NULL, error));
  return siac_dataset_sample(dataset, 0, options, NULL, outputs, NULL, error);
}

siac_status siac_filter_grid(int dimension, const int64_t* elements, const double* lower,
                             const double* upper, const int* periodic, int degree, int basis,
                             int components, const double* coefficients, int samples_per_element,
                             double* values, siac_error* error) {
  siac_element element = siac_element_defaults(degree);
  element.basis = (siac_basis)basis;
  int modes = 0;
  SIAC_TRY(siac_element_modes(&element, dimension, &modes, NULL, error));
  if (!elements || !lower || !upper || !coefficients || !values || components < 1 ||
      components > INT32_MAX / modes) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An array is null, or there are %d components. Give every array but "
                     "`periodic`, and one component or more.",
                     components);
  }
  siac_grid grid = siac_grid_defaults();
  grid.dimension = dimension;
  for (int axis = 0; axis < dimension; ++axis) {
    grid.elements[axis] = elements[axis];
    grid.lower[axis] = lower[axis];
    grid.upper[axis] = upper[axis];
    grid.periodic[axis] = periodic && periodic[axis];
  }
  const siac_array array = siac_array_defaults("coefficients", coefficients,
                                               siac_product3(grid.elements), components * modes);
  siac_input_options input = siac_input_options_defaults();
  input.degree = degree;
  input.basis = basis;
  siac_plan_options options = siac_plan_options_defaults();
  options.samples_per_element = samples_per_element;
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = values;
  siac_dataset* dataset = NULL;
  SIAC_TRY(siac_dataset_create(&dataset, error));
  const siac_status status = pass_on_warnings(
      dataset, sample_grid(dataset, &grid, &array, &input, &options, &outputs, error), error);
  siac_dataset_destroy(dataset);
  return status;
}

static siac_status evaluate_cells(siac_dataset* dataset, const siac_cells* cells,
                                  const int* periodic, int components, const double* values,
                                  double* filtered, siac_error* error) {
  siac_array array = siac_array_defaults("values", values, cells->point_count, components);
  array.centring = SIAC_CENTRING_POINTS;
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = filtered;
  siac_input_options input = siac_input_options_defaults();
  if (periodic) {
    memcpy(input.periodic, periodic, sizeof input.periodic);
  }
  SIAC_TRY(siac_dataset_add_cells(dataset, cells, error));
  SIAC_TRY(siac_dataset_add_array(dataset, &array, error));
  SIAC_TRY(siac_dataset_interpret(dataset, &input, NULL, error));
  unsigned char* inside = siac_allocate_zeroed(cells->point_count, 1);
  if (!inside) {
    return SIAC_FAIL_MEMORY(error, "the points");
  }
  siac_status status = siac_dataset_evaluate(dataset, 0, NULL, cells->point_count, cells->points,
                                             &outputs, inside, NULL, error);
  const unsigned char* outside = memchr(inside, 0, (size_t)cells->point_count);
  if (status == SIAC_OK && outside) {
    status = SIAC_FAIL(error, SIAC_WARNING,
                       "Point %td lies outside the mesh, and got zeros. Give the cells' points "
                       "alone, with exact coordinates.",
                       outside - inside);
  }
  free(inside);
  return status;
}

siac_status siac_filter_cells(int64_t point_count, const double* points, int64_t cell_count,
                              int cell_type, int points_per_cell, const int64_t* connectivity,
                              const int* periodic, int components, const double* values,
                              double* filtered, siac_error* error) {
  const int64_t length = siac_product(cell_count, points_per_cell);
  if (!points || !values || !filtered || length < 1 || cell_type < 0 || cell_type > UINT8_MAX ||
      (!connectivity && length != point_count)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An array is null, there are no cells, or their type is not VTK's. Without a "
                     "connectivity, give points_per_cell points for each cell.");
  }
  int64_t* offsets = siac_allocate_zeroed(cell_count + 1, sizeof *offsets);
  int64_t* in_order = siac_allocate_zeroed(connectivity ? 0 : length, sizeof *in_order);
  unsigned char* types = siac_allocate_zeroed(cell_count, 1);
  siac_dataset* dataset = NULL;
  siac_status status = offsets && in_order && types ? siac_dataset_create(&dataset, error)
                                                    : SIAC_FAIL_MEMORY(error, "the cells");
  if (status == SIAC_OK) {
    for (int64_t cell = 0; cell < cell_count; ++cell) {
      offsets[cell + 1] = offsets[cell] + points_per_cell;
      types[cell] = (unsigned char)cell_type;
    }
    for (int64_t i = 0; !connectivity && i < length; ++i) {
      in_order[i] = i;
    }
    siac_cells cells = siac_cells_defaults();
    cells.point_count = point_count;
    cells.points = points;
    cells.cell_count = cell_count;
    cells.offsets = offsets;
    cells.connectivity_count = length;
    cells.connectivity = connectivity ? connectivity : in_order;
    cells.types = types;
    status = pass_on_warnings(
        dataset, evaluate_cells(dataset, &cells, periodic, components, values, filtered, error),
        error);
  }
  siac_dataset_destroy(dataset);
  free(offsets);
  free(in_order);
  free(types);
  return status;
}

struct siac_workspace {
  siac_dataset* dataset;
  siac_cells* cells;
};

/* Empties the workspace's dataset, and gives it the cells, which the workspace then owns. */
static void take_cells(siac_workspace* workspace, siac_cells* cells) {
  const siac_cells* last = workspace->cells;
  const size_t count = (size_t)cells->point_count;
  const int same =
      last && last->cell_count == cells->cell_count && last->point_count == cells->point_count &&
      last->types[0] == cells->types[0] &&
      memcmp(last->connectivity, cells->connectivity, count * cells->index_size) == 0 &&
      memcmp(last->points, cells->points, 3 * count * sizeof(double)) == 0;
  siac_dataset_clear(workspace->dataset, same);
  siac_cells_destroy(workspace->cells);
  workspace->cells = cells;
}

static siac_status prepare(siac_workspace** workspace, siac_error* error) {
  if (!*workspace) {
    *workspace = siac_allocate_zeroed(1, sizeof **workspace);
  }
  if (!*workspace) {
    return SIAC_FAIL_MEMORY(error, "a workspace");
  }
  return (*workspace)->dataset ? SIAC_OK : siac_dataset_create(&(*workspace)->dataset, error);
}

siac_status siac_filter_nodes(int64_t element_count, int index_count, const int* node_counts,
                              const double* x, const double* y, const double* z,
                              const int* periodic, int components, const double* values,
                              double* filtered, siac_workspace** workspace, siac_error* error) {
  if (!values || !filtered || components < 1) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An array is null, or there are %d components. Give `values` and `filtered`, "
                     "with one component or more.",
                     components);
  }
  siac_workspace* for_this_call = NULL;
  workspace = workspace ? workspace : &for_this_call;
  siac_cells* cells = NULL;
  siac_status status = prepare(workspace, error);
  if (status == SIAC_OK) {
    status = siac_cells_from_nodes(element_count, index_count, node_counts, x, y, z,
                                   SIAC_TYPE_DOUBLE, &cells, error);
  }
  if (status == SIAC_OK) {
    siac_dataset* dataset = (*workspace)->dataset;
    take_cells(*workspace, cells);
    status = pass_on_warnings(
        dataset, evaluate_cells(dataset, cells, periodic, components, values, filtered, error),
        error);
  }
  siac_workspace_destroy(for_this_call);
  return status;
}

void siac_workspace_destroy(siac_workspace* workspace) {
  if (workspace) {
    siac_dataset_destroy(workspace->dataset);
    siac_cells_destroy(workspace->cells);
    free(workspace);
  }
}

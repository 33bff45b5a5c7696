/* Finding the finite elements among cells of any type. */
#include "base/error.h"
#include "base/integers.h"
#include "mesh/cells.h"
#include "models/fem/owned_mesh.h"
#include "models/fem/shapes.h"

#include <inttypes.h>

/* Counts what has been appended, and stores it too once the mesh is there. */
typedef struct element_list {
  siac_fe_owned_mesh* mesh;
  int64_t cells;
  int64_t nodes;
} element_list;

static void append(element_list* list, int type, const siac_cells* cells, int64_t first,
                   int x_fastest) {
  const int count = siac_cell_type_of(type)->points;
  if (list->mesh) {
    list->mesh->cell_types[list->cells] = (uint8_t)type;
    for (int i = 0; i < count; ++i) {
      list->mesh->connectivity[list->nodes + i] =
          siac_cells_point(cells, first + (x_fastest && i & 2 ? i ^ 1 : i));
    }
  }
  ++list->cells;
  list->nodes += count;
}

/* Strips repeat a point to turn a corner, which makes no element. */
static void append_chain(element_list* list, int type, const siac_cells* cells, int64_t cell) {
  const int last = siac_cell_type_of(type)->points - 1;
  const int64_t end = siac_cells_offset(cells, cell + 1) - last;
  for (int64_t at = siac_cells_offset(cells, cell); at < end; ++at) {
    const int64_t a = siac_cells_point(cells, at);
    const int64_t b = siac_cells_point(cells, at + 1);
    const int64_t c = siac_cells_point(cells, at + last);
    if (a != b && a != c && (last == 1 || b != c)) {
      append(list, type, cells, at, 0);
    }
  }
}

static siac_status append_cells(element_list* list, const siac_cells* cells, int dimension,
                                siac_error* error) {
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    const int number = cells->types[cell];
    const siac_cell_type* type = siac_cell_type_of(number);
    const int is_known = number == 0 || type->dimension > 0 || type->order > 0;
    if ((is_known && type->dimension != dimension) || siac_cells_skips(cells, cell)) {
      continue;
    }
    const int64_t points = siac_cells_size(cells, cell);
    const int element =
        siac_fe_cell_of(siac_cell_shape_of(number, points), siac_cell_order(number, points));
    if (type->layout == SIAC_LAYOUT_CHAIN) {
      append_chain(list, element, cells, cell);
    } else if ((type->layout == SIAC_LAYOUT_CORNERS_FIRST ||
                type->layout == SIAC_LAYOUT_X_FASTEST) &&
               siac_cell_type_of(element)->points == points) {
      append(list, element, cells, siac_cells_offset(cells, cell),
             type->layout == SIAC_LAYOUT_X_FASTEST);
    } else {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "Cell %" PRId64 " is a %s with %" PRId64 " points, which is not a supported "
                       "finite element. Split such cells by `triangulating`. For discontinuous "
                       "Galerkin data, use the SIAC filter instead.",
                       cell, type->name, points);
    }
  }
  return SIAC_OK;
}

siac_status siac_fe_mesh_create_from_cells(const siac_cells* given, siac_fe_mesh** mesh,
                                           siac_error* error) {
  SIAC_TRY(siac_fe_mesh_begin(mesh, error));
  siac_cells cells;
  SIAC_TRY(siac_cells_adopt(&cells, given, error));
  SIAC_TRY(siac_cells_check_indices(&cells, &(siac_execution){.threads = 1}, error));
  int64_t dimension = 1;
  for (int64_t cell = 0; cell < cells.cell_count; ++cell) {
    if (!siac_cells_skips(&cells, cell)) {
      dimension = siac_max(dimension, siac_cell_type_of(cells.types[cell])->dimension);
    }
  }
  element_list counted = {0};
  SIAC_TRY(append_cells(&counted, &cells, (int)dimension, error));
  if (counted.cells == 0) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The input has no lines, surface cells or volume cells. Make some first, by "
                     "`connecting points`.");
  }
  element_list list = {0};
  SIAC_TRY(
      siac_fe_mesh_allocate(0, cells.point_count, counted.cells, counted.nodes, &list.mesh, error));
  for (int64_t point = 0; point < cells.point_count; ++point) {
    siac_cells_position(&cells, point, list.mesh->coordinates + 3 * point);
  }
  *mesh = &list.mesh->view;
  return append_cells(&list, &cells, (int)dimension, error);
}

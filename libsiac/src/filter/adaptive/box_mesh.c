#include "filter/adaptive/box_mesh.h"

#include "filter/face/mesh/cube.h"

/* Measured from the grid's lower end, so that equal elements stay equal far from the origin. */
static double edge_at(const siac_grid* grid, int axis, int64_t element, int side) {
  const int64_t count = grid->elements[axis];
  const double length = grid->upper[axis] - grid->lower[axis];
  if (!grid->edges[axis]) {
    return (double)(element + side) * (length / (double)count);
  }
  const int64_t within = siac_wrap(element, count);
  const int64_t periods = (element - within) / count;
  return grid->edges[axis][within + side] - grid->lower[axis] + (double)periods * length;
}

static void place_elements(const siac_grid_axes* axes, siac_box_mesh* box) {
  const siac_grid* grid = axes->grid;
  siac_unstructured* mesh = &box->mesh;
  const int corners = 1 << grid->dimension;
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    int64_t index[3];
    double edges[3][2] = {{0, 0}, {0, 0}, {0, 0}};
    siac_ranges_index(box->elements, element, index);
    for (int axis = 0; axis < 3 && axis < grid->dimension; ++axis) {
      edges[axis][0] = edge_at(grid, axis, index[axis], 0);
      edges[axis][1] = edge_at(grid, axis, index[axis], 1);
      /* Centres only give the order, and this one is that of the elements. */
      mesh->vertices.centre[element][grid->dimension - 1 - axis] = (double)index[axis];
    }
    const int64_t first = siac_grid_corner(axes, box->vertices, index, 0);
    const int64_t row = siac_range_length(box->vertices[0]);
    const int64_t layer = row * siac_range_length(box->vertices[1]);
    for (int corner = 0; corner < corners; ++corner) {
      const int64_t at = element * corners + siac_corner_in_vtk(corner);
      mesh->vertices.corners.items[at] =
          (int32_t)(first + (corner & 1) + (corner >> 1 & 1) * row + (corner >> 2) * layer);
      for (int axis = 0; axis < 3; ++axis) {
        mesh->elements.geometry[at][axis] = edges[axis][corner >> axis & 1];
      }
    }
    mesh->elements.geometry_at[element + 1] = (element + 1) * corners;
  }
}

static int list_modes(int dimension, const int degree[3], siac_box_mesh* box) {
  static const siac_cell_shape shapes[] = {SIAC_CELL_LINE, SIAC_CELL_QUADRILATERAL,
                                           SIAC_CELL_HEXAHEDRON};
  siac_modes modes = {.cell = siac_reference_of(shapes[dimension - 1]),
                      .counts = {degree[0] + 1, degree[1] + 1, degree[2] + 1}};
  modes.count = modes.counts[0] * modes.counts[1] * modes.counts[2];
  modes.mode_of_product = siac_scope_allocate(&box->memory, modes.count, sizeof(int));
  for (int mode = 0; modes.mode_of_product && mode < modes.count; ++mode) {
    modes.mode_of_product[mode] = mode;
  }
  box->mesh.elements.types->nodes.modes = box->mesh.elements.types->geometry_modes = modes;
  return modes.mode_of_product != NULL;
}

siac_status siac_box_mesh_make(const siac_grid_axes* axes, const siac_range elements[3],
                               const int degree[3], siac_box_mesh* box, siac_error* error) {
  const int dimension = axes->grid->dimension;
  const int64_t count = siac_ranges_volume(elements);
  memset(box, 0, sizeof *box);
  siac_ranges_copy(box->elements, elements);
  siac_grid_vertices(axes, elements, box->vertices);
  if (count < 0 || count > SIAC_MAX_ELEMENTS) {
    return SIAC_FAIL(
        error, SIAC_ERROR_UNSUPPORTED,
        "The face filter can keep a field of %d elements on one process. Use more ranks.",
        SIAC_MAX_ELEMENTS);
  }
  siac_unstructured* mesh = &box->mesh;
  siac_elements* made = &mesh->elements;
  siac_vertices* vertices = &mesh->vertices;
  made->dimension = mesh->spanned_axes = dimension;
  made->count = mesh->owned = count;
  made->type_count = 1;
  made->type_of = siac_scope_allocate(&box->memory, count, 1);
  made->geometry_at = siac_scope_allocate(&box->memory, count + 1, sizeof *made->geometry_at);
  made->geometry = siac_scope_adopt(
      &box->memory, siac_allocate_aligned(count << dimension, sizeof *made->geometry));
  vertices->count = siac_ranges_volume(box->vertices);
  vertices->centre = siac_scope_allocate(&box->memory, count, sizeof *vertices->centre);
  vertices->corners = (siac_lists){
      made->geometry_at, siac_scope_allocate(&box->memory, count << dimension, sizeof(int32_t))};
  if (!made->type_of || !made->geometry_at || !made->geometry || !vertices->centre ||
      !vertices->corners.items || !list_modes(dimension, degree, box)) {
    return SIAC_FAIL_MEMORY(error, "the face filter's mesh");
  }
  place_elements(axes, box);
  if (!siac_lists_transpose(&vertices->corners, count, vertices->centre, vertices->count,
                            &vertices->star)) {
    return SIAC_FAIL_MEMORY(error, "the face filter's mesh");
  }
  mesh->hats.of_element = vertices->corners;
  mesh->hats.support = vertices->star;
  return SIAC_OK;
}

void siac_box_mesh_release(siac_box_mesh* box) {
  siac_lists_release(&box->mesh.vertices.star);
  siac_scope_clear(&box->memory);
}

#include "mesh/folds.h"

#include "base/error.h"
#include "base/scan.h"
#include "mesh/collapsed.h"
#include "mesh/vectors.h"

/* Of the mesh's extent: an element as long as this was likely written across a periodic boundary.
 */
static const double WRAPPED_LENGTH = 0.5;

typedef struct fold_search {
  const siac_unstructured* mesh;
  unsigned faces[SIAC_CELL_WEDGE + 1][SIAC_MAX_FACES];
} fold_search;

/* The mean of the reference corners of an element that are at vertices of another as well. */
static void find_shared_middle(const siac_vertices* vertices, int64_t element, int64_t other,
                               const siac_reference* cell, double xi[3]) {
  double sum[3] = {0, 0, 0};
  int count = 0;
  for (int c = 0; c < cell->corners; ++c) {
    const int32_t vertex = vertices->corners.items[vertices->corners.at[element] + c];
    const int shared = siac_lists_hold(&vertices->corners, other, vertex);
    const int* corner = cell->corner[c];
    siac_add_scaled(sum, shared, (double[3]){corner[0], corner[1], corner[2]});
    count += shared;
  }
  for (int axis = 0; axis < 3; ++axis) {
    xi[axis] = sum[axis] / count;
  }
}

/* Whether the way from a face into the other element leads into this one too. */
static int lies_inside(const siac_unstructured* mesh, int64_t element, int face, int64_t other) {
  const siac_element_map maps[2] = {siac_element_map_of(&mesh->elements, element),
                                    siac_element_map_of(&mesh->elements, other)};
  double xi[2][3];
  siac_jacobian at[2];
  for (int side = 0; side < 2; ++side) {
    find_shared_middle(&mesh->vertices, side ? other : element, side ? element : other,
                       maps[side].cell, xi[side]);
    siac_element_jacobian(maps + side, xi[side], at + side);
  }
  double way[3] = {0, 0, 0};
  for (int axis = 0; axis < 3; ++axis) {
    siac_add_scaled(way, maps[1].cell->centre[axis] - xi[1][axis], at[1].tangent[axis]);
  }
  for (int axis = 0; axis < 3; ++axis) {
    xi[0][axis] += siac_dot(at[0].dual[axis], way);
  }
  double depths[SIAC_MAX_FACES] = {0};
  siac_reference_depths(maps[0].cell, xi[0], depths);
  return depths[face] > mesh->elements.tolerance[element];
}

/* Whether two centres lie in opposite directions from the middle of a face, as most do. */
static int are_opposite(const siac_element_map* map, unsigned face, const double a[3],
                        const double b[3]) {
  double middle[3] = {0, 0, 0};
  const double share = 1.0 / __builtin_popcount(face);
  for (; face; face &= face - 1) {
    siac_add_scaled(middle, share, map->corners[__builtin_ctz(face)]);
  }
  double ways[2][3];
  siac_subtract(a, middle, ways[0]);
  siac_subtract(b, middle, ways[1]);
  return siac_dot(ways[0], ways[1]) < 0;
}

/* An earlier element that folds over this one, or -1. */
static int64_t folded_with(const fold_search* job, int64_t element) {
  const siac_vertices* vertices = &job->mesh->vertices;
  const siac_element_map map = siac_element_map_of(&job->mesh->elements, element);
  for (int face = 0; face < map.cell->faces; ++face) {
    const unsigned corners = job->faces[map.cell->shape][face];
    const int64_t other = siac_vertices_common(vertices, element, corners, element, element);
    if (other >= 0 &&
        !are_opposite(&map, corners, vertices->centre[element], vertices->centre[other]) &&
        !siac_is_collapsed(vertices, element) && !siac_is_collapsed(vertices, other) &&
        lies_inside(job->mesh, element, face, other)) {
      return other;
    }
  }
  return -1;
}

static int64_t find_folded(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  for (int64_t element = first; element < end; ++element) {
    if (folded_with(context, element) >= 0) {
      return element;
    }
  }
  return -1;
}

/* The axis along which one element spans most of the mesh and the other does not, or -1. */
static int wrapped_axis(const siac_unstructured* mesh, int64_t a, int64_t b) {
  const siac_bounding_box boxes[2] = {siac_element_bounds(&mesh->elements, a, 0),
                                      siac_element_bounds(&mesh->elements, b, 0)};
  for (int axis = 0; axis < mesh->spanned_axes; ++axis) {
    const double limit = WRAPPED_LENGTH * (mesh->bounds.upper[axis] - mesh->bounds.lower[axis]);
    if ((boxes[0].upper[axis] - boxes[0].lower[axis] > limit) !=
        (boxes[1].upper[axis] - boxes[1].lower[axis] > limit)) {
      return axis;
    }
  }
  return -1;
}

siac_status siac_check_folds(const siac_unstructured* mesh, const siac_execution* execution,
                             siac_error* error) {
  fold_search job = {.mesh = mesh};
  for (siac_cell_shape shape = 0; shape <= SIAC_CELL_WEDGE; ++shape) {
    for (int face = 0; face < siac_reference_of(shape)->faces; ++face) {
      job.faces[shape][face] = siac_reference_face(siac_reference_of(shape), face);
    }
  }
  int64_t folded = -1;
  SIAC_TRY(siac_scan(execution, mesh->bent ? 0 : mesh->elements.count, 128, find_folded, &job,
                     &folded, error));
  if (folded < 0) {
    return SIAC_OK;
  }
  const double* x = mesh->vertices.centre[folded];
  const int axis = wrapped_axis(mesh, folded, folded_with(&job, folded));
  if (axis >= 0) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "An element near (%g, %g, %g) stretches back across the mesh along %c, as "
                     "those at a periodic boundary do if their points were wrapped. Write their "
                     "points beyond that boundary, and turn `periodic[%d]` on.",
                     x[0], x[1], x[2], "xyz"[axis], axis);
  }
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The element at (%g, %g, %g) folds over its neighbour, so the field has two "
                   "values there. Filter before the points are moved, or untangle the mesh.",
                   x[0], x[1], x[2]);
}

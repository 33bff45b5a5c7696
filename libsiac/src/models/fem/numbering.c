#include "models/fem/numbering.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* A node of a face, with its place along a skew line within that face. */
typedef struct face_node {
  double key;
  int node;
} face_node;

typedef struct face_pair {
  int axis;
  double planes[2];
  double tolerances[3]; /* of each coordinate */
  face_node* nodes[2];
  int counts[2];
} face_pair;

static int by_key(const void* a, const void* b) {
  const double first = ((const face_node*)a)->key;
  const double second = ((const face_node*)b)->key;
  return (first > second) - (first < second);
}

/* Coordinates have often been through single precision. */
static void measure_box(const siac_fe_space* space, const int* twin_of, face_pair* faces) {
  for (int axis = 0; axis < 3; ++axis) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int64_t node = 0; node < space->cells.point_count; ++node) {
      if (twin_of[node] >= 0) {
        lowest = fmin(lowest, siac_fe_coordinates(space, node)[axis]);
        highest = fmax(highest, siac_fe_coordinates(space, node)[axis]);
      }
    }
    const double rounding = 2.5e-7 * fmax(fabs(lowest), fabs(highest));
    faces->tolerances[axis] = fmin(rounding, 1e-5 * (highest - lowest));
    if (axis == faces->axis) {
      faces->planes[0] = lowest;
      faces->planes[1] = highest;
    }
  }
  /* The third coordinate of a plane mesh may be nothing but rounding. */
  for (int axis = 0; axis < 3; ++axis) {
    faces->tolerances[axis] =
        fmax(faces->tolerances[axis], 1e-12 * (faces->planes[1] - faces->planes[0]));
  }
}

static void collect(siac_fe_space* space, const int* twin_of, face_pair* faces, int side) {
  const int axis = faces->axis;
  for (int64_t node = 0; node < space->cells.point_count; ++node) {
    const double* at = siac_fe_coordinates(space, node);
    if (twin_of[node] >= 0 && fabs(at[axis] - faces->planes[side]) <= faces->tolerances[axis]) {
      const double key = at[(axis + 1) % 3] + 0.6180339887 * at[(axis + 2) % 3];
      faces->nodes[side][faces->counts[side]++] = (face_node){key, (int)node};
      space->periodic_faces[node] |= (uint8_t)(1 << (2 * axis + side));
    }
  }
  qsort(faces->nodes[side], (size_t)faces->counts[side], sizeof(face_node), by_key);
}

static int are_opposite(const siac_fe_space* space, const face_pair* faces, int64_t a, int64_t b) {
  for (int axis = 0; axis < 3; ++axis) {
    const double gap = siac_fe_coordinates(space, a)[axis] - siac_fe_coordinates(space, b)[axis];
    if (axis != faces->axis && fabs(gap) > faces->tolerances[axis]) {
      return 0;
    }
  }
  return 1;
}

/* Whether every node of the upper face found one of its own on the lower face. */
static int match(const siac_fe_space* space, face_pair* faces, int* twin_of) {
  const double reach =
      faces->tolerances[(faces->axis + 1) % 3] + faces->tolerances[(faces->axis + 2) % 3];
  face_node* lower = faces->nodes[0];
  const int count = faces->counts[0];
  for (int i = 0, first = 0; i < faces->counts[1]; ++i) {
    const face_node upper = faces->nodes[1][i];
    while (first < count && lower[first].key < upper.key - reach) {
      ++first;
    }
    int at = first;
    while (at < count &&
           (lower[at].node < 0 || !are_opposite(space, faces, lower[at].node, upper.node))) {
      ++at;
    }
    if (at == count) {
      return 0;
    }
    twin_of[upper.node] = lower[at].node;
    lower[at].node = -1;
  }
  return count == faces->counts[1];
}

/* Whether a facet lies in the lower face. A sphere, say, only touches its bounding box. */
static int has_flat_face(const siac_fe_space* space, int axis) {
  for (int64_t cell = 0; cell < space->cells.cell_count; ++cell) {
    const siac_fe_shape* shape = siac_fe_cell_shape(space, cell);
    int on_face = 0;
    for (int i = 0; i < shape->nodes; ++i) {
      on_face += space->periodic_faces[siac_fe_cell_nodes(space, cell)[i]] >> (2 * axis) & 1;
    }
    if (on_face >= shape->facet_nodes) {
      return 1;
    }
  }
  return 0;
}

/* `twin_of` holds each node's own index, or -1 for a node in no cell. Points the nodes of the upper
 * face along the axis to those of the lower one, and marks both in periodic_faces. */
static siac_status join_faces(siac_fe_space* space, int axis, int* twin_of, siac_error* error) {
  face_pair faces = {.axis = axis};
  measure_box(space, twin_of, &faces);
  if (faces.planes[0] == faces.planes[1]) {
    return SIAC_OK; /* The mesh lacks this axis. */
  }
  face_node* storage = siac_allocate_zeroed(2 * space->cells.point_count, sizeof *storage);
  if (!storage) {
    return SIAC_FAIL_MEMORY(error, "joining periodic faces");
  }
  for (int side = 0; side < 2; ++side) {
    faces.nodes[side] = storage + side * space->cells.point_count;
    collect(space, twin_of, &faces, side);
  }
  const int matched = has_flat_face(space, axis) && match(space, &faces, twin_of);
  free(storage);
  if (!matched) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The mesh has no flat faces with matching nodes at %c = %g and %g, so it "
                     "cannot be periodic along that axis. Turn `periodic[%d]` off, or use a mesh "
                     "whose faces match.",
                     "xyz"[axis], faces.planes[0], faces.planes[1], axis);
  }
  return SIAC_OK;
}

static siac_status number_unknowns(siac_fe_space* space, int* twin_of, siac_error* error) {
  memcpy(twin_of, space->unknown_of, (size_t)space->cells.point_count * sizeof *twin_of);
  for (int axis = 0; axis < 3; ++axis) {
    if (space->periodic[axis]) {
      SIAC_TRY(join_faces(space, axis, twin_of, error));
    }
  }
  for (int node = 0; node < space->cells.point_count; ++node) {
    if (twin_of[node] == node) {
      space->node_of[space->unknown_count] = node;
      space->unknown_of[node] = space->unknown_count++;
    }
  }
  for (int node = 0; node < space->cells.point_count; ++node) {
    int root = twin_of[node];
    while (root >= 0 && twin_of[root] != root) {
      root = twin_of[root];
    }
    space->unknown_of[node] = root < 0 ? -1 : space->unknown_of[root];
  }
  return SIAC_OK;
}

siac_status siac_fe_space_build(siac_fe_space* space, const siac_fe_mesh* mesh, siac_error* error) {
  SIAC_TRY(siac_fe_space_open(space, mesh, error));
  const int64_t nodes = space->cells.point_count;
  space->node_of = siac_allocate_zeroed(nodes, sizeof(int));
  space->periodic_faces = siac_allocate_zeroed(nodes, 1);
  int* twin_of = siac_allocate_zeroed(nodes, sizeof(int));
  const siac_status status = space->node_of && space->periodic_faces && twin_of
                                 ? number_unknowns(space, twin_of, error)
                                 : SIAC_FAIL_MEMORY(error, "numbering the mesh");
  free(twin_of);
  return status;
}

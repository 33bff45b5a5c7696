#include "import/input/seams.h"

#include "base/collectives.h"
#include "mesh/periodic.h"
#include "mesh/tolerance.h"

static siac_status refuse_ends(siac_call* call, const siac_unstructured* mesh, int axis) {
  return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                   "`periodic[%d]` is on, but the mesh does not end in two matching planes at %c = "
                   "%g and %g. Turn `periodic[%d]` off, and the ends are filtered as walls.",
                   axis, "xyz"[axis], mesh -> bounds.lower[axis], mesh->bounds.upper[axis], axis);
}

static double shortest_edge(const siac_element_map* map) {
  double shortest = 0;
  double longest = 0;
  siac_element_edges(map, &shortest, &longest);
  return shortest;
}

siac_status siac_seams_measure(siac_call* call, const siac_elements* own, const int periodic[3],
                               siac_unstructured* mesh, double* noise) {
  siac_bounding_box corners = siac_bounding_box_empty();
  *noise = 0;
  for (int64_t element = 0; element < own->count; ++element) {
    const siac_element_map map = siac_element_map_of(own, element);
    *noise = fmax(*noise, own->tolerance[element] * shortest_edge(&map));
    for (int c = 0; c < map.cell->corners; ++c) {
      const siac_bounding_box at = siac_bounding_box_around(map.corners[c], 0);
      siac_bounding_box_join(&corners, &at);
    }
  }
  SIAC_TRY(siac_reduce_max(call, noise));
  SIAC_TRY(siac_reduce(call, corners.lower, sizeof corners.lower, siac_keep_least));
  SIAC_TRY(siac_reduce(call, corners.upper, sizeof corners.upper, siac_keep_greatest));
  for (int axis = 0; axis < mesh->spanned_axes; ++axis) {
    const double extent = corners.upper[axis] - corners.lower[axis];
    if (periodic[axis] && extent > 2 * *noise) {
      if (mesh->bounds.upper[axis] - mesh->bounds.lower[axis] > extent + 4 * *noise) {
        return refuse_ends(call, mesh, axis); /* they bulge */
      }
      mesh->period[axis] = extent;
      mesh->bounds.lower[axis] = corners.lower[axis];
      mesh->bounds.upper[axis] = corners.upper[axis];
    }
  }
  return SIAC_OK;
}

static int is_on_seam(const siac_unstructured* mesh, int axis, const double point[3],
                      double noise) {
  return mesh->period[axis] > 0 &&
         fabs(remainder(point[axis] - mesh->bounds.lower[axis], mesh->period[axis])) <= 2 * noise;
}

void siac_seams_loosen(const siac_unstructured* mesh, double noise) {
  const siac_elements* elements = &mesh->elements;
  for (int64_t element = 0; element < elements->count; ++element) {
    const siac_element_map map = siac_element_map_of(elements, element);
    int touches = 0;
    for (int i = 0; !touches && i < 3 * map.cell->corners; ++i) {
      touches = is_on_seam(mesh, i % 3, map.corners[i / 3], noise);
    }
    if (touches) {
      elements->tolerance[element] =
          (float)fmin(noise / shortest_edge(&map), SIAC_LOOSEST_TOLERANCE);
    }
  }
}

/* Whether a vertex at an end is joined to an element beyond that end. */
static int is_met(const siac_unstructured* mesh, int axis, int32_t vertex) {
  int met = mesh->hats.hanging > 0 && siac_host_of(&mesh->hats.hosts, vertex) != NULL;
  SIAC_FOR_EACH(element, mesh->vertices.star, vertex) {
    const double centre = mesh->vertices.centre[*element][axis];
    met |= centre < mesh->bounds.lower[axis] || centre > mesh->bounds.upper[axis];
  }
  return met;
}

/* Notes whether the own elements have any face at an end, and a corner of one that nothing meets.
 */
static void inspect_ends(const siac_unstructured* mesh, int axis, double noise, int* has_faces,
                         int* unmet) {
  for (int64_t element = 0; element < mesh->owned; ++element) {
    const siac_element_map map = siac_element_map_of(&mesh->elements, element);
    const int32_t* vertices = mesh->vertices.corners.items + mesh->vertices.corners.at[element];
    const double reach =
        fmin(2 * noise, 2 * mesh->elements.tolerance[element] * shortest_edge(&map));
    unsigned at_end[2] = {0, 0};
    unsigned alone = 0;
    for (int c = 0; c < map.cell->corners; ++c) {
      at_end[0] |= (unsigned)(map.corners[c][axis] <= mesh->bounds.lower[axis] + reach) << c;
      at_end[1] |= (unsigned)(map.corners[c][axis] >= mesh->bounds.upper[axis] - reach) << c;
      alone |= (unsigned)((at_end[0] | at_end[1]) >> c && !is_met(mesh, axis, vertices[c])) << c;
    }
    for (int face = 0; (at_end[0] | at_end[1]) && face < map.cell->faces; ++face) {
      const unsigned corners = siac_reference_face(map.cell, face);
      if ((corners & ~at_end[0]) == 0 || (corners & ~at_end[1]) == 0) {
        *has_faces = 1;
        *unmet |= (corners & alone) != 0;
      }
    }
  }
}

siac_status siac_seams_check(siac_call* call, const siac_unstructured* mesh, double noise) {
  for (int axis = 0; axis < 3; ++axis) {
    if (mesh->period[axis] > 0) {
      int has_faces = 0;
      int unmet = 0;
      inspect_ends(mesh, axis, noise, &has_faces, &unmet);
      SIAC_TRY(siac_reduce_any(call, &has_faces));
      SIAC_TRY(siac_reduce_any(call, &unmet));
      SIAC_TRY(has_faces && !unmet ? SIAC_OK : refuse_ends(call, mesh, axis));
    }
  }
  return SIAC_OK;
}

#include "filter/face/mesh/links.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/scan.h"
#include "filter/face/mesh/gather.h"
#include "mesh/vectors.h"

#include <float.h>

enum { WEIGHT_OF_AN_ELEMENT = 512 };
/* A tangent is a difference of corners, and so has a few times their rounding. */
static const double TANGENT_ROUNDING = 16 * DBL_EPSILON;
/* The least Jacobian at a corner, over that at the centre. */
static const double FLATTEST_CORNER = 1e-3;

typedef struct link_search {
  const siac_tensor_kit* kit;
  siac_face_mesh* mesh;
} link_search;

static double rounding_of(const siac_element_map* map) {
  double largest = 0;
  for (int c = 0; c < map->cell->corners; ++c) {
    for (int i = 0; i < 3; ++i) {
      largest = fabs(map->corners[c][i]) > largest ? fabs(map->corners[c][i]) : largest;
    }
  }
  return TANGENT_ROUNDING * largest;
}

static int is_affine(const siac_element_map* map) {
  const double rounding = rounding_of(map);
  int affine = map->curved_terms == 0;
  for (int corner = 3; affine && corner < map->cell->corners; ++corner) {
    const int lowest_bit = corner & -corner;
    double edge[3];
    double first_edge[3];
    siac_subtract(map->corners[siac_corner_in_vtk(corner)],
                  map->corners[siac_corner_in_vtk(corner - lowest_bit)], edge);
    siac_subtract(map->corners[siac_corner_in_vtk(lowest_bit)], map->corners[0], first_edge);
    affine = siac_distance(edge, first_edge) <= rounding;
  }
  return affine;
}

/* Where a corner's angle reaches 180 degrees, a polynomial in the reference cell has no gradient.
 */
static int has_flat_corner(const siac_element_map* map, const siac_jacobian* centre) {
  int flat = 0;
  for (int c = 0; c < map->cell->corners; ++c) {
    const int* corner = map->cell->corner[c];
    siac_jacobian at;
    siac_element_jacobian(map, (double[3]){corner[0], corner[1], corner[2]}, &at);
    double normals[2][3];
    siac_cross(centre->tangent[0], centre->tangent[1], normals[0]);
    siac_cross(at.tangent[0], at.tangent[1], normals[1]);
    flat |= !(at.measure / centre->measure > FLATTEST_CORNER) ||
            (map->cell->dimension == 2 && siac_dot(normals[0], normals[1]) < 0);
  }
  return flat;
}

static int64_t describe_elements(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const siac_face_mesh* mesh = ((link_search*)context)->mesh;
  for (int64_t element = first; element < end; ++element) {
    siac_element_map map = siac_element_map_of(&mesh->mesh->elements, element);
    siac_jacobian at;
    mesh->affine[element] = (unsigned char)is_affine(&map);
    siac_element_jacobian(&map, map.cell->centre, &at);
    mesh->volumes[element] = fabs(at.measure);
    if (!mesh->affine[element] && has_flat_corner(&map, &at)) {
      return element;
    }
  }
  return -1;
}

/* The tangent along the view's first axis, at one end of it. */
static void tangent_at(const link_search* job, const siac_element_view* view, int side,
                       siac_face_tangents* tangents) {
  if (!job->mesh->affine[view->element]) {
    siac_gather_tangents(job->mesh, job->kit, view, side, tangents);
    return;
  }
  const siac_element_map map = siac_element_map_of(&job->mesh->mesh->elements, view->element);
  const double* next = map.corners[siac_corner_in_vtk(1 << view->axes[0].axis)];
  memset(tangents->across, 0, sizeof tangents->across);
  siac_subtract(view->axes[0].flipped ? map.corners[0] : next,
                view->axes[0].flipped ? next : map.corners[0], tangents->across[0]);
}

static void measure_link(const link_search* job, int64_t element, int axis, int side,
                         siac_link* link) {
  const siac_face_mesh* mesh = job->mesh;
  const siac_element_view own = siac_own_view(element, axis);
  siac_element_view other = link->view;
  for (int a = 0; a < 3; ++a) {
    other.axes[a] = link->view.axes[own.axes[a].axis];
  }
  siac_face_tangents tangents[2];
  tangent_at(job, &own, side, tangents);
  tangent_at(job, &other, 1 - side, tangents + 1);
  double(*ours)[3] = tangents[0].across;
  double(*theirs)[3] = tangents[1].across;
  const double length = sqrt(siac_dot(ours[0], ours[0]));
  const siac_element_map map = siac_element_map_of(&mesh->mesh->elements, element);
  const double rounding = rounding_of(&map);
  const double size = sqrt(siac_dot(theirs[0], theirs[0])) / length;
  link->size = fabs(size - 1) * length <= rounding ? 1 : size;
  double squares = 0;
  for (int mode = 0; mode < SIAC_TANGENT_MODES; ++mode) {
    siac_add_scaled(ours[mode], -1 / size, theirs[mode]);
    squares += siac_dot(ours[mode], ours[mode]);
  }
  link->kink = (float)(sqrt(squares) / length);
  link->straight = mesh->affine[element] && mesh->affine[other.element] &&
                   sqrt(squares) <= rounding * (1 + 1 / size);
  if (!(size > 0 && isfinite(size))) {
    link->view.element = -1;
  }
}

static int64_t link_elements(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const link_search* job = context;
  const siac_face_mesh* mesh = job->mesh;
  for (int64_t element = first; element < end; ++element) {
    const siac_element_view* last[SIAC_CUBE_ENTITIES] = {0};
    int sharers[SIAC_CUBE_ENTITIES] = {0};
    SIAC_FOR_EACH_CONTACT(view, mesh->contacts, element) {
      last[view->entity] = view;
      ++sharers[view->entity];
    }
    for (int face = 0; face < 2 * mesh->dimension; ++face) {
      siac_link* link = siac_link_of(mesh, element, face / 2, face % 2);
      const int entity = siac_face_entity(face / 2, face % 2);
      *link = (siac_link){.view.element = -1};
      if (sharers[entity] == 1) {
        link->view = *last[entity];
        measure_link(job, element, face / 2, face % 2, link);
      }
    }
  }
  return -1;
}

siac_status siac_links_find(const siac_tensor_kit* kit, const siac_execution* execution,
                            siac_face_mesh* mesh, siac_error* error) {
  const int64_t count = mesh->mesh->elements.count;
  link_search job = {kit, mesh};
  mesh->links = siac_allocate_aligned(count * 2 * mesh->dimension, sizeof *mesh->links);
  mesh->affine = siac_allocate_aligned(count, 1);
  mesh->volumes = siac_allocate_aligned(count, sizeof *mesh->volumes);
  if (!mesh->links || !mesh->affine || !mesh->volumes) {
    return SIAC_FAIL_MEMORY(error, "the elements' neighbours");
  }
  int64_t flat = -1;
  SIAC_TRY(
      siac_scan(execution, count, WEIGHT_OF_AN_ELEMENT, describe_elements, &job, &flat, error));
  mesh->suitable = flat < 0;
  return flat < 0
             ? siac_scan(execution, count, WEIGHT_OF_AN_ELEMENT, link_elements, &job, NULL, error)
             : SIAC_OK;
}

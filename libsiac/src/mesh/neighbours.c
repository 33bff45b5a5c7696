#include "mesh/neighbours.h"

#include "mesh/collapsed.h"
#include "mesh/vectors.h"

static double squared_distance(const double a[3], const double b[3]) {
  double way[3];
  siac_subtract(a, b, way);
  return siac_dot(way, way);
}

static double squared_radius(const siac_element_map* map, const double centre[3]) {
  double most = 0;
  for (int c = 0; c < map->cell->corners; ++c) {
    const double square = squared_distance(map->corners[c], centre);
    most = square > most ? square : most;
  }
  return most;
}

void siac_follow_tangents(const siac_element_map* map, const double from[3], const double point[3],
                          double xi[3]) {
  siac_jacobian at;
  double start[3] = {from[0], from[1], from[2]};
  siac_step_off_collapse(map, start, &at);
  double way[3];
  siac_subtract(point, map->corners[0], way);
  siac_subtract(way, at.offset, way);
  for (int axis = 0; axis < 3; ++axis) {
    xi[axis] = start[axis] + siac_dot(at.dual[axis], way);
  }
}

/* Inverting a curved map is costly. Two estimates of the inverse are cheap: from the corners alone,
 * and from the tangents nearest to that. If they agree, they are both nearly right. */
static int is_clearly_beyond(const siac_element_map* map, const double point[3], double reach) {
  siac_element_map straight = *map;
  straight.curved_terms = 0;
  double first[3] = {map->cell->centre[0], map->cell->centre[1], map->cell->centre[2]};
  if (map->curved_terms == 0 || isinf(siac_element_invert(&straight, point, first)) ||
      siac_reference_depth(map->cell, first) >= -reach) {
    return 0;
  }
  double nearest[3] = {first[0], first[1], first[2]};
  double second[3];
  siac_reference_clamp(map->cell, nearest);
  siac_follow_tangents(map, nearest, point, second);
  return siac_reference_depth(map->cell, second) < -1.25 * reach - 3 * siac_distance(first, second);
}

void siac_visit_neighbours(const siac_unstructured* mesh, int64_t element, const double point[3],
                           double reach, siac_neighbour_visitor visit, void* context) {
  SIAC_FOR_EACH(vertex, mesh->hats.of_element, element) {
    SIAC_FOR_EACH(other, mesh->hats.support, *vertex) {
      const siac_element_map map = siac_element_map_of(&mesh->elements, *other);
      const double* centre = mesh->vertices.centre[*other];
      const double radius = squared_radius(&map, centre);
      const double margin = 1 + 4 * reach + (map.curved_terms > 0 ? 0.25 : 0);
      if (*other == element || squared_distance(point, centre) > radius * margin * margin ||
          siac_hats_met_before(&mesh->hats, element, vertex, *other) ||
          is_clearly_beyond(&map, point, reach)) {
        continue;
      }
      siac_location near = {*other,
                            {map.cell->centre[0], map.cell->centre[1], map.cell->centre[2]}};
      const double off = siac_element_invert(&map, point, near.xi);
      /* Round a crease, a point is as far from an element as it is off its plane. */
      const double depth =
          fmin(siac_reference_depth(map.cell, near.xi), 0) - off / (2 * sqrt(radius));
      if (isfinite(off) && depth >= -reach && visit(context, &near, depth)) {
        return;
      }
    }
  }
}

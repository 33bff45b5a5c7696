#include "mesh/elements.h"

#include "mesh/vectors.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NEWTON_STEPS = 24, MOST_HELD_STEPS = 5 };
/* In reference coordinates. Convergence is quadratic, so far less than the last step remains. */
static const double LAST_STEP = 1e-9;
/* A curved map is costly, so a longer step is the last if the rate so far leaves only rounding. */
static const double LONG_LAST_STEP = 1e-6;
static const double LEFT_OVER = 1e-14;
/* How far from the middle of a reference axis the search may go. */
static const double CURVED_REACH = 1;
static const double STRAIGHT_REACH = 3;
static const double COLLAPSED_EDGE = 1e-9; /* of the longest */

void siac_elements_release(siac_elements* elements) {
  for (int type = 0; type < elements->type_count; ++type) {
    siac_node_set_release(&elements->types[type].nodes);
    free(elements->types[type].geometry_modes.index);
  }
  free(elements->type_of);
  free(elements->geometry_at);
  free(elements->geometry);
  free(elements->tolerance);
  free(elements->piece_at);
  free(elements->node_at);
  free(elements->nodes);
  memset(elements, 0, sizeof *elements);
}

/* Cross products keep the digits that the normal equations would lose on thin elements. */
void siac_jacobian_set_duals(int dimension, siac_jacobian* at) {
  double(*t)[3] = at->tangent;
  double square = siac_dot(t[0], t[0]);
  memcpy(at->dual[0], t[0], sizeof *t);
  if (dimension > 1) {
    double normal[3];
    siac_cross(t[0], t[1], normal);
    const double* third = dimension == 3 ? t[2] : normal;
    siac_cross(t[1], third, at->dual[0]);
    siac_cross(third, t[0], at->dual[1]);
    memcpy(at->dual[2], normal, sizeof normal);
    square = siac_dot(normal, third);
  }
  at->measure = dimension == 3 ? square : sqrt(square);
  const double scale = 1 / square;
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < 3; ++i) {
      at->dual[axis][i] = axis < dimension ? at->dual[axis][i] * scale : 0;
    }
  }
}

void siac_depth_gradient(const siac_reference* cell, int face, const siac_jacobian* at,
                         double gradient[3]) {
  /* The depths come in this order: the simplex's remainder, then xi and any 1 - xi for each axis.
   */
  const int beyond = face - 1 - cell->simplex_axes;
  const int axis = beyond < 0 ? face - 1 : cell->simplex_axes + beyond / 2;
  memset(gradient, 0, sizeof at->dual[0]);
  for (int along = 0; face == 0 && along < cell->simplex_axes; ++along) {
    siac_add_scaled(gradient, -1, at->dual[along]);
  }
  if (face > 0) {
    siac_add_scaled(gradient, beyond > 0 && beyond % 2 ? -1 : 1, at->dual[axis]);
  }
}

static int is_affine(const siac_element_map* map) {
  return map->curved_terms == 0 && map->cell->simplex_axes == map->cell->dimension;
}

/* Interpolates the corners of a straight quadrilateral or hexahedron along x, then y, then z. */
static void sum_by_axes(const siac_element_map* map, const double xi[3], siac_jacobian* at) {
  for (int i = 0; i < 3; ++i) {
    double value[2];
    double by_x[2];
    double by_y[2];
    for (int layer = 0; layer < 2; ++layer) {
      double(*c)[3] = map->corners + layer * (map->cell->corners - 4);
      const double near = c[1][i] - c[0][i];
      const double twist = (c[2][i] - c[3][i]) - near;
      by_x[layer] = near + xi[1] * twist;
      by_y[layer] = (c[3][i] - c[0][i]) + xi[0] * twist;
      value[layer] = (c[0][i] - map->corners[0][i]) + xi[0] * near + xi[1] * by_y[layer];
    }
    const double z = map->cell->dimension == 3 ? xi[2] : 0;
    at->tangent[0][i] = by_x[0] + z * (by_x[1] - by_x[0]);
    at->tangent[1][i] = by_y[0] + z * (by_y[1] - by_y[0]);
    at->tangent[2][i] = value[1] - value[0];
    at->offset[i] = value[0] + z * (value[1] - value[0]);
  }
}

/* Sums the map's terms into the offset and the tangents. */
static void sum_map(const siac_element_map* map, const double xi[3], siac_jacobian* at) {
  memset(at, 0, sizeof *at);
  if (is_affine(map)) {
    for (int axis = 0; axis < map->cell->dimension; ++axis) {
      siac_subtract(map->corners[axis + 1], map->corners[0], at->tangent[axis]);
      siac_add_scaled(at->offset, xi[axis], at->tangent[axis]);
    }
    return;
  }
  if (map->curved_terms > 0) {
    siac_modes_sum_vectors(map->modes, map->curved_terms, map->corners + map->cell->corners, xi,
                           at->offset, at->tangent);
    return;
  }
  if (map->cell->simplex_axes == 1) {
    sum_by_axes(map, xi, at);
    return;
  }
  double hats[SIAC_MAX_CORNERS];
  double slopes[SIAC_MAX_CORNERS][3];
  siac_reference_hats(map->cell, xi, hats, slopes);
  for (int c = 1; c < map->cell->corners; ++c) {
    double vector[3];
    siac_subtract(map->corners[c], map->corners[0], vector);
    siac_add_scaled(at->offset, hats[c], vector);
    for (int axis = 0; axis < map->cell->dimension; ++axis) {
      siac_add_scaled(at->tangent[axis], slopes[c][axis], vector);
    }
  }
}

void siac_element_jacobian(const siac_element_map* map, const double xi[3], siac_jacobian* at) {
  sum_map(map, xi, at);
  siac_jacobian_set_duals(map->cell->dimension, at);
}

static void place_curved(const siac_element_map* map, const double xi[3], double position[3]) {
  double offset[3];
  siac_modes_sum_vectors(map->modes, map->curved_terms, map->corners + map->cell->corners, xi,
                         offset, NULL);
  for (int i = 0; i < 3; ++i) {
    position[i] = map->corners[0][i] + offset[i];
  }
}

void siac_element_place(const siac_element_map* map, const double xi[3], double* hats,
                        double position[3]) {
  siac_reference_hats(map->cell, xi, hats, NULL);
  if (map->curved_terms > 0) {
    place_curved(map, xi, position);
    return;
  }
  /* Summed in an array, these would wait for memory. */
  const double* first = map->corners[0];
  double x = 0;
  double y = 0;
  double z = 0;
  for (int c = 1; c < map->cell->corners; ++c) {
    x += hats[c] * (map->corners[c][0] - first[0]);
    y += hats[c] * (map->corners[c][1] - first[1]);
    z += hats[c] * (map->corners[c][2] - first[2]);
  }
  position[0] = first[0] + x;
  position[1] = first[1] + y;
  position[2] = first[2] + z;
}

void siac_element_point(const siac_element_map* map, const double xi[3], double position[3]) {
  double hats[SIAC_MAX_CORNERS];
  siac_element_place(map, xi, hats, position);
}

double siac_element_invert(const siac_element_map* map, const double point[3], double xi[3]) {
  const int affine = is_affine(map);
  double target[3];
  siac_subtract(point, map->corners[0], target);
  double last_size = 0;
  for (int step = 0, held_steps = 0; step < MOST_NEWTON_STEPS; ++step) {
    siac_jacobian at;
    siac_element_jacobian(map, xi, &at);
    double miss[3];
    siac_subtract(target, at.offset, miss);
    double change[3] = {0, 0, 0};
    double size = 0;
    for (int axis = 0; axis < map->cell->dimension; ++axis) {
      change[axis] = siac_dot(at.dual[axis], miss);
      size += fabs(change[axis]);
    }
    /* A polynomial of high degree is wild outside its element. Across a thin, bent one, the first
     * steps are far too long, so each axis is held back by itself. */
    int held = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double next = xi[axis] + change[axis];
      const double limit = map->curved_terms > 0 ? CURVED_REACH : STRAIGHT_REACH;
      xi[axis] = affine || fabs(next - 0.5) <= limit ? next : 0.5 + copysign(limit, next - 0.5);
      held |= xi[axis] != next;
    }
    held_steps += held;
    const int settled = map->curved_terms > 0 && size <= LONG_LAST_STEP &&
                        size * size * size <= LEFT_OVER * last_size * last_size;
    last_size = size;
    if (size <= LAST_STEP || settled || (affine && isfinite(size))) {
      for (int axis = 0; axis < map->cell->dimension; ++axis) {
        siac_add_scaled(miss, -change[axis], at.tangent[axis]);
      }
      return map->cell->dimension == 3 ? 0 : sqrt(siac_dot(miss, miss));
    }
    if (held_steps > MOST_HELD_STEPS || !isfinite(size)) {
      break;
    }
  }
  return INFINITY;
}

void siac_element_edges(const siac_element_map* map, double* shortest, double* longest) {
  /* The two corners of each edge, by shape. */
  static const char* const EDGES[] = {
      "01", "011220", "01122330", "011220031323", "011223304556677404152637", "011220344553031425"};
  double squares[12];
  int count = 0;
  double most = 0;
  for (const char* ends = EDGES[map->cell->shape]; *ends; ends += 2, ++count) {
    double edge[3];
    siac_subtract(map->corners[ends[0] - '0'], map->corners[ends[1] - '0'], edge);
    squares[count] = siac_dot(edge, edge);
    most = squares[count] > most ? squares[count] : most;
  }
  double least = most;
  while (count-- > 0) {
    if (squares[count] < least && squares[count] > COLLAPSED_EDGE * COLLAPSED_EDGE * most) {
      least = squares[count];
    }
  }
  *shortest = sqrt(least);
  *longest = sqrt(most);
}

siac_bounding_box siac_element_bounds(const siac_elements* elements, int64_t element,
                                      double margin) {
  const siac_element_map map = siac_element_map_of(elements, element);
  double shortest = 0;
  double longest = 0;
  siac_element_edges(&map, &shortest, &longest);
  siac_bounding_box bounds = siac_bounding_box_empty();
  for (int c = 0; c < map.cell->corners; ++c) {
    const siac_bounding_box corner = siac_bounding_box_around(
        map.corners[c], 2 * elements->tolerance[element] * shortest + margin * longest);
    siac_bounding_box_join(&bounds, &corner);
  }
  for (int term = map.cell->corners; term < map.curved_terms; ++term) {
    /* The most that a mode differs from its interpolant at the corners, generously. */
    const int* index = map.modes->index[term];
    const int simplex = map.cell->simplex_axes > 1;
    const double peak = 2 * sqrt((2 * index[0] + 1) * (2 * index[1] + 1) * (2 * index[2] + 1)) *
                        (simplex ? 1 + siac_mode_total_degree(map.modes, term) / 2.0 : 1);
    for (int i = 0; i < 3; ++i) {
      const double bulge = peak * fabs(map.corners[map.cell->corners + term][i]);
      bounds.lower[i] -= bulge;
      bounds.upper[i] += bulge;
    }
  }
  return bounds;
}

#include "mesh/collapsed.h"

#include "mesh/vectors.h"

/* As parts of the way to the centre. At the apex of a hexahedron that is collapsed into a
 * tetrahedron, a tangent shrinks as the square of the step. So the first keeps ten digits of a
 * gradient, and the second the two that Newton's method needs. */
static const double STEP_FOR_GRADIENTS = 2e-3;
static const double STEP_FOR_SEARCHES = 2e-7;
/* A Jacobian is sound if its measure is this part of its longest tangent's square or cube. */
static const double CLEARLY_REGULAR = 0.02;
enum { MOST_STEPS = 40, MOST_IDLE_STEPS = 4 };

int siac_is_collapsed_at(const siac_vertices* vertices, int64_t vertex) {
  int64_t corners = 0;
  SIAC_FOR_EACH(element, vertices->star, vertex) {
    SIAC_FOR_EACH(corner, vertices->corners, *element) {
      corners += *corner == vertex;
    }
  }
  return corners > siac_lists_length(&vertices->star, vertex);
}

int siac_is_face_collapsed(const siac_vertices* vertices, int64_t element,
                           const siac_reference* cell, int face) {
  const int32_t* own = vertices->corners.items + vertices->corners.at[element];
  int distinct = 0;
  for (unsigned rest = siac_reference_face(cell, face); rest; rest &= rest - 1) {
    int is_last = 1;
    for (unsigned later = rest & (rest - 1); later; later &= later - 1) {
      is_last &= own[__builtin_ctz(later)] != own[__builtin_ctz(rest)];
    }
    distinct += is_last;
  }
  return distinct < cell->dimension;
}

static void step_inwards(const siac_reference* cell, double part, const double xi[3],
                         double inner[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    inner[axis] = xi[axis] + part * (cell->centre[axis] - xi[axis]);
  }
}

int siac_step_off_collapse(const siac_element_map* map, double xi[3], siac_jacobian* at) {
  siac_element_jacobian(map, xi, at);
  double square = 0;
  for (int axis = 0; axis < map->cell->dimension; ++axis) {
    square = fmax(square, siac_dot(at->tangent[axis], at->tangent[axis]));
  }
  if (map->cell->dimension > 1 &&
      fabs(at->measure) >
          CLEARLY_REGULAR * square * (map->cell->dimension == 3 ? sqrt(square) : 1)) {
    return 0;
  }
  double inner[3];
  siac_jacobian there;
  step_inwards(map->cell, STEP_FOR_GRADIENTS, xi, inner);
  siac_element_jacobian(map, inner, &there);
  if (fabs(at->measure) >= fabs(there.measure) / 2) {
    return 0;
  }
  memcpy(xi, inner, sizeof inner);
  *at = there;
  return 1;
}

double siac_invert_within(const siac_element_map* map, const double point[3], double xi[3]) {
  double least = INFINITY;
  double trial[3] = {xi[0], xi[1], xi[2]};
  for (int step = 0, idle = 0; step < MOST_STEPS && idle < MOST_IDLE_STEPS && least > 0; ++step) {
    double miss[3];
    siac_element_point(map, trial, miss);
    siac_subtract(point, miss, miss);
    const double distance = sqrt(siac_dot(miss, miss));
    idle += !(distance < 0.9 * least);
    if (distance < least) {
      least = distance;
      memcpy(xi, trial, sizeof trial);
    }
    double inner[3];
    siac_jacobian at;
    step_inwards(map->cell, STEP_FOR_SEARCHES, trial, inner);
    siac_element_jacobian(map, inner, &at);
    for (int axis = 0; axis < 3; ++axis) {
      const double change = siac_dot(at.dual[axis], miss);
      trial[axis] += isfinite(change) ? change : 0;
    }
    siac_reference_clamp(map->cell, trial);
  }
  return least;
}

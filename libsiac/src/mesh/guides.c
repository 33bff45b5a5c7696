#include "mesh/guides.h"

#include "mesh/vectors.h"

/* After a step of Newton's method no longer than this, in reference coordinates, less than the
 * step remains. After a longer one, the middle of the element is the safer start. */
static const double TRUSTED_STEP = 0.25;
/* For the rounding of the guide itself. */
static const double LEAST_SLACK = 1e-9;

/* The number of polynomials of at most a degree on a simplex. */
static double simplex_space(int axes, int degree) {
  const double n = degree;
  return (n + 1) * (axes > 1 ? (n + 2) / 2 : 1) * (axes > 2 ? (n + 3) / 3 : 1);
}

/* The squares of a simplex's modes up to a degree have their largest sum at a corner, where it is
 * the square of their number. That bounds each mode. */
static double largest_value(const siac_modes* modes, int mode) {
  const int axes = modes->cell->simplex_axes;
  int degree = 0;
  double square = 1;
  for (int axis = 0; axis < 3; ++axis) {
    degree += axis < axes ? modes->index[mode][axis] : 0;
    square *= axis < axes ? 1 : 2 * modes->index[mode][axis] + 1;
  }
  const double all = simplex_space(axes, degree);
  const double lower = simplex_space(axes, degree - 1);
  return sqrt(square * (all - lower) * (all + lower));
}

static siac_element_map up_to_degree(const siac_element_map* map, int degree) {
  siac_element_map cut = *map;
  const int terms = siac_modes_up_to(map->modes, degree);
  cut.curved_terms = terms < map->curved_terms ? terms : map->curved_terms;
  return cut;
}

static void guess(const siac_guide* guide, const double offset[3], double xi[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    xi[axis] = guide->at_corner[axis] + siac_dot(guide->gradient[axis], offset);
  }
}

/* The terms up to degree 1 are linear along each edge, so the corners bound them. */
static void start_slack(const siac_element_map* linear, siac_guide* guide) {
  const siac_reference* cell = linear->cell;
  for (int c = 0; c < cell->corners; ++c) {
    double offset[3];
    double xi[3] = {cell->corner[c][0], cell->corner[c][1], cell->corner[c][2]};
    double depths[SIAC_MAX_FACES];
    siac_modes_sum_vectors(linear->modes, linear->curved_terms, linear->corners + cell->corners, xi,
                           offset, NULL);
    guess(guide, offset, xi);
    siac_reference_depths(cell, xi, depths);
    for (int face = 0; face < cell->faces; ++face) {
      guide->slack[face] = fmax(guide->slack[face], -depths[face]);
    }
  }
}

siac_guide siac_guide_to(const siac_elements* elements, int64_t element) {
  const siac_element_map map = siac_element_map_of(elements, element);
  const siac_element_map linear = up_to_degree(&map, 1);
  const int quadratic_terms = up_to_degree(&map, 2).curved_terms;
  siac_guide guide = {0};
  siac_jacobian at;
  siac_element_jacobian(&linear, map.cell->centre, &at);
  for (int axis = 0; axis < 3; ++axis) {
    memcpy(guide.gradient[axis], at.dual[axis], sizeof *at.dual);
    guide.at_corner[axis] = map.cell->centre[axis] - siac_dot(at.dual[axis], at.offset);
  }
  start_slack(&linear, &guide);
  double shortest = 0;
  double longest = 0;
  siac_element_edges(&map, &shortest, &longest);
  double inwards[SIAC_MAX_FACES][3];
  double tails[SIAC_MAX_FACES];
  for (int face = 0; face < map.cell->faces; ++face) {
    siac_depth_gradient(map.cell, face, &at, inwards[face]);
    /* A search allows twice the tolerance, in the reference cell or in space. */
    tails[face] = LEAST_SLACK + 4 * elements->tolerance[element] *
                                    (1 + shortest * sqrt(siac_dot(inwards[face], inwards[face])));
    guide.slack[face] += tails[face];
  }
  for (int term = linear.curved_terms; term < map.curved_terms; ++term) {
    const double peak = largest_value(map.modes, term);
    for (int face = 0; face < map.cell->faces; ++face) {
      const double bulge =
          peak * fabs(siac_dot(inwards[face], map.corners[map.cell->corners + term]));
      guide.slack[face] += bulge;
      tails[face] += term < quadratic_terms ? 0 : bulge;
    }
  }
  for (int face = 0; face < map.cell->faces; ++face) {
    guide.tail = fmax(guide.tail, tails[face]);
  }
  return guide;
}

/* A guide to a degenerate element is not finite, and rules out nothing. */
static int is_beyond(const siac_guide* guide, const siac_reference* cell, const double xi[3]) {
  double depths[SIAC_MAX_FACES];
  siac_reference_depths(cell, xi, depths);
  int beyond = 0;
  for (int face = 0; face < cell->faces; ++face) {
    beyond |= depths[face] < -guide->slack[face];
  }
  return beyond;
}

int siac_guide_rules_out(const siac_guide* guide, const siac_element_map* map,
                         const double point[3]) {
  double offset[3];
  double xi[3];
  siac_subtract(point, map->corners[0], offset);
  guess(guide, offset, xi);
  return is_beyond(guide, map->cell, xi);
}

/* The guess is improved by a step of Newton's method on the map's terms up to degree 2. */
int siac_guide_towards(const siac_guide* guide, const siac_element_map* map, const double point[3],
                       double xi[3]) {
  double miss[3];
  siac_subtract(point, map->corners[0], miss);
  guess(guide, miss, xi);
  if (is_beyond(guide, map->cell, xi)) {
    return 0;
  }
  const siac_element_map quadratic = up_to_degree(map, 2);
  siac_jacobian at;
  siac_element_jacobian(&quadratic, xi, &at);
  siac_subtract(miss, at.offset, miss);
  double step = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double change = siac_dot(at.dual[axis], miss);
    xi[axis] += change;
    step += fabs(change);
  }
  if (!(step + guide->tail <= TRUSTED_STEP)) {
    memcpy(xi, map->cell->centre, sizeof map->cell->centre);
    return 1;
  }
  return siac_reference_depth(map->cell, xi) >= -(step + 2 * guide->tail);
}

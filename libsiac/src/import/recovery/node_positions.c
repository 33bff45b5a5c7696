#include "import/recovery/node_positions.h"

#include "base/error.h"
#include "import/recovery/geometry.h"
#include "import/recovery/node_family.h"
#include "mesh/tolerance.h"
#include "mesh/vectors.h"

/* In the reference cell: how near two nodes are if they are the same. */
static const double SAME_PLACE = 1e-7;

/* Finds the nodes' positions under the map that the corners give. Returns how far rounding can
 * move them, or 0 unless the element's sides are straight and its first edge is symmetric. */
static double measure_nodes(const siac_type_sample* sample, int draw, double (*position)[3]) {
  const siac_node_set* set = sample->set;
  const siac_reference* cell = set->modes.cell;
  double corners[SIAC_MAX_CORNERS][3] = {{0}};
  for (int c = 0; c < cell->corners; ++c) {
    siac_sampled_node(sample, draw, siac_corner_node(set, c), corners[c]);
  }
  const siac_element_map map = {cell, corners, 0, NULL};
  double shortest = 0;
  double longest = 0;
  siac_element_edges(&map, &shortest, &longest);
  const double noise = siac_coordinate_noise(sample->rounding[draw],
                                             sqrt(siac_dot(corners[0], corners[0])) + longest);
  const double tolerance = fmax(SAME_PLACE, 4 * noise / shortest);
  int straight = tolerance < 1;
  for (int node = 0; straight && node < set->key.count; ++node) {
    double x[3];
    siac_sampled_node(sample, draw, node, x);
    memcpy(position[node], set->position[node], sizeof x);
    straight = siac_element_invert(&map, x, position[node]) <= tolerance * shortest;
    double named[SIAC_MAX_FACES];
    double found[SIAC_MAX_FACES];
    siac_reference_depths(cell, set->position[node], named);
    siac_reference_depths(cell, position[node], found);
    for (int face = 0; face < cell->faces; ++face) {
      straight &= named[face] > SAME_PLACE || fabs(found[face]) <= tolerance;
    }
  }
  for (int i = 0, last = set->key.order[0]; straight && i <= last; ++i) {
    straight = fabs(position[i][0] + position[last - i][0] - 1) <= 2 * tolerance;
  }
  return straight ? tolerance : 0;
}

static int are_near(int count, double (*a)[3], double (*b)[3], double tolerance) {
  int near = 1;
  for (int node = 0; node < count; ++node) {
    near &= siac_distance(a[node], b[node]) <= 2 * tolerance;
  }
  return near;
}

/* Puts the nodes of a quadrilateral or hexahedron exactly in rows, where they nearly are. */
static void straighten_rows(const siac_node_set* set, double tolerance, double (*position)[3]) {
  memset(position[0], 0, sizeof *position);
  for (int axis = 0, stride = 1; set->modes.mode_of_product && axis < 3;
       stride *= set->modes.counts[axis++]) {
    for (int node = 0; node < set->key.count; ++node) {
      const double on_first_row = position[set->lattice[node][axis] * stride][axis];
      if (fabs(position[node][axis] - on_first_row) <= 2 * tolerance) {
        position[node][axis] = on_first_row;
      }
    }
  }
}

/* Whether most straight-sided elements have their nodes at `measured`, and none at the set's. */
static int shows_other_nodes(const siac_type_sample* sample, double (*measured)[3]) {
  const int count = sample->set->key.count;
  double position[SIAC_MAX_ELEMENT_NODES][3] = {{0}};
  double first_tolerance = 0;
  int majority = 0;
  for (int draw = 0; draw < sample->count; ++draw) {
    const double tolerance = measure_nodes(sample, draw, position);
    if (tolerance == 0) {
      continue;
    }
    if (are_near(count, position, sample->set->position, tolerance)) {
      return 0;
    }
    if (first_tolerance == 0) {
      first_tolerance = tolerance;
      memcpy(measured, position, (size_t)count * sizeof *position);
      straighten_rows(sample->set, tolerance, measured);
    }
    majority += are_near(count, position, measured, tolerance + first_tolerance) ? 1 : -1;
  }
  return majority > 0;
}

/* Adds up the terms of the highest degree in the sampled elements' maps, each over its size. */
static double map_roughness(const siac_type_sample* sample, const siac_node_set* set) {
  const int count = set->key.count;
  const int first = siac_modes_up_to(&set->modes, set->key.order[0] - 1);
  double roughness = 0;
  for (int draw = 0; draw < sample->count; ++draw) {
    double along[3][SIAC_MAX_DENSE_NODES];
    double spectrum[SIAC_MAX_DENSE_NODES];
    double size = 0;
    double highest = 0;
    for (int node = 0; node < count; ++node) {
      double x[3];
      siac_sampled_node(sample, draw, node, x);
      for (int i = 0; i < 3; ++i) {
        along[i][node] = x[i];
      }
    }
    for (int i = 0; i < 3; ++i) {
      siac_node_set_spectrum(set, along[i], count, spectrum);
      for (int entry = 1; entry < count; ++entry) {
        size += fabs(spectrum[entry]);
        highest += entry >= first ? fabs(spectrum[entry]) : 0;
      }
    }
    roughness += size > 0 ? highest / size : 0;
  }
  return roughness;
}

/* Curved simplices do not show their inner nodes' positions, but are smoother under the right ones.
 * The set has its factors. */
static siac_status try_blending(const siac_type_sample* sample, siac_error* error) {
  siac_node_set blended;
  siac_status status = siac_node_set_create(&sample->set->key, &blended, error);
  if (status == SIAC_OK) {
    siac_node_set_warp_and_blend(&blended);
    status = siac_node_set_factor(&blended, error);
  }
  double gain = 0;
  if (status == SIAC_OK) {
    gain = map_roughness(sample, sample->set) - map_roughness(sample, &blended);
    status = siac_all_reduce(&sample->pieces->peers, &gain, sizeof gain, siac_add_numbers, error);
  }
  if (status == SIAC_OK && gain > SAME_PLACE) {
    const siac_node_set plain = *sample->set;
    *sample->set = blended;
    blended = plain;
  }
  siac_node_set_release(&blended);
  return status;
}

static siac_status find_positions(const siac_type_sample* sample, siac_error* error) {
  siac_node_set* set = sample->set;
  siac_family family = SIAC_FAMILY_NONE;
  SIAC_TRY(siac_choose_family(sample, &family, error));
  siac_node_set_place(set, family);
  if (family < SIAC_FAMILY_GAUSS && set->key.order[0] > 2) {
    double measured[SIAC_MAX_ELEMENT_NODES][3] = {{0}};
    const size_t size = (size_t)set->key.count * sizeof *measured;
    int shown = shows_other_nodes(sample, measured);
    SIAC_TRY(siac_all_first(&sample->pieces->peers, measured, size, &shown, error));
    if (shown) {
      memcpy(set->position, measured, size);
      return siac_node_set_factor(set, error);
    }
  }
  SIAC_TRY(siac_node_set_factor(set, error));
  /* Up to order 3, symmetry alone places the inner nodes. */
  const int may_blend = family == SIAC_FAMILY_LOBATTO && set->modes.cell->dimension > 1 &&
                        siac_cell_is_simplex(set->key.shape) && set->key.order[0] > 3;
  return may_blend ? try_blending(sample, error) : SIAC_OK;
}

siac_status siac_find_node_positions(const siac_pieces* pieces, siac_elements* elements,
                                     siac_error* error) {
  for (int type = 0; type < elements->type_count; ++type) {
    siac_type_sample sample = {
        .pieces = pieces, .elements = elements, .set = &elements->types[type].nodes};
    siac_type_sample_draw(&sample, type);
    SIAC_TRY(find_positions(&sample, error));
  }
  return SIAC_OK;
}

#include "import/recovery/corner_gaps.h"

#include "import/recovery/geometry.h"
#include "mesh/tolerance.h"
#include "mesh/vectors.h"

#include <float.h>

/* After -1, one root of P_n + P_(n-1) lies between each two Gauss nodes. */
static void radau_nodes(int count, double* nodes) {
  double gauss[SIAC_MAX_NODES];
  siac_family_nodes(SIAC_FAMILY_GAUSS, count, gauss);
  nodes[0] = -1;
  for (int i = 1; i < count; ++i) {
    double ends[2] = {gauss[i - 1], gauss[i]};
    for (int step = 0; step < DBL_MANT_DIG; ++step) {
      siac_wide values[SIAC_MAX_NODES + 1];
      nodes[i] = (ends[0] + ends[1]) / 2;
      siac_legendre(count, 0, nodes[i], values);
      ends[(values[count] + values[count - 1] > 0) == (count - i) % 2] = nodes[i];
    }
  }
}

/* The weight of each node along an axis in the value at either end. */
typedef struct extrapolation {
  double weight[3][2][SIAC_MAX_NODES];
} extrapolation;

static void prepare(const siac_node_key* key, int candidate, extrapolation* to_ends) {
  for (int axis = 0; axis < 3; ++axis) {
    const int count = key->order[axis] + 1;
    double nodes[SIAC_MAX_NODES] = {0};
    if (count > 1 && candidate < SIAC_OPEN_FAMILIES) {
      siac_family_nodes((siac_family)(SIAC_FAMILY_GAUSS + candidate), count, nodes);
    } else if (count > 1) {
      radau_nodes(count, nodes);
    }
    const int mirrored = candidate == SIAC_OPEN_CANDIDATES - 1;
    for (int end = 0; end < 2; ++end) {
      for (int i = 0; i < count; ++i) {
        double weight = 1;
        for (int other = 0; other < count; ++other) {
          weight *= other == i ? 1 : (2 * end - 1 - nodes[other]) / (nodes[i] - nodes[other]);
        }
        to_ends->weight[axis][end ^ mirrored][mirrored ? count - 1 - i : i] = weight;
      }
    }
  }
}

typedef struct element_corner {
  const siac_cells* cells;
  const uint32_t* nodes; /* null for none */
  int corner;
} element_corner;

static void extrapolate(const siac_node_set* set, const extrapolation* to_ends,
                        const element_corner* at, double position[3]) {
  const int* ends = set->modes.cell->corner[at->corner];
  memset(position, 0, 3 * sizeof *position);
  for (int node = 0; node < set->key.count; ++node) {
    double x[3];
    double weight = 1;
    siac_cells_position(at->cells, at->nodes[node], x);
    for (int axis = 0; axis < 3; ++axis) {
      weight *= to_ends->weight[axis][ends[axis]][set->lattice[node][axis]];
    }
    siac_add_scaled(position, weight, x);
  }
}

/* For each of an element's corner nodes, finds the nearest of another element of its type. Returns
 * the least distance between its own. */
static double find_neighbours(const siac_type_sample* sample, int draw, element_corner* nearest) {
  const siac_elements* elements = sample->elements;
  const int64_t own = sample->element[draw];
  const int corners = sample->set->modes.cell->corners;
  int corner_node[SIAC_MAX_CORNERS];
  double x[SIAC_MAX_CORNERS][3];
  double least[SIAC_MAX_CORNERS];
  double shortest = INFINITY;
  for (int c = 0; c < corners; ++c) {
    corner_node[c] = siac_corner_node(sample->set, c);
    siac_sampled_node(sample, draw, corner_node[c], x[c]);
    least[c] = INFINITY;
    shortest = c > 0 ? fmin(shortest, siac_distance(x[0], x[c])) : shortest;
  }
  for (int piece = 0; piece < elements->piece_count; ++piece) {
    for (int64_t e = elements->piece_at[piece]; e < elements->piece_at[piece + 1]; ++e) {
      element_corner other = {sample->pieces->cells + piece, elements->nodes + elements->node_at[e],
                              0};
      for (; e != own && elements->type_of[e] == elements->type_of[own] && other.corner < corners;
           ++other.corner) {
        double y[3];
        siac_cells_position(other.cells, other.nodes[corner_node[other.corner]], y);
        for (int c = 0; c < corners; ++c) {
          if (fabs(x[c][0] - y[0]) < least[c] && siac_distance(x[c], y) < least[c]) {
            least[c] = siac_distance(x[c], y);
            nearest[c] = other;
          }
        }
      }
    }
  }
  return shortest;
}

void siac_add_corner_gaps(const siac_type_sample* sample, int draw,
                          double gaps[SIAC_OPEN_CANDIDATES]) {
  const siac_node_set* set = sample->set;
  if (!set->modes.mode_of_product) {
    return;
  }
  element_corner nearest[SIAC_MAX_CORNERS] = {{0}};
  const double shortest = find_neighbours(sample, draw, nearest);
  const uint32_t* nodes =
      sample->elements->nodes + sample->elements->node_at[sample->element[draw]];
  double found[SIAC_OPEN_CANDIDATES];
  int meet = 0;
  for (int candidate = 0; candidate < SIAC_OPEN_CANDIDATES; ++candidate) {
    extrapolation to_ends;
    prepare(&set->key, candidate, &to_ends);
    found[candidate] = 1;
    /* Two midpoints cannot be told from a mesh that lacks every other element. */
    const int possible =
        SIAC_FAMILY_GAUSS + candidate != SIAC_FAMILY_MIDPOINTS || set->key.order[0] > 1;
    for (int c = 0; possible && c < set->modes.cell->corners && nearest[c].nodes; ++c) {
      double own[3];
      double other[3];
      extrapolate(set, &to_ends, &(element_corner){sample->cells[draw], nodes, c}, own);
      extrapolate(set, &to_ends, nearest + c, other);
      found[candidate] = fmin(found[candidate], siac_distance(own, other) / shortest);
    }
    meet |= found[candidate] < SIAC_LOOSEST_TOLERANCE;
  }
  for (int candidate = 0; meet && candidate < SIAC_OPEN_CANDIDATES; ++candidate) {
    gaps[candidate] += found[candidate];
  }
}

#include "import/recovery/node_positions.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/values.h"
#include "import/recovery/geometry.h"
#include "mesh/tolerance.h"
#include "mesh/vectors.h"

enum { SAMPLED_ELEMENTS = 64 };
/* In the reference cell: how near two nodes are if they are the same. */
static const double SAME_PLACE = 1e-7;
/* Of an element's size: less than the gap that 33 Gauss nodes leave between two elements. */
static const double MEETING = 2e-3;

/* Some elements of one type. */
typedef struct type_sample {
  const siac_pieces* pieces;
  const siac_elements* elements;
  siac_node_set* set;
  int count;
  int64_t element[SAMPLED_ELEMENTS];
  const siac_cells* cells[SAMPLED_ELEMENTS];
  double rounding[SAMPLED_ELEMENTS];
} type_sample;

static void draw_sample(type_sample* sample, int type) {
  const siac_elements* elements = sample->elements;
  int64_t total = 0;
  for (int64_t element = 0; element < elements->count; ++element) {
    total += elements->type_of[element] == type;
  }
  const int64_t draws = siac_min(total, SAMPLED_ELEMENTS);
  int piece = 0;
  for (int64_t element = 0, seen = 0; sample->count < draws; ++element) {
    if (elements->type_of[element] == type &&
        seen++ == siac_sample_index(sample->count, draws, total)) {
      while (elements->piece_at[piece + 1] <= element) {
        ++piece;
      }
      const int draw = sample->count;
      sample->cells[draw] = sample->pieces->cells + piece;
      sample->rounding[draw] = draw > 0 && sample->cells[draw] == sample->cells[draw - 1]
                                   ? sample->rounding[draw - 1]
                                   : siac_piece_rounding(sample->cells[draw]);
      sample->element[sample->count++] = element;
    }
  }
}

static void node_position(const type_sample* sample, int draw, int node, double x[3]) {
  const siac_elements* elements = sample->elements;
  siac_cells_position(sample->cells[draw],
                      elements->nodes[elements->node_at[sample->element[draw]] + node], x);
}

/* Adds up the terms above the second degree along each sampled element's first edge on an axis. */
static double edge_roughness(const type_sample* sample, int axis, const siac_node_set* line) {
  const siac_node_set* set = sample->set;
  double roughness = 0;
  for (int draw = 0; draw < sample->count; ++draw) {
    double along[3][SIAC_MAX_NODES];
    double spectrum[3][SIAC_MAX_NODES] = {{0}};
    int place[3] = {0, 0, 0};
    for (; place[axis] < line->key.count; ++place[axis]) {
      double x[3];
      node_position(sample, draw, siac_lattice_search(set->key.count, set->lattice, place), x);
      for (int i = 0; i < 3; ++i) {
        along[i][place[axis]] = x[i];
      }
    }
    for (int i = 0; i < 3; ++i) {
      siac_node_set_spectrum(line, along[i], line->key.count, spectrum[i]);
    }
    const double length = hypot(hypot(spectrum[0][1], spectrum[1][1]), spectrum[2][1]);
    for (int n = 3; n < line->key.count && length > 0; ++n) {
      roughness += n * n * hypot(hypot(spectrum[0][n], spectrum[1][n]), spectrum[2][n]) / length;
    }
  }
  return roughness;
}

/* Whether a corner node of a sampled element is also another element's. */
static int touches_another(const type_sample* sample, int draw) {
  const siac_elements* elements = sample->elements;
  const int corners = sample->set->modes.cell->corners;
  double own[SIAC_MAX_CORNERS][3] = {{0}};
  for (int c = 0; c < corners; ++c) {
    node_position(sample, draw, siac_corner_node(sample->set, c), own[c]);
  }
  double limit = INFINITY;
  for (int c = 1; c < corners; ++c) {
    limit = fmin(limit, siac_distance(own[0], own[c]));
  }
  limit *= MEETING;
  for (int piece = 0; piece < elements->piece_count; ++piece) {
    const int64_t* skipped = elements->node_at + sample->element[draw];
    const int64_t end = elements->node_at[elements->piece_at[piece + 1]];
    for (int64_t at = elements->node_at[elements->piece_at[piece]]; at < end; ++at) {
      double x[3];
      siac_cells_position(sample->pieces->cells + piece, elements->nodes[at], x);
      for (int c = 0; c < corners && (at < skipped[0] || at >= skipped[1]); ++c) {
        if (fabs(x[0] - own[c][0]) <= limit && siac_distance(x, own[c]) <= limit) {
          return 1;
        }
      }
    }
  }
  return 0;
}

typedef struct family_scores {
  double roughness[SIAC_FAMILY_NONE];
  int touching; /* some elements' nodes meet */
  int apart;    /* there are several elements, and those sampled meet no other */
} family_scores;

static siac_status score_families(const type_sample* sample, family_scores* scores,
                                  siac_error* error) {
  const siac_node_set* set = sample->set;
  for (int axis = 0; axis < set->modes.cell->dimension; ++axis) {
    const siac_node_key key = siac_node_key_of(SIAC_CELL_LINE, set->key.order[axis]);
    for (siac_family family = 0; family < SIAC_FAMILY_NONE && key.count > 3; ++family) {
      siac_node_set line;
      const siac_status status = siac_node_set_of_family(&key, family, &line, error);
      scores->roughness[family] += status == SIAC_OK ? edge_roughness(sample, axis, &line) : 0;
      siac_node_set_release(&line);
      SIAC_TRY(status);
    }
  }
  scores->touching = set->modes.cell->simplex_axes > 1;
  for (int draw = 0; !scores->touching && draw < sample->count; draw += 1 + sample->count / 8) {
    scores->touching = touches_another(sample, draw);
  }
  scores->apart = sample->count > 1 && !scores->touching;
  return SIAC_OK;
}

static siac_status choose_family(const type_sample* sample, siac_family* chosen,
                                 siac_error* error) {
  family_scores own = {0};
  SIAC_TRY(score_families(sample, &own, error));
  siac_gathered gathered;
  SIAC_TRY(siac_all_gather(&sample->pieces->peers, &own, 1, sizeof own, &gathered, error));
  family_scores all = {0};
  for (int64_t peer = 0; peer < gathered.count; ++peer) {
    const family_scores* part = (const family_scores*)gathered.items + peer;
    for (int family = 0; family < SIAC_FAMILY_NONE; ++family) {
      all.roughness[family] += part->roughness[family];
    }
    all.touching |= part->touching;
    all.apart |= part->apart;
  }
  /* Rare families must be clearly better, since strong curvature looks like them. */
  all.roughness[SIAC_FAMILY_CHEBYSHEV_LOBATTO] *= 4;
  all.roughness[SIAC_FAMILY_CHEBYSHEV] *= 4;
  const int open = all.apart && !all.touching;
  *chosen = open ? SIAC_FAMILY_GAUSS : SIAC_FAMILY_EQUISPACED;
  for (siac_family family = *chosen; family < (open ? SIAC_FAMILY_NONE : SIAC_FAMILY_GAUSS);
       ++family) {
    *chosen = all.roughness[family] < all.roughness[*chosen] ? family : *chosen;
  }
  return SIAC_OK;
}

/* Finds the nodes' positions under the map that the corners give. Returns how far rounding can
 * move them, or 0 unless the element's sides are straight and its first edge is symmetric. */
static double measure_nodes(const type_sample* sample, int draw, double (*position)[3]) {
  const siac_node_set* set = sample->set;
  const siac_reference* cell = set->modes.cell;
  double corners[SIAC_MAX_CORNERS][3] = {{0}};
  for (int c = 0; c < cell->corners; ++c) {
    node_position(sample, draw, siac_corner_node(set, c), corners[c]);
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
    node_position(sample, draw, node, x);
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
static int shows_other_nodes(const type_sample* sample, double (*measured)[3]) {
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

static siac_status find_positions(const type_sample* sample, siac_error* error) {
  siac_node_set* set = sample->set;
  siac_family family = SIAC_FAMILY_NONE;
  SIAC_TRY(choose_family(sample, &family, error));
  siac_node_set_place(set, family);
  if (family < SIAC_FAMILY_GAUSS && set->key.order[0] > 2) {
    double measured[SIAC_MAX_ELEMENT_NODES][3] = {{0}};
    const int count = shows_other_nodes(sample, measured) ? set->key.count : 0;
    siac_gathered gathered;
    SIAC_TRY(siac_all_gather(&sample->pieces->peers, measured, count, sizeof *measured, &gathered,
                             error));
    if (gathered.count > 0) {
      memcpy(set->position, gathered.items, (size_t)set->key.count * sizeof *measured);
    }
  }
  return siac_node_set_factor(set, error);
}

siac_status siac_find_node_positions(const siac_pieces* pieces, siac_elements* elements,
                                     siac_error* error) {
  for (int type = 0; type < elements->type_count; ++type) {
    type_sample sample = {
        .pieces = pieces, .elements = elements, .set = &elements->types[type].nodes};
    draw_sample(&sample, type);
    SIAC_TRY(find_positions(&sample, error));
  }
  return SIAC_OK;
}

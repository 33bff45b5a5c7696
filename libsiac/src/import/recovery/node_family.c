#include "import/recovery/node_family.h"

#include "base/error.h"
#include "import/recovery/corner_gaps.h"
#include "import/recovery/geometry.h"
#include "mesh/vectors.h"

/* Of an element's size: less than the gap that 33 Gauss nodes leave between two elements. */
static const double MEETING = 2e-3;
/* By this factor a rare family must be better, since strong curvature looks like one. */
static const double CLEARLY = 4;
/* For each of these elements, the whole mesh is searched for neighbours. */
enum { SEARCHED_ELEMENTS = 8 };

/* Adds up the terms above the second degree along each sampled element's first edge on an axis. */
static double edge_roughness(const siac_type_sample* sample, int axis, const siac_node_set* line) {
  const siac_node_set* set = sample->set;
  double roughness = 0;
  for (int draw = 0; draw < sample->count; ++draw) {
    double along[3][SIAC_MAX_NODES];
    double spectrum[3][SIAC_MAX_NODES] = {{0}};
    int place[3] = {0, 0, 0};
    for (; place[axis] < line->key.count; ++place[axis]) {
      double x[3];
      siac_sampled_node(sample, draw, siac_lattice_search(set->key.count, set->lattice, place), x);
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
static int touches_another(const siac_type_sample* sample, int draw) {
  const siac_elements* elements = sample->elements;
  const int corners = sample->set->modes.cell->corners;
  double own[SIAC_MAX_CORNERS][3] = {{0}};
  for (int c = 0; c < corners; ++c) {
    siac_sampled_node(sample, draw, siac_corner_node(sample->set, c), own[c]);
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

/* Numbers alone, which the processes add up. */
typedef struct family_scores {
  double roughness[SIAC_FAMILY_NONE];
  double gaps[SIAC_OPEN_CANDIDATES];
  double touching; /* some elements' nodes meet */
  double apart;    /* there are several elements, and those sampled meet no other */
} family_scores;

static siac_status score_families(const siac_type_sample* sample, family_scores* scores,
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
  int touching = set->modes.cell->simplex_axes > 1;
  const int step = 1 + sample->count / SEARCHED_ELEMENTS;
  for (int draw = 0; !touching && draw < sample->count; draw += step) {
    touching = touches_another(sample, draw);
  }
  scores->touching = touching;
  scores->apart = sample->count > 1 && !touching;
  for (int draw = 0; scores->apart > 0 && draw < sample->count; draw += step) {
    siac_add_corner_gaps(sample, draw, scores->gaps);
  }
  return SIAC_OK;
}

/* With three nodes or fewer, all the families are equally smooth. */
static siac_status close_gaps(const double* gaps, siac_family* chosen, siac_error* error) {
  int best = 0;
  for (int candidate = 1; candidate < SIAC_OPEN_CANDIDATES; ++candidate) {
    best = gaps[candidate] < gaps[best] ? candidate : best;
  }
  if (!(CLEARLY * gaps[best] < gaps[*chosen - SIAC_FAMILY_GAUSS])) {
    return SIAC_OK;
  }
  if (best >= SIAC_OPEN_FAMILIES) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The elements have Gauss-Radau nodes, which are not supported. Interpolate "
                     "the coordinates and the values to Gauss or Gauss-Lobatto nodes.");
  }
  *chosen = (siac_family)(SIAC_FAMILY_GAUSS + best);
  return SIAC_OK;
}

siac_status siac_choose_family(const siac_type_sample* sample, siac_family* chosen,
                               siac_error* error) {
  family_scores all = {0};
  SIAC_TRY(score_families(sample, &all, error));
  SIAC_TRY(siac_all_reduce(&sample->pieces->peers, &all, sizeof all, siac_add_numbers, error));
  all.roughness[SIAC_FAMILY_CHEBYSHEV_LOBATTO] *= CLEARLY;
  all.roughness[SIAC_FAMILY_CHEBYSHEV] *= CLEARLY;
  const int open = all.apart > 0 && all.touching == 0;
  *chosen = open ? SIAC_FAMILY_GAUSS : SIAC_FAMILY_EQUISPACED;
  for (siac_family family = *chosen; family < (open ? SIAC_FAMILY_NONE : SIAC_FAMILY_GAUSS);
       ++family) {
    *chosen = all.roughness[family] < all.roughness[*chosen] ? family : *chosen;
  }
  return open ? close_gaps(all.gaps, chosen, error) : SIAC_OK;
}

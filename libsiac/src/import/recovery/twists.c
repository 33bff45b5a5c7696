#include "import/recovery/twists.h"

#include "base/error.h"
#include "base/scan.h"
#include "import/recovery/node_volumes.h"
#include "mesh/vectors.h"

#include <stdlib.h>

/* How far from the centre to each corner the map must not fold. A corner's angle may reach 180. */
static const double CORNER_REACH = 0.7;
/* At a curved element's nodes it may fold a little, as mesh generators leave it: by this much of
 * its measure at the centre. */
static const double NODE_SLACK = 0.5;
/* A simplex has no collapsed side, so its measure is below this at a third of its nodes at most. */
static const double VANISHING = 0.01;

typedef struct twist_search {
  const siac_elements* elements;
  const siac_cells* cells;
  int64_t first; /* the piece's first element */
  unsigned char* twisted;
  siac_node_volumes volumes[SIAC_MAX_ELEMENT_TYPES];
} twist_search;

/* The signed measure on the way from the centre to a point, as a fraction of that at the centre. */
static double measure_towards(const siac_element_map* map, const siac_jacobian* centre,
                              const double target[3], double reach) {
  const siac_reference* cell = map->cell;
  double xi[3];
  for (int axis = 0; axis < 3; ++axis) {
    xi[axis] = cell->centre[axis] + reach * (target[axis] - cell->centre[axis]);
  }
  siac_jacobian at;
  siac_element_jacobian(map, xi, &at);
  if (cell->dimension == 2) {
    double normal[3];
    double dual_normal[3];
    siac_cross(at.tangent[0], at.tangent[1], normal);
    siac_cross(centre->dual[0], centre->dual[1], dual_normal);
    return siac_dot(normal, dual_normal);
  }
  return cell->dimension == 3 ? at.measure / centre->measure
                              : siac_dot(centre->dual[0], at.tangent[0]);
}

static int is_twisted(const twist_search* job, int64_t element) {
  const siac_elements* elements = job->elements;
  const siac_element_map map = siac_element_map_of(elements, element);
  const siac_reference* cell = map.cell;
  siac_jacobian centre;
  siac_element_jacobian(&map, cell->centre, &centre);
  int sound = isfinite(siac_dot(centre.dual[0], centre.dual[0])) && isfinite(centre.measure);
  const int affine = map.curved_terms == 0 && cell->simplex_axes == cell->dimension;
  for (int c = 0; !affine && sound && c < cell->corners; ++c) {
    const int* corner = cell->corner[c];
    sound = measure_towards(&map, &centre, (double[3]){corner[0], corner[1], corner[2]},
                            CORNER_REACH) > 0;
  }
  const siac_node_volumes* volumes = job->volumes + elements->type_of[element];
  if (sound && map.curved_terms > 0 &&
      siac_nodes_may_fold(volumes, job->cells, elements->nodes + elements->node_at[element])) {
    const siac_node_set* set = volumes->set;
    int vanishing = 0;
    for (int node = 0; sound && node < set->key.count; ++node) {
      const double measure = measure_towards(&map, &centre, set->position[node], 1);
      vanishing += measure < VANISHING && siac_cell_is_simplex(cell->shape);
      sound = measure > -NODE_SLACK && 3 * vanishing <= set->key.count;
    }
  }
  return !sound;
}

static int64_t mark_twisted(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const twist_search* job = context;
  for (int64_t element = job->first + first; element < job->first + end; ++element) {
    job->twisted[element] = (unsigned char)is_twisted(job, element);
  }
  return -1;
}

static siac_status search_pieces(const siac_pieces* pieces, twist_search* job, siac_error* error) {
  const siac_elements* elements = job->elements;
  for (int type = 0; type < elements->type_count; ++type) {
    SIAC_TRY(siac_node_volumes_create(&elements->types[type].nodes, job->volumes + type, error));
  }
  const int64_t weight = 128 + 4 * elements->geometry_at[elements->count] / (elements->count + 1);
  for (int piece = 0; piece < pieces->count; ++piece) {
    job->cells = pieces->cells + piece;
    job->first = elements->piece_at[piece];
    SIAC_TRY(siac_scan(&pieces->execution, elements->piece_at[piece + 1] - job->first, weight,
                       mark_twisted, job, NULL, error));
  }
  const unsigned char* first = memchr(job->twisted, 1, (size_t)elements->count);
  if (!first) {
    return SIAC_OK;
  }
  const double* x = elements->geometry[elements->geometry_at[first - job->twisted]];
  return SIAC_FAIL(
      error, SIAC_ERROR_UNSUPPORTED,
      "The element at (%g, %g, %g) is flat, or folds over itself. Check that its points "
      "are in VTK's order, written with enough digits, and not wrapped round a periodic "
      "boundary.",
      x[0], x[1], x[2]);
}

siac_status siac_check_twists(const siac_pieces* pieces, const siac_elements* elements,
                              unsigned char* twisted, siac_error* error) {
  twist_search job = {.elements = elements};
  job.twisted = twisted;
  const siac_status status = search_pieces(pieces, &job, error);
  for (int type = 0; type < elements->type_count; ++type) {
    free(job.volumes[type].corners);
  }
  return status;
}

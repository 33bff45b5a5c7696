#include "import/recovery/twists.h"

#include "base/error.h"
#include "base/scan.h"
#include "import/recovery/node_volumes.h"
#include "mesh/vectors.h"

#include <stdlib.h>

/* How far from the centre to each corner the map must not fold. A corner's angle may reach 180. */
static const double CHECKED_REACH = 0.7;
/* Of the mean volume between a curved element's nodes. Mesh generators leave small negative ones.
 */
static const double SLACK = 0.2;

typedef struct twist_search {
  const siac_elements* elements;
  const siac_cells* cells;
  int64_t first; /* the piece's first element */
  siac_node_volumes volumes[SIAC_MAX_ELEMENT_TYPES];
} twist_search;

static int is_unfolded(const siac_element_map* map) {
  const siac_reference* cell = map->cell;
  siac_jacobian centre;
  siac_element_jacobian(map, cell->centre, &centre);
  int unfolded = isfinite(siac_dot(centre.dual[0], centre.dual[0])) && isfinite(centre.measure);
  const int affine = map->curved_terms == 0 && cell->simplex_axes == cell->dimension;
  for (int c = 0; !affine && unfolded && c < cell->corners; ++c) {
    double xi[3];
    for (int axis = 0; axis < 3; ++axis) {
      xi[axis] = cell->centre[axis] + CHECKED_REACH * (cell->corner[c][axis] - cell->centre[axis]);
    }
    siac_jacobian at;
    siac_element_jacobian(map, xi, &at);
    double normals[2][3];
    siac_cross(centre.tangent[0], centre.tangent[1], normals[0]);
    siac_cross(at.tangent[0], at.tangent[1], normals[1]);
    unfolded = cell->dimension == 3   ? at.measure / centre.measure > 0
               : cell->dimension == 2 ? siac_dot(normals[0], normals[1]) > 0
                                      : siac_dot(centre.tangent[0], at.tangent[0]) > 0;
  }
  return unfolded;
}

static int has_folded_nodes(const twist_search* job, int64_t element) {
  const siac_elements* elements = job->elements;
  const siac_node_volumes* volumes = job->volumes + elements->type_of[element];
  const int* order = volumes->set->key.order;
  /* Lobatto nodes crowd together as the square of their number, and rounding then counts for more.
   */
  const double rounding = 2.0 * elements->tolerance[element] * order[0] * order[0];
  return siac_nodes_fold(volumes, job->cells, elements->nodes + elements->node_at[element],
                         SLACK + rounding);
}

static int64_t find_twisted(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const twist_search* job = context;
  for (int64_t element = job->first + first; element < job->first + end; ++element) {
    const siac_element_map map = siac_element_map_of(job->elements, element);
    if (!is_unfolded(&map) || (map.curved_terms > 0 && has_folded_nodes(job, element))) {
      return element - job->first;
    }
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
    int64_t twisted = -1;
    SIAC_TRY(siac_scan(&pieces->execution, elements->piece_at[piece + 1] - job->first, weight,
                       find_twisted, job, &twisted, error));
    if (twisted >= 0) {
      const double* x = elements->geometry[elements->geometry_at[job->first + twisted]];
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The element at (%g, %g, %g) is flat, or folds over itself. Check that its "
                       "points are in VTK's order, written with enough digits, and not wrapped "
                       "round a periodic boundary.",
                       x[0], x[1], x[2]);
    }
  }
  return SIAC_OK;
}

siac_status siac_check_twists(const siac_pieces* pieces, const siac_elements* elements,
                              siac_error* error) {
  twist_search job = {.elements = elements};
  const siac_status status = search_pieces(pieces, &job, error);
  for (int type = 0; type < elements->type_count; ++type) {
    free(job.volumes[type].corners);
  }
  return status;
}

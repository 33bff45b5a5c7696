#include "import/input/local_mesh.h"

#include "base/collectives.h"
#include "import/input/extent.h"
#include "import/input/halo.h"
#include "import/input/seams.h"
#include "mesh/bodies.h"
#include "mesh/folds.h"
#include "mesh/grid.h"
#include "mesh/partition.h"
#include "mesh/periodic.h"

/* The field is known one ring past a rank's own elements, its blends look one further, and their
 * fits four more. Where vertices hang, one hat can span two rings or three. */
enum { HALO_RINGS = 6, HANGING_HALO_RINGS = 14 };
/* Past its own box, for a streamline's step to end in. */
enum { BOX_LAYERS = 3 };

void siac_local_mesh_clear(siac_local_mesh* local) {
  siac_unstructured_release(&local->mesh);
  siac_subdivision_release(&local->subdivision);
  free(local->transfer.list);
  siac_scope_clear(&local->memory);
  memset(local, 0, sizeof *local);
}

static siac_status add_rings(siac_halo_search* search, int rings, double noise,
                             siac_local_mesh* local) {
  siac_call* call = search->call;
  siac_unstructured* mesh = &local->mesh;
  siac_unstructured_release(mesh);
  siac_scope_clear(&local->memory);
  SIAC_TRY(siac_halo_grow(search, rings, &local->transfer));
  SIAC_TRY(siac_transfer_elements(call, &local->transfer, search->own, &local->memory, mesh));
  if (siac_is_periodic(mesh)) {
    siac_seams_loosen(mesh, noise);
  }
  mesh->rank_boxes = siac_scope_copy(&local->memory, search->rank_boxes, call->peers.count,
                                     sizeof *mesh->rank_boxes);
  SIAC_TRY(mesh->rank_boxes ? siac_unstructured_connect(mesh, &call->quiet, call->error)
                            : SIAC_FAIL_MEMORY(call->error, "the mesh"));
  return siac_reduce_any(call, &mesh->nonconforming);
}

static siac_status check_touching(siac_call* call, const siac_unstructured* mesh) {
  int touching = mesh->total == 1 || mesh->nonconforming;
  for (int64_t vertex = 0; !touching && vertex < mesh->vertices.count; ++vertex) {
    touching = siac_lists_length(&mesh->vertices.star, vertex) > 1;
  }
  SIAC_TRY(siac_reduce_any(call, &touching));
  return touching
             ? SIAC_OK
             : SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                         "No two elements touch, so there is nothing to filter across. Filter "
                         "before `shrinking`, and write nodes that reach the elements' sides.");
}

static siac_status find_overlap(siac_call* call, siac_local_mesh* local) {
  int64_t element = -1;
  SIAC_TRY(siac_find_overlap(&local->mesh, &element, call->error));
  local->overlaps = element >= 0;
  if (local->overlaps) {
    memcpy(local->overlap, local->mesh.vertices.centre + element, sizeof local->overlap);
  }
  return siac_all_first(&call->peers, local->overlap, sizeof local->overlap, &local->overlaps,
                        call->error);
}

siac_status siac_local_mesh_with_halo(siac_call* call, const siac_elements* own,
                                      const int periodic[3], siac_local_mesh* local) {
  if (local->ready) {
    return SIAC_OK;
  }
  siac_local_mesh_clear(local);
  siac_unstructured* mesh = &local->mesh;
  mesh->elements = *own;
  mesh->owned = local->transfer.kept = own->count;
  memcpy(local->periodic, periodic, sizeof local->periodic);
  SIAC_TRY(siac_measure_extent(call, own, mesh));
  double noise = 0;
  if (periodic[0] || periodic[1] || periodic[2]) {
    SIAC_TRY(siac_seams_measure(call, own, periodic, mesh, &noise));
  }
  local->transfers = !siac_is_alone(call) || siac_is_periodic(mesh);
  if (local->transfers) {
    siac_halo_search search = {.call = call, .own = own, .period = mesh->period};
    SIAC_TRY(siac_halo_begin(&search));
    SIAC_TRY(add_rings(&search, HALO_RINGS, noise, local));
    SIAC_TRY(mesh->nonconforming ? add_rings(&search, HANGING_HALO_RINGS - HALO_RINGS, noise, local)
                                 : SIAC_OK);
    siac_scope_free(&call->scratch, search.tree.items);
    siac_scope_free(&call->scratch, search.tree.nodes);
  } else {
    SIAC_TRY(siac_unstructured_connect(mesh, &call->quiet, call->error));
  }
  SIAC_TRY(check_touching(call, mesh));
  SIAC_TRY(siac_check_folds(mesh, &call->quiet, call->error));
  SIAC_TRY(siac_seams_check(call, mesh, noise));
  SIAC_TRY(find_overlap(call, local));
  local->ready = 1;
  return SIAC_OK;
}

void siac_box_of_element(const siac_grid* grid, const siac_element_map* map, int64_t box[3]) {
  double centre[3];
  siac_element_point(map, map->cell->centre, centre);
  for (int axis = 0; axis < 3; ++axis) {
    box[axis] = axis < grid->dimension ? siac_box_along(grid, axis, centre[axis]) : 0;
  }
}

static void snap_to_grid(const siac_grid* grid, const int directions[3],
                         const siac_element_map* map) {
  for (int c = 0; c < map->cell->corners; ++c) {
    const double x[3] = {map->corners[c][0], map->corners[c][1], map->corners[c][2]};
    for (int axis = 0; axis < 3; ++axis) {
      map->corners[c][axis] = 0;
      if (axis < grid->dimension) {
        const int64_t box = siac_box_along(grid, axis, x[directions[axis]]);
        const double lower = siac_grid_edge(grid, axis, box);
        const double upper = siac_grid_edge(grid, axis, box + 1);
        const double fraction = (x[directions[axis]] - lower) / (upper - lower);
        map->corners[c][axis] =
            fraction < 0.25 ? lower : (fraction > 0.75 ? upper : (lower + upper) / 2);
      }
    }
  }
}

/* Whether a box and the layers around it meet another, as if every axis wrapped. */
static int is_near(const siac_grid* grid, const siac_range box[3], const siac_range other[3]) {
  int near = !siac_ranges_are_empty(box) && !siac_ranges_are_empty(other);
  for (int axis = 0; near && axis < grid->dimension; ++axis) {
    near = siac_wrap(other[axis].end - 1 - box[axis].first + BOX_LAYERS, grid->elements[axis]) <
           siac_range_length(box[axis]) + 2 * BOX_LAYERS + siac_range_length(other[axis]) - 1;
  }
  return near;
}

static void range_of_place(const siac_grid* grid, int64_t place, siac_range at[3]) {
  for (int axis = 0; axis < 3; place /= grid->elements[axis++]) {
    at[axis] = siac_range_of(place % grid->elements[axis]);
  }
}

/* Lists, for each rank, the elements that are near its box. */
static siac_status list_for_boxes(siac_call* call, const siac_placement* boxes,
                                  const siac_grid* grid, siac_transfer* transfer) {
  siac_range held[3] = {{0, 0}, {0, 0}, {0, 0}};
  siac_range at[3];
  for (int64_t element = 0; element < boxes->count; ++element) {
    range_of_place(grid, boxes->place[element], at);
    siac_unite_boxes(grid->elements, at, held);
  }
  for (int rank = 0; rank < call->peers.count; ++rank) {
    siac_range box[3];
    siac_owned_box(grid->elements, rank, call->peers.count, box);
    const int64_t candidates = is_near(grid, box, held) ? boxes->count : 0;
    for (int64_t element = 0; element < candidates; ++element) {
      range_of_place(grid, boxes->place[element], at);
      const int wanted = is_near(grid, box, at);
      const siac_delivery delivery = {(int32_t)element, rank, {0, 0, 0}};
      SIAC_TRY(wanted ? siac_transfer_add(transfer, delivery, call->error) : SIAC_OK);
    }
  }
  return SIAC_OK;
}

siac_status siac_local_mesh_of_boxes(siac_call* call, const siac_mesh* split, const siac_grid* grid,
                                     siac_local_mesh* local) {
  if (local->ready) {
    return SIAC_OK;
  }
  siac_local_mesh_clear(local);
  siac_unstructured* mesh = &local->mesh;
  local->transfers = 1;
  SIAC_TRY(list_for_boxes(call, &split->boxes, grid, &local->transfer));
  SIAC_TRY(siac_transfer_elements(call, &local->transfer, &split->elements, &local->memory, mesh));
  mesh->owned = mesh->elements.count;
  mesh->spanned_axes = grid->dimension;
  for (int64_t element = 0; element < mesh->owned; ++element) {
    const siac_element_map map = siac_element_map_of(&mesh->elements, element);
    snap_to_grid(grid, split->boxes.axes.directions, &map);
  }
  double total = (double)split->elements.count;
  SIAC_TRY(siac_reduce_sum(call, &total));
  mesh->total = (int64_t)total;
  SIAC_TRY(siac_unstructured_connect(mesh, &call->quiet, call->error));
  local->ready = 1;
  return SIAC_OK;
}

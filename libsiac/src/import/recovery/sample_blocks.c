#include "import/recovery/sample_blocks.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/vectors.h"

/* How far a cell's corner may be from its place in the block, in cells. */
static const double LEAST_SLACK = 1e-4;

static int cells_a_block(const siac_elements* cells, int samples) {
  return (int)siac_cell_nodes(cells->types[0].nodes.key.shape, samples - 1);
}

/* Finds the cell at each node of the block that starts at `first`, and the block's corners. */
static int order_block(const siac_elements* cells, int samples, int64_t first, int* cell_at,
                       double (*corners)[3]) {
  const int count = cells_a_block(cells, samples);
  const siac_element_map own = siac_element_map_of(cells, first);
  siac_jacobian axes;
  siac_element_jacobian(&own, own.cell->centre, &axes);
  const double slack = samples * fmax(LEAST_SLACK, 4 * cells->tolerance[first]);
  double places[SIAC_MAX_ELEMENT_NODES][3]; /* of each cell's first corner */
  double lowest[3] = {0, 0, 0};
  for (int cell = 0; cell < count; ++cell) {
    const siac_element_map map = siac_element_map_of(cells, first + cell);
    memset(places[cell], 0, sizeof *places);
    for (int c = 0; c < own.cell->corners; ++c) {
      double offset[3];
      siac_subtract(map.corners[c], own.corners[0], offset);
      for (int axis = 0; axis < 3; ++axis) {
        const double place = siac_dot(axes.dual[axis], offset);
        places[cell][axis] = c == 0 ? round(place) : places[cell][axis];
        lowest[axis] = fmin(lowest[axis], round(place));
        if (map.curved_terms > 0 || !(fabs(place - round(place)) <= slack) ||
            round(place) - places[cell][axis] != own.cell->corner[c][axis]) {
          return 0;
        }
      }
    }
    cell_at[cell] = -1;
  }
  for (int cell = 0; cell < count; ++cell) {
    int node = 0;
    for (int axis = 2; axis >= 0; --axis) {
      const double place = places[cell][axis] - lowest[axis];
      if (place >= samples) {
        return 0;
      }
      node = node * samples + (int)place;
    }
    if (cell_at[node] >= 0) {
      return 0;
    }
    cell_at[node] = cell;
  }
  for (int c = 0; c < own.cell->corners; ++c) {
    const int* corner = own.cell->corner[c];
    const int node = ((corner[2] * samples + corner[1]) * samples + corner[0]) * (samples - 1);
    memcpy(corners[c], siac_element_map_of(cells, first + cell_at[node]).corners[c],
           sizeof *corners);
  }
  return 1;
}

int siac_cells_form_blocks(const siac_elements* cells, int samples) {
  const int count = cells_a_block(cells, samples);
  int fits = cells->type_count == 1 && cells->types[0].nodes.modes.cell->simplex_axes == 1 &&
             count <= SIAC_MAX_ELEMENT_NODES;
  for (int piece = 0; fits && piece < cells->piece_count; ++piece) {
    fits = cells->piece_at[piece + 1] % count == 0;
  }
  int cell_at[SIAC_MAX_ELEMENT_NODES] = {0};
  double corners[SIAC_MAX_CORNERS][3];
  for (int64_t first = 0; fits && first < cells->count; first += count) {
    fits = order_block(cells, samples, first, cell_at, corners);
  }
  return fits;
}

siac_status siac_join_sample_blocks(const siac_elements* cells, int samples,
                                    siac_elements* elements, siac_error* error) {
  const siac_reference* cell = cells->types[0].nodes.modes.cell;
  const siac_node_key key = siac_node_key_of(cell->shape, samples - 1);
  const int64_t count = cells->count / key.count;
  *elements = (siac_elements){
      .dimension = cells->dimension,
      .count = count,
      .type_count = 1,
      .type_of = siac_allocate_zeroed(count, 1),
      .geometry_at = siac_allocate_zeroed(count + 1, sizeof(int64_t)),
      .geometry = siac_allocate_zeroed(count * cell->corners, sizeof *elements->geometry),
      .tolerance = siac_allocate_zeroed(count, sizeof(float)),
      .piece_count = cells->piece_count,
      .piece_at = siac_allocate_zeroed(cells->piece_count + 1, sizeof(int64_t)),
      .node_at = siac_allocate_zeroed(count + 1, sizeof(int64_t)),
      .nodes = siac_allocate_zeroed(cells->count, sizeof(uint32_t))};
  if (!elements->type_of || !elements->geometry_at || !elements->geometry || !elements->tolerance ||
      !elements->piece_at || !elements->node_at || !elements->nodes ||
      !siac_modes_list(cell, (int[3]){1, 1, 1}, 0, &elements->types[0].geometry_modes)) {
    return SIAC_FAIL_MEMORY(error, "the elements' samples");
  }
  for (int piece = 0; piece <= cells->piece_count; ++piece) {
    elements->piece_at[piece] = cells->piece_at[piece] / key.count;
  }
  int cell_at[SIAC_MAX_ELEMENT_NODES] = {0};
  for (int64_t element = 0; element < count; ++element) {
    const int64_t first = element * key.count;
    order_block(cells, samples, first, cell_at, elements->geometry + element * cell->corners);
    for (int node = 0; node < key.count; ++node) {
      elements->nodes[first + node] = cells->nodes[first + cell_at[node]];
    }
    elements->tolerance[element] = cells->tolerance[first];
    elements->geometry_at[element + 1] = (element + 1) * cell->corners;
    elements->node_at[element + 1] = first + key.count;
  }
  return siac_node_set_of_family(&key, SIAC_FAMILY_MIDPOINTS, &elements->types[0].nodes, error);
}

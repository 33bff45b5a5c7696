#include "import/input/layout.h"

#include "base/collectives.h"
#include "import/input/ghosts.h"
#include "import/input/joining.h"
#include "mesh/grid.h"
#include "mesh/placement.h"

void siac_mesh_cache_ungroup(siac_mesh_cache* cache) {
  siac_local_mesh_clear(&cache->local);
  siac_elements_release(&cache->grouped);
  cache->samples = 0;
}

void siac_mesh_cache_clear(siac_mesh_cache* cache) {
  siac_mesh_cache_ungroup(cache);
  siac_mesh_destroy(cache->mesh);
  cache->mesh = NULL;
}

void siac_mesh_cache_doubt(siac_mesh_cache* cache) {
  cache->doubted = 1;
  if (cache->mesh && cache->mesh->elements.type_count == 0) {
    siac_mesh_cache_clear(cache);
  }
}

static uint64_t hash_pieces(const siac_input* input) {
  uint64_t hash = 0;
  for (int i = 0; i < input->piece_count; ++i) {
    hash = siac_cells_hash(&input->pieces[i].cells, hash);
  }
  return hash;
}

static siac_status classify(siac_call* call, const siac_cells* pieces, int count,
                            const siac_execution* execution, siac_mesh_cache* cache) {
  const siac_cells** list = NULL;
  SIAC_SCRATCH(call, list, count);
  for (int i = 0; i < count; ++i) {
    list[i] = pieces + i;
  }
  siac_mesh_destroy(cache->mesh);
  return siac_mesh_classify(list, count, cache->centring, cache->any_edges,
                            siac_is_alone(call) ? NULL : &call->peers, execution, &cache->mesh,
                            call->error);
}

static siac_status find_elements(siac_call* call, const siac_input* input, siac_mesh_cache* cache) {
  siac_cells* pieces = NULL;
  SIAC_SCRATCH(call, pieces, input->piece_count);
  for (int i = 0; i < input->piece_count; ++i) {
    pieces[i] = input->pieces[i].cells;
  }
  int copies = 0;
  SIAC_TRY(siac_skip_ghosts(call, input, pieces, &copies));
  SIAC_TRY(classify(call, pieces, input->piece_count, siac_call_phase(call, 0, 1), cache));
  /* Elements that fill a box have lost none. */
  int restored = 0;
  siac_status status = SIAC_OK;
  if (copies && !siac_mesh_grid(cache->mesh)) {
    status = siac_restore_ghosts(call, input, pieces, &restored);
  }
  if (status != SIAC_OK) {
    siac_mesh_cache_clear(cache);
    return status;
  }
  return restored ? classify(call, pieces, input->piece_count, &call->quiet, cache) : SIAC_OK;
}

static siac_status recover(siac_call* call, const siac_input* input, siac_centring centring,
                           int any_edges, siac_mesh_cache* cache) {
  uint64_t sizes = 0;
  for (int i = 0; i < input->piece_count; ++i) {
    const siac_cells* piece = &input->pieces[i].cells;
    sizes = (sizes * 0x100000001B3U + (uint64_t)piece->point_count) * 0x9E3779B97F4A7C15U +
            (uint64_t)piece->cell_count;
  }
  int stale = !cache->mesh || cache->centring != centring || cache->any_edges != any_edges ||
              cache->ranks != call->peers.count || cache->sizes != sizes ||
              (cache->doubted && cache->contents != hash_pieces(input));
  cache->doubted = 0;
  SIAC_TRY(siac_reduce_any(call, &stale));
  if (!stale) {
    return SIAC_OK;
  }
  siac_mesh_cache_clear(cache);
  cache->centring = centring;
  cache->any_edges = any_edges;
  cache->ranks = call->peers.count;
  cache->sizes = sizes;
  SIAC_TRY(find_elements(call, input, cache));
  cache->contents = cache->mesh->elements.type_count > 0 ? hash_pieces(input) : 0;
  return SIAC_OK;
}

siac_status siac_layout_make(siac_call* call, const siac_catalogue* catalogue,
                             siac_centring centring, siac_layout_wishes wishes,
                             siac_mesh_cache* cache, siac_layout* layout) {
  *layout = (siac_layout){
      .centring = centring, .grid = siac_grid_defaults(), .frame = siac_standard_frame()};
  if (catalogue->structured) {
    SIAC_SCRATCH(call, layout->boxes, catalogue->input->piece_count);
    siac_node_grid* nodal = NULL;
    if (wishes.nodes_on_grid && centring == SIAC_CENTRING_POINTS) {
      SIAC_SCRATCH(call, nodal, 1);
    }
    SIAC_TRY(siac_join_blocks(call, catalogue, centring, &layout->grid, &layout->frame,
                              layout->boxes, nodal));
    if (nodal && nodal->found) {
      layout->node_grid = nodal;
      layout->nodes = &nodal->nodes;
    }
  } else {
    SIAC_TRY(recover(call, catalogue->input, centring, wishes.any_edges, cache));
    layout->recovered = cache->mesh;
    layout->merged = siac_mesh_is_merged(cache->mesh);
    layout->kind = siac_mesh_classification(cache->mesh, &layout->why_not_cartesian);
    if (layout->kind == SIAC_MESH_UNSUPPORTED) {
      return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED, "%s", cache->mesh->no_elements.message);
    }
    if (layout->kind == SIAC_MESH_GENERAL) {
      return SIAC_OK;
    }
    layout->nodes = centring == SIAC_CENTRING_POINTS ? siac_mesh_nodes(cache->mesh) : NULL;
    SIAC_TRY(siac_grid_adopt(&layout->grid, siac_mesh_grid(cache->mesh), call->error));
    siac_mesh_placement(cache->mesh, layout->frame.axes, layout->frame.plane);
  }
  siac_frame_complete(&layout->frame, layout->grid.dimension);
  return SIAC_OK;
}

siac_status siac_tuples_of_pieces(siac_call* call, const siac_catalogue* catalogue,
                                  const siac_array* listed, siac_tuples* pieces,
                                  siac_tuples* format) {
  int doubles = 0;
  for (int i = 0; i < catalogue->input->piece_count; ++i) {
    SIAC_TRY(siac_catalogue_tuples(catalogue, listed, i, &pieces[i], call->error));
    doubles |= pieces[i].type == SIAC_TYPE_DOUBLE;
  }
  SIAC_TRY(siac_reduce_any(call, &doubles));
  for (int i = 0; doubles && i < catalogue->input->piece_count; ++i) {
    SIAC_TRY(siac_tuples_to_doubles(call, &pieces[i]));
  }
  *format = (siac_tuples){NULL, doubles ? SIAC_TYPE_DOUBLE : SIAC_TYPE_FLOAT, listed->width, 0};
  return SIAC_OK;
}

static siac_status gather_cells(siac_call* call, const siac_layout* layout,
                                const siac_tuples* pieces, int piece_count, siac_spans* spans,
                                const siac_range wanted[3], const siac_execution* execution,
                                siac_tuples* result) {
  const void** sources = NULL;
  SIAC_SCRATCH(call, sources, piece_count);
  for (int i = 0; i < piece_count; ++i) {
    sources[i] = pieces[i].data;
  }
  const int components = spans->format.width;
  int64_t width = components;
  for (int axis = 0; layout->nodes && axis < layout->grid.dimension; ++axis) {
    width *= layout->nodes->count[axis];
  }
  const int64_t* places = NULL;
  siac_tuples* held = &spans->format;
  SIAC_TRY(siac_tuples_allocate(call, held->type, width,
                                siac_mesh_places(layout->recovered, &places), held));
  if (held->count > 0) {
    SIAC_TRY(siac_mesh_gather(layout->recovered, sources, held->type, components,
                              siac_tuple_at(held, 0), execution, call->error));
  }
  if (!places) {
    *result = *held;
    return SIAC_OK;
  }
  for (int64_t i = 0; i < held->count; ++i) {
    SIAC_TRY(siac_spans_add(call, spans, (siac_span){places[i], 1, siac_tuple_at(held, i)}));
  }
  SIAC_TRY(siac_redistribute(call, spans, wanted, result));
  siac_scope_free(&call->scratch, held->data);
  return SIAC_OK;
}

siac_status siac_layout_gather(siac_call* call, const siac_catalogue* catalogue,
                               const siac_layout* layout, const siac_array* listed,
                               const siac_range wanted[3], const siac_execution* execution,
                               siac_tuples* result) {
  const siac_input* input = catalogue->input;
  siac_tuples* pieces = NULL;
  siac_spans spans = {.elements = layout->grid.elements};
  SIAC_SCRATCH(call, pieces, input->piece_count);
  SIAC_TRY(siac_tuples_of_pieces(call, catalogue, listed, pieces, &spans.format));
  if (layout->recovered) {
    return gather_cells(call, layout, pieces, input->piece_count, &spans, wanted, execution,
                        result);
  }
  if (siac_is_alone(call) && input->piece_count == 1 &&
      !input->pieces->block.ghosts[layout->centring]) {
    *result = pieces[0];
    return SIAC_OK;
  }
  for (int i = 0; i < input->piece_count; ++i) {
    siac_range inside[3];
    siac_ranges_whole(inside, layout->grid.elements);
    siac_ranges_intersect(inside, layout->boxes[i]);
    SIAC_TRY(siac_spans_add_box(call, &spans, &pieces[i], layout->boxes[i], inside,
                                input->pieces[i].block.ghosts[layout->centring]));
  }
  return siac_redistribute(call, &spans, wanted, result);
}

#include "filter/separable/engine/wall_slabs.h"

static int has_share(const siac_blend* blend, const siac_range nodes[3]) {
  const siac_blend shares = {.nodes = {blend->nodes[0], blend->nodes[1], blend->nodes[2]},
                             .components = blend->components,
                             .weight = blend->wall_share};
  return !siac_ranges_are_empty(nodes) &&
         (siac_blend_needs(&shares, nodes) >> SIAC_PREFERRED_MAP & 1);
}

void siac_wall_slabs_lay_out(siac_wall_slabs* walls, const siac_blend* blend,
                             const siac_filter_stage* main, const siac_range nodes[3],
                             siac_arena* arena) {
  siac_range rest[3] = {nodes[0], nodes[1], nodes[2]};
  walls->blend = blend;
  walls->count = 0;
  if (!blend || !blend->wall_share) {
    return;
  }
  siac_ranges_intersect(rest, blend->nodes);
  /* Whole rows are the cheapest, so the slabs along x come last and are the smallest. */
  for (int axis = 2; axis >= 0; --axis) {
    const siac_range all = rest[axis];
    const int64_t first = siac_clamp(blend->interior[axis].first, all.first, all.end);
    const int64_t end = siac_clamp(blend->interior[axis].end, first, all.end);
    for (int side = 0; side < 2; ++side) {
      rest[axis] = side ? (siac_range){end, all.end} : (siac_range){all.first, first};
      if (has_share(blend, rest)) {
        siac_wall_slab* slab = walls->slabs + walls->count++;
        siac_ranges_copy(slab->nodes, rest);
        slab->stage = (siac_filter_stage){
            .applier = main->applier, .input = main->input, .maps = blend->wall_map};
        siac_filter_stage_lay_out(&slab->stage, rest, arena);
      }
    }
    rest[axis] = (siac_range){first, end};
  }
}

void siac_wall_slabs_read_for(siac_wall_slabs* walls, siac_range layers) {
  for (siac_wall_slab* slab = walls->slabs; slab < walls->slabs + walls->count; ++slab) {
    const siac_range own = siac_range_intersection(layers, slab->nodes[2]);
    if (siac_range_length(own) > 0) {
      siac_filter_stage_read_for(&slab->stage, own);
    }
  }
}

/* Either result may hold a NaN where it has no share. */
static void mix_line(double* line, const double* wall, const double* shares, int64_t count) {
  for (int64_t x = 0; x < count; ++x) {
    const double mixed = line[x] + shares[x] * (wall[x] - line[x]);
    line[x] = shares[x] == 0 ? line[x] : (shares[x] == 1 ? wall[x] : mixed);
  }
}

static void mix_slab(const siac_blend* blend, siac_wall_slab* slab, int64_t y, siac_range layers,
                     const siac_lines* block) {
  const siac_range own = siac_range_intersection(layers, slab->nodes[2]);
  const siac_range x = slab->nodes[0];
  if (!siac_range_holds(slab->nodes[1], y) ||
      !has_share(blend, (siac_range[3]){x, siac_range_of(y), own})) {
    return;
  }
  const siac_operator* const* along = slab->stage.maps.along[0];
  const int dofs[3] = {along[0]->output_dofs, along[1]->output_dofs, along[2]->output_dofs};
  const siac_lines wall = siac_filter_stage_block(&slab->stage, 0, y, own);
  for (int c = 0; c < blend->components; ++c) {
    for (int z_dof = 0; z_dof < siac_range_length(own) * dofs[2]; ++z_dof) {
      const double* shares =
          blend->wall_share + c * siac_ranges_volume(blend->nodes) +
          siac_ranges_offset(blend->nodes, x.first, y, own.first + z_dof / dofs[2]);
      const int in_block = z_dof + (int)(own.first - layers.first) * dofs[2];
      for (int y_dof = 0; y_dof < dofs[1]; ++y_dof) {
        for (int x_dof = 0; x_dof < dofs[0]; ++x_dof) {
          mix_line(siac_line_at(block, c, x_dof, y_dof, in_block) + x.first - block->first_node,
                   siac_line_at(&wall, c, x_dof, y_dof, z_dof) + x.first - wall.first_node, shares,
                   siac_range_length(x));
        }
      }
    }
  }
}

void siac_wall_slabs_mix(siac_wall_slabs* walls, int64_t y, siac_range layers,
                         const siac_lines* block) {
  for (int i = 0; i < walls->count; ++i) {
    mix_slab(walls->blend, walls->slabs + i, y, layers, block);
  }
}

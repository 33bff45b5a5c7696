#include "filter/separable/engine/blend.h"

/* Where a component's row starts in each array. */
static int64_t row_start(const siac_blend* blend, int component, int64_t y, int64_t z) {
  const siac_range* box = blend->nodes;
  return component * siac_ranges_volume(box) +
         siac_ranges_offset(box, box[0].first, siac_clamp(y, box[1].first, box[1].end - 1),
                            siac_clamp(z, box[2].first, box[2].end - 1));
}

/* It compares bits, which is fast. At worst that costs a map whose weight is zero. */
static unsigned differs(const double* values, double constant, int64_t count) {
  return values[0] != constant ||
         memcmp(values, values + 1, (size_t)(count - 1) * sizeof *values) != 0;
}

static unsigned row_needs(const siac_blend* blend, int64_t first, int64_t count) {
  const int bounded = blend->is_bounded && memchr(blend->is_bounded + first, 1, (size_t)count);
  return differs(blend->weight + first, 0.0, count) << SIAC_PREFERRED_MAP |
         differs(blend->weight + first, 1.0, count) << SIAC_FALLBACK_MAP |
         (bounded ? SIAC_BOUNDED : 0);
}

unsigned siac_blend_needs(const siac_blend* blend, const siac_range nodes[3]) {
  const siac_range held = blend->nodes[0];
  const int64_t first = siac_clamp(nodes[0].first, held.first, held.end - 1) - held.first;
  const int64_t end = siac_clamp(nodes[0].end, held.first + 1, held.end) - held.first;
  const unsigned all =
      1U << SIAC_PREFERRED_MAP | 1U << SIAC_FALLBACK_MAP | (blend->is_bounded ? SIAC_BOUNDED : 0);
  unsigned needs = 0;
  for (int c = 0; c < blend->components; ++c) {
    for (int64_t z = nodes[2].first; z < nodes[2].end; ++z) {
      for (int64_t y = nodes[1].first; y < nodes[1].end && needs != all; ++y) {
        const int64_t start = row_start(blend, c, y, z);
        needs |= row_needs(blend, start + first, end - first);
      }
    }
  }
  return needs;
}

/* One component of one layer of the results. */
typedef struct blended_row {
  const siac_blend* blend;
  int64_t start; /* of the row in the blend's arrays */
  int64_t first; /* the first lane's place in that row */
  int64_t count; /* of the nodes */
  int64_t width; /* of the lines */
} blended_row;

static int64_t lane_index(const blended_row* row, int64_t lane) {
  return row->start + siac_clamp(row->first + lane, 0, siac_range_length(row->blend->nodes[0]) - 1);
}

static void fill_weights(const blended_row* row, int map, double* weights) {
  const siac_blend* blend = row->blend;
  for (int64_t lane = 0; lane < row->width; ++lane) {
    const double weight = blend->weight[lane_index(row, lane)];
    weights[lane] = map == SIAC_FALLBACK_MAP ? 1.0 - weight : weight;
  }
}

/* `result` is that of the first lane. */
static void limit_row(const blended_row* row, siac_node_result result) {
  const siac_blend* blend = row->blend;
  const siac_range* box = blend->nodes;
  double* first_dofs = result.dofs;
  if (!siac_range_holds(box[1], result.node[1]) || !siac_range_holds(box[2], result.node[2])) {
    return;
  }
  const int64_t end = siac_min(row->first + row->count, siac_range_length(box[0]));
  for (int64_t x = siac_max(row->first, 0); x < end; ++x) {
    if (blend->is_bounded[row->start + x]) {
      result.node[0] = box[0].first + x;
      result.dofs = first_dofs + x - row->first;
      blend->limit(blend->context, &result);
    }
  }
}

void siac_blend_blocks(const siac_blend* blend, unsigned needs, const siac_range nodes[3],
                       const int dofs[3], const siac_loops* loops, double* scratch,
                       const siac_lines* results) {
  const int64_t* strides = results->dof_strides;
  const unsigned maps = needs & (SIAC_BOUNDED - 1);
  blended_row row = {blend, 0, nodes[0].first - blend->nodes[0].first, siac_range_length(nodes[0]),
                     strides[0]};
  for (int layer = 0; layer < siac_range_length(nodes[2]); ++layer) {
    for (int c = 0; c < blend->components; ++c) {
      row.start = row_start(blend, c, nodes[1].first, nodes[2].first + layer);
      const siac_lines* term = results;
      for (int map = 0; map < SIAC_BLENDED_MAPS && !siac_needs_one_map(maps); ++map) {
        if (!(maps >> map & 1)) {
          continue;
        }
        fill_weights(&row, map, scratch);
        for (int line = 0; line < dofs[1] * dofs[2]; ++line) {
          const int y = line % dofs[1];
          const int z = layer * dofs[2] + line / dofs[1];
          loops->add_weighted(siac_line_at(results, c, 0, y, z), siac_line_at(term, c, 0, y, z),
                              scratch, row.width, dofs[0]);
        }
        ++term;
      }
      if (needs & SIAC_BOUNDED) {
        limit_row(&row, (siac_node_result){c,
                                           {0, nodes[1].first, nodes[2].first + layer},
                                           siac_line_at(results, c, 0, 0, layer * dofs[2]),
                                           {strides[0], strides[1], strides[2]},
                                           loops});
      }
    }
  }
}

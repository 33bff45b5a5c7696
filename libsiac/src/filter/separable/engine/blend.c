#include "filter/separable/engine/blend.h"

static double weight_in(const siac_input_array* weights, const double* row, int64_t x) {
  return row[siac_clamp(x, weights->nodes[0].first, weights->nodes[0].end - 1) -
             weights->nodes[0].first];
}

static const double* weight_row(const siac_input_array* weights, int64_t y, int64_t z) {
  const siac_range* box = weights->nodes;
  return (const double*)weights->data +
         siac_ranges_offset(box, box[0].first, siac_clamp(y, box[1].first, box[1].end - 1),
                            siac_clamp(z, box[2].first, box[2].end - 1));
}

siac_mix siac_blend_mix(const siac_input_array* weights, const siac_range nodes[3]) {
  const siac_range x = siac_range_intersection(nodes[0], weights->nodes[0]);
  const double weight =
      weight_in(weights, weight_row(weights, nodes[1].first, nodes[2].first), x.first);
  int same = weight == 1.0 || weight == 0.0;
  for (int64_t z = nodes[2].first; same && z < nodes[2].end; ++z) {
    for (int64_t y = nodes[1].first; same && y < nodes[1].end; ++y) {
      const double* row = weight_row(weights, y, z) + (x.first - weights->nodes[0].first);
      for (int64_t i = 0; same && i < siac_range_length(x); ++i) {
        same = row[i] == weight;
      }
    }
  }
  if (!same) {
    return SIAC_MIXED;
  }
  return weight == 1.0 ? SIAC_ALL_FIRST : SIAC_ALL_SECOND;
}

void siac_blend(const siac_input_array* weights, const siac_range nodes[3],
                const siac_line_counts* lines, const siac_loops* loops, double* scratch,
                const siac_lines* first, const siac_lines* second) {
  const int64_t width = first->dof_strides[0];
  for (int layer = 0; layer < siac_range_length(nodes[2]); ++layer) {
    const double* row = weight_row(weights, nodes[1].first, nodes[2].first + layer);
    for (int64_t i = 0; i < width; ++i) {
      scratch[i] = weight_in(weights, row, nodes[0].first + i);
    }
    for (int z = layer * lines->dofs[2]; z < (layer + 1) * lines->dofs[2]; ++z) {
      for (int y = 0; y < lines->dofs[1]; ++y) {
        loops->blend(siac_line_at(first, 0, 0, y, z), siac_line_at(second, 0, 0, y, z), scratch,
                     width, lines->components * lines->dofs[0]);
      }
    }
  }
}

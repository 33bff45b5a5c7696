#include "filter/separable/engine/shares.h"

static double share_in(const siac_source* shares, const double* row, int64_t x) {
  return row[siac_clamp(x, shares->sites[0].first, shares->sites[0].end - 1) -
             shares->sites[0].first];
}

static const double* share_row(const siac_source* shares, int64_t y, int64_t z) {
  const siac_range* box = shares->sites;
  return (const double*)shares->data +
         siac_ranges_offset(box, box[0].first, siac_clamp(y, box[1].first, box[1].end - 1),
                            siac_clamp(z, box[2].first, box[2].end - 1));
}

siac_mix siac_shares_mix(const siac_source* shares, const siac_range sites[3]) {
  const siac_range x = siac_range_intersection(sites[0], shares->sites[0]);
  const double share = share_in(shares, share_row(shares, sites[1].first, sites[2].first), x.first);
  int same = share == 1.0 || share == 0.0;
  for (int64_t z = sites[2].first; same && z < sites[2].end; ++z) {
    for (int64_t y = sites[1].first; same && y < sites[1].end; ++y) {
      const double* row = share_row(shares, y, z) + (x.first - shares->sites[0].first);
      for (int64_t i = 0; same && i < siac_range_length(x); ++i) {
        same = row[i] == share;
      }
    }
  }
  if (!same) {
    return SIAC_MIXED;
  }
  return share == 1.0 ? SIAC_ALL_FIRST : SIAC_ALL_SECOND;
}

void siac_shares_blend(const siac_source* shares, const siac_range sites[3],
                       const siac_line_counts* lines, const siac_loops* loops, double* room,
                       const siac_rows* first, const siac_rows* second) {
  const int64_t width = first->slot_strides[0];
  for (int layer = 0; layer < siac_range_length(sites[2]); ++layer) {
    const double* row = share_row(shares, sites[1].first, sites[2].first + layer);
    for (int64_t i = 0; i < width; ++i) {
      room[i] = share_in(shares, row, sites[0].first + i);
    }
    for (int z = layer * lines->slots[2]; z < (layer + 1) * lines->slots[2]; ++z) {
      for (int y = 0; y < lines->slots[1]; ++y) {
        loops->blend(siac_rows_line(first, 0, 0, y, z), siac_rows_line(second, 0, 0, y, z), room,
                     width, lines->components * lines->slots[0]);
      }
    }
  }
}

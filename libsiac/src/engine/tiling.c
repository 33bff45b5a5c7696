/* Cutting a pass into tiles: small enough to stay in cache, large enough that little of the input
 * is read twice for their halos, and enough of them for the threads. */
#include "engine/pass.h"

#include <math.h>

/* In elements. Long rows along x keep memory streaming; the ring makes depth along z free. */
static const double PREFERRED_TILE[3][3] = {{1024, 1, 1}, {128, 48, 1}, {128, 24, 256}};
static const double MAX_SCRATCH_BYTES = 24e6;
enum { TASKS_PER_THREAD = 2 };

/* The size of a bank's rings and input layers, for a tile of this many elements. */
static double bank_bytes(const siac_maps* maps, int components, double sites_per_element, double x,
                         double y) {
  double values = 0;
  for (int s = 0; s < maps->count; ++s) {
    const siac_operator* const* along = maps->along[s];
    const double width = x * sites_per_element * along[0]->output_slots + SIAC_X_GROUP_ROWS;
    const double rows = along[1]->missing ? 1 : y * sites_per_element * along[1]->output_slots;
    values += width * along[2]->input_slots *
              (rows * (along[2]->widest + 2 * (siac_maps_batch(maps) - 1)) +
               (y + along[1]->widest) * along[1]->input_slots);
  }
  return values * components * sizeof(double);
}

static double scratch_bytes(const siac_pass* pass, const double size[3]) {
  const int components = pass->source->components;
  return bank_bytes(&pass->jets, components, 1, size[0], size[1]) +
         bank_bytes(&pass->maps, components, pass->sites_per_element, size[0], size[1]);
}

siac_tiling siac_tiling_choose(const siac_pass* pass, int threads) {
  const siac_operator* const* first = pass->jets.count ? pass->jets.along[0] : pass->maps.along[0];
  const int dimension = 3 - first[1]->missing - first[2]->missing;
  double extent[3];
  double size[3];
  for (int axis = 0; axis < 3; ++axis) {
    extent[axis] = (double)siac_range_length(pass->outputs[axis]) / pass->sites_per_element;
    size[axis] = fmin(extent[axis], PREFERRED_TILE[dimension - 1][axis]);
  }
  while (scratch_bytes(pass, size) > MAX_SCRATCH_BYTES &&
         fmax(size[0], size[1]) * pass->sites_per_element > SIAC_X_GROUP_ROWS) {
    size[size[0] > size[1] ? 0 : 1] *= 0.75;
  }
  siac_tiling tiling;
  for (int axis = 0; axis < 3; ++axis) {
    tiling.parts[axis] = siac_max(1, llround(extent[axis] / size[axis]));
  }
  /* A few tiles share out evenly only as a multiple of the threads. */
  for (int64_t tiles = siac_product3(tiling.parts);
       threads > 1 && tiles < 8 * threads &&
       (tiles < TASKS_PER_THREAD * threads || tiles % threads != 0);
       tiles = siac_product3(tiling.parts)) {
    int best = 0;
    double best_ratio = 0;
    for (int axis = 0; axis < 3 && !first[axis]->missing; ++axis) {
      const double halo = first[axis]->widest * (axis == 0 ? 4 : axis);
      const double ratio = extent[axis] / (double)(tiling.parts[axis] + 1) / halo;
      best = ratio > best_ratio ? axis : best;
      best_ratio = fmax(ratio, best_ratio);
    }
    if (best_ratio < 1) {
      break;
    }
    ++tiling.parts[best];
  }
  return tiling;
}

/* Tiles meet between groups, so that no group is computed twice. */
static int64_t cut(const siac_operator* op, siac_range sites, int64_t part, int64_t parts) {
  if (part == 0 || part == parts) {
    return part == 0 ? sites.first : sites.end;
  }
  int64_t site =
      sites.first + (int64_t)((double)siac_range_length(sites) * (double)part / (double)parts);
  while (site > sites.first && siac_operator_row(op, site) % op->group_rows != 0) {
    --site;
  }
  return site;
}

void siac_tiling_tile(const siac_tiling* tiling, const siac_pass* pass, int64_t index,
                      siac_range tile[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t parts = tiling->parts[axis];
    const siac_operator* op = pass->maps.along[0][axis];
    tile[axis] = (siac_range){cut(op, pass->outputs[axis], index % parts, parts),
                              cut(op, pass->outputs[axis], index % parts + 1, parts)};
    index /= parts;
  }
}

#include "filter/separable/engine/tiling.h"

#include "filter/separable/engine/filter_stage.h"

#include <math.h>

/* In elements. Long rows along x keep memory streaming; the ring makes depth along z free. */
static const double LARGEST_TILE[3][3] = {{4096, 1, 1}, {320, 1, 1024}, {128, 32, 256}};
/* A fraction of the last cache, which a tile leaves only to keep its halo from dominating. */
static const double CACHED_BYTES = 10e6;
static const double MOST_BYTES = 64e6;
/* A cut along x costs this many times one along y, since it breaks every row of the output. */
static const double ASPECT = 3;
enum { TASKS_PER_THREAD = 2, TILES_IN_A_1D_TASK = 16 };

/* Along an axis, the values that an operator makes of this many nodes. */
static double values_along(const siac_operator* op, double nodes) {
  return op->missing ? 1 : nodes * op->output_dofs;
}

/* A filter stage's rings and input layers, for a tile of this many output nodes along x and y. */
static double filter_stage_values(const siac_maps* maps, double x, double y, double y_elements) {
  double values = 0;
  for (int s = 0; s < maps->count; ++s) {
    const siac_operator* const* along = maps->along[s];
    /* A narrow map waits for the widest, which is centred on the same place. */
    const double layers = (along[2]->widest + siac_maps_widest(maps, 2)) / 2.0 + SIAC_BATCH - 1;
    const double input_rows = (y_elements + along[1]->widest) * along[1]->input_dofs;
    values += values_along(along[0], x + SIAC_WIDEST_VECTOR) * along[2]->input_dofs *
              (values_along(along[1], y) * layers + input_rows);
  }
  return values;
}

/* A sampler's last layers and rows. */
static double sampler_values(const siac_maps* maps, double x, double y) {
  double values = 0;
  for (int s = 0; s < maps->count; ++s) {
    const siac_operator* const* along = maps->along[s];
    const double input_rows = SIAC_BATCH * along[1]->widest * along[1]->input_dofs;
    values += (x + SIAC_WIDEST_VECTOR) * along[2]->input_dofs *
              (values_along(along[1], y) * along[2]->widest + input_rows);
  }
  return values;
}

static double scratch_bytes(const siac_pass* pass, const double size[3]) {
  const double x = size[0] * pass->nodes_per_element;
  const double y = size[1] * pass->nodes_per_element;
  const double values = pass->interpolation.count > 0
                            ? filter_stage_values(&pass->maps, size[0], size[1], size[1]) +
                                  sampler_values(&pass->interpolation, x, y)
                            : filter_stage_values(&pass->maps, x, y, size[1]);
  return values * pass->input->components * sizeof(double);
}

static int is_too_large(const siac_pass* pass, const double size[3]) {
  const int halo = siac_maps_widest(&pass->maps, 1) - 1;
  const int may_shrink = size[0] * size[1] > fmax(ASPECT * halo * halo, 4 * SIAC_WIDEST_VECTOR);
  return scratch_bytes(pass, size) > (may_shrink ? CACHED_BYTES : MOST_BYTES);
}

static int can_shrink(const siac_pass* pass, const double size[3], int axis) {
  return !pass->maps.along[0][axis]->missing &&
         size[axis] * pass->nodes_per_element > SIAC_WIDEST_VECTOR / (axis + 1.0);
}

static void fit_in_cache(const siac_pass* pass, const double extent[3], int64_t parts[3]) {
  const int dimension = 3 - pass->maps.along[0][1]->missing - pass->maps.along[0][2]->missing;
  double size[3];
  for (int axis = 0; axis < 3; ++axis) {
    size[axis] = fmin(extent[axis], LARGEST_TILE[dimension - 1][axis]);
  }
  while (is_too_large(pass, size) && (can_shrink(pass, size, 0) || can_shrink(pass, size, 1))) {
    const int along_x =
        can_shrink(pass, size, 0) && (size[0] > ASPECT * size[1] || !can_shrink(pass, size, 1));
    size[along_x ? 0 : 1] *= 0.95;
  }
  parts[0] = siac_max(1, llround(extent[0] / size[0]));
  size[1] *= size[0] / (extent[0] / (double)parts[0]); /* the same area */
  for (int axis = 1; axis < 3; ++axis) {
    parts[axis] = siac_max(1, llround(extent[axis] / size[axis]));
  }
}

/* A few tiles balance only if they are a multiple of the threads. */
static void balance_threads(const siac_pass* pass, const double extent[3], int threads,
                            int64_t parts[3]) {
  for (int64_t tiles = siac_product3(parts);
       threads > 1 && tiles < 8 * threads &&
       (tiles < TASKS_PER_THREAD * threads || tiles % threads != 0);
       tiles = siac_product3(parts)) {
    int best = 0;
    double best_ratio = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double halo = siac_maps_widest(&pass->maps, axis) * (axis == 0 ? 2 * ASPECT : axis);
      const double ratio =
          pass->maps.along[0][axis]->missing ? 0 : extent[axis] / (double)(parts[axis] + 1) / halo;
      best = ratio > best_ratio ? axis : best;
      best_ratio = fmax(ratio, best_ratio);
    }
    if (best_ratio < 1) {
      break;
    }
    ++parts[best];
  }
}

/* Widens a tile along x until the nodes that its first maps give fill whole vectors. */
static int64_t fill_vectors(const siac_pass* pass, int64_t groups) {
  const int in_group = siac_operator_nodes_in_group(siac_pass_last_maps(pass)->along[0][0]);
  const int in_element = pass->nodes_per_element;
  const int64_t elements = siac_divide_up(groups * in_group, in_element);
  /* Samples read a break more than their elements, or two where groups straddle breaks. */
  const int more = pass->interpolation.count == 0 ? 0 : in_group == in_element ? 1 : 2;
  const int64_t filled = siac_round_up(elements + more, SIAC_WIDEST_VECTOR) - more;
  return elements < SIAC_WIDEST_VECTOR ? groups : siac_max(groups, filled * in_element / in_group);
}

siac_tiling siac_tiling_choose(const siac_pass* pass, int threads) {
  siac_tiling tiling;
  double extent[3];
  for (int axis = 0; axis < 3; ++axis) {
    extent[axis] = (double)siac_range_length(pass->outputs[axis]) / pass->nodes_per_element;
  }
  fit_in_cache(pass, extent, tiling.parts);
  balance_threads(pass, extent, threads, tiling.parts);
  for (int axis = 0; axis < 3; ++axis) {
    const siac_operator* op = siac_pass_last_maps(pass)->along[0][axis];
    const int64_t all = siac_range_length(siac_operator_groups(op, pass->outputs[axis]));
    const int64_t groups = siac_divide_up(all, tiling.parts[axis]);
    tiling.groups[axis] = axis == 0 ? fill_vectors(pass, groups) : groups;
    tiling.parts[axis] = siac_divide_up(all, tiling.groups[axis]);
  }
  /* A tile of a line has no next row to fetch early, so it fetches that of the next tile. */
  tiling.tiles_in_task =
      pass->maps.along[0][2]->missing
          ? siac_clamp(tiling.parts[0] / (8 * (int64_t)threads), 1, TILES_IN_A_1D_TASK)
          : 1;
  return tiling;
}

/* Tiles meet between groups, so that no group is computed twice. The last along x, which may be
 * narrow, come last, to fill the threads' gaps. */
void siac_tiling_tile(const siac_tiling* tiling, const siac_pass* pass, int64_t index,
                      siac_range tile[3]) {
  static const int ORDER[3] = {1, 2, 0};
  for (int i = 0; i < 3; ++i) {
    const int axis = ORDER[i];
    const siac_operator* op = siac_pass_last_maps(pass)->along[0][axis];
    const int64_t first = siac_operator_groups(op, pass->outputs[axis]).first +
                          index % tiling->parts[axis] * tiling->groups[axis];
    tile[axis] = siac_range_intersection(
        siac_operator_nodes(op, (siac_range){first, first + tiling->groups[axis]}),
        pass->outputs[axis]);
    index /= tiling->parts[axis];
  }
}

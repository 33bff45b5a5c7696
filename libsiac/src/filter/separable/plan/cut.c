#include "filter/separable/plan/cut.h"

#include "filter/separable/plan/reshape.h"

/* Beside a peak that no element keeps near, the other breaks pull the spline back, and a jet may
 * reach further. It gets a part of that gap, once the gap is past a part of the range. Next to its
 * own break a jet stands alone, so it never gets more than a part of the room that it had. These
 * were tuned on bumps and steps. */
static const double SPARE_PART = 0.35;
static const double LEAST_GAP = 0.35;
static const double MOST_SPARE = 0.5;

/* Below this degree, scaling loses little, and reshaping would cost more than all the rest. */
enum { LEAST_RESHAPED_DEGREE = 3 };

/* One side of a jet, as heights above its value or as depths below it. */
typedef struct headroom {
  double reach;
  double bound;
  double end;
  double plateau;
} headroom;

static void find_headroom(double value, siac_bounds extremes, const siac_jet_limits* limits,
                          headroom* below, headroom* above) {
  *below = (headroom){-extremes.lowest, value - limits->tolerated.lowest,
                      value - limits->ends.lowest, value - limits->plateaus.lowest};
  *above = (headroom){extremes.highest, limits->tolerated.highest - value,
                      limits->ends.highest - value, limits->plateaus.highest - value};
}

/* How much must come off the reach; negative if that much could be added. */
static double excess_of(headroom side, double range) {
  const double room = side.bound - fmin(side.end, 0.0);
  const double spare = SPARE_PART * (side.end - side.plateau - LEAST_GAP * range);
  return side.reach - side.bound - siac_bounds_clamp((siac_bounds){0.0, MOST_SPARE * room}, spare);
}

/* Moving the value keeps a front steep, so that comes first. It stops at the plateau, past which it
 * would dig a trough. */
static double retreat_for(headroom side, double excess) {
  return fmax(fmin(excess, -side.plateau), 0.0);
}

/* The fraction of the derivatives that must go. */
static double shrinking_for(headroom side, double excess) {
  return excess <= 0 ? 0.0 : excess < side.reach ? excess / side.reach : 1.0;
}

static void move_and_scale(const siac_node_result* jet, const int dofs[3], headroom below,
                           headroom above, double strength) {
  const double under = excess_of(below, below.end + above.end);
  const double over = excess_of(above, below.end + above.end);
  const double shift = retreat_for(below, under) - retreat_for(above, over);
  const double scale =
      1 - strength * fmax(shrinking_for(below, under - shift), shrinking_for(above, over + shift));
  const double value = jet->dofs[0];
  for (int z = 0; z < dofs[2]; ++z) {
    for (int y = 0; y < dofs[1]; ++y) {
      for (int x = 0; x < dofs[0]; ++x) {
        jet->dofs[x * jet->strides[0] + y * jet->strides[1] + z * jet->strides[2]] *= scale;
      }
    }
  }
  jet->dofs[0] = value + strength * shift;
}

void siac_cut_jet(const siac_reach* reach, const siac_node_result* jet, siac_bounds extremes,
                  const siac_jet_limits* limits) {
  int dofs[3];
  int degree = 0;
  for (int axis = 0; axis < 3; ++axis) {
    dofs[axis] = siac_ratios_of(reach, jet, axis)->at_points.functions;
    degree = (int)siac_max(degree, dofs[axis] - 1);
  }
  headroom below;
  headroom above;
  find_headroom(jet->dofs[0], extremes, limits, &below, &above);
  const double under = excess_of(below, below.end + above.end);
  const double over = excess_of(above, below.end + above.end);
  if (degree >= LEAST_RESHAPED_DEGREE && (under > 0 || over > 0)) {
    siac_reshape_jet(reach, jet, (siac_bounds){under - below.reach, above.reach - over},
                     limits->strength);
    find_headroom(jet->dofs[0], siac_jet_reach(reach, jet), limits, &below, &above);
  }
  move_and_scale(jet, dofs, below, above, limits->strength);
}

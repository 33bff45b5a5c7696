#include "filter/separable/engine/limit.h"

/* Next to its own break a jet stands alone, so one that starts at a bound gets nothing spare. */
static const double MOST_SPARE = 0.6;

/* The factor that fits a rise into the room for it. */
static double fitting_scale(double rise, double room, double spare) {
  room += spare < MOST_SPARE * room ? spare : MOST_SPARE * room;
  return rise > room ? room / rise : 1.0;
}

void siac_limit_jet(const siac_loops* loops, const siac_point_matrix* const ratios[3],
                    const siac_jet_bounds* bounds, double* jet, const int64_t strides[3]) {
  const double value = jet[0];
  const double anchor = siac_bounds_clamp(bounds->anchors, value);
  jet[0] -= anchor;
  const siac_bounds reach = loops->extremes(ratios, jet, strides);
  jet[0] = value;
  const double below =
      fitting_scale(-reach.lowest, anchor - bounds->tolerated.lowest, bounds->spare_below);
  const double above =
      fitting_scale(reach.highest, bounds->tolerated.highest - anchor, bounds->spare_above);
  const double scale = below < above ? below : above;
  if (scale == 1.0 || !isfinite(reach.highest - reach.lowest)) {
    return;
  }
  for (int z = 0; z < ratios[2]->functions; ++z) {
    for (int y = 0; y < ratios[1]->functions; ++y) {
      for (int x = 0; x < ratios[0]->functions; ++x) {
        jet[x * strides[0] + y * strides[1] + z * strides[2]] *= scale;
      }
    }
  }
  jet[0] = anchor + scale * (value - anchor);
}

#include "math/families.h"

#include "siac/nodal.h"

#include <math.h>

void siac_family_wide_nodes(siac_family family, int count, siac_wide* nodes) {
  const siac_wide pi = acosl(-1);
  if (family == SIAC_FAMILY_GAUSS) {
    siac_gauss_rule(count, nodes, NULL);
  } else if (family == SIAC_FAMILY_LOBATTO) {
    siac_lobatto_nodes(count, nodes);
  } else {
    const int closed = family < SIAC_FAMILY_GAUSS;
    const int even = family == SIAC_FAMILY_EQUISPACED || family == SIAC_FAMILY_MIDPOINTS;
    for (int i = 0; i < count; ++i) {
      const siac_wide step = (siac_wide)(2 * i + 1 - count) / (count - closed);
      nodes[i] = even ? step : sinl(step * pi / 2);
    }
  }
}

void siac_family_nodes(siac_family family, int count, double* nodes) {
  siac_wide wide[SIAC_MAX_NODES] = {0};
  siac_family_wide_nodes(family, count, wide);
  for (int i = 0; i < count; ++i) {
    nodes[i] = (double)wide[i];
  }
}

double siac_family_distance(siac_family family, int count, const double* fractions) {
  double nodes[SIAC_MAX_NODES] = {0};
  siac_family_nodes(family, count, nodes);
  double distance = 0;
  for (int i = 0; i < count; ++i) {
    distance = fmax(distance, fabs((1 - nodes[i] / nodes[0]) / 2 - fractions[i]));
  }
  return distance;
}

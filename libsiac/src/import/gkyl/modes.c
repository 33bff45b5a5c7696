#include "import/gkyl/modes.h"

#include <stdbool.h>

const char* siac_gkyl_basis_name(int basis) {
  static const char* const names[] = {"Auto",          "Serendipity", "Tensor",
                                      "Maximal Order", "Hybrid",      "Gyrokinetic Hybrid",
                                      "Finite Volume"};
  return basis >= 0 && basis < (int)(sizeof names / sizeof *names) ? names[basis] : NULL;
}

static int sorted_modes(siac_space space, int degree, int dimension, int* modes) {
  siac_element element = siac_element_defaults(degree);
  element.space = space;
  int count = 0;
  return siac_element_modes(&element, dimension, &count, modes, NULL) == SIAC_OK ? count : 0;
}

/* Gkeyll sorts its tensor modes like the others, so they are picked from a total-degree space.
 * That reaches degree 4 in three dimensions; Gkeyll stops at 3. */
static int tensor_modes(int degree, int dimension, int* modes) {
  enum { MOST = (SIAC_MAX_DEGREE + 1) * (SIAC_MAX_DEGREE + 2) * (SIAC_MAX_DEGREE + 3) / 6 };
  int all[MOST][3];
  const int total = sorted_modes(SIAC_SPACE_TOTAL_DEGREE, degree * dimension, dimension, (int*)all);
  int count = 0;
  for (int i = 0; i < total; ++i) {
    if (all[i][0] <= degree && all[i][1] <= degree && all[i][2] <= degree) {
      if (modes) {
        memcpy(modes + 3 * count, all[i], sizeof all[i]);
      }
      ++count;
    }
  }
  return count;
}

/* The multilinear modes; then, for each quadratic axis, those of them that are constant along it,
 * times its P_2. */
static int hybrid_modes(siac_gkyl_interpretation interpretation, int dimension, int* modes) {
  const int first_velocity = dimension - interpretation.velocity_dimensions;
  const bool gyrokinetic = interpretation.basis == SIAC_GKYL_GYROKINETIC_HYBRID;
  if (interpretation.degree != 1 || interpretation.velocity_dimensions < 1 || first_velocity < 1 ||
      (gyrokinetic && first_velocity != 1)) {
    return 0;
  }
  const int quadratic_axes = gyrokinetic ? 1 : interpretation.velocity_dimensions;
  const int linear = sorted_modes(SIAC_SPACE_SERENDIPITY, 1, dimension, modes);
  int next = linear;
  for (int axis = first_velocity; modes && axis < first_velocity + quadratic_axes; ++axis) {
    for (int mode = 0; mode < linear; ++mode) {
      if (modes[3 * mode + axis] == 0) {
        memcpy(modes + 3 * next, modes + 3 * mode, 3 * sizeof *modes);
        modes[3 * next++ + axis] = 2;
      }
    }
  }
  return linear + quadratic_axes * linear / 2;
}

int siac_gkyl_modes(siac_gkyl_interpretation interpretation, int dimension, int* modes) {
  if (interpretation.basis == SIAC_GKYL_HYBRID ||
      interpretation.basis == SIAC_GKYL_GYROKINETIC_HYBRID) {
    return hybrid_modes(interpretation, dimension, modes);
  }
  if (interpretation.velocity_dimensions != 0 ||
      (interpretation.basis == SIAC_GKYL_FINITE_VOLUME && interpretation.degree != 0)) {
    return 0;
  }
  if (interpretation.basis == SIAC_GKYL_TENSOR) {
    return tensor_modes(interpretation.degree, dimension, modes);
  }
  const bool serendipity = interpretation.basis == SIAC_GKYL_SERENDIPITY;
  return sorted_modes(serendipity ? SIAC_SPACE_SERENDIPITY : SIAC_SPACE_TOTAL_DEGREE,
                      interpretation.degree, dimension, modes);
}

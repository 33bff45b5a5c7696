#include "models/sparse/tridiagonal.h"

#include <math.h>

/* Gaussian elimination that carries along the last column, which a cyclic matrix fills. */
void siac_tridiagonal_solve(const siac_tridiagonal_row* rows, int count, int cyclic,
                            double mass_factor, double stiffness_factor, double* x,
                            double* scratch) {
  const int last = count - 1;
  double* to_next = scratch;
  double* to_last = scratch + count;
  double last_pivot = mass_factor * rows[last].mass + stiffness_factor * rows[last].stiffness;
  double border =
      cyclic ? mass_factor * rows[last].next_mass + stiffness_factor * rows[last].next_stiffness
             : 0.0;
  double eliminated = 0.0;
  for (int i = 0; i < last; ++i) {
    const double next = mass_factor * rows[i].next_mass + stiffness_factor * rows[i].next_stiffness;
    const double inverse =
        1.0 / (mass_factor * rows[i].mass + stiffness_factor * rows[i].stiffness - eliminated);
    const double coupling = i + 1 < last ? next : 0.0;
    border += next - coupling;
    to_next[i] = coupling * inverse;
    to_last[i] = border * inverse;
    x[i + 1] -= to_next[i] * x[i];
    x[last] -= to_last[i] * x[i];
    x[i] *= inverse;
    last_pivot -= to_last[i] * border;
    eliminated = to_next[i] * coupling;
    /* Left to decay, the border would reach the subnormal numbers, which are slow. */
    border = fabs(to_last[i]) > 1e-100 ? -to_next[i] * border : 0.0;
  }
  x[last] /= last_pivot;
  for (int i = last - 1; i >= 0; --i) {
    x[i] -= to_next[i] * x[i + 1] + to_last[i] * x[last];
  }
}

#include "base/error.h"
#include "models/sparse/krylov.h"

#include <math.h>
#include <string.h>

enum { DEPTH = 40, MAX_RESTARTS = 50 };

/* One cycle: an orthonormal basis, and its least-squares problem made triangular by rotations. */
typedef struct cycle {
  int64_t size;
  double* basis;
  int depth;
  double columns[DEPTH][DEPTH + 1];
  double cosines[DEPTH];
  double sines[DEPTH];
  double target[DEPTH + 1];
} cycle;

static siac_status extend(cycle* state, const siac_linear_map* map, siac_error* error) {
  const int last = state->depth++;
  double* column = state->columns[last];
  SIAC_TRY(siac_arnoldi_step(map, state->basis, last, column, error));
  for (int i = 0; i < last; ++i) {
    const double upper = state->cosines[i] * column[i] + state->sines[i] * column[i + 1];
    column[i + 1] = state->cosines[i] * column[i + 1] - state->sines[i] * column[i];
    column[i] = upper;
  }
  const double length = hypot(column[last], column[last + 1]);
  state->cosines[last] = column[last] / length;
  state->sines[last] = column[last + 1] / length;
  column[last] = length;
  state->target[last + 1] = -state->sines[last] * state->target[last];
  state->target[last] *= state->cosines[last];
  return SIAC_OK;
}

static void add_correction(cycle* state, double* x) {
  for (int i = state->depth - 1; i >= 0; --i) {
    const double weight = state->target[i] / state->columns[i][i];
    siac_add_multiple(i, -weight, state->columns[i], state->target);
    siac_add_multiple(state->size, weight, state->basis + i * state->size, x);
  }
}

int64_t siac_gmres_scratch(int size) {
  return (DEPTH + 1) * (int64_t)size;
}

siac_status siac_gmres(const siac_linear_map* map, const double* right_side, double tolerance,
                       double* x, double* scratch, siac_error* error) {
  cycle state = {.size = map->size, .basis = scratch};
  memset(x, 0, (size_t)map->size * sizeof *x);
  memcpy(scratch, right_side, (size_t)map->size * sizeof *x);
  for (int restart = 0; restart < MAX_RESTARTS; ++restart) {
    state.depth = 0;
    state.target[0] = siac_normalize(state.size, scratch);
    while (state.depth < DEPTH && fabs(state.target[state.depth]) > tolerance) {
      SIAC_TRY(extend(&state, map, error));
    }
    add_correction(&state, x);
    if (fabs(state.target[state.depth]) <= tolerance) {
      return SIAC_OK;
    }
    SIAC_TRY(map->apply(map->context, x, scratch, error));
    for (int64_t i = 0; i < map->size; ++i) {
      scratch[i] = right_side[i] - scratch[i];
    }
  }
  return SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                   "The equations of a time step did not converge. Use a smaller `time_step` or "
                   "weaker relaxation.");
}

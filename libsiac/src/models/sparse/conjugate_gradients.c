#include "base/error.h"
#include "base/integers.h"
#include "base/parallel.h"
#include "models/sparse/krylov.h"

#include <math.h>

enum { MAX_ITERATIONS = 100000 };

/* Of the largest residual, divided by its row's diagonal, against the first one. An integral norm
 * would overlook the small cells of a graded mesh. */
static const double tolerance = 1e-13;

typedef struct iteration {
  const siac_sparsity* pattern;
  const double* entries;
  double* x;
  double* residual;
  double* direction;
  double* image; /* of the direction */
  double* inverse_diagonal;
  double* sums; /* one a block, added in order so that threads change nothing */
  double* peaks;
  double step;
  double carry; /* the old direction's weight in the new one */
} iteration;

static int64_t block_end(const iteration* state, int64_t block) {
  return siac_min((block + 1) * SIAC_ROW_BLOCK, state->pattern->size);
}

static void turn(void* context, int64_t block, int worker) {
  (void)worker;
  const iteration state = *(const iteration*)context;
  for (int64_t i = block * SIAC_ROW_BLOCK, end = block_end(&state, block); i < end; ++i) {
    state.direction[i] =
        state.inverse_diagonal[i] * state.residual[i] + state.carry * state.direction[i];
  }
}

static void multiply(void* context, int64_t block, int worker) {
  (void)worker;
  const iteration state = *(const iteration*)context;
  double sum = 0.0;
  for (int64_t i = block * SIAC_ROW_BLOCK, end = block_end(&state, block); i < end; ++i) {
    state.image[i] = siac_row_product(state.pattern, state.entries, i, state.direction);
    sum += state.image[i] * state.direction[i];
  }
  state.sums[block] = sum;
}

static void descend(void* context, int64_t block, int worker) {
  (void)worker;
  const iteration state = *(const iteration*)context;
  double sum = 0.0;
  double peak = 0.0;
  for (int64_t i = block * SIAC_ROW_BLOCK, end = block_end(&state, block); i < end; ++i) {
    state.x[i] += state.step * state.direction[i];
    state.residual[i] -= state.step * state.image[i];
    const double scaled = state.inverse_diagonal[i] * state.residual[i];
    sum += scaled * state.residual[i];
    peak = fabs(scaled) > peak ? fabs(scaled) : peak;
  }
  state.sums[block] = sum;
  state.peaks[block] = peak;
}

static double total(const double* values, int64_t count) {
  double sum = 0.0;
  for (int64_t i = 0; i < count; ++i) {
    sum += values[i];
  }
  return sum;
}

static double largest(const double* values, int64_t count) {
  double peak = 0.0;
  for (int64_t i = 0; i < count; ++i) {
    peak = fmax(peak, values[i]);
  }
  return peak;
}

int64_t siac_conjugate_gradients_scratch(int size) {
  return 4 * (int64_t)size + 2 * siac_divide_up(size, SIAC_ROW_BLOCK);
}

static iteration start(const siac_sparsity* pattern, const double* entries, double* x,
                       double* scratch) {
  const int64_t size = pattern->size;
  iteration state = {.pattern = pattern, .entries = entries, .x = x, .residual = scratch};
  state.direction = state.residual + size;
  state.image = state.direction + size;
  state.inverse_diagonal = state.image + size;
  state.sums = state.inverse_diagonal + size;
  state.peaks = state.sums + siac_divide_up(size, SIAC_ROW_BLOCK);
  for (int i = 0; i < size; ++i) {
    state.residual[i] = x[i];
    state.inverse_diagonal[i] = 1.0 / entries[siac_sparsity_find(pattern, i, i)];
    x[i] = state.direction[i] = state.image[i] = 0.0;
  }
  return state;
}

siac_status siac_conjugate_gradients(const siac_sparsity* pattern, const double* entries, double* x,
                                     double* scratch, const siac_execution* execution,
                                     siac_error* error) {
  const int64_t blocks = siac_divide_up(pattern->size, SIAC_ROW_BLOCK);
  iteration state = start(pattern, entries, x, scratch);
  siac_quiet_for(execution, blocks, descend, &state);
  const double first_peak = largest(state.peaks, blocks);
  double energy = total(state.sums, blocks);
  double progress = 0.0;
  for (int count = 0; count < MAX_ITERATIONS && isfinite(energy); ++count) {
    const double peak = largest(state.peaks, blocks);
    if (peak <= tolerance * first_peak) {
      return SIAC_OK;
    }
    progress = fmax(progress, log(peak / first_peak) / log(tolerance));
    SIAC_TRY(siac_report_progress(execution, progress, error));
    siac_quiet_for(execution, blocks, turn, &state);
    siac_quiet_for(execution, blocks, multiply, &state);
    state.step = energy / total(state.sums, blocks);
    siac_quiet_for(execution, blocks, descend, &state);
    const double next_energy = total(state.sums, blocks);
    state.carry = next_energy / energy;
    energy = next_energy;
  }
  return SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                   "The iterative solver did not converge. Use a smaller `radius`, "
                   "or remove the flattest cells from the mesh.");
}

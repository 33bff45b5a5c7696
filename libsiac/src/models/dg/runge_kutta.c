/* Strong-stability-preserving Runge-Kutta methods, as averages of Euler steps.
 *
 * A stage is only a first-order solution, so forcing it with exact boundary values costs the method
 * its order near walls (Carpenter et al., SIAM J. Sci. Comput. 16, 1995). Instead the forcing is
 * made a polynomial in time, whose powers take the same stages as the solution. */
#include "base/error.h"
#include "models/dg/stepping.h"

#include <math.h>

/* Step x stiffness up to which each method is stable, with a margin. */
static const double RK3_REACH = 2.0;
static const double RK4_REACH = 6.0;

typedef struct stage {
  double* u;
  double powers[SIAC_MOST_FORCING_SAMPLES]; /* of the fraction of the step */
} stage;

static const double FIRST_POWERS[SIAC_MOST_FORCING_SAMPLES] = {1.0};

/* Moves `to` by a fraction of the way to `target`. Unlike weights that sum to 1 only when rounded,
 * this does not drift over many steps. */
static void approach(int64_t size, double fraction, const double* target, double* to) {
  for (int64_t i = 0; i < size; ++i) {
    to[i] += fraction * (target[i] - to[i]);
  }
}

static void blend(const siac_dg_step* step, double fraction, const double* u, const double* powers,
                  stage* to) {
  approach(step->op->space.size, fraction, u, to->u);
  approach(SIAC_MOST_FORCING_SAMPLES, fraction, powers, to->powers);
}

/* Interpolation overshoots at a jump, so the limiter's bounds need the forcing's own values. */
static int interpolates_forcing(const siac_dg_step* step) {
  return !step->options->limit && siac_dg_forcing_acts(&step->op->forcing);
}

static siac_status limit(const siac_dg_step* step, const stage* now, siac_error* error) {
  if (step->options->limit) {
    SIAC_TRY(siac_dg_forcing_update(&step->op->forcing, &step->op->space,
                                    step->time + now->powers[1] * step->length, error));
    siac_dg_limit(step->op, step->options->tvb_bound, now->u);
  }
  return SIAC_OK;
}

static siac_status euler(const siac_dg_step* step, int repeats, double fraction, stage* now,
                         siac_error* error) {
  const int64_t size = step->op->space.size;
  const double length = fraction * step->length;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    SIAC_TRY(limit(step, now, error));
    if (interpolates_forcing(step)) {
      siac_dg_forcing_interpolate(&step->op->forcing, now->powers);
    }
    SIAC_TRY(siac_dg_step_rate(step, now->u, step->work, error));
    for (int64_t i = 0; i < size; ++i) {
      now->u[i] += length * step->work[i];
    }
    for (int j = SIAC_MOST_FORCING_SAMPLES - 1; j > 0; --j) {
      now->powers[j] += fraction * j * now->powers[j - 1];
    }
  }
  return SIAC_OK;
}

/* Shu and Osher, J. Comput. Phys. 77 (1988). */
static siac_status third_order(const siac_dg_step* step, stage* now, siac_error* error) {
  SIAC_TRY(euler(step, 2, 1.0, now, error));
  blend(step, 0.75, step->from, FIRST_POWERS, now);
  SIAC_TRY(euler(step, 1, 1.0, now, error));
  blend(step, 1.0 / 3, step->from, FIRST_POWERS, now);
  return SIAC_OK;
}

/* Ketcheson, SIAM J. Sci. Comput. 30 (2008). */
static siac_status fourth_order(const siac_dg_step* step, stage* now, siac_error* error) {
  SIAC_TRY(euler(step, 5, 1.0 / 6, now, error));
  stage kept = *now;
  kept.u = step->work + step->op->space.size;
  memcpy(kept.u, now->u, (size_t)step->op->space.size * sizeof *kept.u);
  blend(step, 0.1, step->from, FIRST_POWERS, &kept);
  blend(step, 0.6, step->from, FIRST_POWERS, now);
  SIAC_TRY(euler(step, 5, 1.0 / 6, now, error));
  blend(step, 0.4, kept.u, kept.powers, now);
  return SIAC_OK;
}

siac_status siac_dg_step_runge_kutta(siac_dg_step* step, siac_error* error) {
  siac_dg_operator* op = step->op;
  const int third = step->options->time_scheme == SIAC_TIME_SSP_RK3;
  const double stable = (third ? RK3_REACH : RK4_REACH) / siac_dg_stiffness(op, step->from);
  step->length = fmin(step->length, step->options->step_size * stable);
  if (interpolates_forcing(step)) {
    SIAC_TRY(siac_dg_forcing_sample(&op->forcing, &op->space, step->time, step->length,
                                    third ? 4 : 5, error));
  }
  stage now = {step->to, {1.0}};
  memcpy(now.u, step->from, (size_t)op->space.size * sizeof *now.u);
  SIAC_TRY(third ? third_order(step, &now, error) : fourth_order(step, &now, error));
  return limit(step, &now, error);
}

/* A small DG solver that filters its solution in situ, without copying it or writing a file.
 *
 * It solves u_t + u_x = 0 on a periodic (0, 2 pi) from u = sin x, with Legendre polynomials, upwind
 * fluxes and a third-order Runge-Kutta method, and prints the error before and after filtering. */
#include <siac/plan.h>
#include <siac/version.h>

#include <math.h>
#include <stdio.h>

enum { ELEMENTS = 32, DEGREE = 2, MODES = DEGREE + 1, PER_ELEMENT = 4 };
enum { SAMPLES = ELEMENTS * PER_ELEMENT + 1, FRAMES = 3, STEPS_A_FRAME = 1000 };
static const double LENGTH = 6.283185307179586;
static const double TIME_STEP = 1e-3;

typedef struct solution {
  double modes[ELEMENTS][MODES];
} solution;

/* The L2 projection of sin x, in closed form. */
static solution initial_condition(void) {
  const double r = LENGTH / ELEMENTS / 2;
  const double j0 = sin(r) / r;
  const double j1 = (j0 - cos(r)) / r;
  const double j2 = 3 * j1 / r - j0;
  solution u;
  for (int i = 0; i < ELEMENTS; ++i) {
    const double centre = (2 * i + 1) * r;
    u.modes[i][0] = j0 * sin(centre);
    u.modes[i][1] = 3 * j1 * cos(centre);
    u.modes[i][2] = -5 * j2 * sin(centre);
  }
  return u;
}

/* (1 - share) start + share (u + dt u_t) */
static solution stage(const solution* start, const solution* u, double share) {
  solution next;
  for (int i = 0; i < ELEMENTS; ++i) {
    const double* left = u->modes[(i + ELEMENTS - 1) % ELEMENTS];
    const double* own = u->modes[i];
    const double in = left[0] + left[1] + left[2];
    const double out = own[0] + own[1] + own[2];
    const double flux[MODES] = {in - out, 2 * own[0] - in - out, 2 * own[1] + in - out};
    for (int n = 0; n < MODES; ++n) {
      const double rate = (2 * n + 1) * flux[n] * ELEMENTS / LENGTH;
      next.modes[i][n] = (1 - share) * start->modes[i][n] + share * (own[n] + TIME_STEP * rate);
    }
  }
  return next;
}

static void advance(solution* u) {
  for (int step = 0; step < STEPS_A_FRAME; ++step) {
    const solution first = stage(u, u, 1.0);
    const solution second = stage(u, &first, 1.0 / 4);
    *u = stage(u, &second, 2.0 / 3);
  }
}

static siac_status make_plan(siac_method method, siac_plan** plan, siac_error* error) {
  siac_grid grid = siac_grid_defaults();
  grid.elements[0] = ELEMENTS;
  grid.upper[0] = LENGTH;
  grid.periodic[0] = 1;
  const siac_element element = siac_element_defaults(DEGREE);
  siac_plan_options options = siac_plan_options_defaults();
  options.method = method;
  options.samples_per_element = PER_ELEMENT;
  return siac_plan_create(&grid, &element, &options, plan, error);
}

static siac_status print_error(const siac_plan* plan, const solution* u, double time,
                               siac_error* error) {
  double samples[SAMPLES];
  const siac_coefficients data = siac_coefficients_defaults(u->modes);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = samples;
  const siac_status status = siac_plan_execute(plan, &data, NULL, &outputs, NULL, error);
  if (status == SIAC_OK) {
    double squares = 0;
    for (int i = 0; i < SAMPLES; ++i) {
      squares += pow(samples[i] - sin(LENGTH * i / (SAMPLES - 1) - time), 2);
    }
    printf("  %.2e", sqrt(squares / SAMPLES));
  }
  return status;
}

int main(void) {
  siac_error error;
  siac_plan* unfiltered = NULL;
  siac_plan* filtered = NULL;
  int failed = make_plan(SIAC_METHOD_UNFILTERED, &unfiltered, &error) ||
               make_plan(SIAC_METHOD_ADAPTIVE, &filtered, &error);

  printf("libsiac %s: time, rms error of the DG solution, and once filtered\n", siac_version());
  solution u = initial_condition();
  for (int frame = 1; frame <= FRAMES && !failed; ++frame) {
    const double time = frame * STEPS_A_FRAME * TIME_STEP;
    advance(&u);
    printf("%g", time);
    failed = print_error(unfiltered, &u, time, &error) || print_error(filtered, &u, time, &error);
    printf("\n");
  }

  if (failed) {
    fprintf(stderr, "%s\n", error.message);
  }
  siac_plan_destroy(unfiltered);
  siac_plan_destroy(filtered);
  return failed;
}

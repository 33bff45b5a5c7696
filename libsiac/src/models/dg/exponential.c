/* exp(t L) u in a Krylov space (Saad, SIAM J. Numer. Anal. 29, 1992).
 *
 * Arnoldi's process gives L V = V H + (a residual in the last column). The small system y' = H y
 * is then followed for as long as the residual that it has gathered stays near round-off, so that
 * no step is ever rejected. */
#include "base/error.h"
#include "models/dg/stepping.h"

#include <float.h>
#include <math.h>

enum { MOST = SIAC_KRYLOV_VECTORS - 1, TAYLOR_TERMS = 18, MOST_SUBSTEPS = 10000 };
/* The residual allowed in one step, relative to the solution. */
static const double TOLERANCE = 1e-14;

typedef struct krylov_space {
  int size;
  double hessenberg[MOST][MOST + 1]; /* by columns */
  double norm;                       /* its largest column sum */
} krylov_space;

/* The Krylov space holds scaled coefficients, in which L is nearly a normal matrix. */
static void rescale(const siac_dg_operator* op, int undo, const double* x, double* result) {
  const int size = op->space.element_size;
  for (int64_t start = 0; start < op->space.size; start += size) {
    for (int i = 0; i < size; ++i) {
      result[start + i] =
          undo ? x[start + i] / op->energy_scales[i] : x[start + i] * op->energy_scales[i];
    }
  }
}

static siac_status scaled_rate(void* context, const double* x, double* y, siac_error* error) {
  const siac_dg_step* step = context;
  rescale(step->op, 1, x, step->to);
  SIAC_TRY(siac_dg_step_rate(step, step->to, y, error));
  rescale(step->op, 0, y, y);
  return SIAC_OK;
}

/* Extends the unit vector at the start of the work vectors to an orthonormal basis. */
static siac_status build_basis(siac_dg_step* step, krylov_space* krylov, siac_error* error) {
  const siac_linear_map map = {step->op->space.size, scaled_rate, step};
  /* The residual, which shrinks like (t |L|)^j / j!, may end the process early. */
  double log_residual = 0.0;
  for (int j = 0; j < MOST && j < map.size && log_residual > log(0.01 * TOLERANCE); ++j) {
    double* column = krylov->hessenberg[j];
    SIAC_TRY(siac_arnoldi_step(&map, step->work, j, column, error));
    double sum = 0.0;
    for (int i = 0; i <= j; ++i) {
      sum += fabs(column[i]);
    }
    krylov->norm = fmax(krylov->norm, sum + column[j + 1]);
    krylov->size = j + 1;
    log_residual += log(column[j + 1] * step->length / (j + 1));
  }
  return SIAC_OK;
}

/* next = exp(length H) y, for length x norm <= 1. */
static void follow(const krylov_space* krylov, double length, const double* y, double* next) {
  double term[MOST];
  memcpy(term, y, sizeof term);
  memcpy(next, y, sizeof term);
  for (int power = 1; power <= TAYLOR_TERMS; ++power) {
    double product[MOST + 1] = {0.0};
    for (int j = 0; j < krylov->size; ++j) {
      siac_add_multiple(j + 2, length / power * term[j], krylov->hessenberg[j], product);
    }
    memcpy(term, product, sizeof term);
    siac_add_multiple(krylov->size, 1.0, term, next);
    if (siac_inner_product(krylov->size, term, term) <
        DBL_EPSILON * DBL_EPSILON * 1e-4 * siac_inner_product(krylov->size, y, y)) {
      break;
    }
  }
}

/* Follows y' = H y from e_0 for at most `length`, and returns how far it got. */
static double follow_while_accurate(const krylov_space* krylov, double length, double* y) {
  const int last = krylov->size - 1;
  const double substeps = fmax(1.0, ceil(length * krylov->norm));
  const double substep = length / substeps;
  double residual = 0.0;
  int taken = 0;
  while (taken < substeps && taken < MOST_SUBSTEPS) {
    double next[MOST];
    follow(krylov, substep, y, next);
    residual += substep * krylov->hessenberg[last][last + 1] * fabs(next[last]);
    if (taken > 0 && !(residual <= TOLERANCE)) {
      break;
    }
    memcpy(y, next, sizeof next);
    ++taken;
  }
  return taken == substeps ? length : taken * substep;
}

siac_status siac_dg_step_exponential(siac_dg_step* step, siac_error* error) {
  const int64_t size = step->op->space.size;
  rescale(step->op, 0, step->from, step->work);
  const double magnitude = siac_normalize(size, step->work);
  krylov_space krylov = {0};
  double y[MOST] = {1.0};
  if (magnitude > 0.0) {
    SIAC_TRY(build_basis(step, &krylov, error));
    step->length = follow_while_accurate(&krylov, step->length, y);
  }
  memset(step->to, 0, (size_t)size * sizeof *step->to);
  for (int j = 0; j < krylov.size; ++j) {
    siac_add_multiple(size, magnitude * y[j], step->work + j * size, step->to);
  }
  rescale(step->op, 1, step->to, step->to);
  /* Normalising magnifies the jumps that round-off leaves in the basis. */
  if (step->op->is_continuous) {
    siac_continuous_project(&step->op->continuous, &step->op->space, step->to);
  }
  return SIAC_OK;
}

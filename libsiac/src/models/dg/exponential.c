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

static double dot(int64_t size, const double* x, const double* y) {
  enum { LANES = 8 };
  double sums[LANES] = {0.0};
  int64_t i = 0;
  for (; i + LANES <= size; i += LANES) {
    for (int lane = 0; lane < LANES; ++lane) {
      sums[lane] += x[i + lane] * y[i + lane];
    }
  }
  double sum = 0.0;
  for (; i < size; ++i) {
    sum += x[i] * y[i];
  }
  for (int lane = 0; lane < LANES; ++lane) {
    sum += sums[lane];
  }
  return sum;
}

static void add_multiple(int64_t size, double factor, const double* x, double* y) {
  for (int64_t i = 0; i < size; ++i) {
    y[i] += factor * x[i];
  }
}

/* Returns the length that the vector had. Scaling first keeps its square within range. */
static double normalize(int64_t size, double* x) {
  const double largest = siac_largest_magnitude(x, size);
  if (largest < DBL_MIN) {
    return 0.0;
  }
  const double scale = 1.0 / largest;
  for (int64_t i = 0; i < size; ++i) {
    x[i] *= scale;
  }
  const double length = sqrt(dot(size, x, x));
  const double reciprocal = 1.0 / length;
  for (int64_t i = 0; i < size; ++i) {
    x[i] *= reciprocal;
  }
  return largest * length;
}

/* The Krylov space holds scaled coefficients, in which L is nearly a normal matrix. */
static void rescale(const siac_dg_operator* op, int undo, const double* x, double* result) {
  const int size = op->mesh.element_size;
  for (int64_t start = 0; start < op->mesh.size; start += size) {
    for (int i = 0; i < size; ++i) {
      result[start + i] =
          undo ? x[start + i] / op->energy_scales[i] : x[start + i] * op->energy_scales[i];
    }
  }
}

/* Extends the unit vector at the start of the work vectors to an orthonormal basis. */
static siac_status arnoldi(const siac_dg_step* step, krylov_space* space, siac_error* error) {
  const int64_t size = step->op->mesh.size;
  /* The residual, which shrinks like (t |L|)^j / j!, may end the process early. */
  double log_residual = 0.0;
  for (int j = 0; j < MOST && j < size && log_residual > log(0.01 * TOLERANCE); ++j) {
    double* column = space->hessenberg[j];
    double* next = step->work + (j + 1) * size;
    rescale(step->op, 1, next - size, step->to);
    SIAC_TRY(siac_dg_step_rate(step, step->to, next, error));
    rescale(step->op, 0, next, next);
    double sum = 0.0;
    for (int i = 0; i <= j; ++i) {
      column[i] = dot(size, step->work + i * size, next);
      add_multiple(size, -column[i], step->work + i * size, next);
      sum += fabs(column[i]);
    }
    column[j + 1] = normalize(size, next);
    space->norm = fmax(space->norm, sum + column[j + 1]);
    space->size = j + 1;
    log_residual += log(column[j + 1] * step->length / (j + 1));
  }
  return SIAC_OK;
}

/* next = exp(length H) y, for length x norm <= 1. */
static void follow(const krylov_space* space, double length, const double* y, double* next) {
  double term[MOST];
  memcpy(term, y, sizeof term);
  memcpy(next, y, sizeof term);
  for (int power = 1; power <= TAYLOR_TERMS; ++power) {
    double product[MOST + 1] = {0.0};
    for (int j = 0; j < space->size; ++j) {
      add_multiple(j + 2, length / power * term[j], space->hessenberg[j], product);
    }
    memcpy(term, product, sizeof term);
    add_multiple(space->size, 1.0, term, next);
    if (dot(space->size, term, term) < DBL_EPSILON * DBL_EPSILON * 1e-4 * dot(space->size, y, y)) {
      break;
    }
  }
}

/* Follows y' = H y from e_0 for at most `length`, and returns how far it got. */
static double follow_while_accurate(const krylov_space* space, double length, double* y) {
  const int last = space->size - 1;
  const double substeps = fmax(1.0, ceil(length * space->norm));
  const double substep = length / substeps;
  double residual = 0.0;
  int taken = 0;
  while (taken < substeps && taken < MOST_SUBSTEPS) {
    double next[MOST];
    follow(space, substep, y, next);
    residual += substep * space->hessenberg[last][last + 1] * fabs(next[last]);
    if (taken > 0 && !(residual <= TOLERANCE)) {
      break;
    }
    memcpy(y, next, sizeof next);
    ++taken;
  }
  return taken == substeps ? length : taken * substep;
}

siac_status siac_dg_step_exponential(siac_dg_step* step, siac_error* error) {
  const int64_t size = step->op->mesh.size;
  rescale(step->op, 0, step->from, step->work);
  const double magnitude = normalize(size, step->work);
  krylov_space space = {0};
  double y[MOST] = {1.0};
  if (magnitude > 0.0) {
    SIAC_TRY(arnoldi(step, &space, error));
    step->length = follow_while_accurate(&space, step->length, y);
  }
  memset(step->to, 0, (size_t)size * sizeof *step->to);
  for (int j = 0; j < space.size; ++j) {
    add_multiple(size, magnitude * y[j], step->work + j * size, step->to);
  }
  rescale(step->op, 1, step->to, step->to);
  /* Normalising magnifies the jumps that round-off leaves in the basis. */
  if (step->op->is_continuous) {
    siac_continuous_project(&step->op->continuous, &step->op->mesh, step->to);
  }
  return SIAC_OK;
}

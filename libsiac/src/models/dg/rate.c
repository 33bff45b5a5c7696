/* The weak form, one axis and one line of modes at a time. */
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "models/dg/operator.h"

#include <stdlib.h>

/* Coefficients in a task: enough to repay waking a thread. */
enum { TASK_SIZE = 16384 };
/* An element's flux, its two faces' fluxes, and the traces on either side of a face. */
enum { SCRATCH_ARRAYS = 5 };

siac_status siac_dg_operator_set_threads(siac_dg_operator* op, int threads, siac_error* error) {
  /* The margin keeps threads off each other's cache lines. */
  op->scratch_size = SCRATCH_ARRAYS * op->space.element_size + op->flux.scratch_size + 16;
  op->execution = siac_execution_defaults();
  op->execution.threads = threads;
  free(op->scratch);
  op->scratch = siac_allocate_aligned(threads * op->scratch_size, sizeof(double));
  return op->scratch ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the solver's threads");
}

/* Adds factor x h x the derivative of a line of `f`, given the values that f takes on the faces:
 * (2n + 1) (upper - (-1)^n lower - the integral of f P_n'), where P_n' sums 2m + 1 times the P_m
 * below it of the other parity. */
static inline void add_weak_derivative(const siac_mode_line* line, const double* f, double lower,
                                       double upper, double factor, double* result) {
  double sum = upper - lower;
  double next_sum = upper + lower;
  for (int n = 0; n < line->length; ++n) {
    result[line->mode[n]] += factor * (2 * n + 1) * sum;
    const double following = next_sum - 2.0 * f[line->mode[n]];
    next_sum = sum;
    sum = following;
  }
}

void siac_dg_gradient(const siac_dg_operator* op, int axis, const siac_dg_place* place,
                      const double* u, double* q) {
  const siac_dg_space* space = &op->space;
  const int64_t below = siac_dg_neighbour(space, place, axis, 0);
  const double* lower_wall =
      below < 0 ? siac_dg_wall_trace(&op->forcing, space, place, axis, 0) : NULL;
  const double* upper_wall = siac_dg_neighbour(space, place, axis, 1) < 0
                                 ? siac_dg_wall_trace(&op->forcing, space, place, axis, 1)
                                 : NULL;
  const double factor = 1.0 / space->widths[axis][place->index[axis]];
  const int64_t start = place->element * space->element_size;
  memset(q + start, 0, (size_t)space->element_size * sizeof *q);
  for (int offset = 0, face = 0; offset < space->element_size; offset += space->modes) {
    for (int i = 0; i < space->line_count[axis]; ++i, ++face) {
      const siac_mode_line* line = &space->lines[axis][i];
      const double* own = u + start + offset;
      const double lower = lower_wall
                               ? lower_wall[face]
                               : siac_line_trace(line, u + below * space->element_size + offset, 1);
      const double upper = upper_wall ? upper_wall[face] : siac_line_trace(line, own, 1);
      add_weak_derivative(line, own, lower, upper, factor, q + start + offset);
    }
  }
}

/* Adds factor x the components x lines values on one face of an element. */
static inline void add_traces(const siac_dg_space* space, int axis, const double* field,
                              int64_t element, int side, double factor, double* traces) {
  const double* modes = field + element * space->element_size;
  for (int c = 0; c < space->components; ++c, modes += space->modes) {
    for (int i = 0; i < space->line_count[axis]; ++i) {
      *traces++ += factor * siac_line_trace(&space->lines[axis][i], modes, side);
    }
  }
}

/* F - eps q on one face of the element. */
static void face_flux(const siac_dg_operator* op, int axis, const siac_dg_place* place, int side,
                      const double* u, double* result, double* scratch) {
  const siac_dg_space* space = &op->space;
  const int count = space->components * space->line_count[axis];
  const int64_t neighbour = siac_dg_neighbour(space, place, axis, side);
  const int64_t other = neighbour < 0 ? place->element : neighbour;
  double* inside = scratch;
  const double* outside = scratch + count;
  memset(scratch, 0, 2 * (size_t)count * sizeof *scratch);
  add_traces(space, axis, u, place->element, side, 1.0, inside);
  if (neighbour < 0) {
    outside = siac_dg_wall_trace(&op->forcing, space, place, axis, side);
  } else {
    add_traces(space, axis, u, neighbour, !side, 1.0, scratch + count);
  }
  const int64_t elements[2] = {side ? place->element : other, side ? other : place->element};
  siac_dg_flux_face(&op->flux, space, axis, elements, side ? inside : outside,
                    side ? outside : inside, result, scratch + 2 * count);
  if (!op->gradient[axis]) {
    return;
  }
  const int on_upper_wall = side && neighbour < 0;
  add_traces(space, axis, op->gradient[axis], elements[1], on_upper_wall, -op->diffusion, result);
  if (on_upper_wall) {
    /* No higher element gives q here; penalising the jump keeps the optimal order. */
    const double penalty =
        op->diffusion * (space->degree[axis] + 1) / space->widths[axis][place->index[axis]];
    for (int i = 0; i < count; ++i) {
      result[i] += penalty * (inside[i] - outside[i]);
    }
  }
}

static void subtract_flux_derivative(const siac_dg_operator* op, int axis,
                                     const siac_dg_place* place, const double* u, double* rate,
                                     double* scratch) {
  const siac_dg_space* space = &op->space;
  const int size = space->element_size;
  const int64_t start = place->element * size;
  double* volume = scratch;
  double* lower = volume + size;
  double* upper = lower + size;
  face_flux(op, axis, place, 0, u, lower, upper + size);
  face_flux(op, axis, place, 1, u, upper, upper + size);
  siac_dg_flux_volume(&op->flux, space, axis, place->element, u + start, volume, upper + size);
  for (int i = 0; op->gradient[axis] && i < size; ++i) {
    volume[i] -= op->diffusion * op->gradient[axis][start + i];
  }
  const double factor = -1.0 / space->widths[axis][place->index[axis]];
  for (int offset = 0; offset < size; offset += space->modes) {
    for (int i = 0; i < space->line_count[axis]; ++i) {
      add_weak_derivative(&space->lines[axis][i], volume + offset, *lower++, *upper++, factor,
                          rate + start + offset);
    }
  }
}

typedef struct sweep {
  const siac_dg_operator* op;
  const double* u;
  double* rate;
  int64_t task_elements;
  void (*visit)(const struct sweep* job, const siac_dg_place* place, double* scratch);
} sweep;

static void visit_gradient(const sweep* job, const siac_dg_place* place, double* scratch) {
  (void)scratch;
  for (int axis = 0; axis < job->op->space.grid.dimension; ++axis) {
    siac_dg_gradient(job->op, axis, place, job->u, job->op->gradient[axis]);
  }
}

static void visit_rate(const sweep* job, const siac_dg_place* place, double* scratch) {
  const siac_dg_operator* op = job->op;
  const int64_t start = place->element * op->space.element_size;
  for (int64_t i = start; i < start + op->space.element_size; ++i) {
    job->rate[i] = (op->forcing.source ? op->forcing.source[i] : 0.0) - op->reaction * job->u[i];
  }
  for (int axis = 0; axis < op->space.grid.dimension; ++axis) {
    subtract_flux_derivative(op, axis, place, job->u, job->rate, scratch);
  }
}

static void run_task(void* context, int64_t task, int worker) {
  const sweep* job = context;
  const siac_dg_space* space = &job->op->space;
  const int64_t end = siac_min((task + 1) * job->task_elements, space->element_count);
  for (siac_dg_place place = siac_dg_place_of(space, task * job->task_elements);
       place.element < end; siac_dg_place_next(space, &place)) {
    job->visit(job, &place, job->op->scratch + worker * job->op->scratch_size);
  }
}

siac_status siac_dg_rate(siac_dg_operator* op, const double* u, double* rate, siac_error* error) {
  siac_dg_flux_prepare(&op->flux, &op->space, u, op->forcing.largest_wall);
  sweep job = {op, u, rate, siac_divide_up(TASK_SIZE, op->space.element_size), visit_gradient};
  const int64_t tasks = siac_divide_up(op->space.element_count, job.task_elements);
  if (op->gradient[0]) {
    SIAC_TRY(siac_parallel_for(&op->execution, tasks, run_task, &job, error));
  }
  job.visit = visit_rate;
  SIAC_TRY(siac_parallel_for(&op->execution, tasks, run_task, &job, error));
  if (op->is_continuous) {
    siac_continuous_project(&op->continuous, &op->space, rate);
  }
  return SIAC_OK;
}

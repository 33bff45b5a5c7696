/* The weak form, one batch of elements and one axis at a time. */
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "models/dg/operator.h"

#include <stdlib.h>

/* Coefficients in a task: enough to repay waking a thread. */
enum { TASK_SIZE = 16384 };

/* A thread's arrays, each with room for a batch's coefficients. */
typedef struct arrays {
  double *u, *result, *volume;
  double *lower, *upper;    /* the fluxes on the faces */
  double *inside, *outside; /* the traces on either side of one face */
  double* for_flux;         /* of the flux's own size */
} arrays;

enum { ARRAY_COUNT = 7 };

siac_status siac_dg_operator_set_threads(siac_dg_operator* op, int threads, siac_error* error) {
  /* The margin keeps threads off each other's cache lines. */
  op->scratch_size =
      (ARRAY_COUNT * op->space.element_size + op->flux.scratch_size) * SIAC_DG_LANES + 16;
  op->execution = siac_execution_defaults();
  op->execution.threads = threads;
  free(op->scratch);
  op->scratch = siac_allocate_aligned(threads * op->scratch_size, sizeof(double));
  return op->scratch ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the solver's threads");
}

static arrays arrays_of(const siac_dg_operator* op, int worker) {
  double* first = op->scratch + worker * op->scratch_size;
  const int size = op->space.element_size * SIAC_DG_LANES;
  return (arrays){first,
                  first + size,
                  first + 2 * size,
                  first + 3 * size,
                  first + 4 * size,
                  first + 5 * size,
                  first + 6 * size,
                  first + 7 * size};
}

/* One face of each element of a batch, from both of its sides. */
typedef struct shared_faces {
  siac_dg_faces own;
  siac_dg_faces other;                /* at a wall, the same as `own` */
  const double* walls[SIAC_DG_LANES]; /* the value beyond a wall, and otherwise null */
} shared_faces;

static void find_faces(const siac_dg_operator* op, const siac_dg_batch* batch, int axis, int side,
                       shared_faces* at) {
  at->own.axis = at->other.axis = axis;
  for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
    const siac_dg_place* place = &batch->places[lane];
    const int64_t neighbour = siac_dg_neighbour(&op->space, place, axis, side);
    at->own.elements[lane] = place->element;
    at->own.sides[lane] = side;
    at->other.elements[lane] = neighbour < 0 ? place->element : neighbour;
    at->other.sides[lane] = neighbour < 0 ? side : !side;
    at->walls[lane] =
        neighbour < 0 ? siac_dg_wall_trace(&op->forcing, &op->space, place, axis, side) : NULL;
  }
}

/* The traces of u on `faces`, but the walls' values in the lanes that meet a wall. */
static void traces_or_walls(const siac_dg_space* space, const shared_faces* at,
                            const siac_dg_faces* faces, const double* u, double* traces) {
  siac_dg_batch_traces(space, faces, u, traces);
  for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
    for (int i = 0; at->walls[lane] && i < space->components * space->line_count[faces->axis];
         ++i) {
      traces[i * SIAC_DG_LANES + lane] = at->walls[lane][i];
    }
  }
}

/* LDG's q, with u from the lower side of each face. */
static void find_gradient(const siac_dg_operator* op, const siac_dg_batch* batch, int axis,
                          const double* u, const arrays* work, double* q) {
  const siac_dg_space* space = &op->space;
  shared_faces at;
  find_faces(op, batch, axis, 0, &at);
  traces_or_walls(space, &at, &at.other, u, work->lower);
  find_faces(op, batch, axis, 1, &at);
  traces_or_walls(space, &at, &at.own, u, work->upper);
  memset(work->result, 0, (size_t)space->element_size * SIAC_DG_LANES * sizeof(double));
  siac_dg_batch_add_derivative(space, batch, axis, work->u, work->lower, work->upper, 1.0,
                               work->result);
  siac_dg_batch_store(space, batch, work->result, q);
}

/* F - eps q on one face of each element. */
static void face_flux(const siac_dg_operator* op, const siac_dg_batch* batch, int axis, int side,
                      const double* u, const arrays* work, double* result) {
  const siac_dg_space* space = &op->space;
  shared_faces at;
  find_faces(op, batch, axis, side, &at);
  siac_dg_batch_traces(space, &at.own, u, work->inside);
  traces_or_walls(space, &at, &at.other, u, work->outside);
  const siac_dg_faces* above = side ? &at.other : &at.own;
  const int64_t* const elements[2] = {side ? at.own.elements : at.other.elements, above->elements};
  siac_dg_flux_face(&op->flux, space, axis, elements, side ? work->inside : work->outside,
                    side ? work->outside : work->inside, result, work->for_flux);
  if (!op->gradient[axis]) {
    return;
  }
  const int count = space->components * space->line_count[axis] * SIAC_DG_LANES;
  siac_dg_batch_traces(space, above, op->gradient[axis], work->volume);
  siac_add_multiple(count, -op->diffusion, work->volume, result);
  for (int lane = 0; side && lane < SIAC_DG_LANES; ++lane) {
    if (at.walls[lane]) {
      /* No higher element gives q here; penalising the jump keeps the optimal order. */
      const double penalty = op->diffusion * (space->degree[axis] + 1) /
                             space->widths[axis][batch->places[lane].index[axis]];
      for (int i = lane; i < count; i += SIAC_DG_LANES) {
        result[i] += penalty * (work->inside[i] - work->outside[i]);
      }
    }
  }
}

static void find_rate(const siac_dg_operator* op, const siac_dg_batch* batch, const double* u,
                      const arrays* work, double* rate) {
  const siac_dg_space* space = &op->space;
  const int size = space->element_size * SIAC_DG_LANES;
  if (op->forcing.source) {
    siac_dg_batch_load(space, batch, op->forcing.source, work->result);
  } else {
    memset(work->result, 0, (size_t)size * sizeof(double));
  }
  siac_add_multiple(size, -op->reaction, work->u, work->result);
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    face_flux(op, batch, axis, 0, u, work, work->lower);
    face_flux(op, batch, axis, 1, u, work, work->upper);
    siac_dg_flux_volume(&op->flux, space, axis, batch->elements, work->u, work->volume,
                        work->for_flux);
    if (op->gradient[axis]) {
      siac_dg_batch_load(space, batch, op->gradient[axis], work->inside);
      siac_add_multiple(size, -op->diffusion, work->inside, work->volume);
    }
    siac_dg_batch_add_derivative(space, batch, axis, work->volume, work->lower, work->upper, -1.0,
                                 work->result);
  }
  siac_dg_batch_store(space, batch, work->result, rate);
}

/* A pass over the elements, which writes whichever of its results are not null. */
typedef struct sweep {
  const siac_dg_operator* op;
  const double* u;
  double* gradient[3];
  double* rate;
  int64_t task_elements;
} sweep;

static void run_task(void* context, int64_t task, int worker) {
  const sweep* job = context;
  const siac_dg_space* space = &job->op->space;
  const arrays work = arrays_of(job->op, worker);
  const int64_t end = siac_min((task + 1) * job->task_elements, space->element_count);
  for (siac_dg_place next = siac_dg_place_of(space, task * job->task_elements);
       next.element < end;) {
    siac_dg_batch batch;
    siac_dg_batch_take(space, &next, end, &batch);
    siac_dg_batch_load(space, &batch, job->u, work.u);
    for (int axis = 0; axis < space->grid.dimension; ++axis) {
      if (job->gradient[axis]) {
        find_gradient(job->op, &batch, axis, job->u, &work, job->gradient[axis]);
      }
    }
    if (job->rate) {
      find_rate(job->op, &batch, job->u, &work, job->rate);
    }
  }
}

static siac_status run_sweep(sweep job, siac_error* error) {
  const siac_dg_space* space = &job.op->space;
  job.task_elements =
      siac_divide_up(TASK_SIZE, space->element_size * SIAC_DG_LANES) * SIAC_DG_LANES;
  return siac_parallel_for(&job.op->execution,
                           siac_divide_up(space->element_count, job.task_elements), run_task, &job,
                           error);
}

siac_status siac_dg_gradient(const siac_dg_operator* op, int axis, const double* u, double* q,
                             siac_error* error) {
  sweep job = {.op = op, .u = u};
  job.gradient[axis] = q;
  return run_sweep(job, error);
}

siac_status siac_dg_rate(siac_dg_operator* op, const double* u, double* rate, siac_error* error) {
  siac_dg_flux_prepare(&op->flux, &op->space, u, op->forcing.largest_wall);
  if (op->gradient[0]) {
    sweep job = {.op = op, .u = u};
    memcpy(job.gradient, op->gradient, sizeof job.gradient);
    SIAC_TRY(run_sweep(job, error));
  }
  SIAC_TRY(run_sweep((sweep){.op = op, .u = u, .rate = rate}, error));
  if (op->is_continuous) {
    siac_continuous_project(&op->continuous, &op->space, rate);
  }
  return SIAC_OK;
}

#include "models/differential/tensor.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/parallel.h"

#include <cblas.h>

#include <stdlib.h>

/* Lines are shared out so that a task has about this many nodes. */
enum { NODES_IN_TASK = 1 << 15, COLUMNS_IN_PRODUCT = 2048 };

typedef struct line_job {
  const siac_tensor_filter* self;
  int64_t lines;
  int64_t lines_in_task;
  const double* x;
  double* y;
  double* scratch;
} line_job;

static void for_lines(line_job* job, siac_task_function task, const siac_execution* execution) {
  job->lines_in_task = siac_divide_up(NODES_IN_TASK, job->self->axes[0].size);
  siac_quiet_for(execution, siac_divide_up(job->lines, job->lines_in_task), task, job);
}

/* An entry of an axis's matrices, 0 where the axis has ended. */
typedef struct coupling {
  int64_t node;
  double mass;
  double stiffness;
} coupling;

static coupling coupling_at(const siac_fe_axis* axis, int64_t node, int offset) {
  const int64_t other = siac_wrap(node + offset, axis->size);
  const siac_tridiagonal_row row = axis->rows[offset < 0 ? other : node];
  return offset == 0 ? (coupling){node, row.mass, row.stiffness}
                     : (coupling){other, row.next_mass, row.next_stiffness};
}

/* y += (mass_factor M + stiffness_factor K) x along a line. */
static void add_line(const siac_fe_axis* axis, double mass_factor, double stiffness_factor,
                     const double* restrict x, double* restrict y) {
  const siac_tridiagonal_row* rows = axis->rows;
  const int last = axis->size - 1;
  double before =
      (mass_factor * rows[last].next_mass + stiffness_factor * rows[last].next_stiffness) * x[last];
  for (int i = 0; i <= last; ++i) {
    const double own = mass_factor * rows[i].mass + stiffness_factor * rows[i].stiffness;
    const double next = mass_factor * rows[i].next_mass + stiffness_factor * rows[i].next_stiffness;
    y[i] += before + own * x[i] + next * x[i < last ? i + 1 : 0];
    before = next * x[i];
  }
}

static void multiply_line(const line_job* job, int64_t line) {
  const siac_tensor_filter* self = job->self;
  const siac_fe_axis* axes = self->axes;
  double* y = job->y + line * axes[0].size;
  memset(y, 0, (size_t)axes[0].size * sizeof *y);
  for (int neighbour = 0; neighbour < 9; ++neighbour) {
    const coupling a = coupling_at(&axes[1], line % axes[1].size, neighbour % 3 - 1);
    const coupling b = coupling_at(&axes[2], line / axes[1].size, neighbour / 3 - 1);
    const double* x = job->x + (b.node * axes[1].size + a.node) * axes[0].size;
    const double mass = a.mass * b.mass;
    const double stiffness = a.stiffness * b.mass + a.mass * b.stiffness;
    if (mass != 0.0 && self->multiplies_by_mass) {
      add_line(&axes[0], mass, 0.0, x, y);
    } else if (mass != 0.0) {
      add_line(&axes[0], self->squared_radius * stiffness, self->squared_radius * mass, x, y);
    }
  }
}

static void multiply_lines(void* context, int64_t task, int worker) {
  (void)worker;
  const line_job* job = context;
  const int64_t end = siac_min((task + 1) * job->lines_in_task, job->lines);
  for (int64_t line = task * job->lines_in_task; line < end; ++line) {
    multiply_line(job, line);
  }
}

static void multiply(const void* state, const double* x, double* y,
                     const siac_execution* execution) {
  const siac_tensor_filter* self = state;
  line_job job = {self, (int64_t)self->axes[1].size * self->axes[2].size, 0, x, y, NULL};
  for_lines(&job, multiply_lines, execution);
}

static void solve_lines(void* context, int64_t task, int worker) {
  (void)worker;
  const line_job* job = context;
  const siac_fe_axis* axes = job->self->axes;
  const double square = job->self->squared_radius;
  const int64_t first = task * job->lines_in_task;
  for (int64_t line = first; line < siac_min(first + job->lines_in_task, job->lines); ++line) {
    const double eigenvalue = axes[1].eigenvalues[line % axes[1].free_count] +
                              axes[2].eigenvalues[line / axes[1].free_count];
    siac_tridiagonal_solve(axes[0].rows + axes[0].first_free, axes[0].free_count, axes[0].periodic,
                           1.0 + square * eigenvalue, square, job->y + line * axes[0].free_count,
                           job->scratch + 2 * first * axes[0].free_count);
  }
}

/* Copies the free unknowns of a field to a packed array, or back. */
static void copy_free(const siac_fe_axis* axes, double* field, double* packed, int back) {
  const size_t bytes = (size_t)axes[0].free_count * sizeof *field;
  for (int64_t k = 0; k < axes[2].free_count; ++k) {
    for (int64_t j = 0; j < axes[1].free_count; ++j, packed += axes[0].free_count) {
      const int64_t line = (k + axes[2].first_free) * axes[1].size + j + axes[1].first_free;
      double* start = field + line * axes[0].size + axes[0].first_free;
      memcpy(back ? start : packed, back ? packed : start, bytes);
    }
  }
}

/* Stages 0 and 1 take packed values to the modes of axes 1 and 2; stages 2 and 3 undo that. */
static siac_status transform(const siac_fe_axis* axes, int stage, const double* from, double* to,
                             const siac_execution* execution, siac_error* error) {
  const int across = stage == 1 || stage == 2;
  const siac_fe_axis* axis = &axes[across ? 2 : 1];
  const int count = axis->free_count;
  const int width = axes[0].free_count * (across ? axes[1].free_count : 1);
  const int64_t slabs = across ? 1 : axes[2].free_count;
  for (int64_t slab = 0; slab < slabs; ++slab) {
    for (int64_t column = 0; column < width; column += COLUMNS_IN_PRODUCT) {
      const double done = ((double)slab + (double)column / width) / (double)slabs;
      SIAC_TRY(siac_report_progress(execution, (stage + done) / 4.0, error));
      const int64_t at = slab * count * width + column;
      cblas_dgemm(CblasColMajor, CblasNoTrans, stage < 2 ? CblasNoTrans : CblasTrans,
                  (int)siac_min(COLUMNS_IN_PRODUCT, width - column), count, count, 1.0, from + at,
                  width, axis->modes, count, 0.0, to + at, width);
    }
  }
  return SIAC_OK;
}

/* Needs scratch for three fields. */
static siac_status solve(const void* state, double* x, const siac_differential_work* work,
                         siac_error* error) {
  const siac_tensor_filter* self = state;
  const siac_fe_axis* axes = self->axes;
  const int64_t size = (int64_t)axes[0].size * axes[1].size * axes[2].size;
  double* packed = work->scratch;
  line_job job = {self,         (int64_t)axes[1].free_count * axes[2].free_count, 0, NULL, packed,
                  packed + size};
  copy_free(axes, x, packed, 0);
  if (job.lines > 0 && axes[0].free_count > 0) {
    SIAC_TRY(transform(axes, 0, packed, x, work->execution, error));
    SIAC_TRY(transform(axes, 1, x, packed, work->execution, error));
    for_lines(&job, solve_lines, work->execution);
    SIAC_TRY(transform(axes, 2, packed, x, work->execution, error));
    SIAC_TRY(transform(axes, 3, x, packed, work->execution, error));
  }
  memset(x, 0, (size_t)size * sizeof *x);
  copy_free(axes, x, packed, 1);
  return SIAC_OK;
}

static void destroy(void* state) {
  siac_tensor_filter* self = state;
  for (int axis = 0; axis < 3; ++axis) {
    siac_fe_axis_release(&self->axes[axis]);
  }
  free(self);
}

const siac_differential_backend siac_tensor_backend = {multiply, solve, destroy};

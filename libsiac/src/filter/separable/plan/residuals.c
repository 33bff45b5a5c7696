#include "filter/separable/plan/residuals.h"

#include "base/error.h"
#include "base/scan.h"
#include "filter/fading.h"
#include "filter/separable/engine/engine.h"
#include "filter/separable/plan/indicator.h"
#include "filter/separable/plan/operators.h"

#include <float.h>

enum { AT_ONCE = 32 };
enum { DATA_MAP, KERNEL_MAP, FIRST_ALLOWANCE_MAP };
enum { REPLACED_MAP, FIRST_WALL_MAP, WALL_MAPS = 2 };

typedef struct measurement {
  const siac_maps* maps;
  double noise;
  const siac_element_residuals* residuals;
} measurement;

/* Faster than hypot() where the squares are safe. */
static double norm_of(double a, double b) {
  const double square = a * a + b * b;
  return square > 0x1p-900 && square < 0x1p900 ? sqrt(square) : hypot(a, b);
}

/* A few elements of a row, and the components that are judged as one. */
typedef struct batch {
  const siac_maps* maps;
  const siac_row_view* view;
  siac_range lanes;
  siac_range components;
} batch;

static siac_lines lines_of(const batch* b, int map) {
  siac_lines lines = b->view->maps[map];
  lines.data += b->components.first * lines.component_stride + b->lanes.first;
  return lines;
}

static void sum_squares(const batch* b, siac_range maps, const siac_lines* less, double scale,
                        double* sums) {
  memset(sums, 0, AT_ONCE * sizeof *sums);
  for (int map = (int)maps.first; map < maps.end; ++map) {
    const siac_operator* const* along = b->maps->along[map];
    const siac_line_counts counts = {
        (int)siac_range_length(b->components),
        {along[0]->output_dofs, along[1]->output_dofs, along[2]->output_dofs}};
    const siac_lines lines = lines_of(b, map);
    b->view->loops->squared_distances(&lines, less, &counts, scale, siac_range_length(b->lanes),
                                      sums);
  }
}

/* The norm of some maps' results, less `less` if that is not null. Squares that underflowed or
 * overflowed are taken again at another scale. */
static void norms(const batch* b, siac_range maps, const siac_lines* less, double* results) {
  double plain[AT_ONCE];
  double rescaled[AT_ONCE] = {0};
  double scale = 1.0;
  sum_squares(b, maps, less, scale, plain);
  for (int e = 0; e < siac_range_length(b->lanes); ++e) {
    if (!(plain[e] < 0x1p-900 || plain[e] == INFINITY)) {
      results[e] = sqrt(plain[e]);
      continue;
    }
    const double needed = plain[e] < 1 ? 0x1p600 : 0x1p-600;
    if (needed != scale) {
      scale = needed;
      sum_squares(b, maps, less, scale, rescaled);
    }
    results[e] = sqrt(rescaled[e]) / scale;
  }
}

typedef void (*batch_function)(const measurement* m, const batch* b, double* values,
                               int64_t stride);

static void for_each_batch(const measurement* m, const siac_row_view* view,
                           batch_function function) {
  const siac_element_residuals* r = m->residuals;
  const int64_t stride = (int64_t)r->judged * r->kinds;
  double* row =
      r->values + stride * siac_ranges_offset(r->elements, view->x.first, view->y, view->z);
  const int64_t length = siac_range_length(view->x);
  for (int64_t first = 0; first < length; first += AT_ONCE) {
    /* What the walls' passes left there has long gone from the cache. */
    for (int64_t i = first * stride; i < siac_min(first + AT_ONCE, length) * stride;
         i += SIAC_WIDEST_VECTOR) {
      __builtin_prefetch(row + i, 1);
    }
    for (int64_t judged = 0; judged < r->judged; ++judged) {
      const batch b = {m->maps,
                       view,
                       {first, siac_min(first + AT_ONCE, length)},
                       judged < r->components ? siac_range_of(judged)
                                              : (siac_range){0, r->components}};
      function(m, &b, row + first * stride + judged * r->kinds, stride);
    }
  }
}

/* Leaves the replaced change where measure() will put the kernel's. A treatment that would read a
 * NaN is rejected. */
static void measure_walls(const measurement* m, const batch* b, double* values, int64_t stride) {
  (void)m;
  static const double REJECTED = DBL_MAX / 4096;
  double replaced[AT_ONCE];
  double walls[AT_ONCE];
  norms(b, siac_range_of(REPLACED_MAP), NULL, replaced);
  norms(b, (siac_range){FIRST_WALL_MAP, FIRST_WALL_MAP + WALL_MAPS}, NULL, walls);
  for (int e = 0; e < siac_range_length(b->lanes); ++e, values += stride) {
    values[SIAC_CHANGE] = norm_of(values[SIAC_CHANGE], replaced[e]);
    values[SIAC_WALL_CHANGE] = fmin(norm_of(values[SIAC_WALL_CHANGE], walls[e]), REJECTED);
  }
}

static void measure(const measurement* m, const batch* b, double* values, int64_t stride) {
  const siac_lines data = lines_of(b, DATA_MAP);
  double changes[AT_ONCE];
  double allowances[AT_ONCE];
  norms(b, siac_range_of(KERNEL_MAP), &data, changes);
  norms(b, (siac_range){FIRST_ALLOWANCE_MAP, b->maps->count}, NULL, allowances);
  for (int e = 0; e < siac_range_length(b->lanes); ++e, values += stride) {
    double size = fabs(data.data[e]);
    for (int c = 1; c < siac_range_length(b->components); ++c) {
      size = norm_of(size, data.data[c * data.component_stride + e]);
    }
    const double allowed = allowances[e] + m->noise * size;
    const int finite = isfinite(changes[e] + allowed);
    const double change = finite ? changes[e] : 0.0;
    if (m->residuals->kinds > SIAC_WALL_CHANGE) {
      /* What the walls' normals do not account for comes from along the walls, and stays. */
      const double normal = values[SIAC_CHANGE];
      const double rest = normal == 0       ? change
                          : normal < change ? sqrt(change - normal) * sqrt(change + normal)
                                            : 0.0;
      values[SIAC_WALL_CHANGE] =
          values[SIAC_WALL_CHANGE] > 0 ? norm_of(rest, values[SIAC_WALL_CHANGE]) : rest;
    }
    values[SIAC_CHANGE] = change;
    values[SIAC_ALLOWED] = finite ? allowed : 0.0;
  }
}

static void consume_walls(const void* context, const siac_row_view* view) {
  for_each_batch(context, view, measure_walls);
}

static void consume(const void* context, const siac_row_view* view) {
  for_each_batch(context, view, measure);
}

/* Appends the map that applies a role along one axis, to one number along each of the others. */
static void add_line_map(const siac_plan* plan, siac_role role, int axis, siac_maps* maps) {
  siac_plan_add_map(plan, role == SIAC_WALL_DOUBTS ? SIAC_WALL_VALUES : SIAC_MEANS, maps);
  maps->along[maps->count - 1][axis] = &plan->operators[axis][role];
}

static siac_status run(const siac_job* job, const siac_element_residuals* residuals, siac_pass pass,
                       const siac_execution* execution, siac_error* error) {
  const measurement m = {&pass.maps, job->noise, residuals};
  pass.input = &job->input;
  pass.nodes_per_element = 1;
  pass.context = &m;
  return siac_engine_run(&pass, execution, error);
}

/* One pass for each slab of elements along the axis's walls. */
static siac_status measure_wall_zones(const siac_job* job, int index,
                                      const siac_element_residuals* residuals,
                                      siac_execution execution, siac_error* error) {
  const siac_axis* axis = &job->plan->axes[index];
  const siac_range* box = residuals->elements;
  const int64_t depth = siac_wall_zone_depth(&axis->kernel);
  siac_pass pass = {.outputs = {box[0], box[1], box[2]}, .consume = consume_walls};
  add_line_map(job->plan, SIAC_REPLACED_CHANGES, index, &pass.maps);
  add_line_map(job->plan, SIAC_WALL_CHANGES, index, &pass.maps);
  add_line_map(job->plan, SIAC_WALL_DOUBTS, index, &pass.maps);
  execution.progress = NULL;
  int64_t done = box[index].first;
  for (int64_t i = 0; axis->has_walls && i <= axis->segment_count; ++i) {
    const int64_t wall = (int64_t)(i < axis->segment_count ? axis->segments[i].lower_wall
                                                           : axis->segments[i - 1].upper_wall);
    pass.outputs[index] = siac_range_intersection((siac_range){wall - depth, wall + depth},
                                                  (siac_range){done, box[index].end});
    if (siac_range_length(pass.outputs[index]) > 0) {
      SIAC_TRY(run(job, residuals, pass, &execution, error));
      done = pass.outputs[index].end;
    }
  }
  return SIAC_OK;
}

static int64_t clear(void* values, int64_t first, int64_t end, int worker) {
  (void)worker;
  memset((double*)values + first, 0, (size_t)(end - first) * sizeof(double));
  return -1;
}

siac_status siac_measure_elements(const siac_job* job, const siac_range elements[3], int with_walls,
                                  const siac_execution* execution,
                                  siac_element_residuals* residuals, siac_error* error) {
  const siac_plan* plan = job->plan;
  const int components = job->input.components;
  *residuals = (siac_element_residuals){.elements = {elements[0], elements[1], elements[2]},
                                        .components = components,
                                        .judged = components + siac_may_be_vector(components),
                                        .kinds = SIAC_WALL_CHANGE + (with_walls != 0)};
  const int64_t count =
      siac_product(siac_ranges_volume(elements), residuals->judged * residuals->kinds);
  residuals->values = siac_allocate_aligned(count, sizeof(double));
  if (!residuals->values) {
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's indicator");
  }
  if (with_walls) {
    siac_execution quiet = *execution;
    quiet.progress = NULL;
    SIAC_TRY(siac_scan(&quiet, count, 1, clear, residuals->values, NULL, error));
  }
  siac_pass pass = {.outputs = {elements[0], elements[1], elements[2]}, .consume = consume};
  siac_plan_add_map(plan, SIAC_DATA_MOMENTS, &pass.maps);
  siac_plan_add_map(plan, SIAC_KERNEL_MOMENTS, &pass.maps);
  for (int axis = 0; axis < plan->dimension; ++axis) {
    add_line_map(plan, SIAC_ALLOWANCES, axis, &pass.maps);
    if (with_walls) {
      SIAC_TRY(measure_wall_zones(job, axis, residuals, *execution, error));
    }
  }
  return run(job, residuals, pass, execution, error);
}

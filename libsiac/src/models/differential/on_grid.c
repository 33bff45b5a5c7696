/* Setting up the filter on a Cartesian grid. */
#include "base/error.h"
#include "base/memory.h"
#include "mesh/grid.h"
#include "models/differential/tensor.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* `order` lists the grid's axes as the unknowns run along them. */
static void number_nodes(siac_differential* filter, const int64_t nodes[3], const int order[3]) {
  const siac_fe_axis* axes = ((const siac_tensor_filter*)filter->state)->axes;
  int strides[3] = {0, 0, 0};
  int sizes[3] = {1, 1, 1};
  for (int i = 0, stride = 1; i < 3; stride *= axes[i++].size) {
    strides[order[i]] = stride;
    sizes[order[i]] = axes[i].size;
  }
  /* Backwards, so that of two repeated nodes the first gives the value. */
  int node = filter->node_count;
  for (int k = (int)nodes[2] - 1; k >= 0; --k) {
    for (int j = (int)nodes[1] - 1; j >= 0; --j) {
      const int line = k % sizes[2] * strides[2] + j % sizes[1] * strides[1];
      for (int i = (int)nodes[0] - 1; i >= 0; --i) {
        const int unknown = line + (i < sizes[0] ? i : 0) * strides[0];
        filter->unknown_of[--node] = unknown;
        filter->node_of[unknown] = node;
      }
    }
  }
}

static siac_status choose_radius(siac_differential* filter, int dimension, siac_error* error) {
  siac_tensor_filter* self = filter->state;
  double log_spacing = 0.0;
  double ratio = 0.0;
  for (const siac_fe_axis* axis = self->axes; axis < self->axes + 3; ++axis) {
    double mass = 0.0;
    double stiffness = 0.0;
    for (int i = 0; i < axis->size; ++i) {
      mass += axis->rows[i].mass;
      stiffness += axis->rows[i].stiffness;
    }
    ratio += stiffness / mass;
    log_spacing += axis->log_spacing / dimension;
  }
  if (filter->options.radius == 0.0) {
    filter->options.radius = exp(log_spacing);
  }
  self->squared_radius = filter->options.radius * filter->options.radius;
  return siac_differential_check_ratio(filter, self->squared_radius * ratio, error);
}

static siac_status build_axes(siac_differential* filter, const siac_grid* grid, const int order[3],
                              siac_error* error) {
  siac_tensor_filter* self = filter->state;
  const siac_differential_boundary boundary = filter->options.boundary;
  self->multiplies_by_mass = boundary == SIAC_DIFFERENTIAL_ZERO;
  filter->unknown_count = 1;
  for (int i = 0; i < 3; ++i) {
    SIAC_TRY(siac_fe_axis_build(&self->axes[i], grid, order[i],
                                boundary != SIAC_DIFFERENTIAL_NATURAL, error));
    filter->unknown_count *= self->axes[i].size;
  }
  filter->scratch_size = 3 * (int64_t)filter->unknown_count;
  SIAC_TRY(choose_radius(filter, grid->dimension, error));
  SIAC_TRY(siac_fe_axis_diagonalise(&self->axes[1], error));
  return siac_fe_axis_diagonalise(&self->axes[2], error);
}

static siac_status build(siac_differential* filter, const siac_grid* given, siac_error* error) {
  siac_grid grid;
  SIAC_TRY(siac_grid_adopt(&grid, given, error));
  int64_t nodes[3] = {1, 1, 1};
  int longest = 0;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const int has_last = !grid.periodic[axis] || filter->options.repeated_ends[axis];
    nodes[axis] = grid.elements[axis] + has_last;
    longest = grid.elements[axis] > grid.elements[longest] ? axis : longest;
  }
  const int64_t node_count = siac_product3(nodes);
  if (node_count < 0 || node_count >= INT_MAX) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The grid has %d or more nodes. Use a part of it.", INT_MAX);
  }
  filter->node_count = (int)node_count;
  filter->backend = &siac_tensor_backend;
  filter->state = siac_allocate_zeroed(1, sizeof(siac_tensor_filter));
  filter->unknown_of = siac_allocate_aligned(node_count, sizeof(int));
  filter->node_of = siac_allocate_aligned(node_count, sizeof(int));
  if (!filter->state || !filter->unknown_of || !filter->node_of) {
    return SIAC_FAIL_MEMORY(error, "a filter");
  }
  const int order[3] = {longest, longest == 0 ? 1 : 0, longest == 2 ? 1 : 2};
  SIAC_TRY(build_axes(filter, &grid, order, error));
  number_nodes(filter, nodes, order);
  return SIAC_OK;
}

siac_status siac_differential_create_on_grid(const siac_grid* grid,
                                             const siac_differential_options* options,
                                             siac_differential** filter, siac_error* error) {
  SIAC_TRY(siac_differential_begin(options, filter, error));
  return siac_differential_finish(build(*filter, grid, error), filter);
}

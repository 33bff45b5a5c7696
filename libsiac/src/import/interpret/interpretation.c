#include "import/interpret/interpretation.h"

#include "base/collectives.h"
#include "siac/inspect.h"

#include <math.h>

siac_status siac_gather_field(const siac_interpretation* job, const siac_candidate* field,
                              const siac_range box[3], const siac_execution* execution,
                              siac_tuples* values) {
  siac_call* call = job->call;
  const int count = field->part_count;
  if (count == 1) {
    return siac_layout_gather(call, &job->catalogue, &job->layout, field->parts, box, execution,
                              values);
  }
  siac_tuples* modes = NULL;
  siac_type type = SIAC_TYPE_FLOAT;
  SIAC_SCRATCH(call, modes, count);
  for (int mode = 0; mode < count; ++mode) {
    SIAC_TRY(siac_layout_gather(call, &job->catalogue, &job->layout, &field->parts[mode], box,
                                &call->quiet, &modes[mode]));
    type = modes[mode].type == SIAC_TYPE_DOUBLE ? SIAC_TYPE_DOUBLE : type;
  }
  SIAC_TRY(siac_tuples_allocate(call, type, field->width, modes->count, values));
  for (int64_t number = 0; number < modes->count * modes->width; ++number) {
    for (int mode = 0; mode < count; ++mode) {
      siac_value_put(siac_tuple_at(values, 0), type, number * count + mode,
                     siac_value_at(modes[mode].data, modes[mode].type, number));
    }
  }
  for (int mode = count - 1; mode >= 0; --mode) {
    siac_scope_free(&call->scratch, modes[mode].data);
  }
  return SIAC_OK;
}

/* Copies one element's nodes from the values at a box of points. Returns where the next goes. */
static char* copy_nodes(const siac_node_grid* grid, const siac_tuples* given,
                        const siac_range points[3], const int64_t element[3], char* next) {
  const int* n = grid->nodes.count;
  const size_t size = (size_t)siac_type_size(given->type);
  for (int c = 0; c < given->width; ++c) {
    for (int row = 0; row < n[1] * n[2]; ++row) {
      const int64_t first = siac_ranges_offset(points, element[0] * grid->steps[0],
                                               element[1] * grid->steps[1] + row % n[1],
                                               element[2] * grid->steps[2] + row / n[1]);
      for (int i = 0; i < n[0]; ++i, next += size) {
        memcpy(next, siac_tuple_at(given, first + i) + c * size, size);
      }
    }
  }
  return next;
}

siac_status siac_gather_node_grid(const siac_interpretation* job, const siac_candidate* field,
                                  const siac_range elements[3], const siac_execution* execution,
                                  siac_tuples* values) {
  const siac_node_grid* grid = job->layout.node_grid;
  const int* n = grid->nodes.count;
  siac_range points[3];
  siac_ranges_clear(points);
  for (int axis = 0; axis < 3 && !siac_ranges_are_empty(elements); ++axis) {
    points[axis] = (siac_range){elements[axis].first * grid->steps[axis],
                                (elements[axis].end - 1) * grid->steps[axis] + n[axis]};
  }
  siac_tuples given;
  SIAC_TRY(siac_gather_field(job, field, points, execution, &given));
  SIAC_TRY(siac_tuples_allocate(job->call, given.type, (int64_t)given.width * n[0] * n[1] * n[2],
                                siac_ranges_volume(elements), values));
  char* next = siac_tuple_at(values, 0);
  for (int64_t z = elements[2].first; z < elements[2].end; ++z) {
    for (int64_t y = elements[1].first; y < elements[1].end; ++y) {
      for (int64_t x = elements[0].first; x < elements[0].end; ++x) {
        next = copy_nodes(grid, &given, points, (int64_t[3]){x, y, z}, next);
      }
    }
  }
  siac_scope_free(&job->call->scratch, given.data);
  return SIAC_OK;
}

siac_status siac_field_rounding(const siac_interpretation* job, const siac_candidate* field,
                                double* rounding) {
  enum { ENOUGH = 4 }; /* a few pieces and modes tell as much as all of them */
  const int pieces = job->catalogue.input->piece_count;
  *rounding = 0.0;
  for (int part = 0; part < field->part_count && part < ENOUGH; ++part) {
    for (int piece = 0; piece < pieces; piece += 1 + pieces / ENOUGH) {
      siac_tuples values;
      SIAC_TRY(siac_catalogue_tuples(&job->catalogue, &field->parts[part], piece, &values,
                                     job->call->error));
      *rounding = fmax(*rounding,
                       siac_values_rounding(values.data, values.type, values.count * values.width));
    }
  }
  return siac_reduce_max(job->call, rounding);
}

siac_grid siac_row_of_elements(int dimension, int64_t count) {
  siac_grid row = siac_grid_defaults();
  row.dimension = dimension;
  row.elements[0] = siac_max(count, 1);
  return row;
}

siac_status siac_find_degree(const siac_interpretation* job, const siac_nodes* nodes,
                             const siac_tuples* values, int components, double rounding,
                             const siac_execution* execution, int* degree) {
  siac_call* call = job->call;
  siac_coefficients view = siac_tuples_as_coefficients(values, components);
  if (values->count == 0) {
    double* zeros = NULL;
    SIAC_SCRATCH(call, zeros, values->width);
    view.data = zeros;
  }
  const siac_grid row = siac_row_of_elements(job->grid.dimension, values->count);
  return siac_nodal_degree_shared(&row, nodes, &view, rounding, &call->peers, execution, degree,
                                  call->error);
}

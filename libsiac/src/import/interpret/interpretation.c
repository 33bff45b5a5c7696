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

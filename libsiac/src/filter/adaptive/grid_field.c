#include "filter/adaptive/grid_field.h"

#include "filter/adaptive/box_data.h"
#include "mesh/grid.h"

static void destroy(siac_field* base) {
  siac_grid_field* field = (siac_grid_field*)base;
  siac_blended_field_release(&field->blend);
  siac_face_mesh_release(&field->mesh);
  siac_box_mesh_release(&field->box);
  free(field);
}

static int locate(siac_evaluator* base, const double point[3]) {
  siac_blended_evaluator* evaluator = (siac_blended_evaluator*)base;
  const siac_grid_field* field = (const siac_grid_field*)base->field;
  const siac_grid* grid = field->grid;
  double x[3];
  int64_t index[3];
  siac_location at = {0};
  if (!siac_box_at_point(grid, point, x, index)) {
    return 0;
  }
  for (int axis = 0; axis < 3 && axis < grid->dimension; ++axis) {
    if (!siac_range_holds(field->region[axis], index[axis])) {
      return 0;
    }
    const double lower = siac_grid_edge(grid, axis, index[axis]);
    base->element_size[axis] = siac_grid_edge(grid, axis, index[axis] + 1) - lower;
    at.xi[axis] = fmax((x[axis] - lower) / base->element_size[axis], 0);
  }
  at.element = siac_ranges_offset(field->box.elements, index[0], index[1], index[2]);
  siac_blended_evaluator_move(evaluator, &at);
  return !evaluator->weights.some_trust ||
         evaluator->wide->field->methods->locate(evaluator->wide, point);
}

static siac_status copy_trust(const siac_grid_trust* trust, siac_grid_field* field,
                              siac_error* error) {
  const siac_range* ours = field->box.vertices;
  siac_range both[3];
  if (!trust->values) {
    return SIAC_OK;
  }
  field->blend.trust = siac_allocate_zeroed(siac_ranges_volume(ours), sizeof *field->blend.trust);
  if (!field->blend.trust) {
    return SIAC_FAIL_MEMORY(error, "the filtered field");
  }
  siac_grid_vertices(trust->axes, field->region, both);
  for (int64_t z = both[2].first; z < both[2].end; ++z) {
    for (int64_t y = both[1].first; y < both[1].end; ++y) {
      memcpy(field->blend.trust + siac_ranges_offset(ours, both[0].first, y, z),
             trust->values + siac_ranges_offset(trust->vertices, both[0].first, y, z),
             (size_t)siac_range_length(both[0]) * sizeof *trust->values);
    }
  }
  return SIAC_OK;
}

static siac_status filter_faces(const siac_request* request, siac_face_tables* tables,
                                const siac_grid_trust* trust, const siac_execution* execution,
                                siac_grid_field* field) {
  siac_call* call = request->call;
  unsigned char* wanted = NULL;
  SIAC_SCRATCH(call, wanted, field->box.mesh.elements.count);
  for (int64_t i = 0; i < siac_ranges_volume(field->region); ++i) {
    int64_t index[3];
    siac_ranges_index(field->region, i, index);
    wanted[siac_ranges_offset(field->box.elements, index[0], index[1], index[2])] =
        (!request->demand || request->demand->wanted[i]) &&
        (siac_trust_in_element(trust, index) & SIAC_SOME_DISTRUST);
  }
  siac_polynomials data;
  const siac_face_input input = {tables,
                                 &field->mesh,
                                 &data,
                                 request->array->rounding,
                                 request->options.method != SIAC_METHOD_UNFILTERED,
                                 wanted};
  siac_status status =
      siac_box_data_make(request, &tables->kit, field->box.elements, wanted, &data);
  if (status == SIAC_OK) {
    status = siac_face_field_make(&input, execution, &field->blend.faces, call->error);
  }
  free(data.numbers);
  siac_scope_free(&call->scratch, wanted);
  return status;
}

siac_status siac_grid_field_make(const siac_request* request, siac_face_tables* tables,
                                 const siac_grid_trust* trust, const siac_range region[3],
                                 const siac_execution* execution, siac_grid_field** made) {
  static const siac_field_methods methods = {destroy,
                                             siac_blended_evaluator_create,
                                             siac_blended_evaluator_destroy,
                                             locate,
                                             siac_blended_partials,
                                             siac_blended_point_weight,
                                             siac_blended_errors,
                                             NULL};
  siac_call* call = request->call;
  const siac_grid* grid = &request->data->grid;
  siac_grid_field* field = *made = siac_allocate_zeroed(1, sizeof *field);
  if (!field) {
    return SIAC_FAIL_MEMORY(call->error, "the filtered field");
  }
  field->blend.base = (siac_field){.methods = &methods,
                                   .domain = *grid,
                                   .components = request->array->components,
                                   .has_errors = request->options.keep_error_estimate};
  field->grid = grid;
  siac_ranges_copy(field->region, region);
  const int halo = request->options.method == SIAC_METHOD_UNFILTERED ? 0 : SIAC_FACE_HALO;
  siac_range box[3] = {region[0], region[1], region[2]};
  int degree[3] = {0, 0, 0};
  for (int axis = 0; axis < 3 && axis < grid->dimension; ++axis) {
    const siac_range wide = {region[axis].first - halo, region[axis].end + halo};
    box[axis] = grid->periodic[axis]
                    ? wide
                    : siac_range_intersection(wide, (siac_range){0, grid->elements[axis]});
    degree[axis] = request->array->element.degree[axis];
    field->blend.base.domain.edges[axis] = NULL;
  }
  SIAC_TRY(siac_box_mesh_make(trust->axes, box, degree, &field->box, call->error));
  SIAC_TRY(
      siac_face_mesh_make(&field->box.mesh, &tables->kit, &call->quiet, &field->mesh, call->error));
  SIAC_TRY(copy_trust(trust, field, call->error));
  return filter_faces(request, tables, trust, execution, field);
}

#include "import/interpret/interpret.h"

#include "base/arguments.h"
#include "base/collectives.h"
#include "import/input/boundary_cells.h"
#include "import/interpret/any_shape.h"
#include "import/interpret/choice.h"
#include "import/interpret/guards.h"
#include "import/interpret/modal.h"
#include "import/interpret/polynomials.h"
#include "import/interpret/samples.h"
#include "import/interpret/traits.h"
#include "siac/inspect.h"

static siac_status adopt_options(siac_input_options* options, const siac_input_options* given,
                                 siac_error* error) {
  *options = siac_input_options_defaults();
  SIAC_TRY(siac_adopt(options, sizeof *options, given, "siac_input_options", error));
  int named = options->array_count == 0 || (options->array_count > 0 && options->arrays);
  for (int i = 0; named && i < options->array_count; ++i) {
    named = options->arrays[i] != NULL;
  }
  if (!named) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The `arrays` are null, or their count is negative. Give each a name.");
  }
  if (options->samples_in_input < 0 || options->samples_in_input > SIAC_MAX_NODES) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "`samples_in_input` is %d. Give 1 to %d, or 0 if the input does not hold "
                     "cell-centred samples.",
                     options->samples_in_input, SIAC_MAX_NODES);
  }
  const siac_element element = siac_element_defaults(options->degree == -1 ? 0 : options->degree);
  int modes = 0;
  return siac_element_modes(&element, 1, &modes, NULL, error);
}

static siac_status keep_mesh(const siac_interpretation* job, siac_dg_data* data) {
  siac_call* call = job->call;
  data->kind = job->layout.kind;
  data->why_not_cartesian = job->layout.why_not_cartesian;
  data->grid = job->grid;
  data->frame = job->layout.frame;
  data->lagrange = job->options.lagrange != 0;
  data->ranks = call->peers.count;
  siac_owned_box(data->grid.elements, call->peers.rank, data->ranks, data->own);
  for (int axis = 0; axis < data->grid.dimension; ++axis) {
    const int direction = data->frame.axes[axis];
    int* periodic = &data->grid.periodic[axis];
    *periodic = job->options.periodic[direction] || job->assumed.periodic[direction] ||
                job->catalogue.input->periodic[direction];
    SIAC_TRY(siac_reduce_any(call, periodic));
    if (!siac_scope_move(&call->scratch, &data->memory, data->grid.edges[axis])) {
      return SIAC_FAIL_MEMORY(call->error, "the elements' edges");
    }
  }
  return SIAC_OK;
}

static siac_status warn_if_not_finite(siac_call* call, const siac_dg_array* array) {
  const siac_tuples* values = &array->values;
  int64_t own = 0;
  if (values->count > 0) {
    SIAC_TRY(siac_values_count_nonfinite(values->data, values->type, values->count * values->width,
                                         siac_call_phase(call, 0.4, 0.5), &own, call->error));
  }
  double count = (double)own;
  SIAC_TRY(siac_reduce_sum(call, &count));
  if (count > 0) {
    SIAC_WARN(call, SIAC_MESSAGE_NOT_FINITE,
              "'%s' has %.0f %s NaN or Inf. The output is not finite within the kernel's reach of "
              "%s, and is unaffected elsewhere.",
              array->name, count, count == 1 ? "value that is" : "values that are",
              count == 1 ? "it" : "them");
  }
  return SIAC_OK;
}

static siac_status add_array(const siac_interpretation* job, const siac_nodal_form* nodal,
                             const siac_candidate* field, siac_dg_data* data) {
  siac_call* call = job->call;
  siac_dg_array array = {.name = field->name, .components = field->width};
  siac_ranges_copy(array.held, data->own);
  SIAC_TRY((job->form == SIAC_FORM_SAMPLES ? siac_gather_samples
            : job->layout.node_grid        ? siac_gather_node_grid
                                           : siac_gather_field)(
      job, field, data->own, siac_call_phase(call, 0, 0.4), &array.values));
  SIAC_TRY(siac_field_rounding(job, field, &array.rounding));
  SIAC_TRY(warn_if_not_finite(call, &array));
  int kept = 1;
  if (job->form == SIAC_FORM_MODAL) {
    SIAC_TRY(siac_take_modes(job, field, &array));
  } else {
    SIAC_TRY(siac_find_polynomials(nodal, &array, &kept));
  }
  return kept ? siac_dg_data_add(call, data, &array) : SIAC_OK;
}

static siac_status add_grid_arrays(const siac_interpretation* job, siac_dg_data* data) {
  const int count = job->fields.count;
  siac_nodal_form nodal = {0};
  if (job->form != SIAC_FORM_MODAL) {
    SIAC_TRY(siac_nodal_form_make(job, &nodal));
  }
  for (int i = 0; i < count; ++i) {
    siac_call_step(job->call, count + i, 2 * count);
    SIAC_TRY(add_array(job, &nodal, &job->fields.list[i], data));
  }
  return SIAC_OK;
}

static siac_status add_arrays(siac_interpretation* job, siac_mesh_cache* cache,
                              siac_dg_data* data) {
  data->arrays = siac_scope_allocate(&data->memory, job->fields.count, sizeof *data->arrays);
  if (!data->arrays) {
    return SIAC_FAIL_MEMORY(job->call->error, "the arrays");
  }
  SIAC_TRY(data->kind == SIAC_MESH_CARTESIAN ? add_grid_arrays(job, data)
                                             : siac_interpret_any_shape(job, cache, data));
  return data->array_count > 0
             ? SIAC_OK
             : SIAC_FAIL(job->call->error, SIAC_ERROR_DATA,
                         "No array is a polynomial within every element. Set `samples_in_input` "
                         "and `degree`, or set `degree` to 0 for finite-volume data.");
}

siac_status siac_interpret(siac_call* call, const siac_input* input,
                           const siac_input_options* options, siac_mesh_cache* cache,
                           siac_dg_data* data) {
  siac_interpretation job = {.call = call};
  const int said = call->messages->count;
  SIAC_TRY(adopt_options(&job.options, options, call->error));
  siac_input elements;
  SIAC_TRY(siac_leave_out_boundary_cells(call, input, &elements));
  SIAC_TRY(siac_catalogue_make(call, &elements, &job.catalogue));
  siac_call_step(call, 0, 2); /* finding the mesh is about half of the work */
  SIAC_TRY(siac_choose_interpretation(&job, cache));
  SIAC_TRY(keep_mesh(&job, data));
  if (job.options.mesh_only) {
    call->messages->count = said;
    return siac_find_traits(&job, &data->traits);
  }
  SIAC_TRY(add_arrays(&job, cache, data));
  SIAC_TRY(siac_find_traits(&job, &data->traits));
  return siac_check_jumps(&job, data);
}

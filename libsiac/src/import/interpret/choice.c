#include "import/interpret/choice.h"

#include "import/interpret/modal.h"
#include "import/interpret/samples.h"

static const char* const FILTERED_BEFORE =
    "The input is the SIAC filter's own output, not DG data, so this would smooth it a second "
    "time. Take the solver's data as the input instead.";

/* `highest` is the degree of the modal data. Only the orthonormal basis scales a constant. */
static void report_idle_options(const siac_interpretation* job, int highest) {
  const siac_input_options* options = &job->options;
  if (highest == 0 && options->basis > SIAC_BASIS_ORTHONORMAL_LEGENDRE) {
    SIAC_HINT(job->call, SIAC_MESSAGE_OPTION_IGNORED,
              "`basis` changes nothing here, since each element holds a constant. If the numbers "
              "are modes or values at nodes, set `degree`.");
  }
  if (options->space > SIAC_SPACE_TENSOR && (highest == 0 || job->grid.dimension == 1)) {
    SIAC_HINT(job->call, SIAC_MESSAGE_OPTION_IGNORED,
              "`space` changes nothing here, since all spaces are the same %s.",
              highest == 0 ? "at degree 0" : "in 1D");
  }
}

static siac_status choose_modes_or_samples(siac_interpretation* job, siac_misfit* worst) {
  const siac_candidates arrays = job->fields;
  const int said = job->call->messages->count;
  int highest = 0;
  int samples = 0;
  SIAC_TRY(siac_choose_modal_fields(job, &arrays, worst, &highest));
  const int modal = job->fields.count > 0;
  if ((modal && (highest > 0 || job->assumed.degree_count > 0)) ||
      siac_assumptions_speak_of_modes(&job->assumed)) {
    report_idle_options(job, highest);
    return SIAC_OK;
  }
  SIAC_TRY(siac_detect_samples(job, &arrays, &samples));
  if (samples > 0) {
    job->call->messages->count = said;
    job->fields = arrays;
    return siac_group_samples(job, samples);
  }
  if (modal && !job->catalogue.structured) {
    SIAC_HINT(job->call, SIAC_MESSAGE_DEGREE_ZERO,
              "Each cell was taken for an element of degree 0. If several cells sample one DG "
              "element, set `samples_in_input` and `degree`.");
  }
  return SIAC_OK;
}

/* Modes need a grid, and cells that hold more numbers than a vector's are taken for modes. */
static siac_status find_layout(siac_interpretation* job, siac_centring centring,
                               siac_mesh_cache* cache) {
  siac_call* call = job->call;
  siac_candidates joined;
  SIAC_TRY(siac_join_modes(call, &job->fields, &joined));
  int modes = siac_assumptions_speak_of_modes(&job->assumed);
  for (int i = 0; i < joined.count; ++i) {
    modes |= joined.list[i].width > 3;
  }
  modes &= centring == SIAC_CENTRING_CELLS && job->options.samples_in_input == 0;
  const int constants = job->assumed.degree_count > 0 && job->assumed.degrees[0] == 0;
  const siac_layout_wishes wishes = {.any_edges = modes || job->options.rectilinear,
                                     .nodes_on_grid =
                                         !constants && job->options.samples_in_input == 0 &&
                                         !siac_assumptions_speak_of_modes(&job->assumed)};
  SIAC_TRY(siac_layout_make(call, &job->catalogue, centring, wishes, cache, &job->layout));
  return job->options.rectilinear && job->layout.kind == SIAC_MESH_GENERAL
             ? SIAC_FAIL(
                   call->error, SIAC_ERROR_UNSUPPORTED,
                   "A rectilinear grid was asked for, but the elements are not boxes in rows "
                   "along x, y and z. Turn off `rectilinear`, and write an unstructured grid.")
             : SIAC_OK;
}

/* Leaves no fields if there are no DG data at that centring. */
static siac_status try_centring(siac_interpretation* job, siac_centring centring,
                                siac_mesh_cache* cache, siac_misfit* worst) {
  siac_call* call = job->call;
  const siac_input_options* options = &job->options;
  SIAC_TRY(siac_select_arrays(call, &job->catalogue, centring, options->arrays,
                              options->array_count, &job->fields));
  if (job->fields.count == 0) {
    return SIAC_OK;
  }
  SIAC_TRY(find_layout(job, centring, cache));
  const siac_node_grid* node_grid = job->layout.node_grid;
  job->grid = node_grid ? node_grid->elements : job->layout.grid;
  const int nodal = (job->layout.recovered || node_grid) && centring == SIAC_CENTRING_POINTS;
  if (options->samples_in_input != 0 && nodal) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The arrays are point data of a solver's cells, but `samples_in_input` is for "
                     "cell-centred samples. Set it to 0.");
  }
  const int cartesian = job->layout.kind == SIAC_MESH_CARTESIAN;
  const int modal = cartesian && !nodal && options->samples_in_input == 0;
  if (!modal && (options->basis >= 0 || options->space >= 0 || options->tuple_order >= 0)) {
    SIAC_HINT(call, SIAC_MESSAGE_OPTION_IGNORED,
              "`basis`, `space` and `tuple_order` are for modal data, and are ignored here: the "
              "input's own nodes say where its values are.");
  }
  job->form = nodal ? SIAC_FORM_NODAL : SIAC_FORM_MODAL;
  if (!cartesian) {
    return SIAC_OK;
  }
  SIAC_TRY(
      siac_assumptions_place(&job->assumed, &job->layout.frame, job->grid.dimension, call->error));
  if (modal) {
    return choose_modes_or_samples(job, worst);
  }
  return nodal ? SIAC_OK : siac_group_samples(job, options->samples_in_input);
}

/* Samples are cell data, and a solver's nodes are points. On a structured grid, plain values such
 * as a preview must not hide the modes, so the widest tuples decide. */
static siac_status choose_first_centring(const siac_interpretation* job, siac_centring* first) {
  int64_t widest[2] = {0, 0};
  for (int centring = 0; centring < 2 && job->catalogue.structured; ++centring) {
    siac_candidates arrays;
    siac_candidates joined;
    SIAC_TRY(
        siac_select_arrays(job->call, &job->catalogue, (siac_centring)centring, NULL, 0, &arrays));
    SIAC_TRY(siac_join_modes(job->call, &arrays, &joined));
    for (int i = 0; i < joined.count; ++i) {
      widest[centring] = siac_max(widest[centring], joined.list[i].width);
    }
  }
  *first = job->options.samples_in_input != 0 ||
                   widest[SIAC_CENTRING_CELLS] > widest[SIAC_CENTRING_POINTS]
               ? SIAC_CENTRING_CELLS
               : SIAC_CENTRING_POINTS;
  return SIAC_OK;
}

siac_status siac_choose_interpretation(siac_interpretation* job, siac_mesh_cache* cache) {
  siac_call* call = job->call;
  const int said = call->messages->count;
  siac_assumptions assumed;
  siac_centring first = SIAC_CENTRING_POINTS;
  siac_misfit worst = {NULL, 0};
  SIAC_TRY(siac_assumptions_make(call, job->catalogue.input, &job->options, &assumed));
  SIAC_TRY(choose_first_centring(job, &first));
  for (int attempt = 0; attempt < 2; ++attempt) {
    job->assumed = assumed;
    SIAC_TRY(try_centring(job, (siac_centring)(first ^ attempt), cache, &worst));
    if (job->fields.count > 0) {
      if (assumed.filtered) {
        SIAC_WARN(call, SIAC_MESSAGE_FILTERED_BEFORE, "%s", FILTERED_BEFORE);
      }
      return siac_report_selection(call, &job->catalogue, &job->fields,
                                   job->options.array_count > 0);
    }
    call->messages->count = said;
  }
  if (assumed.filtered) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT, "%s", FILTERED_BEFORE);
  }
  return worst.explanation ? SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT, "%s", worst.explanation)
                           : siac_refuse_selection(call, &job->catalogue, job->options.arrays,
                                                   job->options.array_count);
}

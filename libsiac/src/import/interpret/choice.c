#include "import/interpret/choice.h"

#include "import/interpret/samples.h"

/* The widest array that fitted nothing, at points or in cells. */
typedef struct misfit {
  const char* explanation;
  int width;
} misfit;

static int highest_degree(const siac_element* element, int dimension) {
  return (int)siac_max(element->degree[0],
                       siac_max(element->degree[dimension / 2], element->degree[dimension - 1]));
}

/* Leaves no fields if the arrays cannot be taken for modes. */
static siac_status choose_modal_fields(siac_interpretation* job, const siac_candidates* arrays,
                                       misfit* worst, int* highest) {
  siac_call* call = job->call;
  const int dimension = job->grid.dimension;
  const int* given = job->assumed.degrees;
  siac_candidates joined = *arrays;
  if (job->assumed.degree_count == 0 || given[0] + given[1] + given[2] > 0) {
    SIAC_TRY(siac_join_modes(call, arrays, &joined));
  }
  int* degrees = NULL;
  const char** unfit = NULL;
  SIAC_SCRATCH(call, degrees, joined.count);
  SIAC_SCRATCH(call, unfit, joined.count);
  SIAC_SCRATCH(call, job->fields.list, joined.count);
  int unfit_count = 0;
  int all_fit = 1;
  for (int i = 0; i < joined.count; ++i) {
    const siac_candidate* field = &joined.list[i];
    siac_element element;
    const int fits = siac_assumptions_fit(&job->assumed, dimension, field->width, &element);
    degrees[i] = fits ? highest_degree(&element, dimension) : -1;
    *highest = (int)siac_max(*highest, degrees[i]);
    all_fit &= fits > 0;
    if (!fits && field->width > worst->width) {
      *worst =
          (misfit){siac_explain_misfit(call, &job->assumed, dimension, field->name, field->width),
                   field->width};
    }
    if (!fits && field->width > 1) {
      unfit[unfit_count++] = field->name;
    }
  }
  const int named = job->options.array_count > 0;
  /* Beside modes, or tuples that may be modes, one number an element is a mark, not a solution. */
  const int lowest = !named && (*highest > 0 || worst->width > 1);
  job->fields.count = 0;
  for (int i = 0; i < joined.count && (all_fit || !named); ++i) {
    if (degrees[i] >= lowest) {
      job->fields.list[job->fields.count++] = joined.list[i];
    }
  }
  if (unfit_count > 0) {
    SIAC_HINT(call, SIAC_MESSAGE_LEFT_OUT,
              "Left out %s, whose tuples do not fit the `degree` and `space` in use.",
              siac_quoted_list(call, unfit, unfit_count));
  }
  return SIAC_OK;
}

static siac_status choose_modes_or_samples(siac_interpretation* job, misfit* worst) {
  const siac_candidates arrays = job->fields;
  const int said = job->call->messages->count;
  int highest = 0;
  int samples = 0;
  SIAC_TRY(choose_modal_fields(job, &arrays, worst, &highest));
  const int modal = job->fields.count > 0;
  if ((modal && (highest > 0 || job->assumed.degree_count > 0)) || job->assumed.basis >= 0 ||
      job->assumed.space >= 0) {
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

/* Leaves no fields if there are no DG data at that centring. */
static siac_status try_centring(siac_interpretation* job, siac_centring centring,
                                siac_mesh_cache* cache, misfit* worst) {
  siac_call* call = job->call;
  const siac_input_options* options = &job->options;
  SIAC_TRY(siac_select_arrays(call, &job->catalogue, centring, options->arrays,
                              options->array_count, &job->fields));
  if (job->fields.count == 0) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_layout_make(call, &job->catalogue, centring, cache, &job->layout));
  job->grid = job->layout.grid;
  if (job->layout.kind != SIAC_MESH_CARTESIAN) {
    return SIAC_OK;
  }
  SIAC_TRY(
      siac_assumptions_place(&job->assumed, &job->layout.frame, job->grid.dimension, call->error));
  job->form = job->layout.nodes ? SIAC_FORM_NODAL : SIAC_FORM_MODAL;
  if (options->samples_in_input == 0 && !job->layout.nodes) {
    return choose_modes_or_samples(job, worst);
  }
  if (options->samples_in_input != 0 && job->layout.nodes) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The arrays are point data of a solver's cells, but `samples_in_input` is for "
                     "cell-centred samples. Set it to 0.");
  }
  if (options->basis >= 0 || options->space >= 0) {
    SIAC_HINT(call, SIAC_MESSAGE_OPTION_IGNORED,
              "`basis` and `space` are for modal data, and are ignored here: the input's own nodes "
              "say where its values are.");
  }
  return job->layout.nodes ? SIAC_OK : siac_group_samples(job, options->samples_in_input);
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
  misfit worst = {NULL, 0};
  SIAC_TRY(siac_assumptions_make(call, job->catalogue.input, &job->options, &assumed));
  SIAC_TRY(choose_first_centring(job, &first));
  for (int attempt = 0; attempt < 2; ++attempt) {
    job->assumed = assumed;
    SIAC_TRY(try_centring(job, (siac_centring)(first ^ attempt), cache, &worst));
    if (job->fields.count > 0) {
      return SIAC_OK;
    }
    call->messages->count = said;
  }
  return worst.explanation ? SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT, "%s", worst.explanation)
                           : siac_refuse_selection(call, &job->catalogue, job->options.arrays,
                                                   job->options.array_count);
}

#include "import/interpret/any_degree.h"

#include "base/collectives.h"
#include "import/recovery/sample_blocks.h"

enum { SAMPLED_ELEMENTS = 256, SAMPLED_VALUES = 1 << 13 };

siac_status siac_values_on(const siac_interpretation* job, const siac_elements* elements,
                           const siac_candidate* field, siac_element_values* values) {
  const int count = job->catalogue.input->piece_count;
  siac_tuples* pieces = NULL;
  const void** sources = NULL;
  siac_tuples format;
  SIAC_SCRATCH(job->call, pieces, count);
  SIAC_SCRATCH(job->call, sources, count);
  SIAC_TRY(siac_tuples_of_pieces(job->call, &job->catalogue, field->parts, pieces, &format));
  for (int piece = 0; piece < count; ++piece) {
    sources[piece] = pieces[piece].data;
  }
  *values = (siac_element_values){elements, sources, format.type, format.width};
  return SIAC_OK;
}

int siac_type_order(const siac_elements* elements, int type) {
  const siac_modes* modes = &elements->types[type].nodes.modes;
  return siac_mode_degree(modes, modes->count - 1);
}

/* Raises each type's degree to that of one component, and tells whether all are at their highest.
 */
static siac_status raise_degrees(siac_call* call, const siac_element_values* values, int component,
                                 int64_t draws, double rounding, int* degrees, int* settled) {
  const int types = values->elements->type_count;
  siac_spectrum spectra[SIAC_MAX_ELEMENT_TYPES];
  SIAC_TRY(siac_element_spectra(values, component, draws, &call->quiet, spectra, call->error));
  SIAC_TRY(siac_reduce(call, spectra, (size_t)types * sizeof *spectra, siac_spectra_merge));
  *settled = 1;
  for (int type = 0; type < types; ++type) {
    degrees[type] = (int)siac_max(degrees[type], siac_spectrum_degree(spectra + type, rounding));
    *settled &= degrees[type] == siac_type_order(values->elements, type);
  }
  return SIAC_OK;
}

siac_status siac_find_degrees(siac_call* call, const siac_element_values* values, double rounding,
                              int* degrees) {
  /* A sample is enough to keep the highest degree; lowering it takes every element. */
  const int nodes = values->elements->types[0].nodes.key.count;
  const int64_t draws = siac_min(siac_divide_up(SAMPLED_VALUES, nodes), SAMPLED_ELEMENTS);
  int settled = 0;
  for (int pass = 0; pass < 2 && !settled; ++pass) {
    memset(degrees, 0, (size_t)values->elements->type_count * sizeof *degrees);
    for (int c = 0; c < values->components && !settled; ++c) {
      SIAC_TRY(raise_degrees(call, values, c, pass == 0 ? draws : INT64_MAX, rounding, degrees,
                             &settled));
    }
  }
  return SIAC_OK;
}

static siac_status all_form_blocks(siac_call* call, const siac_mesh_cache* cache, int samples,
                                   int* fits) {
  int fails = samples != cache->samples && !siac_cells_form_blocks(&cache->mesh->elements, samples);
  SIAC_TRY(siac_reduce_any(call, &fails));
  *fits = !fails;
  return SIAC_OK;
}

/* Whether some array is, in each block, a polynomial that the samples more than determine. */
static siac_status shows_blocks(const siac_interpretation* job, const siac_elements* blocks,
                                int samples, int* shown) {
  *shown = 0;
  for (int i = 0; !*shown && i < job->fields.count; ++i) {
    siac_element_values values;
    double rounding = 0;
    int degrees[SIAC_MAX_ELEMENT_TYPES] = {0};
    SIAC_TRY(siac_values_on(job, blocks, job->fields.list + i, &values));
    SIAC_TRY(siac_field_rounding(job, job->fields.list + i, &rounding));
    SIAC_TRY(siac_find_degrees(job->call, &values, rounding, degrees));
    *shown = degrees[0] > 0 && degrees[0] <= samples - 2;
  }
  return SIAC_OK;
}

static siac_status detect_samples(const siac_interpretation* job, const siac_mesh_cache* cache,
                                  int* samples) {
  int shown = 0;
  for (*samples = SIAC_MAX_NODES; *samples > 2; --*samples) {
    int fits = 0;
    SIAC_TRY(all_form_blocks(job->call, cache, *samples, &fits));
    if (fits && *samples == cache->samples) {
      SIAC_TRY(shows_blocks(job, &cache->grouped, *samples, &shown));
    } else if (fits) {
      siac_elements blocks = {0};
      siac_status status =
          siac_join_sample_blocks(&cache->mesh->elements, *samples, &blocks, job->call->error);
      status = status == SIAC_OK ? shows_blocks(job, &blocks, *samples, &shown) : status;
      siac_elements_release(&blocks);
      SIAC_TRY(status);
    }
    if (shown) {
      return SIAC_OK;
    }
  }
  *samples = 0;
  return SIAC_OK;
}

/* Which way a cell's own axes run is not recorded, so its modes would be guesswork. */
static siac_status refuse_modes(const siac_interpretation* job, int dimension) {
  const siac_assumptions* assumed = &job->assumed;
  const int degree = assumed->degrees[0] + assumed->degrees[1] + assumed->degrees[2];
  if (assumed->degree_count > 0 && degree == 0) {
    return SIAC_OK;
  }
  siac_candidates joined;
  SIAC_TRY(siac_join_modes(job->call, &job->fields, &joined));
  for (const siac_candidate* field = joined.list; field < joined.list + joined.count; ++field) {
    if (assumed->degree_count > 0 || field->part_count > 1 ||
        field->width > (dimension > 1 ? 3 : 1)) {
      return SIAC_FAIL(job->call->error, SIAC_ERROR_UNSUPPORTED,
                       "'%s' is taken for modes in the cells, which need a Cartesian mesh. Write "
                       "values at the elements' nodes, or set `degree` to 0 if each number is a "
                       "cell's mean. %s",
                       field->name, job->layout.why_not_cartesian);
    }
  }
  SIAC_HINT(job->call, SIAC_MESSAGE_DEGREE_ZERO,
            "Each cell was taken for an element of degree 0. If several cells sample one DG "
            "element, set `samples_in_input` and `degree`.");
  return SIAC_OK;
}

siac_status siac_choose_cell_form(siac_interpretation* job, siac_mesh_cache* cache,
                                  int* oversampled) {
  siac_call* call = job->call;
  const int given = job->options.samples_in_input;
  const int means = job->assumed.degree_count > 0 && job->assumed.degrees[0] == 0 && given == 0;
  int shown = 0;
  int fits = 1;
  SIAC_TRY(means ? SIAC_OK : detect_samples(job, cache, &shown));
  SIAC_TRY(given > 1 ? all_form_blocks(call, cache, given, &fits) : SIAC_OK);
  if (!fits) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The cells do not come in blocks of %d equal ones along each axis. Set "
                     "`samples_in_input` to 0, or to the cells that one element has along an axis, "
                     "and keep the cells in the solver's order.",
                     given);
  }
  if (given > 0 && shown > 0 && given != shown) {
    SIAC_WARN(call, SIAC_MESSAGE_MISREAD,
              "The samples are probably misread: `samples_in_input` is %d, but they are "
              "polynomials in blocks of %d cells. Set it to %d.",
              given, shown, shown);
  }
  job->samples = given == 1 ? 0 : (given > 0 ? given : shown);
  job->form = job->samples > 0 ? SIAC_FORM_SAMPLES : SIAC_FORM_MODAL;
  *oversampled = shown > 0 && shown == job->samples;
  if (job->samples != cache->samples) {
    siac_mesh_cache_ungroup(cache);
    SIAC_TRY(job->samples > 0 ? siac_join_sample_blocks(&cache->mesh->elements, job->samples,
                                                        &cache->grouped, call->error)
                              : SIAC_OK);
    cache->samples = job->samples;
  }
  return job->samples > 0 || given == 1 ? SIAC_OK
                                        : refuse_modes(job, cache->mesh->elements.dimension);
}

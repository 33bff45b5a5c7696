#include "import/nodal/element_values.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "base/values.h"

#include <math.h>

/* The elements are cut into a fixed number of parts, so that sums do not depend on the threads. */
enum { PARTS = 16 };

static int piece_of(const siac_elements* elements, int64_t element) {
  int low = 0;
  for (int high = elements->piece_count; high - low > 1;) {
    const int middle = (low + high) / 2;
    *(elements->piece_at[middle] <= element ? &low : &high) = middle;
  }
  return low;
}

static const siac_node_set* load(const siac_element_values* values, int64_t element, int component,
                                 double* loaded) {
  const siac_elements* elements = values->elements;
  const siac_node_set* set = &elements->types[elements->type_of[element]].nodes;
  const void* piece = values->pieces[piece_of(elements, element)];
  const uint32_t* nodes = elements->nodes + elements->node_at[element];
  for (int node = 0; node < set->key.count; ++node) {
    loaded[node] =
        siac_value_at(piece, values->type, (int64_t)nodes[node] * values->components + component);
  }
  return set;
}

/* An element counts as a line does, with the mean magnitude of its entries of each degree. */
static void add_element(const siac_node_set* set, const double* loaded, siac_spectrum* spectrum) {
  const double share = 1.0 / set->key.count;
  double size = 0;
  for (int node = 0; node < set->key.count; ++node) {
    size += fabs(loaded[node]) * share;
  }
  if (!isfinite(size)) {
    return;
  }
  double entries[SIAC_MAX_ELEMENT_NODES];
  siac_node_set_spectrum(set, loaded, set->key.count, entries);
  spectrum->peak = fmax(spectrum->peak, size);
  for (int first = 0, end = 0; first < set->key.count; first = end) {
    const int degree = siac_mode_degree(&set->modes, first);
    end = siac_modes_up_to(&set->modes, degree);
    double sum = 0;
    double largest = spectrum->largest[degree];
    for (int entry = first; entry < end; ++entry) {
      sum += fabs(entries[entry]);
      largest = fabs(entries[entry]) > largest ? fabs(entries[entry]) : largest;
    }
    spectrum->largest[degree] = largest;
    spectrum->sum[degree] += sum / (end - first);
    spectrum->size[degree] += size;
  }
}

typedef struct spectrum_survey {
  const siac_element_values* values;
  int component;
  int64_t draws;
  siac_spectrum* parts; /* [part][type] */
} spectrum_survey;

static void survey_part(void* context, int64_t part, int worker) {
  (void)worker;
  const spectrum_survey* job = context;
  const siac_elements* elements = job->values->elements;
  for (int64_t draw = part * job->draws / PARTS; draw < (part + 1) * job->draws / PARTS; ++draw) {
    const int64_t element = siac_sample_index(draw, job->draws, elements->count);
    double loaded[SIAC_MAX_ELEMENT_NODES];
    add_element(load(job->values, element, job->component, loaded), loaded,
                job->parts + part * elements->type_count + elements->type_of[element]);
  }
}

siac_status siac_element_spectra(const siac_element_values* values, int component, int64_t draws,
                                 const siac_execution* execution, siac_spectrum* spectra,
                                 siac_error* error) {
  const int types = values->elements->type_count;
  spectrum_survey job = {values, component, siac_min(draws, values->elements->count),
                         siac_allocate_zeroed(PARTS * types, sizeof *spectra)};
  const siac_status status = job.parts
                                 ? siac_parallel_for(execution, PARTS, survey_part, &job, error)
                                 : SIAC_FAIL_MEMORY(error, "finding the degree");
  memset(spectra, 0, (size_t)types * sizeof *spectra);
  for (int i = 0; status == SIAC_OK && i < PARTS * types; ++i) {
    siac_spectrum_merge(spectra + i % types, job.parts + i);
  }
  free(job.parts);
  return status;
}

typedef struct mode_fitting {
  const siac_element_values* values;
  const siac_polynomials* data;
  int fitted_modes[SIAC_MAX_ELEMENT_TYPES];
} mode_fitting;

static int64_t fit_elements(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const mode_fitting* job = context;
  double loaded[SIAC_MAX_ELEMENT_NODES] = {0};
  double modes[SIAC_MAX_ELEMENT_NODES] = {0};
  for (int64_t element = first; element < end; ++element) {
    const int type = job->values->elements->type_of[element];
    for (int c = 0; c < job->data->components; ++c) {
      const siac_node_set* set = load(job->values, element, c, loaded);
      double* numbers = siac_polynomial_of(job->data, element, c);
      /* Less one of them, the values keep their digits, and a constant stays exact. */
      const double offset = loaded[0];
      double least = offset;
      double greatest = offset;
      for (int node = 0; node < set->key.count; ++node) {
        least = loaded[node] < least ? loaded[node] : least;
        greatest = loaded[node] > greatest ? loaded[node] : greatest;
        loaded[node] -= offset;
      }
      numbers[SIAC_LEAST] = least;
      numbers[SIAC_GREATEST] = greatest;
      siac_node_set_fit(set, loaded, job->fitted_modes[type], modes);
      modes[0] += offset;
      for (int mode = 0; mode < job->data->stride - SIAC_FIRST_MODE; ++mode) {
        numbers[SIAC_FIRST_MODE + mode] = mode < job->data->count[type] ? modes[mode] : 0;
      }
    }
  }
  return -1;
}

siac_status siac_element_modes_fit(const siac_element_values* values, const int* fitted,
                                   const siac_execution* execution, const siac_polynomials* data,
                                   siac_error* error) {
  mode_fitting job = {values, data, {0}};
  for (int type = 0; type < values->elements->type_count; ++type) {
    job.fitted_modes[type] =
        siac_modes_up_to(&values->elements->types[type].nodes.modes, fitted[type]);
  }
  return siac_scan(execution, values->elements->count, 8 * (int64_t)data->stride * data->components,
                   fit_elements, &job, NULL, error);
}

/* The true degree of values that may be oversampled. */
#include "base/communicator.h"
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "base/values.h"
#include "base/vote.h"
#include "import/nodal/nodes.h"
#include "import/nodal/spectrum.h"

#include <stdlib.h>

/* The elements are cut into a fixed number of parts, so that sums do not depend on the threads. */
enum { SAMPLED_VALUES = 1 << 13, PARTS = 64 };

typedef struct survey {
  siac_nodal_data data;
  siac_orthonormal polynomials[3];
  siac_peers peers;
  int component;
  siac_spectrum parts[PARTS];
  double* scratch;
} survey;

static void add_element(const survey* job, int64_t element, int worker, siac_spectrum* spectrum) {
  const siac_nodal_data* data = &job->data;
  double* values = job->scratch + worker * (data->size + SIAC_SCRATCH_GAP);
  siac_values_load(data->values.data, data->values.type,
                   (element * data->values.components + job->component) * data->size, data->size,
                   values);
  for (int axis = 0, inner = 1; axis < data->grid.dimension; ++axis) {
    const int count = data->nodes.count[axis];
    siac_spectrum_add(spectrum, job->polynomials + axis, values, data->size / (inner * count),
                      inner);
    inner *= count;
  }
}

static void survey_part(void* context, int64_t part, int worker) {
  survey* job = context;
  const int64_t length = siac_divide_up(job->data.elements, PARTS);
  const int64_t end = siac_min((part + 1) * length, job->data.elements);
  siac_spectrum spectrum = {0};
  for (int64_t element = part * length; element < end; ++element) {
    add_element(job, element, worker, &spectrum);
  }
  job->parts[part] = spectrum;
}

/* Raises `degree` to that of all the processes' spectra together. */
static siac_status raise_degree(const survey* job, const siac_spectrum* own, double rounding,
                                int* degree, siac_error* error) {
  siac_spectrum all = *own;
  SIAC_TRY(siac_all_reduce(&job->peers, &all, sizeof all, siac_spectra_merge, error));
  *degree = (int)siac_max(*degree, siac_spectrum_degree(&all, rounding));
  return SIAC_OK;
}

static siac_spectrum sample_spectrum(const survey* job) {
  const int64_t draws =
      siac_min(job->data.elements, siac_divide_up(SAMPLED_VALUES, job->data.size));
  siac_spectrum spectrum = {0};
  for (int64_t draw = 0; draw < draws; ++draw) {
    add_element(job, siac_sample_index(draw, draws, job->data.elements), 0, &spectrum);
  }
  return spectrum;
}

/* A sample is enough to keep the highest degree; lowering it takes every element. */
static siac_status find_degree(survey* job, double rounding, const siac_execution* execution,
                               int* degree, siac_error* error) {
  const int* counts = job->data.nodes.count;
  const int highest = (int)siac_max(counts[0], siac_max(counts[1], counts[2])) - 1;
  const int components = job->data.values.components;
  for (job->component = 0; job->component < components; ++job->component) {
    const siac_spectrum sample = sample_spectrum(job);
    *degree = 0;
    SIAC_TRY(raise_degree(job, &sample, rounding, degree, error));
    if (*degree == highest) {
      return SIAC_OK;
    }
  }
  *degree = 0;
  siac_execution within = *execution;
  within.progress = NULL;
  for (job->component = 0; job->component < components && *degree < highest; ++job->component) {
    SIAC_TRY(siac_report_progress(execution, (double)job->component / components, error));
    SIAC_TRY(siac_parallel_for(&within, PARTS, survey_part, job, error));
    for (int part = 1; part < PARTS; ++part) {
      siac_spectrum_merge(job->parts, job->parts + part);
    }
    SIAC_TRY(raise_degree(job, job->parts, rounding, degree, error));
  }
  return SIAC_OK;
}

siac_status siac_nodal_degree(const siac_grid* grid, const siac_nodes* nodes,
                              const siac_coefficients* values, double rounding,
                              const siac_execution* execution, int* degree, siac_error* error) {
  return siac_nodal_degree_shared(grid, nodes, values, rounding, NULL, execution, degree, error);
}

static siac_status adopt_and_find(const siac_grid* grid, const siac_nodes* nodes,
                                  const siac_coefficients* values, double rounding,
                                  const siac_peers* peers, const siac_execution* execution,
                                  int* degree, siac_error* error) {
  if (!degree) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The degree is null. Give it an address.");
  }
  siac_nodal_data data;
  siac_peers sharing;
  siac_execution adopted;
  SIAC_TRY(siac_peers_adopt(&sharing, peers, error));
  SIAC_TRY(siac_nodal_adopt(&data, grid, nodes, values, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  survey* job = siac_allocate_zeroed(1, sizeof *job);
  double* scratch =
      siac_allocate_aligned(adopted.threads * (data.size + SIAC_SCRATCH_GAP), sizeof *scratch);
  siac_status status = job && scratch ? SIAC_OK : SIAC_FAIL_MEMORY(error, "finding the degree");
  if (status == SIAC_OK) {
    job->data = data;
    job->peers = sharing;
    job->scratch = scratch;
    for (int axis = 0; axis < 3; ++axis) {
      siac_orthonormal_on(data.nodes.count[axis], data.nodes.position[axis],
                          job->polynomials + axis);
    }
    status = find_degree(job, rounding, &adopted, degree, error);
  }
  free(scratch);
  free(job);
  return status;
}

siac_status siac_nodal_degree_shared(const siac_grid* grid, const siac_nodes* nodes,
                                     const siac_coefficients* values, double rounding,
                                     const siac_peers* peers, const siac_execution* execution,
                                     int* degree, siac_error* error) {
  siac_vote vote;
  SIAC_TRY(siac_vote_open(&vote, peers, error));
  const siac_status status = adopt_and_find(grid, nodes, values, rounding,
                                            peers ? &vote.peers : NULL, execution, degree, error);
  return siac_vote_close(&vote, status, error);
}

/* DG data written as values at the centres of small equal cells. */
#include "base/error.h"
#include "base/integers.h"
#include "base/scan.h"
#include "base/values.h"
#include "import/nodal/nodes.h"
#include "import/nodal/spectrum.h"

#include <math.h>

enum { GLANCED_LINES = 64, SAMPLED_LINES = 2048, FEWEST_ELEMENTS = 3 };
/* How much worse than within an element the fit must be across its edge. */
static const double CONTRAST = 8;

static siac_status adopt_cells(siac_nodal_data* adopted, const siac_grid* cells,
                               const siac_coefficients* samples, siac_error* error) {
  const siac_nodes centre = siac_nodes_defaults(1);
  return siac_nodal_adopt(adopted, cells, &centre, samples, error);
}

static int divides(const siac_grid* cells, int per_element) {
  int whole = 1;
  for (int axis = 0; axis < cells->dimension; ++axis) {
    whole &= cells->elements[axis] % per_element == 0;
  }
  return whole;
}

/* Lines of one component, as long as an element. */
typedef struct line_survey {
  const siac_nodal_data* data;
  siac_orthonormal polynomials;
  int component;
  double rounding;
} line_survey;

/* Adds the line that starts `shift` cells into a sampled element, unless it would leave the grid.
 * Returns the element's index along the axis. */
static int64_t add_line(const line_survey* job, int axis, int64_t cell, int shift,
                        siac_spectrum* spectrum) {
  const siac_coefficients* values = &job->data->values;
  const int64_t* cells = job->data->grid.elements;
  const int count = job->polynomials.count;
  const int64_t stride = axis == 0 ? 1 : (axis == 1 ? cells[0] : cells[0] * cells[1]);
  const int64_t index = cell / stride % cells[axis];
  const int64_t start = index - index % count + shift;
  if (start + count <= cells[axis]) {
    double line[SIAC_MAX_NODES];
    for (int i = 0; i < count; ++i) {
      const int64_t at = cell + (start + i - index) * stride;
      line[i] = siac_value_at(values->data, values->type, at * values->components + job->component);
    }
    siac_spectrum_add(spectrum, &job->polynomials, line, 1, 1);
  }
  return index / count;
}

static siac_spectrum survey_lines(const line_survey* job, int shift, int64_t wanted) {
  const int64_t cells = job->data->elements;
  const int64_t draws = siac_min(cells, wanted);
  siac_spectrum spectrum = {0};
  for (int axis = 0; axis < job->data->grid.dimension; ++axis) {
    for (int64_t draw = 0; draw < draws; ++draw) {
      add_line(job, axis, siac_sample_index(draw, draws, cells), shift, &spectrum);
    }
  }
  return spectrum;
}

/* Whether the fit fails across two edges in a row. Finite volumes with a step fail across one. */
static int breaks_repeatedly(const line_survey* job, int degree) {
  const int64_t cells = job->data->elements;
  const int64_t draws = siac_min(cells, SAMPLED_LINES);
  for (int axis = 0; axis < job->data->grid.dimension; ++axis) {
    uint64_t broken = 0; /* a bit for each edge, modulo 64 */
    for (int64_t draw = 0; draw < draws; ++draw) {
      siac_spectrum line = {0};
      const int64_t edge = add_line(job, axis, siac_sample_index(draw, draws, cells),
                                    job->polynomials.count / 2, &line);
      const double level = siac_spectrum_level(&line, degree + 1);
      broken |= (uint64_t)(level > CONTRAST * siac_spectrum_noise(job->rounding)) << edge % 64;
      if (broken & broken >> 1) {
        return 1;
      }
    }
  }
  return 0;
}

static int fails_across_edges(const line_survey* job, const siac_spectrum* within, int degree) {
  const siac_spectrum across = survey_lines(job, job->polynomials.count / 2, SAMPLED_LINES);
  int worse = 0;
  for (int n = degree + 1; n < job->polynomials.count; ++n) {
    const double noise =
        fmax(siac_spectrum_level(within, n), siac_spectrum_noise(job->rounding) / 2);
    worse |= siac_spectrum_level(&across, n) > CONTRAST * noise;
  }
  return worse && breaks_repeatedly(job, degree);
}

static int shows_elements(const siac_nodal_data* data, int per_element, double rounding) {
  line_survey job = {.data = data, .rounding = rounding};
  const siac_nodes centres = siac_nodes_defaults(per_element);
  siac_orthonormal_on(per_element, centres.position[0], &job.polynomials);
  const int64_t highest = siac_min(per_element - 2, SIAC_MAX_DEGREE);
  int shown = 0;
  for (; job.component < data->values.components; ++job.component) {
    const siac_spectrum glance = survey_lines(&job, 0, GLANCED_LINES);
    if (siac_spectrum_degree(&glance, CONTRAST * rounding) > highest) {
      return 0;
    }
    const siac_spectrum within = survey_lines(&job, 0, SAMPLED_LINES);
    const int degree = siac_spectrum_degree(&within, rounding);
    if (degree > highest) {
      return 0;
    }
    shown = shown || (degree > 0 && fails_across_edges(&job, &within, degree));
  }
  return shown;
}

siac_status siac_samples_detect(const siac_grid* cells, const siac_coefficients* samples,
                                double rounding, int* per_element, siac_error* error) {
  if (!per_element) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The result is null. Give it an address.");
  }
  siac_nodal_data data;
  SIAC_TRY(adopt_cells(&data, cells, samples, error));
  const int64_t* counts = data.grid.elements;
  const int64_t longest = siac_max(counts[0], siac_max(counts[1], counts[2]));
  *per_element = 0;
  for (int tried = (int)siac_min(longest / FEWEST_ELEMENTS, SIAC_MAX_NODES);
       tried > 2 && *per_element == 0; --tried) {
    if (divides(&data.grid, tried) && shows_elements(&data, tried, rounding)) {
      *per_element = tried;
    }
  }
  return SIAC_OK;
}

typedef struct regrouping {
  siac_nodal_data data;
  int per_element[3];
  void* gathered;
} regrouping;

/* An item is a row of cells along x. */
static int64_t regroup_rows(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const regrouping* job = context;
  const siac_coefficients values = job->data.values;
  const int64_t* cells = job->data.grid.elements;
  const int* m = job->per_element;
  const int64_t size = m[0] * m[1] * m[2];
  for (int64_t row = first; row < end; ++row) {
    const int64_t j = row % cells[1];
    const int64_t k = row / cells[1];
    const int64_t element = (k / m[2] * (cells[1] / m[1]) + j / m[1]) * (cells[0] / m[0]);
    int64_t to = element * values.components * size + (k % m[2] * m[1] + j % m[1]) * m[0];
    for (int64_t cell = row * cells[0]; cell < (row + 1) * cells[0]; cell += m[0]) {
      for (int component = 0; component < values.components; ++component, to += size) {
        for (int i = 0; i < m[0]; ++i) {
          const int64_t from = (cell + i) * values.components + component;
          siac_value_put(job->gathered, values.type, to + i,
                         siac_value_at(values.data, values.type, from));
        }
      }
    }
  }
  return -1;
}

siac_status siac_samples_gather(const siac_grid* cells, const siac_coefficients* samples,
                                int per_element, void* gathered, const siac_execution* execution,
                                siac_error* error) {
  regrouping job = {.gathered = gathered};
  siac_execution adopted;
  SIAC_TRY(adopt_cells(&job.data, cells, samples, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  const siac_grid* grid = &job.data.grid;
  if (!gathered || per_element < 1 || per_element > SIAC_MAX_NODES || !divides(grid, per_element)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The result is null, or %d samples an element do not fit. Give 1 to %d, "
                     "dividing the cells along every axis.",
                     per_element, SIAC_MAX_NODES);
  }
  for (int axis = 0; axis < 3; ++axis) {
    job.per_element[axis] = axis < grid->dimension ? per_element : 1;
  }
  return siac_scan(&adopted, grid->elements[1] * grid->elements[2],
                   grid->elements[0] * job.data.values.components, regroup_rows, &job, NULL, error);
}

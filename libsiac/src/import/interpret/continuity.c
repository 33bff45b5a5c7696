#include "import/interpret/continuity.h"

#include "base/collectives.h"
#include "base/values.h"
#include "mesh/faces.h"

#include <math.h>

enum { SAMPLED_FACES = 1024 };

/* An element that is cut m times along each edge has jumps at one face in m, and kinks at the
 * others. DG data of degree 1 have no kink without a jump. */
static int looks_divided(const siac_face_survey* faces) {
  return faces->kinks > 0.3 * faces->points && faces->jumps > faces->points / (2 * SIAC_MAX_NODES);
}

/* For values at the corners of the cells. Each face is looked at along one edge. */
static siac_face_survey survey_axis(const siac_grid* grid, const siac_dg_array* array, int axis) {
  const siac_tuples* values = &array->values;
  const int64_t* counts = grid->elements;
  const int64_t stride = axis == 0 ? 1 : (axis == 1 ? counts[0] : counts[0] * counts[1]);
  const int64_t draws = siac_min(values->count, SAMPLED_FACES);
  siac_face_survey faces = {0};
  for (int64_t draw = 0; draw < draws; ++draw) {
    const int64_t element = siac_sample_index(draw, draws, values->count);
    const int64_t index = element / stride % counts[axis];
    if (index + 1 == counts[axis]) {
      continue;
    }
    double u[4];
    for (int i = 0; i < 4; ++i) {
      u[i] = siac_value_at(values->data, values->type,
                           (element + i / 2 * stride) * values->width + (i % 2 << axis));
    }
    const double noise = 16 * fmax(array->rounding, 1e-14) * (fabs(u[0]) + fabs(u[1]) + fabs(u[3]));
    const int jumps = fabs(u[2] - u[1]) > noise;
    faces.points += 1;
    faces.jumps += jumps;
    const double face = siac_grid_edge(grid, axis, index + 1);
    const double below = face - siac_grid_edge(grid, axis, index);
    const double above = siac_grid_edge(grid, axis, index + 2) - face;
    const double kink = ((u[3] - u[2]) / above - (u[1] - u[0]) / below) * fmin(below, above);
    faces.kinks += !jumps && fabs(kink) > 4 * noise;
  }
  return faces;
}

static int is_linear(const siac_dg_array* array, int dimension) {
  const int* degree = array->element.degree;
  return degree[0] == 1 && degree[dimension / 2] == 1 && degree[dimension - 1] == 1;
}

static siac_status inspect_grid(siac_call* call, const siac_dg_data* data,
                                const siac_dg_array* array, int* continuous, int* divided) {
  const int corners =
      is_linear(array, data->grid.dimension) && array->element.basis >= SIAC_BASIS_LOBATTO_NODES;
  for (int axis = 0; corners && axis < data->grid.dimension; ++axis) {
    const siac_face_survey faces = survey_axis(&data->grid, array, axis);
    *divided |= looks_divided(&faces);
  }
  const siac_coefficients view = siac_tuples_as_coefficients(&array->values, array->components);
  return siac_inspect_continuity(&data->grid, &array->element, &view, array->rounding, continuous,
                                 call->error);
}

static siac_status inspect_elements(siac_call* call, const siac_dg_data* data,
                                    const siac_dg_array* array, int* continuous, int* divided) {
  siac_face_survey faces = siac_survey_faces(data->mesh, &array->polynomials, array->rounding);
  SIAC_TRY(siac_reduce_sum(call, &faces.points));
  SIAC_TRY(siac_reduce_sum(call, &faces.jumps));
  SIAC_TRY(siac_reduce_sum(call, &faces.kinks));
  *continuous = faces.jumps == 0 && faces.kinks > 0;
  *divided = is_linear(array, data->grid.dimension) && looks_divided(&faces) &&
             faces.kinks + faces.jumps > 0.9 * faces.points && faces.jumps < 0.6 * faces.points;
  return SIAC_OK;
}

static int is_of_high_degree(const siac_dg_array* array, int dimension) {
  const int* degree = array->element.degree;
  return degree[0] > 1 || degree[dimension / 2] > 1 || degree[dimension - 1] > 1;
}

/* Continuous data of degree 2 or more are what finite and spectral elements give, and they gain.
 * Those of degree 1 are most often what is left of better data. */
siac_status siac_check_continuity(const siac_interpretation* job, const siac_dg_data* data) {
  siac_call* call = job->call;
  int high = 0;
  for (int i = 0; i < data->array_count; ++i) {
    high |= is_of_high_degree(data->arrays + i, data->grid.dimension);
  }
  if (high && job->layout.merged) {
    return SIAC_OK;
  }
  if (job->layout.merged && data->array_count > 0) {
    SIAC_WARN(call, SIAC_MESSAGE_MERGED_POINTS,
              "Neighbouring cells share their points, and hold degree 1 at most: the output was "
              "averaged, or its points were merged, as by `merging points`. Any DG jumps are lost "
              "and each cell was taken for an element, so filtering will not make the field more "
              "accurate. Filter the solver's own elements, before any merging.");
    return SIAC_OK;
  }
  const char** names = NULL;
  int count = 0;
  SIAC_SCRATCH(call, names, data->array_count);
  for (const siac_dg_array* array = data->arrays; array < data->arrays + data->array_count;
       ++array) {
    if (is_of_high_degree(array, data->grid.dimension)) {
      continue;
    }
    int continuous = 0;
    int divided = 0;
    SIAC_TRY(
        (data->mesh ? inspect_elements : inspect_grid)(call, data, array, &continuous, &divided));
    if (divided && job->form == SIAC_FORM_NODAL) {
      SIAC_WARN(call, SIAC_MESSAGE_MISREAD,
                "'%s' is probably misread. It jumps between some linear cells and only bends "
                "between the others, as if several cells with points of their own made up one "
                "element. Each was taken for an element of degree 1, which gains nothing. Have the "
                "cells of an element share their points, or write Lagrange cells.",
                array->name);
    }
    if (continuous) {
      names[count++] = array->name;
    }
  }
  if (count > 0) {
    /* Modes, or a neighbour with jumps or of a higher degree, show that the solver's own
     * polynomials were written. */
    const int likely_lost = job->form != SIAC_FORM_MODAL && count == data->array_count;
    siac_say(call, likely_lost ? SIAC_SEVERITY_WARNING : SIAC_SEVERITY_HINT,
             SIAC_MESSAGE_CONTINUOUS,
             "There are no jumps between elements in %s, of degree 1: the data are continuous, or "
             "were averaged or interpolated for output, so filtering may not make them more "
             "accurate. Write the DG solution itself.",
             siac_quoted_list(call, names, count));
  }
  return SIAC_OK;
}

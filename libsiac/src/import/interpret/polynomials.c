#include "import/interpret/polynomials.h"

#include "import/interpret/samples.h"

#include <math.h>

/* A user gives the degree where noise defeats detection, so modes near the noise do not contradict
 * it. */
static const double DOUBT_FACTOR = 32;
static const double LEAST_DOUBT = 1e-10;

static siac_element element_for(const siac_nodal_form* form, int found) {
  const siac_assumptions* assumed = &form->job->assumed;
  siac_element element = siac_element_defaults(0);
  for (int axis = 0; axis < form->job->grid.dimension; ++axis) {
    /* One degree for all the axes does not ask more of an axis than its nodes hold. */
    const int wanted = assumed->degree_count > 0 ? assumed->degrees[axis] : found;
    element.degree[axis] =
        wanted > form->highest ? wanted : (int)siac_min(wanted, form->nodes.count[axis] - 1);
  }
  return element;
}

static int uses_every_node(const siac_nodal_form* form, siac_element element) {
  int every = 1;
  for (int axis = 0; axis < form->job->grid.dimension; ++axis) {
    every &= element.degree[axis] + 1 == form->nodes.count[axis];
  }
  return every;
}

static int degree_is_settled(const siac_nodal_form* form) {
  return form->job->assumed.degree_count > 0 && uses_every_node(form, element_for(form, 0));
}

siac_status siac_nodal_form_make(const siac_interpretation* job, siac_nodal_form* form) {
  *form = (siac_nodal_form){.job = job,
                            .nodes = job->layout.nodes ? *job->layout.nodes
                                                       : siac_nodes_defaults(job->samples)};
  for (int axis = 0; axis < job->grid.dimension; ++axis) {
    form->highest = (int)siac_max(form->highest, form->nodes.count[axis] - 1);
  }
  if (job->form != SIAC_FORM_SAMPLES) {
    return SIAC_OK;
  }
  int shown = job->samples;
  if (job->options.samples_in_input != 0) {
    SIAC_TRY(siac_detect_samples(job, &job->fields, &shown));
  }
  form->oversampled = shown == job->samples && !degree_is_settled(form);
  if (shown != 0 && shown != job->samples) {
    SIAC_WARN(job->call, SIAC_MESSAGE_MISREAD,
              "The samples are probably misread: `samples_in_input` is %d, but they are "
              "polynomials in blocks of %d cells. Set it to %d.",
              job->samples, shown, shown);
  }
  return SIAC_OK;
}

siac_status siac_check_degree(const siac_interpretation* job, int highest,
                              const siac_dg_array* array, int found) {
  siac_call* call = job->call;
  const int* k = array->element.degree;
  const int degree = (int)siac_max(k[0], siac_max(k[1], k[2]));
  const int samples = job->form == SIAC_FORM_SAMPLES;
  if (degree > highest) {
    return SIAC_FAIL(
        call->error, SIAC_ERROR_ARGUMENT,
        "A `degree` of %d needs %d values along each axis of an element, and the input has %d. %s",
        degree, degree + 1, highest + 1,
        job->layout.merged
            ? "Its points are merged, as by `merging points`: filter the solver's own file."
            : "Lower `degree`, or have the solver write more subdivisions or high-order cells: "
              "output cut down to fewer nodes has lost the polynomial.");
  }
  if (degree > SIAC_MAX_DEGREE) {
    return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                     "'%s' has %d values along an axis of an element, and they are not a "
                     "polynomial of degree %d or less. Check %s, or set `degree` to project on a "
                     "lower one.",
                     array->name, highest + 1, SIAC_MAX_DEGREE,
                     samples ? "`samples_in_input`" : "that its points were not merged");
  }
  if (degree < found) {
    SIAC_WARN(
        call, SIAC_MESSAGE_DEGREE_CUT,
        "'%s' holds polynomials of degree %d, which `degree` %d cuts down by projection. %s%s",
        array->name, found, degree,
        found > SIAC_MAX_DEGREE
            ? "Check `degree`"
            : siac_text(call, "Unless that is meant, set `degree` to %d", found),
        samples ? ", and check `samples_in_input`." : ".");
  }
  return SIAC_OK;
}

double siac_degree_rounding(const siac_interpretation* job, const siac_dg_array* array) {
  return job->assumed.degree_count > 0 ? fmax(DOUBT_FACTOR * array->rounding, LEAST_DOUBT)
                                       : array->rounding;
}

void siac_say_left_out(siac_call* call, const char* name) {
  SIAC_HINT(call, SIAC_MESSAGE_LEFT_OUT,
            "Left out '%s', which is not a polynomial in each element.", name);
}

static siac_status project(const siac_nodal_form* form, int found, siac_dg_array* array) {
  siac_call* call = form->job->call;
  const siac_tuples given = array->values;
  const siac_grid row = siac_row_of_elements(form->job->grid.dimension, given.count);
  const siac_coefficients view = siac_tuples_as_coefficients(&given, array->components);
  const int64_t modes = siac_count_modes(&array->element, row.dimension);
  SIAC_TRY(siac_tuples_allocate(call, SIAC_TYPE_DOUBLE, array->components * modes, given.count,
                                &array->values));
  SIAC_TRY(siac_dg_find_range(call, &given, array));
  if (given.count > 0) {
    SIAC_TRY(siac_nodal_project(&row, &form->nodes, &view, (int)siac_min(found, SIAC_MAX_DEGREE),
                                &array->element, (double*)array->values.data,
                                siac_call_phase(call, 0.75, 1), call->error));
  }
  siac_scope_free(&call->scratch, given.data);
  return SIAC_OK;
}

siac_status siac_find_polynomials(const siac_nodal_form* form, siac_dg_array* array, int* kept) {
  const siac_interpretation* job = form->job;
  int found = form->highest;
  if (!degree_is_settled(form)) {
    const double rounding = siac_degree_rounding(job, array);
    SIAC_TRY(siac_find_degree(job, &form->nodes, &array->values, array->components, rounding,
                              siac_call_phase(job->call, 0.5, 0.75), &found));
  }
  *kept = !(form->oversampled && found == form->highest && job->options.array_count == 0);
  if (!*kept) {
    siac_say_left_out(job->call, array->name);
    siac_scope_free(&job->call->scratch, array->values.data);
    return SIAC_OK;
  }
  array->element = element_for(form, found);
  SIAC_TRY(siac_check_degree(job, form->highest, array, found));
  return uses_every_node(form, array->element) &&
                 siac_nodes_basis(&form->nodes, job->grid.dimension, &array->element.basis)
             ? SIAC_OK
             : project(form, found, array);
}

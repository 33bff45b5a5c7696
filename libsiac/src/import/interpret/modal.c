#include "import/interpret/modal.h"

#include "base/collectives.h"
#include "import/inspect/order.h"
#include "import/inspect/readings.h"
#include "import/interpret/excerpt.h"

static int highest_degree(const siac_element* element, int dimension) {
  return (int)siac_max(element->degree[0],
                       siac_max(element->degree[dimension / 2], element->degree[dimension - 1]));
}

static siac_status weigh_modes(const siac_interpretation* job, const siac_candidate* field,
                               siac_mode_evidence* evidence) {
  siac_call* call = job->call;
  siac_range box[3];
  siac_tuples values;
  double rounding = 0.0;
  siac_choose_excerpt(call, &job->grid, SIAC_NO_AXIS, box);
  SIAC_TRY(siac_gather_field(job, field, box, &call->quiet, &values));
  SIAC_TRY(siac_field_rounding(job, field, &rounding));
  *evidence = SIAC_MODES_UNCLEAR;
  if (values.count > 0) {
    const siac_grid grid = siac_subgrid(&job->grid, box);
    const siac_coefficients view = siac_tuples_as_coefficients(&values, values.width);
    SIAC_TRY(siac_weigh_modes(&grid, &field->element, &view, rounding, evidence, call->error));
  }
  siac_scope_free(&call->scratch, values.data);
  double found = *evidence;
  SIAC_TRY(siac_reduce_max(call, &found));
  *evidence = (siac_mode_evidence)found;
  return SIAC_OK;
}

/* Where nothing says that a tuple holds modes, the jumps decide. Modes that change nothing are
 * likelier to be a vector's empty components if there are plain numbers beside them. */
static siac_status holds_constants(const siac_interpretation* job, const siac_candidate* field,
                                   int beside_scalars, int* constants) {
  siac_mode_evidence evidence = SIAC_MODES_UNCLEAR;
  SIAC_TRY(weigh_modes(job, field, &evidence));
  *constants = evidence == SIAC_MODES_UNLIKELY ||
               (evidence == SIAC_MODES_IDLE && beside_scalars && field->part_count == 1) ||
               (evidence != SIAC_MODES_LIKELY && siac_is_numbered_from_one(field) &&
                job->options.array_count == 0);
  if (*constants && field->part_count == 1) {
    /* Tuples longer than a vector may be modes in a basis that is not known here. */
    siac_say(job->call, field->width > 3 ? SIAC_SEVERITY_WARNING : SIAC_SEVERITY_HINT,
             SIAC_MESSAGE_DEGREE_ZERO,
             "Took '%s' for %d components of `degree` 0: as modes of any known basis, its numbers "
             "leave jumps that are no smaller. Set `degree` to settle it.",
             field->name, field->width);
  }
  return SIAC_OK;
}

/* Adds a field of degree 0 for each of the arrays that a candidate is made of. */
static void add_constants(const siac_candidate* field, siac_candidates* fields) {
  for (int part = 0; part < field->part_count; ++part) {
    fields->list[fields->count] = siac_candidate_of(&field->parts[part]);
    fields->list[fields->count++].element = siac_element_defaults(0);
  }
}

siac_status siac_choose_modal_fields(siac_interpretation* job, const siac_candidates* arrays,
                                     siac_misfit* worst, int* highest) {
  siac_call* call = job->call;
  const siac_assumptions* assumed = &job->assumed;
  const int dimension = job->grid.dimension;
  const int guessing =
      assumed->degree_count == 0 && !siac_assumptions_speak_of_modes(assumed) && !assumed->filtered;
  siac_candidates joined = *arrays;
  siac_candidates* fields = &job->fields;
  if (assumed->degree_count == 0 ||
      assumed->degrees[0] + assumed->degrees[1] + assumed->degrees[2] > 0) {
    SIAC_TRY(siac_join_modes(call, arrays, &joined));
  }
  int scalars = 0;
  int all_fit = 1;
  for (int i = 0; i < joined.count; ++i) {
    scalars |= joined.list[i].width == 1;
  }
  SIAC_SCRATCH(call, fields->list, arrays->count);
  fields->count = 0;
  for (int i = 0; i < joined.count; ++i) {
    siac_candidate field = joined.list[i];
    const int fits = siac_assumptions_fit(assumed, dimension, field.width, &field.element);
    int constants = 0;
    if (guessing && field.width > 1) {
      SIAC_TRY(holds_constants(job, &field, scalars, &constants));
    }
    if (constants || (!fits && guessing && siac_is_numbered_from_one(&field))) {
      add_constants(&field, fields);
    } else if (fits) {
      fields->list[fields->count++] = field;
      *highest = (int)siac_max(*highest, highest_degree(&field.element, dimension));
    } else {
      all_fit = 0;
      if (field.width > worst->width) {
        *worst = (siac_misfit){
            siac_explain_misfit(call, assumed, dimension, field.name, field.width), field.width};
      }
    }
  }
  const int named = job->options.array_count > 0;
  /* Beside modes, or tuples that may be modes, one number an element is a mark, not a solution. */
  const int lowest = !named && (*highest > 0 || worst->width > 1);
  const int count = all_fit || !named ? fields->count : 0;
  fields->count = 0;
  for (int i = 0; i < count; ++i) {
    if (highest_degree(&fields->list[i].element, dimension) >= lowest) {
      fields->list[fields->count++] = fields->list[i];
    }
  }
  return SIAC_OK;
}

/* Sets, for each number of a tuple in the expected order, its place in another. */
static siac_status find_places(siac_call* call, int dimension, siac_order order,
                               const siac_dg_array* array, int* places) {
  const int count = array->values.width / array->components;
  int* expected = NULL;
  int* stored = NULL;
  SIAC_SCRATCH(call, expected, 3 * count);
  SIAC_SCRATCH(call, stored, 3 * count);
  siac_order_modes(&array->element, dimension, SIAC_ORDER_EXPECTED, expected);
  if (!siac_order_modes(&array->element, dimension, order, stored)) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The `tuple_order` %s has no meaning for '%s' in %dD with %s. Choose another, "
                     "or check those settings.",
                     siac_order_name((int)order), array->name, dimension,
                     siac_describe_element(call, &array->element, dimension));
  }
  for (int mode = 0; mode < count; ++mode) {
    int at = 0;
    while (memcmp(stored + 3 * at, expected + 3 * mode, 3 * sizeof *stored) != 0) {
      ++at;
    }
    for (int c = 0; c < array->components; ++c) {
      places[c * count + mode] =
          siac_order_puts_components_first(order) ? at * array->components + c : c * count + at;
    }
  }
  return SIAC_OK;
}

siac_status siac_reorder_tuples(siac_call* call, int dimension, siac_order order, int back,
                                siac_dg_array* array) {
  const siac_tuples given = array->values;
  const size_t size = (size_t)siac_type_size(given.type);
  int* places = NULL;
  SIAC_SCRATCH(call, places, given.width);
  SIAC_TRY(find_places(call, dimension, order, array, places));
  SIAC_TRY(siac_tuples_allocate(call, given.type, given.width, given.count, &array->values));
  for (int64_t element = 0; element < given.count; ++element) {
    for (int i = 0; i < given.width; ++i) {
      memcpy(siac_tuple_at(&array->values, element) + (back ? places[i] : i) * size,
             siac_tuple_at(&given, element) + (back ? i : places[i]) * size, size);
    }
  }
  if (!back) {
    siac_scope_free(&call->scratch, given.data);
  }
  return SIAC_OK;
}

siac_status siac_take_modes(const siac_interpretation* job, const siac_candidate* field,
                            siac_dg_array* array) {
  const int modes = siac_count_modes(&field->element, job->grid.dimension);
  array->element = field->element;
  array->components = modes > 0 ? field->width / modes : 1;
  return job->assumed.order > 0 && modes > 1
             ? siac_reorder_tuples(job->call, job->grid.dimension, (siac_order)job->assumed.order,
                                   0, array)
             : SIAC_OK;
}

#include "import/interpret/guards.h"

#include "base/collectives.h"
#include "import/inspect/readings.h"
#include "import/interpret/continuity.h"
#include "import/interpret/excerpt.h"
#include "import/interpret/modal.h"

#include <math.h>

static const char* describe_reading(siac_call* call, const siac_reading* reading, int dimension,
                                    int with_order) {
  return siac_text(call, "%s%s%s", siac_describe_element(call, &reading->element, dimension),
                   with_order ? ", `tuple_order` " : "",
                   with_order ? siac_order_name((int)reading->order) : "");
}

/* Takes a copy of the array, since advice must be about the tuples as they were given. */
static siac_status check_reading(const siac_interpretation* job, const siac_grid* grid,
                                 siac_dg_array array, int* doubted) {
  siac_call* call = job->call;
  siac_reading given = {array.element, SIAC_ORDER_EXPECTED};
  if (job->assumed.order > 0 && array.values.width > array.components) {
    given.order = (siac_order)job->assumed.order;
    SIAC_TRY(siac_reorder_tuples(call, grid->dimension, given.order, 1, &array));
  }
  const siac_coefficients view = siac_tuples_as_coefficients(&array.values, array.components);
  siac_reading_doubts doubts;
  SIAC_TRY(siac_doubt_reading(grid, &given, &view, array.rounding, &doubts, call->error));
  const int with_order = given.order != SIAC_ORDER_EXPECTED || doubts.better.order != given.order;
  const int unsaid =
      doubts.rough && job->assumed.basis < 0 && array.values.width > array.components;
  if (doubts.factor > 0.0) {
    SIAC_WARN(call, SIAC_MESSAGE_MISREAD,
              "'%s' is probably misread. With %s the jumps between elements are %g times smaller "
              "than with %s. Check those settings.%s",
              array.name, describe_reading(call, &doubts.better, grid->dimension, with_order),
              round(doubts.factor), describe_reading(call, &given, grid->dimension, with_order),
              doubts.better.element.basis == SIAC_BASIS_ORTHONORMAL_LEGENDRE
                  ? " Unit Legendre fits as well, and differs by a constant factor."
                  : "");
  } else if (unsaid) {
    SIAC_WARN(call, SIAC_MESSAGE_MISREAD,
              "'%s' may be misread. Nothing says what its numbers are, and with %s the jumps "
              "between elements are as large as the field. No other reading is clearly better. "
              "Check how the solver writes its tuples, and then set `basis`.",
              array.name, describe_reading(call, &given, grid->dimension, with_order));
  }
  *doubted |= doubts.factor > 0.0 || unsaid;
  return SIAC_OK;
}

/* Sets the seams of each array along one axis, or along all. Only those of axes that are periodic,
 * or `supposed` to be, can be broken. */
static siac_status inspect_seams(const siac_interpretation* job, const siac_dg_data* data, int only,
                                 const int supposed[3], siac_seam (*seams)[3]) {
  siac_dg_data excerpt;
  SIAC_TRY(siac_fetch_excerpt(job->call, data, only, &excerpt));
  for (int axis = 0; axis < 3; ++axis) {
    /* What the solver recorded as periodic is not questioned. */
    excerpt.grid.periodic[axis] = (excerpt.grid.periodic[axis] || supposed[axis]) &&
                                  !job->assumed.periodic[data->frame.axes[axis]] &&
                                  (only == SIAC_NO_AXIS || only == axis);
  }
  for (int i = 0; i < excerpt.array_count; ++i) {
    const siac_dg_array* array = &excerpt.arrays[i];
    const siac_coefficients view = siac_tuples_as_coefficients(&array->values, array->components);
    siac_seam found[3];
    SIAC_TRY(siac_inspect_seams(&excerpt.grid, &array->element, &view, array->rounding, found,
                                job->call->error));
    for (int axis = 0; axis < data->grid.dimension; ++axis) {
      seams[i][axis] = only == SIAC_NO_AXIS || only == axis ? found[axis] : seams[i][axis];
    }
  }
  return SIAC_OK;
}

static siac_status inspect_every_axis(const siac_interpretation* job, const siac_dg_data* data,
                                      const int supposed[3], siac_seam (*seams)[3]) {
  /* One excerpt serves all the axes if it is the whole mesh. */
  const int whole =
      siac_is_alone(job->call) || siac_product3(data->grid.elements) <= SIAC_EXCERPT_ELEMENTS;
  for (int pass = 0; pass < (whole ? 1 : data->grid.dimension); ++pass) {
    SIAC_TRY(inspect_seams(job, data, whole ? SIAC_NO_AXIS : pass, supposed, seams));
  }
  return SIAC_OK;
}

static siac_status check_periodicity(const siac_interpretation* job, const siac_dg_data* data) {
  siac_call* call = job->call;
  siac_seam(*seams)[3] = NULL;
  const char** broken = NULL;
  SIAC_SCRATCH(call, seams, data->array_count);
  SIAC_SCRATCH(call, broken, data->array_count);
  int supposed[3] = {0, 0, 0};
  int again = 0;
  SIAC_TRY(inspect_every_axis(job, data, supposed, seams));
  for (int axis = 0; axis < data->grid.dimension; ++axis) {
    /* A solver that records periodicity has also said which axes have walls. */
    for (int i = 0; i < data->array_count && job->assumed.periodic_count == 0; ++i) {
      supposed[axis] |= seams[i][axis] == SIAC_SEAM_SMOOTH && !data->grid.periodic[axis];
    }
    again |= supposed[axis] && data->array_count > 1;
  }
  /* Advice to make an axis periodic must not draw a warning about another array. */
  SIAC_TRY(siac_reduce_any(call, &again));
  if (again) {
    SIAC_TRY(inspect_every_axis(job, data, supposed, seams));
  }
  for (int axis = 0; axis < data->grid.dimension; ++axis) {
    const int direction = data->frame.axes[axis];
    int count = 0;
    for (int i = 0; i < data->array_count; ++i) {
      if (seams[i][axis] == SIAC_SEAM_BROKEN) {
        broken[count++] = data->arrays[i].name;
      }
    }
    if (count > 0 && data->grid.periodic[axis]) {
      SIAC_WARN(call, SIAC_MESSAGE_NOT_PERIODIC,
                "`periodic[%d]` is on, but the axis does not look periodic: the ends of %s differ "
                "by far more than any jump inside, and will be smeared together. Turn "
                "`periodic[%d]` off, unless a shock lies just there.",
                direction, siac_quoted_list(call, broken, count), direction);
    } else if (count == 0 && supposed[axis]) {
      SIAC_HINT(call, SIAC_MESSAGE_LOOKS_PERIODIC,
                "The data look periodic along %c. If they are, turn `periodic[%d]` on for full "
                "accuracy at the ends.",
                "XYZ"[direction], direction);
    }
  }
  return SIAC_OK;
}

siac_status siac_check_jumps(const siac_interpretation* job, const siac_dg_data* data) {
  if (data->kind == SIAC_MESH_GENERAL) {
    return siac_check_continuity(job, data);
  }
  siac_dg_data excerpt;
  int doubted = 0;
  SIAC_TRY(siac_fetch_excerpt(job->call, data, SIAC_NO_AXIS, &excerpt));
  for (int i = 0; i < excerpt.array_count && job->form == SIAC_FORM_MODAL; ++i) {
    SIAC_TRY(check_reading(job, &excerpt.grid, excerpt.arrays[i], &doubted));
  }
  SIAC_TRY(siac_reduce_any(job->call, &doubted));
  if (doubted) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_check_continuity(job, data->mesh ? data : &excerpt));
  return check_periodicity(job, data);
}

#include "import/interpret/guards.h"

#include "base/collectives.h"
#include "import/inspect/readings.h"
#include "import/interpret/continuity.h"
#include "import/interpret/excerpt.h"
#include "import/interpret/modal.h"
#include "import/interpret/periodicity.h"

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
  const int rough = doubts.rough && array.values.width > array.components;
  if (doubts.factor > 0.0) {
    SIAC_WARN(call, SIAC_MESSAGE_MISREAD,
              "'%s' is probably misread. With %s the jumps between elements are %g times smaller "
              "than with %s. Check those settings.%s",
              array.name, describe_reading(call, &doubts.better, grid->dimension, with_order),
              round(doubts.factor), describe_reading(call, &given, grid->dimension, with_order),
              doubts.better.element.basis == SIAC_BASIS_ORTHONORMAL_LEGENDRE
                  ? " Unit Legendre fits as well, and differs by a constant factor."
                  : "");
  } else if (rough) {
    SIAC_WARN(
        call, SIAC_MESSAGE_MISREAD,
        "'%s' may be misread: with %s the jumps between elements are as large as the field. "
        "No other reading is clearly better. Check how the solver orders its modes and "
        "components, and then set `basis` and `tuple_order`. If those are right, the data are "
        "noise at this resolution.",
        array.name, describe_reading(call, &given, grid->dimension, with_order));
  }
  *doubted |= doubts.factor > 0.0 || rough;
  return SIAC_OK;
}

siac_status siac_check_jumps(const siac_interpretation* job, const siac_dg_data* data) {
  if (data->kind == SIAC_MESH_GENERAL) {
    SIAC_TRY(siac_check_continuity(job, data));
    return siac_check_periodicity(job, data);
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
  return siac_check_periodicity(job, data);
}

#include "import/interpret/guards.h"

#include "base/collectives.h"
#include "siac/inspect.h"

#include <math.h>

enum { INSPECTED_ELEMENTS = 1 << 15, NO_AXIS = -1 };

/* The middle of the mesh, but from end to end along one axis. */
static void choose_excerpt(const int64_t elements[3], int whole_axis, siac_range box[3]) {
  siac_ranges_whole(box, elements);
  while (siac_ranges_volume(box) > INSPECTED_ELEMENTS) {
    int longest = 0;
    int64_t length = 1;
    for (int axis = 0; axis < 3; ++axis) {
      if (axis != whole_axis && siac_range_length(box[axis]) > length) {
        longest = axis;
        length = siac_range_length(box[axis]);
      }
    }
    if (length == 1) {
      break;
    }
    box[longest].first = (elements[longest] - (length + 1) / 2) / 2;
    box[longest].end = box[longest].first + (length + 1) / 2;
  }
}

/* The data that the first rank inspects, as a whole of their own. The others get no arrays. */
static siac_status fetch_excerpt(siac_call* call, const siac_dg_data* data, int whole_axis,
                                 siac_dg_data* excerpt) {
  *excerpt = *data;
  if (siac_is_alone(call)) {
    return SIAC_OK;
  }
  siac_range box[3] = {{0, 0}, {0, 0}, {0, 0}};
  if (call->peers.rank == 0) {
    choose_excerpt(data->grid.elements, whole_axis, box);
    excerpt->grid = siac_subgrid(&data->grid, box);
  } else {
    excerpt->array_count = 0;
  }
  SIAC_SCRATCH(call, excerpt->arrays, data->array_count);
  for (int i = 0; i < data->array_count; ++i) {
    SIAC_TRY(siac_dg_fetch(call, data, &data->arrays[i], box, &excerpt->arrays[i]));
  }
  return SIAC_OK;
}

static const char* explain_order(siac_order order) {
  switch (order) {
  case SIAC_ORDER_LAST_AXIS_FIRST:
    return "its modes running with the last axis fastest, where x must be";
  case SIAC_ORDER_BY_TOTAL_DEGREE:
    return "its modes sorted by total degree, where Tensor modes must run with x fastest";
  default:
    return "its components running fastest, where all the modes of one must come together";
  }
}

static siac_status check_reading(siac_call* call, const siac_grid* grid, const siac_dg_array* array,
                                 int* doubted) {
  const siac_coefficients view = siac_tuples_as_coefficients(&array->values, array->components);
  siac_element better = siac_element_defaults(0);
  siac_order order = SIAC_ORDER_EXPECTED;
  double factor = 0.0;
  double order_factor = 0.0;
  SIAC_TRY(siac_inspect_reading(grid, &array->element, &view, array->rounding, &better, &factor,
                                call->error));
  SIAC_TRY(siac_inspect_order(grid, &array->element, &view, array->rounding, &order, &order_factor,
                              call->error));
  if (order_factor > factor) {
    SIAC_WARN(call, SIAC_MESSAGE_MISREAD,
              "'%s' is probably misread. The jumps between elements are %g times smaller with %s. "
              "Reorder its tuples.",
              array->name, round(order_factor), explain_order(order));
  } else if (factor > 0.0) {
    SIAC_WARN(call, SIAC_MESSAGE_MISREAD,
              "'%s' is probably misread. With %s the jumps between elements are %g times smaller "
              "than with %s. Check those settings.%s",
              array->name, siac_describe_element(call, &better, grid->dimension), round(factor),
              siac_describe_element(call, &array->element, grid->dimension),
              better.basis == SIAC_BASIS_ORTHONORMAL_LEGENDRE
                  ? " Unit Legendre fits as well, and differs by a constant factor."
                  : "");
  }
  *doubted |= factor > 0.0 || order_factor > 0.0;
  return SIAC_OK;
}

static siac_status check_continuity(const siac_interpretation* job, const siac_dg_data* data) {
  siac_call* call = job->call;
  if (job->layout.merged) {
    SIAC_WARN(call, SIAC_MESSAGE_MERGED_POINTS,
              "Neighbouring cells share their points: the output is continuous, or its points were "
              "merged, as by `merging points`. The DG jumps are lost and each cell was taken for "
              "an element, so filtering will not make the field more accurate. Filter the solver's "
              "discontinuous output, before any merging.");
    return SIAC_OK;
  }
  const char** names = NULL;
  int count = 0;
  SIAC_SCRATCH(call, names, data->array_count);
  for (const siac_dg_array* array = data->arrays; array < data->arrays + data->array_count;
       ++array) {
    const siac_coefficients view = siac_tuples_as_coefficients(&array->values, array->components);
    int continuous = 0;
    SIAC_TRY(siac_inspect_continuity(&data->grid, &array->element, &view, array->rounding,
                                     &continuous, call->error));
    if (continuous) {
      names[count++] = array->name;
    }
  }
  if (count > 0) {
    /* Modes, or a neighbour with jumps, show that the solver's own polynomials were written. */
    const int likely_lost = job->form != SIAC_FORM_MODAL && count == data->array_count;
    siac_say(call, likely_lost ? SIAC_SEVERITY_WARNING : SIAC_SEVERITY_HINT,
             SIAC_MESSAGE_CONTINUOUS,
             "There are no jumps between elements in %s: the data are continuous, or were averaged "
             "or interpolated for output, so filtering may not make them more accurate. Write the "
             "DG solution itself.",
             siac_quoted_list(call, names, count));
  }
  return SIAC_OK;
}

/* Sets the seams of each array along one axis, or along all. */
static siac_status inspect_seams(const siac_interpretation* job, const siac_dg_data* data, int only,
                                 siac_seam (*seams)[3]) {
  siac_dg_data excerpt;
  SIAC_TRY(fetch_excerpt(job->call, data, only, &excerpt));
  for (int axis = 0; axis < data->grid.dimension; ++axis) {
    /* What the solver recorded as periodic is not questioned. */
    excerpt.grid.periodic[axis] &=
        !job->assumed.periodic[data->frame.axes[axis]] && (only == NO_AXIS || only == axis);
  }
  for (int i = 0; i < excerpt.array_count; ++i) {
    const siac_dg_array* array = &excerpt.arrays[i];
    const siac_coefficients view = siac_tuples_as_coefficients(&array->values, array->components);
    siac_seam found[3];
    SIAC_TRY(siac_inspect_seams(&excerpt.grid, &array->element, &view, array->rounding, found,
                                job->call->error));
    for (int axis = 0; axis < data->grid.dimension; ++axis) {
      seams[i][axis] = only == NO_AXIS || only == axis ? found[axis] : seams[i][axis];
    }
  }
  return SIAC_OK;
}

static siac_status check_periodicity(const siac_interpretation* job, const siac_dg_data* data) {
  siac_call* call = job->call;
  siac_seam(*seams)[3] = NULL;
  const char** broken = NULL;
  SIAC_SCRATCH(call, seams, data->array_count);
  SIAC_SCRATCH(call, broken, data->array_count);
  /* One excerpt serves all the axes if it is the whole mesh. */
  const int whole = siac_is_alone(call) || siac_product3(data->grid.elements) <= INSPECTED_ELEMENTS;
  for (int pass = 0; pass < (whole ? 1 : data->grid.dimension); ++pass) {
    SIAC_TRY(inspect_seams(job, data, whole ? NO_AXIS : pass, seams));
  }
  for (int axis = 0; axis < data->grid.dimension; ++axis) {
    const int direction = data->frame.axes[axis];
    int count = 0;
    int smooth = 0;
    for (int i = 0; i < data->array_count; ++i) {
      smooth |= seams[i][axis] == SIAC_SEAM_SMOOTH;
      if (seams[i][axis] == SIAC_SEAM_BROKEN) {
        broken[count++] = data->arrays[i].name;
      }
    }
    if (count > 0) {
      SIAC_WARN(call, SIAC_MESSAGE_NOT_PERIODIC,
                "`periodic[%d]` is on, but the axis does not look periodic: the ends of %s differ "
                "by far more than any jump inside, and will be smeared together. Turn "
                "`periodic[%d]` off, unless a shock lies just there.",
                direction, siac_quoted_list(call, broken, count), direction);
    } else if (smooth && !data->grid.periodic[axis] && job->assumed.periodic_count == 0) {
      /* A solver that records periodicity has also said which axes have walls. */
      SIAC_HINT(call, SIAC_MESSAGE_LOOKS_PERIODIC,
                "The data look periodic along %c. If they are, turn `periodic[%d]` on for full "
                "accuracy at the ends.",
                "XYZ"[direction], direction);
    }
  }
  return SIAC_OK;
}

siac_status siac_check_jumps(const siac_interpretation* job, const siac_dg_data* data) {
  siac_dg_data excerpt;
  int doubted = 0;
  SIAC_TRY(fetch_excerpt(job->call, data, NO_AXIS, &excerpt));
  for (int i = 0; i < excerpt.array_count && job->form == SIAC_FORM_MODAL; ++i) {
    SIAC_TRY(check_reading(job->call, &excerpt.grid, &excerpt.arrays[i], &doubted));
  }
  SIAC_TRY(siac_reduce_any(job->call, &doubted));
  if (doubted) {
    return SIAC_OK;
  }
  SIAC_TRY(check_continuity(job, &excerpt));
  return check_periodicity(job, data);
}

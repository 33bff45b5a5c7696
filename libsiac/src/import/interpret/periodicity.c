#include "import/interpret/periodicity.h"

#include "base/collectives.h"
#include "import/interpret/excerpt.h"
#include "mesh/faces.h"

#include <math.h>

/* A seam is broken if its jumps are so many times any inside, and this much of the data's range. */
static const double UNLIKE = 5;
static const double LEAST_BREAK = 0.01;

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

/* Sets `broken` for an array on a mesh that has no grid. */
static siac_status judge_seam(siac_call* call, const siac_dg_data* data, const siac_dg_array* array,
                              int axis, int* broken) {
  const siac_face_survey seam =
      siac_survey_seam(data->mesh, &array->polynomials, array->rounding, axis);
  double jump = seam.jumps > 0 ? seam.jump / sqrt(seam.points) : 0;
  double range = 0;
  for (int64_t c = 0; c < array->components; ++c) {
    range = fmax(range, array->range[2 * c + 1] - array->range[2 * c]);
  }
  SIAC_TRY(siac_reduce_max(call, &jump));
  SIAC_TRY(siac_reduce_max(call, &range));
  *broken = 0;
  if (jump > LEAST_BREAK * range) {
    double inside =
        siac_survey_faces(data->mesh, &array->polynomials, array->rounding).largest_jump;
    SIAC_TRY(siac_reduce_max(call, &inside));
    *broken = jump > UNLIKE * inside;
  }
  return SIAC_OK;
}

static siac_status inspect_elements(const siac_interpretation* job, const siac_dg_data* data,
                                    siac_seam (*seams)[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const int questioned = data->grid.periodic[axis] && !job->assumed.periodic[axis];
    for (int i = 0; questioned && i < data->array_count; ++i) {
      int broken = 0;
      SIAC_TRY(judge_seam(job->call, data, data->arrays + i, axis, &broken));
      seams[i][axis] = broken ? SIAC_SEAM_BROKEN : SIAC_SEAM_UNCLEAR;
    }
  }
  return SIAC_OK;
}

siac_status siac_check_periodicity(const siac_interpretation* job, const siac_dg_data* data) {
  siac_call* call = job->call;
  siac_seam(*seams)[3] = NULL;
  const char** broken = NULL;
  SIAC_SCRATCH(call, seams, data->array_count);
  SIAC_SCRATCH(call, broken, data->array_count);
  int supposed[3] = {0, 0, 0};
  int again = 0;
  SIAC_TRY(data->kind == SIAC_MESH_GENERAL ? inspect_elements(job, data, seams)
                                           : inspect_every_axis(job, data, supposed, seams));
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

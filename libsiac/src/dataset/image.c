/* Placing an image on a dataset's mesh. */
#include "siac/image.h"

#include "dataset/dataset.h"
#include "mesh/placement.h"
#include "mesh/vectors.h"

/* Of the mesh's diagonal: a mesh no thicker is flat. Probing takes the same for its plane. */
static const double FLAT = 1e-6;
/* Bounds this near to a period were meant to be one, as 6.28 is. */
static const double NEARLY_A_PERIOD = 1e-3;
/* Beyond any memory, and far enough below 2^63 for sizes in bytes. */
static const double MOST_POINTS = 1e15;

typedef struct image_axis {
  double lower;
  double width;
  int wraps; /* if the width is a period */
} image_axis;

static int is_periodic_along(const siac_dg_data* data, int along) {
  double axes[3][3];
  siac_frame_axes(&data->frame, axes);
  int periodic = 0;
  for (int axis = 0; axis < data->grid.dimension; ++axis) {
    periodic |= data->grid.periodic[axis] && fabs(axes[axis][along]) > 1 - 1e-12;
  }
  return periodic;
}

static siac_status measure_axes(const siac_dataset* dataset, const double* given,
                                image_axis axes[3], siac_error* error) {
  double own[3][2];
  int dimension = 0;
  siac_dataset_kind(dataset, &dimension, NULL, (double*)own);
  const double sizes[3] = {own[0][1] - own[0][0], own[1][1] - own[1][0], own[2][1] - own[2][0]};
  for (int axis = 0; axis < 3; ++axis) {
    double* ends = own[axis];
    if (dimension < 3 && sizes[axis] <= FLAT * sqrt(siac_dot(sizes, sizes))) {
      ends[0] = ends[1] = ends[0] + sizes[axis] / 2;
    }
    for (int end = 0; given && end < 2; ++end) {
      ends[end] = isnan(given[2 * axis + end]) ? ends[end] : given[2 * axis + end];
    }
    const double width = ends[1] - ends[0];
    if (!(width >= 0 && isfinite(width))) {
      return SIAC_FAIL(
          error, SIAC_ERROR_ARGUMENT,
          "Along %c, `sampling_bounds` run from %g to %g. Give finite numbers, the lower "
          "one first.",
          "xyz"[axis], ends[0], ends[1]);
    }
    const int wraps = is_periodic_along(&dataset->data, axis) &&
                      fabs(width - sizes[axis]) <= NEARLY_A_PERIOD * sizes[axis];
    axes[axis] = (image_axis){ends[0], wraps ? sizes[axis] : width, wraps};
  }
  return SIAC_OK;
}

static siac_status settle_counts(const image_axis axes[3], int64_t counts[3], siac_error* error) {
  const int64_t given[3] = {counts[0], counts[1], counts[2]};
  if (given[0] < 1 || given[2] < 0 || given[1] < (given[2] > 0)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "`sampling_dimensions` are %lld, %lld and %lld. Give 1 or more for each axis.",
                     (long long)given[0], (long long)given[1], (long long)given[2]);
  }
  double points = 1;
  for (int axis = 0, next = 0; axis < 3; ++axis) {
    const int64_t count = given[given[2] > 0 ? axis : next];
    next += axes[axis].width > 0;
    counts[axis] = axes[axis].width > 0 ? siac_max(count, 1) : 1;
    points *= (double)counts[axis];
  }
  return points <= MOST_POINTS ? SIAC_OK
                               : SIAC_FAIL(error, SIAC_ERROR_MEMORY,
                                           "The image would have %g points, beyond any memory. "
                                           "Lower `sampling_dimensions`.",
                                           points);
}

static siac_status place(siac_call* call, const siac_dataset* dataset, const double* bounds,
                         int64_t counts[3], double origin[3], double spacing[3]) {
  if (!counts || !origin || !spacing) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The image's counts, origin or spacing are null. Give all three.");
  }
  image_axis axes[3];
  SIAC_TRY(measure_axes(dataset, bounds, axes, call->error));
  SIAC_TRY(settle_counts(axes, counts, call->error));
  const char* wrapping[3];
  int wraps = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const image_axis along = axes[axis];
    const int thin = counts[axis] == 1;
    origin[axis] = along.lower + (thin ? along.width / 2 : 0);
    spacing[axis] = thin ? 1 : along.width / (double)(counts[axis] - !along.wraps);
    if (thin && along.width > 0) {
      SIAC_HINT(call, SIAC_MESSAGE_IMAGE_PLACED,
                "The image is a slice at %c = %g, midway between its bounds. To move it, set both "
                "of those in `sampling_bounds`.",
                "xyz"[axis], origin[axis]);
    } else if (along.wraps) {
      wrapping[wraps++] = (const char*[]){"x", "y", "z"}[axis];
    }
  }
  if (wraps > 0) {
    SIAC_HINT(call, SIAC_MESSAGE_IMAGE_PLACED,
              "Along %s the image spans a period, and leaves out the end that would repeat its "
              "start, as a Fourier transform expects.",
              siac_quoted_list(call, wrapping, wraps));
  }
  return SIAC_OK;
}

siac_status siac_dataset_place_image(siac_dataset* dataset, const double* bounds, int64_t counts[3],
                                     double origin[3], double spacing[3],
                                     const siac_execution* execution, siac_error* error) {
  siac_call call;
  siac_request request;
  const siac_status status =
      siac_request_begin(&request, &call, dataset, 0, NULL, execution, error);
  return siac_call_end_together(
      &call, status == SIAC_OK ? place(&call, dataset, bounds, counts, origin, spacing) : status);
}

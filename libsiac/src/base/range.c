#include "base/range.h"

#include "base/error.h"

#include <inttypes.h>

siac_status siac_range_adopt(siac_range* range, const siac_box* box, int axis, int64_t total,
                             const char* things, siac_error* error) {
  const int64_t first = box ? box->first[axis] : 0;
  const int64_t count = box ? box->count[axis] : 0;
  if (count < 0 || (count == 0 && first != 0) || first > INT64_MAX - count) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "The box takes %" PRId64 " %s from %" PRId64 " along axis %d. Give a positive "
        "`count` within the grid, or 0 as both `first` and `count` for the whole axis.",
        count, things, first, axis);
  }
  *range = (siac_range){first, count == 0 ? total : first + count};
  return SIAC_OK;
}

siac_status siac_ranges_adopt(siac_range ranges[3], const siac_box* box, int dimension,
                              const int64_t totals[3], const char* things, siac_error* error) {
  for (int axis = 0; axis < 3; ++axis) {
    siac_range* range = &ranges[axis];
    SIAC_TRY(
        siac_range_adopt(range, axis < dimension ? box : NULL, axis, totals[axis], things, error));
    if (range->first < 0 || range->end > totals[axis]) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The box takes %" PRId64 " %s from %" PRId64
                       " along axis %d, which has %" PRId64 " %s. Keep it within the grid.",
                       siac_range_length(*range), things, range->first, axis, totals[axis], things);
    }
  }
  return SIAC_OK;
}

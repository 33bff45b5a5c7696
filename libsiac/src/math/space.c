/* Which modes an element holds, and in what order. */
#include "base/arguments.h"
#include "base/error.h"
#include "base/integers.h"
#include "math/basis.h"

#include <stdlib.h>

const char* siac_space_name(int space) {
  static const char* const names[] = {"Tensor", "Total Degree", "Serendipity"};
  return space >= 0 && space < (int)(sizeof names / sizeof *names) ? names[space] : NULL;
}

siac_status siac_element_adopt(siac_element* adopted, const siac_element* given, int dimension,
                               siac_error* error) {
  *adopted = siac_element_defaults(0);
  if (!given || dimension < 1 || dimension > 3) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The element is null or its dimension, %d, is not 1, 2 or 3. Give both.",
                     dimension);
  }
  SIAC_TRY(siac_adopt(adopted, sizeof *adopted, given, "siac_element", error));
  for (int axis = 0; axis < 3; ++axis) {
    if (axis >= dimension) {
      adopted->degree[axis] = 0;
    } else if (adopted->degree[axis] < 0 || adopted->degree[axis] > SIAC_MAX_DEGREE) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The degree is %d. Give a `degree` from 0 to %d.", adopted->degree[axis],
                       SIAC_MAX_DEGREE);
    }
  }
  if (!siac_basis_name((int)adopted->basis) || !siac_space_name((int)adopted->space)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Basis %d or space %d is unknown. Use a siac_basis and a siac_space.",
                     (int)adopted->basis, (int)adopted->space);
  }
  if (siac_basis_is_nodal(adopted->basis) && adopted->space != SIAC_SPACE_TENSOR && dimension > 1) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Values at %s always span the Tensor space, not %s. Set `space` to Tensor, or "
                     "choose a modal `basis`.",
                     siac_basis_name((int)adopted->basis), siac_space_name((int)adopted->space));
  }
  return SIAC_OK;
}

static int64_t largest(const int mode[3]) {
  return siac_max(mode[0], siac_max(mode[1], mode[2]));
}

static int in_space(const siac_element* element, const int mode[3]) {
  const int smallest_counted = element->space == SIAC_SPACE_SERENDIPITY ? 2 : 1;
  int sum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    sum += mode[axis] >= smallest_counted ? mode[axis] : 0;
  }
  return element->space == SIAC_SPACE_TENSOR || sum <= largest(element->degree);
}

static int64_t sort_key(const int mode[3]) {
  const int64_t sum = mode[0] + mode[1] + mode[2];
  const int64_t middle = sum - largest(mode) - siac_min(mode[0], siac_min(mode[1], mode[2]));
  const int64_t digits[] = {sum, largest(mode), middle, mode[2], mode[1]};
  int64_t key = 0;
  for (size_t i = 0; i < sizeof digits / sizeof *digits; ++i) {
    key = key * SIAC_MAX_MODES + digits[i];
  }
  return key;
}

static int compare_modes(const void* a, const void* b) {
  return (sort_key(a) > sort_key(b)) - (sort_key(a) < sort_key(b));
}

siac_status siac_element_modes(const siac_element* element, int dimension, int* count, int* modes,
                               siac_error* error) {
  if (!count) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The mode count is null. Give it an address.");
  }
  *count = 0;
  siac_element adopted;
  SIAC_TRY(siac_element_adopt(&adopted, element, dimension, error));
  int mode[3];
  for (mode[2] = 0; mode[2] <= adopted.degree[2]; ++mode[2]) {
    for (mode[1] = 0; mode[1] <= adopted.degree[1]; ++mode[1]) {
      for (mode[0] = 0; mode[0] <= adopted.degree[0]; ++mode[0]) {
        if (!in_space(&adopted, mode)) {
          continue;
        }
        if (modes) {
          memcpy(modes + 3 * *count, mode, sizeof mode);
        }
        ++*count;
      }
    }
  }
  if (modes && adopted.space != SIAC_SPACE_TENSOR) {
    qsort(modes, (size_t)*count, sizeof mode, compare_modes);
  }
  return SIAC_OK;
}

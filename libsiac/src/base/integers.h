/* Index arithmetic that C lacks. */
#ifndef SIAC_BASE_INTEGERS_H
#define SIAC_BASE_INTEGERS_H

#include <stdint.h>

static inline int64_t siac_min(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static inline int64_t siac_max(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static inline int64_t siac_clamp(int64_t value, int64_t lowest, int64_t highest) {
  return siac_min(siac_max(value, lowest), highest);
}

/* The remainder in [0, period), for negative indices too. */
static inline int64_t siac_wrap(int64_t index, int64_t period) {
  const int64_t remainder = index % period;
  return remainder < 0 ? remainder + period : remainder;
}

/* For count >= 0. */
static inline int64_t siac_divide_up(int64_t count, int64_t divisor) {
  return (count + divisor - 1) / divisor;
}

static inline int64_t siac_round_up(int64_t count, int64_t multiple) {
  return siac_divide_up(count, multiple) * multiple;
}

#endif

#include "base/combiners.h"

#include <math.h>
#include <stdint.h>

void siac_add_counts(void* lower, const void* higher, size_t size) {
  for (size_t i = 0; i < size / sizeof(int64_t); ++i) {
    ((int64_t*)lower)[i] += ((const int64_t*)higher)[i];
  }
}

void siac_add_numbers(void* lower, const void* higher, size_t size) {
  for (size_t i = 0; i < size / sizeof(double); ++i) {
    ((double*)lower)[i] += ((const double*)higher)[i];
  }
}

void siac_add_squares(void* lower, const void* higher, size_t size) {
  for (size_t i = 0; i < size / sizeof(double); ++i) {
    ((double*)lower)[i] = hypot(((double*)lower)[i], ((const double*)higher)[i]);
  }
}

void siac_keep_least(void* lower, const void* higher, size_t size) {
  for (size_t i = 0; i < size / sizeof(double); ++i) {
    ((double*)lower)[i] = fmin(((double*)lower)[i], ((const double*)higher)[i]);
  }
}

void siac_keep_greatest(void* lower, const void* higher, size_t size) {
  for (size_t i = 0; i < size / sizeof(double); ++i) {
    ((double*)lower)[i] = fmax(((double*)lower)[i], ((const double*)higher)[i]);
  }
}

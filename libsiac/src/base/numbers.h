/* A caller's arrays of floats or doubles. */
#ifndef SIAC_BASE_NUMBERS_H
#define SIAC_BASE_NUMBERS_H

#include "siac/coefficients.h"

static inline int siac_type_is_known(siac_type type) {
  return type == SIAC_TYPE_DOUBLE || type == SIAC_TYPE_FLOAT;
}

static inline int64_t siac_type_size(siac_type type) {
  return type == SIAC_TYPE_FLOAT ? sizeof(float) : sizeof(double);
}

static inline void* siac_value_place(void* array, siac_type type, int64_t index) {
  return (char*)array + index * siac_type_size(type);
}

static inline double siac_value_at(const void* array, siac_type type, int64_t index) {
  return type == SIAC_TYPE_FLOAT ? ((const float*)array)[index] : ((const double*)array)[index];
}

static inline void siac_value_put(void* array, siac_type type, int64_t index, double value) {
  if (type == SIAC_TYPE_FLOAT) {
    ((float*)array)[index] = (float)value;
  } else {
    ((double*)array)[index] = value;
  }
}

#endif

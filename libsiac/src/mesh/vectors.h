/* Vectors in space. */
#ifndef SIAC_MESH_VECTORS_H
#define SIAC_MESH_VECTORS_H

#include <math.h>

static inline double siac_dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void siac_cross(const double a[3], const double b[3], double product[3]) {
  product[0] = a[1] * b[2] - a[2] * b[1];
  product[1] = a[2] * b[0] - a[0] * b[2];
  product[2] = a[0] * b[1] - a[1] * b[0];
}

static inline void siac_subtract(const double a[3], const double b[3], double difference[3]) {
  for (int i = 0; i < 3; ++i) {
    difference[i] = a[i] - b[i];
  }
}

static inline void siac_add_scaled(double sum[3], double factor, const double term[3]) {
  for (int i = 0; i < 3; ++i) {
    sum[i] += factor * term[i];
  }
}

static inline double siac_distance(const double a[3], const double b[3]) {
  double difference[3];
  siac_subtract(a, b, difference);
  return sqrt(siac_dot(difference, difference));
}

#endif

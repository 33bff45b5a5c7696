/* Vectors in space. */
#ifndef SIAC_MODELS_FEM_VECTORS_H
#define SIAC_MODELS_FEM_VECTORS_H

typedef struct siac_vector {
  double x, y, z;
} siac_vector;

static inline siac_vector siac_vector_at(const double* xyz) {
  return (siac_vector){xyz[0], xyz[1], xyz[2]};
}

static inline siac_vector siac_vector_times(double factor, siac_vector a) {
  return (siac_vector){factor * a.x, factor * a.y, factor * a.z};
}

/* a + factor b. */
static inline siac_vector siac_vector_add(siac_vector a, double factor, siac_vector b) {
  return (siac_vector){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

static inline double siac_vector_dot(siac_vector a, siac_vector b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline siac_vector siac_vector_cross(siac_vector a, siac_vector b) {
  return (siac_vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

#endif

/* How far a mesh's coordinates may be from where they belong. */
#ifndef SIAC_MESH_TOLERANCE_H
#define SIAC_MESH_TOLERANCE_H

/* As fractions of an element: what is always allowed, and what rounding can excuse at most. */
#define SIAC_TIGHTEST_TOLERANCE 1e-4
#define SIAC_LOOSEST_TOLERANCE 0.05

/* `noise` is the coordinates' rounding, as a length. */
static inline double siac_tolerance(double size, double noise, double loosest) {
  const double least = SIAC_TIGHTEST_TOLERANCE * size;
  const double most = loosest * size;
  return noise < least ? least : (noise < most ? noise : most);
}

/* The rounding of coordinates up to `magnitude`. `rounding` is typical, so there is a margin. */
static inline double siac_coordinate_noise(double rounding, double magnitude) {
  return 4 * rounding * magnitude;
}

static inline int siac_compare_coordinates(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

#endif

#include "base/error.h"
#include "models/fem/owned_mesh.h"

#include <math.h>

/* Beyond this a mistyped size would exhaust the memory rather than fail. */
static const double most_elements = 1e6;

/* In spacings. Up to this, the circle on each edge of the lattice holds no other point, so the
 * edges are Delaunay's and only the diagonals are left to choose. */
static const double largest_shift = 0.18;

static siac_status check_count(double elements, siac_error* error) {
  if (elements > most_elements) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The mesh would have %g elements. Raise the mesh size to stay within %g.",
                     elements, most_elements);
  }
  return SIAC_OK;
}

static siac_status divide(double length, double size, int64_t* elements, siac_error* error) {
  if (!(length > 0.0 && size > 0.0 && isfinite(length + size))) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "A side of %g cannot be meshed with elements of %g. Give positive sides and a "
                     "positive mesh size.",
                     length, size);
  }
  const double count = fmax(1.0, ceil(length / size * (1.0 - 1e-9)));
  SIAC_TRY(check_count(count, error));
  *elements = (int64_t)count;
  return SIAC_OK;
}

static siac_status make_interval(int alternating, double length, double size,
                                 siac_fe_owned_mesh** mesh, siac_error* error) {
  int64_t parts = 0;
  SIAC_TRY(divide(length, alternating ? size / 2.0 : size, &parts, error));
  /* Two alternating elements cover three halves of the size. */
  const int64_t elements = alternating ? (2 * parts + 1) / 3 : parts;
  SIAC_TRY(
      siac_fe_mesh_allocate(SIAC_FE_INTERVAL, elements + 1, elements, 2 * elements, mesh, error));
  for (int64_t end = 1; end <= elements; ++end) {
    const int64_t halves = (3 * end + 1) / 2;
    (*mesh)->coordinates[3 * end] =
        alternating ? (double)halves * size / 2.0 : length * (double)end / (double)elements;
    (*mesh)->connectivity[2 * end - 2] = end - 1;
    (*mesh)->connectivity[2 * end - 1] = end;
  }
  (*mesh)->coordinates[3 * elements] = length;
  return SIAC_OK;
}

/* From -1 to 1, by Knuth's 64-bit linear congruential generator. */
static double next_random(uint64_t* state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return ldexp((double)(*state >> 11), -52) - 1.0;
}

static double angle_at(const double* coordinates, int64_t corner, int64_t first, int64_t second) {
  const double* at = coordinates + 3 * corner;
  const double a[2] = {coordinates[3 * first] - at[0], coordinates[3 * first + 1] - at[1]};
  const double b[2] = {coordinates[3 * second] - at[0], coordinates[3 * second + 1] - at[1]};
  return atan2(fabs(a[0] * b[1] - a[1] * b[0]), a[0] * b[0] + a[1] * b[1]);
}

/* Delaunay's diagonal joins the two opposite corners whose angles have the larger sum. */
static void split_quadrilateral(const double* coordinates, const int64_t corners[4],
                                int64_t* triangles) {
  double sums[2] = {0.0, 0.0};
  for (int i = 0; i < 4; ++i) {
    sums[i % 2] += angle_at(coordinates, corners[i], corners[(i + 1) % 4], corners[(i + 3) % 4]);
  }
  static const int around[6] = {0, 1, 2, 2, 3, 0};
  for (int i = 0; i < 6; ++i) {
    triangles[i] = corners[(around[i] + (sums[1] > sums[0])) % 4];
  }
}

static siac_status make_rectangle(double length, double height, double size,
                                  siac_fe_owned_mesh** mesh, siac_error* error) {
  int64_t columns = 0;
  int64_t rows = 0;
  SIAC_TRY(divide(length, size, &columns, error));
  SIAC_TRY(divide(height, size, &rows, error));
  SIAC_TRY(check_count(2.0 * (double)columns * (double)rows, error));
  const int64_t width = columns + 1;
  SIAC_TRY(siac_fe_mesh_allocate(SIAC_FE_TRIANGLE, width * (rows + 1), 2 * columns * rows,
                                 6 * columns * rows, mesh, error));
  const double spacings[2] = {length / (double)columns, height / (double)rows};
  /* Oblong cells leave less room for shifts. */
  const double shorter = fmin(spacings[0], spacings[1]);
  const double reach = largest_shift * shorter * shorter / fmax(spacings[0], spacings[1]);
  uint64_t state = 1;
  for (int64_t node = 0; node < (*mesh)->view.node_count; ++node) {
    const int64_t place[2] = {node % width, node / width};
    const int inner = place[0] % columns != 0 && place[1] % rows != 0;
    for (int axis = 0; axis < 2; ++axis) {
      (*mesh)->coordinates[3 * node + axis] =
          (double)place[axis] * spacings[axis] + (inner ? reach * next_random(&state) : 0.0);
    }
  }
  for (int64_t cell = 0; cell < columns * rows; ++cell) {
    const int64_t first = cell + cell / columns;
    const int64_t corners[4] = {first, first + 1, first + 1 + width, first + width};
    split_quadrilateral((*mesh)->coordinates, corners, (*mesh)->connectivity + 6 * cell);
  }
  return SIAC_OK;
}

siac_status siac_fe_mesh_create(siac_fe_layout layout, double length, double height, double size,
                                siac_fe_mesh** mesh, siac_error* error) {
  SIAC_TRY(siac_fe_mesh_begin(mesh, error));
  if ((unsigned)layout > SIAC_FE_LAYOUT_DELAUNAY_RECTANGLE) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Mesh layout %d is unknown. Give one of the named values.", (int)layout);
  }
  siac_fe_owned_mesh* made = NULL;
  SIAC_TRY(layout == SIAC_FE_LAYOUT_DELAUNAY_RECTANGLE
               ? make_rectangle(length, height, size, &made, error)
               : make_interval(layout != SIAC_FE_LAYOUT_INTERVAL, length, size, &made, error));
  *mesh = &made->view;
  return SIAC_OK;
}

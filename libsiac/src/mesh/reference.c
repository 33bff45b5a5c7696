#include "mesh/reference.h"

#include <math.h>
#include <string.h>

/* clang-format off */
static const siac_reference CELLS[] = {
    {SIAC_CELL_LINE, 1, 1, 2, 2, 1, {0.5, 0, 0}, {{0, 0, 0}, {1, 0, 0}}},
    {SIAC_CELL_TRIANGLE, 2, 2, 3, 3, 0.5, {1. / 3, 1. / 3, 0}, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}},
    {SIAC_CELL_QUADRILATERAL, 2, 1, 4, 4, 1, {0.5, 0.5, 0},
     {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}},
    {SIAC_CELL_TETRAHEDRON, 3, 3, 4, 4, 1. / 6, {0.25, 0.25, 0.25},
     {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
    {SIAC_CELL_HEXAHEDRON, 3, 1, 8, 6, 1, {0.5, 0.5, 0.5},
     {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}},
    {SIAC_CELL_WEDGE, 3, 2, 6, 5, 0.5, {1. / 3, 1. / 3, 0.5},
     {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}}}};
/* clang-format on */

const siac_reference* siac_reference_of(siac_cell_shape shape) {
  return shape <= SIAC_CELL_WEDGE ? CELLS + shape : NULL;
}

/* The simplex's coordinate that is 1 at the origin. */
static double remainder_of(const siac_reference* cell, const double xi[3]) {
  return 1 - xi[0] - (cell->simplex_axes > 1 ? xi[1] : 0) - (cell->simplex_axes > 2 ? xi[2] : 0);
}

static void set_slopes(const siac_reference* cell, const double xi[3], double (*slopes)[3]) {
  const double rest = remainder_of(cell, xi);
  for (int c = 0; c < cell->corners; ++c) {
    const int* corner = cell->corner[c];
    int towards = -1;
    for (int axis = 0; axis < cell->simplex_axes; ++axis) {
      towards = corner[axis] ? axis : towards;
    }
    double hat = towards < 0 ? rest : xi[towards];
    double* slope = slopes[c];
    for (int axis = 0; axis < 3; ++axis) {
      slope[axis] = axis >= cell->simplex_axes ? 0 : (towards < 0 ? -1 : axis == towards);
    }
    for (int axis = cell->simplex_axes; axis < cell->dimension; ++axis) {
      const double factor = corner[axis] ? xi[axis] : 1 - xi[axis];
      slope[0] *= factor;
      slope[1] *= factor;
      slope[axis] = corner[axis] ? hat : -hat;
      hat *= factor;
    }
  }
}

void siac_reference_hats(const siac_reference* cell, const double xi[3], double* hats,
                         double (*slopes)[3]) {
  const double rest = remainder_of(cell, xi);
  if (cell->simplex_axes == 1 && cell->dimension > 1) {
    hats[0] = rest * (1 - xi[1]);
    hats[1] = xi[0] * (1 - xi[1]);
    hats[2] = xi[0] * xi[1];
    hats[3] = rest * xi[1];
  } else {
    hats[0] = rest;
    for (int axis = 0; axis < 3 && axis < cell->simplex_axes; ++axis) {
      hats[axis + 1] = xi[axis];
    }
  }
  /* A wedge or a hexahedron has those corners twice. */
  const int layer = cell->dimension == 3 && cell->simplex_axes < 3 ? cell->corners / 2 : 0;
  for (int c = 0; c < layer; ++c) {
    hats[layer + c] = hats[c] * xi[2];
    hats[c] *= 1 - xi[2];
  }
  if (slopes) {
    set_slopes(cell, xi, slopes);
  }
}

void siac_reference_depths(const siac_reference* cell, const double xi[3], double* depths) {
  *depths++ = remainder_of(cell, xi);
  for (int axis = 0; axis < 3 && axis < cell->dimension; ++axis) {
    *depths++ = xi[axis];
    if (axis >= cell->simplex_axes) {
      *depths++ = 1 - xi[axis];
    }
  }
}

double siac_reference_depth(const siac_reference* cell, const double xi[3]) {
  double depths[SIAC_MAX_FACES] = {0};
  siac_reference_depths(cell, xi, depths);
  double least = depths[0];
  for (int face = 1; face < cell->faces; ++face) {
    least = depths[face] < least || isnan(depths[face]) ? depths[face] : least;
  }
  return least;
}

void siac_reference_clamp(const siac_reference* cell, double xi[3]) {
  /* Barycentric coordinates are cut off and rescaled, which favours no corner. */
  double sum = fmax(remainder_of(cell, xi), 0);
  for (int axis = 0; axis < cell->simplex_axes; ++axis) {
    xi[axis] = fmax(xi[axis], 0);
    sum += xi[axis];
  }
  for (int axis = 0; axis < cell->dimension; ++axis) {
    xi[axis] = axis < cell->simplex_axes ? xi[axis] / sum : fmin(fmax(xi[axis], 0), 1);
  }
}

unsigned siac_reference_face(const siac_reference* cell, int face) {
  unsigned corners = 0;
  for (int c = 0; c < cell->corners; ++c) {
    const double xi[3] = {cell->corner[c][0], cell->corner[c][1], cell->corner[c][2]};
    double depths[SIAC_MAX_FACES] = {0};
    siac_reference_depths(cell, xi, depths);
    corners |= (unsigned)(depths[face] == 0) << c;
  }
  return corners;
}

int siac_reference_joins(const siac_reference* cell, int a, int b) {
  int within_simplex = 0;
  int beyond = 0;
  for (int axis = 0; axis < cell->dimension; ++axis) {
    const int differs = cell->corner[a][axis] != cell->corner[b][axis];
    within_simplex |= differs && axis < cell->simplex_axes;
    beyond += differs && axis >= cell->simplex_axes;
  }
  return within_simplex + beyond == 1;
}

int64_t siac_reference_lattice(const siac_reference* cell, const int order[3], int (*lattice)[3]) {
  int64_t count = 0;
  for (int k = 0; k <= (cell->dimension > 2 ? order[2] : 0); ++k) {
    const int above = cell->simplex_axes > 2 ? k : 0;
    for (int j = 0; j <= (cell->dimension > 1 ? order[1] - above : 0); ++j) {
      for (int i = 0; i <= order[0] - (cell->simplex_axes > 1 ? j + above : 0); ++i, ++count) {
        if (lattice) {
          memcpy(lattice[count], (int[3]){i, j, k}, sizeof *lattice);
        }
      }
    }
  }
  return count;
}

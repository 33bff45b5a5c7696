#include "mesh/element_points.h"

#include "mesh/vectors.h"

enum { MOST_MODES = SIAC_MAX_CELL_ORDER + 1 };

typedef struct lattice_sums {
  const siac_element_map* map;
  int counts[3]; /* of the modes in use */
  double plane[MOST_MODES * MOST_MODES][3];
  double row[MOST_MODES][3];
  /* Mode n at t is rising[n] (2t - 1) times mode n - 1, less falling[n] times mode n - 2. */
  double rising[MOST_MODES];
  double falling[MOST_MODES];
} lattice_sums;

static void tabulate(const lattice_sums* sums, int axis, double t, double* values) {
  values[0] = 1;
  for (int n = 1; n < sums->counts[axis]; ++n) {
    values[n] = sums->rising[n] * (2 * t - 1) * values[n - 1] -
                sums->falling[n] * values[n > 1 ? n - 2 : 0];
  }
}

static void sum_along_z(lattice_sums* sums, double z) {
  const siac_element_map* map = sums->map;
  double values[MOST_MODES];
  tabulate(sums, 2, z, values);
  memset(sums->plane, 0, (size_t)sums->counts[0] * sums->counts[1] * sizeof *sums->plane);
  for (int mode = 0; mode < map->curved_terms; ++mode) {
    const int* index = map->modes->index[mode];
    siac_add_scaled(sums->plane[index[1] * sums->counts[0] + index[0]], values[index[2]],
                    map->corners[map->cell->corners + mode]);
  }
}

static void sum_along_y(lattice_sums* sums, double y) {
  double values[MOST_MODES];
  tabulate(sums, 1, y, values);
  memset(sums->row, 0, (size_t)sums->counts[0] * sizeof *sums->row);
  for (int j = 0; j < sums->counts[1]; ++j) {
    for (int i = 0; i < sums->counts[0]; ++i) {
      siac_add_scaled(sums->row[i], values[j], sums->plane[j * sums->counts[0] + i]);
    }
  }
}

static void sum_along_x(const lattice_sums* sums, double x, double position[3]) {
  double values[MOST_MODES];
  double offset[3] = {0, 0, 0};
  tabulate(sums, 0, x, values);
  for (int i = 0; i < sums->counts[0]; ++i) {
    siac_add_scaled(offset, values[i], sums->row[i]);
  }
  for (int i = 0; i < 3; ++i) {
    position[i] = sums->map->corners[0][i] + offset[i];
  }
}

static void prepare(const siac_element_map* map, lattice_sums* sums) {
  const int degree = siac_mode_degree(map->modes, map->curved_terms - 1);
  sums->map = map;
  memset(sums->rising, 0, sizeof sums->rising);
  memset(sums->falling, 0, sizeof sums->falling);
  for (int axis = 0; axis < 3; ++axis) {
    sums->counts[axis] = degree < map->modes->counts[axis] ? degree + 1 : map->modes->counts[axis];
  }
  for (int n = 1; n <= degree; ++n) {
    sums->rising[n] = sqrt(4.0 * n * n - 1) / n;
    sums->falling[n] = n > 1 ? sums->rising[n] / sums->rising[n - 1] : 0;
  }
}

void siac_element_points(const siac_element_map* map, int count, double (*xi)[3],
                         double (*positions)[3]) {
  if (map->curved_terms == 0 || !map->modes->mode_of_product) {
    for (int point = 0; point < count; ++point) {
      siac_element_point(map, xi[point], positions[point]);
    }
    return;
  }
  lattice_sums sums;
  unsigned char done[SIAC_POINTS_AT_ONCE] = {0};
  prepare(map, &sums);
  for (int first = 0; first < count; ++first) {
    if (done[first]) {
      continue;
    }
    sum_along_z(&sums, xi[first][2]);
    for (int point = first, last = -1; point < count; ++point) {
      if (xi[point][2] == xi[first][2]) {
        if (last < 0 || xi[point][1] != xi[last][1]) {
          sum_along_y(&sums, xi[point][1]);
        }
        sum_along_x(&sums, xi[point][0], positions[point]);
        done[last = point] = 1;
      }
    }
  }
}

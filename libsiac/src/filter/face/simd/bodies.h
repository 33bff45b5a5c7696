/* The loops of loops.h, for the vector that the including file defines. At scattered points, each
 * lane is one point. */
#ifndef SIAC_FACE_SIMD_BODIES_H
#define SIAC_FACE_SIMD_BODIES_H

#include "filter/face/simd/multiply.h"

#include <float.h>

enum { MOST_NEWTON_STEPS = 6 };
/* The square of a miss, in reference coordinates, that is only rounding. */
static const double CONVERGED = 1e-28;
/* Smaller ratios count as 0, since arithmetic that underflows is slow. */
static const double NEGLIGIBLE_RATIO = 1e-9;

static void combine(int count, const double* weights, const double* const* arrays, int size,
                    double* sum) {
  enum { AT_ONCE = 4 };
  int first = 0;
  for (; first + AT_ONCE * LANES <= size; first += AT_ONCE * LANES) {
    vector sums[AT_ONCE] = {splat(0), splat(0), splat(0), splat(0)};
    for (int i = 0; i < count; ++i) {
      UNROLLED for (int v = 0; v < AT_ONCE; ++v) {
        sums[v] = multiply_add(splat(weights[i]), load(arrays[i] + first + v * LANES), sums[v]);
      }
    }
    UNROLLED for (int v = 0; v < AT_ONCE; ++v) {
      store(sum + first + v * LANES, sums[v]);
    }
  }
  for (; first < size; first += LANES) {
    vector rest = splat(0);
    for (int i = 0; i < count; ++i) {
      rest = multiply_add(splat(weights[i]), load_first(arrays[i] + first, size - first), rest);
    }
    store_first(sum + first, rest, size - first);
  }
}

static void compare(int count, const double* forms, int exponent, double* powers) {
  vector lowest = splat(DBL_MAX);
  for (int i = 0; i < count; i += LANES) {
    const vector own = load(forms + i);
    lowest = choose((own > splat(0)) & (own < lowest), own, lowest);
  }
  double least = DBL_MAX;
  for (int lane = 0; lane < LANES; ++lane) {
    least = lowest[lane] < least ? lowest[lane] : least;
  }
  for (int i = 0; i < count; i += LANES) {
    const vector own = load(forms + i);
    const vector ratio = splat(least) / own;
    vector factor = choose((own > splat(0)) & (ratio > splat(NEGLIGIBLE_RATIO)), ratio, splat(0));
    vector power = splat(1);
    for (int rest = exponent; rest > 0; rest /= 2, factor *= factor) {
      if (rest % 2) {
        power *= factor;
      }
    }
    store(powers + i, power);
  }
}

static double squares(int count, const double* a, const double* b, double scale) {
  vector sums[2] = {splat(0), splat(0)};
  for (int first = 0; first < count; first += LANES) {
    const vector less = b ? load_first(b + first, count - first) : splat(0);
    const vector term = splat(scale) * (load_first(a + first, count - first) - less);
    const vector sum = multiply_add(term, term, sums[0]);
    sums[0] = sums[1]; /* they take turns, so that neither waits for itself */
    sums[1] = sum;
  }
  const vector both = sums[0] + sums[1];
  double total = 0;
  for (int lane = 0; lane < LANES; ++lane) {
    total += both[lane];
  }
  return total;
}

typedef struct axis_modes {
  vector value[SIAC_FACE_MAX_COUNT];
  vector slope[SIAC_FACE_MAX_COUNT];
} axis_modes;

BLOCK void tabulate(const siac_unit_recurrence* r, int count, vector t, int slopes,
                    axis_modes* at) {
  const vector x = t + t - splat(1);
  at->value[0] = splat(1);
  at->slope[0] = splat(0);
  for (int n = 1; n < count; ++n) {
    const vector rising = splat(r->rising[n]);
    const vector falling = splat(r->falling[n]);
    const int before = n > 1 ? n - 2 : 0;
    at->value[n] = rising * x * at->value[n - 1] - falling * at->value[before];
    if (slopes) {
      at->slope[n] = rising * (x * at->slope[n - 1] + at->value[n - 1] + at->value[n - 1]) -
                     falling * at->slope[before];
    }
  }
}

/* Sets the value and, with `slopes`, the three derivatives after it. The modes are `stride` apart.
 */
BLOCK void sum_modes(const siac_tensor* tensor, const double* modes, int stride,
                     const axis_modes at[3], int slopes, vector sums[4]) {
  sums[0] = sums[1] = sums[2] = sums[3] = splat(0);
  for (int z = 0; z < tensor->counts[2]; ++z) {
    vector plane[3] = {splat(0), splat(0), splat(0)};
    for (int y = 0; y < tensor->counts[1]; ++y) {
      vector line[2] = {splat(0), splat(0)};
      for (int x = 0; x < tensor->counts[0]; ++x, modes += stride) {
        line[0] = multiply_add(splat(*modes), at[0].value[x], line[0]);
        line[1] = slopes ? multiply_add(splat(*modes), at[0].slope[x], line[1]) : line[1];
      }
      plane[0] = multiply_add(line[0], at[1].value[y], plane[0]);
      if (slopes) {
        plane[1] = multiply_add(line[1], at[1].value[y], plane[1]);
        plane[2] = multiply_add(line[0], at[1].slope[y], plane[2]);
      }
    }
    UNROLLED for (int entry = 0; entry <= 2 * slopes; ++entry) {
      sums[entry] = multiply_add(plane[entry], at[2].value[z], sums[entry]);
    }
    sums[3] = slopes ? multiply_add(plane[0], at[2].slope[z], sums[3]) : sums[3];
  }
}

static void evaluate(const siac_unit_recurrence* recurrence, const siac_tensor* tensor,
                     const siac_scattered* xi, double* values) {
  for (int first = 0; first < xi->count; first += LANES) {
    axis_modes at[3];
    vector sums[4];
    for (int axis = 0; axis < 3; ++axis) {
      tabulate(recurrence, tensor->counts[axis],
               load_first(xi->along[axis] + first, xi->count - first), 0, at + axis);
    }
    sum_modes(tensor, tensor->modes, 1, at, 0, sums);
    store_first(values + first, sums[0], xi->count - first);
  }
}

BLOCK void cross(const vector a[3], const vector b[3], vector product[3]) {
  UNROLLED for (int i = 0; i < 3; ++i) {
    product[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
  }
}

BLOCK vector dot(const vector a[3], const vector b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* As siac_jacobian_set_duals(). It may overwrite the tangents past the dimension. */
BLOCK void duals_of(int dimension, vector tangent[3][3], vector dual[3][3]) {
  if (dimension == 2) {
    cross(tangent[0], tangent[1], tangent[2]);
  }
  UNROLLED for (int axis = 0; axis < 3; ++axis) {
    cross(tangent[(axis + 1) % 3], tangent[(axis + 2) % 3], dual[axis]);
  }
  UNROLLED for (int i = 0; i < 3; ++i) {
    dual[0][i] = dimension == 1 ? tangent[0][i] : dual[0][i];
  }
  const vector scale = splat(1) / dot(dual[0], tangent[0]);
  UNROLLED for (int i = 0; i < 9; ++i) {
    dual[i / 3][i % 3] *= scale;
  }
}

static void find_duals(int dimension, int points, const double* tangents, double* duals) {
  for (int first = 0; first < points; first += LANES) {
    vector tangent[3][3];
    vector dual[3][3];
    UNROLLED for (int i = 0; i < 9; ++i) {
      tangent[i / 3][i % 3] =
          i < 3 * dimension ? load_first(tangents + i * points + first, points - first) : splat(0);
    }
    duals_of(dimension, tangent, dual);
    UNROLLED for (int i = 0; i < 9; ++i) {
      if (i < 3 * dimension) {
        store_first(duals + i * points + first, dual[i / 3][i % 3], points - first);
      }
    }
  }
}

/* Sets what the map misses the target by, and Newton's step. */
BLOCK void newton_step(const siac_unit_recurrence* recurrence, const siac_tensor* map,
                       int dimension, const vector xi[3], const vector target[3], vector miss[3],
                       vector step[3]) {
  axis_modes at[3];
  vector tangent[3][3];
  for (int axis = 0; axis < 3; ++axis) {
    tabulate(recurrence, map->counts[axis], xi[axis], 1, at + axis);
  }
  for (int i = 0; i < 3; ++i) {
    vector sums[4];
    sum_modes(map, map->modes + i, 3, at, 1, sums);
    miss[i] = target[i] - sums[0];
    UNROLLED for (int axis = 0; axis < 3; ++axis) {
      tangent[axis][i] = sums[1 + axis];
    }
  }
  vector dual[3][3];
  duals_of(dimension, tangent, dual);
  UNROLLED for (int axis = 0; axis < 3; ++axis) {
    step[axis] = dot(dual[axis], miss) * splat(axis < dimension);
  }
}

static void invert(const siac_unit_recurrence* recurrence, const siac_tensor* map, int dimension,
                   double reach, const siac_scattered* xi, const siac_scattered* targets) {
  for (int first = 0; first < xi->count; first += LANES) {
    const int lanes = xi->count - first < LANES ? xi->count - first : LANES;
    vector start[3];
    vector at[3];
    vector target[3];
    vector miss[3];
    for (int i = 0; i < 3; ++i) {
      start[i] = at[i] = load_first(xi->along[i] + first, lanes);
      target[i] = load_first(targets->along[i] + first, lanes);
    }
    for (int steps = 0;; ++steps) {
      vector step[3];
      newton_step(recurrence, map, dimension, at, target, miss, step);
      const mask far = dot(step, step) > splat(CONVERGED);
      int moving = 0;
      for (int lane = 0; lane < lanes; ++lane) {
        moving |= far[lane] != 0;
      }
      if (!moving || steps == MOST_NEWTON_STEPS) {
        break;
      }
      for (int axis = 0; axis < 3; ++axis) {
        const vector lowest = start[axis] - splat(reach);
        const vector highest = start[axis] + splat(reach);
        const vector next = choose(far, at[axis] + step[axis], at[axis]);
        at[axis] = choose(next > lowest, choose(next < highest, next, highest), lowest);
      }
    }
    for (int i = 0; i < 3; ++i) {
      store_first(xi->along[i] + first, at[i], lanes);
      store_first(targets->along[i] + first, miss[i], lanes);
    }
  }
}

static const siac_face_loops LOOPS = {multiply,   combine,  compare, squares,
                                      find_duals, evaluate, invert};

#endif

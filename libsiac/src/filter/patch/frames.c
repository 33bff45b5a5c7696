#include "filter/patch/frames.h"

#include "mesh/vectors.h"

/* The alignment below which an element makes its vertex a crease. */
static const double CREASE = 0.6;

static void normalise(double vector[3]) {
  const double scale = 1 / sqrt(siac_dot(vector, vector));
  for (int i = 0; i < 3; ++i) {
    vector[i] *= scale;
  }
}

double siac_alignment(const siac_patch_plan* plan, int32_t element, const double direction[3]) {
  const double cosine = siac_dot(plan->moments[element].direction, direction);
  return plan->monomials.dimension == 3 ? 1 : cosine * cosine;
}

int siac_find_tangents(const siac_patch_plan* plan, int64_t vertex, double axes[3][3],
                       double direction[3]) {
  const siac_lists* support = &plan->mesh->hats.support;
  const int dimension = plan->monomials.dimension;
  memcpy(axes, (double[3][3]){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, 9 * sizeof(double));
  if (dimension == 3) {
    return 1;
  }
  const double* first = plan->moments[support->items[support->at[vertex]]].direction;
  SIAC_FOR_EACH(element, *support, vertex) {
    const double* own = plan->moments[*element].direction;
    siac_add_scaled(direction, siac_dot(own, first) < 0 ? -1 : 1, own);
  }
  normalise(direction);
  const double away[3] = {0, fabs(direction[1]) < 0.7, !(fabs(direction[1]) < 0.7)};
  memset(axes, 0, 9 * sizeof(double));
  memcpy(axes[0], direction, sizeof *axes);
  if (dimension == 2) {
    siac_cross(away, direction, axes[0]);
    normalise(axes[0]);
    siac_cross(direction, axes[0], axes[1]);
  }
  int smooth = 1;
  SIAC_FOR_EACH(element, *support, vertex) {
    smooth &= siac_alignment(plan, *element, direction) >= CREASE;
  }
  return smooth;
}

static double spread_along(const double s[6], const double a[3], const double b[3]) {
  return a[0] * (s[0] * b[0] + s[1] * b[1] + s[3] * b[2]) +
         a[1] * (s[1] * b[0] + s[2] * b[1] + s[4] * b[2]) +
         a[2] * (s[3] * b[0] + s[4] * b[1] + s[5] * b[2]);
}

void siac_make_round(int dimension, const double spread[6], double axes[3][3]) {
  for (int a = 0; a < dimension; ++a) {
    const double whole = spread_along(spread, axes[a], axes[a]);
    for (int b = 0; b < a; ++b) {
      siac_add_scaled(axes[a], -spread_along(spread, axes[a], axes[b]), axes[b]);
    }
    const double rest = spread_along(spread, axes[a], axes[a]);
    const double scale = 1 / sqrt(rest > 1e-16 * whole ? rest : 1e-16 * whole);
    for (int i = 0; i < 3; ++i) {
      axes[a][i] *= scale;
    }
  }
}

void siac_fit_frame(const siac_patch_plan* plan, const double vertex[3], siac_scaled_items patch,
                    siac_local_frame* frame) {
  double total = 0;
  double mean[3] = {0, 0, 0};
  double spread[6] = {0};
  for (int at = 0; at < patch.count; ++at) {
    const double weight = patch.scales[at] * patch.scales[at];
    double offset[3];
    siac_subtract(plan->mesh->vertices.centre[patch.items[at]], vertex, offset);
    total += weight;
    siac_add_scaled(mean, weight, offset);
    for (int i = 0, entry = 0; i < 3; ++i) {
      for (int j = 0; j <= i; ++j, ++entry) {
        spread[entry] +=
            weight * (plan->moments[patch.items[at]].spread[entry] + offset[i] * offset[j]);
      }
    }
  }
  for (int i = 0, entry = 0; i < 3; ++i) {
    mean[i] /= total;
    frame->origin[i] = vertex[i] + mean[i];
    for (int j = 0; j <= i; ++j, ++entry) {
      spread[entry] = 4 * (spread[entry] / total - mean[i] * mean[j]);
    }
  }
  siac_make_round(plan->monomials.dimension, spread, frame->axes);
}

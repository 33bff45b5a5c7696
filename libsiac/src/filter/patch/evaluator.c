#include "filter/patch/evaluator.h"

#include "filter/patch/sum.h"
#include "mesh/collapsed.h"

/* Of a central difference, in reference coordinates. */
static const double DIFFERENCE_STEP = 0x1p-17;

/* Adds one side of the differences of the gradients along a reference axis to the Hessians. */
static void add_difference(const siac_blend_sums* sums, const siac_location* at,
                           const siac_jacobian* jacobians, int count, int axis, double step) {
  siac_location beside[SIAC_PATCH_LANES] = {{0}};
  for (int lane = 0; lane < count; ++lane) {
    beside[lane] = at[lane];
    beside[lane].xi[axis] += step;
  }
  siac_sum_blends(sums, beside, count, 1, 1);
  for (int c = 0; c < sums->field->data.components; ++c) {
    siac_derivatives* results = sums->results + c;
    for (int lane = 0; lane < count; ++lane) {
      const double* dual = jacobians[lane].dual[axis];
      for (int entry = 0; entry < 9; ++entry) {
        const int i = entry / 3;
        const int j = entry % 3;
        results->hessian[i][j].at[lane] +=
            (dual[i] * results->gradient[j].at[lane] + results->gradient[i].at[lane] * dual[j]) /
            (4 * step);
      }
    }
  }
}

/* Rough and unfiltered fields are differentiated through the element's map, which may be singular.
 */
static void evaluate_through_map(const siac_blend_sums* sums, const siac_location* at, int count,
                                 int order) {
  const siac_element_map map = siac_element_map_of(&sums->field->mesh->elements, at->element);
  siac_location regular[SIAC_PATCH_LANES] = {{0}};
  siac_jacobian jacobians[SIAC_PATCH_LANES];
  int moved = 0;
  for (int lane = 0; lane < count; ++lane) {
    regular[lane] = at[lane];
    moved |= siac_step_off_collapse(&map, regular[lane].xi, jacobians + lane);
  }
  for (int c = 0; order > 1 && c < sums->field->data.components; ++c) {
    memset(sums->results[c].hessian, 0, sizeof sums->results[c].hessian);
  }
  for (int side = 0; order > 1 && side < 2 * map.cell->dimension; ++side) {
    add_difference(sums, regular, jacobians, count, side / 2,
                   side % 2 ? DIFFERENCE_STEP : -DIFFERENCE_STEP);
  }
  siac_sum_blends(sums, regular, count, 1, 1);
  if (moved) {
    siac_sum_blends(sums, at, count, 0, 0);
  }
}

void siac_patch_evaluate(siac_patch_evaluator* evaluator, const siac_location* at, int count,
                         int order) {
  const siac_blend_sums sums = {evaluator->field, evaluator->results, evaluator->unfiltered};
  if (order > 0 && (!evaluator->field->fits || siac_is_rough(evaluator->field, at->element))) {
    evaluate_through_map(&sums, at, count, order);
  } else {
    siac_sum_blends(&sums, at, count, order, 0);
  }
}

double siac_patch_weight(const siac_patch_field* field, const siac_location* at) {
  const siac_unstructured* mesh = field->mesh;
  double hats[SIAC_MAX_CORNERS];
  siac_reference_hats(siac_element_map_of(&mesh->elements, at->element).cell, at->xi, hats, NULL);
  const double* hat = hats;
  double sum = 0;
  SIAC_FOR_EACH(corner, mesh->vertices.corners, at->element) {
    SIAC_FOR_EACH(parent, mesh->hats.parents, *corner) {
      sum += field->fits ? *hat * mesh->hats.weights[parent - mesh->hats.parents.items] *
                               field->fits[*parent].kernel_weight
                         : 0;
    }
    ++hat;
  }
  return fmin(fmax(sum, 0), 1);
}

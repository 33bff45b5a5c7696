#include "filter/separable/axis/kernel.h"

#include "base/integers.h"

#include <math.h>

void siac_axis_kernel_initialize(siac_axis_kernel* kernel, int degree,
                                 const siac_plan_options* options) {
  *kernel = (siac_axis_kernel){
      .degree = degree,
      .boundary =
          options->boundary == SIAC_BOUNDARY_AUTO ? SIAC_BOUNDARY_STABLE : options->boundary,
      .checks_walls =
          options->method == SIAC_METHOD_ADAPTIVE && options->boundary != SIAC_BOUNDARY_STABLE,
      .spline_count = options->spline_count > 0 ? options->spline_count : 2 * degree + 1,
      .spline_order = options->spline_order > 0 ? options->spline_order : degree + 1,
      .scale = options->kernel_scale};
  kernel->radius = kernel->scale * (kernel->spline_count - 1 + kernel->spline_order) / 2;
  siac_spline_reproducing(kernel->spline_count, kernel->spline_order, 0, 0, &kernel->symmetric);
  kernel->gauss_count = (degree + (int)siac_max(kernel->spline_order - 1, 2 * degree + 1)) / 2 + 1;
  siac_gauss_rule(kernel->gauss_count, kernel->gauss_nodes, kernel->gauss_weights);
  for (int q = 0; q < kernel->gauss_count; ++q) {
    kernel->gauss_nodes[q] = (kernel->gauss_nodes[q] + 1) / 2;
    kernel->gauss_weights[q] /= 2;
  }
}

int64_t siac_axis_kernel_minimum_elements(const siac_axis_kernel* kernel) {
  double width = kernel->boundary == SIAC_BOUNDARY_STABLE ? 1 : 3 * kernel->degree + 1;
  if (kernel->boundary == SIAC_BOUNDARY_LOW_MOMENTS) {
    width = siac_low_moments_width(kernel);
  } else if (kernel->boundary == SIAC_BOUNDARY_ONE_SIDED) {
    width = 2 * kernel->radius;
  } else if (kernel->boundary == SIAC_BOUNDARY_POSITION_DEPENDENT) {
    width = fmax(kernel->scale * (siac_wall_spline_count(kernel) - 1 + kernel->spline_order),
                 2 * (kernel->radius + siac_transition_width(kernel)));
  }
  return (int64_t)ceil(width * (1 - 1e-14));
}

int siac_axis_kernel_reach(const siac_axis_kernel* kernel) {
  const int64_t fit =
      siac_max(kernel->degree + 2, kernel->checks_walls ? siac_low_moments_width(kernel) + 1 : 0);
  return (int)siac_max(siac_axis_kernel_minimum_elements(kernel),
                       siac_max((int64_t)ceil(kernel->radius), fit)) +
         3;
}

int siac_axis_kernel_is_spline(const siac_axis_kernel* kernel, int has_walls) {
  return kernel->spline_count == 2 * kernel->degree + 1 &&
         kernel->spline_order == kernel->degree + 1 && kernel->scale == 1.0 &&
         !(has_walls && siac_axis_kernel_shifts(kernel));
}

#include "base/error.h"
#include "siac/fe_meshing.h"
#include "siac/relaxation.h"

#include <math.h>

static double longest_side(const siac_fe_mesh* mesh) {
  double length = 0.0;
  for (int axis = 0; axis < 3; ++axis) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int64_t node = 0; node < mesh->node_count; ++node) {
      lowest = fmin(lowest, mesh->coordinates[3 * node + axis]);
      highest = fmax(highest, mesh->coordinates[3 * node + axis]);
    }
    length = fmax(length, highest - lowest);
  }
  return length;
}

/* The radius and the rate are those of the paper's 2D runs, made independent of the units. */
siac_status siac_relaxation_suggest(const siac_fe_mesh* mesh, const double velocity[3],
                                    double* radius, double* rate, double* time_step,
                                    siac_error* error) {
  if (!velocity || !radius || !rate || !time_step) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "An argument is null. Give the velocity, and addresses for all three results.");
  }
  const double speed =
      sqrt(velocity[0] * velocity[0] + velocity[1] * velocity[1] + velocity[2] * velocity[2]);
  if (!isfinite(speed)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The velocity is not finite. Give one that is.");
  }
  double size = 0.0;
  SIAC_TRY(siac_fe_mesh_diameter(mesh, &size, error));
  *radius = 0.1 * sqrt(size * longest_side(mesh));
  *rate = speed / size;
  *time_step = size / (10.0 * speed);
  return SIAC_OK;
}

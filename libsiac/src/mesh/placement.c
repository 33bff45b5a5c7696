#include "mesh/placement.h"

#include "mesh/grid.h"
#include "mesh/vectors.h"

/* A flat mesh has no thickness to hit, so a point this near counts, relative to the diagonal. */
static const double PLANE_TOLERANCE = 1e-6;

siac_frame siac_standard_frame(void) {
  return (siac_frame){.direction = {1, 0, 0, 0, 1, 0, 0, 0, 1}, .axes = {0, 1, 2}};
}

void siac_frame_complete(siac_frame* frame, int dimension) {
  for (int direction = 0, spanned = 0, next = dimension; direction < 3; ++direction) {
    if (spanned < dimension && frame->axes[spanned] == direction) {
      frame->plane[direction] = 0.0;
      ++spanned;
    } else {
      frame->axes[next++] = direction;
    }
  }
}

void siac_frame_axes(const siac_frame* frame, double axes[3][3]) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int j = 0; j < 3; ++j) {
      axes[axis][j] = frame->direction[3 * j + frame->axes[axis]];
    }
  }
}

int siac_frame_spans_first_axes(const siac_frame* frame, int dimension) {
  int spans = 1;
  for (int axis = 0; axis < dimension; ++axis) {
    for (int j = dimension; j < 3; ++j) {
      spans &= frame->direction[3 * j + frame->axes[axis]] == 0.0;
    }
  }
  return spans;
}

double siac_grid_diagonal(const siac_grid* grid) {
  double diagonal = 0.0;
  for (int axis = 0; axis < grid->dimension; ++axis) {
    diagonal = hypot(diagonal, grid->upper[axis] - grid->lower[axis]);
  }
  return diagonal;
}

void siac_points_from_space(const siac_grid* grid, const siac_frame* frame, int project,
                            int64_t count, const double* points, double* coordinates) {
  double axes[3][3];
  siac_frame_axes(frame, axes);
  const double diagonal = siac_grid_diagonal(grid);
  for (int64_t i = 0; i < count; ++i) {
    double* along = coordinates + 3 * i;
    for (int axis = 0; axis < 3; ++axis) {
      const double x = along[axis] = siac_dot(axes[axis], points + 3 * i);
      /* Either the point or the mesh may once have been stored in single precision. */
      const double rounding = FLT_EPSILON * fabs(x);
      if (axis >= grid->dimension) {
        const double distance = fabs(x - frame->plane[frame->axes[axis]]);
        along[0] = project || distance <= PLANE_TOLERANCE * diagonal + rounding ? along[0] : NAN;
      } else if (!grid->periodic[axis] && (x < grid->lower[axis] || x > grid->upper[axis])) {
        const double wall = x < grid->lower[axis] ? grid->lower[axis] : grid->upper[axis];
        const double size = siac_grid_edge(grid, axis, 1) - grid->lower[axis];
        along[axis] = fabs(wall - x) <= fmin(rounding + 1e-12 * diagonal, 1e-2 * size) ? wall : x;
      }
    }
  }
}

void siac_point_into_space(const siac_frame* frame, int dimension, double point[3]) {
  double in_frame[3] = {frame->plane[0], frame->plane[1], frame->plane[2]};
  for (int axis = 0; axis < dimension; ++axis) {
    in_frame[frame->axes[axis]] = point[axis];
  }
  for (int j = 0; j < 3; ++j) {
    point[j] = siac_dot(frame->direction + 3 * j, in_frame);
  }
}

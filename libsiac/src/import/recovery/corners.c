#include "import/recovery/corners.h"

#include "mesh/elements.h"
#include "mesh/vectors.h"

enum { DIRECTIONS = 256 };
/* In radians. Directions that are turned by it spread evenly, and none is special. */
static const double GOLDEN_ANGLE = 2.399963229728653;

/* The point that is furthest from the span of some orthonormal axes, and the way there. */
static int find_furthest(int count, double (*points)[3], const double origin[3], int spanned,
                         double (*axes)[3], double way[3]) {
  int furthest = 0;
  memset(way, 0, sizeof *axes);
  for (int point = 0; point < count; ++point) {
    double rest[3];
    siac_subtract(points[point], origin, rest);
    for (int axis = 0; axis < spanned; ++axis) {
      siac_add_scaled(rest, -siac_dot(rest, axes[axis]), axes[axis]);
    }
    if (siac_dot(rest, rest) > siac_dot(way, way)) {
      furthest = point;
      memcpy(way, rest, sizeof rest);
    }
  }
  return furthest;
}

/* Sets the tangents and duals of a large simplex among the points, and returns its origin. */
static const double* find_frame(int dimension, int count, double (*points)[3],
                                siac_jacobian* frame) {
  double axes[3][3] = {{0}};
  double way[3];
  const double* origin = points[find_furthest(count, points, points[0], 0, axes, way)];
  memset(frame, 0, sizeof *frame);
  for (int axis = 0; axis < dimension; ++axis) {
    const int end = find_furthest(count, points, origin, axis, axes, way);
    siac_add_scaled(axes[axis], 1 / sqrt(siac_dot(way, way)), way);
    siac_subtract(points[end], origin, frame->tangent[axis]);
  }
  siac_jacobian_set_duals(dimension, frame);
  return origin;
}

static void direction_of(int dimension, int number, double direction[3]) {
  const double z = dimension == 3 ? (2 * number + 1.0) / DIRECTIONS - 1 : 0;
  direction[0] = sqrt(1 - z * z) * cos(GOLDEN_ANGLE * (number + 0.5));
  direction[1] = sqrt(1 - z * z) * sin(GOLDEN_ANGLE * (number + 0.5));
  direction[2] = z;
}

/* Each direction votes for the point that lies furthest along it. */
siac_extremes siac_find_extremes(int dimension, int count, double (*points)[3]) {
  siac_jacobian frame;
  const double* origin = find_frame(dimension, count, points, &frame);
  double places[SIAC_MAX_ELEMENT_NODES][3];
  int votes[SIAC_MAX_ELEMENT_NODES];
  for (int point = 0; point < count; ++point) {
    double way[3];
    siac_subtract(points[point], origin, way);
    for (int axis = 0; axis < 3; ++axis) {
      places[point][axis] = siac_dot(frame.dual[axis], way);
    }
    votes[point] = 0;
  }
  siac_extremes extremes = {0};
  for (int number = 0; count > 0 && number < DIRECTIONS; ++number) {
    double direction[3];
    direction_of(dimension, number, direction);
    int best = 0;
    for (int point = 1; point < count; ++point) {
      best = siac_dot(places[point], direction) > siac_dot(places[best], direction) ? point : best;
    }
    votes[best] += isfinite(siac_dot(places[best], direction)) != 0;
  }
  for (; count > 0 && extremes.count < SIAC_MAX_CORNERS; ++extremes.count) {
    int best = 0;
    for (int point = 1; point < count; ++point) {
      best = votes[point] > votes[best] ? point : best;
    }
    if (votes[best] == 0) {
      break;
    }
    votes[best] = 0;
    extremes.point[extremes.count] = best;
    memcpy(extremes.place[extremes.count], places[best], sizeof *places);
  }
  return extremes;
}

/* Lists the extremes nearest to where an affine map puts a shape's corners, each once, and returns
 * how far they are from there. `ends` has those at the map's origin and its axes' ends. */
static double match_corners(const siac_extremes* extremes, int count, const int (*reference)[3],
                            const int ends[4], int* chosen) {
  double mismatch = 0;
  unsigned taken = 0;
  for (int c = 0; c < count; ++c) {
    double expected[3];
    memcpy(expected, extremes->place[ends[0]], sizeof expected);
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(expected, reference[c][axis], extremes->place[ends[axis + 1]]);
      siac_add_scaled(expected, -reference[c][axis], extremes->place[ends[0]]);
    }
    double least = INFINITY;
    chosen[c] = 0;
    for (int other = 0; other < count; ++other) {
      const double distance = siac_distance(expected, extremes->place[other]);
      if (distance < least) {
        least = distance;
        chosen[c] = other;
      }
    }
    if (taken >> chosen[c] & 1) {
      return INFINITY;
    }
    taken |= 1U << chosen[c];
    mismatch += least;
  }
  return mismatch;
}

int siac_order_corners(const siac_extremes* extremes, siac_cell_shape shape, int* corners) {
  static const int PYRAMID[5][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}};
  const int(*reference)[3] =
      shape == SIAC_CELL_PYRAMID ? PYRAMID : siac_reference_of(shape)->corner;
  const int count = (int)siac_cell_nodes(shape, 1);
  int choices = extremes->count >= count;
  for (int end = 0; end <= siac_cell_dimension(shape); ++end) {
    choices *= count;
  }
  double least = INFINITY;
  for (int choice = 0; choice < choices; ++choice) {
    const int ends[4] = {choice % count, choice / count % count, choice / (count * count) % count,
                         choice / (count * count * count)};
    int chosen[SIAC_MAX_CORNERS];
    const double mismatch = match_corners(extremes, count, reference, ends, chosen);
    for (int c = 0; mismatch < least && c < count; ++c) {
      corners[c] = extremes->point[chosen[c]];
    }
    least = fmin(least, mismatch);
  }
  return isfinite(least);
}

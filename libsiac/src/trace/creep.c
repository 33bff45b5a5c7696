/* Whenever the number of steps has doubled, the latter half of the line is examined. The tests are
 * on its shape, so they hold for any tolerance or time step, and cost a constant a step. */
#include "trace/creep.h"

enum { FIRST_LOOK = 64, STUCK_STEPS = 2048 };
/* Widths, in elements. */
static const double SMALL_ORBIT = 0.1;
static const double STUCK_WIDTH = 1e-3;
/* In a steady flow, a step that only its error limits is far longer than this. */
static const double CRAWLING_STEP = 1e-3;
/* Relative to the width. */
static const double THREE_TURNS = 10.0;
static const double NO_GROWTH = 0.02;

/* Of a stretch of line, in elements. */
typedef struct stretch_size {
  double widths[3];
  double width; /* the largest of those */
  double length;
  double shift[3]; /* from its first point to its last */
  double duration;
} stretch_size;

static stretch_size measure(const siac_grid* domain, const double element_size[3],
                            const siac_line_point* points, int64_t count) {
  stretch_size size = {.duration = fabs(points[count - 1].time - points[0].time)};
  double* place = size.shift;
  double lowest[3] = {0};
  double highest[3] = {0};
  for (int64_t i = 1; i < count; ++i) {
    double squared = 0.0;
    for (int a = 0; a < domain->dimension && !points[i].wrapped; ++a) {
      const double move = (points[i].point[a] - points[i - 1].point[a]) / element_size[a];
      place[a] += move;
      lowest[a] = fmin(lowest[a], place[a]);
      highest[a] = fmax(highest[a], place[a]);
      squared += move * move;
    }
    size.length += sqrt(squared);
  }
  for (int a = 0; a < 3; ++a) {
    size.widths[a] = highest[a] - lowest[a];
    size.width = fmax(size.width, size.widths[a]);
  }
  return size;
}

/* A line or surface on which the flow all but vanishes can draw a line in. It then drifts along at
 * a steady pace, in steps that are as short as the fast approach needs them to be, to stay stable.
 */
static int crawls(const siac_grid* domain, const double element_size[3],
                  const siac_line_point* points, int64_t count) {
  const stretch_size early = measure(domain, element_size, points, count / 2);
  const stretch_size late = measure(domain, element_size, points + count / 2, count / 2);
  double pace = 0.0;
  double change = 0.0;
  for (int a = 0; a < 3; ++a) {
    pace = fmax(pace, fabs(early.shift[a] / early.duration));
    change = fmax(change, fabs(late.shift[a] / late.duration - early.shift[a] / early.duration));
  }
  return early.length + late.length < CRAWLING_STEP * (double)count && change < NO_GROWTH * pace;
}

int siac_line_creeps(const siac_flow* flow, const siac_particle* particle,
                     const double element_size[3], const siac_line_point* points, int64_t count) {
  const int64_t steps = particle->steps;
  if (!isinf(flow->options->maximum_time) || steps < FIRST_LOOK || (steps & (steps - 1)) != 0) {
    return 0;
  }
  /* Where the velocity points at a jump from both sides, adaptive steps shrink to nothing. */
  const int adaptive = flow->options->integrator == SIAC_INTEGRATOR_RK45;
  const int may_be_stuck = adaptive && steps >= STUCK_STEPS;
  const int64_t half = steps / 2;
  if (count < half) { /* it came from another region, or its steps were too short to record */
    return may_be_stuck && particle->length < STUCK_WIDTH * element_size[0];
  }
  /* A short stretch is steady where the pace changes slowly, and a long one where it jitters. */
  for (int64_t last = FIRST_LOOK / 2; adaptive && last <= half; last *= 2) {
    if (crawls(flow->domain, element_size, points + count - last, last)) {
      return 1;
    }
  }
  const siac_line_point* latter = points + count - half;
  const stretch_size whole = measure(flow->domain, element_size, latter, half);
  const stretch_size start = measure(flow->domain, element_size, latter, half / 2);
  int circles = whole.width < SMALL_ORBIT && whole.length > THREE_TURNS * whole.width;
  for (int a = 0; a < 3; ++a) {
    circles = circles && whole.widths[a] - start.widths[a] < NO_GROWTH * whole.width;
  }
  return circles || (may_be_stuck && whole.width < STUCK_WIDTH);
}

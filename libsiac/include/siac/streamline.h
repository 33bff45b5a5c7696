/* Streamlines of a filtered velocity field, in double precision.
 *
 * Coordinates are along the grid's axes; those beyond its dimension are carried unchanged. */
#ifndef SIAC_STREAMLINE_H
#define SIAC_STREAMLINE_H

#include "siac/field.h"

#include <math.h>

SIAC_BEGIN_DECLARATIONS

typedef enum siac_integrator {
  SIAC_INTEGRATOR_RK45 = 0, /* adaptive; Dormand and Prince's pair */
  SIAC_INTEGRATOR_RK4 = 1   /* the classical method */
} siac_integrator;

/* Why a line ended. The values that VTK's stream tracer has too mean the same. */
typedef enum siac_line_end {
  SIAC_END_WALL = 1,         /* the last point lies exactly on it */
  SIAC_END_SEED_OUTSIDE = 2, /* of the domain; there is no line */
  SIAC_END_NOT_FINITE = 3,   /* the velocity is NaN or infinite just ahead */
  SIAC_END_LIMIT = 4,        /* the maximum time, exactly, or the maximum length */
  SIAC_END_STEPS = 5,
  SIAC_END_STAGNATION = 6,
  SIAC_END_REGION = 7 /* the next step leaves the fields' region; go on in another */
} siac_line_end;

#define SIAC_MAX_REGIONS 8

typedef struct siac_streamline_options {
  size_t struct_size;
  siac_integrator integrator;
  /* RK4's step, and RK45's first; 0 for the time to cross a quarter of an element. RK45 never
   * crosses more than about half an element in one step. */
  double time_step;
  double tolerance; /* RK45's error in one step, in elements */
  /* Without a maximum time, a line stagnates once it has slowed to a millionth of its top speed,
   * keeps circling within a tenth of an element, or is stuck on a jump in the velocity. So does one
   * that drifts at a steady pace, in adaptive steps of under a thousandth of an element. With a
   * maximum time, it does so only where the velocity vanishes. */
  double maximum_time;
  double maximum_length;
  int64_t maximum_steps;
  /* The velocity along grid axis a is the sum over c of axes[a][c] times component c. */
  double axes[3][3];
  /* The fields may be given for several regions of elements, which together are the region that
   * lines stay in: a box that wraps around periodic axes takes up to SIAC_MAX_REGIONS. */
  int64_t region_count;
} siac_streamline_options;

static inline siac_streamline_options siac_streamline_options_defaults(void) {
  siac_streamline_options options;
  memset(&options, 0, sizeof options);
  options.struct_size = sizeof options;
  options.tolerance = 1e-8;
  options.region_count = 1;
  options.maximum_time = options.maximum_length = INFINITY;
  options.maximum_steps = 100000;
  for (int axis = 0; axis < 3; ++axis) {
    options.axes[axis][axis] = 1.0;
  }
  return options;
}

/* All that a line needs to go on. A seed sets `point` and `backward`, and zeroes the rest. The
 * layout of this struct is fixed for good. */
typedef struct siac_particle {
  double point[3];
  double time; /* elapsed, so positive in either direction */
  double length;
  double next_step;
  double top_speed;
  int64_t steps;
  int32_t backward;
  int32_t end; /* 0, or a siac_line_end */
} siac_particle;

/* The layout of this struct is fixed for good. */
typedef struct siac_line_point {
  double point[3];
  double time; /* negative on a backward line */
  /* Non-zero where the line comes back in through a periodic boundary: no segment joins this
   * point to the one before, which is the same place on the opposite side. */
  int64_t wrapped;
} siac_line_point;

typedef struct siac_streamlines siac_streamlines;

/* Traces a line from each particle, in parallel. The velocity's components are those of the
 * fields in turn, at most three in all: one vector, or a scalar for each.
 *
 * @param[in] fields [region_count][field_count], all on one grid.
 * @param[in] field_count The fields of one region.
 * @param[in,out] particles [particle_count]. Each is left at the end of its line.
 * @param[in] particle_count Their number.
 * @param[in] options Null for the defaults.
 * @param[in] execution Null for the defaults.
 * @param[out] lines The new lines. */
SIAC_API siac_status siac_streamlines_trace(const siac_field* const* fields, int field_count,
                                            siac_particle* particles, int64_t particle_count,
                                            const siac_streamline_options* options,
                                            const siac_execution* execution,
                                            siac_streamlines** lines, siac_error* error);

/* Returns how many points one particle's line has, its start included.
 *
 * @param[in] lines The lines.
 * @param[in] particle The particle's index.
 * @param[out] points Is pointed at them; `lines` owns them. */
SIAC_API int64_t siac_streamlines_points(const siac_streamlines* lines, int64_t particle,
                                         const siac_line_point** points);

/* Frees the lines.
 *
 * @param[in] lines May be null. */
SIAC_API void siac_streamlines_destroy(siac_streamlines* lines);

SIAC_END_DECLARATIONS

#endif

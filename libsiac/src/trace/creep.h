/* Telling when a line gets nowhere, although it has not slowed down. */
#ifndef SIAC_TRACE_CREEP_H
#define SIAC_TRACE_CREEP_H

#include "trace/integrator.h"

/* Whether a line without a maximum time winds round a stagnation point, crawls along a line of
 * them, or is stuck on a jump. `points` are the line's latest, up to the particle. A line that only
 * passes close to a saddle, or is slowly winding away from a point, does not creep. */
int siac_line_creeps(const siac_flow* flow, const siac_particle* particle,
                     const double element_size[3], const siac_line_point* points, int64_t count);

#endif

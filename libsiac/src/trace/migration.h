/* Streamlines that pass from one rank's part of the mesh to another's. */
#ifndef SIAC_TRACE_MIGRATION_H
#define SIAC_TRACE_MIGRATION_H

#include "filter/backend.h"

/* What one rank traces through. */
typedef struct siac_local_flow {
  const siac_backend* backend;
  const siac_dg_data* data;
  const siac_field* const* fields; /* as siac_streamlines_trace() takes them */
  int field_count;
  siac_streamline_options options; /* with no regions if the rank owns nothing */
} siac_local_flow;

/* Takes each rank's particles, and has each traced by the ranks that it passes through. Gives each
 * rank a run of the lines, whole, with its particle's index among all for each one's seed.
 * Destroy them after a failure too. */
siac_status siac_trace_together(siac_call* call, const siac_local_flow* flow,
                                siac_particle* particles, int64_t count, siac_streamlines** lines);

#endif

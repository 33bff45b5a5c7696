/* Tracing one line: step sizes, walls, periodic boundaries and limits. */
#ifndef SIAC_TRACE_LINE_H
#define SIAC_TRACE_LINE_H

#include "trace/integrator.h"

typedef struct siac_line {
  siac_line_point* points;
  int64_t count;
  int64_t capacity;
  int64_t seed;
  int end; /* as in siac_particle */
  int out_of_memory;
} siac_line;

void siac_line_append(siac_line* line, siac_line_point point);

/* Goes on for at most `attempts` steps. Leaves particle->end at 0 if there is more to do. */
void siac_line_trace(siac_flow* flow, siac_particle* particle, int attempts, siac_line* line);

#endif

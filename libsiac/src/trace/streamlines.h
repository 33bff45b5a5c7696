/* Tracing many lines at once. */
#ifndef SIAC_TRACE_STREAMLINES_H
#define SIAC_TRACE_STREAMLINES_H

#include "trace/line.h"

struct siac_streamlines {
  int64_t count;
  siac_line* lines;
};

/* Lines of no points; null if memory runs out. */
siac_streamlines* siac_streamlines_create(int64_t count);

#endif

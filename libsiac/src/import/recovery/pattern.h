/* Which node each point of an element is, from the coordinates alone. That serves any order of the
 * points, and any way of joining them into cells, but the element must be straight or nearly so. */
#ifndef SIAC_IMPORT_RECOVERY_PATTERN_H
#define SIAC_IMPORT_RECOVERY_PATTERN_H

#include "mesh/cells.h"
#include "mesh/node_set.h"

typedef struct siac_pattern {
  int parts; /* 0 if the points are no element; a pyramid's make two tetrahedra */
  siac_node_key key;
  uint16_t point_at[SIAC_MAX_ELEMENT_NODES]; /* for each node of each part, which of the points */
} siac_pattern;

/* Takes up to SIAC_MAX_ELEMENT_NODES of a piece's points. With a `key`, it tries that one alone. */
siac_status siac_pattern_find(const siac_cells* cells, const uint32_t* points, int count,
                              int dimension, const siac_node_key* key, siac_pattern* pattern,
                              siac_error* error);

#endif

/* Which points of a piece make up each element. */
#ifndef SIAC_IMPORT_RECOVERY_GROUPS_H
#define SIAC_IMPORT_RECOVERY_GROUPS_H

#include "mesh/cells.h"

typedef struct siac_groups {
  int64_t count;
  int64_t size;    /* the points of each, or of the largest if they differ */
  int uneven;      /* if they differ; there are then no members */
  int of_one_cell; /* if no two cells share a point */
  /* If each group is the first one's cells again, on the next run of points: how many cells. */
  int64_t repeated_cells;
  /* Group g is the run of points from g * size, unless listed[g] is set: it is then the points at
   * members + g * size. Most files hold runs, and never touch that memory. */
  unsigned char* listed;
  uint32_t* members;
} siac_groups;

/* Groups the cells that are connected through shared points. */
siac_status siac_groups_by_connection(const siac_cells* cells, const siac_execution* execution,
                                      siac_groups* groups, siac_error* error);

/* Gives each point that a cell uses the number of its group, and returns how many groups there are.
 * The indices must have been checked. */
int64_t siac_groups_label(const siac_cells* cells, uint32_t* group_of);

/* Makes each cell a group, in order. */
siac_status siac_groups_by_cell(const siac_cells* cells, const siac_execution* execution,
                                siac_groups* groups, siac_error* error);

/* Keeps the counts alone. */
void siac_groups_drop_members(siac_groups* groups);

/* Also due after a failure. */
void siac_groups_release(siac_groups* groups);

static inline int64_t siac_groups_member(const siac_groups* groups, int64_t group, int64_t member) {
  const int64_t at = group * groups->size + member;
  return groups->listed[group] ? groups->members[at] : at;
}

#endif

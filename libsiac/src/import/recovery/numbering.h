/* The order in which VTK numbers the nodes of one cell. */
#ifndef SIAC_IMPORT_RECOVERY_NUMBERING_H
#define SIAC_IMPORT_RECOVERY_NUMBERING_H

#include "mesh/cells.h"
#include "mesh/node_set.h"

/* For the cells of one type and size. */
typedef struct siac_numbering {
  int type;
  int64_t size;
  siac_node_key key;
  int has_unequal_orders;              /* so that cells of one size may have different keys */
  int node_of[SIAC_MAX_ELEMENT_NODES]; /* for each of a cell's points, its node in the key's list */
} siac_numbering;

enum { SIAC_KEPT_NUMBERINGS = 16 };

/* Those that were last needed. Starts as all zeros. */
typedef struct siac_numberings {
  siac_numbering list[SIAC_KEPT_NUMBERINGS];
  int next;
} siac_numberings;

/* Refuses, by name, a type of cell that cannot be an element. */
siac_status siac_numbering_find(siac_numberings* known, const siac_cells* cells, int64_t cell,
                                const siac_numbering** found, siac_error* error);

/* Lists the points of a cell in the order of the key's nodes. */
siac_status siac_numbering_apply(const siac_numbering* numbering, const siac_cells* cells,
                                 int64_t cell, uint32_t* nodes, siac_error* error);

#endif

/* How well elements whose nodes stop short of their sides meet, if those nodes are of a family. */
#ifndef SIAC_IMPORT_RECOVERY_CORNER_GAPS_H
#define SIAC_IMPORT_RECOVERY_CORNER_GAPS_H

#include "import/recovery/type_sample.h"

/* The candidates are the families from SIAC_FAMILY_GAUSS on, and then Radau's nodes both ways. */
enum {
  SIAC_OPEN_FAMILIES = SIAC_FAMILY_NONE - SIAC_FAMILY_GAUSS,
  SIAC_OPEN_CANDIDATES = SIAC_OPEN_FAMILIES + 2
};

/* Adds to each candidate's gap the least distance that it leaves from a corner of a sampled element
 * to another element's, over its shortest edge. Adds nothing if they meet under no candidate. */
void siac_add_corner_gaps(const siac_type_sample* sample, int draw,
                          double gaps[SIAC_OPEN_CANDIDATES]);

#endif

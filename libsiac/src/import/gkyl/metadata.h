/* The keys of a file's MessagePack map that bear on how it is read. */
#ifndef SIAC_IMPORT_GKYL_METADATA_H
#define SIAC_IMPORT_GKYL_METADATA_H

#include "siac/gkyl.h"

#include <stdbool.h>

typedef struct siac_gkyl_metadata {
  siac_gkyl_basis basis;
  /* These four are -1 if absent. */
  int64_t degree;
  int64_t space_dimensions;
  int64_t velocity_dimensions;
  int64_t frame;
  double time;       /* NaN if absent */
  bool interpolated; /* the values are samples, whatever the basis keys say */
  bool nodal;        /* the values belong to nodes or quadrature points */
  char flaw[96];     /* if not empty, why the basis keys are of no use; follows "The metadata " */
} siac_gkyl_metadata;

siac_gkyl_metadata siac_gkyl_metadata_none(void);

/* Fails for lack of memory alone: damage is a flaw, which the caller's options can make good. */
siac_status siac_gkyl_metadata_parse(const unsigned char* bytes, int64_t size,
                                     siac_gkyl_metadata* metadata, siac_error* error);

#endif

/* Gkeyll's bases: which products of Legendre polynomials they hold, and in what order. */
#ifndef SIAC_IMPORT_GKYL_MODES_H
#define SIAC_IMPORT_GKYL_MODES_H

#include "siac/gkyl.h"

typedef struct siac_gkyl_interpretation {
  siac_gkyl_basis basis;
  int degree;
  int velocity_dimensions; /* 0 unless the basis is a hybrid */
} siac_gkyl_interpretation;

/* Counts the modes that one field stores, which is 0 if Gkeyll has no such basis. Unless `modes`
 * is null, lists them in storage order, three degrees for each. */
int siac_gkyl_modes(siac_gkyl_interpretation interpretation, int dimension, int* modes);

#endif

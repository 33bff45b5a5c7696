/* An open file. */
#ifndef SIAC_IMPORT_GKYL_FILE_H
#define SIAC_IMPORT_GKYL_FILE_H

#include "import/gkyl/interpretation.h"
#include "import/gkyl/ranges.h"

/* Where a stored coefficient goes among the Legendre tensor ones, and the factor it takes. */
typedef struct siac_gkyl_term {
  int place;
  double scale;
} siac_gkyl_term;

struct siac_gkyl {
  siac_gkyl_source source;
  siac_gkyl_header header;
  siac_gkyl_ranges ranges;
  siac_gkyl_interpretation interpretation;
  int term_count; /* the coefficients that one field stores in a cell */
  siac_gkyl_term* terms;
  siac_element element;
  siac_gkyl_remarks remarks;
  siac_gkyl_info info;
};

#endif

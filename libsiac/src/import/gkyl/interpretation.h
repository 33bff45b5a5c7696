/* What the values in a cell mean. The format stores their number, but not that of the fields, and
 * the metadata that name the basis are optional. */
#ifndef SIAC_IMPORT_GKYL_INTERPRETATION_H
#define SIAC_IMPORT_GKYL_INTERPRETATION_H

#include "import/gkyl/header.h"
#include "import/gkyl/modes.h"

enum { SIAC_GKYL_MAX_INTERPRETATIONS = 16 };

typedef struct siac_gkyl_interpretations {
  int count;
  siac_gkyl_interpretation items[SIAC_GKYL_MAX_INTERPRETATIONS];
} siac_gkyl_interpretations;

/* Sentences for the user. */
typedef struct siac_gkyl_remarks {
  char warning[256]; /* may be empty */
  const char* hint;  /* may be null */
} siac_gkyl_remarks;

/* Finds the one interpretation that fits the header and the options, or fails with a list. */
siac_status siac_gkyl_interpret(const siac_gkyl_header* header, const siac_gkyl_options* options,
                                siac_gkyl_interpretation* interpretation,
                                siac_gkyl_remarks* remarks, siac_error* error);

/* The other interpretations that the metadata leave open. */
siac_gkyl_interpretations siac_gkyl_rivals(const siac_gkyl_header* header,
                                           siac_gkyl_interpretation chosen);

/* Appends the warning that another interpretation is likelier. */
void siac_gkyl_recommend(siac_gkyl_interpretation better, int dimension, char* text, size_t size);

#endif

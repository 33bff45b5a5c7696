/* What the values in a cell mean. The format stores their number, but not that of the fields, and
 * the metadata that name the basis are optional. */
#ifndef SIAC_IMPORT_GKYL_READING_H
#define SIAC_IMPORT_GKYL_READING_H

#include "import/gkyl/header.h"

typedef struct siac_gkyl_reading {
  siac_gkyl_basis basis;
  int degree;
  int velocity_dimensions; /* 0 unless the basis is a hybrid */
} siac_gkyl_reading;

enum { SIAC_GKYL_MAX_READINGS = 16 };

typedef struct siac_gkyl_readings {
  int count;
  siac_gkyl_reading readings[SIAC_GKYL_MAX_READINGS];
} siac_gkyl_readings;

/* Counts the modes that one field stores, which is 0 if Gkeyll has no such basis. Unless `modes`
 * is null, lists them in storage order, three degrees for each. */
int siac_gkyl_reading_modes(siac_gkyl_reading reading, int dimension, int* modes);

/* Sentences for the user. */
typedef struct siac_gkyl_remarks {
  char warning[256]; /* may be empty */
  const char* hint;  /* may be null */
} siac_gkyl_remarks;

/* Finds the one reading that fits the header and the options, or fails with a list. */
siac_status siac_gkyl_reading_choose(const siac_gkyl_header* header,
                                     const siac_gkyl_options* options, siac_gkyl_reading* reading,
                                     siac_gkyl_remarks* remarks, siac_error* error);

/* The other readings that the metadata leave open. */
siac_gkyl_readings siac_gkyl_reading_rivals(const siac_gkyl_header* header,
                                            siac_gkyl_reading chosen);

#endif

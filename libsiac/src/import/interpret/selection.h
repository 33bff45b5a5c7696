/* Which of the input's arrays may be DG fields. Everything here is scratch. */
#ifndef SIAC_IMPORT_INTERPRET_SELECTION_H
#define SIAC_IMPORT_INTERPRET_SELECTION_H

#include "import/input/catalogue.h"

/* One array of the catalogue, or the arrays NAME_0, NAME_1, ... that hold one mode each. */
typedef struct siac_candidate {
  const char* name;
  const siac_array* parts;
  int part_count;
  int width; /* of all the parts together */
} siac_candidate;

typedef struct siac_candidates {
  siac_candidate* list;
  int count;
} siac_candidates;

/* The named arrays, or without names all that are not auxiliary. There are none unless every name
 * is there; NAME stands for its numbered arrays. */
siac_status siac_select_arrays(siac_call* call, const siac_catalogue* catalogue,
                               siac_centring centring, const char* const* names, int name_count,
                               siac_candidates* selected);

/* The same arrays, with each complete sequence NAME_0, NAME_1, ... as one. */
siac_status siac_join_modes(siac_call* call, const siac_candidates* arrays,
                            siac_candidates* joined);

/* Fails, and says why nothing was selected at points or in cells. */
siac_status siac_refuse_selection(siac_call* call, const siac_catalogue* catalogue,
                                  const char* const* names, int name_count);

#endif

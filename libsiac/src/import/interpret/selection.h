/* Which of the input's arrays may be DG fields. Everything here is scratch. */
#ifndef SIAC_IMPORT_INTERPRET_SELECTION_H
#define SIAC_IMPORT_INTERPRET_SELECTION_H

#include "import/input/catalogue.h"

/* One array of the catalogue, or the arrays NAME_0, NAME_1, ... that hold one mode each. */
typedef struct siac_candidate {
  const char* name;
  const siac_array* parts;
  int part_count;
  int width;            /* of all the parts together */
  siac_element element; /* once it is taken for modal data */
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

/* The same arrays, with each complete sequence NAME_0, NAME_1, ... as one. A sequence may also
 * start at 1. */
siac_status siac_join_modes(siac_call* call, const siac_candidates* arrays,
                            siac_candidates* joined);

static inline siac_candidate siac_candidate_of(const siac_array* array) {
  return (siac_candidate){
      .name = array->name, .parts = array, .part_count = 1, .width = array->width};
}

int siac_is_numbered_from_one(const siac_candidate* field);

/* Hints at the arrays that were joined, and, unless some were named, at those that were left out.
 */
siac_status siac_report_selection(siac_call* call, const siac_catalogue* catalogue,
                                  const siac_candidates* fields, int named);

/* Fails, and says why nothing was selected at points or in cells. */
siac_status siac_refuse_selection(siac_call* call, const siac_catalogue* catalogue,
                                  const char* const* names, int name_count);

#endif

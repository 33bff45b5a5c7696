/* What the options and the metadata say about the polynomials, and which tuples fit that. */
#ifndef SIAC_IMPORT_INTERPRET_ASSUMPTIONS_H
#define SIAC_IMPORT_INTERPRET_ASSUMPTIONS_H

#include "base/call.h"
#include "import/input/pieces.h"

/* A count of 0, or a choice of -1, means that nothing says. */
typedef struct siac_assumptions {
  int degree_count; /* 1 for all the axes, or one for each */
  int degrees[3];
  int basis;
  int space;
  int order;
  int filtered; /* if the metadata mark the input as the filter's own output */
  int periodic_count;
  int periodic[3]; /* as the metadata record it, along the frame's directions */
} siac_assumptions;

/* The lowest rank with a piece and an entry decides. Fails if the metadata are malformed. */
siac_status siac_assumptions_make(siac_call* call, const siac_input* input,
                                  const siac_input_options* options, siac_assumptions* assumed);

/* Turns the degrees into one for each axis of a grid. */
siac_status siac_assumptions_place(siac_assumptions* assumed, const siac_frame* frame,
                                   int dimension, siac_error* error);

/* The functions below take placed assumptions. */

/* Finds the element under which a tuple is a whole number of fields; without a degree, one field.
 * Returns that number, or 0. */
int siac_assumptions_fit(const siac_assumptions* assumed, int dimension, int width,
                         siac_element* element);

/* Why an array does not fit, and what would. */
const char* siac_explain_misfit(siac_call* call, const siac_assumptions* assumed, int dimension,
                                const char* name, int width);

/* The options that make an element, in words. */
const char* siac_describe_element(siac_call* call, const siac_element* element, int dimension);

/* Whether anything says what the numbers of a tuple are. */
static inline int siac_assumptions_speak_of_modes(const siac_assumptions* assumed) {
  return assumed->basis >= 0 || assumed->space >= 0 || assumed->order >= 0;
}

/* 0 for an element that cannot be. */
int siac_count_modes(const siac_element* element, int dimension);

#endif

/* The face filter's field: a polynomial in each element, continuous from one to the next. */
#ifndef SIAC_FACE_FIELD_H
#define SIAC_FACE_FIELD_H

#include "filter/face/estimate/element.h"

#include <float.h>

/* What the limiter goes by at a vertex, for one component. */
enum {
  SIAC_NEARBY_LEAST, /* of the data in the elements at the vertex */
  SIAC_NEARBY_GREATEST,
  SIAC_OVERSHOOT_MARGIN,
  SIAC_LIMITER_FIRMNESS, /* 0 where the data are smooth, and 1 where the limiter acts in full */
  SIAC_LIMITER_NUMBERS
};

typedef struct siac_face_field {
  const siac_tensor_kit* kit;
  const siac_face_mesh* mesh;
  int components;
  int filtered;  /* if not, it holds the data themselves, and has no figures */
  int counts[3]; /* of every element's modes */
  int64_t slot_count;
  int32_t* slots; /* for each element, its place in the next two arrays; -1 if it has none */
  double* modes;  /* [slot][component][mode] */
  siac_element_figures* figures; /* [slot][component] */
  double* limits;                /* [vertex][component][SIAC_LIMITER_NUMBERS] */
  double* sureness; /* [vertex]: 1 where the doubt is small beside the change, and down to 0 */
} siac_face_field;

typedef struct siac_face_input {
  siac_face_tables* tables;
  const siac_face_mesh* mesh;
  const siac_polynomials* data;
  double rounding;
  int filtered;
  const unsigned char* wanted; /* for each element, if the field will be evaluated there */
} siac_face_input;

/* What the data's rounding and the filter's own arithmetic leave, relative to the data. */
static inline double siac_face_noise(const siac_face_input* input) {
  return input->rounding + 64 * DBL_EPSILON;
}

static inline double* siac_face_modes(const siac_face_field* field, int64_t element,
                                      int component) {
  return field->modes + ((int64_t)field->slots[element] * field->components + component) *
                            siac_tensor_size(field->counts);
}

static inline siac_element_figures* siac_face_figures(const siac_face_field* field,
                                                      int64_t element) {
  return field->figures + (int64_t)field->slots[element] * field->components;
}

#endif

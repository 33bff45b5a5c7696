/* Several elements at once. The loops within one element are too short to be fast, so the solver's
 * innermost loops run across the elements of a batch, each of which has a lane. An array of a batch
 * is [number][SIAC_DG_LANES]. */
#ifndef SIAC_MODELS_DG_BATCH_H
#define SIAC_MODELS_DG_BATCH_H

#include "models/dg/space.h"

enum { SIAC_DG_LANES = 8 };

/* Consecutive elements. Lanes past `count` repeat the first one. */
typedef struct siac_dg_batch {
  int count;
  int64_t elements[SIAC_DG_LANES];
  siac_dg_place places[SIAC_DG_LANES];
} siac_dg_batch;

/* Takes the elements from `next` on, short of `end`, and moves `next` past them. */
void siac_dg_batch_take(const siac_dg_space* space, siac_dg_place* next, int64_t end,
                        siac_dg_batch* batch);

/* Copies the batch's coefficients from a whole field to an array, and back. */
void siac_dg_batch_load(const siac_dg_space* space, const siac_dg_batch* batch, const double* field,
                        double* array);
void siac_dg_batch_store(const siac_dg_space* space, const siac_dg_batch* batch,
                         const double* array, double* field);

/* In each lane, one face of one element. */
typedef struct siac_dg_faces {
  int axis;
  int64_t elements[SIAC_DG_LANES];
  int sides[SIAC_DG_LANES];
} siac_dg_faces;

/* A field's components x lines values on those faces. */
void siac_dg_batch_traces(const siac_dg_space* space, const siac_dg_faces* faces,
                          const double* field, double* traces);

/* Adds factor x the weak derivative of the array `f`, given the values that it takes on the lower
 * and upper faces. */
void siac_dg_batch_add_derivative(const siac_dg_space* space, const siac_dg_batch* batch, int axis,
                                  const double* f, const double* lower, const double* upper,
                                  double factor, double* result);

#endif

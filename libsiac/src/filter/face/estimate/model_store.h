/* The models of the shapes of window that have been met. Threads share the store, and it lasts from
 * step to step. Models depend on their shape alone, so no result depends on what is kept. */
#ifndef SIAC_FACE_ESTIMATE_MODEL_STORE_H
#define SIAC_FACE_ESTIMATE_MODEL_STORE_H

#include "filter/face/estimate/models.h"

#include <stdatomic.h>

enum { SIAC_MODEL_SLOTS = 1 << 13, SIAC_MODEL_STORE_BYTES = 128 << 20 };

/* Starts as zeros. */
typedef struct siac_model_store {
  siac_window_models* _Atomic slots[SIAC_MODEL_SLOTS];
  _Atomic int64_t bytes;
} siac_model_store;

/* Finds or makes the models of a shape; null if memory runs out. If the store has no room for them,
 * they replace the caller's `spare`, which it must free in the end. */
const siac_window_models* siac_models_of(siac_model_store* store, const siac_tensor_kit* kit,
                                         const siac_window_shape* shape,
                                         siac_window_models** spare);

void siac_model_store_clear(siac_model_store* store);

#endif

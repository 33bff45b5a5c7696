#include "filter/face/estimate/model_store.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_PROBES = 32 };

/* Fibonacci hashing. */
static uint64_t hash_of(const siac_window_shape* shape) {
  uint64_t hash = (uint64_t)(shape->degree * SIAC_WIDEST_WINDOW + shape->count) * 8 + shape->own;
  for (int i = 0; i < SIAC_WIDEST_WINDOW; ++i) {
    hash = (hash << 12 ^ (uint16_t)shape->steps[i]) * UINT64_C(0x9e3779b97f4a7c15);
    hash ^= hash >> 32;
  }
  return hash;
}

static int has_shape(const siac_window_models* models, const siac_window_shape* shape) {
  return models && memcmp(&models->shape, shape, sizeof *shape) == 0;
}

const siac_window_models* siac_models_of(siac_model_store* store, const siac_tensor_kit* kit,
                                         const siac_window_shape* shape,
                                         siac_window_models** spare) {
  const uint64_t hash = hash_of(shape);
  for (int probe = 0; probe < MOST_PROBES && !has_shape(*spare, shape); ++probe) {
    siac_window_models* _Atomic* slot = store->slots + (hash + probe) % SIAC_MODEL_SLOTS;
    siac_window_models* kept = *slot;
    if (!kept && store->bytes >= SIAC_MODEL_STORE_BYTES) {
      break;
    }
    if (!kept) {
      siac_window_models* made = siac_window_models_make(kit, shape);
      if (!made || atomic_compare_exchange_strong(slot, &kept, made)) {
        store->bytes += siac_window_models_bytes(shape);
        return made;
      }
      free(made); /* another thread was first, most likely with the same */
    }
    if (has_shape(kept, shape)) {
      return kept;
    }
  }
  if (!has_shape(*spare, shape)) {
    free(*spare);
    *spare = siac_window_models_make(kit, shape);
  }
  return *spare;
}

void siac_model_store_clear(siac_model_store* store) {
  for (int slot = 0; slot < SIAC_MODEL_SLOTS; ++slot) {
    free(store->slots[slot]);
    store->slots[slot] = NULL;
  }
  store->bytes = 0;
}

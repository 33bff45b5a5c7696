#include "import/input/transfer.h"

#include "base/collectives.h"
#include "base/memory.h"

siac_status siac_transfer_add(siac_transfer* transfer, int64_t element, int rank,
                              siac_error* error) {
  if (transfer->count == transfer->capacity) {
    const size_t capacity = 2 * (size_t)transfer->capacity + 64;
    int32_t* elements = realloc(transfer->elements, capacity * sizeof *elements);
    transfer->elements = elements ? elements : transfer->elements;
    int* ranks = realloc(transfer->ranks, capacity * sizeof *ranks);
    transfer->ranks = ranks ? ranks : transfer->ranks;
    if (!elements || !ranks) {
      return SIAC_FAIL_MEMORY(error, "what is sent to other processes");
    }
    transfer->capacity = (int64_t)capacity;
  }
  transfer->elements[transfer->count] = (int32_t)element;
  transfer->ranks[transfer->count++] = rank;
  return SIAC_OK;
}

/* Sends part of a list for each element: items at[e] to at[e + 1] - 1, or item e if `at` is null.
 * `joined` gets the items that are kept and then those that arrive, as scratch. */
static siac_status send_parts(siac_call* call, const siac_transfer* transfer, const void* items,
                              const int64_t* at, size_t size, siac_received* joined) {
  size_t* sizes = NULL;
  size_t* next = NULL;
  SIAC_SCRATCH(call, sizes, call->peers.count);
  SIAC_SCRATCH(call, next, call->peers.count + 1);
  for (int64_t i = 0; i < transfer->count; ++i) {
    const int32_t element = transfer->elements[i];
    sizes[transfer->ranks[i]] += size * (size_t)(at ? at[element + 1] - at[element] : 1);
  }
  for (int rank = 0; rank < call->peers.count; ++rank) {
    next[rank + 1] = next[rank] + sizes[rank];
  }
  char* bytes = NULL;
  SIAC_SCRATCH(call, bytes, (int64_t)next[call->peers.count]);
  for (int64_t i = 0; i < transfer->count; ++i) {
    const int32_t element = transfer->elements[i];
    const size_t length = size * (size_t)(at ? at[element + 1] - at[element] : 1);
    memcpy(bytes + next[transfer->ranks[i]],
           (const char*)items + size * (size_t)(at ? at[element] : element), length);
    next[transfer->ranks[i]] += length;
  }
  SIAC_TRY(siac_exchange(call, bytes, sizes, joined));
  siac_scope_free(&call->scratch, bytes);
  const int64_t kept = (int64_t)size * (at ? at[transfer->kept] : transfer->kept);
  if (kept > 0) {
    SIAC_SCRATCH(call, bytes, kept + joined->count);
    memcpy(bytes, items, (size_t)kept);
    memcpy(bytes + kept, joined->items, (size_t)joined->count);
    siac_scope_free(&call->scratch, joined->items);
    joined->items = bytes;
  }
  joined->count = (kept + joined->count) / (int64_t)size;
  return SIAC_OK;
}

siac_status siac_transfer_elements(siac_call* call, const siac_transfer* transfer,
                                   const siac_elements* from, siac_scope* memory,
                                   siac_elements* to) {
  int32_t* lengths = NULL;
  SIAC_SCRATCH(call, lengths, from->count);
  for (int64_t element = 0; element < from->count; ++element) {
    lengths[element] = (int32_t)(from->geometry_at[element + 1] - from->geometry_at[element]);
  }
  siac_received types;
  siac_received tolerances;
  siac_received geometry;
  siac_received arrived;
  SIAC_TRY(send_parts(call, transfer, from->type_of, NULL, sizeof *from->type_of, &types));
  SIAC_TRY(send_parts(call, transfer, from->tolerance, NULL, sizeof *from->tolerance, &tolerances));
  SIAC_TRY(send_parts(call, transfer, from->geometry, from->geometry_at, sizeof *from->geometry,
                      &geometry));
  SIAC_TRY(send_parts(call, transfer, lengths, NULL, sizeof *lengths, &arrived));
  *to =
      (siac_elements){.dimension = from->dimension,
                      .count = types.count,
                      .type_count = from->type_count,
                      .type_of = types.items,
                      .geometry_at = siac_scope_allocate(memory, types.count + 1, sizeof(int64_t)),
                      .geometry = geometry.items,
                      .tolerance = tolerances.items};
  memcpy(to->types, from->types, sizeof to->types);
  if (to->count > SIAC_MAX_ELEMENTS || !to->geometry_at ||
      !siac_scope_move(&call->scratch, memory, types.items) ||
      !siac_scope_move(&call->scratch, memory, tolerances.items) ||
      !siac_scope_move(&call->scratch, memory, geometry.items)) {
    return SIAC_FAIL_MEMORY(call->error, "other processes' elements");
  }
  for (int64_t element = 0; element < to->count; ++element) {
    to->geometry_at[element + 1] = to->geometry_at[element] + ((int32_t*)arrived.items)[element];
  }
  return SIAC_OK;
}

siac_status siac_transfer_polynomials(siac_call* call, const siac_transfer* transfer,
                                      siac_polynomials* data) {
  siac_received joined;
  SIAC_TRY(send_parts(call, transfer, data->numbers, NULL,
                      (size_t)data->components * data->stride * sizeof(double), &joined));
  siac_scope_free(&call->scratch, data->numbers);
  data->numbers = joined.items;
  return SIAC_OK;
}

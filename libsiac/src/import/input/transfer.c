#include "import/input/transfer.h"

#include "base/collectives.h"
#include "base/memory.h"
#include "mesh/periodic.h"

siac_status siac_transfer_add(siac_transfer* transfer, siac_delivery delivery, siac_error* error) {
  if (transfer->count == transfer->capacity) {
    const size_t capacity = 2 * (size_t)transfer->capacity + 64;
    siac_delivery* list = realloc(transfer->list, capacity * sizeof *list);
    if (!list) {
      return SIAC_FAIL_MEMORY(error, "what is sent to other processes");
    }
    transfer->list = list;
    transfer->capacity = (int64_t)capacity;
  }
  transfer->list[transfer->count++] = delivery;
  return SIAC_OK;
}

/* Copies part of a list for each delivery, in the order of the ranks: items at[e] to at[e + 1] - 1
 * for element e, or item e if `at` is null. `next` has where each rank's part starts. */
static void pack_parts(const siac_transfer* transfer, const char* items, const int64_t* at,
                       size_t size, size_t* next, char* bytes) {
  for (int64_t i = 0; i < transfer->count; ++i) {
    const siac_delivery* sent = transfer->list + i;
    const size_t length = size * (size_t)(at ? at[sent->element + 1] - at[sent->element] : 1);
    memcpy(bytes + next[sent->rank],
           items + size * (size_t)(at ? at[sent->element] : sent->element), length);
    next[sent->rank] += length;
  }
}

/* Sends such parts. `joined` gets the items that are kept and then those that arrive, as scratch.
 */
static siac_status send_parts(siac_call* call, const siac_transfer* transfer, const void* items,
                              const int64_t* at, size_t size, siac_received* joined) {
  size_t* sizes = NULL;
  size_t* next = NULL;
  SIAC_SCRATCH(call, sizes, call->peers.count);
  SIAC_SCRATCH(call, next, call->peers.count + 1);
  for (int64_t i = 0; i < transfer->count; ++i) {
    const int32_t element = transfer->list[i].element;
    sizes[transfer->list[i].rank] += size * (size_t)(at ? at[element + 1] - at[element] : 1);
  }
  for (int rank = 0; rank < call->peers.count; ++rank) {
    next[rank + 1] = next[rank] + sizes[rank];
  }
  const int64_t kept = (int64_t)size * (at ? at[transfer->kept] : transfer->kept);
  char* bytes = NULL;
  joined->count = (int64_t)next[call->peers.count];
  /* A process that is alone packs its parts where they are to be. */
  const int alone = siac_is_alone(call);
  if (!alone) {
    SIAC_SCRATCH(call, bytes, joined->count);
    pack_parts(transfer, items, at, size, next, bytes);
    SIAC_TRY(siac_exchange(call, bytes, sizes, joined));
    siac_scope_free(&call->scratch, bytes);
  }
  SIAC_SCRATCH(call, bytes, kept + joined->count);
  if (kept > 0) {
    memcpy(bytes, items, (size_t)kept);
  }
  if (alone) {
    pack_parts(transfer, items, at, size, next, bytes + kept);
  } else {
    memcpy(bytes + kept, joined->items, (size_t)joined->count);
    siac_scope_free(&call->scratch, joined->items);
  }
  joined->items = bytes;
  joined->count = (kept + joined->count) / (int64_t)size;
  return SIAC_OK;
}

/* The other vectors of a curved element are relative to its first corner. */
static siac_status shift_images(siac_call* call, const siac_transfer* transfer, siac_scope* memory,
                                siac_unstructured* mesh) {
  int* ranks = NULL;
  SIAC_SCRATCH(call, ranks, transfer->count);
  for (int64_t i = 0; i < transfer->count; ++i) {
    ranks[i] = transfer->list[i].rank;
  }
  siac_received arrived;
  SIAC_TRY(
      siac_route(call, transfer->list, transfer->count, sizeof *transfer->list, ranks, &arrived));
  unsigned char* is_image = siac_scope_allocate(memory, mesh->elements.count, 1);
  if (!is_image) {
    return SIAC_FAIL_MEMORY(call->error, "the mesh");
  }
  for (int64_t i = 0; i < arrived.count; ++i) {
    const int32_t* shift = ((const siac_delivery*)arrived.items)[i].shift;
    const siac_element_map map = siac_element_map_of(&mesh->elements, transfer->kept + i);
    is_image[transfer->kept + i] = shift[0] || shift[1] || shift[2];
    for (int c = 0; c < map.cell->corners; ++c) {
      for (int axis = 0; axis < 3; ++axis) {
        map.corners[c][axis] += shift[axis] * mesh->period[axis];
      }
    }
  }
  mesh->is_image = is_image;
  return SIAC_OK;
}

siac_status siac_transfer_elements(siac_call* call, const siac_transfer* transfer,
                                   const siac_elements* from, siac_scope* memory,
                                   siac_unstructured* mesh) {
  siac_elements* to = &mesh->elements;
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
  return siac_is_periodic(mesh) ? shift_images(call, transfer, memory, mesh) : SIAC_OK;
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

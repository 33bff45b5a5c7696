#include "filter/patch/groups.h"

#include "base/integers.h"
#include "base/memory.h"

/* A group's vertices are from this many in a row, which are mostly near each other. */
enum { WINDOW = 256 };

int siac_ring_of_vertex(const siac_unstructured* mesh, int64_t vertex) {
  int ring = SIAC_FAR_RING;
  SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
    ring = mesh->ring[*element] < ring ? mesh->ring[*element] : ring;
  }
  return ring;
}

/* A group must have one degree. It idles least if its vertices have as many elements, of a type. */
static uint64_t rank_of(const siac_unstructured* mesh, const int* degree, int64_t vertex) {
  int64_t highest = 0;
  int64_t type = 0;
  SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
    highest = siac_max(highest, degree[mesh->elements.type_of[*element]]);
    type = siac_max(type, mesh->elements.type_of[*element]);
  }
  const int64_t size = siac_min(siac_lists_length(&mesh->hats.support, vertex), 255);
  return (uint64_t)(highest << 48 | type << 40 | size << 32 | vertex);
}

static int compare_ranks(const void* a, const void* b) {
  return (*(const uint64_t*)a > *(const uint64_t*)b) - (*(const uint64_t*)a < *(const uint64_t*)b);
}

siac_vertex_group* siac_group_vertices(const siac_unstructured* mesh, const int* degree,
                                       int64_t* count) {
  const int64_t vertices = mesh->vertices.count;
  siac_vertex_group* groups = siac_allocate_zeroed(
      siac_divide_up(vertices, WINDOW) * (WINDOW / SIAC_PATCH_LANES + SIAC_MAX_PATCH_DEGREE),
      sizeof *groups);
  *count = 0;
  for (int64_t first = 0; groups && first < vertices; first += WINDOW) {
    uint64_t ranks[WINDOW];
    size_t listed = 0;
    for (int64_t vertex = first; vertex < siac_min(first + WINDOW, vertices); ++vertex) {
      /* The field is known up to ring 1, and a blend depends on the neighbours' fits. */
      if (siac_ring_of_vertex(mesh, vertex) <= 2) {
        ranks[listed++] = rank_of(mesh, degree, vertex);
      }
    }
    qsort(ranks, listed, sizeof *ranks, compare_ranks);
    siac_vertex_group* group = NULL;
    for (size_t at = 0; at < listed; ++at) {
      const int own = (int)(ranks[at] >> 48);
      if (!group || group->count == SIAC_PATCH_LANES || group->degree != own) {
        group = groups + (*count)++;
        group->degree = own;
      }
      group->vertices[group->count++] = (int32_t)(ranks[at] & INT32_MAX);
    }
  }
  return groups;
}

static void sort_by_key(siac_scaled_items list, const unsigned char* keys) {
  for (int next = 1; next < list.count; ++next) {
    for (int at = next; at > 0 && keys[list.items[at - 1]] > keys[list.items[at]]; --at) {
      const int32_t item = list.items[at];
      const double scale = list.scales[at];
      list.items[at] = list.items[at - 1];
      list.scales[at] = list.scales[at - 1];
      list.items[at - 1] = item;
      list.scales[at - 1] = scale;
    }
  }
}

static int reserve(siac_slots* slots, int64_t count) {
  if (count <= slots->capacity) {
    return 1;
  }
  siac_slot* grown =
      2 * count < INT32_MAX ? realloc(slots->slots, 2 * (size_t)count * sizeof *grown) : NULL;
  if (grown) {
    slots->slots = grown;
    slots->capacity = 2 * (int)count;
  }
  return grown != NULL;
}

int siac_slots_add(siac_slots* slots, int lane, siac_scaled_items list, const unsigned char* keys,
                   int base) {
  if (!reserve(slots, (int64_t)slots->count + list.count)) {
    return 0;
  }
  if (keys) {
    sort_by_key(list, keys);
  }
  siac_slot* slot = slots->slots;
  siac_slot* end = slot + slots->count;
  for (int at = 0; at < list.count; ++at, ++slot) {
    const int key = base + (keys ? keys[list.items[at]] : 0);
    while (slot < end && slot->key < key) {
      ++slot;
    }
    if (slot == end || slot->key > key) {
      memmove(slot + 1, slot, (size_t)(end++ - slot) * sizeof *slot);
      *slot = (siac_slot){.key = key};
    }
    slot->items[lane] = list.items[at];
    slot->scales.at[lane] = list.scales[at];
  }
  slots->count = (int)(end - slots->slots);
  return 1;
}

#include "mesh/hats.h"

#include "base/error.h"
#include "base/memory.h"

/* A chain of refinements is never deeper, nor its hats more. */
enum { DEEPEST_CHAIN = 12, MOST_PARENTS = 48 };

typedef struct parent_list {
  int count;
  int32_t vertex[MOST_PARENTS];
  double weight[MOST_PARENTS];
} parent_list;

void siac_hats_release(siac_hats* hats) {
  siac_lists_release(&hats->parents);
  free(hats->weights);
  siac_hanging_release(&hats->hosts);
  if (hats->hanging > 0) {
    siac_lists_release(&hats->of_element);
    siac_lists_release(&hats->support);
  }
  *hats = (siac_hats){0};
}

static int add_parent(parent_list* list, int32_t vertex, double weight) {
  int at = 0;
  while (at < list->count && list->vertex[at] != vertex) {
    ++at;
  }
  if (at == MOST_PARENTS) {
    return 0;
  }
  list->vertex[at] = vertex;
  list->weight[at] = at < list->count ? list->weight[at] + weight : weight;
  list->count += at == list->count;
  return 1;
}

static int expand(const siac_hanging* hanging, int32_t vertex, double weight, parent_list* list) {
  const siac_host* host = siac_host_of(hanging, vertex);
  if (!host || host->depth == 0) {
    return add_parent(list, vertex, weight);
  }
  int fits = 1;
  for (int i = 0; fits && i < host->count; ++i) {
    fits = expand(hanging, host->parents[i], weight * host->weights[i], list);
  }
  return fits;
}

/* Where two meshes slide past each other, the vertices of each hang on the other without end. Those
 * keep depth 0, and so hats of their own. */
static void find_depths(const siac_hanging* hanging) {
  for (int depth = 1; depth <= DEEPEST_CHAIN; ++depth) {
    for (siac_host* host = hanging->hosts; host < hanging->hosts + hanging->count; ++host) {
      int ready = host->depth == 0;
      for (int i = 0; ready && i < host->count; ++i) {
        const siac_host* above = siac_host_of(hanging, host->parents[i]);
        ready = !above || (above->depth > 0 && above->depth < depth);
      }
      host->depth = ready ? depth : host->depth;
    }
  }
}

/* A vertex that keeps its hat is still joined to the element that it lies on, with no weight. */
static void list_parents(const siac_hanging* hanging, int32_t vertex, parent_list* list) {
  const siac_host* host = siac_host_of(hanging, vertex);
  list->count = 0;
  if (host && host->depth > 0 && expand(hanging, vertex, 1, list)) {
    return;
  }
  list->count = 0;
  add_parent(list, vertex, 1);
  for (int i = 0; host && i < host->count; ++i) {
    add_parent(list, host->parents[i], 0);
  }
}

static int set_parents(const siac_hanging* hanging, int64_t count, siac_hats* hats) {
  const int64_t most = count + MOST_PARENTS * hanging->count;
  hats->parents.at = siac_allocate_cleared(count + 1, sizeof(int64_t));
  hats->parents.items = siac_allocate_aligned(most, sizeof(int32_t));
  hats->weights = siac_allocate_aligned(most, sizeof(double));
  if (!hats->parents.at || !hats->parents.items || !hats->weights) {
    return 0;
  }
  parent_list list = {0};
  for (int64_t vertex = 0, at = 0; vertex < count; hats->parents.at[++vertex] = at) {
    list_parents(hanging, (int32_t)vertex, &list);
    for (int i = 0; i < list.count; ++i, ++at) {
      hats->parents.items[at] = list.vertex[i];
      hats->weights[at] = list.weight[i];
    }
  }
  return 1;
}

static int set_supports(int64_t count, const siac_vertices* vertices, siac_hats* hats) {
  int64_t total = 0;
  for (int64_t at = 0; at < vertices->corners.at[count]; ++at) {
    total += siac_lists_length(&hats->parents, vertices->corners.items[at]);
  }
  siac_lists* lists = &hats->of_element;
  lists->at = siac_allocate_cleared(count + 1, sizeof *lists->at);
  lists->items = siac_allocate_aligned(total, sizeof *lists->items);
  if (!lists->at || !lists->items) {
    return 0;
  }
  for (int64_t element = 0, at = 0; element < count; lists->at[++element] = at) {
    SIAC_FOR_EACH(corner, vertices->corners, element) {
      SIAC_FOR_EACH(parent, hats->parents, *corner) {
        lists->items[at++] = *parent;
      }
    }
  }
  return siac_lists_transpose(lists, count, vertices->centre, vertices->count, &hats->support);
}

siac_status siac_hats_find(const siac_elements* elements, const siac_vertices* vertices,
                           const siac_execution* execution, siac_hats* hats, siac_error* error) {
  SIAC_TRY(siac_hanging_find(elements, vertices, execution, &hats->hosts, error));
  find_depths(&hats->hosts);
  hats->hanging = hats->hosts.count;
  if (!set_parents(&hats->hosts, vertices->count, hats) ||
      (hats->hanging > 0 && !set_supports(elements->count, vertices, hats))) {
    return SIAC_FAIL_MEMORY(error, "the mesh's vertices");
  }
  if (hats->hanging == 0) {
    hats->of_element = vertices->corners;
    hats->support = vertices->star;
    siac_hanging_release(&hats->hosts);
  }
  return SIAC_OK;
}

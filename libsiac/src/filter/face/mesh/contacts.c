#include "filter/face/mesh/contacts.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/scan.h"

enum { WEIGHT_OF_AN_ELEMENT = 512 };

typedef struct contact_search {
  const siac_unstructured* mesh;
  siac_contacts* contacts;
} contact_search;

static int corner_at(const siac_unstructured* mesh, int64_t element, int32_t vertex) {
  int corner = 0;
  while (siac_corner_vertex(mesh, element, corner) != vertex) {
    ++corner;
  }
  return corner;
}

/* `shared` has a bit for each of the element's corners that the other has too. Returns 0 unless
 * they make an entity of both. */
static int view_neighbour(const siac_unstructured* mesh, int64_t element, unsigned shared,
                          siac_element_view* view) {
  const int first = __builtin_ctz(shared);
  int spanned = 0;
  for (unsigned rest = shared; rest; rest &= rest - 1) {
    spanned |= __builtin_ctz(rest) ^ first;
  }
  if (__builtin_popcount(shared) != 1 << __builtin_popcount((unsigned)spanned)) {
    return 0;
  }
  const int their_first = corner_at(mesh, view->element, siac_corner_vertex(mesh, element, first));
  int their_axes[3] = {0, 0, 0}; /* as bits */
  int taken = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (spanned >> axis & 1) {
      const int32_t next = siac_corner_vertex(mesh, element, first | 1 << axis);
      their_axes[axis] = corner_at(mesh, view->element, next) ^ their_first;
      taken |= their_axes[axis];
      if (__builtin_popcount((unsigned)their_axes[axis]) != 1) {
        return 0;
      }
    }
  }
  view->entity = SIAC_INSIDE;
  for (int axis = 0; axis < 3; ++axis) {
    const int beyond = !(spanned >> axis & 1) && axis < mesh->elements.dimension;
    const int side = first >> axis & 1;
    const int theirs = __builtin_ctz(their_axes[axis] ? their_axes[axis] : ~taken);
    taken |= 1 << theirs;
    view->axes[axis] = (siac_axis_match){theirs, (their_first >> theirs & 1) ^ (beyond && !side)};
    view->entity += beyond ? (2 * side - 1) * siac_entity_step(axis) : 0;
  }
  return 1;
}

/* Merges the stars of the corners, each of which is in order. Lists the views unless they are null,
 * and returns their number, or -1 if the element is not regular. */
static int64_t merge_stars(const siac_unstructured* mesh, int64_t element,
                           siac_element_view* views) {
  const siac_lists* star = &mesh->vertices.star;
  double(*centre)[3] = mesh->vertices.centre;
  const int corners = 1 << mesh->elements.dimension;
  const int32_t* next[SIAC_MAX_CORNERS];
  const int32_t* end[SIAC_MAX_CORNERS];
  for (int c = 0; c < corners; ++c) {
    const int32_t vertex = siac_corner_vertex(mesh, element, c);
    next[c] = star->items + star->at[vertex];
    end[c] = star->items + star->at[vertex + 1];
    if (corner_at(mesh, element, vertex) != c) {
      return -1;
    }
  }
  for (int64_t count = 0;; ++count) {
    int32_t other = -1;
    unsigned shared = 0;
    for (int c = 0; c < corners; ++c) {
      if (next[c] < end[c] && *next[c] == other) {
        shared |= 1U << c;
      } else if (next[c] < end[c] &&
                 (other < 0 || siac_precedes(centre[*next[c]], centre[other]))) {
        other = *next[c];
        shared = 1U << c;
      }
    }
    if (other < 0) {
      return count;
    }
    for (unsigned rest = shared; rest; rest &= rest - 1) {
      ++next[__builtin_ctz(rest)];
    }
    if (views) {
      views[count].element = other;
      if (!view_neighbour(mesh, element, shared, views + count) ||
          (views[count].entity == SIAC_INSIDE) != (other == element)) {
        return -1;
      }
    }
  }
}

static int64_t count_or_list(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const contact_search* job = context;
  const siac_contacts* contacts = job->contacts;
  for (int64_t element = first; element < end; ++element) {
    const int64_t count = merge_stars(
        job->mesh, element, contacts->views ? contacts->views + contacts->at[element] : NULL);
    if (count < 0) {
      return element;
    }
    if (!contacts->views) {
      contacts->at[element + 1] = count;
    }
  }
  return -1;
}

siac_status siac_contacts_find(const siac_unstructured* mesh, const siac_execution* execution,
                               siac_contacts* contacts, siac_error* error) {
  const int64_t count = mesh->elements.count;
  contact_search job = {mesh, contacts};
  int64_t irregular = -1;
  *contacts = (siac_contacts){siac_allocate_cleared(count + 1, sizeof *contacts->at), NULL, 0};
  if (!contacts->at) {
    return SIAC_FAIL_MEMORY(error, "the elements' neighbours");
  }
  SIAC_TRY(
      siac_scan(execution, count, WEIGHT_OF_AN_ELEMENT, count_or_list, &job, &irregular, error));
  if (irregular >= 0) {
    return SIAC_OK;
  }
  for (int64_t element = 0; element < count; ++element) {
    contacts->at[element + 1] += contacts->at[element];
  }
  contacts->views = siac_allocate_aligned(contacts->at[count], sizeof *contacts->views);
  if (!contacts->views) {
    return SIAC_FAIL_MEMORY(error, "the elements' neighbours");
  }
  SIAC_TRY(
      siac_scan(execution, count, WEIGHT_OF_AN_ELEMENT, count_or_list, &job, &irregular, error));
  contacts->regular = irregular < 0;
  return SIAC_OK;
}

void siac_contacts_release(siac_contacts* contacts) {
  free(contacts->at);
  free(contacts->views);
  *contacts = (siac_contacts){0};
}

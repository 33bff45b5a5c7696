#include "mesh/subdivision.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "mesh/collapsed.h"
#include "mesh/contacts.h"
#include "mesh/entities.h"
#include "mesh/transition.h"

void siac_subdivision_release(siac_subdivision* subdivision) {
  for (int shape = 0; shape <= SIAC_CELL_WEDGE; ++shape) {
    siac_divided_cell_release(subdivision->cells + shape);
  }
  siac_transitions_destroy(subdivision->transitions);
  free(subdivision->collapsed);
  free(subdivision->covered);
  free(subdivision->numbered);
  free(subdivision->numberers);
  free(subdivision->first_point);
  free(subdivision->first_cell);
  free(subdivision->first_entry);
  free(subdivision->loose);
  memset(subdivision, 0, sizeof *subdivision);
}

static int allocate(siac_subdivision* subdivision) {
  const siac_unstructured* mesh = subdivision->mesh;
  for (int type = 0; type < mesh->elements.type_count; ++type) {
    const siac_reference* cell = mesh->elements.types[type].nodes.modes.cell;
    siac_divided_cell* divided = subdivision->cells + cell->shape;
    if (!divided->cell &&
        !siac_divide_cell(cell, subdivision->parts, subdivision->lagrange, divided)) {
      return 0;
    }
    subdivision->entity_stride = (int)siac_max(subdivision->entity_stride, divided->entity_count);
  }
  subdivision->collapsed = siac_allocate_aligned(mesh->elements.count, 1);
  subdivision->covered = siac_allocate_zeroed(mesh->elements.count, sizeof *subdivision->covered);
  subdivision->numbered = siac_allocate_cleared(mesh->owned, sizeof *subdivision->numbered);
  subdivision->numberers =
      siac_allocate_aligned(mesh->owned * subdivision->entity_stride, sizeof(int32_t));
  subdivision->first_point = siac_allocate_cleared(mesh->owned + 1, sizeof(int64_t));
  subdivision->first_cell = siac_allocate_cleared(mesh->owned + 1, sizeof(int64_t));
  subdivision->first_entry = siac_allocate_cleared(mesh->owned + 1, sizeof(int64_t));
  const int has_contacts = !subdivision->lagrange && siac_may_have_contacts(mesh);
  subdivision->transitions = has_contacts ? siac_transitions_create(mesh->owned) : NULL;
  return subdivision->collapsed && subdivision->covered && subdivision->numbered &&
         subdivision->numberers && subdivision->first_point && subdivision->first_cell &&
         subdivision->first_entry && (subdivision->transitions || !has_contacts);
}

static int64_t describe_elements(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const siac_subdivision* subdivision = context;
  const siac_unstructured* mesh = subdivision->mesh;
  for (int64_t element = first; element < end; ++element) {
    subdivision->collapsed[element] = (unsigned char)siac_is_collapsed(&mesh->vertices, element);
    if (subdivision->transitions && mesh->ring[element] <= 1) {
      subdivision->covered[element] = siac_covered_entities(subdivision, element);
    }
  }
  return -1;
}

static int64_t count_points(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const siac_subdivision* subdivision = context;
  for (int64_t element = first; element < end; ++element) {
    subdivision->first_point[element + 1] = siac_assign_entities(subdivision, element);
  }
  return -1;
}

static int64_t count_cells(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const siac_subdivision* subdivision = context;
  for (int64_t element = first; element < end; ++element) {
    if (subdivision->transitions && !siac_make_transition(subdivision, element)) {
      return element;
    }
    const siac_transition* transition = siac_transition_of(subdivision, element);
    const siac_divided_cell* divided = siac_divided_of(subdivision, element);
    subdivision->first_cell[element + 1] =
        transition ? transition->cell_count : divided->cell_count;
    subdivision->first_entry[element + 1] =
        transition ? transition->entry_count : (int64_t)divided->cell_count * divided->cell_size;
  }
  return -1;
}

static void accumulate(int64_t* counts, int64_t last) {
  for (int64_t i = 0; i < last; ++i) {
    counts[i + 1] += counts[i];
  }
}

static int compare_locations(const void* first, const void* second) {
  const siac_location* a = first;
  const siac_location* b = second;
  return a->element != b->element ? (a->element > b->element) - (a->element < b->element)
                                  : siac_precedes(b->xi, a->xi) - siac_precedes(a->xi, b->xi);
}

/* Lists the transitions' loose points, each once. Returns 0 if memory runs out. */
static int collect_loose(siac_subdivision* subdivision) {
  const int64_t owned = subdivision->mesh->owned;
  int64_t count = 0;
  for (int64_t element = 0; element < owned; ++element) {
    const siac_transition* transition = siac_transition_of(subdivision, element);
    count += transition ? transition->loose_count : 0;
  }
  siac_location* loose = subdivision->loose = siac_allocate_aligned(count, sizeof *loose);
  if (!loose) {
    return 0;
  }
  for (int64_t element = 0, at = 0; at < count; ++element) {
    const siac_transition* transition = siac_transition_of(subdivision, element);
    for (int64_t i = 0; transition && i < transition->loose_count; ++i) {
      loose[at++] = transition->loose[i];
    }
  }
  qsort(loose, (size_t)count, sizeof *loose, compare_locations);
  int64_t distinct = 0;
  for (int64_t i = 0; i < count; ++i) {
    if (i == 0 || compare_locations(loose + i, loose + distinct - 1) != 0) {
      loose[distinct++] = loose[i];
    }
  }
  subdivision->point_count = subdivision->first_point[owned] + distinct;
  return 1;
}

int64_t siac_subdivision_find_loose(const siac_subdivision* subdivision, const siac_location* at) {
  const int64_t first = subdivision->first_point[subdivision->mesh->owned];
  const siac_location* found =
      bsearch(at, subdivision->loose, (size_t)(subdivision->point_count - first), sizeof *at,
              compare_locations);
  return first + (found - subdivision->loose);
}

siac_status siac_subdivide(const siac_unstructured* mesh, int parts, int lagrange,
                           const siac_execution* execution, siac_subdivision* subdivision,
                           siac_error* error) {
  SIAC_TRY(siac_check_parts(parts, mesh->elements.dimension, error));
  subdivision->mesh = mesh;
  subdivision->parts = parts;
  subdivision->lagrange = lagrange;
  if (!allocate(subdivision)) {
    return SIAC_FAIL_MEMORY(error, "the output's cells");
  }
  SIAC_TRY(
      siac_scan(execution, mesh->elements.count, 64, describe_elements, subdivision, NULL, error));
  SIAC_TRY(siac_scan(execution, mesh->owned, 256, count_points, subdivision, NULL, error));
  accumulate(subdivision->first_point, mesh->owned);
  int64_t failed = -1;
  SIAC_TRY(siac_scan(execution, mesh->owned, subdivision->transitions ? 4096 : 4, count_cells,
                     subdivision, &failed, error));
  accumulate(subdivision->first_cell, mesh->owned);
  accumulate(subdivision->first_entry, mesh->owned);
  return failed < 0 && collect_loose(subdivision) ? SIAC_OK
                                                  : SIAC_FAIL_MEMORY(error, "the output's cells");
}

static int64_t element_numbering(const siac_subdivision* subdivision, int64_t point, int64_t hint) {
  const int64_t* first = subdivision->first_point;
  const int64_t count = subdivision->mesh->owned;
  const int near = first[hint] <= point && hint + 4 <= count && point < first[hint + 4];
  int64_t low = near ? hint : 0;
  for (int64_t high = near ? hint + 4 : count; high - low > 1;) {
    const int64_t middle = (low + high) / 2;
    *(first[middle] <= point ? &low : &high) = middle;
  }
  return low;
}

static int locate_loose(const siac_subdivision* subdivision, int64_t point, int most,
                        siac_location* locations) {
  const siac_location* loose =
      subdivision->loose + (point - subdivision->first_point[subdivision->mesh->owned]);
  int count = 0;
  while (count < most && point + count < subdivision->point_count &&
         loose[count].element == loose->element) {
    locations[count] = loose[count];
    ++count;
  }
  return count;
}

int siac_subdivision_locate(const siac_subdivision* subdivision, int64_t point, int most,
                            int64_t* hint, siac_location* locations) {
  const siac_unstructured* mesh = subdivision->mesh;
  if (point >= subdivision->first_point[mesh->owned]) {
    return locate_loose(subdivision, point, most, locations);
  }
  const int64_t element = *hint = element_numbering(subdivision, point, *hint);
  const siac_divided_cell* divided = siac_divided_of(subdivision, element);
  int skipped = (int)(point - subdivision->first_point[element]);
  int count = 0;
  for (uint32_t rest = subdivision->numbered[element]; rest && count < most; rest &= rest - 1) {
    const int entity = __builtin_ctz(rest);
    const int first = divided->first_of[entity] + skipped;
    const int end = (int)siac_min(divided->first_of[entity + 1], first + most - count);
    skipped = (int)siac_max(first - end, 0);
    if (first >= end) {
      continue;
    }
    const int64_t holder =
        mesh->owned < mesh->elements.count ? siac_holder_of(subdivision, element, entity) : element;
    if (count > 0 && holder != locations->element) {
      break;
    }
    siac_locate_points(subdivision, (siac_entity_points){element, entity, first, end}, holder,
                       locations + count);
    count += end - first;
  }
  return count;
}

#include "mesh/subdivision.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "mesh/vectors.h"

/* So that the points of one element can be counted in an int. */
static const double MOST_CELLS_AN_ELEMENT = 1 << 24;

void siac_subdivision_release(siac_subdivision* subdivision) {
  for (int shape = 0; shape <= SIAC_CELL_WEDGE; ++shape) {
    siac_divided_cell_release(subdivision->cells + shape);
  }
  free(subdivision->collapsed);
  free(subdivision->numbered);
  free(subdivision->numberers);
  free(subdivision->first_point);
  memset(subdivision, 0, sizeof *subdivision);
}

static const siac_divided_cell* divided_of(const siac_subdivision* subdivision, int64_t element) {
  const siac_elements* elements = &subdivision->mesh->elements;
  return subdivision->cells + elements->types[elements->type_of[element]].nodes.key.shape;
}

/* One entity, as another element has it. */
typedef struct entity_view {
  int64_t element;
  int entity;
  int corner[SIAC_MAX_CORNERS]; /* that element's, for each of this one's */
} entity_view;

static int is_collapsed(const siac_vertices* vertices, int64_t element) {
  int collapsed = 0;
  SIAC_FOR_EACH(corner, vertices->corners, element) {
    for (const int32_t* later = corner + 1; later < corner_end; ++later) {
      collapsed |= *later == *corner;
    }
  }
  return collapsed;
}

/* Views an entity from an element that has a corner at each of its own. The view's entity is -1 if
 * they do not make one there. */
static entity_view view_from(const siac_subdivision* subdivision, int64_t element, int entity,
                             int64_t other) {
  const siac_lists* corners = &subdivision->mesh->vertices.corners;
  const int32_t* ours = corners->items + corners->at[element];
  const int32_t* theirs = corners->items + corners->at[other];
  entity_view view = {other, 0, {0}};
  unsigned their_corners = 0;
  for (unsigned rest = divided_of(subdivision, element)->corners_of[entity]; rest;
       rest &= rest - 1) {
    int found = 0;
    for (int c = 1; c < siac_lists_length(corners, other); ++c) {
      found = theirs[c] == ours[__builtin_ctz(rest)] ? c : found;
    }
    view.corner[__builtin_ctz(rest)] = found;
    their_corners |= 1U << found;
  }
  view.entity = (int)divided_of(subdivision, other)->entity_with[their_corners];
  return view;
}

/* The first element below `end` that has an entity. Where corners are collapsed into one, entities
 * cannot be told by their vertices, and each element keeps its own. */
static int64_t first_with(const siac_subdivision* subdivision, int64_t element, int entity,
                          int64_t end) {
  const siac_vertices* vertices = &subdivision->mesh->vertices;
  const siac_divided_cell* divided = divided_of(subdivision, element);
  const unsigned corners = divided->corners_of[entity];
  if (corners + 1 == 1U << divided->cell->corners) {
    return element;
  }
  const int64_t other = siac_vertices_common(vertices, element, corners, -1, end);
  if (other == element || subdivision->collapsed[element] || subdivision->collapsed[other]) {
    return element;
  }
  /* Any corners of a simplex make an entity. */
  const siac_reference* cell = divided_of(subdivision, other)->cell;
  return (cell->simplex_axes == cell->dimension && cell == divided->cell) ||
                 view_from(subdivision, element, entity, other).entity >= 0
             ? other
             : element;
}

/* A point's number in the divided cell of the element that it is viewed from. */
static int point_in_view(const siac_subdivision* subdivision, const siac_divided_cell* divided,
                         int point, const entity_view* view) {
  const siac_divided_cell* other = divided_of(subdivision, view->element);
  double hats[SIAC_MAX_CORNERS] = {0};
  double xi[3] = {0, 0, 0};
  siac_reference_hats(divided->cell, divided->xi[point], hats, NULL);
  for (int c = 0; c < divided->cell->corners; ++c) {
    const int* corner = other->cell->corner[view->corner[c]];
    siac_add_scaled(xi, hats[c], (double[3]){corner[0], corner[1], corner[2]});
  }
  int place[3];
  for (int axis = 0; axis < 3; ++axis) {
    place[axis] = (int)(xi[axis] * divided->parts + 0.5); // NOLINT(bugprone-incorrect-roundings)
  }
  return *siac_divided_point(other, place);
}

static int64_t count_points(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const siac_subdivision* subdivision = context;
  for (int64_t element = first; element < end; ++element) {
    const siac_divided_cell* divided = divided_of(subdivision, element);
    for (int entity = 0; entity < divided->entity_count; ++entity) {
      const int64_t numberer = first_with(subdivision, element, entity, subdivision->mesh->owned);
      subdivision->numberers[element * subdivision->entity_stride + entity] = (int32_t)numberer;
      if (numberer == element) {
        subdivision->numbered[element] |= 1U << entity;
        subdivision->first_point[element + 1] +=
            divided->first_of[entity + 1] - divided->first_of[entity];
      }
    }
  }
  return -1;
}

siac_status siac_subdivide(const siac_unstructured* mesh, int parts,
                           const siac_execution* execution, siac_subdivision* subdivision,
                           siac_error* error) {
  if (parts < 1 || pow(parts, mesh->elements.dimension) > MOST_CELLS_AN_ELEMENT) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An element cannot be divided %d times along an edge. Set "
                     "`samples_per_element` from 1 to %.0f.",
                     parts, pow(MOST_CELLS_AN_ELEMENT, 1.0 / mesh->elements.dimension));
  }
  subdivision->mesh = mesh;
  subdivision->parts = parts;
  subdivision->numbered = siac_allocate_cleared(mesh->owned, sizeof *subdivision->numbered);
  subdivision->first_point = siac_allocate_cleared(mesh->owned + 1, sizeof(int64_t));
  int allocated = subdivision->numbered && subdivision->first_point;
  for (int type = 0; allocated && type < mesh->elements.type_count; ++type) {
    const siac_reference* cell = mesh->elements.types[type].nodes.modes.cell;
    allocated = subdivision->cells[cell->shape].cell ||
                siac_divide_cell(cell, parts, subdivision->cells + cell->shape);
    subdivision->entity_stride =
        (int)siac_max(subdivision->entity_stride, subdivision->cells[cell->shape].entity_count);
  }
  subdivision->numberers =
      siac_allocate_aligned(mesh->owned * subdivision->entity_stride, sizeof(int32_t));
  subdivision->collapsed = siac_allocate_aligned(mesh->elements.count, 1);
  if (!allocated || !subdivision->numberers || !subdivision->collapsed) {
    return SIAC_FAIL_MEMORY(error, "the output's cells");
  }
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    subdivision->collapsed[element] = (unsigned char)is_collapsed(&mesh->vertices, element);
  }
  SIAC_TRY(siac_scan(execution, mesh->owned, 256, count_points, subdivision, NULL, error));
  for (int64_t element = 0; element < mesh->owned; ++element) {
    const siac_divided_cell* divided = divided_of(subdivision, element);
    subdivision->first_point[element + 1] += subdivision->first_point[element];
    subdivision->cell_count += divided->cell_count;
    subdivision->connectivity_count += (int64_t)divided->cell_count * divided->cell->corners;
  }
  return SIAC_OK;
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

int siac_subdivision_locate(const siac_subdivision* subdivision, int64_t point, int most,
                            int64_t* hint, siac_location* locations) {
  const siac_unstructured* mesh = subdivision->mesh;
  const int64_t element = *hint = element_numbering(subdivision, point, *hint);
  const siac_divided_cell* divided = divided_of(subdivision, element);
  int skipped = (int)(point - subdivision->first_point[element]);
  int count = 0;
  for (uint32_t rest = subdivision->numbered[element]; rest && count < most; rest &= rest - 1) {
    const int entity = __builtin_ctz(rest);
    const int first = divided->first_of[entity] + skipped;
    const int end = (int)siac_min(divided->first_of[entity + 1], first + most - count);
    skipped = (int)siac_max(first - end, 0);
    const int64_t holder = first < end && mesh->owned < mesh->elements.count
                               ? first_with(subdivision, element, entity, mesh->elements.count)
                               : element;
    if (count > 0 && holder != locations->element) {
      break;
    }
    const entity_view view =
        holder == element ? (entity_view){0} : view_from(subdivision, element, entity, holder);
    for (int own = first; own < end; ++own) {
      const double* xi = holder == element
                             ? divided->xi[own]
                             : divided_of(subdivision, holder)
                                   ->xi[point_in_view(subdivision, divided, own, &view)];
      locations[count++] = (siac_location){holder, {xi[0], xi[1], xi[2]}};
    }
  }
  return count;
}

typedef struct grid_writing {
  const siac_subdivision* subdivision;
  const siac_grid_arrays* arrays;
  int64_t* numbers; /* for each worker, those of one element's points */
  int64_t numbers_size;
} grid_writing;

static void write_points(const grid_writing* job, int64_t element) {
  enum { AT_ONCE = 64 };
  const int64_t* first = job->subdivision->first_point + element;
  for (int64_t point = first[0]; point < first[1];) {
    siac_location at[AT_ONCE];
    const int count = siac_subdivision_locate(job->subdivision, point, AT_ONCE, &element, at);
    for (int i = 0; i < count; ++i) {
      const siac_element_map map =
          siac_element_map_of(&job->subdivision->mesh->elements, at[i].element);
      siac_element_point(&map, at[i].xi, job->arrays->points + 3 * point++);
    }
  }
}

/* The output's number for a point of an entity that an element numbers, less its number in the
 * element's divided cell. */
static int64_t shift_of(const siac_subdivision* subdivision, int64_t element, int entity) {
  const int* first_of = divided_of(subdivision, element)->first_of;
  int64_t shift = subdivision->first_point[element] - first_of[entity];
  for (uint32_t rest = subdivision->numbered[element] & ((1U << entity) - 1); rest;
       rest &= rest - 1) {
    shift += first_of[__builtin_ctz(rest) + 1] - first_of[__builtin_ctz(rest)];
  }
  return shift;
}

static void number_points(const siac_subdivision* subdivision, int64_t element, int64_t* numbers) {
  const siac_divided_cell* divided = divided_of(subdivision, element);
  int64_t next = subdivision->first_point[element];
  for (int entity = 0; entity < divided->entity_count; ++entity) {
    const int64_t other = subdivision->numberers[element * subdivision->entity_stride + entity];
    const int first = divided->first_of[entity];
    const int end = divided->first_of[entity + 1];
    if (other == element) {
      for (int point = first; point < end; ++point) {
        numbers[point] = next++;
      }
      continue;
    }
    const entity_view view = view_from(subdivision, element, entity, other);
    const int64_t shift = shift_of(subdivision, other, view.entity);
    for (int point = first; point < end; ++point) {
      numbers[point] =
          shift + (end - first == 1 ? divided_of(subdivision, other)->first_of[view.entity]
                                    : point_in_view(subdivision, divided, point, &view));
    }
  }
}

/* Solvers orient their elements either way. VTK wants volumes right-handed, but wedges left-handed,
 * and a flat surface is lit evenly if all its cells face one way. */
static int needs_turning(const siac_unstructured* mesh, int64_t element) {
  const siac_element_map map = siac_element_map_of(&mesh->elements, element);
  siac_jacobian at;
  siac_element_jacobian(&map, map.cell->centre, &at);
  double normal[3];
  siac_cross(at.tangent[0], at.tangent[1], normal);
  return map.cell->dimension == 3 ? (at.measure < 0) != (map.cell->shape == SIAC_CELL_WEDGE)
                                  : siac_dot(normal, mesh->normal) < 0;
}

static int64_t write_elements(void* context, int64_t first, int64_t end, int worker) {
  const grid_writing* job = context;
  const siac_subdivision* subdivision = job->subdivision;
  const siac_grid_arrays* arrays = job->arrays;
  int64_t* numbers = job->numbers + worker * job->numbers_size;
  for (int64_t element = first; element < end; ++element) {
    const siac_divided_cell* divided = divided_of(subdivision, element);
    const int corners = divided->cell->corners;
    const int* points = divided->cells[needs_turning(subdivision->mesh, element)];
    const int count = divided->cell_count;
    /* Every shape of one dimension has as many cells. */
    const int64_t first_cell = element * count;
    const int64_t at = subdivision->mesh->vertices.corners.at[element] * count;
    write_points(job, element);
    number_points(subdivision, element, numbers);
    memset(arrays->types + first_cell, siac_cell_linear_type(divided->cell->shape), (size_t)count);
    for (int64_t cell = 0; cell < count; ++cell) {
      arrays->offsets[first_cell + cell] = at + cell * corners;
    }
    for (int64_t entry = 0; entry < (int64_t)count * corners; ++entry) {
      arrays->connectivity[at + entry] = numbers[points[entry]];
    }
  }
  return -1;
}

siac_status siac_subdivision_write(const siac_subdivision* subdivision,
                                   const siac_grid_arrays* arrays, const siac_execution* execution,
                                   siac_error* error) {
  grid_writing job = {subdivision, arrays, NULL, SIAC_SCRATCH_GAP};
  for (int shape = 0; shape <= SIAC_CELL_WEDGE; ++shape) {
    job.numbers_size += subdivision->cells[shape].point_count;
  }
  job.numbers = siac_allocate_aligned(job.numbers_size * execution->threads, sizeof *job.numbers);
  if (!job.numbers) {
    return SIAC_FAIL_MEMORY(error, "the output's cells");
  }
  arrays->offsets[subdivision->cell_count] = subdivision->connectivity_count;
  const siac_status status = siac_scan(execution, subdivision->mesh->owned, 8 * job.numbers_size,
                                       write_elements, &job, NULL, error);
  free(job.numbers);
  return status;
}

#include "mesh/subdivision.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/scan.h"
#include "mesh/vectors.h"

/* So that the points of one element can be counted in an int. */
static const double MOST_CELLS_AN_ELEMENT = 1 << 24;

void siac_subdivision_release(siac_subdivision* subdivision) {
  for (int shape = 0; shape <= SIAC_CELL_WEDGE; ++shape) {
    siac_divided_cell_release(subdivision->cells + shape);
  }
  free(subdivision->numbered);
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

/* Views an entity from the first element below `end` that has it. Where corners are collapsed into
 * one, entities cannot be told by their vertices, and each element keeps its own. */
static entity_view first_view(const siac_subdivision* subdivision, int64_t element, int entity,
                              int64_t end) {
  const siac_vertices* vertices = &subdivision->mesh->vertices;
  const unsigned corners = divided_of(subdivision, element)->corners_of[entity];
  const entity_view own = {element, entity, {0, 1, 2, 3, 4, 5, 6, 7}};
  entity_view view = {siac_vertices_common(vertices, element, corners, -1, end), 0, {0}};
  if (view.element == element || is_collapsed(vertices, element) ||
      is_collapsed(vertices, view.element)) {
    return own;
  }
  const int32_t* ours = vertices->corners.items + vertices->corners.at[element];
  const int32_t* theirs = vertices->corners.items + vertices->corners.at[view.element];
  unsigned their_corners = 0;
  for (unsigned rest = corners; rest; rest &= rest - 1) {
    int* corner = view.corner + __builtin_ctz(rest);
    while (theirs[*corner] != ours[__builtin_ctz(rest)]) {
      ++*corner;
    }
    their_corners |= 1U << *corner;
  }
  view.entity = (int)divided_of(subdivision, view.element)->entity_with[their_corners];
  return view.entity >= 0 ? view : own;
}

/* A point's number in the divided cell of the element that it is viewed from. */
static int point_in_view(const siac_subdivision* subdivision, const siac_divided_cell* divided,
                         int point, const entity_view* view) {
  const siac_divided_cell* other = divided_of(subdivision, view->element);
  const int* from = divided->places[point];
  const double step = 1.0 / divided->parts;
  double hats[SIAC_MAX_CORNERS] = {0};
  siac_reference_hats(divided->cell, (double[3]){from[0] * step, from[1] * step, from[2] * step},
                      hats, NULL);
  int place[3];
  for (int axis = 0; axis < 3; ++axis) {
    double xi = 0;
    for (int c = 0; c < divided->cell->corners; ++c) {
      xi += hats[c] * other->cell->corner[view->corner[c]][axis];
    }
    place[axis] = (int)(xi * divided->parts + 0.5); // NOLINT(bugprone-incorrect-roundings)
  }
  return *siac_divided_point(other, place);
}

static int64_t count_points(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const siac_subdivision* subdivision = context;
  for (int64_t element = first; element < end; ++element) {
    const siac_divided_cell* divided = divided_of(subdivision, element);
    for (int entity = 0; entity < divided->entity_count; ++entity) {
      if (first_view(subdivision, element, entity, subdivision->mesh->owned).element == element) {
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
  subdivision->numbered = siac_allocate_zeroed(mesh->owned, sizeof *subdivision->numbered);
  subdivision->first_point = siac_allocate_zeroed(mesh->owned + 1, sizeof(int64_t));
  int allocated = subdivision->numbered && subdivision->first_point;
  for (int type = 0; allocated && type < mesh->elements.type_count; ++type) {
    const siac_reference* cell = mesh->elements.types[type].nodes.modes.cell;
    allocated = subdivision->cells[cell->shape].cell ||
                siac_divide_cell(cell, parts, subdivision->cells + cell->shape);
  }
  if (!allocated) {
    return SIAC_FAIL_MEMORY(error, "the output's cells");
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

siac_location siac_subdivision_locate(const siac_subdivision* subdivision, int64_t point,
                                      int64_t* hint) {
  const siac_unstructured* mesh = subdivision->mesh;
  int64_t element = *hint = element_numbering(subdivision, point, *hint);
  const siac_divided_cell* divided = divided_of(subdivision, element);
  int own = (int)(point - subdivision->first_point[element]);
  int entity = 0;
  for (; !(subdivision->numbered[element] >> entity & 1) || own >= divided->first_of[entity + 1];
       ++entity) {
    own += subdivision->numbered[element] >> entity & 1
               ? 0
               : divided->first_of[entity + 1] - divided->first_of[entity];
  }
  const int* place = divided->places[own];
  if (mesh->owned < mesh->elements.count) {
    const entity_view view = first_view(subdivision, element, entity, mesh->elements.count);
    place = divided_of(subdivision, view.element)
                ->places[point_in_view(subdivision, divided, own, &view)];
    element = view.element;
  }
  const double parts = divided->parts;
  return (siac_location){element, {place[0] / parts, place[1] / parts, place[2] / parts}};
}

typedef struct grid_writing {
  const siac_subdivision* subdivision;
  const siac_grid_arrays* arrays;
  int64_t* numbers; /* for each worker, those of one element's points */
  int64_t numbers_size;
} grid_writing;

static void write_points(const grid_writing* job, int64_t element) {
  const int64_t* first = job->subdivision->first_point + element;
  for (int64_t point = first[0]; point < first[1]; ++point) {
    const siac_location at = siac_subdivision_locate(job->subdivision, point, &element);
    const siac_element_map map = siac_element_map_of(&job->subdivision->mesh->elements, at.element);
    siac_element_point(&map, at.xi, job->arrays->points + 3 * point);
  }
}

static void number_points(const siac_subdivision* subdivision, int64_t element, int64_t* numbers) {
  const siac_divided_cell* divided = divided_of(subdivision, element);
  for (int entity = 0; entity < divided->entity_count; ++entity) {
    const entity_view view = first_view(subdivision, element, entity, subdivision->mesh->owned);
    const int* first_of = divided_of(subdivision, view.element)->first_of;
    int64_t start = subdivision->first_point[view.element] - first_of[view.entity];
    for (uint32_t rest = subdivision->numbered[view.element] & ((1U << view.entity) - 1); rest;
         rest &= rest - 1) {
      start += first_of[__builtin_ctz(rest) + 1] - first_of[__builtin_ctz(rest)];
    }
    for (int point = divided->first_of[entity]; point < divided->first_of[entity + 1]; ++point) {
      numbers[point] =
          start +
          (view.element == element ? point : point_in_view(subdivision, divided, point, &view));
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
  /* For each shape, its corners with the first two axes exchanged. */
  static const int turned[][SIAC_MAX_CORNERS] = {
      {0, 1}, {0, 2, 1}, {0, 3, 2, 1}, {0, 2, 1, 3}, {0, 3, 2, 1, 4, 7, 6, 5}, {0, 2, 1, 3, 5, 4}};
  const grid_writing* job = context;
  const siac_subdivision* subdivision = job->subdivision;
  const siac_grid_arrays* arrays = job->arrays;
  int64_t* numbers = job->numbers + worker * job->numbers_size;
  for (int64_t element = first; element < end; ++element) {
    const siac_divided_cell* divided = divided_of(subdivision, element);
    const int corners = divided->cell->corners;
    const int turn = needs_turning(subdivision->mesh, element);
    /* Every shape of one dimension has as many cells. */
    const int64_t first_cell = element * divided->cell_count;
    int64_t at = subdivision->mesh->vertices.corners.at[element] * divided->cell_count;
    write_points(job, element);
    number_points(subdivision, element, numbers);
    memset(arrays->types + first_cell, siac_cell_linear_type(divided->cell->shape),
           (size_t)divided->cell_count);
    for (int cell = 0; cell < divided->cell_count; ++cell) {
      const int* points = divided->cells + (int64_t)cell * corners;
      arrays->offsets[first_cell + cell] = at;
      for (int c = 0; c < corners; ++c) {
        arrays->connectivity[at++] = numbers[points[turn ? turned[divided->cell->shape][c] : c]];
      }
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

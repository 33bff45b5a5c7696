#include "mesh/entities.h"

#include "mesh/vectors.h"

/* One entity, as another element has it. */
typedef struct entity_view {
  int64_t element;
  int entity;                   /* -1 if it has none such */
  int corner[SIAC_MAX_CORNERS]; /* that element's, for each of this one's */
} entity_view;

/* The corners of one entity. */
typedef struct corner_set {
  const siac_reference* cell;
  const int32_t* vertices; /* of the whole element */
  unsigned corners;
} corner_set;

static corner_set corners_of(const siac_subdivision* subdivision, int64_t element, int entity) {
  const siac_lists* corners = &subdivision->mesh->vertices.corners;
  const siac_divided_cell* divided = siac_divided_of(subdivision, element);
  return (corner_set){divided->cell, corners->items + corners->at[element],
                      divided->corners_of[entity]};
}

static unsigned corners_at(corner_set set, int32_t vertex) {
  unsigned found = 0;
  for (unsigned rest = set.corners; rest; rest &= rest - 1) {
    found |= (unsigned)(set.vertices[__builtin_ctz(rest)] == vertex) << __builtin_ctz(rest);
  }
  return found;
}

/* 1 or 2 if the entity is a point or a line, or is collapsed into one. Otherwise 0. */
static int count_ends(corner_set set) {
  const unsigned one = corners_at(set, set.vertices[__builtin_ctz(set.corners)]);
  const unsigned rest = set.corners & ~one;
  if (rest == 0) {
    return 1;
  }
  return __builtin_popcount(one) == __builtin_popcount(rest) &&
                 corners_at(set, set.vertices[__builtin_ctz(rest)]) == rest
             ? 2
             : 0;
}

/* This tells two corners of a face apart that are at one vertex. */
static int64_t sum_of_neighbours(corner_set set, int corner) {
  int64_t sum = 0;
  for (unsigned rest = set.corners; rest; rest &= rest - 1) {
    const int other = __builtin_ctz(rest);
    sum += siac_reference_joins(set.cell, corner, other) ? set.vertices[other] : 0;
  }
  return sum;
}

/* A face matches another corner for corner. A point or a line matches a corner or an edge. */
static int match_corners(corner_set ours, int ends, corner_set theirs, int* matches) {
  if (__builtin_popcount(theirs.corners) != (ends ? ends : __builtin_popcount(ours.corners))) {
    return 0;
  }
  unsigned taken = 0;
  for (unsigned rest = ours.corners; rest; rest &= rest - 1) {
    const int corner = __builtin_ctz(rest);
    unsigned found = corners_at(theirs, ours.vertices[corner]) & ~taken;
    while (found && !ends &&
           sum_of_neighbours(theirs, __builtin_ctz(found)) != sum_of_neighbours(ours, corner)) {
      found &= found - 1;
    }
    if (!found) {
      return 0;
    }
    matches[corner] = __builtin_ctz(found);
    taken |= ends ? 0 : 1U << matches[corner];
  }
  return 1;
}

/* A collapsed element can have an entity several times. The view is then of the first. */
static entity_view view_from(const siac_subdivision* subdivision, int64_t element, int entity,
                             int64_t other) {
  const corner_set ours = corners_of(subdivision, element, entity);
  const siac_divided_cell* divided = siac_divided_of(subdivision, other);
  corner_set theirs = corners_of(subdivision, other, 0);
  entity_view view = {other, -1, {0}};
  if (subdivision->collapsed[element] || subdivision->collapsed[other]) {
    const int ends = count_ends(ours);
    for (int candidate = 0; view.entity < 0 && candidate < divided->entity_count; ++candidate) {
      theirs.corners = divided->corners_of[candidate];
      view.entity = match_corners(ours, ends, theirs, view.corner) ? candidate : -1;
    }
    return view;
  }
  unsigned their_corners = 0;
  for (unsigned rest = ours.corners; rest; rest &= rest - 1) {
    int found = -1;
    for (int c = 0; c < divided->cell->corners; ++c) {
      found = theirs.vertices[c] == ours.vertices[__builtin_ctz(rest)] ? c : found;
    }
    if (found < 0) {
      return view;
    }
    view.corner[__builtin_ctz(rest)] = found;
    their_corners |= 1U << found;
  }
  view.entity = (int)divided->entity_with[their_corners];
  return view;
}

static int is_inside(corner_set set) {
  return set.corners + 1 == 1U << set.cell->corners;
}

static int has_bit(uint32_t entities, int entity) {
  return entity >= 0 && entities >> entity & 1;
}

/* The first element below `end` that has an entity, or -1. */
static int64_t first_with(const siac_subdivision* subdivision, int64_t element, int entity,
                          int64_t end) {
  const siac_vertices* vertices = &subdivision->mesh->vertices;
  const corner_set set = corners_of(subdivision, element, entity);
  if (is_inside(set)) {
    return element < end ? element : -1;
  }
  const int64_t first = siac_vertices_common(vertices, element, set.corners, -1, end);
  /* Any corners of a simplex make an entity. */
  if (first < 0 || first == element ||
      (set.cell->simplex_axes == set.cell->dimension &&
       set.cell == siac_divided_of(subdivision, first)->cell) ||
      view_from(subdivision, element, entity, first).entity >= 0) {
    return first;
  }
  SIAC_FOR_EACH(other, vertices->star, set.vertices[__builtin_ctz(set.corners)]) {
    if (*other < end && view_from(subdivision, element, entity, *other).entity >= 0) {
      return *other;
    }
  }
  return -1;
}

int64_t siac_holder_of(const siac_subdivision* subdivision, int64_t element, int entity) {
  return first_with(subdivision, element, entity, subdivision->mesh->elements.count);
}

/* Whether a view from the element itself would be of another entity. */
static int may_repeat(const siac_subdivision* subdivision, int64_t element, int entity) {
  return subdivision->collapsed[element] && !is_inside(corners_of(subdivision, element, entity));
}

int siac_assign_entities(const siac_subdivision* subdivision, int64_t element) {
  const siac_divided_cell* divided = siac_divided_of(subdivision, element);
  const uint32_t* covered = subdivision->covered;
  int count = 0;
  for (int entity = 0; entity < divided->entity_count; ++entity) {
    int64_t numberer = covered[element] >> entity & 1
                           ? -1
                           : first_with(subdivision, element, entity, subdivision->mesh->owned);
    int numbers = numberer == element;
    if (numbers && may_repeat(subdivision, element, entity)) {
      numbers = view_from(subdivision, element, entity, element).entity == entity;
    } else if (!numbers && numberer >= 0 && covered[numberer]) {
      /* Elements that overlap may disagree on what is covered. */
      numbers =
          has_bit(covered[numberer], view_from(subdivision, element, entity, numberer).entity);
      numberer = numbers ? element : numberer;
    }
    subdivision->numberers[element * subdivision->entity_stride + entity] = (int32_t)numberer;
    subdivision->numbered[element] |= numbers ? 1U << entity : 0;
    count += numbers * (divided->first_of[entity + 1] - divided->first_of[entity]);
  }
  return count;
}

/* A point's number in the divided cell of the element that it is viewed from. */
static int point_in_view(const siac_subdivision* subdivision, const siac_divided_cell* divided,
                         int point, const entity_view* view) {
  const siac_divided_cell* other = siac_divided_of(subdivision, view->element);
  if (other->first_of[view->entity + 1] - other->first_of[view->entity] == 1) {
    return other->first_of[view->entity];
  }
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

/* The output's number for a point of an entity that an element numbers, less its number in the
 * element's divided cell. */
static int64_t shift_of(const siac_subdivision* subdivision, int64_t element, int entity) {
  const int* first_of = siac_divided_of(subdivision, element)->first_of;
  int64_t shift = subdivision->first_point[element] - first_of[entity];
  for (uint32_t rest = subdivision->numbered[element] & ((1U << entity) - 1); rest;
       rest &= rest - 1) {
    shift += first_of[__builtin_ctz(rest) + 1] - first_of[__builtin_ctz(rest)];
  }
  return shift;
}

int siac_number_points(const siac_subdivision* subdivision, siac_entity_points points,
                       int64_t* numbers) {
  const int64_t element = points.element;
  const int64_t owned = subdivision->mesh->owned;
  if (element < owned && subdivision->numbered[element] >> points.entity & 1) {
    const int64_t shift = shift_of(subdivision, element, points.entity);
    for (int point = points.first; point < points.end; ++point) {
      *numbers++ = shift + point;
    }
    return 1;
  }
  const int64_t numberer =
      element < owned ? subdivision->numberers[element * subdivision->entity_stride + points.entity]
                      : first_with(subdivision, element, points.entity, owned);
  if (numberer < 0) {
    return 0;
  }
  const entity_view view = view_from(subdivision, element, points.entity, numberer);
  if (!has_bit(subdivision->numbered[numberer], view.entity)) {
    return 0;
  }
  const int64_t shift = shift_of(subdivision, numberer, view.entity);
  for (int point = points.first; point < points.end; ++point) {
    *numbers++ =
        shift + point_in_view(subdivision, siac_divided_of(subdivision, element), point, &view);
  }
  return 1;
}

void siac_locate_points(const siac_subdivision* subdivision, siac_entity_points points,
                        int64_t holder, siac_location* locations) {
  const siac_divided_cell* divided = siac_divided_of(subdivision, points.element);
  const int viewed =
      holder != points.element || may_repeat(subdivision, points.element, points.entity);
  const entity_view view =
      viewed ? view_from(subdivision, points.element, points.entity, holder) : (entity_view){0};
  for (int point = points.first; point < points.end; ++point) {
    const double* xi = siac_divided_of(subdivision, holder)
                           ->xi[viewed ? point_in_view(subdivision, divided, point, &view) : point];
    *locations++ = (siac_location){holder, {xi[0], xi[1], xi[2]}};
  }
}

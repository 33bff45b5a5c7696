#include "mesh/partition.h"

#include "mesh/grid.h"

/* Follows the cuts down to the box of `rank`, or, if that is negative, to the one that holds
 * `element`. Returns the first of the ranks that the box fell to. */
static int descend(const int64_t elements[3], int ranks, int rank, const int64_t element[3],
                   siac_range box[3]) {
  int first_rank = 0;
  siac_ranges_whole(box, elements);
  while (ranks > 1 && siac_ranges_volume(box) > 1) {
    int axis = 2; /* the last of equal axes, so that rows stay long */
    for (int other = 1; other >= 0; --other) {
      axis = siac_range_length(box[other]) > siac_range_length(box[axis]) ? other : axis;
    }
    const int64_t length = siac_range_length(box[axis]);
    const int ranks_below = ranks / 2;
    const int64_t cut =
        box[axis].first + siac_clamp(llround((double)length * ranks_below / ranks), 1, length - 1);
    if (rank < 0 ? element[axis] >= cut : rank >= first_rank + ranks_below) {
      box[axis].first = cut;
      first_rank += ranks_below;
      ranks -= ranks_below;
    } else {
      box[axis].end = cut;
      ranks = ranks_below;
    }
  }
  return first_rank;
}

void siac_owned_box(const int64_t elements[3], int rank, int ranks, siac_range box[3]) {
  if (rank < 0 || descend(elements, ranks, rank, elements, box) != rank) {
    siac_ranges_clear(box);
  }
}

int siac_owner_of_point(const siac_grid* grid, const double point[3], int ranks) {
  int64_t element[3] = {0, 0, 0};
  for (int axis = 0; axis < 3 && axis < grid->dimension; ++axis) {
    double x = point[axis];
    siac_coordinate_into(grid->lower[axis], grid->upper[axis], grid->periodic[axis], &x);
    for (int64_t end = grid->elements[axis]; end - element[axis] > 1;) {
      const int64_t middle = (element[axis] + end) / 2;
      *(x < siac_grid_edge(grid, axis, middle) ? &end : &element[axis]) = middle;
    }
  }
  siac_range box[3];
  return descend(grid->elements, ranks, -1, element, box);
}

static siac_range at_most_once(siac_range range, int64_t period) {
  return siac_range_length(range) < period ? range : (siac_range){0, period};
}

void siac_widen_box(const siac_grid* grid, int64_t layers, int wrap, siac_range box[3]) {
  for (int axis = 0; axis < grid->dimension && !siac_ranges_are_empty(box); ++axis) {
    const siac_range wide = {box[axis].first - layers, box[axis].end + layers};
    box[axis] = wrap && grid->periodic[axis]
                    ? at_most_once(wide, grid->elements[axis])
                    : siac_range_intersection(wide, (siac_range){0, grid->elements[axis]});
  }
}

void siac_unite_boxes(const int64_t elements[3], const siac_range other[3], siac_range box[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    box[axis] = at_most_once(siac_range_union(box[axis], other[axis]), elements[axis]);
  }
}

int siac_unwrap_box(const int64_t elements[3], const siac_range box[3],
                    siac_box_part parts[SIAC_MOST_BOX_PARTS]) {
  int count = 0;
  for (int corner = 0; corner < SIAC_MOST_BOX_PARTS && !siac_ranges_are_empty(box); ++corner) {
    siac_box_part part;
    for (int axis = 0; axis < 3; ++axis) {
      const int64_t period = elements[axis];
      part.shift[axis] =
          box[axis].first - siac_wrap(box[axis].first, period) + (corner >> axis & 1) * period;
      part.elements[axis] = siac_range_intersection(
          (siac_range){box[axis].first - part.shift[axis], box[axis].end - part.shift[axis]},
          (siac_range){0, period});
    }
    if (!siac_ranges_are_empty(part.elements)) {
      const int place = part.shift[0] || part.shift[1] || part.shift[2] ? count : 0;
      memmove(parts + place + 1, parts + place, (size_t)(count++ - place) * sizeof part);
      parts[place] = part;
    }
  }
  return count;
}

siac_grid siac_subgrid(const siac_grid* grid, const siac_range box[3]) {
  siac_grid part = *grid;
  for (int axis = 0; axis < grid->dimension; ++axis) {
    part.elements[axis] = siac_range_length(box[axis]);
    part.periodic[axis] = grid->periodic[axis] && part.elements[axis] == grid->elements[axis];
    part.lower[axis] = siac_grid_edge(grid, axis, box[axis].first);
    part.upper[axis] = siac_grid_edge(grid, axis, box[axis].end);
    part.edges[axis] = grid->edges[axis] ? grid->edges[axis] + box[axis].first : NULL;
  }
  return part;
}

#include "mesh/transition.h"

#include "base/memory.h"
#include "mesh/outline.h"
#include "mesh/vectors.h"

static const int64_t UNNUMBERED = INT64_MAX;

siac_transitions* siac_transitions_create(int64_t count) {
  siac_transitions* made = siac_allocate_zeroed(count + 1, sizeof *made->of);
  if (made) {
    made->count = count;
  }
  return made;
}

void siac_transitions_destroy(siac_transitions* transitions) {
  for (int64_t i = 0; transitions && i < transitions->count; ++i) {
    free(transitions->of[i].shapes);
    free(transitions->of[i].entries);
    free(transitions->of[i].loose);
  }
  free(transitions);
}

typedef struct transition_making {
  siac_transition* made;
  int64_t element;
  int mirrored;
  siac_overlay overlay;
  siac_outline outline;
  int64_t* numbers; /* of the overlay's points, as entries */
  int failed;
} transition_making;

/* Makes room for one more item, in an array whose capacity is a power of two. */
static void* with_room(transition_making* job, void* items, int64_t count, size_t size) {
  if (job->failed || (count & (count - 1)) != 0) {
    return items;
  }
  void* larger = realloc(items, (size_t)(count > 0 ? 2 * count : 1) * size);
  job->failed = !larger;
  return larger ? larger : items;
}

static int64_t add_loose(transition_making* job, siac_location at) {
  siac_transition* made = job->made;
  made->loose = with_room(job, made->loose, made->loose_count, sizeof at);
  if (!job->failed) {
    made->loose[made->loose_count++] = at;
  }
  return ~(made->loose_count - 1);
}

static void add_entry(transition_making* job, int64_t number) {
  siac_transition* made = job->made;
  made->entries = with_room(job, made->entries, made->entry_count, sizeof number);
  if (!job->failed) {
    made->entries[made->entry_count++] = number;
  }
}

/* Begins a cell with some of the overlay's points. */
static void add_cell(transition_making* job, siac_cell_shape shape, int count, const int* points) {
  siac_transition* made = job->made;
  made->shapes = with_room(job, made->shapes, made->cell_count, 1);
  if (!job->failed) {
    made->shapes[made->cell_count++] = (unsigned char)shape;
  }
  for (int i = 0; i < count; ++i) {
    const int point = job->overlay.points[points[i]].finest;
    int64_t* number = job->numbers + point;
    if (*number == UNNUMBERED &&
        !siac_number_points(job->overlay.subdivision, job->overlay.points[point].source, number)) {
      *number = add_loose(job, siac_overlay_locate(&job->overlay, point));
    }
    add_entry(job, *number);
  }
}

/* Joins each facet of the outline to the cell's centre. VTK wants a base to face its apex. */
static void add_cones(transition_making* job, const siac_divided_cell* divided,
                      const int* corners) {
  const siac_overlay_point* points = job->overlay.points;
  siac_location centre = {job->element, {0, 0, 0}};
  double place[3] = {0, 0, 0};
  for (int c = 0; c < divided->cell->corners; ++c) {
    siac_add_scaled(centre.xi, 1.0 / divided->cell->corners, divided->xi[corners[c]]);
    siac_add_scaled(place, 1.0 / divided->cell->corners, points[corners[c]].place);
  }
  const int64_t apex = add_loose(job, centre);
  for (int i = 0; i < job->outline.count; ++i) {
    siac_facet base = job->outline.facets[i];
    double normal[3];
    double height[3];
    siac_facet_normal(&job->overlay, &base, normal);
    siac_subtract(place, points[base.points[0]].place, height);
    if ((siac_dot(normal, height) < 0) != job->mirrored) {
      base.points[0] = job->outline.facets[i].points[2];
      base.points[2] = job->outline.facets[i].points[0];
    }
    add_cell(job, base.count == 3 ? SIAC_CELL_TETRAHEDRON : SIAC_CELL_PYRAMID, base.count,
             base.points);
    add_entry(job, apex);
  }
}

static void add_cells(transition_making* job) {
  const siac_divided_cell* divided = siac_divided_of(job->overlay.subdivision, job->element);
  const siac_reference* cell = divided->cell;
  for (int point = 0; point < job->overlay.point_count; ++point) {
    job->numbers[point] = UNNUMBERED;
  }
  const int* corners = siac_divided_corners(divided, job->mirrored);
  for (int at = 0; at < divided->cell_count; ++at, corners += cell->corners) {
    if (!siac_outline_find(&job->outline, cell, corners)) {
      add_cell(job, cell->shape, cell->corners, corners);
    } else if (cell->dimension == 3) {
      add_cones(job, divided, corners);
    } else {
      for (int i = 0; i < job->outline.count; ++i) {
        add_cell(job, SIAC_CELL_TRIANGLE, 3, job->outline.facets[i].points);
      }
    }
  }
}

int siac_make_transition(const siac_subdivision* subdivision, int64_t element) {
  transition_making job = {.made = subdivision->transitions->of + element, .element = element};
  job.failed = !siac_overlay_gather(subdivision, element, &job.overlay);
  if (!job.failed && job.overlay.point_count > 0) {
    job.mirrored = siac_is_mirrored(subdivision->mesh, element);
    job.numbers = siac_allocate_aligned(job.overlay.point_count, sizeof *job.numbers);
    job.failed = !siac_outline_allocate(&job.overlay, &job.outline) || !job.numbers;
    if (!job.failed) {
      add_cells(&job);
    }
  }
  free(job.numbers);
  siac_outline_release(&job.outline);
  siac_overlay_release(&job.overlay);
  return !job.failed;
}

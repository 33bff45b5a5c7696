#include "filter/separable/plan/relief.h"

#include "filter/separable/engine/engine.h"
#include "filter/separable/plan/operators.h"

enum { CORNERS_MAP, MEANS_MAP };
enum { CORNERS = 8, WIDEST_WINDOW = 5 };

/* The elements along an axis are copied into slots, with a ghost beyond each wall. So every window
 * is equally wide, and a wall is a vertex like any other. */
typedef struct slot {
  int64_t element;
  int ends[2]; /* the element's that serve as the slot's: a ghost has the wall's twice */
} slot;

typedef struct slot_axis {
  int window; /* the slots around a break */
  slot* slots;
  int64_t count;
  int64_t stride; /* in the arrays; 0 if the grid lacks the axis */
  siac_range elements;
} slot_axis;

typedef struct relief_survey {
  const siac_job* job;
  siac_reliefs* reliefs;
  const siac_loops* loops;
  slot_axis axes[3];
  int64_t size; /* of each array, [component][z][y][x] */
  double* corners[CORNERS];
  double* spare;
} relief_survey;

static slot slot_for(const siac_segment* segment, int64_t element) {
  return (slot){siac_clamp(element, segment->first, segment->end - 1),
                {element >= segment->end, element >= segment->first}};
}

/* A window is centred on its break, but moves inside at a wall. */
static void list_slots(slot_axis* list, const siac_axis* axis, siac_range breaks,
                       int64_t* offsets) {
  const siac_segment* segment = NULL;
  int64_t next = 0; /* the element for the next slot */
  for (int64_t i = breaks.first; i < breaks.end; ++i) {
    const siac_position p = siac_break_position(axis, i);
    const int64_t centred = p.element + (p.place.x == 1) - list->window / 2;
    const int64_t first =
        siac_max(siac_min(centred, p.segment->end + 1 - list->window), p.segment->first - 1);
    next = p.segment == segment ? next : first;
    for (segment = p.segment; next < first + list->window; ++next) {
      list->slots[list->count++] = slot_for(segment, next);
    }
    *offsets++ = (list->count - list->window) * list->stride;
  }
}

static int lay_out_axis(relief_survey* s, int index) {
  const siac_axis* axis = &s->job->plan->axes[index];
  const int64_t breaks = siac_range_length(s->reliefs->breaks[index]);
  slot_axis* list = &s->axes[index];
  list->slots = siac_allocate_aligned(breaks * WIDEST_WINDOW, sizeof *list->slots);
  s->reliefs->offsets[index] = siac_allocate_zeroed(breaks, sizeof(int64_t));
  if (!list->slots || !s->reliefs->offsets[index]) {
    return 0;
  }
  if (index < s->job->plan->dimension) {
    list->window = WIDEST_WINDOW - axis->kernel.degree % 2;
    list->stride = s->size;
    list_slots(list, axis, s->reliefs->breaks[index], s->reliefs->offsets[index]);
  } else {
    list->window = 1;
    list->slots[list->count++] = (slot){0};
  }
  list->elements = (siac_range){list->slots[0].element, list->slots[list->count - 1].element + 1};
  s->size = siac_product(s->size, list->count);
  return 1;
}

static int64_t first_slot(const slot_axis* list, int64_t element) {
  int64_t index = siac_min(element - list->elements.first, list->count);
  while (index < list->count && list->slots[index].element < element) {
    ++index;
  }
  return index;
}

static siac_range slots_of(const slot_axis* list, siac_range elements) {
  return (siac_range){first_slot(list, elements.first), first_slot(list, elements.end)};
}

/* The means wait in the spare array. */
static void store_row(const relief_survey* s, const siac_row_view* view, int component,
                      siac_range x, int64_t y, int64_t z) {
  const int64_t start =
      component * s->reliefs->component_stride + y * s->axes[1].stride + z * s->axes[2].stride;
  const siac_lines* ends = &view->maps[CORNERS_MAP];
  const double* means = siac_line_at(&view->maps[MEANS_MAP], component, 0, 0, 0);
  const double* rows[CORNERS / 2];
  for (int row = 0; row < CORNERS / 2; ++row) {
    rows[row] = siac_line_at(ends, component, 0, s->axes[1].slots[y].ends[row % 2],
                             s->axes[2].slots[z].ends[row / 2]);
  }
  for (int64_t i = x.first; i < x.end; ++i) {
    const slot from = s->axes[0].slots[i];
    const int64_t lane = from.element - view->x.first;
    s->spare[start + i] = means[lane];
    for (int corner = 0; corner < CORNERS; ++corner) {
      s->corners[corner][start + i] =
          rows[corner / 2][lane + from.ends[corner % 2] * ends->dof_strides[0]];
    }
  }
}

static void store_corners(const void* context, const siac_row_view* view) {
  const relief_survey* s = context;
  const siac_range x = slots_of(&s->axes[0], view->x);
  const siac_range y = slots_of(&s->axes[1], siac_range_of(view->y));
  const siac_range z = slots_of(&s->axes[2], siac_range_of(view->z));
  for (int c = 0; c < s->job->input.components; ++c) {
    for (int64_t k = z.first; k < z.end; ++k) {
      for (int64_t j = y.first; j < y.end; ++j) {
        store_row(s, view, c, x, j, k);
      }
    }
  }
}

/* A NaN in `more` adds nothing. */
static inline double larger(double so_far, double more) {
  return more > so_far ? more : so_far;
}

static inline double smaller(double so_far, double more) {
  return more < so_far ? more : so_far;
}

static void measure_elements(const relief_survey* s) {
  const relief_survey own = *s;
  const siac_reliefs r = *s->reliefs;
#pragma omp simd
  for (int64_t i = 0; i < own.size; ++i) {
    double lowest = own.spare[i];
    double highest = lowest;
    for (int corner = 0; corner < CORNERS; ++corner) {
      lowest = smaller(lowest, own.corners[corner][i]);
      highest = larger(highest, own.corners[corner][i]);
    }
    r.measures[SIAC_LOWEST][i] = larger(-INFINITY, -lowest);
    r.measures[SIAC_HIGHEST][i] = larger(-INFINITY, highest);
    r.measures[SIAC_REACHED_BELOW][i] = larger(-INFINITY, -highest);
    r.measures[SIAC_REACHED_ABOVE][i] = larger(-INFINITY, lowest);
    r.measures[SIAC_CALMEST][i] = larger(-INFINITY, lowest - highest);
  }
}

/* A vertex has the index of the lowest slot around it. */
static void measure_vertices(const relief_survey* s) {
  const double* meeting[CORNERS];
  int64_t count = s->size;
  for (int side = 0; side < CORNERS; ++side) {
    const int64_t offset = (side & 1) * s->axes[0].stride + (side >> 1 & 1) * s->axes[1].stride +
                           (side >> 2) * s->axes[2].stride;
    meeting[side] = s->corners[CORNERS - 1 - side] + offset;
    count = s->size - offset;
  }
  double* jumps = s->reliefs->measures[SIAC_JUMP];
  double* quietest = s->reliefs->measures[SIAC_QUIETEST];
#pragma omp simd
  for (int64_t i = 0; i < count; ++i) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    double least = INFINITY;
    for (int side = 0; side < CORNERS; ++side) {
      lowest = smaller(lowest, meeting[side][i]);
      highest = larger(highest, meeting[side][i]);
    }
    for (int step = 1; step < CORNERS; step *= 2) {
      double across = 0.0;
      for (int side = 0; side < CORNERS; ++side) {
        across =
            side & step ? across : larger(across, fabs(meeting[side][i] - meeting[side + step][i]));
      }
      least = smaller(least, across);
    }
    jumps[i] = highest - lowest;
    quietest[i] = -least;
  }
}

/* Gives each entry the largest in the window that starts there. Windows that would cross an
 * array's edge are never read. */
static void spread(relief_survey* s, int measure, int64_t count, const int widths[3]) {
  double** values = &s->reliefs->measures[measure];
  for (int axis = 0; axis < 3 && s->axes[axis].stride > 0; ++axis) {
    count -= (widths[axis] - 1) * s->axes[axis].stride;
    s->loops->largest(*values, s->axes[axis].stride, widths[axis], count);
  }
}

static void negate(const double* from, int64_t count, double* to) {
  for (int64_t i = 0; i < count; ++i) {
    to[i] = -from[i];
  }
}

static void merge_windows(relief_survey* s) {
  static const int AROUND_VERTEX[3] = {2, 2, 2};
  const int elements[3] = {s->axes[0].window, s->axes[1].window, s->axes[2].window};
  const int vertices[3] = {elements[0] - 1, elements[1] - 1, elements[2] - 1};
  const int64_t count = s->size - s->axes[0].stride - s->axes[1].stride - s->axes[2].stride;
  double* const* measures = s->reliefs->measures;
  spread(s, SIAC_LOWEST, s->size, AROUND_VERTEX);
  spread(s, SIAC_HIGHEST, s->size, AROUND_VERTEX);
  negate(measures[SIAC_HIGHEST], count, measures[SIAC_HELD_BELOW]);
  negate(measures[SIAC_LOWEST], count, measures[SIAC_HELD_ABOVE]);
  for (int m = 0; m < SIAC_RELIEF_MEASURES; ++m) {
    const int of_elements = m == SIAC_REACHED_BELOW || m == SIAC_REACHED_ABOVE || m == SIAC_CALMEST;
    spread(s, m, of_elements ? s->size : count, of_elements ? elements : vertices);
  }
}

static int survey_breaks(relief_survey* s, const siac_execution* serial) {
  siac_reliefs* r = s->reliefs;
  if (!lay_out_axis(s, 0) || !lay_out_axis(s, 1) || !lay_out_axis(s, 2)) {
    return 0;
  }
  r->component_stride = s->size;
  s->size = siac_product(s->size, s->job->input.components);
  const int64_t stride = siac_staggered(s->size);
  r->memory = siac_allocate_aligned(siac_product(stride, SIAC_RELIEF_MEASURES + CORNERS + 1),
                                    sizeof(double));
  siac_simd simd = serial->simd;
  if (!r->memory || siac_simd_choose(&simd, NULL) != SIAC_OK) {
    return 0;
  }
  s->loops = SIAC_LOOPS_FOR(simd, loops);
  s->spare = r->memory;
  for (int64_t i = 0; i < SIAC_RELIEF_MEASURES + CORNERS; ++i) {
    *(i < CORNERS ? &s->corners[i] : &r->measures[i - CORNERS]) = r->memory + (i + 1) * stride;
  }
  siac_pass pass = {.input = &s->job->input,
                    .outputs = {s->axes[0].elements, s->axes[1].elements, s->axes[2].elements},
                    .nodes_per_element = 1,
                    .consume = store_corners,
                    .context = s};
  siac_plan_add_map(s->job->plan, SIAC_ENDS, &pass.maps);
  siac_plan_add_map(s->job->plan, SIAC_MEANS, &pass.maps);
  if (siac_engine_run(&pass, serial, NULL) != SIAC_OK) {
    return 0;
  }
  measure_elements(s);
  measure_vertices(s);
  merge_windows(s);
  return 1;
}

int siac_reliefs_initialize(siac_reliefs* reliefs, const siac_job* job, const siac_range breaks[3],
                            const siac_execution* serial) {
  *reliefs = (siac_reliefs){.breaks = breaks};
  relief_survey s = {.job = job, .reliefs = reliefs, .size = 1};
  const int done = survey_breaks(&s, serial);
  for (int axis = 0; axis < 3; ++axis) {
    free(s.axes[axis].slots);
  }
  return done;
}

void siac_reliefs_release(siac_reliefs* reliefs) {
  for (int axis = 0; axis < 3; ++axis) {
    free(reliefs->offsets[axis]);
  }
  free(reliefs->memory);
}

#include "filter/separable/plan/relief.h"

#include "filter/separable/engine/engine.h"
#include "filter/separable/plan/operators.h"

enum { CORNERS_MAP, MEANS_MAP };

/* The elements below and above a vertex, as offsets in the arrays. At a wall both are the same. */
typedef struct vertex {
  int64_t sides[2];
} vertex;

/* Along an axis, vertices are numbered through all segments, so an interface has two. */
typedef struct relief_job {
  const siac_job* job;
  int corners;
  siac_range elements[3];
  siac_range vertices[3];
  vertex* listed[3];
  siac_range* windows[3]; /* the vertices near each piece */
  double* values;         /* [corner][component][z][y][x] */
  siac_bounds* ranges;    /* [component][z][y][x] */
  siac_relief* reliefs[2];
} relief_job;

static siac_relief merged(siac_relief a, siac_relief b) {
  return (siac_relief){siac_bounds_union(a.range, b.range),
                       siac_bounds_union(a.reached, b.reached),
                       siac_bounds_union(a.held, b.held),
                       b.jump > a.jump ? b.jump : a.jump,
                       b.calmest < a.calmest ? b.calmest : a.calmest,
                       b.quietest < a.quietest ? b.quietest : a.quietest};
}

/* Takes in the vertices within 1.5 elements of the piece's middle, moved inside at a wall. */
static siac_range add_window(relief_job* s, int index, int64_t piece) {
  const siac_axis* axis = &s->job->plan->axes[index];
  const siac_position low = siac_break_position(axis, piece);
  const siac_range segment = {low.segment->first, low.segment->end};
  const int64_t count = 3 + axis->kernel.degree % 2;
  const int64_t first = siac_max(siac_min(low.element + 3, segment.end + 1) - count, segment.first);
  const int64_t end = siac_min(first + count, segment.end + 1);
  const int64_t number = low.segment - axis->segments;
  const siac_range window = {first + number, end + number};
  s->elements[index] = siac_range_union(
      s->elements[index], siac_range_intersection((siac_range){first - 1, end}, segment));
  s->vertices[index] = siac_range_union(s->vertices[index], window);
  return window;
}

static int list_axis(relief_job* s, int index, siac_range pieces, int64_t stride) {
  const siac_axis* axis = &s->job->plan->axes[index];
  s->windows[index] = siac_allocate_aligned(siac_range_length(pieces), sizeof(siac_range));
  if (!s->windows[index]) {
    return 0;
  }
  const int missing = index >= s->job->plan->dimension;
  s->elements[index] = s->vertices[index] = (siac_range){0, missing};
  for (int64_t piece = pieces.first; !missing && piece < pieces.end; ++piece) {
    s->windows[index][piece - pieces.first] = add_window(s, index, piece);
  }
  vertex* to = s->listed[index] =
      siac_allocate_zeroed(siac_range_length(s->vertices[index]), sizeof *to);
  if (!to || missing) {
    return to != NULL;
  }
  const siac_segment* segment = siac_break_position(axis, pieces.first).segment;
  for (int64_t i = s->vertices[index].first; i < s->vertices[index].end; ++i, ++to) {
    segment += i - (segment - axis->segments) > segment->end;
    for (int side = 0; side < 2; ++side) {
      const int64_t element =
          siac_clamp(i - (segment - axis->segments) - 1 + side, segment->first, segment->end - 1);
      to->sides[side] = (element - s->elements[index].first) * stride;
    }
  }
  return 1;
}

static void store_corners(const void* context, const siac_row_view* view) {
  const relief_job* s = context;
  const int components = s->job->input.components;
  const int64_t volume = siac_ranges_volume(s->elements);
  const int64_t length = siac_range_length(view->x);
  for (int c = 0; c < components; ++c) {
    const int64_t start =
        c * volume + siac_ranges_offset(s->elements, view->x.first, view->y, view->z);
    const double* means = siac_line_at(&view->maps[MEANS_MAP], c, 0, 0, 0);
    siac_bounds* ranges = s->ranges + start;
    for (int64_t i = 0; i < length; ++i) {
      ranges[i] = (siac_bounds){means[i], means[i]};
    }
    for (int corner = 0; corner < s->corners; ++corner) {
      const double* line =
          siac_line_at(&view->maps[CORNERS_MAP], c, corner & 1, corner >> 1 & 1, corner >> 2);
      memcpy(s->values + corner * volume * components + start, line, (size_t)length * sizeof *line);
      for (int64_t i = 0; i < length; ++i) {
        ranges[i] = siac_bounds_union(ranges[i], (siac_bounds){line[i], line[i]});
      }
    }
  }
}

/* The least, over the three axes, of the largest jump across one. */
static inline double quietest_axis(const double corners[8]) {
  double quietest = INFINITY;
  for (int step = 1; step < 8; step *= 2) {
    double largest = 0.0;
    for (int corner = 0; corner < 8; ++corner) {
      const double jump = corners[corner] - corners[corner ^ step];
      largest = jump > largest ? jump : largest;
    }
    quietest = largest < quietest ? largest : quietest;
  }
  return quietest;
}

/* A row of vertices. `start` is where its component begins in the arrays. */
static void look_at_row(const relief_job* s, int64_t start, vertex y, vertex z,
                        siac_relief* reliefs) {
  const int64_t plane = siac_ranges_volume(s->elements) * s->job->input.components;
  const int rows = s->corners / 2;
  const siac_bounds* ranges[4];
  const double* values[4];
  for (int row = 0; row < rows; ++row) {
    const int64_t offset = start + y.sides[row & 1] + z.sides[row >> 1];
    /* The corner that is at the vertex, or at a wall, the upper one. */
    const int facing =
        ((row & 1) && y.sides[0] != y.sides[1]) + 2 * ((row >> 1) && z.sides[0] != z.sides[1]);
    ranges[row] = s->ranges + offset;
    values[row] = s->values + 2 * (rows - 1 - facing) * plane + offset;
  }
  for (int64_t i = 0; i < siac_range_length(s->vertices[0]); ++i) {
    const int64_t* x = s->listed[0][i].sides;
    const int64_t facing[2] = {x[0] + plane, x[0] == x[1] ? x[0] + plane : x[1]};
    siac_bounds range = siac_no_bounds();
    siac_bounds reached = siac_no_bounds();
    double calmest = INFINITY;
    double corners[8];
    siac_bounds meeting = siac_no_bounds();
    for (int row = 0; row < rows; ++row) {
      for (int side = 0; side < 2; ++side) {
        const siac_bounds own = ranges[row][x[side]];
        const double value = corners[2 * row + side] = values[row][facing[side]];
        range = siac_bounds_union(range, own);
        reached = siac_bounds_union(reached, (siac_bounds){own.highest, own.lowest});
        calmest = own.highest - own.lowest < calmest ? own.highest - own.lowest : calmest;
        meeting = siac_bounds_union(meeting, (siac_bounds){value, value});
      }
    }
    reliefs[i] = (siac_relief){range,
                               reached,
                               {range.highest, range.lowest},
                               meeting.highest - meeting.lowest,
                               calmest,
                               rows == 4 ? quietest_axis(corners) : 0.0};
  }
}

static void look_at_vertices(const relief_job* s) {
  siac_relief* to = s->reliefs[0];
  for (int c = 0; c < s->job->input.components; ++c) {
    for (int64_t z = 0; z < siac_range_length(s->vertices[2]); ++z) {
      for (int64_t y = 0; y < siac_range_length(s->vertices[1]); ++y) {
        look_at_row(s, c * siac_ranges_volume(s->elements), s->listed[1][y], s->listed[2][z], to);
        to += siac_range_length(s->vertices[0]);
      }
    }
  }
}

/* Takes reliefs[0] from [outer][vertex][inner] to [outer][piece][inner] along one axis. */
static void merge_windows(relief_job* s, int axis, int64_t pieces, int64_t outer, int64_t inner) {
  siac_relief* from = s->reliefs[0];
  siac_relief* to = s->reliefs[0] = s->reliefs[1];
  s->reliefs[1] = from;
  for (; outer > 0; --outer, from += siac_range_length(s->vertices[axis]) * inner) {
    for (int64_t piece = 0; piece < pieces; ++piece) {
      const siac_range window = s->windows[axis][piece];
      const siac_relief* first = from + (window.first - s->vertices[axis].first) * inner;
      for (int64_t i = 0; i < inner; ++i) {
        siac_relief relief = first[i];
        for (int64_t next = 1; next < siac_range_length(window); ++next) {
          relief = merged(relief, first[next * inner + i]);
        }
        *to++ = relief;
      }
    }
  }
}

static int survey_pieces(relief_job* s, const siac_range pieces[3], const siac_execution* serial) {
  const siac_job* job = s->job;
  int64_t count = 1;
  int64_t most = job->input.components;
  for (int axis = 0; axis < 3; ++axis) {
    if (!list_axis(s, axis, pieces[axis], count)) {
      return 0;
    }
    count *= siac_range_length(s->elements[axis]);
    most = siac_product(
        most, siac_max(siac_range_length(pieces[axis]), siac_range_length(s->vertices[axis])));
  }
  count = siac_product(count, job->input.components);
  s->values = siac_allocate_aligned(siac_product(count, s->corners), sizeof *s->values);
  s->ranges = siac_allocate_aligned(count, sizeof *s->ranges);
  s->reliefs[0] = siac_allocate_aligned(most, sizeof(siac_relief));
  s->reliefs[1] = siac_allocate_aligned(most, sizeof(siac_relief));
  siac_pass pass = {.input = &job->input,
                    .outputs = {s->elements[0], s->elements[1], s->elements[2]},
                    .nodes_per_element = 1,
                    .consume = store_corners,
                    .context = s};
  siac_plan_add_map(job->plan, SIAC_ENDS, &pass.maps);
  siac_plan_add_map(job->plan, SIAC_MEANS, &pass.maps);
  if (!s->values || !s->ranges || !s->reliefs[0] || !s->reliefs[1] ||
      siac_engine_run(&pass, serial, NULL) != SIAC_OK) {
    return 0;
  }
  look_at_vertices(s);
  int64_t outer = siac_ranges_volume(s->vertices) * job->input.components;
  int64_t inner = 1;
  for (int axis = 0; axis < job->plan->dimension; ++axis) {
    outer /= siac_range_length(s->vertices[axis]);
    merge_windows(s, axis, siac_range_length(pieces[axis]), outer, inner);
    inner *= siac_range_length(pieces[axis]);
  }
  return 1;
}

siac_relief* siac_find_reliefs(const siac_job* job, const siac_range pieces[3],
                               const siac_execution* serial) {
  relief_job s = {.job = job, .corners = 1 << job->plan->dimension};
  if (!survey_pieces(&s, pieces, serial)) {
    free(s.reliefs[0]);
    s.reliefs[0] = NULL;
  }
  for (int axis = 0; axis < 3; ++axis) {
    free(s.listed[axis]);
    free(s.windows[axis]);
  }
  free(s.values);
  free(s.ranges);
  free(s.reliefs[1]);
  return s.reliefs[0];
}

#include "filter/face/estimate/mean.h"

/* What an element misses, over the square of its top modes times their decay. */
static const double MISSING_MODE = 0.1;
/* The decay that is assumed below degree 3, where the modes are too few to show one. */
static const double LOW_DECAY = 0.07;
/* The variance over the mean square of the error. */
static const double MEAN_VARIANCE = 2;
/* Where the jumps are tiny, so is what is missing, whatever the modes' decay suggests. */
static const double MOST_MISSING_PER_JUMP = 4000;
/* The jumps count this much in each side's error, which evens out the sides' shares. */
static const double JUMP_IN_SHARE = 0.125;
/* These would be 1 if the mode k + 1 were all of the error, and the same at both sides. */
static const double COMMON_ERROR = 0.85;
static const double INTO_MISSING_MODE = 1.2;
/* One face alone does not tell all that an element lacks, and tells less at a front. */
static const double WALL_FOLLOWS = 0.8;
/* A wall moves by no more than the whole jump at the other face, whose half's square is 1 here. A
 * solution that steepens towards an outflow wall would ask for far more. */
static const double MOST_AT_WALL = 4;

/* The element beyond the face, along the row's axes. */
typedef struct far_side {
  siac_link link;
  int count; /* of its modes along the row */
  const double* modes;
  int64_t line_stride;
} far_side;

enum { TOP_MODES = 4 };

/* An element's Legendre coefficients along the row, from the top one down, as mean squares. */
typedef struct top_modes {
  int count; /* of all its modes */
  double squares[TOP_MODES][SIAC_GROUP_COMPONENTS];
} top_modes;

typedef struct face_jumps {
  double squares[2][SIAC_GROUP_COMPONENTS]; /* of the value's, and of the slope's */
  double crease;                            /* that of the far side's tangent, off a surface */
} face_jumps;

static top_modes measure_top_modes(const siac_row_face* face, const double* modes, int count,
                                   int64_t line_stride) {
  top_modes top = {.count = count};
  for (int c = 0; c < face->estimator->components; ++c, modes += face->row->lines * line_stride) {
    for (int mode = count - 1; mode > 0 && mode >= count - TOP_MODES; --mode) {
      double sum = 0;
      for (int line = 0; line < face->row->lines; ++line) {
        sum += modes[line * line_stride + mode] * modes[line * line_stride + mode];
      }
      top.squares[count - 1 - mode][c] = (2 * mode + 1) * sum;
    }
  }
  return top;
}

/* The factor by which the squares of an element's top modes fall, at most 1. They are taken in
 * pairs, since the even ones or the odd ones may vanish. */
static double decay_of(const siac_row_face* face, const top_modes* top, int component) {
  double squares[TOP_MODES];
  for (int i = 0; i < TOP_MODES; ++i) {
    squares[i] = siac_judged(face, top->squares[i], 1, component);
  }
  const double upper = squares[0] + squares[1];
  const double lower = squares[2] + squares[top->count > TOP_MODES ? 3 : 1];
  return top->count < TOP_MODES ? LOW_DECAY : (upper < lower ? upper / lower : 1);
}

/* The mean square of what an element misses. */
static double missing_square(const siac_row_face* face, const top_modes* top, int component) {
  const double decay = decay_of(face, top, component);
  const double highest = siac_judged(face, top->squares[0], 1, component);
  const double next = siac_judged(face, top->squares[1], 1, component);
  return MISSING_MODE * decay * (highest + (top->count > TOP_MODES ? 1 : LOW_DECAY) * next) / 2;
}

static far_side look_beyond(const siac_row_face* face) {
  const siac_estimator* estimator = face->estimator;
  const siac_face_row* row = face->row;
  const int slot = SIAC_OWN_SLOT + 2 * face->side - 1;
  far_side far = {siac_row_link(estimator->mesh, &row->slots[SIAC_OWN_SLOT].view, face->side),
                  row->counts[0], row->modes + slot * row->counts[0], row->line_stride};
  if (far.link.view.element < 0 || !siac_group_is_finite(estimator, far.link.view.element)) {
    far.modes = NULL;
  } else if (slot < row->first || slot >= row->end) {
    int counts[3];
    siac_data_counts(estimator->mesh, estimator->data, &far.link.view, counts);
    far.line_stride = far.count = counts[0];
    far.modes = estimator->window;
    siac_row_gather_data(estimator, row, &far.link.view,
                         (siac_gathering){{far.count, row->counts[1], row->counts[2]},
                                          estimator->window,
                                          far.count});
  }
  return far;
}

/* Sets the changes to the far side's value and slope along the row, less the own ones. */
static void find_jumps(siac_row_face* face, const far_side* far, double* changes,
                       face_jumps* measures) {
  const siac_estimator* estimator = face->estimator;
  const int lines = face->row->lines;
  double* traces = estimator->traces + 4 * estimator->components * lines;
  double* far_jets = estimator->points;
  double* values = estimator->jumps;
  double* slopes = values + lines;
  siac_multiply(estimator->kit, estimator->components * lines, far->count, 4, far->modes,
                far->line_stride, (const double*)estimator->kit->ends, 4, traces, 4);
  if (!far->link.straight) {
    siac_face_geometry(face, &far->link.view, !face->side, far_jets);
  }
  const double per_size = far->link.straight ? 1 / far->link.size : 1;
  for (int c = 0; c < estimator->components; ++c) {
    for (int line = 0; line < lines; ++line, traces += 4) {
      values[line] = traces[!face->side];
      slopes[line] = per_size * traces[2 + !face->side];
    }
    if (!far->link.straight) {
      measures->crease = siac_slope_along_row(face, far_jets + lines, 4 * lines, values, slopes);
    }
    for (int line = 0; line < lines; ++line, changes += face->estimates) {
      for (int order = 0; order < 2; ++order) {
        changes[order] =
            values[order * lines + line] - siac_own_trace(face, c * lines + line, order);
        measures->squares[order][c] += changes[order] * changes[order];
      }
    }
  }
}

/* Turns one component's jumps into changes. The own side makes up the part `moved` of them, and
 * only the part `kept` of the slope's jump is an error.
 *
 * Both sides lack much the same mode k + 1. For an even k it makes the value jump and puts the same
 * error into both slopes, and for an odd k the reverse. So one jump tells the other's common error.
 */
static void share_jumps(const siac_row_face* face, const far_side* far, double moved, double kept,
                        double* changes) {
  const int n = face->row->counts[0];
  const double(*missing)[2] = face->estimator->kit->ends[n];
  const double slope_per_value = missing[1][face->side] / missing[0][face->side];
  const double common = far->count == n ? COMMON_ERROR * moved * (1 - moved) : 0;
  const double value_from_slope = n % 2 ? 0 : common * (1 + far->link.size) / slope_per_value;
  const double slope_from_value = n % 2 ? common * (1 + 1 / far->link.size) * slope_per_value : 0;
  const double per_value = INTO_MISSING_MODE / missing[0][face->side];
  for (int line = 0; line < face->row->lines; ++line, changes += face->estimates) {
    const double value = changes[SIAC_FACE_VALUE];
    const double slope = kept * changes[SIAC_FACE_SLOPE];
    changes[SIAC_FACE_VALUE] = moved * value + value_from_slope * slope;
    changes[SIAC_FACE_SLOPE] = moved * slope + kept * slope_from_value * value +
                               (1 - kept) * slope_per_value * moved * value;
    changes[SIAC_ELEMENT_MODES + n] = per_value * changes[SIAC_FACE_VALUE];
  }
}

static void mean_of_sides(siac_row_face* face, const far_side* far,
                          siac_candidate_change* candidate) {
  const int n = face->row->counts[0];
  const double per_slope = 1.0 / (n * (n + 1) * n * (n + 1)); /* mode k + 1's, squared */
  const top_modes top = measure_top_modes(face, far->modes, far->count, far->line_stride);
  face_jumps found = {0};
  find_jumps(face, far, candidate->changes, &found);
  for (int c = 0; c < face->estimator->components; ++c) {
    const double theirs = missing_square(face, &top, c);
    const double of_value = siac_judged(face, found.squares[0], 1, c);
    /* At a crease of a surface the true slope jumps too. */
    const double from_crease =
        found.crease > 0 ? per_slope * siac_miss_harm(face, &(siac_miss){.off = found.crease}, c)
                         : 0;
    const double kept = from_crease > 0 ? of_value / (of_value + from_crease) : 1;
    const double jumps = face->jumps[c] =
        (of_value + kept * kept * per_slope * siac_judged(face, found.squares[1], 1, c)) / 4;
    /* The side with the larger error moves further. */
    const double ours = face->missing[c] + JUMP_IN_SHARE * jumps;
    const double both = ours + theirs + JUMP_IN_SHARE * jumps;
    share_jumps(face, far, both > 0 ? ours / both : 0.5, kept,
                candidate->changes + c * face->row->lines * face->estimates);
    candidate->variance[c] =
        MEAN_VARIANCE *
        (fmin(fmax(face->missing[c], theirs), MOST_MISSING_PER_JUMP * jumps) + jumps);
  }
}

/* Takes the opposite face's changes of the modes, with the value and slope that they give at this
 * face. Sets each component's mean square of that value. */
static void take_opposite(const siac_row_face* face, double* changes, double* squares) {
  const siac_estimator* estimator = face->estimator;
  const double* asked = face->opposite->blend.changes;
  for (int line = 0; line < estimator->components * face->row->lines; ++line) {
    for (int mode = 0; mode < face->estimates - SIAC_ELEMENT_MODES; ++mode) {
      const double change = changes[SIAC_ELEMENT_MODES + mode] = asked[SIAC_ELEMENT_MODES + mode];
      changes[SIAC_FACE_VALUE] += change * estimator->kit->ends[mode][0][face->side];
      changes[SIAC_FACE_SLOPE] += change * estimator->kit->ends[mode][1][face->side];
    }
    squares[line / face->row->lines] += changes[SIAC_FACE_VALUE] * changes[SIAC_FACE_VALUE];
    changes += face->estimates;
    asked += face->estimates;
  }
}

/* At a wall, the element's modes change as its other face asks, and the wall follows. */
static void follow_opposite(const siac_row_face* face, siac_candidate_change* candidate) {
  const siac_row_face* opposite = face->opposite;
  const int size = face->row->lines * face->estimates;
  double squares[SIAC_GROUP_COMPONENTS] = {0};
  if (opposite) {
    take_opposite(face, candidate->changes, squares);
  }
  for (int c = 0; c < face->estimator->components; ++c) {
    double missing = face->missing[c];
    if (opposite) {
      const double square = siac_judged(face, squares, 1, c);
      const double most = MOST_AT_WALL * opposite->jumps[c];
      const double follows =
          fmin(WALL_FOLLOWS * (1 - sqrt(face->decay[c])), square > most ? sqrt(most / square) : 1);
      for (int i = c * size; i < (c + 1) * size; ++i) {
        candidate->changes[i] *= follows;
      }
      missing = fmin(missing, MOST_MISSING_PER_JUMP * opposite->jumps[c]);
    }
    /* A constant says nothing of what it misses. */
    const int is_blind = face->row->counts[0] == 1 && face->row->end - face->row->first > 1;
    candidate->variance[c] = is_blind ? INFINITY : MEAN_VARIANCE * missing;
  }
}

void siac_mean_candidate(siac_row_face* face, siac_candidate_change* candidate) {
  const siac_face_row* row = face->row;
  const int components = face->estimator->components;
  const far_side far = look_beyond(face);
  memset(candidate->changes, 0, (size_t)components * row->lines * face->estimates * sizeof(double));
  const top_modes top = measure_top_modes(face, row->modes + SIAC_OWN_SLOT * row->counts[0],
                                          row->counts[0], row->line_stride);
  for (int c = 0; c < components; ++c) {
    face->decay[c] = decay_of(face, &top, c);
    face->missing[c] = missing_square(face, &top, c);
  }
  if (far.modes) {
    mean_of_sides(face, &far, candidate);
  } else {
    follow_opposite(face, candidate);
  }
}

#include "filter/face/estimate/measures.h"

#include "mesh/vectors.h"

/* What an element misses, over the square of its top modes times their decay. */
static const double MISSING_MODE = 0.1;
/* The decay that is assumed below degree 3, where the modes are too few to show one. */
static const double LOW_DECAY = 0.07;
/* A kink is ignored if it puts less than this fraction into the squares of the jumps. */
static const double NEGLIGIBLE_KINK = 1e-4;
/* A line is left as it is if its part of the jumps' squares is below the decay times the first of
 * these, and below the second. The faster the decay, the more the filter gains, and so the less
 * it may leave. These cost under 3% of the gain, and spare most lines at degree 7. */
static const double IDLE_PER_DECAY = 0.02;
static const double MOST_IDLE = 3e-5;
/* At a kink of this angle, one line's error passes into the others, so none is left. */
static const double MIXING_KINK = 0.02;

enum { TOP_MODES = 4 };

/* An element's Legendre coefficients along the row, from the top one down, as mean squares. */
typedef struct top_modes {
  int count; /* of all its modes */
  double squares[TOP_MODES][SIAC_GROUP_COMPONENTS];
} top_modes;

/* The factor by which the squares of an element's top modes fall, at most 1. They are taken in
 * pairs, since the even ones or the odd ones may vanish. */
static double decay_of(const siac_estimator* estimator, const top_modes* top, int component) {
  double squares[TOP_MODES];
  for (int i = 0; i < TOP_MODES; ++i) {
    squares[i] = siac_judged(estimator, top->squares[i], 1, component);
  }
  const double upper = squares[0] + squares[1];
  const double lower = squares[2] + squares[top->count > TOP_MODES ? 3 : 1];
  return top->count < TOP_MODES ? LOW_DECAY : (upper < lower ? upper / lower : 1);
}

/* The mean square of what an element misses. */
static double missing_square(const siac_estimator* estimator, const top_modes* top, int component,
                             double decay) {
  const double highest = siac_judged(estimator, top->squares[0], 1, component);
  const double next = siac_judged(estimator, top->squares[1], 1, component);
  return MISSING_MODE * decay * (highest + (top->count > TOP_MODES ? 1 : LOW_DECAY) * next) / 2;
}

/* Finds one component's top modes and its traces, [order of derivative][side][line]. Leaves its
 * modes in the estimator's window, as [mode][line]. */
static void measure_element(const siac_estimator* estimator, const siac_face_row* row,
                            const siac_element_view* view, int component, top_modes* top,
                            double* traces) {
  const siac_tensor_kit* kit = estimator->kit;
  const int lines = row->all_lines;
  double* modes = estimator->window;
  siac_row_gather_data(
      estimator, row, view, component,
      &(siac_gathering){{top->count, row->counts[1], row->counts[2]}, modes, lines, 1, NULL});
  kit->loops->multiply(&(siac_matrix_product){4, top->count, lines, (const double*)kit->ends, 1, 4,
                                              modes, lines, traces, lines, 0});
  for (int mode = top->count - 1; mode > 0 && mode >= top->count - TOP_MODES; --mode) {
    top->squares[top->count - 1 - mode][component] =
        (2 * mode + 1) * kit->loops->squares(lines, modes + mode * lines, NULL, 1);
  }
}

/* The mean square of a mode's derivative. */
static double steepness_of_mode(int n) {
  return 2 * n * (n + 1) * (2 * n + 1);
}

/* It leaves out the products of different modes' derivatives. */
static void measure_steepness(const siac_tensor_kit* kit, const siac_face_row* row,
                              const double* modes, double steepness[3]) {
  const int lines = row->all_lines;
  double squares[SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT];
  memset(squares, 0, (size_t)lines * sizeof *squares);
  steepness[0] = steepness[1] = steepness[2] = 0;
  for (int x = 0; x < row->counts[0]; ++x, modes += lines) {
    steepness[0] += steepness_of_mode(x) * kit->loops->squares(lines, modes, NULL, 1);
    for (int line = 0; line < lines; ++line) {
      squares[line] += modes[line] * modes[line];
    }
  }
  for (int z = 0, line = 0; z < row->counts[2]; ++z) {
    for (int y = 0; y < row->counts[1]; ++y, ++line) {
      steepness[1] += steepness_of_mode(y) * squares[line];
      steepness[2] += steepness_of_mode(z) * squares[line];
    }
  }
}

void siac_row_measure(const siac_estimator* estimator, siac_face_row* row) {
  top_modes top = {.count = row->counts[0]};
  row->traces = estimator->traces;
  for (int c = 0; c < estimator->components; ++c) {
    measure_element(estimator, row, &row->slots[SIAC_OWN_SLOT].view, c, &top,
                    estimator->traces + 4 * c * row->all_lines);
    if (!row->straight) {
      measure_steepness(estimator->kit, row, estimator->window, row->steepness[c]);
    }
  }
  for (int c = 0; c < estimator->components; ++c) {
    row->decay[c] = decay_of(estimator, &top, c);
    row->missing[c] = missing_square(estimator, &top, c, row->decay[c]);
  }
}

/* `far` has the traces beyond the face, whose slopes are along the row once they are scaled. */
static void find_jumps(siac_row_face* face, const double* far, double slope_scale) {
  const siac_estimator* estimator = face->estimator;
  const int lines = face->row->all_lines;
  for (int c = 0; c < estimator->components; ++c) {
    for (int order = 0; order < 2; ++order) {
      const double* theirs = far + (4 * c + 2 * order + !face->side) * lines;
      const double* ours = siac_own_trace(face, c, order);
      const double scale = order == 0 ? 1 : slope_scale;
      double* jumps = face->jumps + (2 * c + order) * lines;
      for (int line = 0; line < lines; ++line) {
        jumps[line] = scale * theirs[line] - ours[line];
      }
      face->jump_squares[order][c] = estimator->kit->loops->squares(lines, jumps, NULL, 1);
    }
  }
}

/* A smoothly curved mesh is mostly far better resolved than its data. */
static int kink_shows(const siac_row_face* face) {
  const siac_estimator* estimator = face->estimator;
  siac_miss miss = {.off = pow(face->link.kink, 2) * face->length_squared};
  for (int axis = 0; axis < 3; ++axis) {
    miss.along[axis] = miss.off * siac_dot(face->dual[axis], face->dual[axis]);
  }
  int shows = 0;
  for (int c = 0; c < estimator->components; ++c) {
    const double jumps =
        siac_judged(estimator, face->jump_squares[0], 1, c) / siac_per_slope(face->row) +
        siac_judged(estimator, face->jump_squares[1], 1, c);
    shows |= siac_miss_harm(face, &miss, c) > NEGLIGIBLE_KINK * jumps;
  }
  return shows;
}

void siac_measure_face(siac_row_face* face) {
  const siac_estimator* estimator = face->estimator;
  const siac_face_row* row = face->row;
  const int lines = row->all_lines;
  face->link = siac_row_link(estimator->mesh, &row->slots[SIAC_OWN_SLOT].view, face->side);
  const siac_element_view* view = &face->link.view;
  if (!row->straight) {
    siac_face_orient(face);
  }
  if (view->element < 0 || !siac_group_is_finite(estimator, view->element)) {
    return;
  }
  int counts[3];
  siac_data_counts(estimator->mesh, estimator->data, view, counts);
  top_modes top = {.count = face->far_count = counts[0]};
  double* far = estimator->traces + 4 * estimator->components * lines;
  for (int c = 0; c < estimator->components; ++c) {
    measure_element(estimator, row, view, c, &top, far + 4 * c * lines);
  }
  for (int c = 0; c < estimator->components; ++c) {
    face->far_missing[c] = missing_square(estimator, &top, c, decay_of(estimator, &top, c));
  }
  face->jumps = estimator->face_jumps + face->side * 2 * estimator->components * lines;
  find_jumps(face, far, 1 / face->link.size);
  if (face->link.straight || !kink_shows(face)) {
    return;
  }
  siac_far_tangent(face, estimator->points);
  for (int c = 0; c < estimator->components; ++c) {
    double* values = far + (4 * c + !face->side) * lines;
    face->crease = siac_slope_along_row(face, estimator->points, values, values + 2 * lines);
  }
  find_jumps(face, far, 1);
}

/* Marks the lines that have a fair part of one component's jumps. */
static void mark_lines(const siac_row_face faces[2], int component, unsigned char* marks) {
  const siac_face_row* row = faces->row;
  const int lines = row->all_lines;
  const double per_slope = siac_per_slope(row);
  double squares[SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT];
  double total = 0;
  memset(squares, 0, (size_t)lines * sizeof *squares);
  for (const siac_row_face* face = faces; face < faces + 2; ++face) {
    if (face->far_count > 0) {
      const double* values = face->jumps + 2 * component * lines;
      const double* slopes = values + lines;
      for (int line = 0; line < lines; ++line) {
        squares[line] += values[line] * values[line] + per_slope * slopes[line] * slopes[line];
      }
      total += face->jump_squares[0][component] + per_slope * face->jump_squares[1][component];
    }
  }
  const double least = fmin(IDLE_PER_DECAY * row->decay[component], MOST_IDLE) * total;
  for (int line = 0; line < lines; ++line) {
    marks[line] |= !(squares[line] < least);
  }
}

void siac_choose_lines(const siac_row_face faces[2], siac_face_row* row) {
  unsigned char marks[SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT];
  const int all = row->all_lines <= SIAC_FACE_MAX_DEGREE + 1 ||
                  fmaxf(faces[0].link.kink, faces[1].link.kink) > MIXING_KINK;
  memset(marks, all, sizeof marks);
  marks[0] = 1; /* which holds the mean */
  for (int c = 0; !all && c < faces->estimator->components; ++c) {
    mark_lines(faces, c, marks);
  }
  int count = 0;
  for (int z = 0, line = 0; z < row->counts[2]; ++z) {
    for (int y = 0; y < row->counts[1]; ++y, ++line) {
      row->lines.across[count].y = (unsigned char)y;
      row->lines.across[count].z = (unsigned char)z;
      count += marks[line];
    }
  }
  row->lines.count = count;
}

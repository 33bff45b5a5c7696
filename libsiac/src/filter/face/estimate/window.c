#include "filter/face/estimate/window.h"

#include "base/integers.h"
#include "filter/face/estimate/belief.h"

/* Coarser sizes let more windows share their models, which are costly to make. A kink spoils a wide
 * window far more than that rounding does, and comes with sizes that never repeat. */
enum { NARROW_STEP = 1, WIDE_STEP = 2, KINKED_STEP = 16, HIGH_DEGREE = 4 };
static const double SHARP_KINK = 0.02;

static int size_step(const siac_face_row* row, const siac_row_window* window) {
  if (window->count == 2) {
    return NARROW_STEP;
  }
  const int kinked_step = row->counts[0] > HIGH_DEGREE ? 2 * KINKED_STEP : KINKED_STEP;
  return window->kink > SHARP_KINK ? kinked_step : WIDE_STEP;
}

/* Each model element ends as near to the true one's far end as a whole number of steps allows. */
static void choose_sizes(const siac_face_row* row, int step, siac_row_window* window,
                         int steps[SIAC_WIDEST_WINDOW]) {
  const int own = SIAC_OWN_SLOT - window->first;
  window->edges[own] = steps[own] = 0;
  window->edges[own + 1] = 1;
  for (int direction = -1; direction <= 1; direction += 2) {
    double shortfall = 0;
    for (int i = own + direction; i >= 0 && i < window->count; i += direction) {
      const double size = row->slots[window->first + i].size;
      const double wanted = fmin(fmax(size + shortfall, size / 2), 2 * size);
      steps[i] = wanted == 1 ? 0 : step * (int)lround(log(wanted) * SIAC_STEPS_PER_LOG / step);
      const double chosen = siac_size_of_steps(steps[i]);
      shortfall += size - chosen;
      window->edges[i + (direction > 0)] = window->edges[i + (direction < 0)] + direction * chosen;
    }
  }
}

int siac_window_place(const siac_row_face* face, int count, int fewer, siac_row_window* window) {
  siac_estimator* estimator = face->estimator;
  const siac_face_row* row = face->row;
  window->count = (int)siac_min(count, row->end - row->first);
  if (window->count <= fewer) {
    return 0;
  }
  window->first =
      (int)siac_clamp(SIAC_OWN_SLOT + face->side - count / 2, row->first, row->end - window->count);
  window->kink =
      fmax(row->slots[window->first].kink, row->slots[window->first + window->count - 1].kink);
  int steps[SIAC_WIDEST_WINDOW];
  choose_sizes(row, size_step(row, window), window, steps);
  const int last = window->count - 1;
  const int own = SIAC_OWN_SLOT - window->first;
  siac_window_shape shape = {(int16_t)(row->counts[0] - 1),
                             (int16_t)window->count,
                             (int16_t)(face->side ? own : last - own),
                             {0}};
  for (int i = 0; i <= last; ++i) {
    shape.steps[i] = (int16_t)steps[face->side ? i : last - i];
  }
  window->models =
      siac_models_of(&estimator->tables->models, estimator->kit, &shape, &estimator->spare);
  estimator->out_of_memory |= !window->models;
  return window->models != NULL;
}

/* The models see the window from the other end if the face is at the lower side. */
static void turn_round(int jumps, int estimates, double* gain) {
  for (double* row = gain; row < gain + jumps * estimates; row += estimates) {
    row[SIAC_FACE_SLOPE] = -row[SIAC_FACE_SLOPE];
    for (int odd = SIAC_ELEMENT_MODES + 1; odd < estimates; odd += 2) {
      row[odd] = -row[odd];
    }
  }
}

void siac_window_estimate(const siac_row_face* face, const siac_row_window* window,
                          const double* modes, int64_t line_stride,
                          siac_candidate_change* candidate, double* bends) {
  const siac_estimator* estimator = face->estimator;
  const siac_tensor_kit* kit = estimator->kit;
  const int lines = face->row->lines.count;
  const int data_lines = estimator->components * lines;
  const int bend_lines = bends ? 3 * face->row->bend_lines : 0;
  const int jumps = window->models->jumps;
  const int square = jumps * jumps;
  siac_multiply(kit, data_lines + bend_lines, window->count * face->row->counts[0], jumps, modes,
                line_stride, window->models->to_jumps[face->side], jumps, estimator->jumps, jumps);
  for (int c = 0; c < estimator->components; ++c) {
    const double* own = estimator->jumps + c * lines * jumps;
    kit->loops->multiply(&(siac_matrix_product){jumps, lines, jumps, own, 1, jumps, own, jumps,
                                                estimator->grams + c * square, jumps, 0});
  }
  double* judged = estimator->grams + (estimator->components > 1) * estimator->components * square;
  for (int c = 0; c < estimator->components; ++c) {
    if (c > 0 && estimator->shares[c] == 1 && estimator->shares[c - 1] == 1) {
      candidate->variance[c] = candidate->variance[c - 1];
    } else {
      for (int i = 0; estimator->components > 1 && i < square; ++i) {
        judged[i] = siac_judged(estimator, estimator->grams + i, square, c);
      }
      candidate->variance[c] =
          siac_blend_models(kit, window->models, judged, judged + square, estimator->gain);
      if (!face->side) {
        turn_round(jumps, face->estimates, estimator->gain);
      }
    }
    siac_multiply(kit, lines, jumps, face->estimates, estimator->jumps + c * lines * jumps, jumps,
                  estimator->gain, face->estimates,
                  candidate->changes + c * lines * face->estimates, face->estimates);
    if (bends) {
      siac_multiply(kit, bend_lines, jumps, 2, estimator->jumps + data_lines * jumps, jumps,
                    estimator->gain, face->estimates, bends + 2 * c * bend_lines, 2);
    }
  }
}

/* Writes the row's polynomials on the models' elements, unless those are the true ones. */
static int move_to_models(const siac_row_face* face, const siac_row_window* window, double* moved) {
  const siac_face_row* row = face->row;
  const int n = row->counts[0];
  const int lines = face->estimator->components * row->lines.count + 3 * row->bend_lines;
  int differs = 0;
  double start = 0;
  for (int slot = window->first; slot < window->first + window->count; ++slot) {
    differs |= row->slots[slot].size != 1;
    start -= slot < SIAC_OWN_SLOT ? row->slots[slot].size : 0;
  }
  for (int i = 0; differs && i < window->count; ++i) {
    const double size = row->slots[window->first + i].size;
    const int is_own = window->first + i == SIAC_OWN_SLOT;
    double matrix[SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT];
    siac_modes_on_interval(face->estimator->kit, n, is_own ? 0 : (window->edges[i] - start) / size,
                           (window->edges[i + 1] - window->edges[i]) / size, matrix);
    siac_multiply(face->estimator->kit, lines, n, n, row->modes + (window->first + i) * n,
                  row->line_stride, matrix, n, moved + i * n, window->count * n);
    start += size;
  }
  return differs;
}

/* If the own element's map has a higher degree than the data, the estimates for its coordinates
 * should restore the modes that they lack. Subtracts those. */
static void subtract_missing_modes(const siac_row_face* face, double* bends) {
  const siac_estimator* estimator = face->estimator;
  const siac_face_row* row = face->row;
  const siac_element_view* own = &row->slots[SIAC_OWN_SLOT].view;
  const int across = row->bend_lines > 1 ? SIAC_BEND_MODES : 1;
  int counts[3];
  siac_geometry_counts(estimator->mesh, own, counts);
  if (counts[0] <= row->counts[0]) {
    return;
  }
  siac_gather_geometry(
      estimator->mesh, own, own->element,
      &(siac_gathering){
          {counts[0], across, row->bend_lines / across}, estimator->maps, 1, counts[0], NULL},
      row->bend_lines * counts[0]);
  for (int i = 0; i < estimator->components * 3 * row->bend_lines * 2; ++i) {
    const double* line = estimator->maps + i / 2 % (3 * row->bend_lines) * counts[0];
    for (int mode = row->counts[0]; mode < counts[0]; ++mode) {
      bends[i] -= line[mode] * estimator->kit->ends[mode][i % 2][face->side];
    }
  }
}

/* The same estimate, made for the coordinates, should leave the face where it is. By whatever it
 * misses, it finds the data's value at the wrong place. */
static double harm_of_bend(const siac_row_face* face, const double* bends, int component) {
  const int lines = face->row->bend_lines;
  const double length = 0.5 / (face->row->counts[0] * face->row->counts[0]);
  siac_miss miss = {0};
  for (int i = 0; i < 2 * lines; ++i) {
    const double* x = bends + component * 6 * lines + i;
    siac_miss_add(face, (double[3]){x[0], x[2 * lines], x[4 * lines]}, i % 2 ? length * length : 1,
                  &miss);
  }
  return siac_miss_harm(face, &miss, component);
}

double siac_window_candidate(siac_row_face* face, const siac_row_window* window,
                             siac_candidate_change* candidate) {
  const siac_face_row* row = face->row;
  const int n = row->counts[0];
  double bends[SIAC_GROUP_COMPONENTS * 3 * SIAC_BEND_LINES * 2] = {0};
  const int moved = move_to_models(face, window, face->estimator->window);
  siac_window_estimate(
      face, window, moved ? face->estimator->window : row->modes + window->first * n,
      moved ? window->count * n : row->line_stride, candidate, row->straight ? NULL : bends);
  if (row->straight) {
    return 0;
  }
  subtract_missing_modes(face, bends);
  double excess = 0;
  for (int c = 0; c < face->estimator->components; ++c) {
    const double harm = harm_of_bend(face, bends, c);
    excess = harm > excess * candidate->variance[c] ? harm / candidate->variance[c] : excess;
    candidate->variance[c] += harm;
  }
  return excess;
}

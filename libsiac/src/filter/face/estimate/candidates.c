#include "filter/face/estimate/candidates.h"

#include "filter/face/estimate/mean.h"
#include "filter/face/estimate/path.h"
#include "filter/fading.h"

#include <float.h>

/* Factors on the models' variances. A wide window is better than it says on smooth data, and worse
 * where the modes do not decay. */
static const double WIDE_IF_SMOOTH = 0.7;
static const double WIDE_PER_DECAY = 3;
static const double AT_WALL = 0.5;
/* Paths cost more than all else. They are taken where a bend adds more than this fraction to a
 * window's variance, and the mesh's lines have a kink that a path can smooth out. */
static const double PATH_NEEDED = 0.03;
static const double LEAST_KINK = 1e-3;
/* From this kink on, a mesh is irregular rather than coarsely curved. */
static const double IRREGULAR_KINK = 0.1;

/* Adds a window's candidates, on the mesh's lines and off them, and returns their number. */
static int add_window(siac_row_face* face, const siac_row_window* window,
                      siac_candidate_change* candidates) {
  const int components = face->estimator->components;
  const int at_wall = window->models->shape.own == window->count - 1;
  const double excess = siac_window_candidate(face, window, candidates);
  for (int c = 0; c < components; ++c) {
    candidates[0].variance[c] *=
        (window->count > 2 ? WIDE_IF_SMOOTH + WIDE_PER_DECAY * face->row->decay[c] : 1) *
        (at_wall ? AT_WALL : 1);
  }
  const double need =
      (1 - siac_fade(excess, PATH_NEEDED)) * (1 - siac_fade(window->kink, LEAST_KINK));
  if (window->count == 2) {
    face->kinked = need * (1 - siac_fade(window->kink, IRREGULAR_KINK));
  }
  if (need == 0 || face->estimator->mesh->dimension == 1) {
    return 1;
  }
  siac_path_candidate(face, window, candidates + 1);
  for (int c = 0; c < components; ++c) {
    candidates[1].variance[c] /= need;
  }
  return 2;
}

/* Returns the number of candidates. */
static int list_candidates(siac_row_face* face, siac_candidate_change* candidates) {
  int count = 1;
  siac_mean_candidate(face, candidates);
  siac_row_window window = {.count = 1};
  for (int wanted = 2;
       wanted <= SIAC_WIDEST_WINDOW && siac_window_place(face, wanted, window.count, &window);
       wanted *= 2) {
    count += add_window(face, &window, candidates + count);
  }
  return count;
}

/* The candidates are weighted by the inverse squares of their variances. Their errors are far from
 * independent, so the best one should count for more than in a usual mean. */
void siac_judge_face(siac_row_face* face) {
  const siac_estimator* estimator = face->estimator;
  const int size = face->row->lines.count * face->estimates;
  siac_candidate_change candidates[SIAC_MOST_CANDIDATES];
  for (int i = 0; i < SIAC_MOST_CANDIDATES; ++i) {
    candidates[i].changes = estimator->candidates + i * estimator->components * size;
  }
  const int count = list_candidates(face, candidates);
  for (int c = 0; c < estimator->components; ++c) {
    double least = DBL_MAX;
    for (int i = 0; i < count; ++i) {
      least = candidates[i].variance[c] < least ? candidates[i].variance[c] : least;
    }
    double weights[SIAC_MOST_CANDIDATES];
    double total = 0;
    for (int i = 0; i < count; ++i) {
      const double ratio =
          candidates[i].variance[c] > least ? least / candidates[i].variance[c] : 1;
      total += weights[i] = ratio * ratio;
    }
    for (int i = 0; i < count; ++i) {
      weights[i] /= total;
    }
    siac_multiply(estimator->kit, 1, count, size, weights, 0, estimator->candidates + c * size,
                  estimator->components * size, face->blend.changes + c * size, 0);
    face->blend.variance[c] = least;
  }
}

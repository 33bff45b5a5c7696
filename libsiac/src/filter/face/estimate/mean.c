#include "filter/face/estimate/mean.h"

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

/* Turns one component's jumps into changes. The own side makes up the part `moved` of them, and
 * only the part `kept` of the slope's jump is an error.
 *
 * Both sides lack much the same mode k + 1. For an even k it makes the value jump and puts the same
 * error into both slopes, and for an odd k the reverse. So one jump tells the other's common error.
 */
static void share_jumps(const siac_row_face* face, int component, double moved, double kept,
                        double* changes) {
  const siac_face_row* row = face->row;
  const int n = row->counts[0];
  const double(*missing)[2] = face->estimator->kit->ends[n];
  const double slope_per_value = missing[1][face->side] / missing[0][face->side];
  const double common = face->far_count == n ? COMMON_ERROR * moved * (1 - moved) : 0;
  const double value_from_slope = n % 2 ? 0 : common * (1 + face->link.size) / slope_per_value;
  const double slope_from_value = n % 2 ? common * (1 + 1 / face->link.size) * slope_per_value : 0;
  const double per_value = INTO_MISSING_MODE / missing[0][face->side];
  for (int line = 0; line < row->lines.count; ++line, changes += face->estimates) {
    const double* jumps = face->jumps + 2 * component * row->all_lines + siac_line_index(row, line);
    const double value = jumps[0];
    const double slope = kept * jumps[row->all_lines];
    changes[SIAC_FACE_VALUE] = moved * value + value_from_slope * slope;
    changes[SIAC_FACE_SLOPE] = moved * slope + kept * slope_from_value * value +
                               (1 - kept) * slope_per_value * moved * value;
    changes[SIAC_ELEMENT_MODES + n] = per_value * changes[SIAC_FACE_VALUE];
  }
}

static void mean_of_sides(siac_row_face* face, siac_candidate_change* candidate) {
  const siac_estimator* estimator = face->estimator;
  const siac_face_row* row = face->row;
  const double per_slope = siac_per_slope(row);
  for (int c = 0; c < estimator->components; ++c) {
    const double theirs = face->far_missing[c];
    const double of_value = siac_judged(estimator, face->jump_squares[0], 1, c);
    const double of_slope = siac_judged(estimator, face->jump_squares[1], 1, c);
    /* At a crease of a surface the true slope jumps too. */
    const double from_crease =
        face->crease > 0 ? per_slope * siac_miss_harm(face, &(siac_miss){.off = face->crease}, c)
                         : 0;
    const double kept = from_crease > 0 ? of_value / (of_value + from_crease) : 1;
    const double jumps = face->half_jumps[c] = (of_value + kept * kept * per_slope * of_slope) / 4;
    /* The side with the larger error moves further. */
    const double ours = row->missing[c] + JUMP_IN_SHARE * jumps;
    const double both = ours + theirs + JUMP_IN_SHARE * jumps;
    share_jumps(face, c, both > 0 ? ours / both : 0.5, kept,
                candidate->changes + c * row->lines.count * face->estimates);
    candidate->variance[c] =
        MEAN_VARIANCE *
        (fmin(fmax(row->missing[c], theirs), MOST_MISSING_PER_JUMP * jumps) + jumps);
  }
}

/* Takes the opposite face's changes of the modes, with the value and slope that they give at this
 * face. Sets each component's mean square of that value. */
static void take_opposite(const siac_row_face* face, double* changes, double* squares) {
  const siac_estimator* estimator = face->estimator;
  const double* asked = face->opposite->blend.changes;
  for (int line = 0; line < estimator->components * face->row->lines.count; ++line) {
    for (int mode = 0; mode < face->estimates - SIAC_ELEMENT_MODES; ++mode) {
      const double change = changes[SIAC_ELEMENT_MODES + mode] = asked[SIAC_ELEMENT_MODES + mode];
      changes[SIAC_FACE_VALUE] += change * estimator->kit->ends[mode][0][face->side];
      changes[SIAC_FACE_SLOPE] += change * estimator->kit->ends[mode][1][face->side];
    }
    squares[line / face->row->lines.count] += changes[SIAC_FACE_VALUE] * changes[SIAC_FACE_VALUE];
    changes += face->estimates;
    asked += face->estimates;
  }
}

/* At a wall, the element's modes change as its other face asks, and the wall follows. */
static void follow_opposite(const siac_row_face* face, siac_candidate_change* candidate) {
  const siac_row_face* opposite = face->opposite;
  const int size = face->row->lines.count * face->estimates;
  double squares[SIAC_GROUP_COMPONENTS] = {0};
  if (opposite) {
    take_opposite(face, candidate->changes, squares);
  }
  for (int c = 0; c < face->estimator->components; ++c) {
    double missing = face->row->missing[c];
    if (opposite) {
      const double square = siac_judged(face->estimator, squares, 1, c);
      const double most = MOST_AT_WALL * opposite->half_jumps[c];
      const double follows = fmin(WALL_FOLLOWS * (1 - sqrt(face->row->decay[c])),
                                  square > most ? sqrt(most / square) : 1);
      for (int i = c * size; i < (c + 1) * size; ++i) {
        candidate->changes[i] *= follows;
      }
      missing = fmin(missing, MOST_MISSING_PER_JUMP * opposite->half_jumps[c]);
    }
    /* A constant says nothing of what it misses. */
    const int is_blind = face->row->counts[0] == 1 && face->row->end - face->row->first > 1;
    candidate->variance[c] = is_blind ? INFINITY : MEAN_VARIANCE * missing;
  }
}

void siac_mean_candidate(siac_row_face* face, siac_candidate_change* candidate) {
  memset(candidate->changes, 0,
         (size_t)face->estimator->components * face->row->lines.count * face->estimates *
             sizeof *candidate->changes);
  if (face->far_count > 0) {
    mean_of_sides(face, candidate);
  } else {
    follow_opposite(face, candidate);
  }
}

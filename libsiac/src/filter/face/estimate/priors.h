/* What the models assume of a solution and of its solver.
 *
 * The face filter's constants, here and in the other files of this folder, were tuned together. The
 * aim was the mean logarithm of the gain, with a penalty on any loss. The data were 2D solves of
 * degrees 2 to 7, by upwind, central and collocated schemes, of waves, broadband fields, fronts and
 * shocks, on uniform, stretched, curved and irregular meshes. */
#ifndef SIAC_FACE_ESTIMATE_PRIORS_H
#define SIAC_FACE_ESTIMATE_PRIORS_H

enum { SIAC_DECAY_RATES = 6, SIAC_ERROR_PATTERNS = 8 };

/* The factor by which a solution's modes on one element fall, just above the data's degree. */
double siac_decay_rate(int index);

/* How a solver errs in an element. Sizes are over that of the first mode that the element lacks. */
typedef struct siac_error_pattern {
  double in_top_modes[3]; /* random errors in the modes k, k - 1 and k - 2 */
  double in_all_modes;
  /* A scheme that is exact at an end of the element aliases the missing modes into its top ones.
   * This is 1 or -1 if that is the upper or the lower end alone. */
  int exact_end;
  int exact_at_both_ends;
  double probability; /* relative to the other patterns' */
} siac_error_pattern;

const siac_error_pattern* siac_error_pattern_at(int index);

/* A pattern that is neither very narrow nor very wide. */
enum { SIAC_MIDDLING_PATTERN = 5 };

#endif

/* Looking for a reading of the tuples under which the elements meet far better. */
#include "base/error.h"
#include "import/inspect/faces.h"
#include "siac/inspect.h"

#include <math.h>

enum { SCREENING_DRAWS = 32, CONFIRMING_DRAWS = 384 };
/* At fewer faces, some wrong reading can close the jumps by chance. */
enum { FEWEST_VARIED_FACES = 7 };
/* How many times smaller jumps must be to speak for another reading. */
static const double FAR_SMALLER = 4;
/* Only such a gain is worth confirming, so clean data cost the screening alone. */
static const double CLEAR_GAIN = 1.5;
/* Jumps or kinks above this share of the spread are not those of a resolved field. */
static const double ROUGH = 0.5;
/* Enough to separate readings whose jumps are equal. */
static const double KINK_WEIGHT = 0.05;

/* Relative to the spread, since readings differ in scale. */
typedef struct quality {
  double jump;
  double kink;
  int resolved;
} quality;

static quality quality_of(const siac_subject* subject, double rounding, int64_t draws) {
  const siac_face_measures faces =
      siac_measure_faces(subject, SIAC_EVERY_AXIS, SIAC_INNER_FACES, draws);
  const double noise = siac_jump_noise(&faces, rounding);
  if (!(faces.spread > 100 * noise)) {
    return (quality){NAN, NAN, 0};
  }
  return (quality){(faces.typical_jump + noise) / faces.spread,
                   (faces.typical_kink + noise) / faces.spread,
                   faces.varied >= FEWEST_VARIED_FACES && faces.step < faces.spread &&
                       fmax(faces.jump, faces.kink) < ROUGH * faces.spread};
}

typedef struct search {
  siac_subject* subject;
  double rounding;
  siac_element best;
  double best_score;
} search;

static void try_bases(search* job, siac_element element) {
  int count = 0;
  siac_element_modes(&element, job->subject->grid.dimension, &count, NULL, NULL);
  for (int basis = 0; siac_basis_name(basis) && (basis == 0 || count > 1); ++basis) {
    element.basis = (siac_basis)basis;
    if (basis == SIAC_BASIS_UNIT_LEGENDRE || !siac_subject_read_as(job->subject, &element)) {
      continue;
    }
    const quality found = quality_of(job->subject, job->rounding, SCREENING_DRAWS);
    const double score = found.jump + KINK_WEIGHT * found.kink;
    /* Of readings that come to the same, the first stays. */
    if (score < 0.99 * job->best_score) {
      job->best = element;
      job->best_score = score;
    }
  }
}

static void screen(search* job) {
  const siac_subject* subject = job->subject;
  const int dimension = subject->grid.dimension;
  siac_element same_degrees = subject->element;
  same_degrees.basis = SIAC_BASIS_LEGENDRE;
  try_bases(job, same_degrees);
  for (int degree = 0; degree <= SIAC_MAX_DEGREE && degree < subject->tuple; ++degree) {
    for (int space = 0; siac_space_name(space); ++space) {
      siac_element element = siac_element_defaults(degree);
      element.space = (siac_space)space;
      int count = 0;
      siac_element_modes(&element, dimension, &count, NULL, NULL);
      int tried = element.space == same_degrees.space;
      for (int axis = 0; axis < dimension; ++axis) {
        tried &= same_degrees.degree[axis] == degree;
      }
      if (!tried && subject->tuple % count == 0 && (space == 0 || (degree > 0 && dimension > 1))) {
        try_bases(job, element);
      }
    }
  }
}

static int has_end_nodes(const siac_element* element) {
  return element->basis == SIAC_BASIS_LOBATTO_NODES ||
         element->basis == SIAC_BASIS_EQUISPACED_NODES;
}

static double compare(siac_subject* subject, double rounding, siac_element* better) {
  const quality screened = quality_of(subject, rounding, SCREENING_DRAWS);
  search job = {subject, rounding, subject->element, INFINITY};
  if (!isnan(screened.jump)) {
    job.best_score = (screened.jump + KINK_WEIGHT * screened.kink) / CLEAR_GAIN;
  }
  const double to_beat = job.best_score;
  screen(&job);
  if (job.best_score == to_beat) {
    return 0;
  }
  siac_subject_read_as(subject, &subject->element);
  const quality chosen = quality_of(subject, rounding, CONFIRMING_DRAWS);
  siac_subject_read_as(subject, &job.best);
  const quality other = quality_of(subject, rounding, CONFIRMING_DRAWS);
  double factor = chosen.jump / other.jump;
  if (has_end_nodes(&subject->element) && has_end_nodes(&job.best) && factor > 1 / FAR_SMALLER) {
    /* These have the same values at the ends, and differ in the slopes there. */
    factor = fmax(factor, chosen.kink / other.kink);
  }
  if (!other.resolved || !(factor >= FAR_SMALLER)) {
    return 0;
  }
  memcpy(better->degree, job.best.degree, sizeof better->degree);
  better->basis = job.best.basis;
  better->space = job.best.space;
  return factor;
}

siac_status siac_inspect_reading(const siac_grid* grid, const siac_element* element,
                                 const siac_coefficients* data, double rounding,
                                 siac_element* better, double* factor, siac_error* error) {
  if (!better || !factor) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "A result is null. Give each an address.");
  }
  siac_subject subject;
  const siac_status status = siac_subject_adopt(&subject, grid, element, data, error);
  *factor = status == SIAC_OK && subject.tuple > 1 ? compare(&subject, rounding, better) : 0;
  siac_subject_release(&subject);
  return status;
}

static quality quality_in_order(siac_subject* subject, siac_order order, double rounding,
                                int64_t draws) {
  return siac_subject_reorder(subject, order) ? quality_of(subject, rounding, draws)
                                              : (quality){NAN, NAN, 0};
}

static double compare_orders(siac_subject* subject, double rounding, siac_order* better) {
  const quality screened = quality_of(subject, rounding, SCREENING_DRAWS);
  double best = 0;
  for (siac_order order = SIAC_ORDER_LAST_AXIS_FIRST; order <= SIAC_ORDER_COMPONENTS_FIRST;
       ++order) {
    if (CLEAR_GAIN * quality_in_order(subject, order, rounding, SCREENING_DRAWS).jump <
        screened.jump) {
      const quality other = quality_in_order(subject, order, rounding, CONFIRMING_DRAWS);
      const double factor =
          quality_in_order(subject, SIAC_ORDER_EXPECTED, rounding, CONFIRMING_DRAWS).jump /
          other.jump;
      if (other.resolved && factor >= fmax(FAR_SMALLER, best)) {
        best = factor;
        *better = order;
      }
    }
  }
  return best;
}

siac_status siac_inspect_order(const siac_grid* grid, const siac_element* element,
                               const siac_coefficients* data, double rounding, siac_order* better,
                               double* factor, siac_error* error) {
  if (!better || !factor) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "A result is null. Give each an address.");
  }
  siac_subject subject;
  const siac_status status = siac_subject_adopt(&subject, grid, element, data, error);
  *better = SIAC_ORDER_EXPECTED;
  *factor = status == SIAC_OK ? compare_orders(&subject, rounding, better) : 0;
  siac_subject_release(&subject);
  return status;
}

#include "import/inspect/readings.h"

#include "base/error.h"
#include "import/inspect/faces.h"
#include "import/inspect/order.h"

#include <math.h>

/* Faces for each axis, in three rounds that ever fewer readings reach. */
enum { GLANCING_DRAWS = 2, SCREENING_DRAWS = 32, CONFIRMING_DRAWS = 384 };
/* At fewer faces, some wrong reading can close the jumps by chance. */
enum { FEWEST_VARIED_FACES = 7 };
/* How many times smaller jumps must be to speak for another reading. */
static const double FAR_SMALLER = 4;
/* Only such a gain is worth confirming, so clean data cost the screening alone. */
static const double CLEAR_GAIN = 1.5;
/* Jumps or kinks above this fraction of the spread are not those of a resolved field. */
static const double ROUGH = 0.5;
/* Typical jumps above this fraction of the spread, along one axis, are as large as the field. */
static const double AS_LARGE = 0.5;
/* Enough to separate readings whose jumps are equal. */
static const double KINK_WEIGHT = 0.05;

/* Relative to the spread, since readings differ in scale. */
typedef struct quality {
  double jump;
  double kink;
  int resolved;
  int varied; /* at enough faces to judge by */
} quality;

static quality quality_along(const siac_subject* subject, int axis, double rounding,
                             int64_t draws) {
  const siac_face_measures faces = siac_measure_faces(subject, axis, SIAC_INNER_FACES, draws);
  const double noise = siac_jump_noise(&faces, rounding);
  if (!(faces.spread > 100 * noise)) {
    return (quality){NAN, NAN, 0, 0};
  }
  const int varied = faces.varied >= FEWEST_VARIED_FACES;
  return (quality){
      (faces.typical_jump + noise) / faces.spread, (faces.typical_kink + noise) / faces.spread,
      varied && faces.step < faces.spread && fmax(faces.jump, faces.kink) < ROUGH * faces.spread,
      varied};
}

static quality quality_as(siac_subject* subject, siac_reading reading, double rounding,
                          int64_t draws) {
  return siac_subject_read_as(subject, &reading.element, reading.order)
             ? quality_along(subject, SIAC_EVERY_AXIS, rounding, draws)
             : (quality){NAN, NAN, 0, 0};
}

/* What a search may vary. */
enum { VARY_ELEMENT = 1, VARY_ORDER = 2, WITHOUT_CONSTANTS = 4 };

typedef struct search {
  siac_subject* subject;
  double rounding;
  int scope;
  siac_reading best;
  double best_score;
  double glance_limit; /* a reading that scores above this at a glance is dropped */
} search;

static double score_of(quality found) {
  return found.jump + KINK_WEIGHT * found.kink;
}

static void try_bases(search* job, siac_reading reading) {
  int count = 0;
  siac_element_modes(&reading.element, job->subject->grid.dimension, &count, NULL, NULL);
  const int components = job->subject->tuple / count;
  if ((count == 1 && (job->scope & WITHOUT_CONSTANTS || reading.order != SIAC_ORDER_EXPECTED)) ||
      (components == 1 && siac_order_puts_components_first(reading.order))) {
    return;
  }
  const int given = (int)job->subject->element.basis;
  for (int basis = 0; siac_basis_name(basis) && (basis == 0 || count > 1); ++basis) {
    reading.element.basis = (siac_basis)basis;
    if (job->scope & VARY_ELEMENT ? basis == SIAC_BASIS_UNIT_LEGENDRE : basis != given) {
      continue;
    }
    const quality glance = quality_as(job->subject, reading, job->rounding, GLANCING_DRAWS);
    if (score_of(glance) > job->glance_limit) {
      continue;
    }
    const double score =
        score_of(quality_as(job->subject, reading, job->rounding, SCREENING_DRAWS));
    /* Of readings that come to the same, the first stays. */
    if (score < 0.99 * job->best_score) {
      job->best = reading;
      job->best_score = score;
    }
  }
}

static void try_elements(search* job, siac_order order) {
  const siac_subject* subject = job->subject;
  const int dimension = subject->grid.dimension;
  const int varied = job->scope & VARY_ELEMENT;
  try_bases(job, (siac_reading){subject->element, order});
  for (int degree = 0; varied && degree <= SIAC_MAX_DEGREE && degree < subject->tuple; ++degree) {
    for (int space = 0; siac_space_name(space); ++space) {
      siac_element element = siac_element_defaults(degree);
      element.space = (siac_space)space;
      int count = 0;
      siac_element_modes(&element, dimension, &count, NULL, NULL);
      int tried = element.space == subject->element.space;
      for (int axis = 0; axis < dimension; ++axis) {
        tried &= subject->element.degree[axis] == degree;
      }
      if (!tried && subject->tuple % count == 0 && (space == 0 || (degree > 0 && dimension > 1))) {
        try_bases(job, (siac_reading){element, order});
      }
    }
  }
}

/* Returns whether any reading beats the score that the search began with. */
static int screen(search* job, siac_order given) {
  const double to_beat = job->best_score;
  /* Every glance is at the same faces, so a reading far worse there than the first is no rival. */
  job->glance_limit =
      FAR_SMALLER * score_of(quality_as(job->subject, job->best, job->rounding, GLANCING_DRAWS));
  try_elements(job, given);
  for (int order = 0; job->scope & VARY_ORDER && siac_order_name(order); ++order) {
    if (order != (int)given) {
      try_elements(job, (siac_order)order);
    }
  }
  return job->best_score < to_beat;
}

static int has_end_nodes(const siac_element* element) {
  return element->basis == SIAC_BASIS_LOBATTO_NODES ||
         element->basis == SIAC_BASIS_EQUISPACED_NODES;
}

/* Whether the reading in force leaves jumps as large as the field along any one axis. A mode that
 * is taken for another may spoil that axis alone. */
static int is_rough(const siac_subject* subject, double rounding) {
  int rough = 0;
  for (int axis = 0; !rough && axis < subject->grid.dimension; ++axis) {
    if (quality_along(subject, axis, rounding, SCREENING_DRAWS).jump > AS_LARGE / CLEAR_GAIN) {
      const quality confirmed = quality_along(subject, axis, rounding, CONFIRMING_DRAWS);
      rough = confirmed.varied && confirmed.jump > AS_LARGE;
    }
  }
  return rough;
}

static siac_reading_doubts compare(siac_subject* subject, siac_order order, double rounding,
                                   int scope) {
  const siac_reading given = {subject->element, order};
  siac_reading_doubts doubts = {.better = given};
  const quality screened = quality_as(subject, given, rounding, SCREENING_DRAWS);
  search job = {subject,
                rounding,
                scope,
                given,
                isnan(screened.jump) ? INFINITY : score_of(screened) / CLEAR_GAIN,
                0};
  doubts.rough =
      siac_subject_read_as(subject, &given.element, order) && is_rough(subject, rounding);
  if (!screen(&job, order)) {
    return doubts;
  }
  const quality chosen = quality_as(subject, given, rounding, CONFIRMING_DRAWS);
  const quality other = quality_as(subject, job.best, rounding, CONFIRMING_DRAWS);
  double factor = chosen.jump / other.jump;
  if (has_end_nodes(&given.element) && has_end_nodes(&job.best.element) &&
      factor > 1 / FAR_SMALLER) {
    /* These have the same values at the ends, and differ in the slopes there. */
    factor = fmax(factor, chosen.kink / other.kink);
  }
  if (other.resolved && factor >= FAR_SMALLER) {
    doubts.better = job.best;
    doubts.factor = factor;
  }
  return doubts;
}

static siac_status doubt(const siac_grid* grid, const siac_element* element, siac_order order,
                         const siac_coefficients* data, double rounding, int scope,
                         siac_reading_doubts* doubts, siac_error* error) {
  siac_subject subject;
  const siac_status status = siac_subject_adopt(&subject, grid, element, data, error);
  *doubts = status == SIAC_OK && subject.tuple > 1 ? compare(&subject, order, rounding, scope)
                                                   : (siac_reading_doubts){0};
  siac_subject_release(&subject);
  return status;
}

siac_status siac_doubt_reading(const siac_grid* grid, const siac_reading* reading,
                               const siac_coefficients* data, double rounding,
                               siac_reading_doubts* doubts, siac_error* error) {
  return doubt(grid, &reading->element, reading->order, data, rounding, VARY_ELEMENT | VARY_ORDER,
               doubts, error);
}

siac_status siac_inspect_reading(const siac_grid* grid, const siac_element* element,
                                 const siac_coefficients* data, double rounding,
                                 siac_element* better, double* factor, siac_error* error) {
  if (!better || !factor) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "A result is null. Give each an address.");
  }
  siac_reading_doubts doubts;
  const siac_status status =
      doubt(grid, element, SIAC_ORDER_EXPECTED, data, rounding, VARY_ELEMENT, &doubts, error);
  *factor = doubts.factor;
  if (doubts.factor > 0) {
    memcpy(better->degree, doubts.better.element.degree, sizeof better->degree);
    better->basis = doubts.better.element.basis;
    better->space = doubts.better.element.space;
  }
  return status;
}

siac_status siac_inspect_order(const siac_grid* grid, const siac_element* element,
                               const siac_coefficients* data, double rounding, siac_order* better,
                               double* factor, siac_error* error) {
  if (!better || !factor) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "A result is null. Give each an address.");
  }
  siac_reading_doubts doubts;
  const siac_status status =
      doubt(grid, element, SIAC_ORDER_EXPECTED, data, rounding, VARY_ORDER, &doubts, error);
  *factor = doubts.factor;
  *better = doubts.better.order;
  return status;
}

/* Noise in high modes makes jumps that are no smaller than those of constants, but it is not a
 * field of its own. */
static int every_component_is_smooth(siac_subject* subject, double rounding) {
  const siac_reading constants = {subject->element, SIAC_ORDER_EXPECTED};
  int smooth = 1;
  for (int component = 0; smooth && component < subject->tuple; ++component) {
    subject->only_component = component;
    const quality found = quality_as(subject, constants, rounding, SCREENING_DRAWS);
    smooth = !(found.jump > ROUGH);
  }
  subject->only_component = -1;
  return smooth;
}

static double advantage_of_modes(siac_subject* subject, const siac_element* likely,
                                 double rounding) {
  const siac_reading constants = {subject->element, SIAC_ORDER_EXPECTED};
  const siac_reading first = {*likely, SIAC_ORDER_EXPECTED};
  const quality screened = quality_as(subject, first, rounding, SCREENING_DRAWS);
  const double clear =
      quality_as(subject, constants, rounding, SCREENING_DRAWS).jump / screened.jump;
  if (screened.resolved && clear >= 2 * FAR_SMALLER) {
    return clear;
  }
  const quality plain = quality_as(subject, constants, rounding, CONFIRMING_DRAWS);
  if (!plain.resolved) {
    return NAN;
  }
  search job = {subject, rounding, VARY_ELEMENT | VARY_ORDER | WITHOUT_CONSTANTS,
                first,   INFINITY, 0};
  double advantage = plain.jump / quality_as(subject, job.best, rounding, CONFIRMING_DRAWS).jump;
  if (!(advantage >= FAR_SMALLER)) {
    advantage = screen(&job, SIAC_ORDER_EXPECTED)
                    ? plain.jump / quality_as(subject, job.best, rounding, CONFIRMING_DRAWS).jump
                    : 0;
  }
  return advantage >= FAR_SMALLER || every_component_is_smooth(subject, rounding) ? advantage : NAN;
}

siac_status siac_weigh_modes(const siac_grid* grid, const siac_element* likely,
                             const siac_coefficients* data, double rounding,
                             siac_mode_evidence* evidence, siac_error* error) {
  const siac_element constant = siac_element_defaults(0);
  siac_subject subject;
  const siac_status status = siac_subject_adopt(&subject, grid, &constant, data, error);
  const double advantage = status == SIAC_OK ? advantage_of_modes(&subject, likely, rounding) : NAN;
  siac_subject_release(&subject);
  *evidence = advantage >= FAR_SMALLER     ? SIAC_MODES_LIKELY
              : !(advantage < CLEAR_GAIN)  ? SIAC_MODES_UNCLEAR
              : advantage > 1 / CLEAR_GAIN ? SIAC_MODES_IDLE
                                           : SIAC_MODES_UNLIKELY;
  return status;
}

#include "filter/verdict.h"

#include <float.h>
#include <math.h>

/* Data are resolved if at least this fraction of their error lies where the filter has its full
 * weight. A shock leaves it most of a fine mesh, and none of the error. */
static const double LEAST_SURE_FRACTION = 0.5;
/* The error must also be below this fraction of their range. The same teeth in every element leave
 * the filter its full weight, and are all error. */
static const double LARGEST_ERROR = 0.05;
/* A filter changes data that are exact but for rounding by less than this many roundings. */
static const double ROUNDINGS = 2;
static const double ARITHMETIC_NOISE = 64 * DBL_EPSILON;

void siac_tally_add(siac_tally* tally, double volume, double weight, const double* errors,
                    int components, int varies) {
  for (int c = 0; c < components; ++c) {
    if (!isfinite(errors[c])) {
      return;
    }
  }
  tally->volume += volume;
  tally->varying_volume += varies ? volume : 0.0;
  tally->weighted_volume += varies ? volume * weight : 0.0;
  for (int c = 0; c < components; ++c) {
    siac_squares_add(&tally->errors, volume, errors[c]);
    siac_squares_add(&tally->weighted_errors, volume * weight, errors[c]);
  }
}

siac_assessment siac_tally_assessment(const siac_tally* tally) {
  const double error = tally->volume > 0 ? siac_root_mean_square(tally->errors, tally->volume) : 0;
  const double weighted =
      error > 0 ? siac_root_mean_square(tally->weighted_errors, tally->volume) / error : 1;
  return (siac_assessment){.kernel_fraction = tally->varying_volume > 0
                                                  ? tally->weighted_volume / tally->varying_volume
                                                  : 1.0,
                           .input_error = error,
                           .error_fraction = weighted * weighted,
                           .volume = tally->volume,
                           .varying_volume = tally->varying_volume};
}

static void name_filters(int filters, siac_verdict* verdict) {
  switch (filters) {
  case SIAC_BY_KERNEL:
    verdict->backend = "separable";
    verdict->action = "It is convolved with the SIAC kernel where it is smooth, and fitted over "
                      "two elements elsewhere.";
    break;
  case SIAC_BY_PATCHES:
    verdict->backend = "patch";
    verdict->action = "It is fitted by a polynomial around each vertex of the mesh.";
    break;
  case SIAC_BY_KERNEL | SIAC_BY_FACES:
    verdict->backend = "separable and face";
    verdict->action = "It is convolved with the SIAC kernel where it is very smooth. Elsewhere "
                      "each element is corrected from its neighbours.";
    break;
  case SIAC_BY_PATCHES | SIAC_BY_FACES:
    verdict->backend = "patch and face";
    verdict->action = "It is fitted by a polynomial around each vertex where it is very smooth. "
                      "Elsewhere each element is corrected from its neighbours.";
    break;
  default:
    verdict->backend = "face";
    verdict->action = "Each element is corrected from its neighbours, face by face.";
  }
}

void siac_verdict_conclude(int filters, const siac_dg_array* array, const siac_assessment* found,
                           siac_verdict* verdict) {
  double spread = 0;
  double size = 0;
  for (const double* ends = array->range; ends < array->range + 2 * (int64_t)array->components;
       ends += 2) {
    if (ends[0] <= ends[1] && isfinite(ends[1] - ends[0])) {
      spread = hypot(spread, ends[1] - ends[0]);
      size = hypot(size, fmax(-ends[0], ends[1]));
    }
  }
  const int exact = found->input_error <= (ROUNDINGS * array->rounding + ARITHMETIC_NOISE) * size;
  name_filters(filters, verdict);
  verdict->kernel_fraction = found->kernel_fraction;
  verdict->estimated_error = found->input_error;
  verdict->resolved = exact || (found->error_fraction > LEAST_SURE_FRACTION &&
                                found->input_error <= LARGEST_ERROR * spread);
  verdict->outlook =
      exact ? "Its error is as small as its rounding, so expect a continuous field and gradient, "
              "and no other change."
      : verdict->resolved
          ? "Expect a continuous field and gradient, with errors that are several times smaller, "
            "or better."
          : "Most of its error lies at features that the mesh barely resolves. Expect a continuous "
            "field and gradient, and only a small gain in accuracy there.";
}

#include "base/values.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "siac/assess.h"
#include "siac/inspect.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>

enum { SAMPLE_SIZE = 256, VALUES_A_TASK = 1 << 18 };
/* Numbers with fewer digits than printf's default were chosen, not rounded. */
enum { FEWEST_DIGITS = 6, FLOAT_DIGITS = 9, MOST_DIGITS = 14 };

int64_t siac_sample_index(int64_t draw, int64_t draws, int64_t count) {
  const int64_t share = count / draws;
  const int64_t spare = count % draws;
  const int64_t first = draw * share + draw * spare / draws;
  const int64_t next = (draw + 1) * share + (draw + 1) * spare / draws;
  return first + (int64_t)(siac_scramble(draw) % (uint64_t)(next - first));
}

/* The place value of the leading decimal digit. */
static double leading_unit(double value) {
  return pow(10, floor(log10(fabs(value))));
}

/* Whether so many decimal digits give the value back. Arithmetic in doubles could not tell. */
static int has_digits(double value, int digits, double precision) {
  char text[32];
  (void)snprintf(text, sizeof text, "%.*e", digits - 1, value);
  return fabs(strtod(text, NULL) - value) <= precision * fabs(value);
}

static double decimal_rounding(const double* sample, int count, int digits) {
  double units = 0;
  double sizes = 0;
  for (int i = 0; i < count; ++i) {
    units += leading_unit(sample[i]) / count;
    sizes += fabs(sample[i]) / count;
  }
  return units / sizes * 0.5 * pow(10, 1 - digits);
}

/* Whether all are floats to within `slack`, and some need a float's last bits. */
static int were_floats(const double* sample, int count, double slack) {
  int uses_last_bits = 0;
  for (int i = 0; i < count; ++i) {
    if (fabs(sample[i]) > FLT_MAX || fabs(sample[i] - (float)sample[i]) > slack * fabs(sample[i])) {
      return 0;
    }
    int exponent = 0;
    uses_last_bits |= fmodf(ldexpf(frexpf((float)sample[i], &exponent), FLT_MANT_DIG), 8) != 0;
  }
  return uses_last_bits;
}

/* The fewest decimal digits that give all the values back; limit + 1 if it takes more. */
static int most_digits(const double* sample, int count, double precision, int limit) {
  int digits = 1;
  for (int i = 0; i < count; ++i) {
    while (digits <= limit && !has_digits(sample[i], digits, precision)) {
      ++digits;
    }
  }
  return digits;
}

double siac_values_rounding(const void* values, siac_type type, int64_t count) {
  double sample[SAMPLE_SIZE];
  int kept = 0;
  const int64_t draws = values ? siac_min(count, SAMPLE_SIZE) : 0;
  for (int64_t draw = 0; draw < draws; ++draw) {
    /* Most values can be zero, so each draw moves on to one that is not. */
    const int64_t first = siac_sample_index(draw, draws, count);
    for (int64_t i = first; i < siac_min(first + SAMPLE_SIZE, count); ++i) {
      if (isnormal(siac_value_at(values, type, i))) {
        sample[kept++] = siac_value_at(values, type, i);
        break;
      }
    }
  }
  const double single = FLT_EPSILON / 2;
  if (type == SIAC_TYPE_FLOAT || were_floats(sample, kept, 0)) {
    return most_digits(sample, kept, single, FEWEST_DIGITS) == FEWEST_DIGITS
               ? decimal_rounding(sample, kept, FEWEST_DIGITS)
               : single;
  }
  const int digits = most_digits(sample, kept, DBL_EPSILON, MOST_DIGITS);
  if (digits < FEWEST_DIGITS) {
    return DBL_EPSILON / 2;
  }
  /* Up to nine digits are how floats are printed, and too few to tell them from doubles. */
  const int floats = digits <= FLOAT_DIGITS || were_floats(sample, kept, pow(10, 1 - digits));
  const double decimal = digits > MOST_DIGITS ? 0 : decimal_rounding(sample, kept, digits);
  return fmax(decimal, floats ? single : DBL_EPSILON / 2);
}

double siac_values_largest(const void* values, siac_type type, int64_t count) {
  double largest = 0.0;
  for (int64_t i = 0; values && i < count; ++i) {
    const double size = fabs(siac_value_at(values, type, i));
    largest = size > largest && size < INFINITY ? size : largest;
  }
  return largest;
}

typedef struct census {
  const void* values;
  siac_type type;
  int64_t count;
  _Atomic int64_t nonfinite;
} census;

/* An exponent of all ones carries into the sign bit. Unlike isfinite(), this vectorises. */
static void count_task(void* context, int64_t task, int worker) {
  (void)worker;
  census* job = context;
  const int64_t end = siac_min((task + 1) * VALUES_A_TASK, job->count);
  if (job->type == SIAC_TYPE_FLOAT) {
    uint32_t found = 0;
    for (int64_t i = task * VALUES_A_TASK; i < end; ++i) {
      uint32_t bits = 0;
      memcpy(&bits, (const float*)job->values + i, sizeof bits);
      found += ((bits & 0x7F800000U) + 0x00800000U) >> 31;
    }
    job->nonfinite += found;
  } else {
    uint64_t found = 0;
    for (int64_t i = task * VALUES_A_TASK; i < end; ++i) {
      uint64_t bits = 0;
      memcpy(&bits, (const double*)job->values + i, sizeof bits);
      found += ((bits & 0x7FF0000000000000U) + 0x0010000000000000U) >> 63;
    }
    job->nonfinite += (int64_t)found;
  }
}

siac_status siac_values_count_nonfinite(const void* values, siac_type type, int64_t count,
                                        const siac_execution* execution, int64_t* nonfinite,
                                        siac_error* error) {
  if (!values || !nonfinite || count < 0 || !siac_type_is_known(type)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The values or the result are null, the count is negative or the type is "
                     "unknown. Give an array of floats or doubles.");
  }
  siac_execution adopted;
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  census job = {values, type, count, 0};
  SIAC_TRY(
      siac_parallel_for(&adopted, siac_divide_up(count, VALUES_A_TASK), count_task, &job, error));
  *nonfinite = job.nonfinite;
  return SIAC_OK;
}

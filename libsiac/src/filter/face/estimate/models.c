#include "filter/face/estimate/models.h"

#include "base/memory.h"
#include "filter/face/estimate/triangular.h"

#include <string.h>

/* No mode is known better than this fraction of the solution's mode k + 1, however small its
 * element is. */
static const double LEAST_ERROR = 1e-14;
/* A window has this many more modes than its elements have together, for the fastest wave. */
enum { EXTRA_MODES = 13 };
/* A solver's quadrature aliases these parts of the second and third missing modes. */
static const double ALIASED_SECOND = 0.1;
static const double ALIASED_THIRD = 0.017;
/* What the errors of the slope and of the modes count in a variance, beside that of the value. */
static const double SLOPE_IN_VARIANCE = 0.09;
static const double MODES_IN_VARIANCE = 0.2;

/* The data are a sum of independent *sources*: first the window's modes above the data's degree,
 * and then the error in each mode of each element. */
typedef struct model_making {
  const siac_tensor_kit* kit;
  const siac_window_shape* shape;
  int n;     /* the modes of an element */
  int known; /* those of all the elements */
  int modes; /* of the window */
  int signals;
  int sources;
  int jumps;
  int estimates;
  double* restricted; /* [element][window's mode][element's mode] */
  double* effects;    /* [source][jump, and then estimate] */
  double* deviations; /* [source], under one model */
  double* matrix;     /* room for the largest that is factored */
  double* inverse;    /* [jump][jump] */
} model_making;

static const double* restricted_mode(const model_making* job, int element, int mode) {
  return job->restricted + (element * job->modes + mode) * job->modes;
}

static void restrict_modes(const model_making* job) {
  double span = 0;
  for (int element = 0; element < job->shape->count; ++element) {
    span += siac_size_of_steps(job->shape->steps[element]);
  }
  double start = 0;
  for (int element = 0; element < job->shape->count; ++element) {
    const double length = siac_size_of_steps(job->shape->steps[element]) / span;
    siac_modes_on_interval(job->kit, job->modes, start, length,
                           job->restricted + element * job->modes * job->modes);
    start += length;
  }
}

/* The jumps are a basis for what is orthogonal to the polynomials of the data's degree. */
static void find_jumps(const model_making* job, double* to_jumps) {
  const int columns = job->n + job->known;
  for (int row = 0; row < job->known; ++row) {
    for (int column = 0; column < columns; ++column) {
      job->matrix[row * columns + column] =
          column < job->n ? restricted_mode(job, row / job->n, column)[row % job->n]
                          : column - job->n == row;
    }
  }
  siac_triangulate(job->kit, job->known, columns, job->n, job->matrix);
  for (int datum = 0; datum < job->known; ++datum) {
    for (int jump = 0; jump < job->jumps; ++jump) {
      to_jumps[datum * job->jumps + jump] = job->matrix[(job->n + jump) * columns + job->n + datum];
    }
  }
}

/* Adds the estimates that a change of one mode of the own element calls for. */
static void add_estimates(const model_making* job, int mode, double change, double* estimates) {
  estimates[SIAC_FACE_VALUE] += change * job->kit->ends[mode][0][1];
  estimates[SIAC_FACE_SLOPE] += change * job->kit->ends[mode][1][1];
  if (SIAC_ELEMENT_MODES + mode < job->estimates) {
    estimates[SIAC_ELEMENT_MODES + mode] += change;
  }
}

/* The own element lacks a signal's high modes, and has its own errors in excess. */
static void find_effects(const model_making* job, const double* to_jumps) {
  const int width = job->jumps + job->estimates;
  memset(job->effects, 0, (size_t)job->sources * width * sizeof *job->effects);
  for (int element = 0; element < job->shape->count; ++element) {
    job->kit->loops->multiply(&(siac_matrix_product){
        job->signals, job->n, job->jumps, restricted_mode(job, element, job->n), job->modes, 1,
        to_jumps + element * job->n * job->jumps, job->jumps, job->effects, width, 1});
  }
  for (int signal = 0; signal < job->signals; ++signal) {
    for (int mode = job->n; mode <= job->n + signal; ++mode) {
      add_estimates(job, mode, restricted_mode(job, job->shape->own, job->n + signal)[mode],
                    job->effects + signal * width + job->jumps);
    }
  }
  for (int datum = 0; datum < job->known; ++datum) {
    double* effect = job->effects + (job->signals + datum) * width;
    memcpy(effect, to_jumps + datum * job->jumps, (size_t)job->jumps * sizeof *effect);
    if (datum / job->n == job->shape->own) {
      add_estimates(job, datum % job->n, -1, effect + job->jumps);
    }
  }
}

/* A wave's modes are level up to its wave number, and then fall like the terms of an exponential
 * series. A solver's errors scale with the first modes that its element misses. */
static void set_deviations(const model_making* job, double wave,
                           const siac_error_pattern* pattern) {
  double amplitude = 1;
  for (int signal = 0; signal < job->signals; ++signal) {
    const int mode = job->n + signal;
    amplitude *=
        signal == 0 ? 1 : fmin(wave * job->shape->count * (job->n + 1) / (2 * mode + 2), 1);
    job->deviations[signal] = amplitude / sqrt(2 * mode + 1);
  }
  for (int element = 0; element < job->shape->count; ++element) {
    double missing[3] = {0, 0, 0};
    for (int i = 0; i < 3; ++i) {
      for (int signal = 0; signal < job->signals; ++signal) {
        const double part =
            job->deviations[signal] * restricted_mode(job, element, job->n + signal)[job->n + i];
        missing[i] += part * part;
      }
      missing[i] = sqrt(missing[i]);
    }
    for (int mode = 0; mode < job->n; ++mode) {
      const int from_top = job->n - 1 - mode;
      const double in_top = from_top < 3 && mode > 0 ? pattern->in_top_modes[from_top] : 0;
      const int aliased = mode == (job->n > 3 ? job->n - 3 : 0);
      job->deviations[job->signals + element * job->n + mode] =
          (in_top + pattern->in_all_modes) * missing[0] + aliased * ALIASED_SECOND * missing[1] +
          ALIASED_THIRD * missing[2] + LEAST_ERROR;
    }
  }
}

/* Many schemes are exact at one end of an element, or at both. Their top modes then take up what
 * the missing ones would add there, and that part of their error goes with the signal. */
static void add_aliasing(const model_making* job, const siac_error_pattern* pattern) {
  const int width = job->jumps + job->estimates;
  const int top = job->n - 1;
  if (top == 0 || !(pattern->exact_end || pattern->exact_at_both_ends)) {
    return;
  }
  for (int element = 0; element < job->shape->count; ++element) {
    const double* effects = job->effects + (job->signals + element * job->n + top) * width;
    double taken[SIAC_FACE_MOST_MODES][2]; /* by the modes top - 1 and top */
    for (int signal = 0; signal < job->signals; ++signal) {
      const double* modes = restricted_mode(job, element, job->n + signal);
      double at_end[2] = {
          0, 0}; /* of the missing modes with the top one's parity, and of the others */
      for (int mode = job->n; mode <= job->n + signal; ++mode) {
        at_end[(mode - top) % 2] +=
            job->deviations[signal] * modes[mode] * job->kit->ends[mode][0][1];
      }
      taken[signal][0] =
          top > 1 ? pattern->exact_at_both_ends * at_end[1] / job->kit->ends[top - 1][0][1] : 0;
      taken[signal][1] = (at_end[0] + pattern->exact_end * at_end[1]) / job->kit->ends[top][0][1];
    }
    job->kit->loops->multiply(&(siac_matrix_product){job->signals, 2, width, (double*)taken, 2, 1,
                                                     effects - width, width, job->matrix, width,
                                                     1});
  }
}

/* Factors one model's effects as Q R. The jumps' covariance is then R'R, for R's leading block, and
 * the inverse of that block is set. */
static void factor_model(const model_making* job, int rate, int pattern) {
  const int width = job->jumps + job->estimates;
  set_deviations(job, siac_decay_rate(rate), siac_error_pattern_at(pattern));
  for (int source = 0; source < job->sources; ++source) {
    for (int i = source * width; i < (source + 1) * width; ++i) {
      job->matrix[i] = job->deviations[source] * job->effects[i];
    }
  }
  add_aliasing(job, siac_error_pattern_at(pattern));
  siac_triangulate(job->kit, job->sources, width, job->jumps, job->matrix);
  siac_invert_triangle(job->kit, job->jumps, job->matrix, width, job->inverse);
}

static double weight_in_variance(const model_making* job, int estimate) {
  const double slope_per_value = job->n * (job->n + 1); /* of the first missing mode */
  if (estimate == SIAC_FACE_SLOPE) {
    return SLOPE_IN_VARIANCE / (slope_per_value * slope_per_value);
  }
  return estimate == SIAC_FACE_VALUE ? 1 : MODES_IN_VARIANCE;
}

static void store_model(const model_making* job, int model, siac_window_models* made) {
  const int jumps = job->jumps;
  const int width = jumps + job->estimates;
  siac_multiply(job->kit, jumps, jumps, job->estimates, job->inverse, jumps, job->matrix + jumps,
                width, made->gains + model * jumps * job->estimates, job->estimates);
  double log_determinant = 0;
  double unexplained = 0;
  for (int row = 0; row < job->sources; ++row) {
    const double* rest = job->matrix + row * width + jumps;
    log_determinant += row < jumps ? log(fabs(job->matrix[row * width + row])) : 0;
    for (int estimate = 0; row >= jumps && estimate < job->estimates; ++estimate) {
      unexplained += weight_in_variance(job, estimate) * rest[estimate] * rest[estimate];
    }
  }
  const double probability = siac_error_pattern_at(model % SIAC_ERROR_PATTERNS)->probability;
  const double scale = exp(2 * (log_determinant - log(probability)) / jumps);
  made->spreads[model] = unexplained / (jumps * scale);
  double* transposed = job->matrix;
  double* precision = job->matrix + jumps * jumps;
  for (int i = 0; i < jumps * jumps; ++i) {
    transposed[i % jumps * jumps + i / jumps] = job->inverse[i];
  }
  siac_multiply(job->kit, jumps, jumps, jumps, job->inverse, jumps, transposed, jumps, precision,
                jumps);
  double* form = made->forms + model;
  for (int i = 0; i < jumps; ++i) {
    for (int j = 0; j <= i; ++j, form += SIAC_MODELS) {
      *form = (i == j ? 1 : 2) * scale * precision[i * jumps + j];
    }
  }
}

static void fill_models(const model_making* job, siac_window_models* made) {
  const int jumps = job->jumps;
  double* plain = made->to_jumps[0];
  restrict_modes(job);
  find_jumps(job, plain);
  find_effects(job, plain);
  factor_model(job, SIAC_DECAY_RATES / 2, SIAC_MIDDLING_PATTERN);
  siac_multiply(job->kit, job->known, jumps, jumps, plain, jumps, job->inverse, jumps,
                made->to_jumps[1], jumps);
  find_effects(job, made->to_jumps[1]);
  for (int model = 0; model < SIAC_MODELS; ++model) {
    factor_model(job, model / SIAC_ERROR_PATTERNS, model % SIAC_ERROR_PATTERNS);
    store_model(job, model, made);
  }
  for (int datum = 0; datum < job->known; ++datum) {
    const int mode = datum % job->n;
    const int mirrored = (job->shape->count - 1 - datum / job->n) * job->n + mode;
    for (int jump = 0; jump < jumps; ++jump) {
      made->to_jumps[0][mirrored * jumps + jump] =
          (mode % 2 ? -1 : 1) * made->to_jumps[1][datum * jumps + jump];
    }
  }
}

static model_making sizes_of(const siac_tensor_kit* kit, const siac_window_shape* shape) {
  model_making job = {.kit = kit, .shape = shape, .n = shape->degree + 1};
  job.known = shape->count * job.n;
  job.modes = job.known + EXTRA_MODES;
  job.signals = job.modes - job.n;
  job.sources = job.signals + job.known;
  job.jumps = job.known - job.n;
  job.estimates = siac_estimate_count(shape->degree);
  return job;
}

int64_t siac_window_models_bytes(const siac_window_shape* shape) {
  const model_making job = sizes_of(NULL, shape);
  const int64_t for_a_model = job.jumps * (job.jumps + 1) / 2 + job.jumps * job.estimates;
  return (int64_t)(sizeof(siac_window_models) +
                   (2 * job.known * job.jumps + SIAC_MODELS * for_a_model) * sizeof(double));
}

siac_window_models* siac_window_models_make(const siac_tensor_kit* kit,
                                            const siac_window_shape* shape) {
  model_making job = sizes_of(kit, shape);
  const int64_t restricted = shape->count * job.modes * job.modes;
  const int64_t matrix = job.sources * (job.jumps + job.estimates + job.n);
  siac_window_models* made = siac_allocate_aligned(siac_window_models_bytes(shape), 1);
  job.restricted = siac_allocate_aligned(
      restricted + 2 * matrix + job.sources + job.jumps * job.jumps, sizeof(double));
  if (!made || !job.restricted) {
    free(made);
    free(job.restricted);
    return NULL;
  }
  job.effects = job.restricted + restricted;
  job.matrix = job.effects + matrix;
  job.deviations = job.matrix + matrix;
  job.inverse = job.deviations + job.sources;
  *made = (siac_window_models){.shape = *shape, .jumps = job.jumps};
  made->forms = (double*)(made + 1);
  made->gains = made->forms + job.jumps * (job.jumps + 1) / 2 * SIAC_MODELS;
  made->to_jumps[0] = made->gains + job.jumps * job.estimates * SIAC_MODELS;
  made->to_jumps[1] = made->to_jumps[0] + job.known * job.jumps;
  fill_models(&job, made);
  free(job.restricted);
  return made;
}

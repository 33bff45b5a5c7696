/* A fit differs from the data in the modes above their degree, which is the error that it removes,
 * and in their own modes. A DG solution is wrong there too, but by no more, and mostly in the top
 * degree. So a fit that moves those modes much further is itself wrong. */
#include "filter/patch/blending.h"

#include "filter/fading.h"
#include "mesh/collapsed.h"

#include <float.h>

/* A fit's misfit, as a mean over the vertex and its neighbours, or at the vertex alone. */
enum { WIDE = SIAC_WIDE_FIT, NARROW = SIAC_NARROW_FIT, WIDE_HERE, NARROW_HERE, MEASURES };

/* A test fades a fit out where one weighted sum of mean squares exceeds another. */
typedef struct fit_test {
  siac_fit_kind fades;
  int changed;
  siac_fit_misfit change;
  int judge;
  siac_fit_misfit allowed;
} fit_test;

/* The weights were tuned on solves of advection and diffusion, and on projected waves, fronts and
 * steps, on lines, triangles, tetrahedra, and unstructured and refined quadrilaterals. */
static const fit_test TESTS[] = {
    {SIAC_WIDE_FIT, WIDE, {.low = 1, .top = 0.4}, NARROW, {.low = 8, .high = 1}},
    /* The narrow fit is no measure where it fails too. */
    {SIAC_WIDE_FIT, NARROW, {.low = 1, .top = 1.5}, NARROW, {.high = 2.5}},
    {SIAC_WIDE_FIT, WIDE, {.low = 0.08, .top = 1}, WIDE, {.high = 3.3}},
    /* At a vertex the data are wrong by about their jumps, or a few times their rms error. */
    {SIAC_WIDE_FIT, WIDE_HERE, {.stray = 1}, NARROW, {.high = 56, .spread = 6.2}},
    {SIAC_NARROW_FIT, NARROW, {.low = 1, .top = 1.5}, NARROW, {.high = 1.6}},
    /* Large neighbours have large errors, which excuse nothing among small elements. */
    {SIAC_NARROW_FIT, NARROW_HERE, {.low = 1, .top = 1}, NARROW_HERE, {.high = 1.9}}};
enum { TEST_COUNT = sizeof TESTS / sizeof *TESTS };
/* On two lines, a narrow fit can match the data's modes however wrong it is. */
static const double NARROW_ALLOWED_ON_LINES = 0.06;
/* Where both fits move the data by more than this fraction of their range, they have a jump. */
static const double SMOOTH_CHANGE = 0.008;
/* From these multiples of that on, the hats' slopes count in the gradient. The wide fits of
 * neighbours agree far better than the narrow ones, except at degree 0. */
static const double ROUGH_FOR_WIDE = 3;
static const double ROUGH_FOR_NARROW = 0.3;
/* At degree 0 a wide fit can match any four layers of elements by a wall. It has followed a jump if
 * its terms of highest degree are more than this fraction of the range. */
static const double SMOOTH_HIGHEST = 0.25;
/* A wide fit beats the face filter on irregular quadrilaterals while it moves the modes below the
 * top degree by less than this fraction of those that it adds. */
static const double CLOSE_CHANGE = 1.3;
/* What the fits' own arithmetic leaves, relative to the data. */
static const double ARITHMETIC_NOISE = 32 * DBL_EPSILON;

/* One component, or all of a vector, around a vertex. */
typedef struct neighbourhood {
  siac_fit_misfit misfits[MEASURES];
  double noise; /* squared */
  siac_bounds range;
} neighbourhood;

static void add_misfits(const siac_fit_misfit* term, double weight, siac_fit_misfit* sum) {
  sum->low += weight * term->low;
  sum->top += weight * term->top;
  sum->high += weight * term->high;
  sum->stray += weight * term->stray;
  sum->spread += weight * term->spread;
}

/* A mean over the vertices of the elements at this one. */
static neighbourhood survey(const siac_evidence* evidence, int64_t vertex, int component) {
  const siac_hats* hats = &evidence->plan->mesh->hats;
  neighbourhood sum = {.range = siac_no_bounds()};
  double count = 0;
  SIAC_FOR_EACH(element, hats->support, vertex) {
    SIAC_FOR_EACH(other, hats->of_element, *element) {
      const int64_t at = (int64_t)*other * evidence->data->components + component;
      for (int kind = 0; kind < SIAC_FIT_KINDS; ++kind) {
        add_misfits(evidence->misfits[kind] + at, 1, sum.misfits + kind);
      }
      sum.range = siac_bounds_union(sum.range, evidence->ranges[at]);
      ++count;
    }
  }
  const double noise = (evidence->rounding / 2 + ARITHMETIC_NOISE) * evidence->units[component] *
                       fmax(fabs(sum.range.lowest), fabs(sum.range.highest));
  neighbourhood mean = {.noise = isfinite(noise) ? noise * noise : 0, .range = sum.range};
  for (int kind = 0; kind < SIAC_FIT_KINDS; ++kind) {
    add_misfits(sum.misfits + kind, 1 / count, mean.misfits + kind);
  }
  mean.misfits[NARROW].spread = mean.misfits[WIDE].spread; /* which is the data's own */
  const int64_t here = vertex * evidence->data->components + component;
  mean.misfits[WIDE_HERE] = evidence->misfits[WIDE][here];
  mean.misfits[NARROW_HERE] = evidence->misfits[NARROW][here];
  return mean;
}

static double weighted(const siac_fit_misfit* weights, const siac_fit_misfit* misfit) {
  return weights->low * misfit->low + weights->top * misfit->top + weights->high * misfit->high +
         weights->stray * misfit->stray + weights->spread * misfit->spread;
}

static void judge(int dimension, const neighbourhood* around, double weights[TEST_COUNT],
                  double allowed[TEST_COUNT]) {
  for (int i = 0; i < TEST_COUNT; ++i) {
    const fit_test* test = TESTS + i;
    const double factor =
        dimension == 1 && test->fades == SIAC_NARROW_FIT ? NARROW_ALLOWED_ON_LINES : 1;
    allowed[i] =
        sqrt(factor * weighted(&test->allowed, around->misfits + test->judge) + around->noise);
    weights[i] =
        siac_fade(sqrt(weighted(&test->change, around->misfits + test->changed)), allowed[i]);
  }
}

static double closeness(const neighbourhood* around) {
  const siac_fit_misfit* wide = around->misfits + WIDE;
  return siac_fade(sqrt(wide->low), CLOSE_CHANGE * sqrt(wide->high + around->noise));
}

/* Above 1 at a jump, and 0 next to a NaN. */
static double jumpiness(const siac_evidence* evidence, const neighbourhood* around, double unit) {
  const siac_fit_misfit* wide = around->misfits + SIAC_WIDE_FIT;
  const siac_fit_misfit* narrow = around->misfits + SIAC_NARROW_FIT;
  const int degree = evidence->plan->highest_degree;
  /* Below degree 2, a narrow fit can follow a step that lies in one element. */
  const double change = sqrt(degree < 2 ? 4 * (wide->low + wide->top)
                                        : fmin(wide->low + wide->top, narrow->low + narrow->top));
  const double range = (around->range.highest - around->range.lowest) * unit;
  const double highest = degree == 0 ? sqrt(around->misfits[WIDE_HERE].highest) : 0;
  const double noise = sqrt(around->noise) + DBL_MIN;
  return isfinite(change + range) ? fmax(change / (SMOOTH_CHANGE * range + noise),
                                         highest / (SMOOTH_HIGHEST * range + noise))
                                  : 0;
}

/* Smooth data have no bounds, so that an extremum keeps its shape. */
static siac_vertex_blend blend_of(const siac_evidence* evidence, const neighbourhood* around,
                                  double unit, double wide, double narrow) {
  const double jump = jumpiness(evidence, around, unit);
  const double firmness = 1 - siac_fade(jump, 1);
  const double rough = wide * (evidence->plan->highest_degree > 0 ? ROUGH_FOR_WIDE : 1) +
                       (1 - wide) * ROUGH_FOR_NARROW;
  return (siac_vertex_blend){
      {wide, (1 - wide) * narrow},
      firmness > 0 ? siac_tolerated_bounds(around->range, (siac_firmness){firmness, firmness},
                                           evidence->rounding)
                   : siac_no_bounds(),
      fmax((1 - wide) * (1 - narrow), 1 - siac_fade(jump, rough))};
}

void siac_blend_at(const siac_evidence* evidence, int64_t vertex, siac_vertex_blend* blends,
                   siac_vertex_fits* fits) {
  const int components = evidence->data->components;
  const int vector = siac_may_be_vector(components);
  neighbourhood parts[3];
  neighbourhood whole = {0};
  double unit = INFINITY; /* of the whole */
  for (int c = 0; vector && c < components; ++c) {
    unit = fmin(unit, evidence->units[c]);
  }
  for (int c = 0; vector && c < components; ++c) {
    const double scale = unit / evidence->units[c] * (unit / evidence->units[c]);
    parts[c] = survey(evidence, vertex, c);
    whole.noise += scale * parts[c].noise;
    for (int measure = 0; measure < MEASURES; ++measure) {
      add_misfits(parts[c].misfits + measure, scale, whole.misfits + measure);
    }
  }
  const int dimension = evidence->plan->monomials.dimension;
  double whole_weights[TEST_COUNT] = {0};
  double whole_allowed[TEST_COUNT] = {0};
  if (vector) {
    judge(dimension, &whole, whole_weights, whole_allowed);
  }
  /* Where an element collapses, its own polynomial has many values, and only a fit has one. */
  const int is_collapsed = siac_is_collapsed_at(&evidence->plan->mesh->vertices, vertex);
  fits->kernel_weight = fits->close_weight = 1;
  for (int c = 0; c < components; ++c) {
    const neighbourhood own = vector ? parts[c] : survey(evidence, vertex, c);
    double weights[TEST_COUNT];
    double allowed[TEST_COUNT];
    double trust[SIAC_FIT_KINDS] = {1, 1};
    judge(dimension, &own, weights, allowed);
    for (int i = 0; i < TEST_COUNT; ++i) {
      allowed[i] *= vector ? unit / evidence->units[c] : 1;
      trust[TESTS[i].fades] *=
          vector ? siac_component_weight(weights[i], allowed[i], whole_weights[i], whole_allowed[i])
                 : weights[i];
    }
    blends[c] =
        blend_of(evidence, &own, evidence->units[c], trust[WIDE], is_collapsed ? 1 : trust[NARROW]);
    if (!siac_component_is_negligible(allowed[0], whole_allowed[0])) {
      fits->kernel_weight = fmin(fits->kernel_weight, trust[WIDE]);
      fits->close_weight =
          fmin(fits->close_weight, trust[WIDE] * closeness(vector ? &whole : &own));
    }
  }
}

siac_change siac_change_of(const siac_evidence* evidence, int64_t vertex, siac_fit_kind kind) {
  siac_change change = {0, 0};
  for (int c = 0; c < evidence->data->components; ++c) {
    const int64_t at = vertex * evidence->data->components + c;
    const siac_fit_misfit* misfit = evidence->misfits[kind] + at;
    const siac_bounds range = evidence->ranges[at];
    const double noise =
        4 * (evidence->rounding + ARITHMETIC_NOISE) * fmax(fabs(range.lowest), fabs(range.highest));
    const double moved = sqrt(misfit->low + misfit->top) / evidence->units[c];
    const double error = sqrt(misfit->high) / evidence->units[c] + noise;
    if (isfinite(moved + error)) {
      change = (siac_change){hypot(change.moved, moved), hypot(change.error, error)};
    }
  }
  return change;
}

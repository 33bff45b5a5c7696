/* Writing quantities. All but the vortex criteria are sums of partial derivatives, so each entry of
 * their tuples is made for many points at a time. */
#include "base/range.h"
#include "filter/quantities.h"
#include "filter/vortex.h"

/* Values that are put in order in cache before they go to the output. */
enum { STAGED_VALUES = 1024 };

typedef struct points {
  const siac_quantities* q;
  const double* const* partials;
  int64_t component_stride;
  int64_t first;
  int64_t count;
  siac_stream_function stream;
} points;

/* Lists the terms of one entry of a quantity's tuple. */
typedef void (*entry_function)(const points* p, int64_t entry, siac_terms* terms);

/* Zero factors are skipped, so that a NaN stays out of the missing directions. */
static void add_term(const points* p, int partial, int64_t component, double factor,
                     siac_terms* terms) {
  if (factor != 0.0 && component < p->q->components) {
    terms->lines[terms->count] = p->partials[partial] + component * p->component_stride;
    terms->weights[terms->count++] = factor;
  }
}

static void add_derivative(const points* p, int64_t component, int64_t direction, double sign,
                           siac_terms* terms) {
  for (int a = 0; a < p->q->dimension; ++a) {
    add_term(p, p->q->first[a], component, sign * p->q->outputs.axes[a][direction], terms);
  }
}

static void value_entry(const points* p, int64_t entry, siac_terms* terms) {
  add_term(p, p->q->value, entry, 1.0, terms);
}

static void gradient_entry(const points* p, int64_t entry, siac_terms* terms) {
  add_derivative(p, entry / 3, entry % 3, 1.0, terms);
}

static void hessian_entry(const points* p, int64_t entry, siac_terms* terms) {
  const siac_quantities* q = p->q;
  for (int a = 0; a < q->dimension; ++a) {
    for (int b = 0; b < q->dimension; ++b) {
      add_term(p, q->second[a][b], entry / 9,
               q->outputs.axes[a][entry % 9 / 3] * q->outputs.axes[b][entry % 3], terms);
    }
  }
}

static void divergence_entry(const points* p, int64_t entry, siac_terms* terms) {
  (void)entry;
  for (int i = 0; i < 3; ++i) {
    add_derivative(p, i, i, 1.0, terms);
  }
}

static void vorticity_entry(const points* p, int64_t entry, siac_terms* terms) {
  add_derivative(p, (entry + 2) % 3, (entry + 1) % 3, 1.0, terms);
  add_derivative(p, (entry + 1) % 3, (entry + 2) % 3, -1.0, terms);
}

static void sum_terms(const siac_terms* terms, siac_range lanes, double* to, int64_t stride) {
  const int64_t count = siac_range_length(lanes);
  for (int64_t i = 0; terms->count == 0 && i < count; ++i) {
    to[i * stride] = 0.0;
  }
  for (int t = 0; t < terms->count; ++t) {
    const double* line = terms->lines[t] + lanes.first;
    const double weight = terms->weights[t];
    if (t == 0) {
      for (int64_t i = 0; i < count; ++i) {
        to[i * stride] = weight * line[i];
      }
    } else {
      for (int64_t i = 0; i < count; ++i) {
        to[i * stride] += weight * line[i];
      }
    }
  }
}

/* A vector past the last value must be readable. */
static void write_line(const points* p, const double* values, int64_t count, void* array,
                       int64_t index) {
  const siac_type type = p->q->outputs.type;
  if (p->stream) {
    siac_terms copy;
    copy.count = 1;
    copy.lines[0] = values;
    copy.weights[0] = 1.0;
    p->stream(&copy, 0, count, type, siac_value_place(array, type, index));
  }
  for (int64_t i = 0; !p->stream && i < count; ++i) {
    siac_value_put(array, type, index + i, values[i]);
  }
}

static void write_tuples(const points* p, void* array, int64_t tuple, entry_function list_terms) {
  double staged[STAGED_VALUES + SIAC_WIDEST_VECTOR];
  const int64_t start = p->first * tuple;
  /* Stages meet between cache lines, which can then be written whole. */
  const uintptr_t address = (uintptr_t)siac_value_place(array, p->q->outputs.type, start);
  int64_t end = -(int64_t)(address % SIAC_CACHE_LINE) / siac_type_size(p->q->outputs.type);
  for (int64_t first = 0; first < p->count * tuple; first = end) {
    end = siac_min(end + STAGED_VALUES, p->count * tuple);
    for (int64_t value = first; value < siac_min(first + tuple, end); ++value) {
      const int64_t point = value / tuple;
      siac_terms terms;
      terms.count = 0;
      list_terms(p, value % tuple, &terms);
      sum_terms(&terms, (siac_range){point, point + siac_divide_up(end - value, tuple)},
                staged + (value - first), tuple);
    }
    memset(staged + (end - first), 0, SIAC_WIDEST_VECTOR * sizeof *staged);
    write_line(p, staged, end - first, array, start + first);
  }
}

static void write_criterion(const points* p, void* array, siac_vortex_criterion criterion) {
  for (int64_t first = 0; first < p->count; first += SIAC_VORTEX_LANES) {
    const siac_range lanes = {first, siac_min(first + SIAC_VORTEX_LANES, p->count)};
    siac_gradients gradients;
    double results[SIAC_VORTEX_LANES + SIAC_WIDEST_VECTOR] = {0};
    for (int entry = 0; entry < 9; ++entry) {
      siac_terms terms;
      terms.count = 0;
      gradient_entry(p, entry, &terms);
      sum_terms(&terms, lanes, gradients.of[entry / 3][entry % 3], 1);
    }
    criterion(&gradients, siac_range_length(lanes), results);
    write_line(p, results, siac_range_length(lanes), array, p->first + first);
  }
}

void siac_quantities_write(const siac_quantities* q, const double* const* partials,
                           int64_t component_stride, int64_t first_point, int64_t count,
                           siac_stream_function stream) {
  const points p = {q, partials, component_stride, first_point, count, stream};
  const siac_outputs* outputs = &q->outputs;
  const int64_t tuple = q->padded_components;
  if (outputs->value && tuple == 1) {
    write_line(&p, partials[q->value], count, outputs->value, first_point);
  } else if (outputs->value) {
    write_tuples(&p, outputs->value, tuple, value_entry);
  }
  if (outputs->gradient) {
    write_tuples(&p, outputs->gradient, 3 * tuple, gradient_entry);
  }
  if (outputs->hessian) {
    write_tuples(&p, outputs->hessian, 9 * tuple, hessian_entry);
  }
  if (outputs->divergence) {
    write_tuples(&p, outputs->divergence, 1, divergence_entry);
  }
  if (outputs->vorticity) {
    write_tuples(&p, outputs->vorticity, 3, vorticity_entry);
  }
  if (outputs->q_criterion) {
    write_criterion(&p, outputs->q_criterion, siac_q_criterion);
  }
  if (outputs->lambda2) {
    write_criterion(&p, outputs->lambda2, siac_lambda2);
  }
}

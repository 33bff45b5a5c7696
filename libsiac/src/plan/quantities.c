#include "plan/quantities.h"

#include "core/arguments.h"
#include "core/error.h"

#include <math.h>

static int add_partial(siac_quantities* q, int axis, int other_axis) {
  int* orders = q->partials[q->partial_count];
  for (int a = 0; a < 3; ++a) {
    orders[a] = (a == axis) + (a == other_axis);
  }
  q->highest_order = orders[0] + orders[1] + orders[2];
  return q->partial_count++;
}

static int wants_vector_calculus(const siac_outputs* outputs) {
  return outputs->divergence || outputs->vorticity || outputs->q_criterion;
}

static int is_orthonormal(const siac_outputs* outputs) {
  for (int a = 0; a < 3; ++a) {
    for (int b = 0; b <= a; ++b) {
      const double* u = outputs->axes[a];
      const double* v = outputs->axes[b];
      if (!(fabs(u[0] * v[0] + u[1] * v[1] + u[2] * v[2] - (a == b)) < 1e-4)) {
        return 0;
      }
    }
  }
  return 1;
}

siac_status siac_quantities_adopt(siac_quantities* q, const siac_outputs* outputs, int dimension,
                                  int components, int64_t points, siac_error* error) {
  *q = (siac_quantities){
      .outputs = siac_outputs_defaults(), .components = components, .dimension = dimension};
  SIAC_TRY(siac_adopt(&q->outputs, sizeof q->outputs, outputs, "siac_outputs", error));
  if (!outputs || (unsigned)q->outputs.type > SIAC_TYPE_FLOAT || !is_orthonormal(&q->outputs)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The outputs are null, or their type is unknown, or their axes are not "
                     "orthonormal. Start from siac_outputs_defaults().");
  }
  if (wants_vector_calculus(&q->outputs) && components != 2 && components != 3) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Divergence, vorticity and the Q-criterion need a vector of 2 or 3 "
                     "components, and the data have %d. Ask for the gradient instead.",
                     components);
  }
  q->padded_components = q->outputs.pad_vectors && components == 2 ? 3 : components;
  if (siac_product(points, (int64_t)q->padded_components * 9 * (int64_t)sizeof(double)) < 0) {
    return SIAC_FAIL_MEMORY(error, "outputs of that size");
  }
  if (q->outputs.value) {
    q->value = add_partial(q, -1, -1);
  }
  for (int a = 0; a < dimension && (q->outputs.gradient || wants_vector_calculus(&q->outputs));
       ++a) {
    q->first[a] = add_partial(q, a, -1);
  }
  for (int a = 0; a < dimension && q->outputs.hessian; ++a) {
    for (int b = 0; b <= a; ++b) {
      q->second[a][b] = q->second[b][a] = add_partial(q, a, b);
    }
  }
  return SIAC_OK;
}

static void write_values(const siac_quantities* q, const double* values, int64_t component_stride,
                         int64_t first_point, int64_t count, const siac_loops* loops) {
  const int tuple = q->padded_components;
  if (tuple == 1 && loops) {
    siac_terms copy;
    copy.count = 1;
    copy.lines[0] = values;
    copy.weights[0] = 1.0;
    loops->stream(&copy, 0, count, q->outputs.type,
                  siac_place_in(q->outputs.type, q->outputs.value, first_point));
  } else {
    for (int c = 0; c < tuple; ++c) {
      for (int64_t i = 0; i < count; ++i) {
        siac_store(q->outputs.type, q->outputs.value, (first_point + i) * tuple + c,
                   c < q->components ? values[c * component_stride + i] : 0.0);
      }
    }
  }
}

/* Zero entries of the axes are skipped, so that a NaN stays out of the missing directions. */
static void gradient_in_space(const siac_quantities* q, const double* const* partials,
                              int64_t offset, double gradient[3]) {
  for (int a = 0; a < q->dimension; ++a) {
    for (int j = 0; j < 3; ++j) {
      if (q->outputs.axes[a][j] != 0.0) {
        gradient[j] += q->outputs.axes[a][j] * partials[q->first[a]][offset];
      }
    }
  }
}

static void write_vector_calculus(const siac_outputs* outputs, double g[3][3], int64_t point) {
  double divergence = 0.0;
  double q_criterion = 0.0;
  for (int i = 0; i < 3; ++i) {
    divergence += g[i][i];
    for (int j = 0; j < 3; ++j) {
      q_criterion -= 0.5 * g[i][j] * g[j][i];
    }
    if (outputs->vorticity) {
      const int j = (i + 1) % 3;
      const int l = (i + 2) % 3;
      siac_store(outputs->type, outputs->vorticity, 3 * point + i, g[l][j] - g[j][l]);
    }
  }
  if (outputs->divergence) {
    siac_store(outputs->type, outputs->divergence, point, divergence);
  }
  if (outputs->q_criterion) {
    siac_store(outputs->type, outputs->q_criterion, point, q_criterion);
  }
}

static void write_first_derivatives(const siac_quantities* q, const double* const* partials,
                                    int64_t component_stride, int64_t i, int64_t point) {
  double jacobian[3][3] = {{0}};
  for (int c = 0; c < q->padded_components; ++c) {
    double gradient[3] = {0};
    if (c < q->components) {
      gradient_in_space(q, partials, c * component_stride + i, gradient);
    }
    for (int j = 0; j < 3 && q->outputs.gradient; ++j) {
      siac_store(q->outputs.type, q->outputs.gradient, (point * q->padded_components + c) * 3 + j,
                 gradient[j]);
    }
    if (c < 3) {
      memcpy(jacobian[c], gradient, sizeof gradient);
    }
  }
  if (wants_vector_calculus(&q->outputs)) {
    write_vector_calculus(&q->outputs, jacobian, point);
  }
}

static void write_hessians(const siac_quantities* q, const double* const* partials,
                           int64_t component_stride, int64_t first_point, int64_t count) {
  for (int entry = 0; entry < 9; ++entry) {
    /* One term, or none, unless the grid is turned in space. */
    int sources[9] = {0};
    double factors[9] = {0};
    int terms = 0;
    for (int a = 0; a < q->dimension; ++a) {
      for (int b = 0; b < q->dimension; ++b) {
        factors[terms] = q->outputs.axes[a][entry / 3] * q->outputs.axes[b][entry % 3];
        sources[terms] = q->second[a][b];
        terms += factors[terms] != 0.0;
      }
    }
    for (int c = 0; c < q->padded_components; ++c) {
      for (int64_t i = 0; i < count; ++i) {
        double sum = 0.0;
        for (int t = 0; t < terms && c < q->components; ++t) {
          sum += factors[t] * partials[sources[t]][c * component_stride + i];
        }
        siac_store(q->outputs.type, q->outputs.hessian,
                   ((first_point + i) * q->padded_components + c) * 9 + entry, sum);
      }
    }
  }
}

void siac_quantities_write(const siac_quantities* q, const double* const* partials,
                           int64_t component_stride, int64_t first_point, int64_t count,
                           const siac_loops* loops) {
  if (q->outputs.value) {
    write_values(q, partials[q->value], component_stride, first_point, count, loops);
  }
  if (q->outputs.gradient || wants_vector_calculus(&q->outputs)) {
    for (int64_t i = 0; i < count; ++i) {
      write_first_derivatives(q, partials, component_stride, i, first_point + i);
    }
  }
  if (q->outputs.hessian) {
    write_hessians(q, partials, component_stride, first_point, count);
  }
}

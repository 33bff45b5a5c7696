#include "filter/patch/fit.h"

#include "base/integers.h"
#include "base/memory.h"

#include <math.h>

/* Enough to make the sums across lanes rare, and few enough to stay in cache. */
enum { WAITING_ROWS = 48 };
/* A pivot, as a fraction of its diagonal entry. Below the first, its term is left out. Below each
 * of the others, the normal equations lose so many digits that the solution is refined once more.
 */
static const double SINGULAR = 1e-14;
static const double ILL_CONDITIONED[] = {1e-4, 1e-8, 1e-11};
/* How many times the data's own variance a fit may have, before it is damped. */
static const double LOOSEST = 100;

int siac_fitter_allocate(siac_patch_plan* plan, const siac_patch_loops* loops, int components,
                         siac_fitter* fitter) {
  const int64_t terms = siac_fit_terms(plan, SIAC_WIDE_FIT, plan->highest_degree);
  const int64_t stride = SIAC_PATCH_LANES * (siac_max(plan->most_points, WAITING_ROWS) | 1);
  *fitter = (siac_fitter){.plan = plan,
                          .patch.factor = siac_allocate_aligned(terms * terms, sizeof(double)),
                          .matrix_stride = stride,
                          .matrix = siac_allocate_aligned(terms * stride, sizeof(double)),
                          .right = siac_allocate_aligned(terms * components, sizeof(double))};
  const int selector = siac_selector_allocate(plan->mesh, &fitter->selector);
  return siac_batch_allocate(plan, loops, &fitter->batch) && selector && fitter->patch.factor &&
         fitter->matrix && fitter->right;
}

void siac_fitter_release(siac_fitter* fitter) {
  siac_selector_release(&fitter->selector);
  siac_batch_release(&fitter->batch);
  free(fitter->patch.factor);
  free(fitter->matrix);
  free(fitter->right);
}

/* Loads the batch that starts at a place in the patch, and returns the place after it. */
static int load_next(siac_batch* batch, const siac_patch* patch, siac_fit_kind kind, int at) {
  const int damping = at >= patch->count;
  return at + siac_batch_load(batch, patch, damping ? SIAC_DAMPING_RULE : (int)kind,
                              patch->elements + at, patch->scales + at,
                              patch->count + (damping ? patch->damping_count : 0) - at);
}

/* Less one element's mean, the data keep their digits, and a constant stays exact. */
static double offset_of(const siac_patch* patch, const siac_polynomials* data, int component) {
  return siac_polynomial_of(data, patch->elements[0], component)[SIAC_FIRST_MODE];
}

static void clear_right(siac_fitter* fitter, const siac_patch* patch, int components) {
  memset(fitter->right, 0, (size_t)patch->terms * components * sizeof *fitter->right);
}

/* Adds the loaded batch to the right-hand sides: its data, less the fit so far unless that is null.
 */
static void add_right(siac_fitter* fitter, const siac_patch* patch, const siac_polynomials* data,
                      const double* coefficients, int stride) {
  for (int c = 0; c < data->components; ++c) {
    siac_batch_residual(&fitter->batch, data, c, offset_of(patch, data, c),
                        coefficients ? coefficients + (int64_t)c * stride : NULL);
    siac_batch_project(&fitter->batch, fitter->right + (int64_t)c * patch->terms);
  }
}

static void sum_right(siac_fitter* fitter, const siac_patch* patch, siac_fit_kind kind,
                      const siac_polynomials* data, const double* coefficients, int stride) {
  clear_right(fitter, patch, data->components);
  for (int at = 0; at < patch->count + patch->damping_count;) {
    at = load_next(&fitter->batch, patch, kind, at);
    add_right(fitter, patch, data, coefficients, stride);
  }
}

static void sum_normal_equations(siac_fitter* fitter, siac_fit_kind kind,
                                 const siac_polynomials* data) {
  const siac_patch* patch = &fitter->patch;
  siac_batch* batch = &fitter->batch;
  memset(patch->factor, 0, (size_t)patch->terms * patch->terms * sizeof *patch->factor);
  clear_right(fitter, patch, data->components);
  int64_t waiting = 0;
  for (int at = 0; at < patch->count + patch->damping_count;) {
    at = load_next(batch, patch, kind, at);
    const int64_t length = (int64_t)batch->rule->rows * SIAC_PATCH_LANES;
    if (waiting + length > fitter->matrix_stride) {
      batch->loops->add_gram(fitter->matrix, fitter->matrix_stride, patch->terms, waiting,
                             patch->factor);
      waiting = 0;
    }
    siac_batch_matrix(batch, fitter->matrix + waiting, fitter->matrix_stride);
    waiting += length;
    add_right(fitter, patch, data, NULL, 0);
  }
  batch->loops->add_gram(fitter->matrix, fitter->matrix_stride, patch->terms, waiting,
                         patch->factor);
}

static void subtract_multiple(double* restrict line, double factor, const double* restrict other,
                              int count) {
  for (int i = 0; i < count; ++i) {
    line[i] -= factor * other[i];
  }
}

/* Turns the square matrix into the patch's packed factor. Returns the smallest relative pivot. */
static double factor_in_place(siac_patch* patch) {
  const int n = patch->terms;
  double diagonal[SIAC_MAX_TERMS];
  for (int i = 0; i < n; ++i) {
    diagonal[i] = patch->factor[i * n + i];
  }
  double smallest = 1;
  double* packed = patch->factor;
  for (int i = 0; i < n; packed += n - i++) {
    const double* row = patch->factor + i * n + i;
    const int regular = row[0] > SINGULAR * diagonal[i];
    smallest = regular ? fmin(smallest, row[0] / diagonal[i]) : 0;
    const double reciprocal = packed[0] = regular ? 1 / sqrt(row[0]) : 0;
    for (int j = 1; j < n - i; ++j) {
      packed[j] = row[j] * reciprocal;
    }
    for (int j = 1; j < n - i; ++j) {
      subtract_multiple(patch->factor + (i + j) * (n + 1), packed[j], packed + j, n - i - j);
    }
  }
  patch->refinements = 0;
  for (size_t level = 0; level < sizeof ILL_CONDITIONED / sizeof *ILL_CONDITIONED; ++level) {
    patch->refinements += smallest < ILL_CONDITIONED[level];
  }
  return smallest;
}

static void solve_lower(const siac_patch* patch, double* x) {
  const double* row = patch->factor;
  for (int i = 0; i < patch->terms; row += patch->terms - i++) {
    x[i] *= row[0];
    subtract_multiple(x + i + 1, x[i], row + 1, patch->terms - i - 1);
  }
}

static void solve_upper(const siac_patch* patch, double* x) {
  const double* row = patch->factor + patch->terms * (patch->terms + 1) / 2;
  for (int i = patch->terms - 1; i >= 0; --i) {
    row -= patch->terms - i;
    for (int j = patch->terms - i - 1; j > 0; --j) {
      x[i] -= row[j] * x[i + j];
    }
    x[i] *= row[0];
  }
}

/* Whether noise in the rows would move the fit, at a corner of an element at the vertex, far more
 * than it moves that element's own polynomial. So it does across a strip one element wide. */
static int is_loose(siac_fitter* fitter, int64_t vertex) {
  const siac_unstructured* mesh = fitter->plan->mesh;
  const siac_patch* patch = &fitter->patch;
  siac_selector* selector = &fitter->selector;
  ++selector->search;
  SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
    const double modes =
        fitter->plan->rules[mesh->elements.type_of[*element]][patch->degree][SIAC_WIDE_FIT].modes;
    SIAC_FOR_EACH(corner, mesh->vertices.corners, *element) {
      if (selector->seen_vertex[*corner] == selector->search) {
        continue;
      }
      selector->seen_vertex[*corner] = selector->search;
      double x[SIAC_MAX_TERMS];
      siac_monomials_at(&fitter->plan->monomials, patch->terms, &patch->frame,
                        mesh->vertices.position[*corner], x);
      solve_lower(patch, x);
      double variance = 0;
      for (int term = 0; term < patch->terms; ++term) {
        variance += x[term] * x[term];
      }
      if (!(variance <= LOOSEST * modes * modes)) {
        return 1;
      }
    }
  }
  return 0;
}

/* Finds the patch with its factor, and sums the right-hand sides. */
static const siac_patch* set_up(siac_fitter* fitter, int64_t vertex, siac_fit_kind kind,
                                const siac_polynomials* data) {
  const siac_patch* kept = fitter->plan->kept[vertex * SIAC_FIT_KINDS + kind];
  if (kept) {
    sum_right(fitter, kept, kind, data, NULL, 0);
    return kept;
  }
  siac_patch* patch = &fitter->patch;
  siac_select_patch(fitter->plan, vertex, kind, &fitter->selector, patch);
  if (patch->terms > 0) {
    sum_normal_equations(fitter, kind, data);
    const double pivot = factor_in_place(patch);
    if (kind == SIAC_WIDE_FIT && (pivot == 0 || is_loose(fitter, vertex))) {
      siac_damp_patch(fitter->plan, vertex, patch);
      sum_normal_equations(fitter, kind, data);
      factor_in_place(patch);
    }
  }
  siac_patch_keep(fitter->plan, vertex, kind, patch);
  return patch;
}

const siac_patch* siac_fitter_solve(siac_fitter* fitter, int64_t vertex, siac_fit_kind kind,
                                    const siac_polynomials* data, double* coefficients,
                                    int stride) {
  const siac_patch* patch = set_up(fitter, vertex, kind, data);
  const int terms = patch->terms;
  for (int pass = 0; terms > 0 && pass <= patch->refinements; ++pass) {
    if (pass > 0) {
      sum_right(fitter, patch, kind, data, coefficients, stride);
    }
    for (int c = 0; c < data->components; ++c) {
      double* right = fitter->right + (int64_t)c * terms;
      double* own = coefficients + (int64_t)c * stride;
      solve_lower(patch, right);
      solve_upper(patch, right);
      for (int term = 0; term < terms; ++term) {
        own[term] = (pass > 0 ? own[term] : 0) + right[term];
      }
    }
  }
  for (int c = 0; terms > 0 && c < data->components; ++c) {
    coefficients[(int64_t)c * stride] += offset_of(patch, data, c);
  }
  return patch;
}

static double weighted_squares(const double* lines, int first, int end,
                               const double weights[SIAC_PATCH_LANES], double unit) {
  double sums[SIAC_PATCH_LANES] = {0};
  for (int line = first; line < end; ++line) {
    for (int lane = 0; lane < SIAC_PATCH_LANES; ++lane) {
      const double value = unit * lines[line * SIAC_PATCH_LANES + lane];
      sums[lane] += value * value;
    }
  }
  double total = 0;
  for (int lane = 0; lane < SIAC_PATCH_LANES; ++lane) {
    total += weights[lane] > 0 ? weights[lane] * sums[lane] : 0;
  }
  return total;
}

/* The last batch of a narrow fit is often all that its measure needs. */
static int holds(const siac_batch* batch, const siac_patch* patch, const int32_t* elements,
                 int count) {
  return batch->rule == &batch->plan->rules[batch->type][patch->degree][SIAC_NARROW_FIT] &&
         batch->lanes == count &&
         memcmp(batch->elements, elements, (size_t)count * sizeof *elements) == 0;
}

void siac_fitter_measure(siac_fitter* fitter, const siac_patch* patch, int64_t vertex,
                         const siac_polynomials* data, const double* coefficients, int stride,
                         const double* units, siac_fit_misfit* misfits) {
  const siac_patch_plan* plan = fitter->plan;
  const int count = (int)siac_lists_length(&plan->mesh->hats.support, vertex);
  const int32_t* elements = plan->mesh->hats.support.items + plan->mesh->hats.support.at[vertex];
  double volume = 0;
  for (int at = 0; at < count; ++at) {
    volume += plan->moments[elements[at]].volume;
  }
  siac_batch* batch = &fitter->batch;
  for (int at = 0; at < count;) {
    at += holds(batch, patch, elements, count)
              ? count
              : siac_batch_load(batch, patch, SIAC_NARROW_FIT, elements + at, NULL, count - at);
    double weights[SIAC_PATCH_LANES] = {0};
    for (int lane = 0; lane < batch->lanes; ++lane) {
      weights[lane] = plan->moments[batch->elements[lane]].volume / volume;
    }
    const int low = siac_modes_up_to(&plan->mesh->elements.types[batch->type].nodes.modes,
                                     (int)siac_max(plan->degree[batch->type] - 1, 0));
    for (int c = 0; c < data->components; ++c) {
      siac_batch_residual(batch, data, c, 0, coefficients + (int64_t)c * stride);
      siac_batch_modes(batch);
      const double all = weighted_squares(batch->rows, 0, batch->rule->rows, weights, units[c]);
      const double in_low = weighted_squares(batch->inputs, 0, low, weights, units[c]);
      const double in_top =
          weighted_squares(batch->inputs, low, batch->rule->modes, weights, units[c]);
      misfits[c].low += in_low;
      misfits[c].top += in_top;
      misfits[c].high += fabs(all - in_low - in_top);
    }
  }
}

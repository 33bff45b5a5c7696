#include "filter/patch/fit.h"

#include "base/integers.h"
#include "base/memory.h"

/* Enough that the sums are seldom loaded and stored, and few enough to stay in cache. */
enum { WAITING_ROWS = 24 };
/* A pivot, as a fraction of its diagonal entry. Below the first, its term is left out. Below each
 * of the others, the normal equations lose so many digits that the solution is refined once more.
 */
static const double SINGULAR = 1e-14;
static const double ILL_CONDITIONED[] = {1e-4, 1e-8, 1e-11};
/* How many times the data's own variance a fit may have, before it is damped. */
static const double LOOSEST = 100;
/* The scale of the damping rows, which bounds how far noise is amplified. */
static const double DAMPING = 0.1;

int siac_fitter_allocate(siac_patch_plan* plan, const siac_patch_loops* loops, int components,
                         siac_fitter* fitter) {
  const int terms = siac_fit_terms(plan, SIAC_WIDE_FIT, plan->highest_degree);
  const int64_t rows = siac_max(plan->most_points, WAITING_ROWS);
  const size_t size = sizeof(siac_lanes);
  *fitter = (siac_fitter){.plan = plan,
                          .patches.factor = siac_allocate_aligned(siac_packed_row(terms), size),
                          .matrix = siac_allocate_aligned(rows * siac_row_stride(terms), size),
                          .gram = siac_allocate_aligned(siac_packed_row(terms), size),
                          .means = siac_allocate_aligned(SIAC_MAX_TERMS, size),
                          .offsets = siac_allocate_aligned(components, size),
                          .right = siac_allocate_aligned((int64_t)terms * components, size),
                          .solutions = siac_allocate_aligned((int64_t)terms * components, size),
                          .coefficients = siac_allocate_aligned((int64_t)terms * components, size)};
  const int selector = siac_selector_allocate(plan->mesh, &fitter->selector);
  return siac_batch_allocate(plan, loops, &fitter->batch) && selector && fitter->patches.factor &&
         fitter->matrix && fitter->gram && fitter->means && fitter->offsets && fitter->right &&
         fitter->solutions && fitter->coefficients;
}

void siac_fitter_release(siac_fitter* fitter) {
  siac_selector_release(&fitter->selector);
  siac_batch_release(&fitter->batch);
  free(fitter->patches.factor);
  free(fitter->patches.elements.slots);
  free(fitter->others.slots);
  free(fitter->matrix);
  free(fitter->gram);
  free(fitter->means);
  free(fitter->offsets);
  free(fitter->right);
  free(fitter->solutions);
  free(fitter->coefficients);
}

/* Less one element's mean, the data keep their digits, and a constant stays exact. */
static void set_offsets(siac_fitter* fitter, const siac_vertex_group* group,
                        const siac_polynomials* data) {
  const siac_lists* support = &fitter->plan->mesh->hats.support;
  memset(fitter->offsets, 0, (size_t)data->components * sizeof *fitter->offsets);
  for (int lane = 0; lane < group->count; ++lane) {
    const int32_t element = support->items[support->at[group->vertices[lane]]];
    for (int c = 0; c < data->components; ++c) {
      fitter->offsets[c].at[lane] = siac_polynomial_of(data, element, c)[SIAC_FIRST_MODE];
    }
  }
}

static void clear_right(siac_fitter* fitter, const siac_patches* patches, int components) {
  memset(fitter->right, 0, (size_t)patches->terms * components * sizeof *fitter->right);
}

/* Adds the loaded batch to the right-hand sides: its data, less the fit so far when `refining`. */
static void add_right(siac_fitter* fitter, const siac_polynomials* data, int refining) {
  const siac_batch* batch = &fitter->batch;
  const int64_t terms = batch->monomials.columns;
  for (int c = 0; c < data->components; ++c) {
    if (refining) {
      batch->loops->multiply(batch->monomials, fitter->solutions + c * terms, batch->values);
    }
    siac_batch_residual(batch, data, c, fitter->offsets + c, refining);
    siac_batch_project(batch, fitter->right + c * terms);
  }
}

static void sum_right(siac_fitter* fitter, const siac_patches* patches,
                      const siac_polynomials* data, int refining) {
  clear_right(fitter, patches, data->components);
  for (int at = 0; at < patches->elements.count; ++at) {
    siac_batch_load(&fitter->batch, patches, patches->elements.slots + at);
    siac_batch_monomials(&fitter->batch);
    add_right(fitter, data, refining);
  }
}

static void add_means_to_gram(const siac_fitter* fitter) {
  const siac_monomials* monomials = &fitter->plan->monomials;
  siac_lanes* entry = fitter->gram;
  for (int row = 0; row < fitter->patches.terms; ++row) {
    for (int column = 0; column <= row; ++column, ++entry) {
      const unsigned char* a = monomials->power[row];
      const unsigned char* b = monomials->power[column];
      const int j = a[1] + b[1];
      const int k = a[2] + b[2];
      const siac_lanes mean =
          fitter->means[siac_term_of(monomials->dimension, a[0] + b[0] + j + k, j, k)];
      SIAC_FOR_LANES(lane) {
        entry->at[lane] += mean.at[lane];
      }
    }
  }
}

/* Adds the slots from `first` on to the normal equations. */
static void add_equations(siac_fitter* fitter, int first, const siac_polynomials* data) {
  const siac_patches* patches = &fitter->patches;
  siac_batch* batch = &fitter->batch;
  siac_lane_matrix waiting = {fitter->matrix, siac_row_stride(patches->terms), 0, patches->terms};
  int has_means = 0;
  for (int at = first; at < patches->elements.count; ++at) {
    siac_batch_load(batch, patches, patches->elements.slots + at);
    siac_batch_monomials(batch);
    add_right(fitter, data, 0);
    if (batch->by_means) {
      if (!has_means++) {
        const int terms = siac_monomial_count(batch->geometry.columns, 2 * patches->fit_degree);
        memset(fitter->means, 0, (size_t)terms * sizeof *fitter->means);
      }
      siac_batch_add_means(batch, fitter->means);
      continue;
    }
    if (waiting.rows > 0 && waiting.rows + batch->rule->rows > WAITING_ROWS) {
      batch->loops->add_gram(waiting, fitter->gram);
      waiting.rows = 0;
    }
    siac_batch_matrix(batch, waiting.data + waiting.rows * waiting.stride);
    waiting.rows += batch->rule->rows;
  }
  if (waiting.rows > 0) {
    batch->loops->add_gram(waiting, fitter->gram);
  }
  if (has_means) {
    add_means_to_gram(fitter);
  }
}

/* Returns the smallest relative pivots. */
static siac_lanes factor_equations(siac_fitter* fitter) {
  siac_patches* patches = &fitter->patches;
  siac_lanes smallest;
  fitter->batch.loops->factor(fitter->gram, patches->terms, SINGULAR, patches->factor, &smallest);
  SIAC_FOR_LANES(lane) {
    patches->passes[lane] = patches->passes[lane] > 0;
    for (size_t level = 0; level < sizeof ILL_CONDITIONED / sizeof *ILL_CONDITIONED; ++level) {
      patches->passes[lane] +=
          patches->passes[lane] > 0 && smallest.at[lane] < ILL_CONDITIONED[level];
    }
  }
  return smallest;
}

/* The fits' variances at some vertices, for noise of variance 1 in the rows. */
static siac_lanes variances_at(const siac_fitter* fitter, const siac_slot* corners) {
  const siac_patch_plan* plan = fitter->plan;
  const siac_patches* patches = &fitter->patches;
  const siac_patch_loops* loops = fitter->batch.loops;
  siac_lanes* x = fitter->matrix;
  SIAC_FOR_LANES(lane) {
    for (int i = 0; i < 3; ++i) {
      x[1 + i].at[lane] = plan->mesh->vertices.position[corners->items[lane]][i];
    }
  }
  const siac_lane_matrix row = {x, 0, 1, patches->terms};
  loops->to_frames(&patches->frames, 1, (siac_lane_matrix){x + 1, 0, 1, plan->monomials.dimension});
  loops->monomials(&plan->monomials, row);
  loops->solve_lower(patches->factor, patches->terms, x);
  siac_lanes variances;
  loops->multiply(row, x, &variances);
  return variances;
}

/* Damps the fits that are singular or loose. A fit is loose if noise in the rows would move it, at
 * a corner of an element at the vertex, far more than it moves that element's own polynomial. So it
 * does across a strip one element wide. Returns 0 if memory runs out. */
static int damp(siac_fitter* fitter, const siac_vertex_group* group, const siac_lanes* smallest) {
  siac_patches* patches = &fitter->patches;
  siac_slots* corners = &fitter->others;
  if (!siac_select_corners(fitter->plan, group, &fitter->selector, corners)) {
    return 0;
  }
  int loose[SIAC_PATCH_LANES] = {0};
  for (const siac_slot* slot = corners->slots; slot < corners->slots + corners->count; ++slot) {
    const siac_lanes variances = variances_at(fitter, slot);
    SIAC_FOR_LANES(lane) {
      const double modes = slot->scales.at[lane];
      loose[lane] |= modes > 0 && !(variances.at[lane] <= LOOSEST * modes * modes);
    }
  }
  for (int lane = 0; lane < group->count; ++lane) {
    if (patches->passes[lane] > 0 && (loose[lane] || smallest->at[lane] == 0) &&
        !siac_select_damping(fitter->plan, group->vertices[lane], DAMPING, &fitter->selector, lane,
                             &patches->elements)) {
      return 0;
    }
  }
  return 1;
}

/* Finds the patches with their factors, and sums the right-hand sides. */
static const siac_patches* set_up(siac_fitter* fitter, int64_t index, siac_fit_kind kind,
                                  const siac_polynomials* data) {
  const siac_vertex_group* group = fitter->plan->groups + index;
  const siac_patches* kept = fitter->plan->kept[index * SIAC_FIT_KINDS + kind];
  set_offsets(fitter, group, data);
  if (kept) {
    sum_right(fitter, kept, data, 0);
    return kept;
  }
  siac_patches* patches = &fitter->patches;
  if (!siac_select_patches(fitter->plan, group, kind, &fitter->selector, patches)) {
    return NULL;
  }
  memset(fitter->gram, 0, (size_t)siac_packed_row(patches->terms) * sizeof *fitter->gram);
  clear_right(fitter, patches, data->components);
  add_equations(fitter, 0, data);
  const siac_lanes smallest = factor_equations(fitter);
  const int undamped = patches->elements.count;
  if (kind == SIAC_WIDE_FIT && !damp(fitter, group, &smallest)) {
    return NULL;
  }
  if (patches->elements.count > undamped) {
    add_equations(fitter, undamped, data);
    factor_equations(fitter);
  }
  siac_patches_keep(fitter->plan, index, kind, patches);
  return patches;
}

/* Solves for the right-hand sides, and adds that to the fits which need this pass. */
static void add_solutions(siac_fitter* fitter, const siac_patches* patches, int components,
                          int pass) {
  const int64_t terms = patches->terms;
  for (int c = 0; c < components; ++c) {
    fitter->batch.loops->solve_lower(patches->factor, patches->terms, fitter->right + c * terms);
    fitter->batch.loops->solve_upper(patches->factor, patches->terms, fitter->right + c * terms);
  }
  if (pass == 0) {
    memcpy(fitter->solutions, fitter->right, (size_t)(components * terms) * sizeof(siac_lanes));
    return;
  }
  SIAC_FOR_LANES(lane) {
    for (int64_t at = 0; pass < patches->passes[lane] && at < components * terms; ++at) {
      fitter->solutions[at].at[lane] += fitter->right[at].at[lane];
    }
  }
}

/* Gives the solutions their offsets back, and Horner's order. */
static void put_in_order(siac_fitter* fitter, const siac_patches* patches, int components) {
  short order[SIAC_MAX_TERMS];
  siac_horner_order(fitter->plan->monomials.dimension, patches->fit_degree, order);
  for (int64_t c = 0; c < components; ++c) {
    siac_lanes* solution = fitter->solutions + c * patches->terms;
    SIAC_FOR_LANES(lane) {
      solution->at[lane] += fitter->offsets[c].at[lane];
    }
    for (int at = 0; at < patches->terms; ++at) {
      fitter->coefficients[c * patches->terms + at] = solution[order[at]];
    }
  }
}

const siac_patches* siac_fitter_solve(siac_fitter* fitter, int64_t group, siac_fit_kind kind,
                                      const siac_polynomials* data) {
  const siac_patches* patches = set_up(fitter, group, kind, data);
  if (!patches) {
    return NULL;
  }
  int64_t passes = 0;
  SIAC_FOR_LANES(lane) {
    passes = siac_max(passes, patches->passes[lane]);
  }
  add_solutions(fitter, patches, data->components, 0);
  for (int pass = 1; pass < passes; ++pass) {
    sum_right(fitter, patches, data, 1);
    add_solutions(fitter, patches, data->components, pass);
  }
  put_in_order(fitter, patches, data->components);
  return patches;
}

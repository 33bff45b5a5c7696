#include "filter/patch/misfit.h"

#include "base/integers.h"
#include "filter/bounds.h"

#include <math.h>

static siac_lanes sum_of_squares(const siac_lanes* rows, int first, int end, double unit) {
  siac_lanes sums = {{0}};
  for (int row = first; row < end; ++row) {
    SIAC_FOR_LANES(lane) {
      const double value = unit * rows[row].at[lane];
      sums.at[lane] += value * value;
    }
  }
  return sums;
}

/* The square of Bombieri's norm, which does not depend on how the axes of the fit's frame point. */
static siac_lanes size_of_highest_terms(const siac_monomials* monomials, int degree,
                                        const siac_lanes* coefficients, double unit) {
  siac_lanes sizes = {{0}};
  for (int term = siac_monomial_count(monomials->dimension, degree - 1);
       term < siac_monomial_count(monomials->dimension, degree); ++term) {
    double weight = 1;
    for (int axis = 0, count = 0; axis < 3; ++axis) {
      for (int factor = 1; factor <= monomials->power[term][axis]; ++factor) {
        weight *= (double)factor / ++count;
      }
    }
    SIAC_FOR_LANES(lane) {
      const double value = unit * coefficients[term].at[lane];
      sizes.at[lane] += weight * value * value;
    }
  }
  return sizes;
}

static siac_bounds values_at(const siac_patch_plan* plan, const siac_polynomials* data,
                             int32_t vertex, int component) {
  const siac_vertices* vertices = &plan->mesh->vertices;
  siac_bounds range = siac_no_bounds();
  SIAC_FOR_EACH(element, vertices->star, vertex) {
    const int type = plan->mesh->elements.type_of[*element];
    const double* modes = siac_polynomial_of(data, *element, component) + SIAC_FIRST_MODE;
    const double* at_corner = plan->corner_modes[type];
    SIAC_FOR_EACH(corner, vertices->corners, *element) {
      if (*corner == vertex) {
        double value = 0;
        for (int mode = data->count[type] - 1; mode >= 0; --mode) {
          value += modes[mode] * at_corner[mode];
        }
        range = siac_bounds_union(range, (siac_bounds){value, value});
      }
      at_corner += data->count[type];
    }
  }
  return range;
}

static void measure_at_vertices(const siac_fitter* fitter, const siac_vertex_group* group,
                                const siac_patches* patches, const siac_polynomials* data,
                                const double* units, siac_fit_misfit* misfits) {
  const siac_patch_plan* plan = fitter->plan;
  siac_lanes* x = fitter->matrix;
  SIAC_FOR_LANES(lane) {
    for (int i = 0; i < 3; ++i) {
      x[i].at[lane] =
          lane < group->count ? plan->mesh->vertices.position[group->vertices[lane]][i] : 0;
    }
  }
  const siac_lane_matrix vertices = {x, 0, 1, plan->monomials.dimension};
  fitter->batch.loops->to_frames(&patches->frames, 1, vertices);
  for (int64_t c = 0; c < data->components; ++c) {
    const int64_t first = c * patches->terms;
    fitter->batch.loops->evaluate(patches->fit_degree, fitter->coefficients + first, vertices,
                                  x + 3);
    const siac_lanes highest = size_of_highest_terms(&plan->monomials, patches->fit_degree,
                                                     fitter->solutions + first, units[c]);
    for (int lane = 0; lane < group->count; ++lane) {
      const siac_bounds values = values_at(plan, data, group->vertices[lane], (int)c);
      const double fit = x[3].at[lane];
      const double stray = units[c] * (fit - siac_bounds_clamp(values, fit));
      const double spread = units[c] * fmax(values.highest - values.lowest, 0);
      siac_fit_misfit* misfit = misfits + (int64_t)group->vertices[lane] * data->components + c;
      misfit->stray = stray * stray;
      misfit->spread = spread * spread;
      misfit->highest = highest.at[lane];
    }
  }
}

int siac_measure_misfits(siac_fitter* fitter, const siac_vertex_group* group,
                         const siac_patches* patches, const siac_polynomials* data,
                         const double* units, siac_fit_misfit* misfits) {
  static const siac_lanes no_offset;
  const siac_patch_plan* plan = fitter->plan;
  siac_batch* batch = &fitter->batch;
  siac_slots* stars = &fitter->others;
  if (!siac_select_stars(plan, group, patches, &fitter->selector, stars)) {
    return 0;
  }
  for (const siac_slot* slot = stars->slots; slot < stars->slots + stars->count; ++slot) {
    siac_batch_load(batch, patches, slot);
    const siac_lane_matrix points = siac_batch_points(batch);
    const int low = siac_modes_up_to(&plan->mesh->elements.types[batch->type].nodes.modes,
                                     (int)siac_max(plan->degree[batch->type] - 1, 0));
    for (int64_t c = 0; c < data->components; ++c) {
      batch->loops->evaluate(patches->fit_degree, fitter->coefficients + c * patches->terms, points,
                             batch->values);
      siac_batch_residual(batch, data, (int)c, &no_offset, 1);
      siac_batch_modes(batch);
      const siac_lanes all = sum_of_squares(batch->rows, 0, batch->rule->rows, units[c]);
      const siac_lanes in_low = sum_of_squares(batch->modes, 0, low, units[c]);
      const siac_lanes in_top = sum_of_squares(batch->modes, low, batch->rule->modes, units[c]);
      for (int lane = 0; lane < group->count; ++lane) {
        siac_fit_misfit* misfit = misfits + (int64_t)group->vertices[lane] * data->components + c;
        const double weight = slot->scales.at[lane];
        if (weight > 0) {
          misfit->low += weight * in_low.at[lane];
          misfit->top += weight * in_top.at[lane];
          misfit->high += weight * fabs(all.at[lane] - in_low.at[lane] - in_top.at[lane]);
        }
      }
    }
  }
  if (patches->fit_degree == siac_fit_degree(SIAC_WIDE_FIT, patches->degree)) {
    measure_at_vertices(fitter, group, patches, data, units, misfits);
  }
  return 1;
}

#include "filter/patch/misfit.h"

#include "base/integers.h"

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
  return 1;
}

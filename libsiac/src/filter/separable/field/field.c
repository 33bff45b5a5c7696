/* Creating a field. */
#include "filter/separable/field/field.h"

#include "base/error.h"
#include "base/parallel.h"

/* Gathers each break's jet in one place, so that a point reads few cache lines. */
static void store_jets(const void* context, const siac_strips* strips) {
  const siac_spline_field* field = context;
  const siac_source* sites = &field->sites;
  const siac_rows* jets = &strips->maps[0];
  double* to =
      field->values + siac_source_site_size(sites) *
                          siac_ranges_offset(sites->sites, strips->x.first, strips->y, strips->z);
  for (int64_t i = 0; i < siac_range_length(strips->x); ++i) {
    for (int c = 0; c < sites->components; ++c) {
      for (int z = 0; z < sites->slots[2]; ++z) {
        for (int y = 0; y < sites->slots[1]; ++y) {
          for (int x = 0; x < sites->slots[0]; ++x) {
            *to++ = siac_rows_line(jets, c, x, y, z)[i];
          }
        }
      }
    }
  }
}

static void copy_coefficients(siac_spline_field* field, const siac_source* source) {
  const siac_range* box = field->sites.sites;
  for (int64_t z = box[2].first; z < box[2].end; ++z) {
    for (int64_t y = box[1].first; y < box[1].end; ++y) {
      const int64_t first = siac_ranges_offset(box, box[0].first, y, z);
      siac_source_copy_row(source, box[0], y, z,
                           field->values + first * siac_source_site_size(source));
    }
  }
}

static siac_grid domain_of(const siac_plan* plan) {
  siac_grid domain = siac_grid_defaults();
  domain.dimension = plan->dimension;
  for (int axis = 0; axis < plan->dimension; ++axis) {
    domain.periodic[axis] = plan->axes[axis].periodic;
    domain.elements[axis] = plan->axes[axis].elements;
    domain.lower[axis] = plan->axes[axis].lower;
    domain.upper[axis] = plan->axes[axis].upper;
  }
  return domain;
}

static siac_status fill(siac_spline_field* field, const siac_coefficients* data,
                        const siac_box* region, const siac_execution* execution,
                        siac_error* error) {
  const siac_plan* plan = field->plan;
  siac_source source;
  siac_execution adopted;
  SIAC_TRY(siac_plan_element_ranges(plan, region, field->region, error));
  const siac_extents extents = siac_plan_region_extents(plan, field->region);
  SIAC_TRY(siac_plan_adopt_data(plan, data, &extents, &source, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));

  field->base.domain = domain_of(plan);
  field->base.components = source.components;
  siac_source* sites = &field->sites;
  *sites = siac_source_of_scalars(NULL, source.components,
                                  plan->has_jets ? extents.breaks : extents.elements);
  for (int axis = 0; axis < 3; ++axis) {
    sites->slots[axis] = source.slots[axis];
    sites->modes *= source.slots[axis];
    sites->period[axis] = plan->has_jets ? 0 : source.period[axis];
    if (sites->period[axis] && siac_range_length(sites->sites[axis]) > sites->period[axis]) {
      sites->sites[axis] = (siac_range){0, sites->period[axis]};
    }
  }
  sites->data = field->values = siac_allocate_aligned(
      siac_product(siac_ranges_volume(sites->sites), siac_source_site_size(sites)), sizeof(double));
  if (!field->values) {
    return SIAC_FAIL_MEMORY(error, "the filtered field, which is as large as the data");
  }
  if (!plan->has_jets) {
    copy_coefficients(field, &source);
    return SIAC_OK;
  }
  siac_pass pass = {.source = &source,
                    .outputs = {extents.breaks[0], extents.breaks[1], extents.breaks[2]},
                    .sites_per_element = 1,
                    .consume = store_jets,
                    .context = field};
  return siac_plan_run(plan, &extents, pass, &adopted, &field->shares, error);
}

siac_status siac_field_create(const siac_plan* plan, const siac_coefficients* data,
                              const siac_box* region, const siac_execution* execution,
                              siac_field** field, siac_error* error) {
  if (!field) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The field's address is null. Give one.");
  }
  *field = NULL;
  siac_spline_field* made = siac_allocate_zeroed(1, sizeof *made);
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "a field");
  }
  made->base.methods = siac_spline_field_methods();
  made->plan = plan;
  const siac_status status = fill(made, data, region, execution, error);
  if (status == SIAC_OK) {
    *field = &made->base;
  } else {
    siac_field_destroy(&made->base);
  }
  return status;
}

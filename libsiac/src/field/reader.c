/* Reading a field at one point: a stencil along each axis, then their contraction. */
#include "field/field.h"

/* Inlined with constant sizes for the common degrees, so that the small loops unroll. */
#define SIZED static inline __attribute__((always_inline))

static int allocate_stencil(siac_stencil* stencil, const siac_plan* plan, int axis) {
  const siac_filter* filter = &plan->axes[axis].filter;
  const int reach = plan->has_jets ? 2 : siac_filter_reach(filter);
  stencil->stride = (2 * reach + 1) * (filter->degree + 1);
  stencil->offsets = siac_allocate_aligned(2 * reach + 1, sizeof(int64_t));
  stencil->weights = siac_allocate_aligned(SIAC_DERIVATIVES * stencil->stride, sizeof(double));
  if (!stencil->offsets || !stencil->weights) {
    return 0;
  }
  /* As a missing axis keeps it. */
  stencil->sites = 1;
  stencil->offsets[0] = 0;
  stencil->weights[0] = 1.0;
  return siac_row_allocate(&stencil->row, reach, filter->degree + 1);
}

siac_reader* siac_readers_create(const siac_field* field, int count) {
  siac_reader* readers = siac_allocate_aligned(count, sizeof *readers);
  if (!readers) {
    return NULL;
  }
  memset(readers, 0, (size_t)count * sizeof *readers);
  for (int i = 0; i < count; ++i) {
    readers[i].field = field;
    for (int axis = 0; axis < 3; ++axis) {
      if (!allocate_stencil(&readers[i].stencils[axis], field->plan, axis)) {
        siac_readers_destroy(readers, count);
        return NULL;
      }
    }
  }
  return readers;
}

void siac_readers_destroy(siac_reader* readers, int count) {
  for (int i = 0; readers && i < count; ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      free(readers[i].stencils[axis].offsets);
      free(readers[i].stencils[axis].weights);
      siac_row_free(&readers[i].stencils[axis].row);
    }
  }
  free(readers);
}

int siac_reader_move(siac_reader* reader, const double point[3]) {
  const siac_field* field = reader->field;
  for (int axis = 0; axis < field->plan->dimension; ++axis) {
    siac_position* position = &reader->positions[axis];
    if (!siac_locate(&field->plan->axes[axis], point[axis], position) ||
        position->element < field->region[axis].first ||
        position->element >= field->region[axis].end) {
      return 0;
    }
  }
  return 1;
}

/* The general way, from the plan's rows. */
static void stencil_from_rows(siac_reader* reader, int axis, int highest, int64_t site_stride) {
  const siac_field* field = reader->field;
  siac_stencil* stencil = &reader->stencils[axis];
  siac_row* row = &stencil->row;
  siac_range used = {0, 0};
  for (int d = 0; d <= highest; ++d) {
    siac_plan_field_row(field->plan, axis, &reader->positions[axis], d, row);
    used = siac_range_union(used, (siac_range){row->first, row->end});
    for (int i = 0; i < stencil->stride; ++i) {
      stencil->weights[d * stencil->stride + i] = (double)row->weights[i];
    }
  }
  stencil->sites = (int)siac_range_length(used);
  for (int d = 0; d <= highest; ++d) {
    double* weights = stencil->weights + d * stencil->stride;
    memmove(weights, weights + (used.first + row->reach) * row->slots,
            (size_t)(stencil->sites * row->slots) * sizeof *weights);
  }
  for (int site = 0; site < stencil->sites; ++site) {
    stencil->offsets[site] =
        siac_source_index(&field->sites, axis, row->anchor + used.first + site) * site_stride;
  }
}

/* The short way between two breaks; returns 0 on a break, where rows treat the jumps. */
SIZED int stencil_between_breaks(siac_reader* reader, int axis, int slots, int highest,
                                 int64_t site_stride) {
  const siac_position* position = &reader->positions[axis];
  siac_stencil* stencil = &reader->stencils[axis];
  siac_interval breaks;
  const int64_t below = siac_position_breaks(&reader->field->plan->axes[axis], position, &breaks);
  const double length = breaks.upper - breaks.lower;
  const double t = (position->place.x - breaks.lower) / length;
  if (t == 0.0 || t == 1.0) {
    return 0;
  }
  siac_hermite_weights(slots - 1, highest, t, length, stencil->weights, stencil->stride);
  double scale = 1.0;
  for (int d = 1; d <= highest; ++d) {
    scale /= position->segment->element_size;
    for (int i = 0; i < 2 * slots; ++i) {
      stencil->weights[d * stencil->stride + i] *= scale;
    }
  }
  stencil->sites = 2;
  stencil->offsets[0] = (below - reader->field->sites.sites[axis].first) * site_stride;
  stencil->offsets[1] = stencil->offsets[0] + site_stride;
  return 1;
}

/* One partial derivative of the component that starts at `values`. */
SIZED double contract(const siac_stencil stencils[3], const double* values, const int orders[3],
                      int x_slots, int y_slots, int z_slots) {
  const double* x_weights = stencils[0].weights + orders[0] * stencils[0].stride;
  const double* y_weights = stencils[1].weights + orders[1] * stencils[1].stride;
  const double* z_weights = stencils[2].weights + orders[2] * stencils[2].stride;
  const int plane = x_slots * y_slots;
  double total = 0.0;
  for (int j = 0; j < stencils[1].sites; ++j) {
    for (int i = 0; i < stencils[0].sites; ++i) {
      double sums[SIAC_MAX_MODES * SIAC_MAX_MODES];
      for (int p = 0; p < plane; ++p) {
        sums[p] = 0.0;
      }
      for (int k = 0; k < stencils[2].sites; ++k) {
        const double* site =
            values + stencils[0].offsets[i] + stencils[1].offsets[j] + stencils[2].offsets[k];
        for (int z = 0; z < z_slots; ++z) {
          for (int p = 0; p < plane; ++p) {
            sums[p] += z_weights[k * z_slots + z] * site[z * plane + p];
          }
        }
      }
      double site_total = 0.0;
      for (int y = 0; y < y_slots; ++y) {
        double line = 0.0;
        for (int x = 0; x < x_slots; ++x) {
          line += x_weights[i * x_slots + x] * sums[y * x_slots + x];
        }
        site_total += y_weights[j * y_slots + y] * line;
      }
      total += site_total;
    }
  }
  return total;
}

SIZED void sized_partials(siac_reader* reader, int count, const int (*partials)[3], int highest,
                          double* results, int64_t stride, int x_slots, int y_slots, int z_slots) {
  const siac_field* field = reader->field;
  const int slots[3] = {x_slots, y_slots, z_slots};
  int64_t site_stride = siac_source_site_size(&field->sites);
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; ++axis) {
    if (axis < field->plan->dimension &&
        !(field->plan->has_jets &&
          (highest == 0 ? stencil_between_breaks(reader, axis, slots[axis], 0, site_stride)
                        : stencil_between_breaks(reader, axis, slots[axis], 2, site_stride)))) {
      stencil_from_rows(reader, axis, highest, site_stride);
    }
    site_stride *= siac_range_length(field->sites.sites[axis]);
  }
  for (int p = 0; p < count; ++p) {
    for (int c = 0; c < field->sites.components; ++c, results += stride) {
      *results = contract(reader->stencils, field->values + (int64_t)c * field->sites.modes,
                          partials[p], x_slots, y_slots, z_slots);
    }
  }
}

void siac_reader_partials(siac_reader* reader, int count, const int (*partials)[3], int highest,
                          double* results, int64_t stride) {
  const int* slots = reader->field->sites.slots;
  const int cube = slots[0] == slots[1] && slots[1] == slots[2] ? slots[0] : 0;
  if (cube == 2) {
    sized_partials(reader, count, partials, highest, results, stride, 2, 2, 2);
  } else if (cube == 3) {
    sized_partials(reader, count, partials, highest, results, stride, 3, 3, 3);
  } else if (cube == 4) {
    sized_partials(reader, count, partials, highest, results, stride, 4, 4, 4);
  } else {
    sized_partials(reader, count, partials, highest, results, stride, slots[0], slots[1], slots[2]);
  }
}

double siac_reader_share(const siac_reader* reader) {
  const siac_field* field = reader->field;
  if (!field->shares) {
    return field->plan->method == SIAC_METHOD_SIAC;
  }
  int64_t below[3] = {0};
  double t[3] = {0};
  for (int axis = 0; axis < field->plan->dimension; ++axis) {
    siac_interval breaks;
    below[axis] = siac_position_breaks(&field->plan->axes[axis], &reader->positions[axis], &breaks);
    t[axis] = (reader->positions[axis].place.x - breaks.lower) / (breaks.upper - breaks.lower);
  }
  double share = 0.0;
  for (int corner = 0; corner < 1 << field->plan->dimension; ++corner) {
    double weight = 1.0;
    int64_t site[3];
    for (int axis = 0; axis < 3; ++axis) {
      const int upper = corner >> axis & 1;
      site[axis] = below[axis] + upper;
      weight *= upper ? t[axis] : 1.0 - t[axis];
    }
    share +=
        weight * field->shares[siac_ranges_offset(field->sites.sites, site[0], site[1], site[2])];
  }
  return share > SIAC_WHOLE_SHARE ? 1.0 : share;
}

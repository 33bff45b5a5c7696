#include "engine/source.h"

#include "core/integers.h"

#include <math.h>

siac_source siac_source_of_scalars(const double* data, int components, const siac_range sites[3]) {
  return (siac_source){.data = data,
                       .type = SIAC_TYPE_DOUBLE,
                       .components = components,
                       .slots = {1, 1, 1},
                       .modes = 1,
                       .sites = {sites[0], sites[1], sites[2]}};
}

int64_t siac_source_index(const siac_source* source, int axis, int64_t site) {
  const siac_range held = source->sites[axis];
  if (site >= held.first && site < held.end) {
    return site - held.first;
  }
  if (source->period[axis] == 0) {
    return -1;
  }
  const int64_t index = siac_wrap(site - held.first, source->period[axis]);
  return index < held.end - held.first ? index : -1;
}

/* How many sites from this one on lie side by side in the array. */
static int64_t run_length(const siac_source* source, int axis, int64_t index, int64_t wanted) {
  return siac_min(wanted, siac_range_length(source->sites[axis]) - index);
}

int siac_source_holds(const siac_source* source, int axis, siac_range sites) {
  for (int64_t site = sites.first; site < sites.end;) {
    const int64_t index = siac_source_index(source, axis, site);
    if (index < 0) {
      return 0;
    }
    site += run_length(source, axis, index, sites.end - site);
  }
  return 1;
}

static int spread_modes(const siac_source* source, int64_t first, int64_t tuples, double* to) {
  const int tensor_size = source->slots[0] * source->slots[1] * source->slots[2];
  int spoiled = 0;
  memset(to, 0, (size_t)(tuples * tensor_size) * sizeof *to);
  for (int64_t tuple = 0; tuple < tuples; ++tuple, to += tensor_size) {
    for (int mode = 0; mode < source->modes; ++mode, ++first) {
      const double value = source->type == SIAC_TYPE_FLOAT ? ((const float*)source->data)[first]
                                                           : ((const double*)source->data)[first];
      to[source->tensor_index[mode]] = value;
      spoiled |= !isfinite(value);
    }
  }
  return spoiled;
}

static int read_run(const siac_source* source, const siac_loops* loops, int64_t first_site,
                    int64_t sites, double* to) {
  const int64_t stored = (int64_t)source->components * source->modes;
  const int64_t first = first_site * stored;
  if (source->tensor_index) {
    return spread_modes(source, first, sites * source->components, to);
  }
  return source->type == SIAC_TYPE_FLOAT
             ? loops->copy_floats(to, (const float*)source->data + first, sites * stored)
             : loops->copy_doubles(to, (const double*)source->data + first, sites * stored);
}

int64_t siac_source_span(const siac_source* source, siac_range x, siac_range y, int64_t z,
                         const void** start) {
  const siac_range* held = source->sites;
  const int64_t j = siac_source_index(source, 1, y.first);
  const int64_t k = siac_source_index(source, 2, z);
  x = siac_range_intersection(x, held[0]);
  if (j < 0 || k < 0 || x.first >= x.end) {
    return 0;
  }
  const int64_t site_bytes =
      (int64_t)source->components * source->modes *
      (int64_t)(source->type == SIAC_TYPE_FLOAT ? sizeof(float) : sizeof(double));
  const int adjacent = siac_range_length(x) == siac_range_length(held[0]);
  *start = (const char*)source->data +
           site_bytes * siac_ranges_offset(held, x.first, held[1].first + j, held[2].first + k);
  return site_bytes * siac_range_length(x) *
         (adjacent ? run_length(source, 1, j, siac_range_length(y)) : 1);
}

int siac_source_read_row(const siac_source* source, const siac_loops* loops, siac_range x,
                         int64_t y, int64_t z, double* row) {
  const int64_t site_size = siac_source_site_size(source);
  const int64_t j = siac_source_index(source, 1, y);
  const int64_t k = siac_source_index(source, 2, z);
  const int64_t row_start =
      (k * siac_range_length(source->sites[1]) + j) * siac_range_length(source->sites[0]);
  int spoiled = 0;
  for (int64_t site = x.first; site < x.end;) {
    const int64_t i = j < 0 || k < 0 ? -1 : siac_source_index(source, 0, site);
    const int64_t sites = i < 0 ? 1 : run_length(source, 0, i, x.end - site);
    double* to = row + (site - x.first) * site_size;
    if (i < 0) {
      memset(to, 0, (size_t)site_size * sizeof *to);
    } else {
      spoiled |= read_run(source, loops, row_start + i, sites, to);
    }
    site += sites;
  }
  return spoiled;
}

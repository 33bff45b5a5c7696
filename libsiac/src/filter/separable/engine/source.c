#include "filter/separable/engine/source.h"

#include "base/integers.h"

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
  if (siac_range_holds(held, site)) {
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

/* Sites of a row that lie side by side in the array, or that it lacks. */
typedef struct stretch {
  int64_t start; /* among the array's sites; -1 if it lacks them */
  int64_t sites;
} stretch;

static stretch stretch_from(const siac_source* source, siac_range x, int64_t y, int64_t z) {
  const int64_t i = siac_source_index(source, 0, x.first);
  const int64_t j = siac_source_index(source, 1, y);
  const int64_t k = siac_source_index(source, 2, z);
  if (j < 0 || k < 0 || i < 0) {
    return (stretch){-1, j < 0 || k < 0 ? siac_range_length(x) : 1};
  }
  const int64_t row = k * siac_range_length(source->sites[1]) + j;
  return (stretch){row * siac_range_length(source->sites[0]) + i,
                   run_length(source, 0, i, siac_range_length(x))};
}

static int64_t stored_in_site(const siac_source* source) {
  return (int64_t)source->components * source->modes;
}

int64_t siac_source_span(const siac_source* source, siac_range x, int64_t y, int64_t z,
                         const void** start) {
  const int64_t site_bytes = stored_in_site(source) * siac_type_size(source->type);
  int64_t longest = 0;
  *start = source->data;
  while (x.first < x.end) {
    const stretch next = stretch_from(source, x, y, z);
    if (next.start >= 0 && next.sites * site_bytes > longest) {
      *start = (const char*)source->data + next.start * site_bytes;
      longest = next.sites * site_bytes;
    }
    x.first += next.sites;
  }
  return longest;
}

static void spread_modes(const siac_source* source, int64_t first, int64_t tuples, double* to) {
  const int tensor_size = source->slots[0] * source->slots[1] * source->slots[2];
  for (int64_t tuple = 0; tuple < tuples; ++tuple, to += tensor_size) {
    for (int mode = 0; mode < source->modes; ++mode, ++first) {
      to[source->tensor_index[mode]] = siac_value_at(source->data, source->type, first);
    }
  }
}

static void copy_stretch(const siac_source* source, stretch sites, double* to) {
  const int64_t count = sites.sites * siac_source_site_size(source);
  const int64_t first = sites.start * stored_in_site(source);
  if (sites.start < 0 || source->tensor_index) {
    memset(to, 0, (size_t)count * sizeof *to);
    spread_modes(source, first, sites.start < 0 ? 0 : sites.sites * source->components, to);
  } else if (source->type == SIAC_TYPE_FLOAT) {
    for (int64_t i = 0; i < count; ++i) {
      to[i] = ((const float*)source->data)[first + i];
    }
  } else {
    memcpy(to, (const double*)source->data + first, (size_t)count * sizeof *to);
  }
}

void siac_source_copy_row(const siac_source* source, siac_range x, int64_t y, int64_t z,
                          double* row) {
  while (x.first < x.end) {
    const stretch next = stretch_from(source, x, y, z);
    copy_stretch(source, next, row);
    row += next.sites * siac_source_site_size(source);
    x.first += next.sites;
  }
}

int siac_source_read_row(const siac_source* source, const siac_loops* loops, siac_range x,
                         int64_t y, int64_t z, double* room, double* lines, int64_t line_stride) {
  const int64_t size = siac_source_site_size(source);
  if (!siac_source_is_plain(source)) {
    siac_source_copy_row(source, x, y, z, room);
    return loops->split_tuples(lines, line_stride, room, size, siac_range_length(x));
  }
  int spoiled = 0;
  while (x.first < x.end) {
    const stretch next = stretch_from(source, x, y, z);
    if (next.start >= 0) {
      spoiled |= loops->split_tuples(
          lines, line_stride, (const double*)source->data + next.start * size, size, next.sites);
    }
    for (int64_t value = 0; next.start < 0 && value < size; ++value) {
      memset(lines + value * line_stride, 0, (size_t)next.sites * sizeof *lines);
    }
    lines += next.sites;
    x.first += next.sites;
  }
  return spoiled;
}

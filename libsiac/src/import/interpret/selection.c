#include "import/interpret/selection.h"

#include <stdlib.h>

/* The number of a name STEM_NUMBER, or -1. */
static int split_number(const char* name, size_t* stem_length) {
  const char* mark = strrchr(name, '_');
  const size_t digits = mark ? strspn(mark + 1, "0123456789") : 0;
  if (digits == 0 || digits > 6 || mark == name || mark[digits + 1] != '\0') {
    return -1;
  }
  *stem_length = (size_t)(mark - name);
  return (int)strtol(mark + 1, NULL, 10);
}

/* The number of a name, if it has the stem; else -1. */
static int number_in(const char* name, const char* stem) {
  size_t length = 0;
  const int number = split_number(name, &length);
  return length == strlen(stem) && strncmp(name, stem, length) == 0 ? number : -1;
}

static int holds(const siac_candidates* arrays, const char* name) {
  for (int i = 0; i < arrays->count; ++i) {
    if (strcmp(arrays->list[i].name, name) == 0) {
      return 1;
    }
  }
  return 0;
}

/* Adds the array of a name, or else its numbered ones, or for a null name all. Returns whether
 * there were any. */
static int add_named(const siac_catalogue* catalogue, siac_centring centring, const char* name,
                     siac_candidates* selected) {
  const siac_piece common = {.arrays = catalogue->arrays, .array_count = catalogue->array_count};
  const siac_array* exact = name ? siac_piece_array(&common, centring, name) : NULL;
  int found = 0;
  for (const siac_array* array = common.arrays; array < common.arrays + common.array_count;
       ++array) {
    if (exact ? array == exact
              : array->centring == centring && !array->auxiliary &&
                    (!name || number_in(array->name, name) >= 0)) {
      found = 1;
      if (!holds(selected, array->name)) {
        selected->list[selected->count++] = siac_candidate_of(array);
      }
    }
  }
  return found;
}

siac_status siac_select_arrays(siac_call* call, const siac_catalogue* catalogue,
                               siac_centring centring, const char* const* names, int name_count,
                               siac_candidates* selected) {
  SIAC_SCRATCH(call, selected->list, catalogue->array_count);
  selected->count = 0;
  int complete = name_count > 0 || add_named(catalogue, centring, NULL, selected);
  for (int i = 0; i < name_count; ++i) {
    complete &= add_named(catalogue, centring, names[i], selected);
  }
  selected->count *= complete;
  return SIAC_OK;
}

/* Leaves `whole` alone unless the stem's arrays are alike, and numbered from `first` without a gap.
 */
static siac_status join_sequence(siac_call* call, const siac_candidates* arrays, const char* stem,
                                 int first, siac_candidate* whole) {
  int count = 0;
  for (int i = 0; i < arrays->count; ++i) {
    count += number_in(arrays->list[i].name, stem) >= 0;
  }
  if (count < 2 || holds(arrays, stem) || whole->width > INT32_MAX / count) {
    return SIAC_OK;
  }
  siac_array* parts = NULL;
  SIAC_SCRATCH(call, parts, count);
  for (const siac_candidate* array = arrays->list; array < arrays->list + arrays->count; ++array) {
    const int number = number_in(array->name, stem);
    if (number < 0) {
      continue;
    }
    const int mode = number - first;
    if (mode < 0 || mode >= count || parts[mode].name || array->width != whole->width) {
      return SIAC_OK;
    }
    parts[mode] = *array->parts;
  }
  *whole = (siac_candidate){
      .name = stem, .parts = parts, .part_count = count, .width = count * whole->width};
  return SIAC_OK;
}

siac_status siac_join_modes(siac_call* call, const siac_candidates* arrays,
                            siac_candidates* joined) {
  siac_candidate* wholes = NULL;
  SIAC_SCRATCH(call, wholes, arrays->count);
  SIAC_SCRATCH(call, joined->list, arrays->count);
  for (int i = 0; i < arrays->count; ++i) {
    size_t length = 0;
    wholes[i] = arrays->list[i];
    const int first = split_number(wholes[i].name, &length);
    if (first == 0 || first == 1) {
      SIAC_TRY(join_sequence(call, arrays, siac_text(call, "%.*s", (int)length, wholes[i].name),
                             first, &wholes[i]));
    }
  }
  joined->count = 0;
  for (int i = 0; i < arrays->count; ++i) {
    int absorbed = 0;
    for (int j = 0; j < arrays->count; ++j) {
      absorbed |= j != i && wholes[j].part_count > 1 &&
                  number_in(arrays->list[i].name, wholes[j].name) >= 0;
    }
    if (!absorbed) {
      joined->list[joined->count++] = wholes[i];
    }
  }
  return SIAC_OK;
}

int siac_is_numbered_from_one(const siac_candidate* field) {
  return field->part_count > 1 && number_in(field->parts->name, field->name) == 1;
}

static int is_taken(const siac_candidates* fields, const siac_array* array) {
  int taken = 0;
  for (const siac_candidate* field = fields->list; field < fields->list + fields->count; ++field) {
    for (int part = 0; part < field->part_count; ++part) {
      taken |= field->parts[part].name == array->name;
    }
  }
  return taken;
}

siac_status siac_report_selection(siac_call* call, const siac_catalogue* catalogue,
                                  const siac_candidates* fields, int named) {
  for (const siac_candidate* field = fields->list; field < fields->list + fields->count; ++field) {
    if (field->part_count > 1) {
      SIAC_HINT(call, SIAC_MESSAGE_JOINED,
                "Took '%s' to '%s' for the modes of one field, '%s'. If they are fields of their "
                "own, set `degree` to 0.",
                field->parts[0].name, field->parts[field->part_count - 1].name, field->name);
    }
  }
  const char** names = NULL;
  SIAC_SCRATCH(call, names, catalogue->array_count);
  for (int centring = 0; centring < 2 && !named; ++centring) {
    int count = 0;
    for (int i = 0; i < catalogue->array_count; ++i) {
      const siac_array* array = &catalogue->arrays[i];
      if ((int)array->centring == centring && !array->auxiliary && !is_taken(fields, array)) {
        names[count++] = array->name;
      }
    }
    if (count > 0) {
      SIAC_HINT(call, SIAC_MESSAGE_LEFT_OUT,
                "Left out %s, which %s. To filter such an array, name it in `arrays`.",
                siac_quoted_list(call, names, count),
                centring == (int)fields->list->parts->centring
                    ? "cannot hold modes of the `degree` and `space` in use"
                : centring == SIAC_CENTRING_POINTS
                    ? "the points hold, while the DG data are in cells"
                    : "the cells hold, while the DG data are at points");
    }
  }
  return SIAC_OK;
}

siac_status siac_refuse_selection(siac_call* call, const siac_catalogue* catalogue,
                                  const char* const* names, int name_count) {
  const char** present = NULL;
  siac_candidates found = {0};
  int count = 0;
  SIAC_SCRATCH(call, present, catalogue->array_count);
  SIAC_SCRATCH(call, found.list, catalogue->array_count);
  for (int i = 0; i < catalogue->array_count; ++i) {
    if (!catalogue->arrays[i].auxiliary) {
      present[count++] = catalogue->arrays[i].name;
    }
  }
  const char* everywhere = catalogue->piece_count > 1 ? " in every block" : "";
  if (count == 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The input has no floating-point array%s, so there are no DG data to filter. "
                     "Check that the arrays were loaded.",
                     everywhere);
  }
  for (int i = 0; i < name_count; ++i) {
    if (!add_named(catalogue, SIAC_CENTRING_POINTS, names[i], &found) &&
        !add_named(catalogue, SIAC_CENTRING_CELLS, names[i], &found)) {
      return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                       "The input has no array '%s'%s. Set `arrays` from %s.", names[i], everywhere,
                       siac_quoted_list(call, present, count));
    }
  }
  return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                   "The list of `arrays` mixes point data with cell data. Filter each kind "
                   "separately.");
}

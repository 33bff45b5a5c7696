#include "import/gkyl/file.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static siac_status adopt_options(siac_gkyl_options* options, const siac_gkyl_options* given,
                                 siac_error* error) {
  *options = siac_gkyl_options_defaults();
  SIAC_TRY(siac_adopt(options, sizeof *options, given, "siac_gkyl_options", error));
  if (!siac_gkyl_basis_name((int)options->basis) || options->degree < -1 ||
      options->degree > SIAC_MAX_DEGREE || options->velocity_dimensions < 0 ||
      options->velocity_dimensions > 2) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "The `basis_type` %d, `degree` %d or `velocity_dimensions` %d is out of range. Give a "
        "known basis, a degree from -1 to %d, and 0 to 2 velocity dimensions.",
        (int)options->basis, options->degree, options->velocity_dimensions, SIAC_MAX_DEGREE);
  }
  return SIAC_OK;
}

/* The smallest tensor element that holds the modes. */
static siac_element enclosing_element(const int* modes, int count) {
  siac_element element = siac_element_defaults(0);
  for (int i = 0; i < 3 * count; ++i) {
    element.degree[i % 3] = (int)siac_max(element.degree[i % 3], modes[i]);
  }
  return element;
}

/* Gkeyll's functions are products of sqrt(n + 1/2) P_n. */
static siac_gkyl_term term_of(const int mode[3], const siac_element* element, int dimension) {
  int place = 0;
  double square = 1.0;
  for (int axis = dimension - 1; axis >= 0; --axis) {
    place = place * (element->degree[axis] + 1) + mode[axis];
    square *= mode[axis] + 0.5;
  }
  return (siac_gkyl_term){place, sqrt(square)};
}

static siac_status build_terms(siac_gkyl* file, siac_error* error) {
  const siac_gkyl_interpretation interpretation = file->interpretation;
  const int dimension = file->header.grid.dimension;
  file->term_count = siac_gkyl_modes(interpretation, dimension, NULL);
  file->terms = siac_allocate_zeroed(file->term_count, sizeof *file->terms);
  int* modes = siac_allocate_zeroed(file->term_count, 3 * sizeof *modes);
  if (!file->terms || !modes) {
    free(modes);
    return SIAC_FAIL_MEMORY(error, "the file's basis");
  }
  siac_gkyl_modes(interpretation, dimension, modes);
  file->element = enclosing_element(modes, file->term_count);
  for (int i = 0; i < file->term_count; ++i) {
    file->terms[i] = interpretation.basis == SIAC_GKYL_FINITE_VOLUME
                         ? (siac_gkyl_term){0, 1.0}
                         : term_of(modes + 3 * i, &file->element, dimension);
  }
  free(modes);
  return SIAC_OK;
}

static siac_status interpret(siac_gkyl* file, const siac_gkyl_options* given, siac_error* error) {
  siac_gkyl_options options;
  SIAC_TRY(adopt_options(&options, given, error));
  SIAC_TRY(siac_gkyl_header_read(&file->source, &file->header, error));
  SIAC_TRY(siac_gkyl_ranges_read(&file->source, &file->header, &file->ranges, error));
  SIAC_TRY(
      siac_gkyl_interpret(&file->header, &options, &file->interpretation, &file->remarks, error));
  SIAC_TRY(build_terms(file, error));
  const int* degree = file->element.degree;
  file->info = (siac_gkyl_info){.grid = &file->header.grid,
                                .element = &file->element,
                                .modes = (degree[0] + 1) * (degree[1] + 1) * (degree[2] + 1),
                                .fields = file->header.values_per_cell / file->term_count,
                                .basis = file->interpretation.basis,
                                .time = file->header.metadata.time,
                                .frame = file->header.metadata.frame,
                                .warning = file->remarks.warning[0] ? file->remarks.warning : NULL,
                                .hint = file->remarks.hint};
  return SIAC_OK;
}

/* Opens the path or, if it is null, the bytes. */
static siac_status open_either(const char* path, const void* bytes, size_t size,
                               const siac_gkyl_options* options, siac_gkyl** file,
                               siac_error* error) {
  if (file) {
    *file = NULL;
  }
  if (!file || (!path && !bytes) || size > PTRDIFF_MAX) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An argument is null, or the size is impossible. Give a path or a file's "
                     "bytes, and an address for the handle.");
  }
  siac_gkyl* opened = siac_allocate_zeroed(1, sizeof *opened);
  if (!opened) {
    return SIAC_FAIL_MEMORY(error, "an open file");
  }
  opened->source = (siac_gkyl_source){.descriptor = -1, .bytes = bytes, .size = (int64_t)size};
  siac_status status = path ? siac_gkyl_source_open(&opened->source, path, error) : SIAC_OK;
  if (status == SIAC_OK) {
    status = interpret(opened, options, error);
  }
  if (status == SIAC_OK) {
    *file = opened;
  } else {
    siac_gkyl_close(opened);
  }
  return status;
}

siac_status siac_gkyl_open(const char* path, const siac_gkyl_options* options, siac_gkyl** file,
                           siac_error* error) {
  return open_either(path, NULL, 0, options, file, error);
}

siac_status siac_gkyl_open_memory(const void* bytes, size_t size, const siac_gkyl_options* options,
                                  siac_gkyl** file, siac_error* error) {
  return open_either(NULL, bytes, size, options, file, error);
}

void siac_gkyl_close(siac_gkyl* file) {
  if (file) {
    siac_gkyl_source_close(&file->source);
    free(file->ranges.list);
    free(file->terms);
    free(file);
  }
}

const siac_gkyl_info* siac_gkyl_describe(const siac_gkyl* file) {
  return file ? &file->info : NULL;
}

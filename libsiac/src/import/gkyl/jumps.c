/* A wrong interpretation takes high modes for a field of their own, or a field for high modes.
 * Either way some field jumps between cells, where under the right interpretation all nearly meet.
 */
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "import/gkyl/file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { FACES_PER_AXIS = 128 };

/* A rival must beat the roughest field by the first factor. It must also lower the jumps of all
 * fields together by the second, or it would win by hiding a small rough field in a large one. */
static const double ROUGHEST_FACTOR = 5.0;
static const double TOTAL_FACTOR = 1.5;
static const double ROUND_OFF = 1e-12;

/* For each face and each stored value, that of the cell below and that of the cell above. */
typedef struct face_sample {
  int count;
  int axis[3 * FACES_PER_AXIS];
  double* values;
  double squares; /* of all the values */
} face_sample;

/* Root mean squares of the jumps, over those of the values. */
typedef struct jump_sizes {
  double roughest_field;
  double all_fields;
} jump_sizes;

/* The two cells at a face, spread over the grid by an irrational step along each axis. */
static siac_box pair_at(const siac_grid* grid, int normal, int face) {
  static const double steps[3] = {0.8191725134, 0.6710436067, 0.5497004779};
  siac_box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.count[axis] = axis == normal ? 2 : 1;
    const double fraction = fmod(0.5 + face * steps[axis], 1.0);
    box.first[axis] = (int64_t)(fraction * (double)(grid->elements[axis] - box.count[axis] + 1));
  }
  return box;
}

/* `places` has room for a pointer to each value in a cell. */
static siac_status read_faces(const siac_gkyl* file, int faces_per_axis, double** places,
                              face_sample* sample, siac_error* error) {
  const siac_grid* grid = &file->header.grid;
  siac_gkyl_term unscaled = {0, 1.0};
  siac_gkyl raw = *file;
  raw.terms = &unscaled;
  raw.term_count = raw.info.modes = 1;
  raw.info.fields = file->header.values_per_cell;
  for (int axis = 0; axis < grid->dimension; ++axis) {
    for (int face = 0; face < faces_per_axis && grid->elements[axis] > 1; ++face) {
      for (int i = 0; i < raw.info.fields; ++i) {
        places[i] = sample->values + 2 * ((int64_t)sample->count * raw.info.fields + i);
      }
      const siac_box pair = pair_at(grid, axis, face);
      SIAC_TRY(siac_gkyl_read(&raw, &pair, places, NULL, error));
      sample->axis[sample->count++] = axis;
    }
  }
  for (int64_t i = 0; i < 2 * (int64_t)sample->count * raw.info.fields; ++i) {
    sample->squares += sample->values[i] * sample->values[i];
  }
  return SIAC_OK;
}

/* Of one field's mean over a face, which the modes that vary along the face do not change. */
static double mean_jump(const double* values, const int* modes, int count, int axis) {
  double jump = 0.0;
  for (const int* mode = modes; mode < modes + 3 * count; mode += 3, values += 2) {
    if (mode[axis] == mode[0] + mode[1] + mode[2]) {
      jump +=
          sqrt(2.0 * mode[axis] + 1.0) * (values[0] + (mode[axis] % 2 ? values[1] : -values[1]));
    }
  }
  return jump;
}

/* `modes` is scratch for three integers to each value in a cell. */
static jump_sizes measure(const siac_gkyl_header* header, const face_sample* sample,
                          siac_gkyl_interpretation interpretation, int* modes) {
  const int count = siac_gkyl_modes(interpretation, header->grid.dimension, modes);
  double roughest = 0.0;
  double all = 0.0;
  for (int start = 0; start < header->values_per_cell; start += count) {
    double jumps = 0.0;
    double squares = ROUND_OFF * ROUND_OFF * sample->squares;
    for (int64_t face = 0; face < sample->count; ++face) {
      const double* values = sample->values + 2 * (face * header->values_per_cell + start);
      const double jump = mean_jump(values, modes, count, sample->axis[face]);
      jumps += jump * jump;
      for (int i = 0; i < 2 * count; ++i) {
        squares += values[i] * values[i];
      }
    }
    roughest = fmax(roughest, jumps / squares);
    all += jumps / sample->squares;
  }
  return (jump_sizes){fmax(sqrt(roughest), ROUND_OFF), fmax(sqrt(all), ROUND_OFF)};
}

static void compare(const siac_gkyl* file, const siac_gkyl_interpretations* rivals,
                    const face_sample* sample, int* modes, siac_gkyl_options* better,
                    double* factor) {
  const jump_sizes own = measure(&file->header, sample, file->interpretation, modes);
  for (int i = 0; i < rivals->count; ++i) {
    const siac_gkyl_interpretation rival = rivals->items[i];
    const jump_sizes other = measure(&file->header, sample, rival, modes);
    const double ratio = own.roughest_field / other.roughest_field;
    if (ratio > fmax(ROUGHEST_FACTOR, *factor) &&
        own.all_fields > TOTAL_FACTOR * other.all_fields) {
      *factor = ratio;
      better->basis = rival.basis;
      better->degree = rival.degree;
      better->velocity_dimensions = rival.velocity_dimensions;
    }
  }
}

siac_status siac_gkyl_inspect(const siac_gkyl* file, siac_gkyl_options* better, double* factor,
                              siac_error* error) {
  if (!file || !better || !factor) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An argument is null. Give the file, and addresses for both results.");
  }
  *factor = 0.0;
  const siac_gkyl_header* header = &file->header;
  const siac_gkyl_interpretations rivals = siac_gkyl_rivals(header, file->interpretation);
  if (rivals.count == 0) {
    return SIAC_OK;
  }
  const int faces_per_axis = (int)siac_min(FACES_PER_AXIS, siac_product3(header->grid.elements));
  const int64_t width = header->values_per_cell;
  face_sample sample = {0};
  sample.values = siac_allocate_zeroed(width * faces_per_axis * 3, 2 * sizeof *sample.values);
  double** places = siac_allocate_zeroed(width, sizeof *places);
  int* modes = siac_allocate_zeroed(width, 3 * sizeof *modes);
  const siac_status status = sample.values && places && modes
                                 ? read_faces(file, faces_per_axis, places, &sample, error)
                                 : SIAC_FAIL_MEMORY(error, "a sample of the file's cells");
  if (status == SIAC_OK && isnormal(sample.squares)) {
    compare(file, &rivals, &sample, modes, better, factor);
  }
  free(modes);
  free(places);
  free(sample.values);
  return status;
}

siac_status siac_gkyl_warning(const siac_gkyl* file, char* warning, size_t size,
                              siac_error* error) {
  if (!file || !warning || size == 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An argument is null. Give the file, and a place for the warning.");
  }
  (void)snprintf(warning, size, "%s", file->remarks.warning);
  siac_gkyl_options better = siac_gkyl_options_defaults();
  double factor = 0.0;
  if (!file->info.warning) {
    SIAC_TRY(siac_gkyl_inspect(file, &better, &factor, error));
  }
  if (factor > 0.0) {
    const siac_gkyl_interpretation likelier = {better.basis, better.degree,
                                               better.velocity_dimensions};
    siac_gkyl_recommend(likelier, file->header.grid.dimension, warning, size);
  }
  return SIAC_OK;
}

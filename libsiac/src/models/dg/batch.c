#include "models/dg/batch.h"

void siac_dg_batch_take(const siac_dg_space* space, siac_dg_place* next, int64_t end,
                        siac_dg_batch* batch) {
  for (batch->count = 0; batch->count < SIAC_DG_LANES && next->element < end; ++batch->count) {
    batch->places[batch->count] = *next;
    siac_dg_place_next(space, next);
  }
  for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
    if (lane >= batch->count) {
      batch->places[lane] = batch->places[0];
    }
    batch->elements[lane] = batch->places[lane].element;
  }
}

void siac_dg_batch_load(const siac_dg_space* space, const siac_dg_batch* batch, const double* field,
                        double* restrict array) {
  const int size = space->element_size;
  for (int i = 0; i < size; ++i) {
    for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
      array[i * SIAC_DG_LANES + lane] = field[batch->elements[lane] * size + i];
    }
  }
}

void siac_dg_batch_store(const siac_dg_space* space, const siac_dg_batch* batch,
                         const double* array, double* restrict field) {
  const int size = space->element_size;
  for (int lane = 0; lane < batch->count; ++lane) {
    for (int i = 0; i < size; ++i) {
      field[batch->elements[lane] * size + i] = array[i * SIAC_DG_LANES + lane];
    }
  }
}

void siac_dg_batch_traces(const siac_dg_space* space, const siac_dg_faces* faces,
                          const double* field, double* restrict traces) {
  const double* modes[SIAC_DG_LANES];
  double ends[SIAC_DG_LANES]; /* -1 or 1, where P_n is ends^n */
  for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
    modes[lane] = field + faces->elements[lane] * space->element_size;
    ends[lane] = 2 * faces->sides[lane] - 1;
  }
  for (int offset = 0; offset < space->element_size; offset += space->modes) {
    for (int i = 0; i < space->line_count[faces->axis]; ++i, traces += SIAC_DG_LANES) {
      const siac_mode_line* line = &space->lines[faces->axis][i];
      double sums[SIAC_DG_LANES] = {0.0};
      for (int n = line->length - 1; n >= 0; --n) {
        for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
          sums[lane] = modes[lane][offset + line->mode[n]] + ends[lane] * sums[lane];
        }
      }
      memcpy(traces, sums, sizeof sums);
    }
  }
}

/* Mode n of h x the derivative is (2n + 1) (upper - (-1)^n lower - the integral of f P_n'), where
 * P_n' sums 2m + 1 times the P_m below it of the other parity. */
static void add_along_line(const siac_mode_line* line, const double* f, const double* lower,
                           const double* upper, const double* factors, double* restrict result) {
  double sums[2][SIAC_DG_LANES]; /* for even and odd n */
  for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
    sums[0][lane] = upper[lane] - lower[lane];
    sums[1][lane] = upper[lane] + lower[lane];
  }
  for (int n = 0; n < line->length; ++n) {
    const int mode = line->mode[n] * SIAC_DG_LANES;
    for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
      result[mode + lane] += factors[lane] * (2 * n + 1) * sums[n % 2][lane];
    }
    for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
      sums[1 - n % 2][lane] -= 2.0 * f[mode + lane];
    }
  }
}

void siac_dg_batch_add_derivative(const siac_dg_space* space, const siac_dg_batch* batch, int axis,
                                  const double* f, const double* lower, const double* upper,
                                  double factor, double* result) {
  double factors[SIAC_DG_LANES];
  for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
    factors[lane] = factor / space->widths[axis][batch->places[lane].index[axis]];
  }
  for (int component = 0, face = 0; component < space->components; ++component) {
    const int offset = component * space->modes * SIAC_DG_LANES;
    for (int i = 0; i < space->line_count[axis]; ++i, face += SIAC_DG_LANES) {
      add_along_line(&space->lines[axis][i], f + offset, lower + face, upper + face, factors,
                     result + offset);
    }
  }
}

#include "filter/adaptive/grid_samples.h"

/* A box may take as much memory as the data, or this much. Its rim is filtered twice. */
static const double LEAST_BOX_BYTES = 128 << 20;
/* What the face filter's mesh keeps for an element, for each of its dimensions. */
static const double MESH_BYTES = 256;
/* A box is halved if under this fraction of it needs the face filter, unless its halo is most of
 * it. */
static const double SPARSE = 0.25;

/* The kernel's share of the progress, where both filters write. */
static const double KERNEL_PROGRESS = 0.2;

typedef struct box_census {
  int64_t count; /* of the elements that are not wholly trusted */
  /* Boxes around those, around the ones that need both filters, and around the rest. */
  siac_range around[3];
  siac_range blended[3];
  siac_range trusted[3];
} box_census;

void siac_elements_of_samples(const siac_grid_sampling* sampling, siac_range elements[3]) {
  const int m = sampling->request->options.samples_per_element;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t last = sampling->request->data->grid.elements[axis] - 1;
    elements[axis] = (siac_range){siac_min(sampling->samples[axis].first / m, last),
                                  siac_min((sampling->samples[axis].end - 1) / m, last) + 1};
  }
}

static void enclose(siac_range box[3], const int64_t element[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    box[axis] = siac_range_union(box[axis], siac_range_of(element[axis]));
  }
}

static box_census take_census(const siac_grid_trust* trust, const siac_range box[3]) {
  box_census census = {0};
  int64_t at[3];
  for (at[2] = box[2].first; at[2] < box[2].end; ++at[2]) {
    for (at[1] = box[1].first; at[1] < box[1].end; ++at[1]) {
      for (at[0] = box[0].first; at[0] < box[0].end; ++at[0]) {
        const int found = siac_trust_in_element(trust, at);
        enclose(found & SIAC_SOME_DISTRUST ? census.around : census.trusted, at);
        if (found == (SIAC_SOME_DISTRUST | SIAC_SOME_TRUST)) {
          enclose(census.blended, at);
        }
        census.count += (found & SIAC_SOME_DISTRUST) != 0;
      }
    }
  }
  return census;
}

static int is_too_large(const siac_grid_sampling* sampling, const box_census* census) {
  const siac_dg_array* array = sampling->request->array;
  const int dimension = sampling->quantities.dimension;
  double data = 1;
  double results = 1;
  double samples = siac_ranges_are_empty(census->blended) ? 0 : sampling->quantities.partial_count;
  for (int axis = 0; axis < dimension; ++axis) {
    data *= array->element.degree[axis] + 1;
    results *= siac_filtered_count(array->element.degree[axis]);
    samples *= sampling->request->options.samples_per_element;
  }
  const double bytes =
      MESH_BYTES * dimension + (data + results + samples) * array->components * sizeof(double);
  return bytes * (double)siac_ranges_volume(census->around) >
         fmax(LEAST_BOX_BYTES,
              (double)array->values.count * (double)siac_tuple_size(&array->values));
}

/* `progress` spans this box's work. */
static siac_status write_within(const siac_grid_sampling* sampling, const siac_range box[3],
                                siac_progress_part progress) {
  box_census census = take_census(&sampling->trust, box);
  siac_range* around = census.around;
  if (census.count == 0) {
    return SIAC_OK;
  }
  int longest = 0;
  for (int axis = 1; axis < 3; ++axis) {
    longest =
        siac_range_length(around[axis]) >= siac_range_length(around[longest]) ? axis : longest;
  }
  const siac_range whole = around[longest];
  const int sparse = (double)census.count < SPARSE * (double)siac_ranges_volume(around) &&
                     siac_range_length(whole) > 8 * SIAC_FACE_HALO;
  if (siac_range_length(whole) == 1 || !(sparse || is_too_large(sampling, &census))) {
    const siac_execution in_part = siac_execution_for_part(&progress);
    return siac_write_box(sampling, around, census.blended, &in_part);
  }
  const int64_t middle = (whole.first + whole.end) / 2;
  const double halfway = (progress.from + progress.to) / 2;
  around[longest] = (siac_range){whole.first, middle};
  SIAC_TRY(
      write_within(sampling, around, (siac_progress_part){progress.whole, progress.from, halfway}));
  around[longest] = (siac_range){middle, whole.end};
  return write_within(sampling, around, (siac_progress_part){progress.whole, halfway, progress.to});
}

siac_status siac_write_both(const siac_grid_sampling* sampling, const siac_execution* execution) {
  siac_error* error = sampling->request->call->error;
  if (sampling->trust.whole) {
    return siac_sampling_write(sampling->kernel, execution, error);
  }
  siac_range elements[3];
  siac_elements_of_samples(sampling, elements);
  const box_census census = take_census(&sampling->trust, elements);
  siac_progress_part part = {execution, 0, 0};
  if (!siac_ranges_are_empty(census.trusted)) {
    siac_sampling kernel = *sampling->kernel;
    siac_samples_of(sampling, census.trusted, kernel.written);
    part.to = KERNEL_PROGRESS;
    const siac_execution in_part = siac_execution_for_part(&part);
    SIAC_TRY(siac_sampling_write(&kernel, &in_part, error));
  }
  SIAC_TRY(write_within(sampling, elements, (siac_progress_part){execution, part.to, 1}));
  return siac_report_progress(execution, 1, error);
}

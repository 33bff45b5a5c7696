/* Which settings suit a dataset. */
#include "dataset/dataset.h"

/* Each hint is given once, since a series would repeat it at every step. */
enum { HINTED_FEW = 1, HINTED_IGNORED = 2, HINTED_RINGING = 4 };

/* Interpolating at degree k + 2 keeps the gain of every back end, where k + 1 can lose most of it,
 * and more adds nothing. */
enum { LAGRANGE_EXCESS = 2 };

/* Beside a jump, equispaced nodes of this degree or more can overshoot by half of it or more. */
enum { RINGING_DEGREE = 10 };

/* Take the shortest wave that degree k resolves to 1%. Straight lines between 3k/2 samples draw it
 * to 7% up to degree 8, where k samples miss it by up to 15%, and four by half. */
static int enough_samples(int degree) {
  return (int)siac_max(siac_plan_options_defaults().samples_per_element, (3 * degree + 1) / 2);
}

static int highest_degree(const siac_dg_data* data) {
  int64_t highest = 0;
  for (int i = 0; i < data->array_count; ++i) {
    for (int axis = 0; axis < data->grid.dimension; ++axis) {
      highest = siac_max(highest, data->arrays[i].element.degree[axis]);
    }
  }
  return (int)highest;
}

/* Solvers often write twice the nodes that they need, and cells for that many would ring. But a
 * field at rest has degree 0, and its cells must still follow the curved elements. */
static int lagrange_degree(const siac_dg_data* data) {
  return (int)siac_max(highest_degree(data), data->traits.degree / 2) + LAGRANGE_EXCESS;
}

static int is_new_hint(siac_dataset* dataset, int hint) {
  const int is_new = !(dataset->hinted_samples & hint);
  dataset->hinted_samples |= hint;
  return is_new;
}

static void hint_at_samples(siac_call* call, siac_dataset* dataset, int wish, int chosen) {
  const siac_dg_data* data = &dataset->data;
  const int usual = siac_plan_options_defaults().samples_per_element;
  const int degree = highest_degree(data);
  if (data->lagrange && wish != 0 && wish != usual && is_new_hint(dataset, HINTED_IGNORED)) {
    SIAC_HINT(call, SIAC_MESSAGE_OPTION_IGNORED,
              "`samples_per_element` is ignored: Lagrange cells get degree %d, which keeps the "
              "filter's gain.",
              chosen);
  }
  if (data->lagrange && chosen >= RINGING_DEGREE && is_new_hint(dataset, HINTED_RINGING)) {
    SIAC_HINT(
        call, SIAC_MESSAGE_FEW_SAMPLES,
        "The Lagrange cells have degree %d. Between their equispaced nodes they can overshoot "
        "a shock severely, so write linear cells if the data have one.",
        chosen);
  }
  if (!data->lagrange && wish == usual && degree > usual && is_new_hint(dataset, HINTED_FEW)) {
    SIAC_HINT(call, SIAC_MESSAGE_FEW_SAMPLES,
              "The data have degree %d, so %d samples an element are coarser than the input. Set "
              "`samples_per_element` to 0, which takes %d here.",
              degree, wish, enough_samples(data->traits.degree));
  }
}

siac_status siac_dataset_choose_samples(siac_dataset* dataset, int wish, int* samples_per_element,
                                        siac_error* error) {
  SIAC_TRY(siac_check_interpreted(dataset, error));
  if (!samples_per_element) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The result's address is null. Give one.");
  }
  if (wish < 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "`samples_per_element` is %d. Set it to 1 or more, or to 0 for enough for the "
                     "degree.",
                     wish);
  }
  const siac_dg_data* data = &dataset->data;
  *samples_per_element = data->lagrange ? lagrange_degree(data)
                         : wish == 0    ? enough_samples(data->traits.degree)
                                        : wish;
  siac_call call;
  const siac_status status = siac_call_begin(&call, NULL, NULL, &dataset->messages, error);
  if (status == SIAC_OK && data->array_count > 0 && dataset->peers.rank == 0) {
    hint_at_samples(&call, dataset, wish, *samples_per_element);
  }
  return siac_call_end(&call, status);
}

int siac_dataset_uses_option(const siac_dataset* dataset, const char* option) {
  if (!dataset || !dataset->fields || !option) {
    return 1;
  }
  const siac_input_traits* traits = &dataset->data.traits;
  const int kernel = dataset->data.kind != SIAC_MESH_GENERAL;
  const int modes = dataset->data.kind == SIAC_MESH_CARTESIAN && !traits->nodal;
  const struct {
    const char* name;
    int used;
  } options[] = {{"basis", modes},
                 {"space", modes},
                 {"tuple_order", modes},
                 {"samples_in_input", !traits->nodal},
                 {"periodic[0]", traits->extends[0]},
                 {"periodic[1]", traits->extends[1]},
                 {"periodic[2]", traits->extends[2]},
                 {"boundary", kernel},
                 {"kernel_scale", kernel},
                 {"spline_count", kernel},
                 {"spline_order", kernel},
                 {"interfaces[0]", kernel && traits->extends[0]},
                 {"interfaces[1]", kernel && traits->extends[1]},
                 {"interfaces[2]", kernel && traits->extends[2]}};
  for (size_t i = 0; i < sizeof options / sizeof *options; ++i) {
    if (strcmp(options[i].name, option) == 0) {
      return options[i].used;
    }
  }
  return 1;
}

/* Making a dataset, interpreting it, and telling what was found. */
#include "dataset/dataset.h"

#include "base/arguments.h"
#include "base/communicator.h"
#include "filter/adaptive/on_grid.h"
#include "filter/adaptive/on_mesh.h"
#include "filter/split/backend.h"
#include "import/interpret/interpret.h"

static siac_status check_handle(const siac_dataset* dataset, siac_error* error) {
  return dataset ? SIAC_OK
                 : SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                             "The dataset is null. Call siac_dataset_create() first.");
}

siac_status siac_check_interpreted(const siac_dataset* dataset, siac_error* error) {
  SIAC_TRY(check_handle(dataset, error));
  return dataset->fields ? SIAC_OK
                         : SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                                     "The dataset is not interpreted. Call "
                                     "siac_dataset_interpret() first.");
}

static siac_status check_array(const siac_dataset* dataset, int array, siac_error* error) {
  SIAC_TRY(siac_check_interpreted(dataset, error));
  return array >= 0 && array < dataset->data.array_count
             ? SIAC_OK
             : SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                         "There is no array %d among %d. Give an index below "
                         "siac_dataset_array_count().",
                         array, dataset->data.array_count);
}

siac_status siac_dataset_create(siac_dataset** dataset, siac_error* error) {
  if (!dataset) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The dataset's address is null. Give one.");
  }
  *dataset = siac_allocate_zeroed(1, sizeof **dataset);
  if (!*dataset) {
    return SIAC_FAIL_MEMORY(error, "a dataset");
  }
  (*dataset)->peers = siac_peers_defaults();
  (*dataset)->backend = siac_grid_backend();
  return SIAC_OK;
}

static void forget_interpretation(siac_dataset* dataset) {
  for (int i = 0; dataset->fields && i < dataset->data.array_count; ++i) {
    dataset->backend->release_field(&dataset->fields[i][0]);
    dataset->backend->release_field(&dataset->fields[i][1]);
  }
  dataset->fields = NULL;
  siac_dg_data_clear(&dataset->data);
}

void siac_dataset_clear(siac_dataset* dataset, int same_cells) {
  if (!dataset) {
    return;
  }
  forget_interpretation(dataset);
  siac_input_clear(&dataset->input);
  if (!same_cells) {
    siac_mesh_cache_doubt(&dataset->mesh_cache);
  }
  dataset->cells_promised = 1;
}

void siac_dataset_destroy(siac_dataset* dataset) {
  if (dataset) {
    siac_dataset_clear(dataset, 0);
    siac_mesh_cache_clear(&dataset->mesh_cache);
    siac_dataset_clear_messages(dataset);
    dataset->backend->destroy_cache(dataset->backend_cache);
    free(dataset);
  }
}

siac_status siac_dataset_add_grid(siac_dataset* dataset, const siac_grid* grid, siac_error* error) {
  SIAC_TRY(check_handle(dataset, error));
  return siac_input_add_grid(&dataset->input, grid, error);
}

siac_status siac_dataset_add_block(siac_dataset* dataset, const siac_block* block,
                                   siac_error* error) {
  SIAC_TRY(check_handle(dataset, error));
  return siac_input_add_block(&dataset->input, block, error);
}

siac_status siac_dataset_add_cells(siac_dataset* dataset, const siac_cells* cells,
                                   siac_error* error) {
  SIAC_TRY(check_handle(dataset, error));
  if (!dataset->cells_promised) {
    forget_interpretation(dataset);
    siac_mesh_cache_doubt(&dataset->mesh_cache);
  }
  return siac_input_add_cells(&dataset->input, cells, error);
}

siac_status siac_dataset_add_array(siac_dataset* dataset, const siac_array* array,
                                   siac_error* error) {
  SIAC_TRY(check_handle(dataset, error));
  return siac_input_add_array(&dataset->input, array, error);
}

siac_status siac_dataset_add_metadata(siac_dataset* dataset, const char* key, const char* value,
                                      siac_error* error) {
  SIAC_TRY(check_handle(dataset, error));
  return siac_input_add_metadata(&dataset->input, key, value, error);
}

siac_status siac_dataset_set_peers(siac_dataset* dataset, const siac_peers* peers,
                                   siac_error* error) {
  siac_peers adopted;
  SIAC_TRY(check_handle(dataset, error));
  SIAC_TRY(siac_peers_adopt(&adopted, peers, error));
  const int alone = adopted.count == 1 && adopted.rank == 0;
  if (!alone &&
      (!adopted.share || !adopted.exchange || adopted.rank < 0 || adopted.rank >= adopted.count)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The peers lack a function, or rank %d is not one of %d. Fill in every field "
                     "of siac_peers.",
                     adopted.rank, adopted.count);
  }
  dataset->peers = alone ? siac_peers_defaults() : adopted;
  return SIAC_OK;
}

static siac_status interpret(siac_call* call, siac_dataset* dataset,
                             const siac_input_options* options) {
  siac_dg_data* data = &dataset->data;
  SIAC_TRY(siac_interpret(call, &dataset->input, options, &dataset->mesh_cache, data));
  const siac_backend* backend = data->kind == SIAC_MESH_CARTESIAN     ? siac_grid_backend()
                                : data->kind == SIAC_MESH_SPLIT_BOXES ? siac_split_backend()
                                                                      : siac_mesh_backend();
  if (backend != dataset->backend) {
    dataset->backend->destroy_cache(dataset->backend_cache);
    dataset->backend_cache = NULL;
    dataset->backend = backend;
  }
  dataset->partial_work = siac_scope_allocate(&data->memory, data->array_count, sizeof(double));
  dataset->fields = siac_scope_allocate(&data->memory, data->array_count, sizeof *dataset->fields);
  return dataset->fields && dataset->partial_work ? SIAC_OK
                                                  : SIAC_FAIL_MEMORY(call->error, "the arrays");
}

siac_status siac_dataset_interpret(siac_dataset* dataset, const siac_input_options* options,
                                   const siac_execution* execution, siac_error* error) {
  SIAC_TRY(check_handle(dataset, error));
  forget_interpretation(dataset);
  dataset->cells_promised = 0;
  siac_call call;
  siac_status status =
      siac_call_begin(&call, &dataset->peers, execution, &dataset->messages, error);
  status = siac_call_end_together(&call,
                                  status == SIAC_OK ? interpret(&call, dataset, options) : status);
  if (status != SIAC_OK) {
    forget_interpretation(dataset);
  }
  return status;
}

int siac_dataset_messages(const siac_dataset* dataset, const siac_message** messages) {
  if (messages) {
    *messages = dataset ? dataset->messages.list : NULL;
  }
  return dataset ? dataset->messages.count : 0;
}

void siac_dataset_clear_messages(siac_dataset* dataset) {
  if (dataset) {
    siac_messages_clear(&dataset->messages);
  }
}

siac_status siac_dataset_grid(const siac_dataset* dataset, siac_grid* grid, siac_frame* frame,
                              siac_error* error) {
  SIAC_TRY(siac_check_interpreted(dataset, error));
  if (dataset->data.kind == SIAC_MESH_GENERAL) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The mesh has no Cartesian grid. Call siac_dataset_write_cells() for the "
                     "points that it is sampled at.");
  }
  if (frame) {
    *frame = dataset->data.frame;
  }
  return siac_hand_back(grid, &dataset->data.grid, sizeof *grid, "siac_grid", error);
}

int siac_dataset_part(const siac_dataset* dataset, int part, int part_count, siac_box* elements) {
  siac_range box[3] = {{0, 0}, {0, 0}, {0, 0}};
  if (dataset && dataset->fields && dataset->data.kind != SIAC_MESH_GENERAL) {
    siac_owned_box(dataset->data.grid.elements, part, part_count, box);
  }
  if (elements) {
    *elements = siac_ranges_box(box);
  }
  return !siac_ranges_are_empty(box);
}

int siac_dataset_array_count(const siac_dataset* dataset) {
  return dataset ? dataset->data.array_count : 0;
}

siac_status siac_dataset_describe(const siac_dataset* dataset, int array, siac_array_info* info,
                                  siac_error* error) {
  SIAC_TRY(check_array(dataset, array, error));
  const siac_dg_array* taken = &dataset->data.arrays[array];
  siac_array_info found = {.name = taken->name,
                           .rounding = taken->rounding,
                           .components = taken->components,
                           .basis = taken->element.basis,
                           .space = taken->element.space};
  memcpy(found.degree, taken->element.degree, dataset->data.grid.dimension * sizeof *found.degree);
  return siac_hand_back(info, &found, sizeof found, "siac_array_info", error);
}

siac_status siac_request_begin(siac_request* request, siac_call* call, siac_dataset* dataset,
                               int array, const siac_plan_options* options,
                               const siac_execution* execution, siac_error* error) {
  *call = (siac_call){0};
  SIAC_TRY(check_handle(dataset, error));
  SIAC_TRY(siac_call_begin(call, &dataset->peers, execution, &dataset->messages, error));
  SIAC_TRY(check_array(dataset, array, error));
  if (call->peers.count > 1 && call->peers.count != dataset->data.ranks) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The dataset was interpreted among other peers. Interpret it again.");
  }
  *request = (siac_request){call,
                            &dataset->data,
                            &dataset->data.arrays[array],
                            siac_plan_options_defaults(),
                            &dataset->backend_cache,
                            NULL};
  return siac_adopt(&request->options, sizeof request->options, options, "siac_plan_options",
                    error);
}

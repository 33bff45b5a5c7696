/* The kind of a dataset's mesh, and the cells on which it is sampled. */
#include "dataset/box_cells.h"
#include "dataset/dataset.h"
#include "mesh/placement.h"

siac_mesh_kind siac_dataset_kind(const siac_dataset* dataset, int* dimension, int64_t* elements,
                                 double bounds[6]) {
  const siac_dg_data* data = dataset && dataset->fields ? &dataset->data : NULL;
  const siac_unstructured* mesh = data ? data->mesh : NULL;
  const int general = data && data->kind == SIAC_MESH_GENERAL;
  if (dimension) {
    *dimension = mesh ? mesh->elements.dimension : (data && !general ? data->grid.dimension : 0);
  }
  if (elements) {
    *elements = mesh ? mesh->total : (data && !general ? siac_product3(data->grid.elements) : 0);
  }
  siac_bounding_box box = general && mesh ? mesh->bounds : siac_bounding_box_empty();
  for (int corner = 0; data && !general && corner < 8; ++corner) {
    double point[3];
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] = corner >> axis & 1 ? data->grid.upper[axis] : data->grid.lower[axis];
    }
    siac_point_into_space(&data->frame, data->grid.dimension, point);
    const siac_bounding_box at = siac_bounding_box_around(point, 0);
    siac_bounding_box_join(&box, &at);
  }
  for (int i = 0; bounds && i < 6; ++i) {
    bounds[i] = i % 2 ? box.upper[i / 2] : box.lower[i / 2];
  }
  return data ? data->kind : SIAC_MESH_UNSUPPORTED;
}

static siac_status check_has_cells(const siac_request* request, int has_arrays) {
  return has_arrays && (request->data->kind == SIAC_MESH_GENERAL || request->data->lagrange)
             ? SIAC_OK
             : SIAC_FAIL(request->call->error, SIAC_ERROR_ARGUMENT,
                         "An array is null, or the mesh is sampled on a grid. Give every array, or "
                         "call siac_dataset_grid().");
}

static siac_status count_cells(const siac_request* request, int parts, int64_t counts[3]) {
  SIAC_TRY(check_has_cells(request, counts != NULL));
  if (request->data->kind != SIAC_MESH_GENERAL) {
    return siac_box_cells_count(request->data, parts, counts, request->call->error);
  }
  const siac_subdivision* made = NULL;
  SIAC_TRY(siac_dg_subdivide(request->call, request->data, parts, &made));
  counts[0] = made->point_count;
  counts[1] = made->first_cell[made->mesh->owned];
  counts[2] = made->first_entry[made->mesh->owned];
  return SIAC_OK;
}

static siac_status write_cells(const siac_request* request, int parts,
                               const siac_grid_arrays* arrays) {
  siac_call* call = request->call;
  const siac_dg_data* data = request->data;
  const int general = data->kind == SIAC_MESH_GENERAL;
  const int empty = general ? data->mesh->owned == 0 : siac_ranges_are_empty(data->own);
  SIAC_TRY(check_has_cells(
      request,
      arrays->offsets && (empty || (arrays->points && arrays->connectivity && arrays->types))));
  if (!general) {
    return siac_box_cells_write(call, data, parts, arrays);
  }
  const siac_subdivision* made = NULL;
  SIAC_TRY(siac_dg_subdivide(call, data, parts, &made));
  return siac_subdivision_write(made, arrays, siac_call_phase(call, 0, 1), call->error);
}

siac_status siac_dataset_count_cells(siac_dataset* dataset, int samples_per_element,
                                     int64_t counts[3], const siac_execution* execution,
                                     siac_error* error) {
  siac_call call;
  siac_request request;
  const siac_status status =
      siac_request_begin(&request, &call, dataset, 0, NULL, execution, error);
  return siac_call_end(&call, status == SIAC_OK ? count_cells(&request, samples_per_element, counts)
                                                : status);
}

siac_status siac_dataset_write_cells(siac_dataset* dataset, int samples_per_element, double* points,
                                     int64_t* offsets, int64_t* connectivity, unsigned char* types,
                                     const siac_execution* execution, siac_error* error) {
  siac_call call;
  siac_request request;
  const siac_grid_arrays arrays = {points, offsets, connectivity, types};
  const siac_status status =
      siac_request_begin(&request, &call, dataset, 0, NULL, execution, error);
  return siac_call_end(
      &call, status == SIAC_OK ? write_cells(&request, samples_per_element, &arrays) : status);
}

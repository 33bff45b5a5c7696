/* The kind of a dataset's mesh, and the linear cells on which an unstructured one is sampled. */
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

/* End the call even if this fails. */
static siac_status subdivide(siac_call* call, siac_dataset* dataset, int samples_per_element,
                             int has_arrays, const siac_execution* execution,
                             const siac_subdivision** subdivision, siac_error* error) {
  siac_request request;
  SIAC_TRY(siac_request_begin(&request, call, dataset, 0, NULL, execution, error));
  if (request.data->kind != SIAC_MESH_GENERAL || !has_arrays) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "An array is null, or the mesh is sampled on a grid. Give every array, or call "
        "siac_dataset_grid().");
  }
  return siac_dg_subdivide(call, request.data, samples_per_element, subdivision);
}

siac_status siac_dataset_count_cells(siac_dataset* dataset, int samples_per_element,
                                     int64_t counts[3], const siac_execution* execution,
                                     siac_error* error) {
  siac_call call;
  const siac_subdivision* made = NULL;
  const siac_status status =
      subdivide(&call, dataset, samples_per_element, counts != NULL, execution, &made, error);
  if (status == SIAC_OK && counts) {
    counts[0] = made->point_count;
    counts[1] = made->first_cell[made->mesh->owned];
    counts[2] = made->first_entry[made->mesh->owned];
  }
  return siac_call_end(&call, status);
}

siac_status siac_dataset_write_cells(siac_dataset* dataset, int samples_per_element, double* points,
                                     int64_t* offsets, int64_t* connectivity, unsigned char* types,
                                     const siac_execution* execution, siac_error* error) {
  siac_call call;
  const siac_subdivision* made = NULL;
  const int empty = dataset && dataset->data.mesh && dataset->data.mesh->owned == 0;
  siac_status status =
      subdivide(&call, dataset, samples_per_element,
                offsets && (empty || (points && connectivity && types)), execution, &made, error);
  if (status == SIAC_OK) {
    status = siac_subdivision_write(made, &(siac_grid_arrays){points, offsets, connectivity, types},
                                    siac_call_phase(&call, 0, 1), error);
  }
  return siac_call_end(&call, status);
}

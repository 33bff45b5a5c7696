#include "filter/face/estimate/face.h"

#include "mesh/vectors.h"

/* A value from a wrong place is wrong by the slope times the distance. These weigh its square. */
static const double HARM = 2;
/* The slope along one axis says little of a rough field's at a face, so every miss meets every
 * slope. */
static const double CROSS_HARM = 3;
/* The field on a surface may be far steeper off it. */
static const double OFF_SURFACE_HARM = 30;

static siac_axis_map to_gauss_nodes(const siac_tensor_kit* kit, int count) {
  return siac_axis_map_of((const double*)kit->gauss[count].from_modes, count);
}

void siac_face_orient(siac_row_face* face) {
  const siac_estimator* estimator = face->estimator;
  siac_face_tangents tangents;
  siac_gather_tangents(estimator->mesh, estimator->kit, &face->row->slots[SIAC_OWN_SLOT].view,
                       face->side, &tangents);
  siac_jacobian mean = {0};
  memcpy(mean.tangent[0], tangents.across[0], sizeof *mean.tangent);
  memcpy(mean.tangent + 1, tangents.within, sizeof tangents.within);
  siac_jacobian_set_duals(estimator->mesh->dimension, &mean);
  face->length_squared = siac_dot(mean.tangent[0], mean.tangent[0]);
  memcpy(face->dual, mean.dual, sizeof mean.dual);
}

/* Takes a row's element to the face's Gauss nodes, as [entry][coordinate][node]. */
static void map_to_face(const siac_row_face* face, const siac_element_view* view,
                        siac_axis_map along_row, int order, double* results) {
  const siac_estimator* estimator = face->estimator;
  const siac_face_row* row = face->row;
  const siac_tensor map = siac_gather_map(estimator->mesh, view,
                                          row->slots[SIAC_OWN_SLOT].view.element, estimator->maps);
  siac_tensor_target target = {.dimension = estimator->mesh->dimension,
                               .maps = {along_row, to_gauss_nodes(estimator->kit, row->counts[1]),
                                        to_gauss_nodes(estimator->kit, row->counts[2])},
                               .order = order,
                               .is_map = 1,
                               .entry_stride = 3 * row->all_lines};
  target.results = results;
  siac_estimator_map(estimator, &map, target);
}

void siac_far_tangent(const siac_row_face* face, double* tangent) {
  map_to_face(face, &face->link.view, siac_end_slope_map(face->estimator->kit, !face->side), 0,
              tangent);
}

static double node_weight(const siac_row_face* face, int node) {
  const siac_axis_nodes* gauss = face->estimator->kit->gauss;
  const int* counts = face->row->counts;
  return gauss[counts[1]].weight[node % counts[1]] * gauss[counts[2]].weight[node / counts[1]];
}

void siac_face_frame(siac_row_face* face) {
  if (face->place) {
    return;
  }
  const siac_estimator* estimator = face->estimator;
  const int nodes = face->row->all_lines;
  face->place = estimator->frames + face->side * SIAC_FRAME_NUMBERS * nodes;
  face->duals = face->place + 12 * nodes;
  map_to_face(face, &face->row->slots[SIAC_OWN_SLOT].view, siac_end_map(estimator->kit, face->side),
              1, face->place);
  estimator->kit->loops->find_duals(estimator->mesh->dimension, nodes, face->place + 3 * nodes,
                                    face->duals);
}

/* Maps a tensor over the face, whose axes are the row's second and third. */
static void map_face(const siac_row_face* face, double* from, int to_nodes, int order, double* to) {
  const siac_tensor_kit* kit = face->estimator->kit;
  const int* counts = face->row->counts;
  siac_tensor_target target = {
      .dimension = 2, .order = order, .results = to, .entry_stride = face->row->all_lines};
  for (int axis = 0; axis < 2; ++axis) {
    const siac_axis_nodes* gauss = kit->gauss + counts[1 + axis];
    target.maps[axis] = to_nodes ? to_gauss_nodes(kit, gauss->count)
                                 : siac_axis_map_of((const double*)gauss->to_modes, gauss->count);
  }
  siac_estimator_map(face->estimator, &(siac_tensor){{counts[1], counts[2], 1}, from}, target);
}

/* The square of a vector's part that leaves a curved line or surface. */
static double square_off_mesh(int dimension, const double* dual, const double vector[3]) {
  double across[3];
  if (dimension == 1) {
    siac_cross(dual, vector, across);
    return siac_dot(across, across) / siac_dot(dual, dual);
  }
  siac_cross(dual, dual + 3, across);
  const double off = siac_dot(across, vector);
  return dimension == 2 ? off * off / siac_dot(across, across) : 0;
}

double siac_slope_along_row(siac_row_face* face, const double* directions, double* values,
                            double* slopes) {
  const int nodes = face->row->all_lines;
  const int dimension = face->estimator->mesh->dimension;
  double* at_nodes = face->estimator->nodal;
  double* slopes_at_nodes = at_nodes + 3 * nodes;
  double off_mesh = 0;
  siac_face_frame(face);
  map_face(face, values, 1, 1, at_nodes);
  map_face(face, slopes, 1, 0, slopes_at_nodes);
  for (int node = 0; node < nodes; ++node) {
    const double direction[3] = {directions[node], directions[nodes + node],
                                 directions[2 * nodes + node]};
    double dual[9];
    for (int i = 0; i < 9; ++i) {
      dual[i] = i < 3 * dimension ? face->duals[i * nodes + node] : 0;
    }
    double forward = siac_dot(dual, direction);
    if (face->estimator->mesh->mesh->bent) { /* unfold the surface */
      const double off = square_off_mesh(dimension, dual, direction);
      forward = sqrt(forward * forward + off * siac_dot(dual, dual));
      off_mesh += node_weight(face, node) * off;
    }
    slopes_at_nodes[node] =
        (slopes_at_nodes[node] - siac_dot(dual + 3, direction) * at_nodes[nodes + node] -
         siac_dot(dual + 6, direction) * at_nodes[2 * nodes + node]) /
        forward;
  }
  map_face(face, slopes_at_nodes, 0, 0, slopes);
  return off_mesh;
}

void siac_miss_add(const siac_row_face* face, const double displacement[3], double weight,
                   siac_miss* miss) {
  for (int axis = 0; axis < 3; ++axis) {
    const double along = siac_dot(face->dual[axis], displacement);
    miss->along[axis] += weight * along * along;
  }
  if (face->estimator->mesh->mesh->bent) {
    miss->off += weight * square_off_mesh(face->estimator->mesh->dimension,
                                          (const double*)face->dual, displacement);
  }
}

/* The data do not show their slope off a surface, so it is taken to be like that within it. */
double siac_miss_harm(const siac_row_face* face, const siac_miss* miss, int component) {
  const double all = miss->along[0] + miss->along[1] + miss->along[2];
  double harm = 0;
  for (int axis = 0; axis < 3; ++axis) {
    harm += siac_judged(face->estimator, (const double*)face->row->steepness + axis, 3, component) *
            (miss->along[axis] + CROSS_HARM * all +
             OFF_SURFACE_HARM * miss->off * siac_dot(face->dual[axis], face->dual[axis]));
  }
  return HARM * harm;
}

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

void siac_face_geometry(const siac_row_face* face, const siac_element_view* view, int side,
                        double* jets) {
  const siac_estimator* estimator = face->estimator;
  const siac_face_row* row = face->row;
  siac_tensor map[3];
  siac_gather_map(estimator->mesh, view, row->slots[SIAC_OWN_SLOT].view.element, estimator->maps,
                  map);
  for (int i = 0; i < 3; ++i) {
    siac_estimator_map(
        estimator, map + i,
        (siac_tensor_target){.dimension = estimator->mesh->dimension,
                             .maps = {siac_end_map(estimator->kit, side),
                                      to_gauss_nodes(estimator->kit, row->counts[1]),
                                      to_gauss_nodes(estimator->kit, row->counts[2])},
                             .order = 1,
                             .results = jets + 4 * i * row->lines,
                             .entry_stride = row->lines});
  }
}

static double node_weight(const siac_row_face* face, int node) {
  const siac_axis_nodes* gauss = face->estimator->kit->gauss;
  const int* counts = face->row->counts;
  return gauss[counts[1]].weight[node % counts[1]] * gauss[counts[2]].weight[node / counts[1]];
}

void siac_face_frame(siac_row_face* face) {
  if (face->framed) {
    return;
  }
  const int lines = face->row->lines;
  const int dimension = face->estimator->mesh->dimension;
  double* jets = face->estimator->frames;
  face->framed = 1;
  face->place = jets + 12 * lines;
  face->duals = face->place + 3 * lines;
  siac_face_geometry(face, &face->row->slots[SIAC_OWN_SLOT].view, face->side, jets);
  siac_jacobian mean = {0};
  siac_jacobian at = {0};
  for (int node = 0; node < lines; ++node) {
    for (int i = 0; i < 3; ++i) {
      face->place[i * lines + node] = jets[4 * i * lines + node];
      for (int axis = 0; axis < dimension; ++axis) {
        at.tangent[axis][i] = jets[(4 * i + 1 + axis) * lines + node];
      }
    }
    const double weight = node_weight(face, node);
    for (int axis = 0; axis < dimension; ++axis) {
      siac_add_scaled(mean.tangent[axis], weight, at.tangent[axis]);
    }
    siac_jacobian_set_duals(dimension, &at);
    memcpy(face->duals + 9 * node, at.dual, sizeof at.dual);
  }
  siac_jacobian_set_duals(dimension, &mean);
  memcpy(face->tangent, mean.tangent, sizeof mean.tangent);
  memcpy(face->dual, mean.dual, sizeof mean.dual);
}

/* Maps a tensor over the face, whose axes are the row's second and third. */
static void map_face(const siac_row_face* face, double* from, int to_nodes, int order, double* to) {
  const siac_tensor_kit* kit = face->estimator->kit;
  const int* counts = face->row->counts;
  siac_tensor_target target = {
      .dimension = 2, .order = order, .results = to, .entry_stride = face->row->lines};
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

double siac_slope_along_row(siac_row_face* face, const double* directions, int64_t direction_stride,
                            double* values, double* slopes) {
  const int lines = face->row->lines;
  const int bent = face->estimator->mesh->mesh->bent;
  double* at_nodes = face->estimator->nodal;
  double* slopes_at_nodes = at_nodes + 3 * lines;
  double off_mesh = 0;
  siac_face_frame(face);
  map_face(face, values, 1, 1, at_nodes);
  map_face(face, slopes, 1, 0, slopes_at_nodes);
  for (int node = 0; node < lines; ++node) {
    const double* dual = face->duals + 9 * node;
    const double direction[3] = {directions[node], directions[direction_stride + node],
                                 directions[2 * direction_stride + node]};
    double forward = siac_dot(dual, direction);
    if (bent) { /* unfold the surface */
      const double off = square_off_mesh(face->estimator->mesh->dimension, dual, direction);
      forward = sqrt(forward * forward + off * siac_dot(dual, dual));
      off_mesh += node_weight(face, node) * off;
    }
    slopes_at_nodes[node] =
        (slopes_at_nodes[node] - siac_dot(dual + 3, direction) * at_nodes[lines + node] -
         siac_dot(dual + 6, direction) * at_nodes[2 * lines + node]) /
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
    harm += siac_judged(face, (const double*)face->row->steepness + axis, 3, component) *
            (miss->along[axis] + CROSS_HARM * all +
             OFF_SURFACE_HARM * miss->off * siac_dot(face->dual[axis], face->dual[axis]));
  }
  return HARM * harm;
}

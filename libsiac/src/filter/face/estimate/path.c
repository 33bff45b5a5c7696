#include "filter/face/estimate/path.h"

/* A path may leave an element by this many of its widths. */
static const double PATH_REACH = 1;
/* Off the mesh's lines the solver's errors follow no model, so the variances are this much larger.
 */
static const double NARROW_DISTRUST = 7;
static const double WIDE_DISTRUST = 12;

/* An element is sampled at its Gauss lattice, [line][node along the row], as moved to the paths. */
typedef struct path_sampling {
  siac_row_face* face;
  const siac_row_window* window;
  const siac_axis_nodes* gauss[3];
  int size; /* of that lattice */
  siac_tensor maps[SIAC_WIDEST_WINDOW];
  /* The paths' parameter at the nodes. It is 0 at the face. */
  double parameters[SIAC_WIDEST_WINDOW][SIAC_FACE_MAX_COUNT];
  double* places;       /* [element][coordinate][point], on the mesh's lines */
  double* coefficients; /* [power less 1][coordinate][line], of the paths */
  siac_miss miss;
} path_sampling;

static void find_places(path_sampling* job) {
  const siac_estimator* estimator = job->face->estimator;
  const siac_face_row* row = job->face->row;
  siac_tensor_target target = {
      .dimension = estimator->mesh->dimension, .is_map = 1, .results = job->places};
  for (int axis = 0; axis < 3; ++axis) {
    target.maps[axis] =
        siac_axis_map_of((const double*)job->gauss[axis]->from_modes, row->counts[axis]);
  }
  for (int element = 0; element < job->window->count; ++element) {
    const double* edges = job->window->edges + element;
    job->maps[element] = siac_gather_map(
        estimator->mesh, &row->slots[job->window->first + element].view,
        row->slots[SIAC_OWN_SLOT].view.element, estimator->maps + element * estimator->room);
    siac_estimator_map(estimator, job->maps + element, target);
    target.results += 3 * job->size;
    for (int node = 0; node < row->counts[0]; ++node) {
      job->parameters[element][node] =
          edges[0] + (edges[1] - edges[0]) * job->gauss[0]->position[node] - job->face->side;
    }
  }
}

/* Least squares, by the normal equations. */
static void fit_paths(const path_sampling* job) {
  const int n = job->face->row->counts[0];
  const int lines = job->face->row->all_lines;
  double moments[5] = {0, 0, 0, 0, 0};
  for (int point = 0; point < job->window->count * n; ++point) {
    double term = job->gauss[0]->weight[point % n];
    for (int power = 0; power < 5; ++power, term *= job->parameters[point / n][point % n]) {
      moments[power] += term;
    }
  }
  const int parabola = job->window->count > 2;
  const double determinant = moments[2] * moments[4] - moments[3] * moments[3];
  memset(job->coefficients, 0, 6 * (size_t)lines * sizeof *job->coefficients);
  for (int element = 0; element < job->window->count; ++element) {
    for (int node = 0; node < n; ++node) {
      const double s = job->parameters[element][node];
      const double weight = job->gauss[0]->weight[node] * s;
      const double linear =
          weight * (parabola ? (moments[4] - moments[3] * s) / determinant : 1 / moments[2]);
      const double quadratic = parabola ? weight * (moments[2] * s - moments[3]) / determinant : 0;
      const double* places = job->places + 3 * element * job->size + node;
      for (int i = 0; i < 3 * lines; ++i) {
        const double way = places[i * n] - job->face->place[i];
        job->coefficients[i] += linear * way;
        job->coefficients[3 * lines + i] += quadratic * way;
      }
    }
  }
}

/* Sets the reference coordinates at which an element meets the paths. */
static void meet_paths(path_sampling* job, int element, const siac_scattered* xi) {
  const siac_estimator* estimator = job->face->estimator;
  const int* counts = job->face->row->counts;
  const int lines = job->face->row->all_lines;
  double* places = job->places + 3 * element * job->size;
  const siac_scattered targets = {job->size, {places, places + job->size, places + 2 * job->size}};
  const double* s = job->parameters[element];
  for (int i = 0; i < 3 * lines; ++i) {
    for (int node = 0; node < counts[0]; ++node) {
      places[i * counts[0] + node] =
          job->face->place[i] +
          s[node] * (job->coefficients[i] + s[node] * job->coefficients[3 * lines + i]);
    }
  }
  for (int z = 0, point = 0; z < counts[2]; ++z) {
    for (int y = 0; y < counts[1]; ++y) {
      for (int x = 0; x < counts[0]; ++x, ++point) {
        xi->along[0][point] = job->gauss[0]->position[x];
        xi->along[1][point] = job->gauss[1]->position[y];
        xi->along[2][point] = job->gauss[2]->position[z];
      }
    }
  }
  estimator->kit->loops->invert(&estimator->kit->recurrence, job->maps + element,
                                estimator->mesh->dimension, PATH_REACH, xi, &targets);
  for (int point = 0; point < job->size; ++point) {
    const double* missed = places + point;
    siac_miss_add(job->face, (double[3]){missed[0], missed[job->size], missed[2 * job->size]},
                  1.0 / job->size, &job->miss);
  }
}

/* The own element's samples at the face, [order of derivative][side][line]. */
static double* sampled_traces(const path_sampling* job, int component) {
  const siac_estimator* estimator = job->face->estimator;
  return estimator->traces + 4 * (estimator->components + component) * job->face->row->all_lines;
}

/* Sets an element's modes along the paths, in the estimator's window. */
static void sample_element(path_sampling* job, int element, const siac_scattered* xi) {
  const siac_estimator* estimator = job->face->estimator;
  const siac_tensor_kit* kit = estimator->kit;
  const siac_face_row* row = job->face->row;
  const int* counts = row->counts;
  const int slot = job->window->first + element;
  const siac_tensor data = {{counts[0], counts[1], counts[2]}, estimator->nodal};
  const siac_gathering into_data = siac_gathering_into(&data);
  siac_tensor samples = data;
  samples.modes = job->places + 3 * element * job->size;
  siac_tensor_target to_modes = {.dimension = estimator->mesh->dimension,
                                 .results = samples.modes + job->size};
  for (int axis = 0; axis < 3; ++axis) {
    to_modes.maps[axis] = siac_axis_map_of((const double*)job->gauss[axis]->to_modes, counts[axis]);
  }
  for (int c = 0; c < estimator->components; ++c) {
    siac_row_gather_data(estimator, row, &row->slots[slot].view, c, &into_data);
    kit->loops->evaluate(&kit->recurrence, &data, xi, samples.modes);
    siac_estimator_map(estimator, &samples, to_modes);
    for (int line = 0; line < row->lines.count; ++line) {
      memcpy(estimator->window +
                 ((c * row->lines.count + line) * job->window->count + element) * counts[0],
             to_modes.results + siac_line_index(row, line) * counts[0],
             (size_t)counts[0] * sizeof(double));
    }
    for (int i = job->face->side; slot == SIAC_OWN_SLOT && i < 4; i += 2) {
      siac_multiply(kit, row->all_lines, counts[0], 1, to_modes.results, counts[0],
                    (const double*)kit->ends + i, 4, sampled_traces(job, c) + i * row->all_lines,
                    1);
    }
  }
}

/* The estimates are changes of the samples, along the paths. Makes them changes of the data. */
static void return_to_row(const path_sampling* job, int component, double* changes) {
  siac_row_face* face = job->face;
  const siac_face_row* row = face->row;
  double* values = sampled_traces(job, component) + face->side * row->all_lines;
  double* traces[2] = {values, values + 2 * row->all_lines};
  for (int line = 0; line < row->lines.count; ++line) {
    for (int order = 0; order < 2; ++order) {
      traces[order][siac_line_index(row, line)] += changes[line * face->estimates + order];
    }
  }
  siac_slope_along_row(face, job->coefficients, traces[0], traces[1]);
  for (int line = 0; line < row->lines.count; ++line) {
    const int index = siac_line_index(row, line);
    for (int order = 0; order < 2; ++order) {
      changes[line * face->estimates + order] =
          traces[order][index] - siac_own_trace(face, component, order)[index];
    }
  }
}

void siac_path_candidate(siac_row_face* face, const siac_row_window* window,
                         siac_candidate_change* candidate) {
  const siac_estimator* estimator = face->estimator;
  const int* counts = face->row->counts;
  const siac_axis_nodes* gauss = estimator->kit->gauss;
  path_sampling job = {.face = face,
                       .window = window,
                       .gauss = {gauss + counts[0], gauss + counts[1], gauss + counts[2]},
                       .size = siac_tensor_size(counts),
                       .places = estimator->points};
  double* free_room = job.places + 3 * window->count * job.size;
  const siac_scattered xi = {job.size, {free_room, free_room + job.size, free_room + 2 * job.size}};
  job.coefficients = free_room + 3 * job.size;
  siac_face_frame(face);
  find_places(&job);
  fit_paths(&job);
  for (int element = 0; element < window->count; ++element) {
    meet_paths(&job, element, &xi);
    sample_element(&job, element, &xi);
  }
  siac_window_estimate(face, window, estimator->window, window->count * counts[0], candidate, NULL);
  for (int c = 0; c < estimator->components; ++c) {
    return_to_row(&job, c, candidate->changes + c * face->row->lines.count * face->estimates);
    candidate->variance[c] = (window->count > 2 ? WIDE_DISTRUST : NARROW_DISTRUST) *
                             (candidate->variance[c] + siac_miss_harm(face, &job.miss, c));
  }
}

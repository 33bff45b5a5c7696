#include "mesh/faces.h"

#include "base/integers.h"
#include "base/values.h"
#include "mesh/location.h"
#include "mesh/periodic.h"
#include "mesh/vectors.h"

enum { SAMPLED_ELEMENTS = 512, SAMPLED_SEAM_FACES = 64 };
/* From the middle of a face towards each corner, as far as Gauss points lie. */
static const double TOWARDS_CORNER = 0.577;
/* From the face towards the element's centre: where a neighbour's polynomial shows a kink. */
static const double INWARDS = 0.1;
/* How many times their rounding two equal polynomials can differ by. */
static const double NOISE_FACTOR = 16;

static int take_neighbour(void* context, const siac_location* near, double depth) {
  (void)depth;
  *(siac_location*)context = *near;
  return 1;
}

/* Sets the norms of the difference between two locations' values, and of the first's. Returns how
 * large a difference the rounding of the values and of the coordinates can explain. */
static double compare(const siac_unstructured* mesh, const siac_polynomials* data, double rounding,
                      const siac_location sides[2], double* jump, double* size) {
  double modes[2][SIAC_MAX_ELEMENT_NODES];
  for (int side = 0; side < 2; ++side) {
    const int type = mesh->elements.type_of[sides[side].element];
    siac_modes_at(&mesh->elements.types[type].nodes.modes, data->count[type], sides[side].xi,
                  modes[side], NULL);
  }
  double noise = *jump = *size = 0;
  for (int c = 0; c < data->components; ++c) {
    double values[2] = {0, 0};
    for (int side = 0; side < 2; ++side) {
      const int64_t element = sides[side].element;
      const double* numbers = siac_polynomial_of(data, element, c);
      for (int mode = 0; mode < data->count[mesh->elements.type_of[element]]; ++mode) {
        values[side] += numbers[SIAC_FIRST_MODE + mode] * modes[side][mode];
      }
      const double off = mesh->elements.tolerance[element];
      noise += NOISE_FACTOR * fmax(rounding, 1e-14) *
                   fmax(fabs(numbers[SIAC_LEAST]), fabs(numbers[SIAC_GREATEST])) +
               (off > 1.5e-6 ? off : 1e-10) * (numbers[SIAC_GREATEST] - numbers[SIAC_LEAST]);
    }
    *jump = hypot(*jump, values[0] - values[1]);
    *size = hypot(*size, values[0]);
  }
  return noise;
}

static void add_point(const siac_unstructured* mesh, const siac_polynomials* data, double rounding,
                      siac_location on_face, int on_seam, siac_face_survey* survey) {
  const siac_element_map map = siac_element_map_of(&mesh->elements, on_face.element);
  siac_location sides[2] = {on_face, {-1, {0, 0, 0}}};
  double x[3];
  siac_element_point(&map, on_face.xi, x);
  siac_visit_neighbours(mesh, on_face.element, x, 4 * mesh->elements.tolerance[on_face.element],
                        take_neighbour, sides + 1);
  double jump = 0;
  double size = 0;
  const double noise = sides[1].element < 0 || siac_is_image(mesh, sides[1].element) != on_seam
                           ? NAN
                           : compare(mesh, data, rounding, sides, &jump, &size);
  if (!isfinite(noise + jump + size)) {
    return;
  }
  survey->points += 1;
  survey->jumps += jump > noise;
  survey->jump = hypot(survey->jump, jump);
  survey->largest_jump = fmax(survey->largest_jump, jump);
  survey->size = hypot(survey->size, size);
  if (jump <= noise && !on_seam) {
    for (int axis = 0; axis < 3; ++axis) {
      sides[0].xi[axis] += INWARDS * (map.cell->centre[axis] - on_face.xi[axis]);
    }
    const siac_element_map other = siac_element_map_of(&mesh->elements, sides[1].element);
    siac_element_point(&map, sides[0].xi, x);
    if (isfinite(siac_element_invert(&other, x, sides[1].xi)) &&
        siac_reference_depth(other.cell, sides[1].xi) > -INWARDS) {
      compare(mesh, data, rounding, sides, &jump, &size);
      survey->kinks += jump > 4 * noise;
    }
  }
}

/* A point of a face, towards the corner whose turn it is. */
static siac_location point_on_face(const siac_reference* cell, int64_t element, unsigned corners,
                                   int64_t turn) {
  const int count = __builtin_popcount(corners);
  siac_location at = {element, {0, 0, 0}};
  for (int c = 0, seen = 0; c < cell->corners; ++c) {
    if (corners >> c & 1) {
      const int* corner = cell->corner[c];
      const double weight =
          (1 - TOWARDS_CORNER) / count + (seen++ == turn % count ? TOWARDS_CORNER : 0);
      siac_add_scaled(at.xi, weight, (double[3]){corner[0], corner[1], corner[2]});
    }
  }
  return at;
}

siac_face_survey siac_survey_faces(const siac_unstructured* mesh, const siac_polynomials* data,
                                   double rounding) {
  siac_face_survey survey = {0};
  const int64_t draws = siac_min(mesh->owned, SAMPLED_ELEMENTS);
  for (int64_t draw = 0; draw < draws; ++draw) {
    const int64_t element = siac_sample_index(draw, draws, mesh->owned);
    const siac_reference* cell = siac_element_map_of(&mesh->elements, element).cell;
    for (int face = 0; face < cell->faces; ++face) {
      const siac_location at = point_on_face(cell, element, siac_reference_face(cell, face), draw);
      add_point(mesh, data, rounding, at, 0, &survey);
    }
  }
  return survey;
}

/* The corners of an element's face at the upper end of a periodic axis, or 0. */
static unsigned face_on_seam(const siac_unstructured* mesh, int64_t element, int axis) {
  const siac_element_map map = siac_element_map_of(&mesh->elements, element);
  const double end = mesh->bounds.upper[axis];
  const double reach =
      4 * mesh->elements.tolerance[element] * (end - mesh->vertices.centre[element][axis]);
  unsigned corners = 0;
  for (int c = 0; c < map.cell->corners; ++c) {
    corners |= (unsigned)(map.corners[c][axis] >= end - reach) << c;
  }
  for (int face = 0; corners && face < map.cell->faces; ++face) {
    if (siac_reference_face(map.cell, face) == corners) {
      return corners;
    }
  }
  return 0;
}

siac_face_survey siac_survey_seam(const siac_unstructured* mesh, const siac_polynomials* data,
                                  double rounding, int axis) {
  int64_t faces = 0;
  for (int64_t element = 0; element < mesh->owned; ++element) {
    faces += face_on_seam(mesh, element, axis) != 0;
  }
  siac_face_survey survey = {0};
  const int64_t draws = siac_min(faces, SAMPLED_SEAM_FACES);
  for (int64_t element = 0, seen = 0, draw = 0; draw < draws; ++element) {
    const unsigned corners = face_on_seam(mesh, element, axis);
    if (corners && seen++ == siac_sample_index(draw, draws, faces)) {
      const siac_reference* cell = siac_element_map_of(&mesh->elements, element).cell;
      add_point(mesh, data, rounding, point_on_face(cell, element, corners, draw++), 1, &survey);
    }
  }
  return survey;
}

/* Whether elements join too well, and whether the ends of an axis join at all. */
#include "base/error.h"
#include "import/inspect/faces.h"
#include "siac/inspect.h"

#include <math.h>

enum { INNER_DRAWS = 128, PLANE_DRAWS = 24, FEWEST_ELEMENTS = 4 };
/* Kinks this many times the jumps do not come from a DG solver. */
static const double CONTINUOUS = 1000;
/* A seam is like the other faces within the first factor, and unlike them beyond the second. */
static const double ALIKE = 3;
static const double UNLIKE = 10;

siac_status siac_inspect_continuity(const siac_grid* grid, const siac_element* element,
                                    const siac_coefficients* data, double rounding, int* continuous,
                                    siac_error* error) {
  if (!continuous) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The result is null. Give it an address.");
  }
  siac_subject subject;
  const siac_status status = siac_subject_adopt(&subject, grid, element, data, error);
  if (status == SIAC_OK) {
    const siac_face_measures faces =
        siac_measure_faces(&subject, SIAC_EVERY_AXIS, SIAC_INNER_FACES, INNER_DRAWS);
    const double noise = siac_jump_noise(&faces, rounding);
    *continuous =
        faces.jump <= noise && faces.kink > CONTINUOUS * faces.jump && faces.kink > ALIKE * noise;
  }
  siac_subject_release(&subject);
  return status;
}

static siac_face_measures measure_plane(const siac_subject* subject, int axis, int64_t plane) {
  return siac_measure_faces(subject, axis, plane, PLANE_DRAWS);
}

static int is_smooth(const siac_subject* subject, int axis, const siac_face_measures* seam,
                     const siac_face_measures* inner, double noise) {
  const siac_face_measures first = measure_plane(subject, axis, 0);
  const siac_face_measures last = measure_plane(subject, axis, subject->grid.elements[axis] - 2);
  const double step = fmax(first.step, last.step);
  const int varies = step > inner->step / UNLIKE && step > 100 * noise;
  /* Where a field is mirrored, not periodic, its slope jumps by about a step. */
  const int degree = subject->element.degree[axis];
  const double slope_jump = seam->kink * (degree + 1) * (degree + 2) / 2;
  return degree > 0 && varies && seam->jump < step / ALIKE && slope_jump < 0.6 * step &&
         seam->jump <= ALIKE * fmax(inner->jump, fmax(first.jump, last.jump)) + noise &&
         seam->kink <= ALIKE * fmax(inner->kink, fmax(first.kink, last.kink)) + noise;
}

/* A jump as large anywhere inside shows that the field has shocks, and one may be on the seam. */
static int is_broken(const siac_subject* subject, int axis, const siac_face_measures* seam,
                     const siac_face_measures* inner, double noise) {
  const double limit = seam->jump / UNLIKE;
  int broken = limit > inner->jump && limit > UNLIKE * noise && limit > 1e-4 * inner->spread;
  for (int64_t plane = 0; broken && plane + 1 < subject->grid.elements[axis]; ++plane) {
    broken = measure_plane(subject, axis, plane).jump < limit;
  }
  return broken;
}

static siac_seam judge_seam(const siac_subject* subject, int axis, double rounding) {
  const int64_t elements = subject->grid.elements[axis];
  if (elements < FEWEST_ELEMENTS) {
    return SIAC_SEAM_UNCLEAR;
  }
  const siac_face_measures seam = measure_plane(subject, axis, elements - 1);
  const siac_face_measures inner =
      siac_measure_faces(subject, axis, SIAC_INNER_FACES, 2 * PLANE_DRAWS);
  const double noise = siac_jump_noise(&inner, rounding);
  if (is_smooth(subject, axis, &seam, &inner, noise)) {
    return SIAC_SEAM_SMOOTH;
  }
  return subject->grid.periodic[axis] && is_broken(subject, axis, &seam, &inner, noise)
             ? SIAC_SEAM_BROKEN
             : SIAC_SEAM_UNCLEAR;
}

siac_status siac_inspect_seams(const siac_grid* grid, const siac_element* element,
                               const siac_coefficients* data, double rounding, siac_seam seams[3],
                               siac_error* error) {
  if (!seams) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The result is null. Give it an address.");
  }
  siac_subject subject;
  const siac_status status = siac_subject_adopt(&subject, grid, element, data, error);
  for (int axis = 0; axis < 3; ++axis) {
    seams[axis] = status == SIAC_OK ? judge_seam(&subject, axis, rounding) : SIAC_SEAM_UNCLEAR;
  }
  siac_subject_release(&subject);
  return status;
}

#include "siac/jumps.h"

#include "base/error.h"
#include "import/inspect/faces.h"

enum { DRAWS = 1 << 16 };

siac_status siac_jumps_measure(const siac_grid* grid, const siac_element* element,
                               const siac_coefficients* data, double* jump, double* size,
                               siac_error* error) {
  if (!jump || !size) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "A result is null. Give it an address.");
  }
  siac_subject subject;
  const siac_status status = siac_subject_adopt(&subject, grid, element, data, error);
  if (status == SIAC_OK) {
    const siac_face_measures faces =
        siac_measure_faces(&subject, SIAC_EVERY_AXIS, SIAC_INNER_FACES, DRAWS);
    *jump = faces.jump / subject.scale;
    *size = faces.size / subject.scale;
  }
  siac_subject_release(&subject);
  return status;
}

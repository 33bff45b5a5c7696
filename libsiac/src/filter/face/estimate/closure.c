#include "filter/face/estimate/closure.h"

#include "filter/face/estimate/triangular.h"

/* An element takes the estimated modes. Its top four then change so that it meets the values and
 * the slopes at both its faces. */
static void fill_closure(const siac_tensor_kit* kit, int degree, siac_closure* closure) {
  const int count = closure->count = siac_filtered_count(degree);
  const double(*ends)[4] = (const double(*)[4])kit->ends;
  double system[4][8];
  double inverse[4][4];
  double solutions[4][4]; /* [top mode][condition] */
  for (int i = 0; i < 16; ++i) {
    system[i / 4][i % 4] = ends[count - 4 + i % 4][i / 4];
    system[i / 4][4 + i % 4] = i / 4 == i % 4;
  }
  siac_triangulate(kit, 4, 8, 4, (double*)system);
  siac_invert_triangle(kit, 4, (double*)system, 8, (double*)inverse);
  siac_multiply(kit, 4, 4, 4, (double*)inverse, 4, (double*)system + 4, 8, (double*)solutions, 4);
  for (int mode = 0; mode < count; ++mode) {
    closure->of_modes[mode][mode] = 1;
  }
  for (int top = 0; top < 4; ++top) {
    for (int condition = 0; condition < 4; ++condition) {
      closure->of_face[condition / 2][condition % 2][count - 4 + top] = solutions[top][condition];
      for (int mode = 0; mode < count; ++mode) {
        closure->of_modes[mode][count - 4 + top] -=
            ends[mode][condition] * solutions[top][condition];
      }
    }
  }
}

void siac_closures_fill(siac_face_tables* tables) {
  for (int degree = 0; degree <= SIAC_FACE_MAX_DEGREE; ++degree) {
    fill_closure(&tables->kit, degree, tables->closures + degree);
  }
}

/* The surer face has more say in the element's modes. */
void siac_close_element(const siac_row_face faces[2], int component, double* lines) {
  const siac_estimator* estimator = faces->estimator;
  const siac_face_row* row = faces->row;
  const int estimates = siac_estimate_count(row->counts[0] - 1);
  const siac_closure* closure = estimator->tables->closures + row->counts[0] - 1;
  const double both = faces[0].blend.variance[component] + faces[1].blend.variance[component];
  for (int side = 0; side < 2; ++side) {
    const double say = both > 0 ? faces[!side].blend.variance[component] / both : 0.5;
    double matrix[SIAC_ELEMENT_MODES + SIAC_FACE_MAX_COUNT][SIAC_FACE_MAX_COUNT];
    for (int estimate = 0; estimate < estimates; ++estimate) {
      for (int mode = 0; mode < closure->count; ++mode) {
        matrix[estimate][mode] = estimate < SIAC_ELEMENT_MODES
                                     ? closure->of_face[estimate][side][mode]
                                     : say * closure->of_modes[estimate - SIAC_ELEMENT_MODES][mode];
      }
    }
    estimator->kit->loops->multiply(&(siac_matrix_product){
        row->lines.count, estimates, closure->count,
        faces[side].blend.changes + component * row->lines.count * estimates, estimates, 1,
        (double*)matrix, SIAC_FACE_MAX_COUNT, lines, closure->count, side});
  }
}

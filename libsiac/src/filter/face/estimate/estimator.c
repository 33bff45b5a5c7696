#include "filter/face/estimate/estimator.h"

#include "base/integers.h"
#include "base/memory.h"

int siac_estimator_allocate(siac_estimator* estimator, int count) {
  const int64_t side = siac_max(count, estimator->mesh->geometry_count);
  int64_t face = 1;
  for (int axis = 1; axis < estimator->mesh->dimension; ++axis) {
    face *= side;
  }
  const int64_t room = face * side;
  estimator->room = 3 * room;
  const int64_t lines = SIAC_GROUP_COMPONENTS * face + 3 * SIAC_BEND_LINES;
  const int64_t jumps = (SIAC_WIDEST_WINDOW - 1) * side;
  const int64_t estimates = siac_estimate_count((int)side);
  const struct {
    double** array;
    int64_t size;
  } arrays[] = {
      {&estimator->tensor_scratch, 2 * estimator->room},
      {&estimator->row, lines * SIAC_ROW_SLOTS * side},
      {&estimator->window, lines * SIAC_WIDEST_WINDOW * side},
      {&estimator->jumps, lines * jumps},
      {&estimator->traces, 2 * lines * 4},
      {&estimator->face_jumps, 2 * lines * 2},
      {&estimator->grams, (SIAC_GROUP_COMPONENTS + 2) * jumps * jumps},
      {&estimator->gain, jumps * siac_max(estimates, 2 * SIAC_MODELS) + jumps * estimates},
      {&estimator->candidates, SIAC_MOST_CANDIDATES * lines * estimates},
      {&estimator->asked, 2 * lines * estimates},
      {&estimator->frames, 2 * SIAC_FRAME_NUMBERS * face},
      {&estimator->nodal, SIAC_GROUP_COMPONENTS * room + 12 * face},
      {&estimator->maps, SIAC_WIDEST_WINDOW * 3 * room},
      {&estimator->points, (SIAC_WIDEST_WINDOW + 1) * 3 * room + 9 * face}};
  int allocated = 1;
  for (size_t i = 0; allocated && i < sizeof arrays / sizeof *arrays; ++i) {
    *arrays[i].array =
        siac_scope_adopt(&estimator->memory, siac_allocate_aligned(arrays[i].size, sizeof(double)));
    allocated = *arrays[i].array != NULL;
  }
  return allocated;
}

void siac_estimator_release(siac_estimator* estimator) {
  siac_scope_clear(&estimator->memory);
  free(estimator->spare);
  estimator->spare = NULL;
}

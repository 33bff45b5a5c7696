#include "import/interpret/excerpt.h"

#include "base/collectives.h"

void siac_choose_excerpt(const siac_call* call, const siac_grid* grid, int whole_axis,
                         siac_range box[3]) {
  const int64_t* elements = grid->elements;
  siac_ranges_whole(box, elements);
  if (call->peers.rank > 0) {
    siac_ranges_clear(box);
  }
  while (!siac_is_alone(call) && siac_ranges_volume(box) > SIAC_EXCERPT_ELEMENTS) {
    int longest = 0;
    int64_t length = 1;
    for (int axis = 0; axis < 3; ++axis) {
      if (axis != whole_axis && siac_range_length(box[axis]) > length) {
        longest = axis;
        length = siac_range_length(box[axis]);
      }
    }
    if (length == 1) {
      break;
    }
    box[longest].first = (elements[longest] - (length + 1) / 2) / 2;
    box[longest].end = box[longest].first + (length + 1) / 2;
  }
}

siac_status siac_fetch_excerpt(siac_call* call, const siac_dg_data* data, int whole_axis,
                               siac_dg_data* excerpt) {
  *excerpt = *data;
  if (siac_is_alone(call)) {
    return SIAC_OK;
  }
  siac_range box[3];
  siac_choose_excerpt(call, &data->grid, whole_axis, box);
  if (call->peers.rank == 0) {
    excerpt->grid = siac_subgrid(&data->grid, box);
  } else {
    excerpt->array_count = 0;
  }
  SIAC_SCRATCH(call, excerpt->arrays, data->array_count);
  for (int i = 0; i < data->array_count; ++i) {
    SIAC_TRY(siac_dg_fetch(call, data, &data->arrays[i], box, &excerpt->arrays[i]));
  }
  return SIAC_OK;
}

#include "import/recovery/type_sample.h"

#include "base/integers.h"
#include "base/values.h"
#include "import/recovery/geometry.h"

void siac_type_sample_draw(siac_type_sample* sample, int type) {
  const siac_elements* elements = sample->elements;
  int64_t total = 0;
  for (int64_t element = 0; element < elements->count; ++element) {
    total += elements->type_of[element] == type;
  }
  const int64_t draws = siac_min(total, SIAC_SAMPLED_ELEMENTS);
  int piece = 0;
  for (int64_t element = 0, seen = 0; sample->count < draws; ++element) {
    if (elements->type_of[element] == type &&
        seen++ == siac_sample_index(sample->count, draws, total)) {
      while (elements->piece_at[piece + 1] <= element) {
        ++piece;
      }
      const int draw = sample->count;
      sample->cells[draw] = sample->pieces->cells + piece;
      sample->rounding[draw] = draw > 0 && sample->cells[draw] == sample->cells[draw - 1]
                                   ? sample->rounding[draw - 1]
                                   : siac_piece_rounding(sample->cells[draw]);
      sample->element[sample->count++] = element;
    }
  }
}

void siac_sampled_node(const siac_type_sample* sample, int draw, int node, double x[3]) {
  const siac_elements* elements = sample->elements;
  siac_cells_position(sample->cells[draw],
                      elements->nodes[elements->node_at[sample->element[draw]] + node], x);
}

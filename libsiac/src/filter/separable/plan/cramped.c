#include "filter/separable/plan/cramped.h"

#include "filter/separable/axis/position.h"

enum { MOST_CRAMPED = 3 };
/* From degree 2 on, elements can differ in their derivatives alone, so some bound always holds. */
static const double LOOSELY = 0.01;

int siac_is_cramped(const siac_plan* plan, const siac_range breaks[3]) {
  int cramped = 0;
  for (int index = 0; index < plan->dimension; ++index) {
    const siac_axis* axis = &plan->axes[index];
    const siac_segment* last = siac_break_position(axis, breaks[index].end - 1).segment;
    for (const siac_segment* segment = siac_break_position(axis, breaks[index].first).segment;
         segment <= last; ++segment) {
      const double width = segment->upper_wall - segment->lower_wall;
      cramped |= width > 1 && width <= MOST_CRAMPED;
    }
  }
  return cramped;
}

double siac_cramped_firmness(siac_relief relief, int degree) {
  return fmax(siac_jump_firmness(relief), degree >= 2 ? LOOSELY : 0);
}

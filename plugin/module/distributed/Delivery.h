// Moving elements' tuples from the ranks that hold them into the boxes that ranks want.
#ifndef SIAC_PLUGIN_DELIVERY_H
#define SIAC_PLUGIN_DELIVERY_H

#include "common/Error.h"
#include "distributed/Boxes.h"
#include "distributed/Team.h"
#include "input/Values.h"

namespace siac_plugin {

// Neighbouring elements of one row along x, with their tuples one after another.
struct Run {
  int64_t Place; // of the first in the grid, x fastest
  int64_t Count;
  const char* Tuples;
  bool Ghost; // only stands in for elements that no other run holds
};

// The runs of a box inside the grid.
std::vector<Run> RunsOf(const Box& box, const Values& values, const Index& grid);

// The tuples of the `wanted` box, which may be empty or wrap around, in the type and width of the
// `format`. Throws Error if an element is missing, or is held twice with different values.
Values Deliver(const Team& team, const Index& grid, std::vector<Run> held, const Values& format,
               const Box& wanted);

Error Holes();

} // namespace siac_plugin

#endif

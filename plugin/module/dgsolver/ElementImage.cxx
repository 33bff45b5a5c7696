#include "dgsolver/ElementImage.h"

#include "support/Error.h"

#include <cmath>
#include <limits>

namespace siac_plugin {

ElementImage::ElementImage(const int counts[3], const double bounds[6],
                           const std::array<bool, 3>& periodic) {
  this->Grid.dimension = 0;
  double total = 1.0;
  for (int axis = 0; axis < 3; ++axis) {
    const int elements = counts[axis];
    const double lower = bounds[2 * axis];
    const double upper = bounds[2 * axis + 1];
    // An image axis of one point reads as missing, so it cannot hold one element.
    if (elements < 0 || elements == 1) {
      throw Error("Elements is ", elements, " along ", "xyz"[axis],
                  ". Give 2 or more, or 0 for a missing axis.");
    }
    if (!std::isfinite(upper - lower) || (elements > 0 && !(lower < upper))) {
      throw Error("Bounds run from ", lower, " to ", upper, " along ", "xyz"[axis],
                  ". Give finite bounds, the lower one first.");
    }
    this->Origin[axis] = lower;
    if (elements == 0) {
      continue;
    }
    total *= elements;
    this->Extent[2 * axis + 1] = elements - 1;
    this->Spacing[axis] = (upper - lower) / elements;
    this->Origin[axis] += this->Spacing[axis] / 2;
    this->Periodic[axis] = periodic[axis];
    const int gridAxis = this->Grid.dimension++;
    this->SpaceAxis[gridAxis] = axis;
    this->Grid.periodic[gridAxis] = periodic[axis];
    this->Grid.elements[gridAxis] = elements;
    this->Grid.lower[gridAxis] = lower;
    this->Grid.upper[gridAxis] = upper;
  }
  if (this->Grid.dimension == 0) {
    throw Error("Elements is 0 along every axis. Give 2 or more along at least one.");
  }
  if (total > std::numeric_limits<int>::max()) {
    throw Error("Elements asks for ", total, " elements, which is too many. Give fewer.");
  }
}

} // namespace siac_plugin

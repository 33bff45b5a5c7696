// Boxes of elements, and how a grid is split into one for each rank.
#ifndef SIAC_PLUGIN_BOXES_H
#define SIAC_PLUGIN_BOXES_H

#include <siac/coefficients.h>

#include <array>
#include <vector>

namespace siac_plugin {

// Along a mesh's axes. An axis that it lacks has one element, with index 0.
using Index = std::array<int64_t, 3>;

// Empty by default, where a siac_box would be the whole grid.
struct Box {
  Index First{};
  Index Count{};

  static Box Of(const siac_box& box);
  // Not for an empty box.
  siac_box ForLibrary() const;

  int64_t End(int axis) const { return this->First[axis] + this->Count[axis]; }
  int64_t Volume() const { return this->Count[0] * this->Count[1] * this->Count[2]; }
  bool IsEmpty() const { return this->Volume() == 0; }
  // Of an element among the box's, x fastest.
  int64_t Offset(int64_t x, int64_t y, int64_t z) const {
    return ((z - this->First[2]) * this->Count[1] + y - this->First[1]) * this->Count[0] + x -
           this->First[0];
  }
  bool operator==(const Box& other) const {
    return this->First == other.First && this->Count == other.Count;
  }
};

Box Intersect(const Box& a, const Box& b);

// The parts, inside the grid, of a box that may run past its ends and wrap around.
std::vector<Box> Unwrap(const Box& box, const Index& grid);

// Halves the longest axis again and again. Ranks get nothing if there are too few elements.
Box BoxOfRank(const Index& grid, int rank, int ranks);
int RankOfElement(const Index& grid, const Index& element, int ranks);

} // namespace siac_plugin

#endif

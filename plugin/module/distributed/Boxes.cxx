#include "distributed/Boxes.h"

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

struct Share {
  Box Elements;
  int FirstRank;
  int Ranks;
};

// Follows the cuts down to one rank. isAbove(axis, element, rank) says which side to take of a cut
// whose upper side starts at that element and that rank.
template <typename Side> Share Descend(const Index& grid, int ranks, const Side& isAbove) {
  Share share{{{}, grid}, 0, ranks};
  Box& box = share.Elements;
  while (share.Ranks > 1 && box.Volume() > 1) {
    // The last of equal axes, so that rows stay long.
    const auto axis = static_cast<int>(box.Count.rend() - 1 -
                                       std::max_element(box.Count.rbegin(), box.Count.rend()));
    const int ranksBelow = share.Ranks / 2;
    const int64_t below = std::clamp<int64_t>(
        std::llround(static_cast<double>(box.Count[axis]) * ranksBelow / share.Ranks), 1,
        box.Count[axis] - 1);
    const bool above = isAbove(axis, box.First[axis] + below, share.FirstRank + ranksBelow);
    box.First[axis] += above ? below : 0;
    box.Count[axis] = above ? box.Count[axis] - below : below;
    share.FirstRank += above ? ranksBelow : 0;
    share.Ranks = above ? share.Ranks - ranksBelow : ranksBelow;
  }
  return share;
}

} // namespace

Box Box::Of(const siac_box& box) {
  Box copy;
  std::copy_n(box.first, 3, copy.First.begin());
  std::copy_n(box.count, 3, copy.Count.begin());
  return copy;
}

siac_box Box::ForLibrary() const {
  siac_box box{};
  std::copy_n(this->First.begin(), 3, box.first);
  std::copy_n(this->Count.begin(), 3, box.count);
  return box;
}

Box Intersect(const Box& a, const Box& b) {
  Box both;
  for (int axis = 0; axis < 3; ++axis) {
    both.First[axis] = std::max(a.First[axis], b.First[axis]);
    both.Count[axis] = std::max<int64_t>(std::min(a.End(axis), b.End(axis)) - both.First[axis], 0);
  }
  return both;
}

std::vector<Box> Unwrap(const Box& box, const Index& grid) {
  std::vector<Box> parts;
  for (int corner = 0; corner < 8 && !box.IsEmpty(); ++corner) {
    Box shifted = box;
    for (int axis = 0; axis < 3; ++axis) {
      const int64_t period = grid[axis];
      shifted.First[axis] =
          (box.First[axis] % period + period) % period - (corner >> axis & 1) * period;
    }
    if (const Box part = Intersect(shifted, {{}, grid}); !part.IsEmpty()) {
      parts.push_back(part);
    }
  }
  return parts;
}

Box BoxOfRank(const Index& grid, int rank, int ranks) {
  const Share share = Descend(grid, ranks, [&](int, int64_t, int cut) { return rank >= cut; });
  return share.FirstRank == rank ? share.Elements : Box();
}

int RankOfElement(const Index& grid, const Index& element, int ranks) {
  return Descend(grid, ranks, [&](int axis, int64_t cut, int) { return element[axis] >= cut; })
      .FirstRank;
}

} // namespace siac_plugin

// The layout of structured blocks that together make one grid.
#include "common/Error.h"
#include "input/Block.h"
#include "input/Layout.h"

#include <siac/lattice.h>

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

namespace siac_plugin {
namespace {

Error Holes() {
  return Error("The mesh has holes: its blocks do not fill a box, or some cells are blanked. Load "
               "every block, or extract a box of whole elements.");
}

// Where a block's tuples go in the whole grid.
struct Placement {
  std::array<int64_t, 3> First{};
  std::array<int64_t, 3> Count{};
  std::vector<unsigned char> Ghosts; // empty if there are none
};

// The distinct coordinates of all the blocks along one axis.
std::vector<double> MergeAxis(const std::vector<Block>& blocks, int axis, double rounding) {
  if (blocks.size() == 1) {
    return blocks.front().Coordinates[axis];
  }
  std::vector<double> merged;
  std::array<double, 2> spacing{}; // along this axis, and along any
  spacing.fill(std::numeric_limits<double>::infinity());
  for (const Block& block : blocks) {
    merged.insert(merged.end(), block.Coordinates[axis].begin(), block.Coordinates[axis].end());
    for (int along = 0; along < 3; ++along) {
      const std::vector<double>& x = block.Coordinates[along];
      for (size_t i = 1; i < x.size(); ++i) {
        spacing[along != axis] = std::min(spacing[along != axis], x[i] - x[i - 1]);
      }
    }
  }
  const double least = std::isfinite(spacing[0]) ? spacing[0] : spacing[1];
  auto count = static_cast<int64_t>(merged.size());
  Call(siac_lattice_merge, merged.data(), &count, std::isfinite(least) ? least : 0.0, rounding);
  merged.resize(count);
  return merged;
}

// Each merged coordinate is the lowest of those that it stands for.
int64_t IndexIn(const std::vector<double>& merged, double coordinate) {
  return std::upper_bound(merged.begin(), merged.end(), coordinate) - merged.begin() - 1;
}

class BlockLayout : public Layout {
public:
  BlockLayout(const Pieces& pieces, Centring centring) : AtPoints(centring == Centring::Points) {
    const std::vector<Block> blocks(pieces.DataSets().begin(), pieces.DataSets().end());
    this->Mesh.Direction = blocks.front().Direction;
    double rounding = 0.0;
    for (size_t block = 0; block < blocks.size(); ++block) {
      rounding = std::max(rounding, blocks[block].Rounding);
      this->CheckDirection(blocks[block]);
      this->Placements.push_back({{}, {}, this->GhostsOf(pieces.DataSets()[block])});
    }
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<double> merged = MergeAxis(blocks, axis, rounding);
      this->Place(blocks, axis, merged);
      this->AddAxis(axis, merged, rounding);
    }
    if (this->Mesh.Dimension == 0) {
      throw Error("The grid is a single point, so it has no axis to filter along. Give two points "
                  "or more, or store the element as cell data.");
    }
    this->CheckCount();
  }

  Values Gather(const std::vector<Values>& pieces, const siac_execution&) const override {
    if (pieces.size() == 1) {
      return pieces.front();
    }
    Values whole =
        Values::Allocate(pieces.front().Type, pieces.front().Width, this->Mesh.ElementCount());
    std::vector<bool> filled(whole.Tuples);
    // Ghosts only stand in for elements that no block owns.
    for (const bool ghosts : {false, true}) {
      for (size_t block = 0; block < pieces.size(); ++block) {
        this->Copy(this->Placements[block], pieces[block], ghosts, whole, filled);
      }
    }
    if (std::find(filled.begin(), filled.end(), false) != filled.end()) {
      throw Holes();
    }
    return whole;
  }

private:
  void CheckDirection(const Block& block) const {
    for (int entry = 0; entry < 9; ++entry) {
      if (std::abs(block.Direction[entry] - this->Mesh.Direction[entry]) > 1e-5) {
        throw Error("The blocks' axes point different ways, so they do not make one grid. Write "
                    "them with one orientation, or choose one with Extract Block.");
      }
    }
  }

  std::vector<unsigned char> GhostsOf(vtkDataSet* dataSet) const {
    if (dataSet->HasAnyBlankCells() || dataSet->HasAnyBlankPoints()) {
      throw Holes();
    }
    vtkUnsignedCharArray* ghosts =
        this->AtPoints ? dataSet->GetPointGhostArray() : dataSet->GetCellGhostArray();
    if (!ghosts) {
      return {};
    }
    return {ghosts->GetPointer(0), ghosts->GetPointer(0) + ghosts->GetNumberOfValues()};
  }

  void Place(const std::vector<Block>& blocks, int axis, const std::vector<double>& merged) {
    const int64_t spare = this->AtPoints || merged.size() == 1 ? 0 : 1;
    this->Counts[axis] = static_cast<int64_t>(merged.size()) - spare;
    for (size_t block = 0; block < blocks.size(); ++block) {
      const std::vector<double>& x = blocks[block].Coordinates[axis];
      const auto count = static_cast<int64_t>(x.size());
      const int64_t first = blocks.size() == 1 ? 0 : IndexIn(merged, x.front());
      if (count == spare || (blocks.size() > 1 && IndexIn(merged, x.back()) != first + count - 1)) {
        throw Error("The blocks' elements do not line up: the mesh is adaptively refined (AMR), or "
                    "its blocks overlap. Run the solver on a uniform mesh, or choose the blocks of "
                    "one level with Extract Block.");
      }
      this->Placements[block].First[axis] = first;
      this->Placements[block].Count[axis] = count - spare;
    }
  }

  void AddAxis(int direction, const std::vector<double>& coordinates, double rounding) {
    if (coordinates.size() == 1) {
      this->Mesh.Plane[direction] = coordinates.front();
      return;
    }
    const int axis = this->Mesh.Dimension++;
    const int64_t count = this->Counts[direction];
    std::vector<double>& edges = this->Mesh.Edges[axis] = coordinates;
    edges.resize(count + 1);
    int uniform = 0;
    if (this->AtPoints) {
      Call(siac_lattice_snap_centres, coordinates.data(), count, rounding, edges.data(), &uniform);
    } else {
      Call(siac_lattice_snap, edges.data(), count, rounding, &uniform);
    }
    this->Mesh.FrameAxis[axis] = direction;
    this->Mesh.Uniform[axis] = uniform != 0;
  }

  // Before anything as large as the grid is allocated.
  void CheckCount() const {
    const auto volume = [](const std::array<int64_t, 3>& n) {
      return static_cast<double>(n[0]) * n[1] * n[2];
    };
    double held = 0;
    for (const Placement& placement : this->Placements) {
      held += volume(placement.Count);
    }
    if (held < volume(this->Counts)) {
      throw Holes();
    }
  }

  void Copy(const Placement& at, const Values& piece, bool ghosts, const Values& whole,
            std::vector<bool>& filled) const {
    const size_t bytes = whole.TupleSize();
    const auto marks = static_cast<int64_t>(at.Ghosts.size());
    for (int64_t row = 0; row < at.Count[1] * at.Count[2] && (marks > 0 || !ghosts); ++row) {
      const int64_t plane = at.First[2] + row / at.Count[1];
      int64_t to = (plane * this->Counts[1] + at.First[1] + row % at.Count[1]) * this->Counts[0] +
                   at.First[0];
      for (int64_t from = row * at.Count[0]; from < (row + 1) * at.Count[0]; ++from, ++to) {
        if ((from < marks && (at.Ghosts[from] & vtkDataSetAttributes::DUPLICATECELL)) != ghosts) {
          continue;
        }
        if (!filled[to]) {
          std::memcpy(whole.WritableTuple(to), piece.Tuple(from), bytes);
          filled[to] = true;
        } else if (!ghosts && std::memcmp(whole.Tuple(to), piece.Tuple(from), bytes) != 0) {
          throw Error("The blocks have overlapping elements with different values. Load each block "
                      "once, and keep the vtkGhostType array that marks the copies.");
        }
      }
    }
  }

  bool AtPoints;
  std::array<int64_t, 3> Counts{}; // tuples along x, y and z
  std::vector<Placement> Placements;
};

} // namespace

std::shared_ptr<const Layout> MakeBlockLayout(const Pieces& pieces, Centring centring) {
  return std::make_shared<BlockLayout>(pieces, centring);
}

} // namespace siac_plugin

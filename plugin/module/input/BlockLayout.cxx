// The layout of structured blocks that together make one grid.
#include "common/Error.h"
#include "distributed/Delivery.h"
#include "input/Block.h"
#include "input/Layout.h"

#include <siac/lattice.h>

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace siac_plugin {
namespace {

constexpr int Remote = -1;

// Where a block's tuples go in the whole grid.
struct Placement {
  int Piece;                         // among this rank's, or Remote
  Box Elements;                      // along the mesh's axes
  std::vector<unsigned char> Ghosts; // empty if there are none
};

bool PointTheSameWay(const Block& a, const Block& b) {
  return std::equal(a.Direction.begin(), a.Direction.end(), b.Direction.begin(),
                    [](double x, double y) { return std::abs(x - y) <= 1e-5; });
}

// The blocks of all the ranks, each with its place among this rank's pieces.
std::vector<std::pair<Block, int>> ShareBlocks(const Pieces& pieces) {
  Parcel own;
  for (vtkDataSet* dataSet : pieces.DataSets()) {
    Block(dataSet).PutIn(own);
  }
  std::vector<Parcel> parcels = pieces.Ranks().Share(own);
  std::vector<std::pair<Block, int>> blocks;
  for (int rank = 0; rank < pieces.Ranks().Size(); ++rank) {
    for (int piece = 0; parcels[rank].HasMore(); ++piece) {
      blocks.emplace_back(Block(parcels[rank]), rank == pieces.Ranks().Rank() ? piece : Remote);
    }
  }
  return blocks;
}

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
    const std::vector<Block> blocks = this->ChooseBlocks(pieces);
    double rounding = 0.0;
    for (const Block& block : blocks) {
      rounding = std::max(rounding, block.Rounding);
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

  Values Gather(const std::vector<Values>& pieces, const Box& wanted, const Team& team,
                const siac_execution&) const override {
    if (team.IsAlone() && pieces.size() == 1) {
      return pieces.front();
    }
    std::vector<Run> runs;
    for (const Placement& placement : this->Placements) {
      if (placement.Piece != Remote) {
        this->AddRuns(placement, pieces[placement.Piece], runs);
      }
    }
    return Deliver(team, this->Mesh.Counts(), std::move(runs), pieces.front(), wanted);
  }

private:
  // Starts a placement for each block that it returns.
  std::vector<Block> ChooseBlocks(const Pieces& pieces) {
    const auto all = ShareBlocks(pieces);
    const Block& fullest =
        std::max_element(all.begin(), all.end(), [](const auto& a, const auto& b) {
          return a.first.Dimension() < b.first.Dimension();
        })->first;
    this->Mesh.Direction = fullest.Direction;
    std::vector<Block> blocks;
    for (const auto& [block, piece] : all) {
      const bool aligned = PointTheSameWay(block, fullest);
      if (pieces.IsFlat(block.Dimension()) && !(this->AtPoints && aligned)) {
        continue;
      }
      if (!aligned) {
        throw Error("The blocks' axes point different ways, so they do not make one grid. Write "
                    "them with one orientation, or choose one with Extract Block.");
      }
      blocks.push_back(block);
      this->Placements.push_back({piece, {{}, {1, 1, 1}}, {}});
      if (piece != Remote) {
        this->Placements.back().Ghosts = this->GhostsOf(pieces.DataSets()[piece]);
      }
    }
    return blocks;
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
    for (size_t block = 0; block < blocks.size(); ++block) {
      const std::vector<double>& x = blocks[block].Coordinates[axis];
      const auto count = static_cast<int64_t>(x.size());
      const int64_t first = blocks.size() == 1 ? 0 : IndexIn(merged, x.front());
      if (count == spare || (blocks.size() > 1 && IndexIn(merged, x.back()) != first + count - 1)) {
        throw Error("The blocks' elements do not line up: the mesh is adaptively refined (AMR), or "
                    "its blocks overlap. Run the solver on a uniform mesh, or choose the blocks of "
                    "one level with Extract Block.");
      }
      // An axis of one point is not one of the mesh's, so the next takes its place.
      this->Placements[block].Elements.First[this->Mesh.Dimension] = first;
      this->Placements[block].Elements.Count[this->Mesh.Dimension] = count - spare;
    }
  }

  void AddAxis(int direction, const std::vector<double>& coordinates, double rounding) {
    if (coordinates.size() == 1) {
      this->Mesh.Plane[direction] = coordinates.front();
      return;
    }
    const int axis = this->Mesh.Dimension++;
    const int64_t count = static_cast<int64_t>(coordinates.size()) - (this->AtPoints ? 0 : 1);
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
      held += volume(placement.Elements.Count);
    }
    if (held < volume(this->Mesh.Counts())) {
      throw Holes();
    }
  }

  // A block's rows, cut where ghosts begin and end.
  void AddRuns(const Placement& at, const Values& piece, std::vector<Run>& runs) const {
    const auto isGhost = [&](int64_t tuple) {
      return tuple < static_cast<int64_t>(at.Ghosts.size()) &&
             (at.Ghosts[tuple] & vtkDataSetAttributes::DUPLICATECELL) != 0;
    };
    int64_t tuple = 0;
    for (const Run& row : RunsOf(at.Elements, piece, this->Mesh.Counts())) {
      for (int64_t i = 0; i < row.Count; ++i, ++tuple) {
        if (i == 0 || isGhost(tuple) != runs.back().Ghost) {
          runs.push_back({row.Place + i, 0, piece.Tuple(tuple), isGhost(tuple)});
        }
        ++runs.back().Count;
      }
    }
  }

  bool AtPoints;
  std::vector<Placement> Placements;
};

} // namespace

std::shared_ptr<const Layout> MakeBlockLayout(const Pieces& pieces, Centring centring) {
  return std::make_shared<BlockLayout>(pieces, centring);
}

} // namespace siac_plugin

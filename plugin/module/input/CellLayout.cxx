// The layout of the cells that solvers write.
#include "common/Error.h"
#include "distributed/Delivery.h"
#include "distributed/Peers.h"
#include "input/Layout.h"

#include <siac/mesh.h>

#include <vtkCellArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

namespace siac_plugin {
namespace {

// Null for polygonal data that mix lines with polygons, or hold neither.
vtkCellArray* CellsOf(vtkDataSet* dataSet) {
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(dataSet)) {
    return grid->GetCells();
  }
  auto* surface = static_cast<vtkPolyData*>(dataSet);
  if (surface->GetNumberOfLines() == surface->GetNumberOfCells()) {
    return surface->GetLines();
  }
  return surface->GetNumberOfPolys() == surface->GetNumberOfCells() ? surface->GetPolys() : nullptr;
}

// A piece as libsiac takes it.
class CellView {
public:
  explicit CellView(vtkDataSet* dataSet)
      : Points(Values::Of(static_cast<vtkPointSet*>(dataSet)->GetPoints()->GetData())) {
    vtkCellArray* cells = CellsOf(dataSet);
    if (!cells) {
      throw Error("The polygonal data hold vertices or triangle strips, or mix lines with "
                  "polygons. Keep the elements alone, with Extract Cells By Type.");
    }
    this->Cells.point_count = this->Points.Tuples;
    this->Cells.points = this->Points.Data.get();
    this->Cells.point_type = this->Points.Type;
    this->Cells.index_size = cells->IsStorage64Bit() ? 8 : 4;
    this->Cells.cell_count = cells->GetNumberOfCells();
    this->Cells.offsets = cells->GetOffsetsArray()->GetVoidPointer(0);
    this->Cells.connectivity_count = cells->GetNumberOfConnectivityIds();
    this->Cells.connectivity = cells->GetConnectivityArray()->GetVoidPointer(0);
    this->SetTypes(dataSet, cells);
    this->SetSkipped(dataSet->GetCellGhostArray());
  }

  siac_cells Cells = siac_cells_defaults();

private:
  const unsigned char* ForEveryCell(vtkUnsignedCharArray* array) const {
    if (!array || array->GetNumberOfValues() != this->Cells.cell_count) {
      throw Error("The cells' types or ghost marks do not match the cells in number. The file is "
                  "damaged: write it again.");
    }
    return array->GetPointer(0);
  }

  void SetTypes(vtkDataSet* dataSet, vtkCellArray* cells) {
    if (auto* grid = vtkUnstructuredGrid::SafeDownCast(dataSet)) {
      this->Cells.types = this->ForEveryCell(grid->GetCellTypesArray());
      return;
    }
    const bool lines = static_cast<vtkPolyData*>(dataSet)->GetNumberOfLines() > 0;
    for (vtkIdType cell = 0; cell < this->Cells.cell_count; ++cell) {
      const vtkIdType size = cells->GetCellSize(cell);
      const int polygon = size == 4 ? VTK_QUAD : (size == 3 ? VTK_TRIANGLE : VTK_POLYGON);
      this->Types.push_back(lines ? VTK_POLY_LINE : polygon);
    }
    this->Cells.types = this->Types.data();
  }

  void SetSkipped(vtkUnsignedCharArray* ghosts) {
    if (!ghosts) {
      return;
    }
    const unsigned char* marks = this->ForEveryCell(ghosts);
    this->Skipped.assign(marks, marks + this->Cells.cell_count);
    for (unsigned char& mark : this->Skipped) {
      mark &= vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL |
              vtkDataSetAttributes::REFINEDCELL;
    }
    this->Cells.skipped = this->Skipped.data();
  }

  Values Points;
  std::vector<unsigned char> Types;
  std::vector<unsigned char> Skipped;
};

DGMesh Describe(const siac_mesh* recovered) {
  const siac_grid& grid = *siac_mesh_grid(recovered);
  DGMesh mesh;
  mesh.Dimension = grid.dimension;
  std::array<int, 3> directions{};
  siac_mesh_placement(recovered, directions.data(), mesh.Plane.data());
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const int64_t count = grid.elements[axis];
    mesh.FrameAxis[axis] = directions[axis];
    mesh.Plane[directions[axis]] = 0.0;
    mesh.Uniform[axis] = !grid.edges[axis];
    for (int64_t edge = 0; edge <= count; ++edge) {
      const double share = static_cast<double>(edge) / static_cast<double>(count);
      mesh.Edges[axis].push_back(grid.edges[axis]
                                     ? grid.edges[axis][edge]
                                     : (1 - share) * grid.lower[axis] + share * grid.upper[axis]);
    }
  }
  return mesh;
}

std::vector<Run> RunsAt(const int64_t* places, const Values& values, const Index& grid) {
  std::vector<Run> runs;
  for (int64_t i = 0; i < values.Tuples; ++i) {
    if (i == 0 || places[i] != places[i - 1] + 1 || places[i] % grid[0] == 0) {
      runs.push_back({places[i], 0, values.Tuple(i), false});
    }
    ++runs.back().Count;
  }
  return runs;
}

class CellLayout : public Layout {
public:
  CellLayout(const Pieces& pieces, Centring centring, const siac_execution& execution) {
    std::vector<CellView> views;
    std::vector<const siac_cells*> cells;
    views.reserve(pieces.DataSets().size());
    for (vtkDataSet* dataSet : pieces.DataSets()) {
      cells.push_back(&views.emplace_back(dataSet).Cells);
    }
    siac_mesh* mesh = nullptr;
    WithPeers(pieces.Ranks(), [&](const siac_peers* peers) {
      Call(siac_mesh_create_shared, cells.data(), static_cast<int>(cells.size()),
           centring == Centring::Points ? SIAC_CENTRING_POINTS : SIAC_CENTRING_CELLS, peers,
           &execution, &mesh);
    });
    this->Recovered.reset(mesh);
    this->Mesh = Describe(mesh);
    this->Merged = siac_mesh_is_merged(mesh) != 0;
    if (centring == Centring::Points) {
      this->Nodes = *siac_mesh_nodes(mesh);
    }
  }

  Values Gather(const std::vector<Values>& pieces, const Box& wanted, const Team& team,
                const siac_execution& execution) const override {
    const siac_mesh* mesh = this->Recovered.get();
    int width = pieces.front().Width;
    for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
      if (__builtin_mul_overflow(width, siac_mesh_nodes(mesh)->count[axis], &width)) {
        throw std::bad_alloc();
      }
    }
    std::vector<const void*> sources;
    sources.reserve(pieces.size());
    for (const Values& piece : pieces) {
      sources.push_back(piece.Data.get());
    }
    const int64_t* places = nullptr;
    Values held = Values::Allocate(pieces.front().Type, width, siac_mesh_places(mesh, &places));
    if (held.Tuples > 0) {
      Call(siac_mesh_gather, mesh, sources.data(), held.Type, pieces.front().Width,
           held.WritableTuple(0), &execution);
    }
    const Index grid = this->Mesh.Counts();
    return places ? Deliver(team, grid, RunsAt(places, held, grid), held, wanted) : held;
  }

private:
  std::unique_ptr<siac_mesh, decltype(&siac_mesh_destroy)> Recovered{nullptr, siac_mesh_destroy};
};

// No two modifications share a time, so the times identify the arrays too.
std::vector<uint64_t> StampOf(const Pieces& pieces, Centring centring) {
  std::vector<uint64_t> stamp{static_cast<uint64_t>(centring),
                              static_cast<uint64_t>(pieces.Ranks().Size())};
  for (vtkDataSet* dataSet : pieces.DataSets()) {
    auto* grid = vtkUnstructuredGrid::SafeDownCast(dataSet);
    vtkCellArray* cells = CellsOf(dataSet);
    const std::initializer_list<vtkObject*> parts{static_cast<vtkPointSet*>(dataSet)->GetPoints(),
                                                  cells,
                                                  cells ? cells->GetOffsetsArray() : nullptr,
                                                  cells ? cells->GetConnectivityArray() : nullptr,
                                                  grid ? grid->GetCellTypesArray() : nullptr,
                                                  dataSet->GetCellGhostArray()};
    for (vtkObject* part : parts) {
      stamp.push_back(part ? part->GetMTime() : 0);
    }
    stamp.push_back(dataSet->GetNumberOfPoints());
    stamp.push_back(dataSet->GetNumberOfCells());
  }
  return stamp;
}

} // namespace

std::shared_ptr<const Layout> CellMeshCache::Get(const Pieces& pieces, Centring centring,
                                                 const siac_execution& execution) {
  std::vector<uint64_t> stamp = StampOf(pieces, centring);
  if (pieces.Ranks().Any(!this->Kept || stamp != this->Stamp)) {
    this->Kept.reset();
    this->Kept = std::make_shared<CellLayout>(pieces, centring, execution);
    this->Stamp = std::move(stamp);
  }
  return this->Kept;
}

} // namespace siac_plugin

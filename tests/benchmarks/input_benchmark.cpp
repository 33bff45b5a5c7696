// Reading a solver's cells of degree 2 in 3D, against copying their arrays once.
#include "../libsiac/mesh/written_cells.h"

#include <siac/inspect.h>

#include <benchmark/benchmark.h>

#include <cmath>

namespace {

enum Kind { Lagrange, Patches, ShuffledPoints };

written::Cells CellsFor(const benchmark::State& state) {
  const int n = static_cast<int>(state.range(1));
  written::Cells cells = written::Write({n, n, n}, {-1, 0, 1}, state.range(0) == Patches);
  if (state.range(0) == ShuffledPoints) {
    std::mt19937 random(1);
    cells.ShufflePoints(random);
  }
  return cells;
}

void CountElements(benchmark::State& state) {
  state.counters["per_element"] = {std::pow(state.range(1), 3),
                                   benchmark::Counter::kIsIterationInvariantRate |
                                       benchmark::Counter::kInvert};
}

siac_mesh* Recover(const written::Cells& cells, benchmark::State& state) {
  const siac_cells view = cells.View();
  const siac_cells* piece = &view;
  siac_mesh* mesh = nullptr;
  siac_error error{};
  if (siac_mesh_create(&piece, 1, SIAC_CENTRING_POINTS, nullptr, &mesh, &error) != SIAC_OK) {
    state.SkipWithError(error.message);
  }
  return mesh;
}

void RecoverMesh(benchmark::State& state) {
  const written::Cells cells = CellsFor(state);
  for ([[maybe_unused]] auto iteration : state) {
    siac_mesh_destroy(Recover(cells, state));
  }
  CountElements(state);
}

void GatherArray(benchmark::State& state) {
  const written::Cells cells = CellsFor(state);
  siac_mesh* mesh = Recover(cells, state);
  const std::vector<double> values(cells.PointCount(), 1.0);
  std::vector<double> gathered(values.size());
  const void* piece = values.data();
  for ([[maybe_unused]] auto iteration : state) {
    int64_t nonfinite = 0;
    siac_mesh_gather(mesh, &piece, SIAC_TYPE_DOUBLE, 1, gathered.data(), nullptr, nullptr);
    siac_values_count_nonfinite(gathered.data(), SIAC_TYPE_DOUBLE, cells.PointCount(), nullptr,
                                &nonfinite, nullptr);
  }
  siac_mesh_destroy(mesh);
  CountElements(state);
}

void CopyCells(benchmark::State& state) {
  const written::Cells cells = CellsFor(state);
  written::Cells copy = cells;
  for ([[maybe_unused]] auto iteration : state) {
    copy = cells;
    benchmark::DoNotOptimize(copy.points.data());
  }
  CountElements(state);
}

void Sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgNames({"kind", "n"})->ArgsProduct({{Lagrange, Patches, ShuffledPoints}, {46, 100}});
  benchmark->UseRealTime()->MeasureProcessCPUTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK(RecoverMesh)->Apply(Sizes);
BENCHMARK(GatherArray)->Apply(Sizes);
BENCHMARK(CopyCells)->Apply(Sizes);

} // namespace

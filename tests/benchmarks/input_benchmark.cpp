// Reading a solver's cells of degree 2 in 3D, against copying their arrays once.
#include "../libsiac/mesh/written_cells.h"

#include <siac/inspect.h>

#include <benchmark/benchmark.h>

#include <malloc.h>

#include <cmath>
#include <fstream>

namespace {

enum Kind { Lagrange, Patches, ShuffledPoints };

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

double StatusBytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != key;) {
  }
  double kilobytes = NAN;
  status >> kilobytes;
  return 1024 * kilobytes;
}

double PeakBytesToRecover(const written::Cells& cells, benchmark::State& state) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5; // resets the peak
  const double before = StatusBytes("VmRSS:");
  siac_mesh_destroy(Recover(cells, state));
  return StatusBytes("VmHWM:") - before;
}

void RecoverMesh(const written::Cells& cells, benchmark::State& state) {
  state.counters["peak_bytes_per_element"] =
      PeakBytesToRecover(cells, state) / std::pow(state.range(2), 3);
  for ([[maybe_unused]] auto iteration : state) {
    siac_mesh_destroy(Recover(cells, state));
  }
}

void GatherArray(const written::Cells& cells, benchmark::State& state) {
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
}

void CopyCells(const written::Cells& cells, benchmark::State& state) {
  written::Cells copy = cells;
  for ([[maybe_unused]] auto iteration : state) {
    copy = cells;
    benchmark::DoNotOptimize(copy.points.data());
  }
}

// Writing the cells takes longer than any step, so the last ones are kept.
const written::Cells& CellsOf(int64_t kind, int n) {
  static written::Cells cells;
  static std::pair<int64_t, int> kept;
  if (kept != std::pair(kind, n)) {
    kept = {kind, n};
    cells = {};
    cells = written::Write({n, n, n}, {-1, 0, 1}, kind == Patches);
    if (kind == ShuffledPoints) {
      std::mt19937 random(1);
      cells.ShufflePoints(random);
    }
  }
  return cells;
}

void ReadCells(benchmark::State& state) {
  const int64_t step = state.range(0);
  const int64_t kind = state.range(1);
  const int n = static_cast<int>(state.range(2));
  std::array{RecoverMesh, GatherArray, CopyCells}[step](CellsOf(kind, n), state);
  state.SetLabel(std::string(std::array{"recover ", "gather ", "copy "}[step]) +
                 std::array{"Lagrange cells", "patches", "shuffled points"}[kind]);
  state.counters["per_element"] = {std::pow(n, 3), benchmark::Counter::kIsIterationInvariantRate |
                                                       benchmark::Counter::kInvert};
}

BENCHMARK(ReadCells)
    ->ArgNames({"step", "kind", "n"})
    ->ArgsProduct({{0, 1, 2}, {Lagrange, Patches, ShuffledPoints}, {46, 100}})
    ->MeasureProcessCPUTime()
    ->Unit(benchmark::kMillisecond);

} // namespace

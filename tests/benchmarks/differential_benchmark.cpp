// The differential filter with N = 2 on one scalar field, set-up included. Each size is followed by
// one about ten times as large. peak_MB is the process's, so run one size at a time to read it.
#include "../libsiac/fem/box_mesh.h"

#include <siac/differential.h>

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <algorithm>
#include <random>

namespace {

// create(filter, error) makes the filter.
template <typename Create> void Measure(benchmark::State& state, int64_t nodes, Create create) {
  std::mt19937 random(1);
  std::vector<double> values(nodes), average(nodes), deconvolved(nodes), fluctuation(nodes);
  std::generate(values.begin(), values.end(),
                [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); });
  siac_differential_fields fields = siac_differential_fields_defaults(values.data());
  fields.order = 2;
  fields.average = average.data();
  fields.deconvolved = deconvolved.data();
  fields.fluctuation = fluctuation.data();
  for ([[maybe_unused]] auto iteration : state) {
    siac_error error{};
    siac_differential* filter = nullptr;
    if (create(&filter, &error) != SIAC_OK ||
        siac_differential_apply(filter, &fields, nullptr, &error) != SIAC_OK) {
      state.SkipWithError(error.message);
    }
    siac_differential_destroy(filter);
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["nodes"] = nodes;
  state.counters["peak_MB"] = usage.ru_maxrss / 1024.0;
}

// The argument is the points along an axis.
void Image(benchmark::State& state) {
  const int64_t points = state.range(0);
  siac_grid grid = siac_grid_defaults();
  grid.dimension = 3;
  std::fill_n(grid.elements, 3, points - 1);
  Measure(state, points * points * points, [&](siac_differential** filter, siac_error* error) {
    return siac_differential_create_on_grid(&grid, nullptr, filter, error);
  });
}

// The argument is the cubes along an axis, each of six tetrahedra.
void Tetrahedra(benchmark::State& state) {
  const BoxMesh box(SIAC_FE_TETRAHEDRON, std::vector<Edges>(3, EvenEdges(state.range(0))));
  const siac_fe_mesh mesh = box.View();
  state.counters["cells"] = mesh.cell_count;
  Measure(state, mesh.node_count, [&](siac_differential** filter, siac_error* error) {
    return siac_differential_create(&mesh, nullptr, nullptr, filter, error);
  });
}

} // namespace

BENCHMARK(Image)->Arg(59)->Arg(128)->Unit(benchmark::kMillisecond)->MeasureProcessCPUTime();
BENCHMARK(Tetrahedra)->Arg(26)->Arg(56)->Unit(benchmark::kMillisecond)->MeasureProcessCPUTime();

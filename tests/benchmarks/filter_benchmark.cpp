// The filter's speed, as the counter `memcpys`: its time over that of a one-thread memcpy of its
// output. The two alternate on warm memory, and the fastest of each is taken.
#include <siac/field.h>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>
#include <memory>
#include <random>
#include <vector>

#include <sys/mman.h>

namespace {

// On huge pages, as the plugin's outputs are.
class Buffer {
public:
  explicit Buffer(size_t count)
      : Bytes(count * sizeof(double)),
        Data(
            static_cast<double*>(std::aligned_alloc(HugePage, (Bytes / HugePage + 1) * HugePage))) {
    madvise(Data, Bytes, MADV_HUGEPAGE);
    std::fill_n(Data, count, 1.0);
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { std::free(Data); }

  static constexpr size_t HugePage = 2 << 20;
  const size_t Bytes;
  double* const Data;
};

template <typename Work> double Seconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  benchmark::ClobberMemory();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

struct Case {
  int degree = 2;
  int dimension = 3;
  int elements = 96;
  siac_method method = SIAC_METHOD_SIAC;
  bool walls = false;
  siac_simd simd = SIAC_SIMD_AUTO;
  int threads = 2;
  bool noise = true; // which Adaptive blends everywhere; else a constant, where it never does
};

struct Setup {
  explicit Setup(const Case& c)
      : Input(static_cast<size_t>(std::pow(c.elements * (c.degree + 1), c.dimension))) {
    siac_grid grid = siac_grid_defaults();
    grid.dimension = c.dimension;
    std::fill_n(grid.elements, 3, c.elements);
    std::fill_n(grid.periodic, 3, !c.walls);
    const siac_element element = siac_element_defaults(c.degree);
    siac_plan_options options = siac_plan_options_defaults();
    options.method = c.method;
    siac_plan* created = nullptr;
    siac_plan_create(&grid, &element, &options, &created, &Error);
    Plan.reset(created, siac_plan_destroy);
    const auto modes = static_cast<size_t>(std::pow(c.degree + 1, c.dimension));
    std::minstd_rand random(1);
    for (size_t i = 0; i < Input.Bytes / sizeof(double); ++i) {
      Input.Data[i] = i % modes != 0 ? 0.0 : c.noise ? static_cast<double>(random()) : 1.0;
    }
    Execution.simd = c.simd;
    Execution.threads = c.threads;
  }

  Buffer Input;
  std::shared_ptr<siac_plan> Plan;
  siac_coefficients Data = siac_coefficients_defaults(Input.Data);
  siac_execution Execution = siac_execution_defaults();
  siac_error Error{};
};

void Sample(benchmark::State& state, const Case& c) {
  Setup setup(c);
  const double samples = std::pow(4 * c.elements + 1, c.dimension);
  const Buffer output(static_cast<size_t>(samples));
  const Buffer original(static_cast<size_t>(samples));
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = output.Data;
  double copying = INFINITY;
  double filtering = INFINITY;
  while (state.KeepRunning()) {
    copying =
        std::min(copying, Seconds([&] { std::memcpy(output.Data, original.Data, output.Bytes); }));
    const double seconds = Seconds([&] {
      siac_plan_execute(setup.Plan.get(), &setup.Data, nullptr, &outputs, &setup.Execution,
                        &setup.Error);
    });
    filtering = std::min(filtering, seconds);
    state.SetIterationTime(seconds);
  }
  if (setup.Error.status != SIAC_OK) {
    state.SkipWithError(setup.Error.message);
  }
  state.counters["memcpys"] = filtering / copying;
  state.counters["ns_per_sample"] = 1e9 * filtering / samples;
}

// Scattered points in a field that fits in cache, on one thread.
void Evaluate(benchmark::State& state) {
  Case c;
  c.elements = 12;
  c.threads = 1;
  Setup setup(c);
  siac_field* field = nullptr;
  siac_field_create(setup.Plan.get(), &setup.Data, nullptr, nullptr, &field, &setup.Error);
  const int64_t count = 100000;
  std::vector<double> points(3 * count);
  std::mt19937 random(1);
  std::generate(points.begin(), points.end(),
                [&] { return std::uniform_real_distribution()(random); });
  std::vector<double> values(count);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = values.data();
  while (state.KeepRunning()) {
    siac_field_evaluate(field, count, points.data(), &outputs, nullptr, &setup.Execution,
                        &setup.Error);
  }
  siac_field_destroy(field);
  if (setup.Error.status != SIAC_OK) {
    state.SkipWithError(setup.Error.message);
  }
  state.SetItemsProcessed(state.iterations() * count);
}
BENCHMARK(Evaluate)->Unit(benchmark::kMillisecond);

template <typename Change> void Add(const std::string& name, int degree, Change change) {
  Case c;
  c.degree = degree;
  change(c);
  benchmark::RegisterBenchmark(("k" + std::to_string(degree) + "/" + name).c_str(), Sample, c)
      ->Iterations(12)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

const bool Registered = [] {
  for (int degree = 1; degree <= 3; ++degree) {
    Add("siac", degree, [](Case&) {});
    Add("walls", degree, [](Case& c) { c.walls = true; });
    Add("avx2", degree, [](Case& c) { c.simd = SIAC_SIMD_AVX2; });
    Add("one_thread", degree, [](Case& c) { c.threads = 1; });
    Add("adaptive_unresolved", degree, [](Case& c) { c.method = SIAC_METHOD_ADAPTIVE; });
    Add("adaptive_resolved", degree,
        [](Case& c) { c.method = SIAC_METHOD_ADAPTIVE, c.noise = false; });
    Add("2d", degree, [](Case& c) { c.dimension = 2, c.elements = 1888; });
    Add("1d", degree, [](Case& c) { c.dimension = 1, c.elements = 14000000; });
  }
  Add("portable", 2, [](Case& c) { c.simd = SIAC_SIMD_PORTABLE; });
  for (const int elements : {40, 64, 140, 200}) {
    Add("size" + std::to_string(elements), 2, [=](Case& c) { c.elements = elements; });
  }
  return true;
}();

} // namespace

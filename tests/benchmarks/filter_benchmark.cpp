// The filter's speed, as ratios: `memcpys` is its time over that of a one-thread memcpy of its
// output, and `of_base` its time a sample over that of the base case of the same degree. The three
// alternate on warm memory, and the fastest of each is taken.
#include <siac/field.h>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>
#include <map>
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

// Adaptive takes the kernel alone on a wave and Compact alone on noise. A shock round a ball, or
// stripes of noise, make it blend the two and limit them. The noise is in the means, so every face
// of it is a discontinuity.
enum class Data { Wave, Shock, Noise, Stripes };

struct Case {
  int degree = 2;
  int dimension = 3;
  int elements = 96;
  siac_method method = SIAC_METHOD_SIAC;
  bool walls = false;
  siac_simd simd = SIAC_SIMD_AUTO;
  int threads = 2;
  Data data = Data::Wave;

  double Samples() const { return std::pow(4 * elements + 1, dimension); }
};

// How much of an element lies within a third of the mesh's side from its centre, roughly.
double PartInBall(const Case& c, int element) {
  double square = 0;
  for (int axis = 0; axis < c.dimension; ++axis, element /= c.elements) {
    square += std::pow(element % c.elements + 0.5 - c.elements / 2.0, 2);
  }
  return std::clamp(0.5 + 0.33 * c.elements - std::sqrt(square), 0.0, 1.0);
}

// The Legendre coefficients of a product of sines, and the shock or the noise.
void Fill(const Case& c, double* values) {
  constexpr int Wavelength = 32;
  const int slots = c.degree + 1;
  std::vector<double> wave;
  for (int element = 0; element < Wavelength; ++element) {
    for (int mode = 0; mode < slots; ++mode) {
      wave.push_back((2 * mode + 1) * std::sph_bessel(mode, M_PI / Wavelength) *
                     std::sin(2 * M_PI * element / Wavelength + mode * M_PI / 2));
    }
  }
  std::minstd_rand random(1);
  const auto modes = static_cast<int>(std::pow(slots, c.dimension));
  const auto elements = static_cast<int>(std::pow(c.elements, c.dimension));
  for (int element = 0; element < elements; ++element, values += modes) {
    values[0] = 1;
    for (int axis = 0, e = element, known = 1; axis < c.dimension;
         ++axis, e /= c.elements, known *= slots) {
      for (int i = known * slots - 1; i >= 0; --i) {
        values[i] = values[i % known] * wave[e % c.elements % Wavelength * slots + i / known];
      }
    }
    values[0] += c.data == Data::Shock ? 10 * PartInBall(c, element) : 0;
    if (c.data == Data::Noise || (c.data == Data::Stripes && element % 24 == 0)) {
      values[0] += static_cast<double>(random() % 1000);
    }
  }
}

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
    Fill(c, Input.Data);
    Execution.simd = c.simd;
    Execution.threads = c.threads;
  }

  double SecondsToSample(double* output) {
    siac_outputs outputs = siac_outputs_defaults();
    outputs.value = output;
    return Seconds([&] {
      siac_plan_execute(Plan.get(), &Coefficients, nullptr, &outputs, &Execution, &Error);
    });
  }

  Buffer Input;
  std::shared_ptr<siac_plan> Plan;
  siac_coefficients Coefficients = siac_coefficients_defaults(Input.Data);
  siac_execution Execution = siac_execution_defaults();
  siac_error Error{};
};

// Fresh memory is slow to come by, so the cases share theirs.
const Buffer& SharedBuffer(int which, double count) {
  static std::unique_ptr<Buffer> buffers[2];
  if (!buffers[which] || static_cast<double>(buffers[which]->Bytes) < count * sizeof(double)) {
    buffers[which] = std::make_unique<Buffer>(static_cast<size_t>(count));
  }
  return *buffers[which];
}

void Sample(benchmark::State& state, const Case& c) {
  Case baseCase;
  baseCase.degree = c.degree;
  static std::map<int, Setup> bases;
  Setup& base = bases.try_emplace(c.degree, baseCase).first->second;
  Setup setup(c);
  const Buffer& output = SharedBuffer(0, std::max(c.Samples(), baseCase.Samples()));
  const Buffer& original = SharedBuffer(1, c.Samples());
  const size_t bytes = static_cast<size_t>(c.Samples()) * sizeof(double);
  double copying = INFINITY;
  double filtering = INFINITY;
  double filteringBase = INFINITY;
  while (state.KeepRunning()) {
    copying = std::min(copying, Seconds([&] { std::memcpy(output.Data, original.Data, bytes); }));
    filteringBase = std::min(filteringBase, base.SecondsToSample(output.Data));
    const double seconds = setup.SecondsToSample(output.Data);
    filtering = std::min(filtering, seconds);
    state.SetIterationTime(seconds);
  }
  if (setup.Error.status != SIAC_OK) {
    state.SkipWithError(setup.Error.message);
  }
  state.counters["memcpys"] = filtering / copying;
  state.counters["of_base"] = filtering / c.Samples() / (filteringBase / baseCase.Samples());
  state.counters["ns_per_sample"] = 1e9 * filtering / c.Samples();
}

// Scattered points in a field that fits in cache, on one thread.
void Evaluate(benchmark::State& state) {
  Case c;
  c.elements = 12;
  c.threads = 1;
  Setup setup(c);
  siac_field* field = nullptr;
  siac_field_create(setup.Plan.get(), &setup.Coefficients, nullptr, nullptr, &field, &setup.Error);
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
      ->Iterations(10)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

const bool Registered = [] {
  for (int degree = 1; degree <= 3; ++degree) {
    Add("siac", degree, [](Case&) {});
    Add("walls", degree, [](Case& c) { c.walls = true; });
    Add("avx2", degree, [](Case& c) { c.simd = SIAC_SIMD_AVX2; });
    Add("one_thread", degree, [](Case& c) { c.threads = 1; });
    Add("adaptive_wave", degree, [](Case& c) { c.method = SIAC_METHOD_ADAPTIVE; });
    Add("adaptive_walls", degree, [](Case& c) { c.method = SIAC_METHOD_ADAPTIVE, c.walls = true; });
    Add("adaptive_walls_avx2", degree,
        [](Case& c) { c.method = SIAC_METHOD_ADAPTIVE, c.walls = true, c.simd = SIAC_SIMD_AVX2; });
    for (const auto& [name, data] :
         {std::pair("shock", Data::Shock), {"noise", Data::Noise}, {"stripes", Data::Stripes}}) {
      Add(std::string("adaptive_") + name, degree,
          [chosen = data](Case& c) { c.method = SIAC_METHOD_ADAPTIVE, c.data = chosen; });
    }
    Add("2d", degree, [](Case& c) { c.dimension = 2, c.elements = 1888; });
    Add("1d", degree, [](Case& c) { c.dimension = 1, c.elements = 14000000; });
  }
  Add("portable", 2, [](Case& c) { c.simd = SIAC_SIMD_PORTABLE; });
  for (const int elements : {40, 64, 140}) {
    Add("size" + std::to_string(elements), 2, [=](Case& c) { c.elements = elements; });
  }
  return true;
}();

} // namespace

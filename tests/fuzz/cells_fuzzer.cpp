// The fuzz target for the cells that a caller gives to a dataset.
#include "cells_fuzzer.h"

#include <siac/filtering.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <vector>

namespace {

void Require(bool kept, const char* promise) {
  if (!kept) {
    std::cerr << "Broken promise: " << promise << '\n';
    std::abort();
  }
}

template <typename Function, typename... Arguments>
bool Succeeds(Function function, Arguments... arguments) {
  siac_error error{};
  const siac_status status = function(arguments..., &error);
  Require(status == SIAC_OK || (error.status == status && error.message[0] != '\0'),
          "a failure has a message");
  return status == SIAC_OK;
}

class Numbers {
public:
  Numbers(const uint8_t* data, size_t size) : next(data), left(size / 2) {}

  // Zeros follow the last.
  int Take() {
    if (left == 0) {
      return 0;
    }
    --left;
    next += 2;
    return static_cast<int16_t>(next[-2] | next[-1] << 8);
  }
  int TakeCount() { return static_cast<int>(std::min<size_t>(Take() & 0x7FFF, left)); }

  // The lowest numbers stand for those that no scale reaches.
  double TakeCoordinate() {
    static const std::array<double, 6> extreme{NAN, INFINITY, 1e300, -1e30, 1e-300, 1e-30};
    const int number = Take();
    const size_t rank = number - INT16_MIN;
    return rank < extreme.size() ? extreme[rank] : static_cast<double>(number) / kCellsUnit;
  }

private:
  const uint8_t* next;
  size_t left;
};

// Each array has its exact size, so that the sanitizer sees a read past the end.
template <typename... Lists> void Trim(Lists&... lists) {
  (lists.shrink_to_fit(), ...);
}

struct Input {
  int settings;
  std::vector<double> points;
  std::vector<float> floats;
  std::vector<int64_t> offsets{0};
  std::vector<int64_t> connectivity;
  std::array<std::vector<int32_t>, 2> narrow;
  std::vector<unsigned char> types;
  std::array<std::vector<unsigned char>, 2> marks;
  std::vector<double> values;

  explicit Input(Numbers numbers) : settings(numbers.Take()) {
    const int pointCount = numbers.TakeCount();
    const int cellCount = numbers.TakeCount();
    for (int point = 0; point < pointCount; ++point) {
      for (int axis = 0; axis < 3; ++axis) {
        points.push_back(numbers.TakeCoordinate());
        floats.push_back(std::abs(points.back()) > 1e38 ? INFINITY
                                                        : static_cast<float>(points.back()));
      }
      marks[SIAC_CENTRING_POINTS].push_back(numbers.Take());
    }
    for (int cell = 0; cell < cellCount; ++cell) {
      types.push_back(numbers.Take());
      const int mark = numbers.Take();
      marks[SIAC_CENTRING_CELLS].push_back(mark);
      for (int left = numbers.TakeCount(); left > 0; --left) {
        connectivity.push_back(numbers.Take());
      }
      // The mark's upper byte damages the offset.
      offsets.push_back(static_cast<int64_t>(connectivity.size()) + mark / 256);
    }
    for (int i = 0; i < (settings & kCellData ? cellCount : pointCount); ++i) {
      values.push_back(std::sin(0.7 * i * i));
    }
    Trim(points, floats, offsets, connectivity, types, values, marks[0], marks[1]);
    narrow = {{{offsets.begin(), offsets.end()}, {connectivity.begin(), connectivity.end()}}};
  }

  siac_cells View() const {
    siac_cells cells = siac_cells_defaults();
    cells.point_count = static_cast<int64_t>(points.size() / 3);
    cells.cell_count = static_cast<int64_t>(types.size());
    cells.connectivity_count = static_cast<int64_t>(connectivity.size());
    cells.points = points.data();
    cells.offsets = offsets.data();
    cells.connectivity = connectivity.data();
    cells.types = types.data();
    if (settings & kFloats) {
      cells.points = floats.data();
      cells.point_type = SIAC_TYPE_FLOAT;
    }
    if (settings & kNarrowIndices) {
      cells.offsets = narrow[0].data();
      cells.connectivity = narrow[1].data();
      cells.index_size = 4;
    }
    cells.ghosts[0] = settings & kPointGhosts ? marks[0].data() : nullptr;
    cells.ghosts[1] = settings & kCellGhosts ? marks[1].data() : nullptr;
    cells.skipped = settings & kSkipped ? marks[1].data() : nullptr;
    return cells;
  }
};

bool Read(siac_dataset* dataset, const Input& input, const siac_execution* execution) {
  const siac_cells cells = input.View();
  siac_array array =
      siac_array_defaults("u", input.values.data(), static_cast<int64_t>(input.values.size()), 1);
  array.centring = input.settings & kCellData ? SIAC_CENTRING_CELLS : SIAC_CENTRING_POINTS;
  for (int piece = 0; piece < (input.settings & kTwoPieces ? 2 : 1); ++piece) {
    if (!Succeeds(siac_dataset_add_cells, dataset, &cells) ||
        !Succeeds(siac_dataset_add_array, dataset, &array)) {
      return false;
    }
  }
  siac_input_options options = siac_input_options_defaults();
  for (int axis = 0; axis < 3; ++axis) {
    options.periodic[axis] = input.settings & kPeriodicX << axis;
  }
  options.rectilinear = input.settings & kRectilinear;
  options.samples_in_input = input.settings & kSamples ? 2 : 0;
  options.degree = input.settings & kDegree ? 1 : -1;
  return Succeeds(siac_dataset_interpret, dataset, &options, execution);
}

void Divide(siac_dataset* dataset, const siac_execution* execution) {
  std::array<int64_t, 3> counts{};
  if (!Succeeds(siac_dataset_count_cells, dataset, 2, counts.data(), execution)) {
    return;
  }
  std::vector<double> points(3 * counts[0]);
  std::vector<int64_t> offsets(counts[1] + 1);
  std::vector<int64_t> connectivity(counts[2]);
  std::vector<unsigned char> types(counts[1]);
  if (Succeeds(siac_dataset_write_cells, dataset, 2, points.data(), offsets.data(),
               connectivity.data(), types.data(), execution)) {
    Require(std::all_of(connectivity.begin(), connectivity.end(),
                        [&](int64_t point) { return point >= 0 && point < counts[0]; }),
            "the output's cells name its points");
  }
}

} // namespace

bool ExerciseCells(const uint8_t* data, size_t size) {
  const Input input({data, size});
  siac_execution execution = siac_execution_defaults();
  execution.threads = 1;
  siac_dataset* created = nullptr;
  Require(Succeeds(siac_dataset_create, &created), "there is memory");
  const std::unique_ptr<siac_dataset, void (*)(siac_dataset*)> dataset(created,
                                                                       siac_dataset_destroy);
  if (!Read(dataset.get(), input, &execution)) {
    return false;
  }
  if (siac_dataset_kind(dataset.get(), nullptr, nullptr, nullptr) == SIAC_MESH_GENERAL) {
    Divide(dataset.get(), &execution);
  }
  siac_plan_options options = siac_plan_options_defaults();
  options.method = input.settings & kAdaptive ? SIAC_METHOD_ADAPTIVE : SIAC_METHOD_UNFILTERED;
  const int64_t count = std::min<int64_t>(input.View().point_count, 8);
  std::vector<double> values(count);
  std::vector<unsigned char> inside(count);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = values.data();
  Succeeds(siac_dataset_evaluate, dataset.get(), 0, &options, count, input.points.data(), &outputs,
           inside.data(), &execution);
  return true;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ExerciseCells(data, size);
  return 0;
}

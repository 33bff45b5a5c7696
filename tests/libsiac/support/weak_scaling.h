// A periodic square that grows with the ranks: each has a tile of it, and filters, probes and
// traces.
#ifndef SIAC_TESTS_WEAK_SCALING_H
#define SIAC_TESTS_WEAK_SCALING_H

#include "processes.h"

#include <siac/filtering.h>

#include <array>

namespace weak_scaling {

enum Mesh { Blocks, Squares, SplitSquares, Triangles, MeshCount };
inline const char* const MeshNames[] = {"grid", "squares", "split squares", "triangles"};
enum Stage { FirstStep, NextStep, Probe, Tracer, StageCount };
inline const char* const StageNames[] = {"first step", "next step", "probe", "tracer"};

struct Problem {
  Mesh mesh;
  std::array<int, 2> tiles; // along x and y
  int side;                 // of a tile, in unit squares
};

// Points and seeds are in the order of the tiles.
struct Outcome {
  std::array<Processes::Traffic, StageCount> traffic; // the mean of the ranks'
  std::array<double, StageCount> mostBytes;           // of any rank
  std::vector<double> probed;
  std::map<int64_t, std::array<double, 2>> lineEnds; // by seed
};

template <typename Function, typename... Arguments>
void Call(Function function, Arguments... arguments) {
  siac_error error;
  if (function(arguments..., &error) != SIAC_OK) {
    throw std::runtime_error(error.message);
  }
}

// A rank's tiles, with a velocity of degree 1 that jumps a little between elements.
class Part {
public:
  Part(const Problem& given, int firstTile, int endTile) : problem(given) {
    for (int tile = firstTile; tile < endTile; ++tile) {
      corners.push_back(
          {problem.side * (tile % problem.tiles[0]), problem.side * (tile / problem.tiles[0])});
      for (int square = 0; square < problem.side * problem.side; ++square) {
        AddSquare(corners.back()[0] + square % problem.side,
                  corners.back()[1] + square / problem.side);
      }
    }
    const int size = problem.mesh == Squares ? 4 : 3;
    for (int64_t point = 0; point < static_cast<int64_t>(points.size()) / 3; ++point) {
      connectivity.push_back(point);
      if (point % size == 0) {
        offsets.push_back(point + size);
        types.push_back(problem.mesh == Squares ? 8 : 5);
      }
    }
  }

  void AddTo(siac_dataset* dataset) const {
    const int64_t squares = int64_t{problem.side} * problem.side;
    for (size_t tile = 0; problem.mesh == Blocks && tile < corners.size(); ++tile) {
      siac_grid grid = siac_grid_defaults();
      grid.dimension = 2;
      for (int axis = 0; axis < 2; ++axis) {
        grid.elements[axis] = problem.side;
        grid.lower[axis] = corners[tile][axis];
        grid.upper[axis] = corners[tile][axis] + problem.side;
      }
      const siac_array array = siac_array_defaults("u", &values[8 * squares * tile], squares, 8);
      Call(siac_dataset_add_grid, dataset, &grid);
      Call(siac_dataset_add_array, dataset, &array);
    }
    if (problem.mesh != Blocks) {
      siac_cells cells = siac_cells_defaults();
      cells.point_count = cells.connectivity_count = offsets.back();
      cells.cell_count = static_cast<int64_t>(types.size());
      cells.points = points.data();
      cells.offsets = offsets.data();
      cells.connectivity = connectivity.data();
      cells.types = types.data();
      siac_array array = siac_array_defaults("u", values.data(), cells.point_count, 2);
      array.centring = SIAC_CENTRING_POINTS;
      Call(siac_dataset_add_cells, dataset, &cells);
      Call(siac_dataset_add_array, dataset, &array);
    }
  }

  // n by n for each tile, shifted so that most lie in others.
  std::vector<double> Lattice(int n) const {
    std::vector<double> lattice;
    for (const auto& [x, y] : corners) {
      for (int j = 0; j < n; ++j) {
        for (int i = 0; i < n; ++i) {
          lattice.insert(lattice.end(), {x + problem.side * (0.53 + 1.0 * i / n),
                                         y + problem.side * (0.57 + 1.0 * j / n), 0});
        }
      }
    }
    return lattice;
  }

private:
  std::array<double, 2> Velocity(double x, double y, double jump) const {
    const double wave = 2 * std::acos(-1.0) / problem.side;
    return {1 + 0.2 * std::sin(wave * y) + jump, 0.6 + 0.2 * std::cos(wave * x) - jump};
  }

  void AddSquare(int i, int j) {
    const double jump = (i + j) % 2 ? 1e-3 : -1e-3;
    if (problem.mesh == Blocks) { // values at the corners, component by component
      for (int node = 0; node < 8; ++node) {
        values.push_back(Velocity(i + node % 2, j + (node >> 1 & 1), jump)[node / 4]);
      }
      return;
    }
    for (const int corner :
         problem.mesh == Squares ? std::vector{0, 1, 2, 3} : std::vector{0, 1, 3, 0, 3, 2}) {
      const std::array<int, 2> at = {i + corner % 2, j + corner / 2};
      const int column = at[0] % problem.side;
      const int row = at[1] % problem.side;
      const double shift = problem.mesh == Triangles && column && row ? 0.2 : 0;
      const double x = at[0] + shift * std::sin(7 * column + 3 * row * row);
      const double y = at[1] + shift * std::sin(5 * column * column + row);
      const std::array<double, 2> velocity = Velocity(x, y, jump);
      points.insert(points.end(), {x, y, 0});
      values.insert(values.end(), velocity.begin(), velocity.end());
    }
  }

  const Problem problem;
  std::vector<std::array<int, 2>> corners;
  std::vector<double> points, values;
  std::vector<int64_t> offsets{0}, connectivity;
  std::vector<unsigned char> types;
};

// Samples the rank's own part.
inline void Sample(siac_dataset* dataset, const siac_peers* peers, const siac_execution* alone) {
  const siac_plan_options options = siac_plan_options_defaults();
  const int parts = options.samples_per_element;
  siac_box box;
  int64_t counts[3] = {0, 0, 0};
  const bool onGrid = siac_dataset_part(dataset, peers->rank, peers->count, &box) != 0;
  for (int axis = 0; axis < 2; ++axis) {
    box.first[axis] *= parts;
    box.count[axis] = parts * box.count[axis] + 1;
  }
  if (onGrid) {
    counts[0] = box.count[0] * box.count[1];
  } else {
    Call(siac_dataset_count_cells, dataset, parts, counts, alone);
  }
  std::vector<double> samples(2 * counts[0]);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = samples.data();
  Call(siac_dataset_sample, dataset, 0, &options, onGrid ? &box : nullptr, &outputs, alone);
}

// The ranks must divide the tiles. Throws if any fails.
inline Outcome Run(const Problem& problem, int ranks, Processes::Pass pass) {
  constexpr int Probes = 8; // along a tile's side
  const int each = problem.tiles[0] * problem.tiles[1] / ranks;
  Outcome outcome{{}, {}, std::vector<double>(size_t{2} * Probes * Probes * each * ranks), {}};
  std::mutex mutex;
  const auto work = [&](int rank, const siac_peers* peers) {
    const auto record = [&](Stage stage) {
      const Processes::Traffic own = Processes::TakeTraffic(peers);
      const std::lock_guard lock(mutex);
      outcome.traffic[stage].messages += own.messages / ranks;
      outcome.traffic[stage].bytes += own.bytes / ranks;
      outcome.traffic[stage].allGathers = own.allGathers;
      outcome.mostBytes[stage] = std::max(outcome.mostBytes[stage], own.bytes);
    };
    const Part part(problem, rank * each, (rank + 1) * each);
    siac_execution alone = siac_execution_defaults();
    alone.threads = 1;
    siac_input_options input = siac_input_options_defaults();
    input.periodic[0] = input.periodic[1] = input.degree = 1;
    input.basis = problem.mesh == Blocks ? SIAC_BASIS_LOBATTO_NODES : -1;
    siac_dataset* dataset = nullptr;
    Call(siac_dataset_create, &dataset);
    const std::shared_ptr<siac_dataset> owner(dataset, siac_dataset_destroy);
    Call(siac_dataset_set_peers, dataset, peers);
    for (const Stage stage : {FirstStep, NextStep}) {
      siac_dataset_clear(dataset, stage == NextStep);
      part.AddTo(dataset);
      Call(siac_dataset_interpret, dataset, &input, &alone);
      Sample(dataset, peers, &alone);
      record(stage);
    }
    const int64_t probes = int64_t{Probes} * Probes * each;
    siac_outputs outputs = siac_outputs_defaults();
    outputs.value = &outcome.probed[2 * probes * rank];
    Call(siac_dataset_evaluate, dataset, 0, nullptr, probes, part.Lattice(Probes).data(), &outputs,
         nullptr, &alone);
    record(Probe);
    const std::vector<double> starts = part.Lattice(2);
    const siac_seeds seeds = siac_seeds_defaults(starts.data(), int64_t{4} * each);
    siac_streamline_options integration = siac_streamline_options_defaults();
    integration.maximum_length = 1.5 * problem.side;
    siac_streamlines* lines = nullptr;
    Call(siac_dataset_trace, dataset, &seeds, nullptr, &integration, &alone, &lines);
    record(Tracer);
    const std::lock_guard lock(mutex);
    for (int64_t line = 0, seed = 0; line < siac_streamlines_count(lines); ++line) {
      const siac_line_point* at = nullptr;
      const int64_t count = siac_streamlines_points(lines, line, &at);
      siac_streamlines_end(lines, line, &seed);
      if (count > 0) {
        outcome.lineEnds[seed] = {at[count - 1].point[0], at[count - 1].point[1]};
      }
    }
    siac_streamlines_destroy(lines);
  };
  for (const std::string& failure : Processes(pass).Run(ranks, work)) {
    if (!failure.empty()) {
      throw std::runtime_error(failure);
    }
  }
  return outcome;
}

} // namespace weak_scaling

#endif

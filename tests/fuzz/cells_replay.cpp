// Runs the fuzz target without libFuzzer, on valid cells and on seeded injuries to them.
// Given a folder, it writes the valid ones there instead, as seeds.
#include "cells_fuzzer.h"
#include "mesh/any_cells.h"

#include <fstream>
#include <iostream>

namespace {

using namespace written;
using Words = std::vector<int16_t>;

constexpr int kInjuries = 30;

Words Encoded(const Cells& cells, int settings) {
  Words words;
  const auto put = [&](int64_t number) { words.push_back(static_cast<int16_t>(number)); };
  put(settings);
  put(cells.PointCount());
  put(static_cast<int64_t>(cells.types.size()));
  for (size_t i = 0; i < cells.points.size(); ++i) {
    put(std::lround(cells.points[i] * kCellsUnit));
    if (i % 3 == 2) {
      put(settings & kPointGhosts ? 1 : 0);
    }
  }
  for (size_t cell = 0; cell < cells.types.size(); ++cell) {
    put(cells.types[cell]);
    put(settings & kCellGhosts ? 1 : 0);
    put(cells.offsets[cell + 1] - cells.offsets[cell]);
    std::for_each(cells.connectivity.begin() + cells.offsets[cell],
                  cells.connectivity.begin() + cells.offsets[cell + 1], put);
  }
  return words;
}

std::vector<Words> Seeds() {
  const auto stretch = [](Point x) { return Point{x[0] * (1 + x[0]) / 2, x[1], x[2]}; };
  const auto bend = [](Point x) { return Point{x[0], x[1] + x[0] * x[0] / 5, x[2]}; };
  const auto first = [](Point x) { return x[0] < 0.5; };
  std::vector<Words> seeds;
  for (const Shape shape : {Line, Triangle, Quadrilateral, Tetrahedron, Hexahedron, Wedge}) {
    const AnyMesh mesh = AnyMesh::Grid(shape, {shape == Tetrahedron ? 1 : 3, 1, 1});
    seeds.push_back(Encoded(Write(mesh, 2), kFloats));
    seeds.push_back(Encoded(Write(AnyMesh(mesh).Bend(bend), 2), kNarrowIndices));
    seeds.push_back(Encoded(Write(AnyMesh(mesh).Move(stretch), 2, true), kPeriodicX));
    seeds.push_back(Encoded(Write(AnyMesh(mesh).Refine(first), 1), kCellData));
  }
  const AnyMesh squares = AnyMesh::Grid(Quadrilateral, {3, 2, 1}).Move(stretch);
  seeds.push_back(Encoded(Write(squares, 2), kRectilinear | kDegree));
  seeds.push_back(Encoded(Write(squares, 2, true), kCellData | kSamples));
  seeds.push_back(Encoded(Write(squares, 2), kTwoPieces | kPointGhosts | kAdaptive));
  seeds.push_back(Encoded(Write(squares, 2), kTwoPieces | kCellGhosts | kPeriodicX << 1));
  Cells byRows = written::Write({3, 1}, {-1, -0.5, 0.5, 1}, false);
  for (size_t i = 0; i < byRows.points.size(); i += 3) {
    byRows.points[i] += byRows.points[i + 1];
  }
  seeds.push_back(Encoded(byRows, kSkipped));
  Cells pyramids;
  pyramids.points = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, 0.5, 1, 0.5, 0.5, -1};
  for (const int apex : {4, 5}) {
    pyramids.connectivity.insert(pyramids.connectivity.end(), {0, 1, 2, 3, apex});
    pyramids.EndCell(14);
  }
  seeds.push_back(Encoded(pyramids, 0));
  return seeds;
}

std::vector<uint8_t> BytesOf(const Words& words) {
  std::vector<uint8_t> bytes;
  for (const int16_t word : words) {
    bytes.insert(bytes.end(), {static_cast<uint8_t>(word), static_cast<uint8_t>(word >> 8)});
  }
  return bytes;
}

bool IsRead(const Words& words) {
  const std::vector<uint8_t> bytes = BytesOf(words);
  return ExerciseCells(bytes.data(), bytes.size());
}

// A number is moved a little, copied from another, or replaced by an extreme one.
Words Injured(Words words, std::mt19937& random) {
  int16_t& word = words[random() % words.size()];
  const auto small = static_cast<int>(random() % 6);
  const std::array<int, 4> choices{word + small - 3, words[random() % words.size()],
                                   INT16_MIN + small, word ^ 1 << random() % 15};
  word = static_cast<int16_t>(choices[random() % choices.size()]);
  return words;
}

} // namespace

int main(int count, char** arguments) {
  std::mt19937 random(1);
  int number = 0;
  for (const Words& seed : Seeds()) {
    const std::string name = "seed-" + std::to_string(number++);
    if (count > 1) {
      const std::vector<uint8_t> bytes = BytesOf(seed);
      std::ofstream output(std::string(arguments[1]) + "/" + name, std::ios::binary);
      if (!(output << std::string(bytes.begin(), bytes.end()) << std::flush)) {
        std::cerr << "Cannot write " << name << " in " << arguments[1] << ".\n";
        return 1;
      }
    } else if (!IsRead(seed)) {
      std::cerr << name << " is not read.\n";
      return 1;
    }
    for (int injury = 0; count == 1 && injury < kInjuries; ++injury) {
      IsRead(Injured(seed, random));
    }
  }
  return 0;
}

#ifndef SIAC_TESTS_CELLS_FUZZER_H
#define SIAC_TESTS_CELLS_FUZZER_H

#include <cstddef>
#include <cstdint>

// The bytes are 16-bit integers. First come the settings, and the numbers of points and of cells.
// Each point then has its coordinates, in 1/kCellsUnit, and its ghost mark. Each cell has its type,
// its ghost mark, its number of points, and those.
constexpr int kCellsUnit = 720;

enum CellsSetting {
  kFloats = 1,
  kNarrowIndices = 2,
  kCellData = 4,
  kPeriodicX = 8, // and the next two for y and z
  kRectilinear = 64,
  kPointGhosts = 128,
  kCellGhosts = 256,
  kSkipped = 512,
  kSamples = 1024,
  kDegree = 2048,
  kTwoPieces = 4096,
  kAdaptive = 8192
};

// Gives the cells to a dataset and filters them, and aborts if the library breaks a promise.
// Returns whether they were read.
bool ExerciseCells(const uint8_t* data, size_t size);

#endif

// Writes .gkyl files, for the tests and as the fuzzer's seeds. Shares nothing with the reader.
#ifndef SIAC_TESTS_GKYL_WRITER_H
#define SIAC_TESTS_GKYL_WRITER_H

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>
#include <utility>
#include <vector>

namespace gkyl {

using Index = std::array<int64_t, 3>;

template <typename Number> std::string BytesOf(Number number, bool bigEndian) {
  std::string bytes(sizeof number, '\0');
  std::memcpy(bytes.data(), &number, sizeof number);
  if (bigEndian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) {
    std::reverse(bytes.begin(), bytes.end());
  }
  return bytes;
}

// MessagePack.
using Entries = std::vector<std::pair<std::string, std::string>>;

inline std::string Str(const std::string& text) {
  return "\xd9" + BytesOf<uint8_t>(text.size(), true) + text;
}

inline std::string Int(int32_t number) {
  return "\xd2" + BytesOf(number, true);
}

inline std::string Real(double number) {
  return "\xcb" + BytesOf(number, true);
}

inline std::string Map(const Entries& entries) {
  std::string bytes = "\xde" + BytesOf<uint16_t>(entries.size(), true);
  for (const auto& [key, value] : entries) {
    bytes += Str(key) + value;
  }
  return bytes;
}

inline std::string Keys(const std::string& basis, int degree, Entries more = {}) {
  more.insert(more.end(), {{"polyOrder", Int(degree)}, {"basisType", Str(basis)}});
  return Map(more);
}

// From 1 and inclusive, as in the file.
struct Range {
  Index First;
  Index Last;

  // The last axis fastest, counted from 0.
  std::vector<Index> Cells() const {
    std::vector<Index> cells;
    for (int64_t i = First[0]; i <= Last[0]; ++i) {
      for (int64_t j = First[1]; j <= Last[1]; ++j) {
        for (int64_t k = First[2]; k <= Last[2]; ++k) {
          cells.push_back({i - 1, j - 1, k - 1});
        }
      }
    }
    return cells;
  }
};

struct File {
  int Dimension;
  int Values; // in a cell
  std::string Metadata;
  Index Cells{3, 4, 5};
  std::array<double, 3> Lower{-1.0, 0.1, 2.0};
  std::array<double, 3> Upper{2.5, 0.7, 9.0};
  int Version = 1;
  bool Single = false;
  bool BigEndian = false;
  double Scale = 1.0;
  std::vector<Range> Ranges; // any make it type 3

  File(int dimension, int values, std::string metadata = "")
      : Dimension(dimension), Values(values), Metadata(std::move(metadata)) {
    std::fill(Cells.begin() + dimension, Cells.end(), 1);
  }

  Range Whole() const { return {{1, 1, 1}, Cells}; }

  // Different for every cell and position.
  double Value(const Index& cell, int position) const {
    const double value =
        Scale * std::sin(1.0 + 1.7 * cell[0] + 0.61 * cell[1] + 0.23 * cell[2] + 2.9 * position);
    return Single ? static_cast<float>(value) : value;
  }

  std::string Bytes() const {
    std::string bytes;
    if (Version > 0) {
      bytes = "gkyl0" + Word(Version) + Word(Ranges.empty() ? 1 : 3) + Word(Metadata.size());
      bytes += Metadata;
    }
    bytes += Word(Single ? 1 : 2) + Word(Dimension) + Axes(Cells) + Axes(Lower) + Axes(Upper);
    bytes += Word(Values * (Single ? 4 : 8)) + Word(Cells[0] * Cells[1] * Cells[2]);
    bytes += Ranges.empty() ? Records(Whole()) : Word(Ranges.size());
    for (const Range& range : Ranges) {
      bytes += Axes(range.First) + Axes(range.Last) + Word(range.Cells().size()) + Records(range);
    }
    return bytes;
  }

private:
  std::string Word(uint64_t number) const { return BytesOf(number, BigEndian); }

  template <typename Number> std::string Axes(const std::array<Number, 3>& numbers) const {
    std::string bytes;
    for (int axis = 0; axis < Dimension; ++axis) {
      bytes += BytesOf(numbers[axis], BigEndian);
    }
    return bytes;
  }

  std::string Records(const Range& range) const {
    std::string bytes;
    for (const Index& cell : range.Cells()) {
      for (int position = 0; position < Values; ++position) {
        const double value = Value(cell, position);
        bytes += Single ? BytesOf(static_cast<float>(value), BigEndian) : BytesOf(value, BigEndian);
      }
    }
    return bytes;
  }
};

} // namespace gkyl

#endif

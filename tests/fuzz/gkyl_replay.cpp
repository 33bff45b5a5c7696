// Runs the fuzz target without libFuzzer, on valid files and on every small injury to them.
// Given a folder, it writes the valid files there instead, as seeds.
#include "gkyl/writer.h"
#include "gkyl_fuzzer.h"

#include <fstream>
#include <iostream>

namespace {

std::vector<gkyl::File> Seeds() {
  using namespace gkyl;
  const std::string nested = "\x92" + Map({{"a", "\xc4\x01x"}, {"b", "\xd4\x01\x02"}}) + "\xc0";
  std::vector<File> seeds = {
      File(1, 5),
      File(1, 3, Map({{"poly_order", Real(2)}, {"basis_type", Str("tensor")}, {"more", nested}})),
      File(2, 8, Keys("serendipity", 2, {{"time", Real(0.5)}, {"frame", Int(3)}})),
      File(2, 6, Keys("maximal-order", 1, {{"value_form", Str("modal")}})),
      File(2, 2, Keys("tensor", 3, {{"interpolated", "\xc3"}})),
      File(3, 12, Keys("gkhybrid", 1, {{"num_cdim", Int(1)}, {"num_vdim", Int(2)}})),
      File(3, 16, Keys("hybrid", 1, {{"cdim", Int(1)}, {"vdim", Int(2)}})),
      File(3, 1, Map({{"time", Int(-1)}}))};
  seeds[0].Version = 0;
  seeds[1].BigEndian = true;
  for (size_t i = 2; i < seeds.size(); ++i) {
    File& seed = seeds[i];
    const int64_t depth = seed.Dimension - 1;
    seed.Cells = {2, 2, depth};
    seed.Single = i % 2 == 0;
    if (i % 3 != 0) {
      seed.Ranges = {
          {{1, 1, 1}, {1, 2, depth}}, {{2, 2, 1}, {2, 2, depth}}, {{2, 1, 1}, {2, 1, depth}}};
    }
  }
  return seeds;
}

// On a copy of the exact size, so that the sanitizer sees a read past the end.
bool Opens(const std::string& file) {
  const std::vector<uint8_t> bytes(file.begin(), file.end());
  return ExerciseGkyl(bytes.data(), bytes.size());
}

bool Survives(const std::string& file) {
  bool right = Opens(file);
  for (size_t place = 0; place < file.size(); ++place) {
    right = right && !Opens(file.substr(0, place));
    for (const int change : {0x01, 0x06, 0x80, 0xff}) {
      std::string injured = file;
      injured[place] = static_cast<char>(injured[place] ^ change);
      Opens(injured);
    }
  }
  return right;
}

} // namespace

int main(int count, char** arguments) {
  int number = 0;
  for (const gkyl::File& seed : Seeds()) {
    const std::string name = "seed-" + std::to_string(number++) + ".gkyl";
    if (count > 1) {
      std::ofstream output(std::string(arguments[1]) + "/" + name, std::ios::binary);
      if (!(output << seed.Bytes() << std::flush)) {
        std::cerr << "Cannot write " << name << " in " << arguments[1] << ".\n";
        return 1;
      }
    } else if (!Survives(seed.Bytes())) {
      std::cerr << name << " does not open, or still opens when it is cut short.\n";
      return 1;
    }
  }
  return 0;
}

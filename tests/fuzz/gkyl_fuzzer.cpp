// The libFuzzer target for the .gkyl reader; tools/fuzz runs it.
#include "gkyl_fuzzer.h"

#include <siac/gkyl.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <vector>

namespace {

void Require(bool condition, const char* promise) {
  if (!condition) {
    std::fprintf(stderr, "The reader broke its promise that %s.\n", promise);
    std::abort();
  }
}

// The first and the last field in the box, one after the other.
std::vector<double> ReadOuterFields(const siac_gkyl* file, const siac_box& box, double filling) {
  const siac_gkyl_info* info = siac_gkyl_describe(file);
  const int64_t size = box.count[0] * box.count[1] * box.count[2] * info->modes;
  std::vector<double> values(size * (info->fields > 1 ? 2 : 1), filling);
  std::vector<double*> fields(info->fields);
  fields.front() = values.data();
  fields.back() = values.data() + values.size() - size;
  Require(siac_gkyl_read(file, &box, fields.data(), nullptr, nullptr) == SIAC_OK,
          "a file that opens can be read");
  return values;
}

// By their bytes, since the values may be NaN.
bool Identical(const void* a, const void* b, size_t count) {
  return std::memcmp(a, b, count * sizeof(double)) == 0;
}

void CheckReading(const siac_gkyl* file, size_t fileSize) {
  const siac_gkyl_info* info = siac_gkyl_describe(file);
  const int64_t* cells = info->grid->elements;
  const siac_box whole{{0, 0, 0}, {cells[0], cells[1], cells[2]}};
  const int64_t cellCount = cells[0] * cells[1] * cells[2];
  Require(static_cast<size_t>(cellCount * info->fields * info->modes) <= 2 * fileSize,
          "the output is in proportion to the file");
  const std::vector<double> values = ReadOuterFields(file, whole, 1.0);
  Require(Identical(values.data(), ReadOuterFields(file, whole, 2.0).data(), values.size()),
          "every coefficient is written");

  siac_box upper;
  for (int axis = 0; axis < 3; ++axis) {
    upper.first[axis] = cells[axis] / 2;
    upper.count[axis] = cells[axis] - upper.first[axis];
  }
  const std::vector<double> part = ReadOuterFields(file, upper, 3.0);
  Require(Identical(&values[values.size() - info->modes], &part[part.size() - info->modes],
                    info->modes),
          "a box agrees with the whole");
}

bool Opens(const uint8_t* data, size_t size, const siac_gkyl_options& options) {
  siac_gkyl* opened = nullptr;
  siac_error error{};
  const siac_status status = siac_gkyl_open_memory(data, size, &options, &opened, &error);
  const std::unique_ptr<siac_gkyl, void (*)(siac_gkyl*)> file(opened, siac_gkyl_close);
  if (status != SIAC_OK) {
    Require(!file && error.status == status && error.message[0] != '\0', "a failure is explained");
    Require(status != SIAC_ERROR_MEMORY, "sizes are checked before memory is asked for");
    return false;
  }
  CheckReading(file.get(), size);
  siac_gkyl_options better = siac_gkyl_options_defaults();
  double factor = 0.0;
  Require(siac_gkyl_inspect(file.get(), &better, &factor, nullptr) == SIAC_OK && factor >= 0.0,
          "a file that opens can be inspected");
  return true;
}

} // namespace

bool ExerciseGkyl(const uint8_t* data, size_t size) {
  // The last bytes choose the overrides, so that every input is still a plain file.
  siac_gkyl_options options = siac_gkyl_options_defaults();
  if (size >= 3) {
    options.basis = static_cast<siac_gkyl_basis>(data[size - 1] % (SIAC_GKYL_FINITE_VOLUME + 1));
    options.degree = data[size - 2] % (SIAC_MAX_DEGREE + 2) - 1;
    options.velocity_dimensions = data[size - 3] % 3;
  }
  Opens(data, size, options);
  return Opens(data, size, siac_gkyl_options_defaults());
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ExerciseGkyl(data, size);
  return 0;
}

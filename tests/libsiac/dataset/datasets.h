// Shorthands for making datasets and reading their messages.
#ifndef SIAC_TESTS_DATASETS_H
#define SIAC_TESTS_DATASETS_H

#include "support/filter_problem.h"
#include "support/status.h"

#include <siac/filtering.h>

#include <cmath>

namespace datasets {

using filtering::Point;
using filtering::Problem;
using filtering::Values;
using Dataset = std::unique_ptr<siac_dataset, decltype(&siac_dataset_destroy)>;

inline double Wave(const Point& x, int component) {
  return std::sin(0.31 * x[0] + component) * std::cos(0.23 * x[1] - 0.2) + 0.1 * x[2];
}

inline Dataset Empty() {
  siac_dataset* dataset = nullptr;
  Must(siac_dataset_create, &dataset);
  return {dataset, siac_dataset_destroy};
}

inline void AddArray(const Dataset& dataset, const char* name, const Values& values, int width,
                     siac_centring centring = SIAC_CENTRING_CELLS) {
  siac_array array =
      siac_array_defaults(name, values.data(), static_cast<int64_t>(values.size()) / width, width);
  array.centring = centring;
  Must(siac_dataset_add_array, dataset.get(), &array);
}

// The problem's grid with its data as 'u', not yet interpreted.
inline Dataset Holding(const Problem& problem) {
  Dataset dataset = Empty();
  Must(siac_dataset_add_grid, dataset.get(), &problem.grid);
  AddArray(dataset, "u", problem.data, problem.components * problem.Modes());
  return dataset;
}

inline void Interpret(const Dataset& dataset, int degree = -1) {
  siac_input_options options = siac_input_options_defaults();
  options.degree = degree;
  Must(siac_dataset_interpret, dataset.get(), &options, nullptr);
}

inline siac_array_info Describe(const Dataset& dataset, int array = 0) {
  siac_array_info info = siac_array_info_defaults();
  Must(siac_dataset_describe, dataset.get(), array, &info);
  return info;
}

inline Values Sample(const Dataset& dataset, const Problem& problem) {
  const auto counts = problem.SampleCounts();
  Values values(counts[0] * counts[1] * counts[2] * problem.components);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = values.data();
  Must(siac_dataset_sample, dataset.get(), 0, &problem.options, nullptr, &outputs, nullptr);
  return values;
}

// The texts of the messages of one code, one after another.
inline std::string Said(const Dataset& dataset, siac_message_code code) {
  const siac_message* messages = nullptr;
  std::string texts;
  for (int i = 0, count = siac_dataset_messages(dataset.get(), &messages); i < count; ++i) {
    texts += messages[i].code == code ? messages[i].text : "";
  }
  return texts;
}

inline std::string Warnings(const Dataset& dataset) {
  const siac_message* messages = nullptr;
  std::string texts;
  for (int i = 0, count = siac_dataset_messages(dataset.get(), &messages); i < count; ++i) {
    texts += messages[i].severity == SIAC_SEVERITY_WARNING ? messages[i].text : "";
  }
  return texts;
}

} // namespace datasets

#endif

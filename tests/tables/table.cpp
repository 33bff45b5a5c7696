// Computing rows, and holding them against the recorded values.
#include "table.h"

#include <cmath>
#include <stdexcept>

namespace tables {
namespace {

constexpr double AgreeingTolerance = 0.02;
// Pinned values have four digits.
constexpr double PinnedTolerance = 0.001;
// By which compilers and processors may differ in a solve of size 1.
constexpr double RoundOff = 2e-13;

std::map<std::string, std::function<Values(const Row&)>>& Recipes() {
  static std::map<std::string, std::function<Values(const Row&)>> recipes;
  return recipes;
}

} // namespace

Recipe::Recipe(const std::string& table, std::function<Values(const Row&)> compute) {
  Recipes().emplace(table, std::move(compute));
}

Values Compute(const Table& table, const Row& row, const Parameters& changes) {
  const auto recipe = Recipes().find(table.name);
  if (recipe == Recipes().end()) {
    throw std::runtime_error("No Recipe in tests/tables/papers/ computes " + table.name + ".");
  }
  Row changed = row;
  for (const auto& [name, value] : changes) {
    if (!row.parameters.count(name)) {
      throw std::runtime_error(table.name + " has no parameter " + name +
                               ". Its file in data/tables/ lists those that it has.");
    }
    changed.parameters[name] = value;
  }
  Values values = recipe->second(changed);
  if (values.size() != table.columns.size()) {
    throw std::runtime_error("The Recipe for " + table.name + " must give one value a column.");
  }
  return values;
}

bool Agree(double ours, double printed) {
  return std::abs(ours - printed) <= AgreeingTolerance * printed;
}

bool Entry::Accepts(double ours) const {
  if (kind == Kind::Absent) {
    return std::isnan(ours);
  }
  if (kind == Kind::RoundOff) {
    return ours >= 0 && ours <= expected;
  }
  const double tolerance = kind == Kind::Pinned ? PinnedTolerance : AgreeingTolerance;
  return std::abs(ours - expected) <= tolerance * expected + RoundOff;
}

double Order(const Row& coarse, double coarseError, const Row& fine, double fineError) {
  return std::log(coarseError / fineError) / std::abs(std::log(fine.mesh / coarse.mesh));
}

} // namespace tables

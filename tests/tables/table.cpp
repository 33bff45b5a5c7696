// Computing rows, and holding them against the printed values.
#include "table.h"

#include <cmath>
#include <stdexcept>

namespace tables {
namespace {

std::map<std::string, std::function<Values(const Row&)>>& Recipes() {
  static std::map<std::string, std::function<Values(const Row&)>> recipes;
  return recipes;
}

} // namespace

Recipe::Recipe(const std::string& table, std::function<Values(const Row&)> compute) {
  Recipes().emplace(table, std::move(compute));
}

Values Compute(const Table& table, const Row& row) {
  const auto recipe = Recipes().find(table.name);
  if (recipe == Recipes().end()) {
    throw std::runtime_error("No Recipe in tests/tables/papers/ computes " + table.name + ".");
  }
  Values values = recipe->second(row);
  if (values.size() != table.columns.size()) {
    throw std::runtime_error("The Recipe for " + table.name + " must give one value a column.");
  }
  return values;
}

Verdict Judge(const Table& table, const Entry& entry, double ours) {
  if (!entry.printed) {
    return Verdict::NotPrinted;
  }
  const double expected = entry.meant.value_or(*entry.printed);
  if (std::abs(ours - expected) <= table.tolerance * std::abs(expected)) {
    return entry.meant ? Verdict::Misprint : Verdict::Agrees;
  }
  if (!entry.note.empty()) {
    const double factor = table.notes.at(entry.note).factor.value_or(HUGE_VAL);
    const bool near = ours / expected <= factor && expected / ours <= factor;
    return near ? Verdict::Explained : Verdict::Unexplained;
  }
  // Ours must be small too, though it may lie a little above a floor that the paper's just misses.
  const bool small = std::abs(expected) <= table.floor &&
                     std::abs(ours) <= entry.ceiling.value_or(2 * table.floor);
  return small ? Verdict::BelowFloor : Verdict::Unexplained;
}

double Order(const Row& coarse, double coarseError, const Row& fine, double fineError) {
  return std::log(coarseError / fineError) / std::abs(std::log(fine.mesh / coarse.mesh));
}

} // namespace tables

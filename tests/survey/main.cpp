// Runs the default filter on thousands of solves, and prints the table of docs/methods.md.
#include "support/outcome.h"

#include <cstdio>
#include <exception>
#include <set>
#include <utility>

using namespace filtering;

namespace {

// The thresholds were set on these, in one and two dimensions, and on nothing else.
bool WasTunedOn(Scheme scheme) {
  return std::set{Scheme::Upwind,       Scheme::Central,         Scheme::Float32,
                  Scheme::SteadyUpwind, Scheme::InteriorPenalty, Scheme::Projection,
                  Scheme::Interpolation}
      .count(scheme);
}

std::vector<Feature> UpwindFeatures(int dimension) {
  const std::vector<int> degrees = {1, 2, 3, 4};
  const Values widths = {2, 3, 4, 6, 8, 12, 20};
  if (dimension < 3) {
    return Features(dimension, degrees, widths,
                    dimension == 1 ? Values{2.3, 3.1, 4.2, 5.3, 17.6} : Values{5.3});
  }
  std::vector<Feature> features = Features(3, degrees, {2, 4}, {2.3});
  // Wide features at walls alone, where the mesh is an eighth of the period's.
  for (const Feature& feature : Features(3, degrees, {8, 20}, {2.3})) {
    if (!feature.periodic && feature.Elements() * (feature.degree + 1) <= 90) {
      features.push_back(feature);
    }
  }
  return features;
}

std::vector<Feature> OtherFeatures(int dimension) {
  const std::vector<int> degrees = dimension == 1   ? std::vector{1, 2, 3, 4, 5, 6, 7}
                                   : dimension == 2 ? std::vector{1, 2, 3, 4}
                                                    : std::vector{1, 2};
  const double time = dimension < 3 ? 1.3 : 0.6;
  const int most_modes = dimension == 1 ? 200 : dimension == 2 ? 64 : 30; // along an axis
  std::vector<Feature> features = Features(dimension, degrees, {2, 3, 5, 8, 12, 20}, {time});
  for (const int degree : degrees) {
    for (const double elements : {10, 15, 32}) {
      features.push_back({dimension, degree, Shape::Product, elements, false, time});
    }
  }
  const auto too_large = [=](const Feature& f) {
    return f.Elements() * (f.degree + 1) > most_modes;
  };
  features.erase(std::remove_if(features.begin(), features.end(), too_large), features.end());
  return features;
}

struct Case {
  Feature feature;
  Outcome outcome{};
};

using Cases = std::vector<Case>;

Cases Run(Scheme scheme, int dimension) {
  Cases cases;
  if (scheme == Scheme::Burgers && dimension == 3) {
    return cases; // its exact solution on the walls would take longer than all the rest
  }
  for (const Feature& feature :
       scheme == Scheme::Upwind ? UpwindFeatures(dimension) : OtherFeatures(dimension)) {
    if (Suits(scheme, feature)) {
      cases.push_back({feature});
    }
  }
  // Most cases are too small to keep several threads busy, so each has one.
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic)
  for (Case& one : cases) {
    try {
      one.outcome = Measure(scheme, one.feature);
    } catch (...) {
#pragma omp critical
      failure = std::current_exception();
    }
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
  const auto exact_but_for_rounding = [](const Case& one) { return one.outcome.input < 1e-12; };
  cases.erase(std::remove_if(cases.begin(), cases.end(), exact_but_for_rounding), cases.end());
  return cases;
}

struct Tally {
  int cases = 0;
  int within_aim = 0;
  int both_miss = 0; // Adaptive and Compact
  int resolved = 0;
  int gaining = 0;
  Outcome worst{};

  void Add(const Case& one) {
    const Outcome& outcome = one.outcome;
    ++cases;
    within_aim += outcome.adaptive <= Aim(one.feature);
    both_miss += std::min(outcome.adaptive, outcome.compact) > Aim(one.feature);
    worst.adaptive = std::max(worst.adaptive, outcome.adaptive);
    worst.siac = std::max(worst.siac, outcome.siac);
    worst.compact = std::max(worst.compact, outcome.compact);
    resolved += outcome.BestKernel() < 0.1;
    gaining += outcome.BestKernel() < 0.1 && outcome.adaptive < 1.5 * outcome.BestKernel();
  }
};

void PrintCase(Scheme scheme, const Case& one) {
  const Outcome& outcome = one.outcome;
  std::printf("%s: input %.2g; Adaptive %.3g, SIAC %.3g, with Low Moments %.3g, Compact %.3g\n",
              Description(scheme, one.feature).c_str(), outcome.input, outcome.adaptive,
              outcome.siac, outcome.low_moments, outcome.compact);
}

// With a comma before the thousands, as the manual has it.
std::string Count(int count) {
  std::string digits = std::to_string(count);
  return digits.size() > 3 ? digits.insert(digits.size() - 3, ",") : digits;
}

void PrintRow(const std::string& name, bool tuned, const Tally& row) {
  if (row.cases > 0) {
    std::printf("| %s | %s | %s | %s | %.2f | %.2f | %d of %d |\n", name.c_str(),
                tuned ? "yes" : "no", Count(row.cases).c_str(), Count(row.within_aim).c_str(),
                row.worst.adaptive, row.worst.compact, row.gaining, row.resolved);
  }
  (void)std::fflush(stdout);
}

void PrintTotal(const char* name, const Tally& total) {
  if (total.cases > 0) {
    std::printf("%s: %s of %s cases (%.0f%%) are within the aim. Compact misses %d of the other "
                "%d too.\n",
                name, Count(total.within_aim).c_str(), Count(total.cases).c_str(),
                100.0 * total.within_aim / total.cases, total.both_miss,
                total.cases - total.within_aim);
  }
}

// Upwind advection has a row for each dimension, and every other scheme has one row.
void Survey(const std::set<Scheme>& schemes, const std::set<int>& dimensions, bool listing) {
  std::puts("| scheme | tuned on | cases | within the aim | worst | Compact's worst | full gain |\n"
            "| --- | --- | --- | --- | --- | --- | --- |");
  Tally tuned;
  Tally untuned;
  double textbook = 0;
  std::vector<Scheme> ordered(schemes.begin(), schemes.end());
  std::stable_partition(ordered.begin(), ordered.end(), WasTunedOn);
  for (const Scheme scheme : ordered) {
    Tally row;
    for (const int dimension : dimensions) {
      for (const Case& one : Run(scheme, dimension)) {
        row.Add(one);
        (WasTunedOn(scheme) ? tuned : untuned).Add(one);
        if (listing) {
          PrintCase(scheme, one);
        }
      }
      if (scheme == Scheme::Upwind) {
        textbook = std::max(textbook, row.worst.siac);
        PrintRow("upwind, " + std::to_string(dimension) + "D", dimension < 3,
                 std::exchange(row, {}));
      }
    }
    PrintRow(Name(scheme), WasTunedOn(scheme), row);
  }
  std::puts("");
  PrintTotal("Schemes tuned on", tuned);
  PrintTotal("Schemes not tuned on", untuned);
  if (textbook > 0) {
    std::printf("On upwind advection, the worst ratio for Method SIAC is %.0f.\n", textbook);
  }
}

// Takes the word out of the set, and says whether it was there.
bool Take(std::set<std::string>& words, const std::string& word) {
  return words.erase(word) > 0;
}

} // namespace

int main(int count, char** arguments) try {
  std::set<std::string> words(arguments + 1, arguments + count);
  const bool listing = Take(words, "--list");
  std::set<int> dimensions;
  for (const int dimension : {1, 2, 3}) {
    if (Take(words, std::to_string(dimension))) {
      dimensions.insert(dimension);
    }
  }
  std::set<Scheme> all;
  std::set<Scheme> schemes;
  std::string names;
  for (int index = 0; index < kSchemeCount; ++index) {
    const auto scheme = static_cast<Scheme>(index);
    all.insert(scheme);
    names += std::string(" '") + Name(scheme) + "'";
    if (Take(words, Name(scheme))) {
      schemes.insert(scheme);
    }
  }
  if (!words.empty()) {
    std::printf("Usage: tools/survey [--list] [DIMENSION...] [SCHEME...]\nBy default, dimensions 1 "
                "2 3 and the schemes%s.\n--list prints every case.\n",
                names.c_str());
    return words.count("--help") ? 0 : 2;
  }
  Survey(schemes.empty() ? all : schemes, dimensions.empty() ? std::set{1, 2, 3} : dimensions,
         listing);
  return 0;
} catch (const std::exception& failure) {
  (void)std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}

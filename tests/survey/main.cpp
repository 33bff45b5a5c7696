// Runs the default filter on thousands of solves, and prints the table of docs/methods.md.
#include "support/outcome.h"

#include <cstdio>
#include <set>

using namespace filtering;

namespace {

// The thresholds were set on these, in one and two dimensions, and on nothing else.
bool WasTunedOn(Scheme scheme, int dimension) {
  return dimension < 3 &&
         std::set{Scheme::Upwind,       Scheme::Central,         Scheme::Float32,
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

void Survey(Scheme scheme, int dimension, bool listing) {
  if (scheme == Scheme::Burgers && dimension == 3) {
    return; // its exact solution on the walls would take longer than all the rest
  }
  int cases = 0;
  int within_aim = 0;
  int resolved = 0;
  int gaining = 0;
  Outcome worst{};
  for (const Feature& feature :
       scheme == Scheme::Upwind ? UpwindFeatures(dimension) : OtherFeatures(dimension)) {
    if (!Suits(scheme, feature)) {
      continue;
    }
    const Outcome outcome = Measure(scheme, feature);
    if (outcome.input < 1e-12) {
      continue; // exact but for rounding
    }
    if (listing) {
      std::printf("%s: input %.2g; Adaptive %.3g, SIAC %.3g, with Low Moments %.3g, Compact %.3g\n",
                  Description(scheme, feature).c_str(), outcome.input, outcome.adaptive,
                  outcome.siac, outcome.low_moments, outcome.compact);
    }
    ++cases;
    within_aim += outcome.adaptive <= Aim(feature);
    worst.adaptive = std::max(worst.adaptive, outcome.adaptive);
    worst.siac = std::max(worst.siac, outcome.siac);
    worst.compact = std::max(worst.compact, outcome.compact);
    resolved += outcome.BestKernel() < 0.1;
    gaining += outcome.BestKernel() < 0.1 && outcome.adaptive < 1.5 * outcome.BestKernel();
  }
  std::printf("| %s | %d | %s | %d | %d | %.2f | %.2f | %.0f | %d of %d |\n", Name(scheme),
              dimension, WasTunedOn(scheme, dimension) ? "yes" : "no", cases, within_aim,
              worst.adaptive, worst.compact, worst.siac, gaining, resolved);
  (void)std::fflush(stdout);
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
  std::set<Scheme> schemes;
  std::string names;
  for (int index = 0; index < kSchemeCount; ++index) {
    const auto scheme = static_cast<Scheme>(index);
    names += std::string(" '") + Name(scheme) + "'";
    if (Take(words, Name(scheme))) {
      schemes.insert(scheme);
    }
    if (index < 3 && Take(words, std::to_string(index + 1))) {
      dimensions.insert(index + 1);
    }
  }
  if (!words.empty()) {
    std::printf("Usage: tools/survey [--list] [DIMENSION...] [SCHEME...]\nBy default, dimensions 1 "
                "2 3 and the schemes%s.\n--list prints every case.\n",
                names.c_str());
    return words.count("--help") ? 0 : 2;
  }
  std::printf("| scheme | dimension | tuned on | cases | within aim | worst | Compact's | SIAC's | "
              "full gain |\n| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n");
  for (int index = 0; index < 3 * kSchemeCount; ++index) {
    const auto scheme = static_cast<Scheme>(index / 3);
    if ((schemes.empty() || schemes.count(scheme)) &&
        (dimensions.empty() || dimensions.count(1 + index % 3))) {
      Survey(scheme, 1 + index % 3, listing);
    }
  }
  return 0;
} catch (const std::exception& failure) {
  (void)std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}

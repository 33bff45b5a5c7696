// How the methods fare on a solution, for the Adaptive suite and for tools/survey.
#ifndef SIAC_TESTS_OUTCOME_H
#define SIAC_TESTS_OUTCOME_H

#include "support/schemes.h"

namespace filtering {

// Rms errors over the samples. All but the first are relative to the input's.
struct Outcome {
  double input;
  double adaptive; // with no settings
  double siac;     // with Stable
  double low_moments;
  double compact;
  bool warned; // against the SIAC method

  double BestKernel() const { return std::min(siac, low_moments); }
};

Outcome Measure(Scheme scheme, const Feature& feature);

// The error, over the input's, that Adaptive aims to stay within.
inline double Aim(const Feature& feature) {
  return feature.shape == Shape::Step ? 1.15 : 1.1;
}

// Bumps, packets, fronts, steps and waves, each periodic and cut by walls.
std::vector<Feature> Features(int dimension, const std::vector<int>& degrees, const Values& widths,
                              const Values& times);

// Rms errors of the data and of the filtered field over each element, by quadrature.
struct ElementErrors {
  Values input;
  Values filtered;
  Values difference; // between the two

  double Gain() const;
};

ElementErrors IntegrateErrors(const Solution& solution);

double Rms(const Values& values);

} // namespace filtering

#endif

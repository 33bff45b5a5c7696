// Real solves of a feature by many kinds of DG scheme.
#ifndef SIAC_TESTS_SCHEMES_H
#define SIAC_TESTS_SCHEMES_H

#include "support/feature.h"

namespace filtering {

enum class Scheme {
  // Advection in time.
  Upwind,
  Central,
  LaxFriedrichs, // twice the upwind flux's dissipation
  Lobatto,       // upwind, collocated at Lobatto nodes
  System,        // two waves in opposite directions, mixed into two components
  Burgers,       // halfway to its shock
  Float32,       // upwind, rounded
  // Steady problems, with the source that makes the feature their solution.
  SteadyUpwind,    // u + (1, 1/2, 1/4) . grad u
  InteriorPenalty, // Poisson's equation
  Ldg,             // the same, with alternating fluxes
  // No equation.
  Projection,
  Interpolation, // at Lobatto nodes
};

constexpr int kSchemeCount = static_cast<int>(Scheme::Interpolation) + 1;

const char* Name(Scheme scheme);

// Whether the scheme can solve for the feature: only transport in time takes a step.
bool Suits(Scheme scheme, const Feature& feature);

struct Solution {
  Problem problem; // with the default method
  std::function<double(const Point&, int component)> exact;

  Values ExactSamples() const;
};

Solution Solve(Scheme scheme, const Feature& feature);

std::string Description(Scheme scheme, const Feature& feature);

} // namespace filtering

#endif

// Cockburn, Luskin, Shu and Suli, Math. Comp. 72 (2003), section 5 and table 3.3.
#include "errors.h"

#include <cmath>

namespace tables {
namespace {

using dg::Pi;

dg::Run PeriodicRun(const Row& row, double length, const dg::Functions& initial) {
  return {dg::Cube(1, row.Elements(), 0, length, true), siac_element_defaults(row.Integer("k")),
          initial};
}

// sin x on [0, length), repeated: with a jump unless the length is 2 pi.
double RepeatedSine(double x, double length) {
  return std::sin(x - length * std::floor(x / length));
}

Values Transport(const Row& row, double length, bool system) {
  const auto wave = [=](double rightward, double leftward) -> dg::Function {
    return [=](const double* p, double t) {
      return rightward * RepeatedSine(p[0] - t, length) + leftward * RepeatedSine(p[0] + t, length);
    };
  };
  Measurement measurement{{wave(1, 0)}, 12.5};
  if (system) {
    measurement.exact = {wave(0.5, 0.5), wave(0.5, -0.5)};
  }
  if (length != 2 * Pi) {
    measurement.includes = [](double x) { return x < 1 || x > 4; };
  }
  dg::Run run = PeriodicRun(row, length, measurement.exact);
  const double matrix[] = {0, 1, 1, 0};
  if (system) {
    run.problem.equation = SIAC_EQUATION_LINEAR_SYSTEM;
    run.problem.matrices[0] = matrix;
  }
  return measurement.Columns(run.Solution(Advance(run, row, measurement.time)));
}

Values ConvectionDiffusion(const Row& row) {
  const auto wave = [](double phase) -> dg::Function {
    return [=](const double* p, double t) { return std::exp(-t) * std::sin(p[0] - t + phase); };
  };
  const Measurement ofU{{wave(0)}, 2};
  const Measurement ofQ{{wave(Pi / 2)}, 2};
  dg::Run run = PeriodicRun(row, 2 * Pi, ofU.exact);
  run.problem.diffusion = 1;
  const dg::Solver solver = Advance(run, row, 2);
  const dg::Data u = run.Solution(solver);
  const dg::Data q = run.Gradient(solver, 0);
  return {ofU.Before(u).largest, ofQ.Before(q).largest, ofU.After(u).largest, ofQ.After(q).largest};
}

// In a frame that moves at 1/2 the solution is odd, and its shock stands at pi. The value comes
// from the first foot y of a characteristic, y + t sin y = x.
double BurgersSolution(const double* p, double t) {
  const double x = std::remainder(p[0] - t / 2, 2 * Pi);
  double low = 0;
  double high = Pi;
  for (int halving = 0; halving < 60; ++halving) {
    const double y = (low + high) / 2;
    (y + t * std::sin(y) < std::abs(x) ? low : high) = y;
  }
  return 0.5 + std::copysign(std::sin(low), x);
}

Values Burgers(const Row& row, double time, bool limit) {
  Measurement measurement{{BurgersSolution}, time};
  if (time > 1) {
    measurement.includes = [=](double x) { return std::abs(x - Pi - time / 2) > Pi / 2; };
  }
  dg::Run run = PeriodicRun(row, 2 * Pi, measurement.exact);
  run.problem.equation = SIAC_EQUATION_BURGERS;
  run.options.flux = SIAC_FLUX_LAX_FRIEDRICHS; // the paper names no flux; this one fits
  run.options.limit = limit;
  run.options.tvb_bound = limit ? row.parameters.at("M") : 0;
  return measurement.Columns(run.Solution(Advance(run, row, time)));
}

Values Galerkin(const Row& row) {
  const Measurement measurement{{[](const double* p, double t) { return std::sin(p[0] - t); }},
                                12.5};
  dg::Run run = PeriodicRun(row, 2 * Pi, measurement.exact);
  run.options.scheme = SIAC_SCHEME_GALERKIN;
  if (row.parameters.count("gamma")) {
    run.options.scheme = SIAC_SCHEME_ARTIFICIAL_DIFFUSION;
    run.options.artificial_diffusion_power = row.parameters.at("gamma");
  }
  return measurement.Columns(run.Solution(Advance(run, row, measurement.time)));
}

const Recipe Recipes[] = {
    {"cockburn-3.3", Galerkin},
    {"cockburn-5.1", [](const Row& row) { return Transport(row, 2 * Pi, false); }},
    {"cockburn-5.2", ConvectionDiffusion},
    {"cockburn-5.3", [](const Row& row) { return Transport(row, 5, false); }},
    {"cockburn-5.4", [](const Row& row) { return Burgers(row, 0.5, false); }},
    {"cockburn-5.5", [](const Row& row) { return Burgers(row, 2, false); }},
    {"cockburn-5.6", [](const Row& row) { return Burgers(row, 2, true); }},
    {"cockburn-5.7", [](const Row& row) { return Transport(row, 2 * Pi, true); }},
    {"cockburn-5.8", [](const Row& row) { return Transport(row, 5, true); }},
};

} // namespace
} // namespace tables

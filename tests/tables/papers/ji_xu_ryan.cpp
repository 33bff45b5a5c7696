// Ji, Xu and Ryan, Math. Comp. 81 (2012), section 4.
#include "errors.h"

#include <algorithm>
#include <cmath>

namespace tables {
namespace {

using dg::Pi;
constexpr double FinalTime = 2;

dg::Run DiffusionRun(const Row& row, int dimension, double velocity, double diffusion,
                     const dg::Function& exact) {
  dg::Run run{dg::Cube(dimension, row.Elements(), 0, 2 * Pi, true),
              siac_element_defaults(row.Integer("k")),
              {exact}};
  std::fill_n(run.problem.velocity, 3, velocity);
  run.problem.diffusion = diffusion;
  return run;
}

Values Columns(const dg::Run& run) {
  return Measurement{run.initial, FinalTime}.Columns(run.Solve(FinalTime));
}

// A product of sines, one an axis.
Values Sines(const Row& row, int dimension, double velocity, double diffusion) {
  Values values =
      Columns(DiffusionRun(row, dimension, velocity, diffusion, [=](const double* p, double t) {
        double product = 1;
        for (int axis = 0; axis < dimension; ++axis) {
          product *= std::exp(-diffusion * t) * std::sin(p[axis] - velocity * t);
        }
        return product;
      }));
  // Tables 4.1 and 4.2 leave this one column undivided by the length of the domain.
  if (dimension == 1) {
    values[0] *= std::sqrt(2 * Pi);
  }
  return values;
}

Values ViscousBurgers(const Row& row) {
  dg::Run run = DiffusionRun(
      row, 1, 1, 1, [](const double* p, double t) { return std::exp(-t) * std::sin(p[0]); });
  run.problem.equation = SIAC_EQUATION_BURGERS;
  run.source = {
      [](const double* p, double t) { return std::exp(-2 * t) * std::sin(2 * p[0]) / 2; }};
  run.options.flux = SIAC_FLUX_LAX_FRIEDRICHS;
  run.options.lax_friedrichs_factor = row.parameters.at("speed");
  run.options.step_size = 2; // diffusion alone sets the step, and the estimate of it is cautious
  return Columns(run);
}

// Here the paper takes u from the higher side of a face. Reflecting x and y makes that the lower
// side, and leaves the errors as they are.
Values TotalDegree(const Row& row) {
  dg::Run run = DiffusionRun(row, 2, -1, 1, [](const double* p, double t) {
    return std::exp(-2 * t) * std::sin(-p[0] - p[1] - 2 * t);
  });
  run.element.space = SIAC_SPACE_TOTAL_DEGREE;
  return Columns(run);
}

const Recipe Recipes[] = {
    {"ji-xu-ryan-4.1", [](const Row& row) { return Sines(row, 1, 0, 1); }},
    {"ji-xu-ryan-4.2", [](const Row& row) { return Sines(row, 1, 1, 0.01); }},
    {"ji-xu-ryan-4.3", ViscousBurgers},
    {"ji-xu-ryan-4.4", [](const Row& row) { return Sines(row, 2, 0, 1); }},
    {"ji-xu-ryan-4.5",
     [](const Row& row) { return Sines(row, 2, row.parameters.at("velocity"), 0.01); }},
    {"ji-xu-ryan-4.6", TotalDegree},
};

} // namespace
} // namespace tables

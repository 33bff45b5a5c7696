// Ryan and Shu, Methods Appl. Anal. 10 (2003), section 3.
#include "errors.h"

#include <algorithm>
#include <cmath>

namespace tables {
namespace {

using dg::Pi;

// The r-th derivative of sin(frequency (x - t)).
dg::Function Wave(double frequency, int r) {
  return [=](const double* p, double t) {
    return std::pow(frequency, r) * std::sin(frequency * (p[0] - t) + r * Pi / 2);
  };
}

// The paper filters up to both ends of the domain with one-sided kernels, periodic or not.
Values Columns(const Measurement& measurement, dg::Data data) {
  data.grid.periodic[0] = 0;
  Values values = measurement.Columns(data);
  if (measurement.derivative > data.element.degree[0]) {
    values[0] = values[1] = NAN;
  }
  return values;
}

Values Projection(const Row& row) {
  const int r = row.Integer("r");
  return Columns({{Wave(1, r)}, 0, r},
                 dg::Project(dg::Cube(1, row.Elements(), 0, 3.5 * Pi, false),
                             siac_element_defaults(row.Integer("k")), {Wave(1, 0)}));
}

Values TwoSizes(const Row& row) {
  const int r = row.Integer("r");
  const int elements = row.Elements();
  const int left = 2 * elements / 3;
  std::vector<double> edges;
  for (int i = 0; i <= elements; ++i) {
    edges.push_back(i <= left ? Pi * i / left : Pi + Pi * (i - left) / (elements - left));
  }
  dg::Run run{dg::Cube(1, elements, 0, 2 * Pi, true),
              siac_element_defaults(row.Integer("k")),
              {Wave(3, 0)}};
  run.grid.edges[0] = edges.data();
  return Columns({{Wave(3, r)}, 12.5, r}, run.Solve(12.5));
}

// Speed 1/2 on (-b, b) and 1 on the rest of (-2b, 2b). The flux, speed x u, moves unchanged at
// unit rate in the travel time from 0, whose period is 6b.
Values SlowMiddle(const Row& row, double b, const std::function<double(double)>& initial,
                  Measurement measurement) {
  const auto speed = [=](double x) { return std::abs(x) < b ? 0.5 : 1.0; };
  measurement.exact = {[=](const double* p, double t) {
    const double start = std::remainder(p[0] + std::clamp(p[0], -b, b) - t, 6 * b);
    const double origin = start - std::clamp(start / 2, -b, b);
    return speed(origin) * initial(origin) / speed(p[0]);
  }};
  measurement.interfaces = {-b, b};
  dg::Run run{dg::Cube(1, row.Elements(), -2 * b, 2 * b, true),
              siac_element_defaults(row.Integer("k")), measurement.exact};
  run.speed = {[=](const double* p, double) { return speed(p[0]); }};
  return Columns(measurement, run.Solve(measurement.time));
}

Values StationaryShocks(const Row& row) {
  const auto initial = [](double x) {
    return std::abs(x) < 0.5 ? -2 * std::cos(4 * Pi * x) : std::cos(2 * Pi * x);
  };
  return SlowMiddle(row, 0.5, initial, {{}, 12.5});
}

Values MovingShocks(const Row& row) {
  const auto initial = [](double x) {
    return std::abs(x) < 1 ? 2 * std::sin(Pi * x) / 3 : std::cos(Pi * x / 2);
  };
  Measurement measurement{{}, 1};
  // They start from -1 and 1, and have reached -1/2 and the ends of the domain. The printed
  // maxima show that the sliver between -1 and -0.9 is left out too.
  measurement.includes = [](double x) { return std::abs(x) < 1.6 && (x < -1 || x > -0.1); };
  return SlowMiddle(row, 1, initial, measurement);
}

const Recipe Recipes[] = {
    {"ryan-shu-3.1", Projection},       {"ryan-shu-3.2", TwoSizes},     {"ryan-shu-3.3", TwoSizes},
    {"ryan-shu-3.4", StationaryShocks}, {"ryan-shu-3.5", MovingShocks},
};

} // namespace
} // namespace tables

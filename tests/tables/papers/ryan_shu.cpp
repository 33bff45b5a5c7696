// Ryan and Shu, Methods Appl. Anal. 10 (2003), section 3.
#include "errors.h"

#include <siac/kernel.h>

extern "C" {
#include "mesh/grid.h"
}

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

// The polynomial through the values at the nodes.
double Interpolate(const Values& nodes, const double* values, double x) {
  double sum = 0;
  for (size_t i = 0; i < nodes.size(); ++i) {
    double term = values[i];
    for (size_t j = 0; j < nodes.size(); ++j) {
      term *= j == i ? 1 : (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
    sum += term;
  }
  return sum;
}

// No Boundary does what the paper does, so its filter is put together here from libsiac's weights
// and its filter of one B-spline. The kernel stands still within an element, k + 1 elements inwards
// at a wall and one less in each next element.
//
// The paper takes the result to be one polynomial in an element, though for k = 2 each half has its
// own. The tables fit that of the lower half, or of the upper half where the lower one would read
// past a wall.
Values WholeElementFilter(const std::vector<int>& walls, int derivative, const dg::Data& data,
                          const Points& points) {
  const int k = data.element.degree[0];
  const int count = 2 * k + 1;
  Values nodes; // near Chebyshev's in a half, with few bits, so that adding an index is exact
  for (int i = 0; i <= count; ++i) {
    nodes.push_back(std::round(64 * (1 - std::cos(Pi * (i + 0.5) / (count + 1)))) / 256);
  }
  Points centres;
  Values weights;
  Values starts; // of each element's half
  for (int element = 0; element < walls.back(); ++element) {
    const auto wall = std::upper_bound(walls.begin(), walls.end(), element);
    const int below = element - wall[-1];
    const int shift = std::max(0, k + 2 - (wall[0] - element)) - std::max(0, k + 1 - below);
    starts.push_back(below <= k + 1 && shift <= 0 ? 0.5 : 0);
    Values kernel(count);
    siac_error error{};
    dg::Check(siac_kernel_weights(count, k + 1, shift, kernel.data(), &error), error);
    for (const double node : nodes) {
      for (int g = 0; g < count; ++g) {
        weights.push_back(kernel[g]);
        centres.push_back({element + starts.back() + node - (g - k + shift)});
      }
    }
  }
  siac_plan_options options = siac_plan_options_defaults();
  options.method = SIAC_METHOD_SIAC;
  options.spline_count = 1;
  dg::Data onUnitElements = data;
  onUnitElements.grid = dg::Cube(1, walls.back(), 0, walls.back(), true);
  const Values moments = Evaluate(options, onUnitElements, derivative, centres);
  Values atNodes(moments.size() / count);
  for (size_t i = 0; i < moments.size(); ++i) {
    atNodes[i / count] += weights[i] * moments[i];
  }
  Values values;
  int element = 0;
  for (const auto& point : points) {
    while (siac_grid_edge(&data.grid, 0, element + 1) < point[0]) {
      ++element;
    }
    const double lower = siac_grid_edge(&data.grid, 0, element);
    const double size = siac_grid_edge(&data.grid, 0, element + 1) - lower;
    const double x = (point[0] - lower) / size - starts[element];
    values.push_back(Interpolate(nodes, &atNodes[element * nodes.size()], x) /
                     std::pow(size, derivative));
  }
  return values;
}

// `walls` are edges. The paper has one at each end of the domain, periodic or not.
Values Columns(Measurement measurement, const std::vector<int>& walls, const dg::Data& data) {
  measurement.filter = [&](const dg::Data& filtered, const Points& points) {
    return WholeElementFilter(walls, measurement.derivative, filtered, points);
  };
  Values values = measurement.Columns(data);
  if (measurement.derivative > data.element.degree[0]) {
    values[0] = values[1] = NAN;
  }
  return values;
}

Values Projection(const Row& row) {
  const int r = row.Integer("r");
  return Columns({{Wave(1, r)}, 0, r}, {0, row.Elements()},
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
  return Columns({{Wave(3, r)}, 12.5, r}, {0, left, elements},
                 run.Solution(Advance(run, row, 12.5)));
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
  const int n = row.Elements();
  dg::Run run{dg::Cube(1, row.Elements(), -2 * b, 2 * b, true),
              siac_element_defaults(row.Integer("k")), measurement.exact};
  run.speed = {[=](const double* p, double) { return speed(p[0]); }};
  return Columns(measurement, {0, n / 4, 3 * n / 4, n},
                 run.Solution(Advance(run, row, measurement.time)));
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

#include "support/filter_problem.h"

#include "support/reference_filter.h"
#include "support/status.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace filtering {
namespace {

int TupleSize(Output output, int components) {
  if (output == &siac_outputs::value || output == &siac_outputs::error) {
    return components;
  }
  if (output == &siac_outputs::gradient || output == &siac_outputs::hessian) {
    return components * (output == &siac_outputs::gradient ? 3 : 9);
  }
  return output == &siac_outputs::vorticity ? 3 : 1;
}

int Slots(const Problem& problem, int axis) {
  return axis < problem.grid.dimension ? problem.element.degree[axis] + 1 : 1;
}

// The coordinate of a point given in elements.
double Coordinate(const siac_grid& grid, int axis, double x) {
  if (!grid.edges[axis]) {
    return grid.lower[axis] + (grid.upper[axis] - grid.lower[axis]) * x / grid.elements[axis];
  }
  const int64_t element = std::min<int64_t>(x, grid.elements[axis] - 1);
  const double* edge = grid.edges[axis] + element;
  return edge[0] + (edge[1] - edge[0]) * (x - element);
}

// Visits each stored coefficient with its place in an array [component][z, mode][y, mode][x, mode].
void ForEachCoefficient(const Problem& p, const std::function<void(int64_t, int64_t)>& visit) {
  int count = p.Modes();
  std::vector<int> modes(3 * count);
  Must(siac_element_modes, &p.element, p.grid.dimension, &count, modes.data());
  const int64_t* n = p.grid.elements;
  int64_t stored = 0;
  for (int64_t e = 0; e < p.Elements(); ++e) {
    const int64_t element[3] = {e % n[0], e / n[0] % n[1], e / n[0] / n[1]};
    for (int i = 0; i < p.components * count; ++i) {
      int64_t place = i / count;
      for (int axis = 2; axis >= 0; --axis) {
        place = (place * n[axis] + element[axis]) * Slots(p, axis) + modes[3 * (i % count) + axis];
      }
      visit(stored++, place);
    }
  }
}

Values ReferenceRow(const Problem& p, int axis, int64_t sample) {
  const int n = static_cast<int>(p.grid.elements[axis]);
  const int slots = Slots(p, axis);
  std::vector<reference::Real> row(n * slots);
  const reference::Real x = reference::Real(sample) / p.options.samples_per_element;
  for (const auto& node : reference::Filter(p.options, slots - 1, n, p.grid.periodic[axis], x)) {
    const int element = static_cast<int>(std::floor(node.x));
    for (int j = 0; j < slots; ++j) {
      row.at((p.grid.periodic[axis] ? (element % n + n) % n : element) * slots + j) +=
          node.weight *
          reference::BasisFunction(p.element.basis, slots - 1, j, 2 * (node.x - element) - 1);
    }
  }
  return {row.begin(), row.end()};
}

} // namespace

Problem::Problem(const std::vector<int>& elements, int degree, bool periodic)
    : element(siac_element_defaults(degree)) {
  grid.dimension = static_cast<int>(elements.size());
  for (int axis = 0; axis < grid.dimension; ++axis) {
    grid.upper[axis] = grid.elements[axis] = elements[axis];
    grid.periodic[axis] = periodic;
  }
  options.method = SIAC_METHOD_SIAC;
}

int Problem::Modes() const {
  int count = 0;
  Must(siac_element_modes, &element, grid.dimension, &count, nullptr);
  return count;
}

int64_t Problem::Elements() const {
  return grid.elements[0] * grid.elements[1] * grid.elements[2];
}

std::array<int64_t, 3> Problem::SampleCounts() const {
  std::array<int64_t, 3> counts{1, 1, 1};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    counts[axis] = grid.elements[axis] * options.samples_per_element + 1;
  }
  return counts;
}

std::vector<Point> Problem::SamplePoints() const {
  const auto n = SampleCounts();
  std::vector<Point> points(n[0] * n[1] * n[2]);
  for (int64_t i = 0; i < n[0] * n[1] * n[2]; ++i) {
    const int64_t sample[3] = {i % n[0], i / n[0] % n[1], i / n[0] / n[1]};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      points[i][axis] = Coordinate(grid, axis, double(sample[axis]) / options.samples_per_element);
    }
  }
  return points;
}

std::string Problem::Description() const {
  testing::Message text;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    text << grid.elements[axis] << (grid.periodic[axis] ? " periodic" : "") << " of degree "
         << element.degree[axis] << ", ";
  }
  return (text << siac_basis_name(element.basis) << ", " << siac_space_name(element.space)
               << ", method " << options.method << ", boundary " << options.boundary << ", kernel "
               << options.spline_count << "/" << options.spline_order << "/" << options.kernel_scale
               << ", " << options.samples_per_element << " samples, simd " << execution.simd)
      .GetString();
}

Problem& Problem::Randomize(unsigned seed) {
  std::mt19937 generator(seed);
  data.resize(Elements() * components * Modes());
  for (double& value : data) {
    value = std::uniform_real_distribution<double>(-1, 1)(generator);
  }
  return *this;
}

Problem& Problem::Project(const std::function<double(const Point&, int)>& u) {
  std::vector<int64_t> shape = {1, 1, 1, components};
  std::array<Values, 3> nodes{Values{0}, Values{0}, Values{0}};
  std::array<std::vector<Values>, 3> projectors;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const auto rule = reference::Gauss(Slots(*this, axis) + (grid.dimension < 3 ? 5 : 2), 0, 1);
    shape[axis] = grid.elements[axis] * static_cast<int64_t>(rule.size());
    nodes[axis].clear();
    for (int e = 0; e < grid.elements[axis]; ++e) {
      for (int mode = 0; mode < Slots(*this, axis); ++mode) {
        Values& row = projectors[axis].emplace_back(shape[axis]);
        for (size_t q = 0; q < rule.size(); ++q) {
          row[e * rule.size() + q] =
              (2 * mode + 1) * rule[q].weight * reference::Legendre(mode, 2 * rule[q].x - 1);
        }
      }
      for (const auto& node : rule) {
        nodes[axis].push_back(Coordinate(grid, axis, e + node.x));
      }
    }
  }
  Values array;
  for (int c = 0; c < components; ++c) {
    for (const double z : nodes[2]) {
      for (const double y : nodes[1]) {
        for (const double x : nodes[0]) {
          array.push_back(u({x, y, z}, c));
        }
      }
    }
  }
  for (int axis = 0; axis < grid.dimension; ++axis) {
    array = ApplyAlong(projectors[axis], axis, array, shape);
  }
  data.resize(Elements() * components * Modes());
  ForEachCoefficient(*this, [&](int64_t stored, int64_t place) { data[stored] = array[place]; });
  return *this;
}

Plan Problem::MakePlan() const {
  siac_plan* plan = nullptr;
  Must(siac_plan_create, &grid, &element, &options, &plan);
  return {plan, siac_plan_destroy};
}

siac_coefficients Problem::Coefficients() const {
  siac_coefficients coefficients = siac_coefficients_defaults(data.data());
  coefficients.components = components;
  coefficients.rounding = rounding;
  return coefficients;
}

Field Problem::MakeField(const Plan& plan) const {
  const siac_coefficients coefficients = Coefficients();
  siac_field* field = nullptr;
  Must(siac_field_create, plan.get(), &coefficients, nullptr, &execution, &field);
  return {field, siac_field_destroy};
}

Values Problem::Sample(Output output) const {
  const auto n = SampleCounts();
  Values values(n[0] * n[1] * n[2] * TupleSize(output, components), NAN);
  const siac_coefficients coefficients = Coefficients();
  siac_outputs outputs = siac_outputs_defaults();
  outputs.*output = values.data();
  Must(siac_plan_execute, MakePlan().get(), &coefficients, nullptr, &outputs, &execution);
  return values;
}

Values Problem::Evaluate(const std::vector<Point>& points, Output output) const {
  Values values(points.size() * TupleSize(output, components), NAN);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.*output = values.data();
  const Plan plan = MakePlan();
  Must(siac_field_evaluate, MakeField(plan).get(), static_cast<int64_t>(points.size()),
       points[0].data(), &outputs, nullptr, &execution);
  return values;
}

Values Problem::Reference(double* gain) const {
  std::vector<int64_t> shape = {1, 1, 1, components};
  for (int axis = 0; axis < 3; ++axis) {
    shape[axis] = grid.elements[axis] * Slots(*this, axis);
  }
  Values array(shape[0] * shape[1] * shape[2] * components);
  ForEachCoefficient(*this, [&](int64_t stored, int64_t place) { array[place] = data[stored]; });
  double total_gain = 1;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    std::vector<Values> rows;
    double axis_gain = 0;
    for (int64_t sample = 0; sample < SampleCounts()[axis]; ++sample) {
      const int64_t element_before = sample - options.samples_per_element;
      const bool repeats = grid.periodic[axis] && element_before >= 0;
      Values row = repeats ? rows[element_before] : ReferenceRow(*this, axis, sample);
      std::rotate(row.begin(), row.end() - (repeats ? Slots(*this, axis) : 0), row.end());
      double norm = 0;
      for (const double weight : rows.emplace_back(std::move(row))) {
        norm += std::abs(weight);
      }
      axis_gain = std::max(axis_gain, norm);
    }
    total_gain *= axis_gain;
    array = ApplyAlong(rows, axis, array, shape);
  }
  if (gain) {
    *gain = total_gain;
  }
  Values tuples(array.size());
  for (size_t i = 0; i < array.size(); ++i) {
    tuples[i] = array[i % components * (array.size() / components) + i / components];
  }
  return tuples;
}

Values ApplyAlong(const std::vector<Values>& matrix, int axis, const Values& array,
                  std::vector<int64_t>& shape) {
  int64_t inner = 1;
  for (int a = 0; a < axis; ++a) {
    inner *= shape[a];
  }
  const int64_t columns = shape[axis];
  const int64_t rows = shape[axis] = static_cast<int64_t>(matrix.size());
  const int64_t outer = static_cast<int64_t>(array.size()) / inner / columns;
  Values result(outer * rows * inner);
  for (int64_t row = 0; row < rows; ++row) {
    for (int64_t column = 0; column < columns; ++column) {
      const double weight = matrix[row][column];
      for (int64_t o = 0; o < outer && weight != 0; ++o) {
        for (int64_t i = 0; i < inner; ++i) {
          result[(o * rows + row) * inner + i] +=
              weight * array[(o * columns + column) * inner + i];
        }
      }
    }
  }
  return result;
}

Values CutBox(const Values& whole, const int64_t shape[3], const siac_box& box) {
  const int64_t tuple = static_cast<int64_t>(whole.size()) / (shape[0] * shape[1] * shape[2]);
  Values part;
  for (int64_t i = 0; i < box.count[0] * box.count[1] * box.count[2]; ++i) {
    const int64_t within[3] = {i % box.count[0], i / box.count[0] % box.count[1],
                               i / box.count[0] / box.count[1]};
    int64_t index = 0;
    for (int axis = 2; axis >= 0; --axis) {
      index = index * shape[axis] + (box.first[axis] + within[axis] + shape[axis]) % shape[axis];
    }
    part.insert(part.end(), whole.begin() + index * tuple, whole.begin() + (index + 1) * tuple);
  }
  return part;
}

double LargestDifference(const Values& a, const Values& b) {
  double largest = a.size() == b.size() && !a.empty() ? 0 : NAN;
  for (size_t i = 0; i < a.size() && !std::isnan(largest); ++i) {
    const double difference = std::abs(a[i] - b[i]);
    largest = difference <= largest ? largest : difference;
  }
  return largest;
}

double RmsDifference(const Values& a, const Values& b) {
  double sum = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    sum += (a[i] - b.at(i)) * (a[i] - b.at(i));
  }
  return std::sqrt(sum / a.size());
}

Values Tabulate(const std::vector<Point>& points, const std::function<double(const Point&)>& u) {
  Values values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), u);
  return values;
}

std::vector<siac_simd> AvailableSimd() {
  std::vector<siac_simd> available;
  for (const siac_simd simd : {SIAC_SIMD_PORTABLE, SIAC_SIMD_AVX2, SIAC_SIMD_AVX512}) {
    if (siac_simd_available(simd)) {
      available.push_back(simd);
    }
  }
  return available;
}

} // namespace filtering

// A grid, an element, options and data, with shorthands for filtering them.
#ifndef SIAC_TESTS_FILTER_PROBLEM_H
#define SIAC_TESTS_FILTER_PROBLEM_H

#include <siac/field.h>

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace filtering {

using Values = std::vector<double>;
using Point = std::array<double, 3>;
using Plan = std::unique_ptr<siac_plan, decltype(&siac_plan_destroy)>;
using Field = std::unique_ptr<siac_field, decltype(&siac_field_destroy)>;
using Output = void* siac_outputs::*;

struct Problem {
  // Elements of size 1 from the origin, Legendre, Tensor, method SIAC.
  Problem(const std::vector<int>& elements, int degree, bool periodic);

  int Modes() const;
  int64_t Elements() const;
  std::array<int64_t, 3> SampleCounts() const;
  std::vector<Point> SamplePoints() const;
  std::string Description() const;

  Problem& Randomize(unsigned seed);
  // The L2 projection of u(point, component), as Legendre, Tensor.
  Problem& Project(const std::function<double(const Point&, int)>& u);

  Plan MakePlan() const;
  siac_coefficients Coefficients() const;
  Field MakeField(const Plan& plan) const;
  Values Sample(Output output = &siac_outputs::value) const;
  Values Evaluate(const std::vector<Point>& points, Output output = &siac_outputs::value) const;
  // The samples by reference::Filter, and the largest 1-norm of their weights.
  Values Reference(double* gain = nullptr) const;

  siac_grid grid = siac_grid_defaults();
  siac_element element;
  siac_plan_options options = siac_plan_options_defaults();
  siac_execution execution = siac_execution_defaults();
  int components = 1;
  double rounding = 0;
  Values data;
};

// Applies a matrix along one axis of an array whose first axis is fastest, and updates its shape.
Values ApplyAlong(const std::vector<Values>& matrix, int axis, const Values& array,
                  std::vector<int64_t>& shape);

// The tuples of a box, whose indices wrap, out of an array of the given shape.
Values CutBox(const Values& whole, const int64_t shape[3], const siac_box& box);

// NaN if any entry is.
double LargestDifference(const Values& a, const Values& b);
double RmsDifference(const Values& a, const Values& b);

Values Tabulate(const std::vector<Point>& points, const std::function<double(const Point&)>& u);

std::vector<siac_simd> AvailableSimd();

} // namespace filtering

#endif

#include "support/outcome.h"

#include "dataset/datasets.h"
#include "support/reference_filter.h"
#include "support/status.h"

#include <siac/assess.h>

#include <numeric>

namespace filtering {

namespace {

// Through a dataset, as every user's data go: a plan alone has no face filter.
Values DefaultSamples(Problem problem) {
  problem.options.method = SIAC_METHOD_ADAPTIVE;
  problem.options.boundary = SIAC_BOUNDARY_AUTO;
  const std::vector<float> rounded(problem.data.begin(), problem.data.end());
  const datasets::Dataset dataset = datasets::Empty();
  Must(siac_dataset_add_grid, dataset.get(), &problem.grid);
  siac_array array = siac_array_defaults("u", problem.data.data(), problem.Elements(),
                                         problem.components * problem.Modes());
  array.centring = SIAC_CENTRING_CELLS;
  if (problem.rounding > 0) {
    array.data = rounded.data();
    array.type = SIAC_TYPE_FLOAT;
  }
  Must(siac_dataset_add_array, dataset.get(), &array);
  siac_input_options input = siac_input_options_defaults();
  input.degree = problem.element.degree[0];
  input.basis = problem.element.basis;
  std::copy_n(problem.grid.periodic, 3, input.periodic);
  Must(siac_dataset_interpret, dataset.get(), &input, nullptr);
  return datasets::Sample(dataset, problem);
}

} // namespace

Outcome Measure(Scheme scheme, const Feature& feature) {
  Solution solution = Solve(scheme, feature);
  Problem& problem = solution.problem;
  const Values exact = solution.ExactSamples();
  const siac_coefficients data = problem.Coefficients();
  siac_residuals residuals{};
  Must(siac_plan_residuals, problem.MakePlan().get(), &data, nullptr, nullptr, &residuals);
  const auto error = [&](siac_method method, siac_boundary boundary = SIAC_BOUNDARY_AUTO) {
    problem.options.method = method;
    problem.options.boundary = boundary;
    return RmsDifference(problem.Sample(), exact);
  };
  const double input = error(SIAC_METHOD_UNFILTERED);
  const double siac = error(SIAC_METHOD_SIAC);
  const bool has_walls = !feature.periodic && feature.Elements() >= 7;
  return {input,
          RmsDifference(DefaultSamples(problem), exact) / input,
          siac / input,
          (has_walls ? error(SIAC_METHOD_SIAC, SIAC_BOUNDARY_LOW_MOMENTS) : siac) / input,
          error(SIAC_METHOD_COMPACT) / input,
          residuals.unresolved != 0};
}

std::vector<Feature> Features(int dimension, const std::vector<int>& degrees, const Values& widths,
                              const Values& times) {
  std::vector<Feature> features;
  for (const int degree : degrees) {
    for (const Shape shape : {Shape::Bump, Shape::Packet, Shape::Front, Shape::Step, Shape::Wave}) {
      for (const double width : widths) {
        for (const double time : times) {
          features.push_back({dimension, degree, shape, width, true, time});
          features.push_back({dimension, degree, shape, width, false, time});
        }
      }
    }
  }
  return features;
}

double Rms(const Values& values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                   static_cast<double>(values.size()));
}

double ElementErrors::Gain() const {
  return Rms(input) / Rms(filtered);
}

ElementErrors IntegrateErrors(const Solution& solution) {
  Problem problem = solution.problem;
  const auto rule = reference::Gauss(problem.element.degree[0] + 3, 0, 1);
  const auto count = static_cast<int64_t>(rule.size());
  const auto in_element = static_cast<int64_t>(std::pow(count, problem.grid.dimension));
  std::vector<Point> points(problem.Elements() * in_element);
  Values weights(points.size(), 1.0);
  for (size_t i = 0; i < points.size(); ++i) {
    int64_t element = static_cast<int64_t>(i) / in_element;
    int64_t node = static_cast<int64_t>(i) % in_element;
    for (int axis = 0; axis < problem.grid.dimension; ++axis) {
      points[i][axis] =
          static_cast<double>(element % problem.grid.elements[axis] + rule[node % count].x);
      weights[i] *= static_cast<double>(rule[node % count].weight);
      element /= problem.grid.elements[axis];
      node /= count;
    }
  }
  const Values filtered = problem.Evaluate(points);
  problem.options.method = SIAC_METHOD_UNFILTERED;
  const Values data = problem.Evaluate(points);
  const int components = problem.components;
  const Values zeros(problem.Elements() * components);
  ElementErrors errors{zeros, zeros, zeros};
  for (size_t i = 0; i < data.size(); ++i) {
    const size_t point = i / components;
    const size_t entry = point / in_element * components + i % components;
    const double exact = solution.exact(points[point], static_cast<int>(i % components));
    errors.input[entry] += weights[point] * std::pow(data[i] - exact, 2);
    errors.filtered[entry] += weights[point] * std::pow(filtered[i] - exact, 2);
    errors.difference[entry] += weights[point] * std::pow(filtered[i] - data[i], 2);
  }
  for (Values* squares : {&errors.input, &errors.filtered, &errors.difference}) {
    std::transform(squares->begin(), squares->end(), squares->begin(),
                   [](double square) { return std::sqrt(square); });
  }
  return errors;
}

} // namespace filtering

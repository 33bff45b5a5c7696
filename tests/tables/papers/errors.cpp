#include "errors.h"

#include <siac/field.h>

extern "C" {
#include "math/legendre.h"
#include "mesh/grid.h"
}

#include <array>
#include <cmath>

namespace tables {
namespace {

struct Quadrature {
  Points points{{}};
  std::vector<double> weights{1.0};
};

Quadrature GaussPoints(const siac_grid& grid, const Measurement& measurement) {
  std::vector<siac_wide> nodes(measurement.gaussPoints);
  std::vector<siac_wide> weights(nodes.size());
  siac_gauss_rule(measurement.gaussPoints, nodes.data(), weights.data());
  Quadrature rule;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    Quadrature product{{}, {}};
    for (int64_t element = 0; element < grid.elements[axis]; ++element) {
      const double lower = siac_grid_edge(&grid, axis, element);
      const double half = (siac_grid_edge(&grid, axis, element + 1) - lower) / 2;
      if (axis == 0 && measurement.includes && !measurement.includes(lower + half)) {
        continue;
      }
      for (size_t node = 0; node < nodes.size(); ++node) {
        for (size_t i = 0; i < rule.points.size(); ++i) {
          product.points.push_back(rule.points[i]);
          product.points.back()[axis] = lower + half * (1 + nodes[node]);
          product.weights.push_back(rule.weights[i] * half * weights[node]);
        }
      }
    }
    rule = product;
  }
  return rule;
}

} // namespace

Values Evaluate(const siac_plan_options& options, const dg::Data& data, int derivative,
                const Points& points) {
  siac_error error{};
  siac_plan* plan = nullptr;
  dg::Check(siac_plan_create(&data.grid, &data.element, &options, &plan, &error), error);
  const std::unique_ptr<siac_plan, void (*)(siac_plan*)> planOwner(plan, siac_plan_destroy);
  siac_coefficients coefficients = siac_coefficients_defaults(data.coefficients.data());
  coefficients.components = data.components;
  siac_field* field = nullptr;
  dg::Check(siac_field_create(plan, &coefficients, nullptr, nullptr, &field, &error), error);
  const std::unique_ptr<siac_field, void (*)(siac_field*)> fieldOwner(field, siac_field_destroy);

  const size_t stride = std::array{1, 3, 9}.at(derivative);
  std::vector<double> values(points.size() * data.components);
  std::vector<double> tuples(values.size() * stride);
  siac_outputs outputs = siac_outputs_defaults();
  *std::array{&outputs.value, &outputs.gradient, &outputs.hessian}[derivative] = tuples.data();
  dg::Check(siac_field_evaluate(field, static_cast<int64_t>(points.size()), points.front().data(),
                                &outputs, nullptr, nullptr, &error),
            error);
  for (size_t i = 0; i < values.size(); ++i) {
    values[i] = tuples[i * stride];
  }
  return values;
}

dg::Solver Advance(dg::Run& run, const Row& row, double time) {
  const double courant = row.parameters.at("courant");
  if (courant <= 0) {
    return run.SolverAt(time);
  }
  run.options.time_scheme = SIAC_TIME_SSP_RK3;
  dg::Solver solver = run.SolverAt(0);
  const double step = courant * (run.grid.upper[0] - run.grid.lower[0]) / row.mesh;
  for (int64_t i = 1; siac_solver_time(solver.get()) < time; ++i) {
    siac_error error{};
    dg::Check(siac_solver_advance(solver.get(), std::min(static_cast<double>(i) * step, time),
                                  nullptr, &error),
              error);
  }
  return solver;
}

Norms Measurement::With(siac_method method, const dg::Data& data) const {
  siac_plan_options options = siac_plan_options_defaults();
  options.method = method;
  options.boundary = boundary;
  const Quadrature rule = GaussPoints(data.grid, *this);
  const Values values = filter && method == SIAC_METHOD_SIAC
                            ? filter(data, rule.points)
                            : Evaluate(options, data, derivative, rule.points);
  double squares = 0;
  double volume = 0;
  double largest = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    const size_t point = i / data.components;
    const double error = values[i] - exact.at(i % data.components)(rule.points[point].data(), time);
    squares += rule.weights[point] * error * error;
    volume += rule.weights[point];
    largest = std::max(largest, std::abs(error));
  }
  return {std::sqrt(squares / volume), std::isnan(squares) ? squares : largest};
}

Values Measurement::Columns(const dg::Data& data) const {
  const Norms before = Before(data);
  const Norms after = After(data);
  return {before.rms, before.largest, after.rms, after.largest};
}

} // namespace tables

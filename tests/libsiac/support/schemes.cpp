#include "support/schemes.h"

#include "support/dg_run.h"
#include "support/reference_filter.h"
#include "support/tensor_dg.h"

#include <cfloat>
#include <sstream>
#include <utility>

namespace filtering {
namespace {

using Moving = std::function<double(const Point&, double time, int component)>;

// Burgers' characteristics carry 1 + a u, with a small enough that none cross before twice the
// time.
double BurgersAt(const Feature& feature, const Point& point, double t) {
  const double amplitude = 0.08 * feature.width / feature.time / std::sqrt(feature.dimension);
  const double height = std::min(amplitude, 0.5);
  double excess = 0;
  for (int iteration = 0; iteration < 60; ++iteration) {
    Point foot = point;
    for (int axis = 0; axis < 3; ++axis) {
      foot[axis] -= excess * kVelocity[axis] * t;
    }
    const double previous = std::exchange(excess, height * feature.At(foot, t));
    if (std::abs(excess - previous) < 1e-16) {
      break;
    }
  }
  return 1 + excess;
}

Moving ExactSolution(Scheme scheme, const Feature& feature) {
  return [=](const Point& p, double t, int component) {
    if (scheme == Scheme::System) {
      const double back = feature.At({p[0] + 5, p[1], p[2]}, 2 * feature.time - t);
      return feature.At(p, t) + (component ? -0.5 : 0.5) * back;
    }
    return scheme == Scheme::Burgers ? BurgersAt(feature, p, t) : feature.At(p, t);
  };
}

// Upwind advection on a periodic mesh is the product of one evolution along each axis, and that
// treats all elements alike. So it is enough to solve in 1D, from each mode of one element.
Values AdvectAlong(int axis, const Feature& feature, const Values& data) {
  const int64_t n = feature.Elements();
  const int modes = feature.degree + 1;
  const auto mode_stride = static_cast<int64_t>(std::pow(modes, axis));
  const auto stride = static_cast<int64_t>(std::pow(modes, feature.dimension) * std::pow(n, axis));
  std::vector<Values> responses;
  for (int mode = 0; mode < modes; ++mode) {
    const auto pulse = [=](const double* p, double) {
      return p[0] < 1 ? static_cast<double>(reference::Legendre(mode, 2 * p[0] - 1)) : 0;
    };
    const dg::Run run{dg::Cube(1, feature.Elements(), 0, feature.Elements(), true),
                      siac_element_defaults(feature.degree),
                      {pulse}};
    responses.push_back(run.Solve(kVelocity[axis] * feature.time).coefficients);
  }
  Values moved(data.size());
  for (int64_t i = 0; i < static_cast<int64_t>(data.size()); ++i) {
    const int64_t mode = i / mode_stride % modes;
    const int64_t element = i / stride % n;
    double* line = &moved[i - mode * mode_stride - element * stride];
    const double* response = responses[mode].data();
    for (int64_t to = element; to < element + n; ++to) {
      for (int m = 0; m < modes; ++m) {
        line[(to < n ? to : to - n) * stride + m * mode_stride] += data[i] * *response++;
      }
    }
  }
  return moved;
}

Values ByLibrary(Scheme scheme, const Feature& feature, const Problem& problem, const Moving& u) {
  dg::Run run{problem.grid, problem.element, {}};
  for (int c = 0; c < problem.components; ++c) {
    run.initial.emplace_back(
        [=](const double* p, double t) { return u({p[0], p[1], p[2]}, t, c); });
  }
  if (feature.periodic && feature.dimension > 1 &&
      (scheme == Scheme::Upwind || scheme == Scheme::Float32)) {
    Values data = dg::Project(run.grid, run.element, run.initial).coefficients;
    for (int axis = 0; axis < feature.dimension; ++axis) {
      data = AdvectAlong(axis, feature, data);
    }
    return data;
  }
  run.boundary = feature.periodic ? dg::Functions{} : run.initial;
  double matrices[3][4] = {};
  for (int axis = 0; axis < 3; ++axis) {
    run.problem.velocity[axis] = matrices[axis][1] = matrices[axis][2] = kVelocity[axis];
    run.problem.matrices[axis] = scheme == Scheme::System ? matrices[axis] : nullptr;
  }
  if (scheme == Scheme::System) {
    run.problem.equation = SIAC_EQUATION_LINEAR_SYSTEM;
  } else if (scheme == Scheme::Burgers) {
    run.problem.equation = SIAC_EQUATION_BURGERS;
    run.options.flux = SIAC_FLUX_LAX_FRIEDRICHS;
  }
  if (feature.dimension == 3) {
    // The solver takes 50 steps or more. Steps of this length are stable, and accurate enough.
    const double step = 0.8 / std::pow(feature.degree + 1, 2);
    run.options.step_size = std::max(1.0, 50 * step / feature.time);
  }
  siac_execution execution = siac_execution_defaults();
  execution.threads = feature.dimension < 3 ? 1 : 0; // small solves spend their time waking threads
  return run.Solution(run.SolverAt(feature.time, &execution)).coefficients;
}

// The first or second derivative, by differences of eighth order.
double Differentiate(const TensorDg::Function& u, const Point& p, int axis, int order,
                     double step) {
  constexpr double kWeights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
  const double middle = order == 2 ? u(p) : 0;
  double sum = 0;
  for (int i = 1; i <= 4; ++i) {
    Point above = p;
    Point below = p;
    above[axis] += i * step;
    below[axis] -= i * step;
    sum += kWeights[i - 1] *
           (order == 1 ? u(above) - u(below) : 2 * (u(above) + u(below) - 2 * middle) / (i * step));
  }
  return sum / step;
}

Values Steady(Scheme scheme, const Feature& feature, const TensorDg& dg) {
  const TensorDg::Function u = [&](const Point& p) { return feature.At(p, feature.time); };
  const bool advection = scheme == Scheme::SteadyUpwind;
  const Point speeds = advection ? Point{1, 0.5, 0.25} : Point{1, 1, 1};
  const double reaction = advection || feature.periodic ? 1.0 / feature.Elements() : 0;
  const double step = feature.shape == Shape::ProductAndFront ? 0.02 : feature.width / 200;
  const auto source = [&](const Point& p) {
    double sum = reaction * u(p);
    for (int axis = 0; axis < feature.dimension; ++axis) {
      sum += (advection ? speeds[axis] : -1) * Differentiate(u, p, axis, advection ? 1 : 2, step);
    }
    return sum;
  };
  const TensorDg::Matrix matrix = advection               ? dg.Derivative(1)
                                  : scheme == Scheme::Ldg ? dg.Ldg()
                                                          : dg.InteriorPenalty();
  return dg.SolveSteady(matrix, speeds, reaction, source, u);
}

Values ByTensors(Scheme scheme, const Feature& feature) {
  const TensorDg dg(feature.dimension, feature.Elements(), feature.degree, feature.periodic,
                    scheme == Scheme::Lobatto || scheme == Scheme::Interpolation);
  const auto u = [&](const Point& p, double t) { return feature.At(p, t); };
  if (scheme >= Scheme::Projection) {
    return dg.Approximate([&](const Point& p) { return u(p, feature.time); });
  }
  if (scheme >= Scheme::SteadyUpwind) {
    return Steady(scheme, feature, dg);
  }
  const double dissipation = scheme == Scheme::Central ? 0 : scheme == Scheme::Lobatto ? 1 : 2;
  return dg.Advance(dg.Derivative(dissipation), kVelocity, u, feature.time);
}

} // namespace

const char* Name(Scheme scheme) {
  static const char* const names[kSchemeCount] = {
      "upwind",  "central",       "Lax-Friedrichs",   "Lobatto", "system",     "Burgers",
      "Float32", "steady upwind", "interior penalty", "LDG",     "projection", "interpolation"};
  return names[static_cast<int>(scheme)];
}

bool Suits(Scheme scheme, const Feature& feature) {
  return feature.shape == Shape::Step ? scheme <= Scheme::Float32 && scheme != Scheme::Burgers
                                      : feature.shape < Shape::Product || !feature.periodic;
}

Values Solution::ExactSamples() const {
  Values values;
  for (const Point& point : problem.SamplePoints()) {
    for (int c = 0; c < problem.components; ++c) {
      values.push_back(exact(point, c));
    }
  }
  return values;
}

Solution Solve(Scheme scheme, const Feature& feature) {
  Problem problem(std::vector<int>(feature.dimension, feature.Elements()), feature.degree,
                  feature.periodic);
  problem.options = siac_plan_options_defaults();
  problem.components = scheme == Scheme::System ? 2 : 1;
  const Moving u = ExactSolution(scheme, feature);
  const bool by_library =
      scheme == Scheme::Upwind || (scheme >= Scheme::System && scheme <= Scheme::Float32);
  problem.data = by_library ? ByLibrary(scheme, feature, problem, u) : ByTensors(scheme, feature);
  problem.rounding = scheme == Scheme::Float32 ? FLT_EPSILON : 0;
  for (size_t i = 0; scheme == Scheme::Float32 && i < problem.data.size(); ++i) {
    problem.data[i] = static_cast<float>(problem.data[i]);
  }
  return {problem, [=](const Point& p, int c) { return u(p, feature.time, c); }};
}

std::string Description(Scheme scheme, const Feature& feature) {
  static const char* const shapes[] = {"bump", "packet",  "front",        "step",
                                       "wave", "product", "product+front"};
  std::ostringstream text;
  text << Name(scheme) << ", " << feature.dimension << "D k=" << feature.degree << " "
       << shapes[static_cast<int>(feature.shape)] << " " << feature.width
       << (feature.periodic ? " periodic" : " walls") << " t=" << feature.time;
  return text.str();
}

} // namespace filtering

// The space discretisation against exact solutions and identities. The papers' tables add more.
#include "distance.h"

#include <gtest/gtest.h>

#include <random>

namespace {

// A solution inside the space is reproduced exactly, which tests every volume, face and wall term.
TEST(Equations, ReproduceAPolynomialOnAnyGridAndSpace) {
  const double edges[] = {-1.0, -0.4, 0.3, 1.0};
  for (int dimension = 1; dimension <= 3; ++dimension) {
    for (siac_space space : {SIAC_SPACE_TENSOR, SIAC_SPACE_TOTAL_DEGREE, SIAC_SPACE_SERENDIPITY}) {
      // u = w^2 + t, with w = x + 2y - z.
      const double slopes[] = {1, 2, -1};
      const double velocity[] = {0.7, -0.4, -0.9};
      double along = 0;
      double laplacian = 0;
      for (int axis = 0; axis < dimension; ++axis) {
        along += velocity[axis] * slopes[axis];
        laplacian += 2 * slopes[axis] * slopes[axis];
      }
      const auto w = [](const double* p) { return p[0] + 2 * p[1] - p[2]; };
      const dg::Function exact = [=](const double* p, double t) { return w(p) * w(p) + t; };
      dg::Run run{dg::Cube(dimension, 2, -1, 1, false), siac_element_defaults(2), {exact}};
      run.grid.elements[0] = 3;
      run.grid.edges[0] = edges;
      run.element.space = space;
      run.boundary = {exact};
      run.source = {[=](const double* p, double t) {
        return 1 + 2 * along * w(p) + 0.3 * exact(p, t) - 0.02 * laplacian;
      }};
      std::copy_n(velocity, 3, run.problem.velocity);
      run.problem.reaction = 0.3;
      run.problem.diffusion = 0.02;
      run.options.time_scheme = SIAC_TIME_SSP_RK3;
      run.options.step_size = 1;
      EXPECT_LT(DistanceFrom({exact}, run, 0.3), 1e-12) << dimension << "D, space " << space;
    }
  }
}

TEST(Equations, ConvergeInThreeDimensions) {
  const dg::Functions exact{[](const double* p, double t) {
    return std::exp(-0.35 * t) * std::sin(p[0] + p[1] + p[2] - 0.5 * t);
  }};
  dg::Run run{dg::Cube(3, 6, 0, 2 * dg::Pi, true), siac_element_defaults(1), exact};
  run.problem.velocity[1] = -1;
  run.problem.velocity[2] = 0.5;
  run.problem.diffusion = 0.05;
  run.problem.reaction = 0.2;
  EXPECT_GT(ObservedOrder(exact, run, 1.5), 1.7);
}

TEST(Equations, ConvergeWithInflowFromEitherSide) {
  for (double velocity : {1.0, -1.0}) {
    const dg::Functions exact{
        [=](const double* p, double t) { return std::sin(p[0] - velocity * t); }};
    dg::Run run{dg::Cube(1, 8, 0, 3, false), siac_element_defaults(3), exact};
    // Values outside the outflow wall must go unused.
    run.boundary = {[=](const double* p, double t) {
      return (p[0] < 1) == (velocity > 0) ? exact[0](p, t) : 100.0;
    }};
    run.problem.velocity[0] = velocity;
    EXPECT_GT(ObservedOrder(exact, run, 4), 3.8);
  }
}

TEST(Equations, HeatBetweenColdWallsAndItsGradientConverge) {
  const dg::Functions exact{
      [](const double* p, double t) { return std::exp(-t) * std::sin(p[0]); }};
  const dg::Functions slope{
      [](const double* p, double t) { return std::exp(-t) * std::cos(p[0]); }};
  for (int degree = 1; degree <= 3; ++degree) {
    dg::Run run{dg::Cube(1, 6, 0, dg::Pi, false), siac_element_defaults(degree), exact};
    run.problem.velocity[0] = 0;
    run.problem.diffusion = 1;
    EXPECT_GT(ObservedOrder(exact, run, 0.2), degree + 0.8);
    const auto slopeError = [&](int elements) {
      run.grid.elements[0] = elements;
      return Distance(run.Gradient(run.SolverAt(0.2), 0),
                      dg::Project(run.grid, run.element, slope, 0.2));
    };
    EXPECT_GT(std::log2(slopeError(6) / slopeError(12)), degree + 0.8);
  }
}

TEST(Equations, AcousticsInUnevenUnitsConvergesInTwoDimensions) {
  // Pressure and velocity, with density 1000 and sound speed 1500: a wave along (1, 1).
  const double density = 1e3;
  const double sound = 1.5e3;
  const double bulk = density * sound * sound;
  const double alongX[] = {0, bulk, 0, 1 / density, 0, 0, 0, 0, 0};
  const double alongY[] = {0, 0, bulk, 0, 0, 0, 1 / density, 0, 0};
  const auto wave = [=](double amplitude) -> dg::Function {
    return [=](const double* p, double t) {
      return amplitude * std::sin(p[0] + p[1] - std::sqrt(2) * sound * t);
    };
  };
  const double speed = 1 / (density * sound * std::sqrt(2));
  const dg::Functions exact{wave(1), wave(speed), wave(speed)};
  dg::Run run{dg::Cube(2, 6, 0, 2 * dg::Pi, true), siac_element_defaults(2), exact};
  run.problem.equation = SIAC_EQUATION_LINEAR_SYSTEM;
  run.problem.matrices[0] = alongX;
  run.problem.matrices[1] = alongY;
  EXPECT_GT(ObservedOrder(exact, run, 2 / sound), 2.7);
}

TEST(Equations, BurgersReproducesALinearSolutionInTwoDimensions) {
  // u = w / (1 + 3t) with w = x - y solves u_t + (u^2/2)_x - 2 (u^2/2)_y = 0.
  const dg::Functions exact{[](const double* p, double t) { return (p[0] - p[1]) / (1 + 3 * t); }};
  for (siac_flux flux : {SIAC_FLUX_GODUNOV, SIAC_FLUX_LAX_FRIEDRICHS}) {
    dg::Run run{dg::Cube(2, 3, -1, 1, false), siac_element_defaults(1), exact};
    run.boundary = exact;
    run.problem.equation = SIAC_EQUATION_BURGERS;
    run.problem.velocity[1] = -2;
    run.options.flux = flux;
    EXPECT_LT(DistanceFrom(exact, run, 0.2), 1e-9);
  }
}

TEST(Equations, BurgersOpensAFanAndMovesAShockAtItsSpeed) {
  for (double sign : {1.0, -1.0}) {
    // From -1 to 2 at x = 0, and back at x = 3; mirrored in u when the flux is.
    const dg::Functions exact{[=](const double* p, double t) {
      return sign * (p[0] > 3 + t / 2 ? -1.0 : std::clamp(p[0] / (t + 1e-300), -1.0, 2.0));
    }};
    dg::Run run{dg::Cube(1, 70, -2, 5, true), siac_element_defaults(2), exact};
    run.problem.equation = SIAC_EQUATION_BURGERS;
    run.problem.velocity[0] = sign;
    run.options.limit = 1;
    const dg::Data ours = run.Solve(1);
    const dg::Data expected = dg::Project(run.grid, run.element, exact, 1);
    double error = 0;
    double mass = 0;
    for (size_t mean = 0; mean < ours.coefficients.size(); mean += 3) {
      error += 0.1 * std::abs(ours.coefficients[mean] - expected.coefficients[mean]);
      mass += 0.1 * ours.coefficients[mean];
      EXPECT_LE(std::abs(sign * ours.coefficients[mean] - 0.5), 1.5 + 1e-12);
    }
    // A jump kept in place of the fan would be off by 2.
    EXPECT_LT(error, 0.2);
    EXPECT_NEAR(mass, 2 * sign, 1e-12);
  }
}

TEST(Equations, LimiterSparesSmoothExtremaOnlyWithABound) {
  dg::Run run = SineRun(20, 2);
  run.options.time_scheme = SIAC_TIME_SSP_RK3;
  const dg::Data unlimited = run.Solve(1);
  run.options.limit = 1;
  EXPECT_GT(Distance(run.Solve(1), unlimited), 1e-3);
  run.options.tvb_bound = 1;
  EXPECT_EQ(Distance(run.Solve(1), unlimited), 0.0);
}

TEST(Equations, ASlowerStretchCompressesWhatFlowsIn) {
  // In the steady state, speed x u is the same everywhere.
  dg::Run run{dg::Cube(1, 6, 0, 3, false), siac_element_defaults(1), {TravellingSine}};
  run.boundary = {[](const double*, double) { return 1.0; }};
  run.speed = {[](const double* p, double) { return std::abs(p[0] - 1.5) < 0.5 ? 0.25 : 1.0; }};
  const dg::Function steady = [&](const double* p, double) { return 1 / run.speed[0](p, 0); };
  EXPECT_LT(DistanceFrom({steady}, run, 60), 1e-12);
}

TEST(Galerkin, StaysContinuousAndKeepsItsEnergy) {
  std::mt19937 random(6);
  std::vector<double> edges{0.0};
  for (int i = 0; i < 7; ++i) {
    edges.push_back(edges.back() + std::uniform_real_distribution<>(0.5, 1.5)(random));
  }
  for (int elements : {2, 7}) {
    for (int degree = 1; degree <= 4; ++degree) {
      dg::Run run = SineRun(elements, degree);
      run.grid.edges[0] = edges.data();
      run.options.scheme = SIAC_SCHEME_GALERKIN;
      const auto energy = [&](double time) {
        const std::vector<double> u = run.Solve(time).coefficients;
        double sum = 0;
        for (int e = 0; e < elements; ++e) {
          double jump = 0;
          for (int n = 0; n <= degree; ++n) {
            const double mode = u[e * (degree + 1) + n];
            sum += (edges[e + 1] - edges[e]) * mode * mode / (2 * n + 1);
            jump += mode - std::pow(-1, n) * u[(e + 1) % elements * (degree + 1) + n];
          }
          EXPECT_NEAR(jump, 0, 1e-13);
        }
        return sum;
      };
      EXPECT_NEAR(energy(3) / energy(0), 1, 1e-11);
    }
  }
}

TEST(Galerkin, LinearElementsHaveTheKnownDispersionAndDamping) {
  const double h = 2 * dg::Pi / 12;
  const double mass = (2 + std::cos(h)) / 3;
  const double speed = std::sin(h) / h / mass;
  const double damping = std::pow(h, 1.5) * (2 - 2 * std::cos(h)) / (h * h) / mass;
  dg::Run run = SineRun(12, 1);
  run.options.scheme = SIAC_SCHEME_ARTIFICIAL_DIFFUSION;
  run.options.artificial_diffusion_power = 1.5;
  const dg::Data ours = run.Solve(2);
  run.initial = {
      [=](const double* p, double) { return std::exp(-2 * damping) * std::sin(p[0] - 2 * speed); }};
  EXPECT_LT(Distance(ours, run.Solve(0)), 1e-12);
}

TEST(Galerkin, ConvergesWithInflow) {
  dg::Run run = SineRun(10, 3);
  run.grid.periodic[0] = 0;
  run.boundary = run.initial;
  run.options.scheme = SIAC_SCHEME_GALERKIN;
  EXPECT_GT(ObservedOrder(run.initial, run, 2), 3.5);
}

} // namespace

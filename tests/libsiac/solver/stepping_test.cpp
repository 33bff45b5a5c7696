// Time integration, and what the solver refuses.
#include "distance.h"
#include "support/status.h"

#include <gmock/gmock.h>

namespace {

double Rough(const double* p, double) {
  return 1 + std::sin(1000 * p[0] * p[0] + 700 * p[1]);
}

// First-order upwinding spreads an impulse as a Poisson distribution.
TEST(Stepping, ExponentialIsExactInTime) {
  const dg::Run run{dg::Cube(1, 200, 0, 200, true),
                    siac_element_defaults(0),
                    {[](const double* p, double) { return p[0] < 1 ? 1.0 : 0.0; }}};
  const dg::Function poisson = [](const double* p, double t) {
    const double n = std::floor(p[0]);
    return std::exp(n * std::log(t) - t - std::lgamma(n + 1));
  };
  EXPECT_LT(DistanceFrom({poisson}, run, 60), 1e-13);
}

TEST(Stepping, RungeKuttaMethodsHaveTheirOrders) {
  // With no flux, u' = -20 u + s(t) in each element.
  const dg::Functions exact{[](const double*, double t) { return std::cos(3 * t); }};
  dg::Run run{dg::Cube(1, 1, 0, 1, true), siac_element_defaults(0), exact};
  run.problem.velocity[0] = 0;
  run.problem.reaction = 20;
  run.source = {[](const double*, double t) { return 20 * std::cos(3 * t) - 3 * std::sin(3 * t); }};
  for (const auto& [scheme, order] : {std::pair{SIAC_TIME_SSP_RK3, 3}, {SIAC_TIME_SSP_RK4, 4}}) {
    run.options.time_scheme = scheme;
    run.options.step_size = 0.1;
    const double coarse = DistanceFrom(exact, run, 2);
    run.options.step_size = 0.05;
    EXPECT_NEAR(std::log2(coarse / DistanceFrom(exact, run, 2)), order, 0.15);
  }
}

TEST(Stepping, AFullStepIsStableAtEveryDegree) {
  for (int degree : {0, 1, 2, 3, 5, SIAC_MAX_DEGREE}) {
    for (int variant = 0; variant < 4; ++variant) {
      dg::Run run{dg::Cube(1, 4, 0, 4, variant & 1), siac_element_defaults(degree), {Rough}};
      const double derivative = (degree + 1) * (degree + 2);
      run.problem.diffusion = variant >> 1;
      // About 200 steps of the third-order method.
      const double time = 400 / (derivative + 2 * run.problem.diffusion * derivative * derivative);
      const dg::Data exact = run.Solve(time);
      run.options.step_size = 1;
      for (siac_time_scheme scheme : {SIAC_TIME_SSP_RK3, SIAC_TIME_SSP_RK4}) {
        run.options.time_scheme = scheme;
        EXPECT_LT(Distance(run.Solve(time), exact), 0.1) << degree << " " << variant;
      }
    }
  }
}

TEST(Stepping, StopsOnTheWayChangeNothing) {
  dg::Run run = SineRun(12, 2);
  run.problem.diffusion = 0.3;
  const dg::Solver solver = run.SolverAt(0.1);
  for (double time : {0.1, 0.7, 2.0}) {
    Must(siac_solver_advance, solver.get(), time, nullptr);
    EXPECT_EQ(siac_solver_time(solver.get()), time);
  }
  EXPECT_LT(Distance(run.Solution(solver), run.Solve(2)), 1e-12);
}

TEST(Stepping, ExponentialTakesDataOfAnySize) {
  for (double size : {0.0, 1e-200, 1e200}) {
    dg::Run run = SineRun(10, 3);
    run.initial = {[=](const double* p, double t) { return size * (2 + TravellingSine(p, t)); }};
    EXPECT_LE(DistanceFrom(run.initial, run, 1), 1e-3 * size);
  }
}

TEST(Stepping, ThreadsChangeNothing) {
  dg::Run run{dg::Cube(2, 70, 0, 1, true), siac_element_defaults(1), {Rough}};
  run.problem.diffusion = 0.01;
  siac_execution execution = siac_execution_defaults();
  execution.threads = 1;
  const dg::Data serial = run.Solution(run.SolverAt(1e-5, &execution));
  execution.threads = 3;
  EXPECT_EQ(Distance(run.Solution(run.SolverAt(1e-5, &execution)), serial), 0.0);
}

TEST(Stepping, ResumesAfterAnAbort) {
  const dg::Run run = SineRun(20, 2);
  const dg::Solver solver = run.SolverAt(0);
  siac_execution execution = siac_execution_defaults();
  execution.progress = [](double fraction, void*) -> int { return fraction > 0.3; };
  EXPECT_TRUE(
      Fails(SIAC_ERROR_ABORTED, "aborted", siac_solver_advance, solver.get(), 20.0, &execution));
  EXPECT_THAT(siac_solver_time(solver.get()), testing::AllOf(testing::Gt(6), testing::Lt(20)));
  Must(siac_solver_advance, solver.get(), 20.0, nullptr);
  EXPECT_EQ(Distance(run.Solution(solver), run.Solve(20)), 0.0);
}

TEST(Stepping, ALargeGridAbortsWithinAStep) {
  for (siac_time_scheme scheme : {SIAC_TIME_EXPONENTIAL, SIAC_TIME_SSP_RK4}) {
    dg::Run run = SineRun(70000, 0);
    run.options.time_scheme = scheme;
    const dg::Solver solver = run.SolverAt(0);
    siac_execution execution = siac_execution_defaults();
    execution.progress = [](double, void*) { return 1; };
    EXPECT_TRUE(
        Fails(SIAC_ERROR_ABORTED, "aborted", siac_solver_advance, solver.get(), 1.0, &execution));
    EXPECT_EQ(siac_solver_time(solver.get()), 0.0);
  }
}

TEST(Stepping, BlowingUpIsAnErrorButGrowingIsNot) {
  dg::Run run = SineRun(20, 2);
  run.options.time_scheme = SIAC_TIME_SSP_RK3;
  run.options.step_size = 2;
  const dg::Solver solver = run.SolverAt(0);
  EXPECT_TRUE(
      Fails(SIAC_ERROR_NUMERICAL, "blew up", siac_solver_advance, solver.get(), 50.0, nullptr));

  run = SineRun(20, 2);
  run.problem.reaction = -30;
  const dg::Function grown = [](const double* p, double t) {
    return std::exp(30 * t) * TravellingSine(p, t);
  };
  EXPECT_LT(DistanceFrom({grown}, run, 1), 1e-3 * std::exp(30));
  EXPECT_TRUE(Fails(SIAC_ERROR_NUMERICAL, "blew up", siac_solver_advance, run.SolverAt(0).get(),
                    50.0, nullptr));
}

TEST(Stepping, RefusesTimesThatItCannotReach) {
  const dg::Run run = SineRun(4, 1);
  const dg::Solver solver = run.SolverAt(1);
  for (double time : {0.5, std::nan(""), HUGE_VAL}) {
    EXPECT_TRUE(
        Fails(SIAC_ERROR_ARGUMENT, "1 or more", siac_solver_advance, solver.get(), time, nullptr));
  }
  EXPECT_TRUE(
      Fails(SIAC_ERROR_UNSUPPORTED, "steps", siac_solver_advance, solver.get(), 1e30, nullptr));
  double q[8];
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "no axis 1", siac_solver_gradient, solver.get(), 1, q));
}

TEST(Solver, NamesWhatIsWrongWithAProblem) {
  static const double rotation[] = {0, 1, -1, 0};
  static const double shear[] = {1, 1, 0, 1};
  const auto system = [](const double* matrix) {
    return [=](dg::Run& run) {
      run.initial.emplace_back(TravellingSine);
      run.problem.equation = SIAC_EQUATION_LINEAR_SYSTEM;
      run.problem.matrices[0] = matrix;
    };
  };
  const std::pair<const char*, std::function<void(dg::Run&)>> cases[] = {
      {"not hyperbolic", system(rotation)},
      {"not hyperbolic", system(shear)},
      {"initial condition", [](dg::Run& run) { run.initial.clear(); }},
      {"2 components", [](dg::Run& run) { run.initial.emplace_back(TravellingSine); }},
      {"`diffusion` is -1", [](dg::Run& run) { run.problem.diffusion = -1; }},
      {"`reaction` is nan", [](dg::Run& run) { run.problem.reaction = NAN; }},
      {"holds inf", [](dg::Run& run) { run.problem.velocity[0] = INFINITY; }},
      {"`speed` is -", [](dg::Run& run) { run.speed = {TravellingSine}; }},
      {"`source` is nan",
       [](dg::Run& run) { run.source = {[](const double*, double) { return NAN; }}; }},
      {"`step_size` is 0", [](dg::Run& run) { run.options.step_size = 0; }},
      {"too narrow", [](dg::Run& run) { run.grid = dg::Cube(1, 99, 1, 1 + 1e-15, true); }},
      {"memory", [](dg::Run& run) { run.grid = dg::Cube(3, 2000000, 0, 1, true); }},
      {"one dimension",
       [](dg::Run& run) {
         run.grid.dimension = 2;
         run.options.scheme = SIAC_SCHEME_GALERKIN;
       }},
      {"linear equation",
       [](dg::Run& run) {
         run.problem.equation = SIAC_EQUATION_BURGERS;
         run.options.time_scheme = SIAC_TIME_EXPONENTIAL;
       }},
  };
  for (const auto& [text, spoil] : cases) {
    dg::Run run = SineRun(4, 1);
    spoil(run);
    EXPECT_THAT([&] { run.SolverAt(0); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(text)));
  }
}

} // namespace

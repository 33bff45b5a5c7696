// The field at arbitrary points, and its derivatives.
#include "support/filter_problem.h"
#include "support/status.h"

#include <siac/solver.h>

#include <cmath>
#include <random>

using namespace filtering;

namespace {

// Every method, wall treatment and kind of kernel, on a mesh of unequal spacing.
std::vector<Problem> EveryField(const std::vector<int>& elements, int degree) {
  std::vector<Problem> problems(10, Problem(elements, degree, false));
  for (int i = 0; i < 10; ++i) {
    Problem& problem = problems[i];
    problem.options.boundary = static_cast<siac_boundary>(i < 4 ? i : i == 9 ? 2 : 0);
    problem.grid.lower[0] = -2;
    problem.grid.upper[0] = 0.7 * elements[0] - 2;
    problem.grid.periodic[1] = i % 2;
    problem.Randomize(i);
  }
  problems[4].options.method = problems[9].options.method = SIAC_METHOD_ADAPTIVE;
  problems[5].options.method = SIAC_METHOD_COMPACT;
  problems[6].options.method = SIAC_METHOD_UNFILTERED;
  problems[7].options.kernel_scale = 0.83;
  problems[8].options.spline_order = 1;
  return problems;
}

std::vector<Point> ScatteredPoints(const Problem& problem, int count) {
  std::mt19937 random(5);
  std::vector<Point> points(count);
  for (Point& point : points) {
    for (int axis = 0; axis < problem.grid.dimension; ++axis) {
      point[axis] = std::uniform_real_distribution(problem.grid.lower[axis],
                                                   problem.grid.upper[axis])(random);
    }
  }
  return points;
}

double RelativeDifference(const Values& a, const Values& b) {
  return LargestDifference(a, b) / std::max(1.0, LargestDifference(b, Values(b.size())));
}

TEST(Field, AgreesWithTheSamples) {
  for (int degree = 0; degree <= 2; ++degree) {
    for (Problem& problem : EveryField({12, 11}, degree)) {
      problem.options.samples_per_element = 2;
      std::vector<Point> points = problem.SamplePoints();
      for (const Output output : {&siac_outputs::value, &siac_outputs::hessian}) {
        if (output == &siac_outputs::value || problem.options.kernel_scale == 1) {
          EXPECT_LT(RelativeDifference(problem.Evaluate(points, output), problem.Sample(output)),
                    1e-12)
              << problem.Description();
        }
      }
    }
  }
  for (int degree = 1; degree <= 4; ++degree) {
    Problem problem({4, 2, 3}, degree, degree % 2);
    problem.options.samples_per_element = 3;
    problem.components = 2;
    problem.Randomize(1);
    EXPECT_LT(RelativeDifference(problem.Evaluate(problem.SamplePoints(), &siac_outputs::gradient),
                                 problem.Sample(&siac_outputs::gradient)),
              1e-12);
  }
}

TEST(Field, DerivativesAreTheLimitsOfDifferences) {
  const double step = 1e-6;
  for (int degree = 0; degree <= 3; ++degree) {
    for (const Problem& problem : EveryField({17, 16}, degree)) {
      const std::vector<Point> points = ScatteredPoints(problem, 30);
      const std::pair<Output, Output> pairs[] = {{&siac_outputs::value, &siac_outputs::gradient},
                                                 {&siac_outputs::gradient, &siac_outputs::hessian}};
      for (const auto& [function, derivative] : pairs) {
        std::vector<Point> nearby;
        for (int shift = 0; shift < 4; ++shift) {
          for (Point point : points) {
            point[shift / 2] += shift % 2 ? step : -step;
            nearby.push_back(point);
          }
        }
        const Values values = problem.Evaluate(nearby, function);
        const size_t count = values.size() / 4;
        Values differences(3 * count);
        for (size_t i = 0; i < 2 * count; ++i) {
          const size_t below = i / count * 2 * count + i % count;
          differences[3 * (i % count) + i / count] =
              (values[below + count] - values[below]) / (2 * step);
        }
        EXPECT_LT(RelativeDifference(problem.Evaluate(points, derivative), differences), 1e-7)
            << problem.Description();
      }
    }
  }
}

TEST(Field, VectorCalculusOfAKnownFlowOnATurnedGrid) {
  // In space, v = (y z, x^2, 2z); the grid's axes point along y, z and x.
  Problem problem({3, 4, 2}, 2, false);
  problem.components = 3;
  problem.Project([](const Point& p, int c) {
    return c == 0 ? p[0] * p[1] : c == 1 ? p[2] * p[2] : 2 * p[1];
  });
  const double x = 1.3;
  const double y = 0.4;
  const double z = 2.9;
  const Point point = {y, z, x};
  Values gradient(9), hessian(27), divergence(1), vorticity(3), q(1);
  siac_outputs outputs = siac_outputs_defaults();
  const double axes[3][3] = {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
  memcpy(outputs.axes, axes, sizeof axes);
  outputs.gradient = gradient.data();
  outputs.hessian = hessian.data();
  outputs.divergence = divergence.data();
  outputs.vorticity = vorticity.data();
  outputs.q_criterion = q.data();
  const Plan plan = problem.MakePlan();
  Must(siac_field_evaluate, problem.MakeField(plan).get(), 1, point.data(), &outputs, nullptr,
       nullptr);
  Values second(27);
  second[5] = second[7] = 1;
  second[9] = 2;
  EXPECT_LT(LargestDifference(gradient, {0, z, y, 2 * x, 0, 0, 0, 0, 2}), 1e-11);
  EXPECT_LT(LargestDifference(hessian, second), 1e-10);
  EXPECT_LT(LargestDifference(vorticity, {0, y, 2 * x - z}), 1e-11);
  EXPECT_NEAR(divergence[0], 2, 1e-11);
  EXPECT_NEAR(q[0], -2 * x * z - 2, 1e-10);
}

TEST(Field, WrapsPeriodicAxesAndMasksTheRest) {
  Problem problem({5, 4}, 1, false);
  problem.grid.periodic[0] = 1;
  const Plan plan = problem.Randomize(2).MakePlan();
  const std::vector<Point> points = {{1.25, 4},  {-13.75, 4}, {6.25, 4},    {1, 4.01},
                                     {1, -0.01}, {NAN, 1},    {INFINITY, 1}};
  Values values(7, NAN);
  std::vector<unsigned char> inside(7, 9);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = values.data();
  Must(siac_field_evaluate, problem.MakeField(plan).get(), 7, points[0].data(), &outputs,
       inside.data(), nullptr);
  EXPECT_EQ(inside, (std::vector<unsigned char>{1, 1, 1, 0, 0, 0, 0}));
  EXPECT_NE(values[0], 0);
  EXPECT_EQ(values, (Values{values[0], values[0], values[0], 0, 0, 0, 0}));
}

TEST(Field, ARegionGivesTheWholeFieldsBitsOnAnyThreadCount) {
  for (Problem& problem : EveryField({40, 11}, 2)) {
    const std::vector<Point> points =
        ScatteredPoints(problem, problem.options.method == SIAC_METHOD_ADAPTIVE ? 5000 : 200);
    problem.execution.threads = 1;
    Values expected = problem.Evaluate(points);
    for (size_t i = 0; i < points.size(); ++i) {
      const double element = (points[i][0] + 2) / 0.7;
      expected[i] = element >= 3 && element < 17 ? expected[i] : 0;
    }
    const siac_box region = {{3}, {14}};
    const siac_coefficients data = problem.Coefficients();
    const Plan plan = problem.MakePlan();
    siac_field* created = nullptr;
    Must(siac_field_create, plan.get(), &data, &region, nullptr, &created);
    const Field field(created, siac_field_destroy);
    Values values(points.size(), NAN);
    siac_outputs outputs = siac_outputs_defaults();
    outputs.value = values.data();
    problem.execution.threads = 3;
    Must(siac_field_evaluate, created, static_cast<int64_t>(points.size()), points[0].data(),
         &outputs, nullptr, &problem.execution);
    EXPECT_EQ(LargestDifference(values, expected), 0) << problem.Description();
  }
}

// The rms error in a derivative of the filtered sin(x - time), solved by DG on a periodic mesh.
double SineError(int elements, int degree, int spline_order, double time, int derivative) {
  Problem problem({elements}, degree, true);
  problem.grid.upper[0] = 2 * M_PI;
  problem.options.spline_order = spline_order;
  problem.options.samples_per_element = 7;
  siac_problem advection = siac_problem_defaults();
  advection.initial.evaluate = [](const double* x, double, double* u, void*) { *u = std::sin(*x); };
  siac_solver* solver = nullptr;
  Must(siac_solver_create, &problem.grid, &problem.element, &advection, nullptr, nullptr, &solver);
  const std::shared_ptr<siac_solver> owner(solver, siac_solver_destroy);
  siac_coefficients solution = siac_coefficients_defaults(nullptr);
  Must(siac_solver_advance, solver, time, nullptr);
  Must(siac_solver_solution, solver, &solution);
  const auto* values = static_cast<const double*>(solution.data);
  problem.data.assign(values, values + elements * (degree + 1));
  const Output outputs[] = {&siac_outputs::value, &siac_outputs::gradient, &siac_outputs::hessian};
  const std::vector<Point> points = problem.SamplePoints();
  const Values tuples = problem.Evaluate(points, outputs[derivative]);
  Values along_x(points.size());
  for (size_t i = 0; i < points.size(); ++i) {
    along_x[i] = tuples[i * tuples.size() / points.size()];
  }
  return RmsDifference(along_x, Tabulate(points, [&](const Point& p) {
                         return std::sin(p[0] - time + derivative * M_PI / 2);
                       }));
}

double SineOrder(int degree, int spline_order, double time, int derivative) {
  return std::log2(SineError(24, degree, spline_order, time, derivative) /
                   SineError(48, degree, spline_order, time, derivative));
}

TEST(Field, OnProjectionsTheRthDerivativeHasOrder2kPlus2MinusR) {
  for (int degree = 1; degree <= 3; ++degree) {
    for (int derivative = 0; derivative <= 2; ++derivative) {
      EXPECT_GT(SineOrder(degree, 0, 0, derivative), 2 * degree + 2 - derivative - 0.1)
          << "k " << degree << ", r " << derivative;
    }
  }
}

TEST(Field, SmootherSplinesKeepOrder2kPlus1InDerivativesOfAnAdvectedSolution) {
  for (int degree = 1; degree <= 3; ++degree) {
    for (int derivative = 1; derivative <= 2; ++derivative) {
      EXPECT_GT(SineOrder(degree, degree + 1 + derivative, 12.5, derivative), 2 * degree + 1 - 0.1)
          << "k " << degree << ", r " << derivative;
    }
  }
  EXPECT_LT(SineOrder(1, 0, 12.5, 2), 2.5); // the usual splines do not
}

} // namespace

// Overshoot at discontinuities, and the guarantee of keep_in_range.
#include "support/dg_run.h"
#include "support/gas_tube.h"
#include "support/schemes.h"
#include "support/status.h"

#include <random>

using namespace filtering;

namespace {

Problem DefaultProblem(const std::vector<int>& elements, int degree,
                       const std::function<double(const Point&)>& u) {
  Problem problem(elements, degree, false);
  problem.options = siac_plan_options_defaults();
  return problem.Project([&](const Point& p, int) { return u(p); });
}

// Constant in each element, as a limiter leaves a shock.
Problem Staircase(const std::vector<int>& elements, int degree,
                  const std::function<double(const Point&)>& u) {
  Problem problem = DefaultProblem(elements, degree, u);
  const size_t modes = problem.Modes();
  for (size_t i = 0; i < problem.data.size(); ++i) {
    problem.data[i] = i % modes ? 0.0 : problem.data[i];
  }
  return problem;
}

// The least of each value and those up to `reach` samples away along every axis.
Values LeastNearby(Values values, const std::array<int64_t, 3>& counts, int components,
                   int64_t reach) {
  int64_t stride = components;
  for (const int64_t count : counts) {
    const Values before = values;
    for (int64_t i = 0; i < static_cast<int64_t>(values.size()); ++i) {
      const int64_t index = i / stride % count;
      for (int64_t step = -std::min(reach, index); step <= reach && index + step < count; ++step) {
        values[i] = std::min(values[i], before[i + step * stride]);
      }
    }
    stride *= count;
  }
  return values;
}

// How far the field leaves the range of the data within three elements, over the data's whole
// range, for the worst component.
double Overshoot(Problem problem, int samples = 20) {
  problem.options.samples_per_element = samples;
  Values field = problem.Sample();
  problem.options.method = SIAC_METHOD_UNFILTERED;
  Values data = problem.Sample();
  // A sample on an edge is the higher element's, so take the lower's too.
  std::vector<Point> points = problem.SamplePoints();
  for (Point& p : points) {
    p = {std::max(p[0] - 1e-9, 0.0), std::max(p[1] - 1e-9, 0.0), std::max(p[2] - 1e-9, 0.0)};
  }
  const Values lower = problem.Evaluate(points);
  double worst = 0;
  for (const double sign : {1.0, -1.0}) {
    Values least(data.size());
    Values ranges[2] = {Values(problem.components, INFINITY),
                        Values(problem.components, -INFINITY)};
    for (size_t i = 0; i < data.size(); ++i) {
      least[i] = std::min(sign * data[i], sign * lower[i]);
      ranges[0][i % problem.components] = std::min(ranges[0][i % problem.components], data[i]);
      ranges[1][i % problem.components] = std::max(ranges[1][i % problem.components], data[i]);
    }
    least = LeastNearby(least, problem.SampleCounts(), problem.components, 3 * samples);
    for (size_t i = 0; i < data.size(); ++i) {
      const size_t c = i % problem.components;
      const double excess = (least[i] - sign * field[i]) / (ranges[1][c] - ranges[0][c]);
      worst = excess <= worst ? worst : excess;
    }
  }
  return worst;
}

double CompactOvershoot(Problem problem) {
  problem.options.method = SIAC_METHOD_COMPACT;
  return Overshoot(problem);
}

TEST(Shocks, AStepOnAnEdgeOrInsideAnElement) {
  for (const int degree : {0, 1, 2, 3, 4, 7, 11}) {
    for (const double place : {1.0, 1.4, 10.0, 10.25, 10.5}) {
      const auto step = [=](const Point& p) { return p[0] < place ? 1 : 0.01; };
      const Problem staircase = Staircase({20}, degree, step);
      EXPECT_LT(Overshoot(staircase), 0.01) << degree << " " << place;
      EXPECT_LT(Overshoot(DefaultProblem({20}, degree, step)), 0.01) << degree << " " << place;
      EXPECT_TRUE(place != 10 || degree <= 1 || CompactOvershoot(staircase) > 0.03) << degree;
    }
  }
}

// Flat at the walls, where the field would otherwise follow a staircase's slope past its last step.
TEST(Shocks, RandomJumpsBetweenPlateausAndSlopes) {
  std::mt19937 random(11);
  const auto uniform = [&] { return static_cast<double>(random() % 1000) / 1000; };
  for (int trial = 0; trial < 80; ++trial) {
    const double place = 9 + uniform();
    const double length = 2 + 3 * uniform();
    const double levels[2] = {0.8 * uniform(), 0.5 * uniform()};
    const double slope = trial % 2 ? 0.0 : 0.2 * uniform();
    const auto u = [&](const Point& p) {
      const double x = p[0] - place;
      return (x < 0 ? levels[0] : x < length ? 1 : levels[1]) + slope * std::clamp(x, -4.0, 8.0);
    };
    const int degree = 1 + trial / 2 % 4;
    EXPECT_LT(Overshoot(Staircase({24}, degree, u), 10), 0.01) << trial;
    EXPECT_LT(Overshoot(DefaultProblem({24}, degree, u), 10), 0.01) << trial;
  }
}

// A wall's fit reads seven elements, so in a corner it meets what no line along a wall does.
TEST(Shocks, CurvedAndCorneredOnesIn2DAnd3D) {
  const auto ball = [](const Point& p) { return std::hypot(p[0] - 0.3, p[1] - 0.2, p[2]) < 4.6; };
  const auto square = [](const Point& p) {
    return std::max(std::abs(p[0] - 10), std::abs(p[1] - 10)) < 4;
  };
  for (int degree = 1; degree <= 3; ++degree) {
    EXPECT_LT(Overshoot(Staircase({9, 9}, degree, ball), 10), 0.01) << degree;
    EXPECT_LT(Overshoot(Staircase({20, 20}, degree, square), 5), 0.01) << degree;
    EXPECT_LT(Overshoot(Staircase({7, 7, 6}, degree, ball), 5), 0.01) << degree;
  }
}

TEST(Shocks, SodsTubeAndABlastWave) {
  for (int degree = 1; degree <= 3; ++degree) {
    EXPECT_LT(Overshoot(SolveGasTube(48, degree, {1, 1}, {0.125, 0.1}, 0.2)), 0.01) << degree;
    EXPECT_LT(Overshoot(SolveGasTube(48, degree, {1, 1000}, {1, 0.01}, 0.009)), 0.01) << degree;
  }
}

TEST(Shocks, BurgersWithAndWithoutALimiter) {
  for (int degree = 1; degree <= 3; ++degree) {
    for (int limit = 0; limit < 2; ++limit) {
      Problem problem({32}, degree, true);
      dg::Run run{problem.grid, problem.element, {[](const double* p, double) {
                    return 0.3 + std::sin(M_PI * p[0] / 16);
                  }}};
      run.problem.equation = SIAC_EQUATION_BURGERS;
      run.options.limit = limit;
      problem.data = run.Solve(9).coefficients;
      problem.options = siac_plan_options_defaults();
      EXPECT_LT(Overshoot(problem), 0.01) << degree << " " << limit;
    }
  }
}

// The kernel is rejected at most of these, and the peak must be as high as Compact leaves it.
TEST(Shocks, SmoothExtremaAreNotFlattened) {
  for (int degree = 1; degree <= 4; ++degree) {
    for (const double width : {2.0, 3.0, 5.0, 9.0}) {
      for (const double centre : {10.0, 10.2, 10.5}) {
        Problem problem = DefaultProblem({20}, degree, [=](const Point& p) {
          return std::exp(-std::pow(3 * (p[0] - centre) / width, 2));
        });
        const double weight = problem.Evaluate({{centre, 0, 0}}, &siac_outputs::weight)[0];
        const double peak = problem.Evaluate({{centre, 0, 0}})[0];
        problem.options.method = SIAC_METHOD_COMPACT;
        const double compact = problem.Evaluate({{centre, 0, 0}})[0];
        problem.options.method = SIAC_METHOD_SIAC;
        const double siac = problem.Evaluate({{centre, 0, 0}})[0];
        EXPECT_GT(peak, std::min(weight > 0 ? std::min(siac, compact) : compact, 1.0) - 0.005)
            << degree << " " << width << " " << centre;
      }
    }
  }
}

// A blast wave four elements across: the density sinks from the middle, and leaps at the front.
TEST(Shocks, ADipBesideAJumpStays) {
  for (const int degree : {3, 4}) {
    const auto density = [](const Point& p) {
      const double r = std::hypot(p[0] - 6, p[1] - 6);
      return r < 1 ? 0.8 - 0.13 * r * r : 1 + 0.2 * std::exp(-8 * std::pow(r - 1.3, 2));
    };
    Problem problem = DefaultProblem({12, 12}, degree, density);
    problem.options.samples_per_element = 8;
    const Values field = problem.Sample();
    problem.options.method = SIAC_METHOD_COMPACT;
    const Values compact = problem.Sample();
    EXPECT_LT(*std::min_element(field.begin(), field.end()),
              std::max(*std::min_element(compact.begin(), compact.end()), 0.67) + 0.02)
        << degree;
  }
}

TEST(Shocks, LimitingCostsAStepOnASineLittleAccuracy) {
  for (const double place : {3.05, 3.3, 3.5, 3.7, 3.9}) {
    const auto u = [=](const double* p, double t) {
      const double x = std::fmod(p[0] - t + 20, 20);
      return 0.3 * std::sin(M_PI * x / 10) + (x > place && x < place + 9.2);
    };
    for (const double time : {0.0, 1.3}) {
      Problem problem({20}, 3, true);
      problem.data = dg::Run{problem.grid, problem.element, {u}}.Solve(time).coefficients;
      problem.options = siac_plan_options_defaults();
      problem.options.samples_per_element = 41;
      const Values exact =
          Tabulate(problem.SamplePoints(), [&](const Point& p) { return u(p.data(), time); });
      const double error = RmsDifference(problem.Sample(), exact);
      problem.options.method = SIAC_METHOD_COMPACT;
      EXPECT_LT(error, 1.02 * RmsDifference(problem.Sample(), exact)) << place << " " << time;
      // No continuous field comes that near to a projection whose step is next to an edge.
      problem.options.method = SIAC_METHOD_UNFILTERED;
      EXPECT_TRUE(time == 0 || error < 1.15 * RmsDifference(problem.Sample(), exact)) << place;
    }
  }
}

TEST(Shocks, APlaneOneIsLimitedAsOnALine) {
  const auto step = [](const Point& p) { return p[0] < 4; };
  for (int degree = 1; degree <= 4; ++degree) {
    const Values line = Staircase({8}, degree, step).Sample();
    const Values plane = Staircase({8, 5}, degree, step).Sample();
    for (size_t i = 0; i < plane.size(); ++i) {
      ASSERT_NEAR(plane[i], line[i % line.size()], 1e-9) << degree << " " << i;
    }
  }
}

TEST(Shocks, StripesOneElementWide) {
  const auto stripes = [](const Point& p) { return p[0] < 7 && static_cast<int>(p[0]) % 2 == 0; };
  for (int degree = 1; degree <= 5; ++degree) {
    EXPECT_LT(Overshoot(Staircase({12}, degree, stripes)), 0.01) << degree;
  }
}

// Unlimited, the one fit to two elements overshoots by up to four times the jump.
TEST(Shocks, BetweenWallsThatAreClose) {
  const auto corner = [](const Point& p) { return p[0] < 1 && p[1] < 1 && p[2] < 1; };
  for (const int elements : {2, 3}) {
    for (int degree = 0; degree <= 4; ++degree) {
      EXPECT_LT(Overshoot(Staircase({elements}, degree, corner)), 0.02) << degree;
      EXPECT_LT(Overshoot(Staircase({elements, 9}, degree, corner), 8), 0.02) << degree;
    }
    EXPECT_LT(Overshoot(Staircase({elements, 2, 2}, 1, corner), 6), 0.01);
  }
}

// A crest in the element by a wall looks like a plateau, and the kernel is rejected on these waves.
TEST(Shocks, AccurateCrestsByAWallAreLeftAlone) {
  for (int degree = 4; degree <= 7; ++degree) {
    for (const double crest : {0.1, 0.3, 0.5, 0.7}) {
      const auto wave = [=](const Point& p) { return std::cos(1.3 * (p[0] - crest)); };
      Problem problem = DefaultProblem({12}, degree, wave);
      const Values exact = Tabulate(problem.SamplePoints(), wave);
      const double error = RmsDifference(problem.Sample(), exact);
      problem.options.method = SIAC_METHOD_UNFILTERED;
      EXPECT_LT(error, RmsDifference(problem.Sample(), exact)) << degree << " " << crest;
    }
  }
}

TEST(Shocks, TheLimitedFieldIsAsSmooth) {
  for (int degree = 2; degree <= 3; ++degree) {
    const Problem problem =
        Staircase({12, 12}, degree, [](const Point& p) { return p[0] + 0.4 * p[1] < 8; });
    std::vector<Point> sides[2];
    for (int i = 1; i < 24; ++i) {
      sides[0].push_back({i / 2.0 - 1e-9, 5.3, 0});
      sides[1].push_back({i / 2.0 + 1e-9, 5.3, 0});
    }
    for (const Output output :
         {&siac_outputs::value, &siac_outputs::gradient, &siac_outputs::hessian}) {
      EXPECT_LT(
          LargestDifference(problem.Evaluate(sides[0], output), problem.Evaluate(sides[1], output)),
          1e-5);
    }
  }
}

TEST(KeepInRange, HoldsForEveryMethodAtSamplesAndProbes) {
  std::mt19937 random(5);
  for (const siac_method method : {SIAC_METHOD_ADAPTIVE, SIAC_METHOD_SIAC, SIAC_METHOD_COMPACT}) {
    for (const siac_boundary boundary : {SIAC_BOUNDARY_AUTO, SIAC_BOUNDARY_ONE_SIDED}) {
      Problem problem({9, 8}, 2, false);
      problem.element.basis = SIAC_BASIS_GAUSS_NODES;
      problem.components = 2;
      problem.options.method = method;
      problem.options.boundary = boundary;
      problem.options.keep_in_range = 1;
      problem.Randomize(1);
      for (size_t i = 0; i < problem.data.size(); ++i) {
        problem.data[i] = (i < problem.data.size() / 3 ? 1e-5 : 1) * (i / 9 % 2 ? -1e3 : 1);
      }
      std::vector<Point> points(300);
      for (Point& p : points) {
        p = {random() % 9000 / 1e3, random() % 8000 / 1e3, 0};
      }
      for (const Values& values : {problem.Sample(), problem.Evaluate(points)}) {
        for (size_t i = 0; i < values.size(); i += 2) {
          ASSERT_TRUE(values[i] >= 1e-5 && values[i] <= 1) << problem.Description();
          ASSERT_TRUE(values[i + 1] <= 1e-5 * -1e3 && values[i + 1] >= -1e3)
              << problem.Description();
        }
        EXPECT_GT(std::count(values.begin(), values.end(), 1e-5), 0);
      }
    }
  }
}

TEST(KeepInRange, KeepsABlastWavesEnergyPositive) {
  Problem problem = SolveGasTube(48, 2, {1, 1000}, {1, 0.01}, 0.009);
  problem.options.keep_in_range = 1;
  problem.options.samples_per_element = 50;
  const Values state = problem.Sample();
  for (size_t i = 0; i < state.size(); i += 3) {
    ASSERT_TRUE(state[i] > 0.1 && state[i + 2] > 0.02) << state[i] << " " << state[i + 2];
  }
}

TEST(KeepInRange, GivesTheDerivativesOfTheBoundedField) {
  Problem problem = Staircase({16}, 2, [](const Point& p) { return p[0] < 8; });
  problem.options.method = SIAC_METHOD_SIAC;
  problem.options.keep_in_range = 1;
  problem.options.samples_per_element = 7;
  std::vector<Point> points = problem.SamplePoints();
  const Values gradient = problem.Sample(&siac_outputs::gradient);
  EXPECT_LT(LargestDifference(problem.Evaluate(points, &siac_outputs::gradient), gradient), 1e-12);
  const Values values = problem.Evaluate(points);
  for (Point& p : points) {
    p[0] += 1e-7;
  }
  const Values ahead = problem.Evaluate(points);
  for (size_t i = 0; i + 1 < points.size(); ++i) {
    ASSERT_NEAR(gradient[3 * i], (ahead[i] - values[i]) / 1e-7, 1e-5) << i;
  }
}

TEST(KeepInRange, TakesTheCallersRangeAndNeedsItForAPart) {
  Problem problem = Staircase({40}, 1, [](const Point& p) { return p[0] < 8; });
  problem.options.keep_in_range = 1;
  const Plan plan = problem.MakePlan();
  const siac_box box = {{20}, {24}};
  siac_coefficients data = problem.Coefficients();
  data.box = {{0}, {30}};
  std::vector<float> values(24);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.type = SIAC_TYPE_FLOAT;
  outputs.value = values.data();
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "`range`", siac_plan_execute, plan.get(), &data, &box,
                    &outputs, nullptr));
  double range[2] = {0.7, 0.8}; // the nearest floats lie outside
  data.range = range;
  Must(siac_plan_execute, plan.get(), &data, &box, &outputs, nullptr);
  EXPECT_TRUE(values.back() >= 0.7 && values.back() < 0.70001 && values[0] <= 0.8 &&
              values[0] > 0.79999);
  range[0] = NAN;
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "lowest value", siac_plan_execute, plan.get(), &data, &box,
                    &outputs, nullptr));
}

} // namespace

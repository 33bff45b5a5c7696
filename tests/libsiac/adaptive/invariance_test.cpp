// What the Adaptive method must not depend on.
#include "support/filter_problem.h"
#include "support/status.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

using namespace filtering;

namespace {

double WaveAndFront(const Point& p) {
  return std::sin(0.2 * p[0] + 1) * std::cos(0.15 * p[1]) + std::tanh(2 * (p[0] + 0.3 * p[1] - 26));
}

Problem AdaptiveProblem(int components, const std::function<double(const Point&, int)>& u) {
  Problem problem({30, 12}, 2, false);
  problem.options.method = SIAC_METHOD_ADAPTIVE;
  problem.components = components;
  return problem.Project(u);
}

TEST(Adaptive, IsSiacWhereResolvedAndCompactAtAFront) {
  Problem problem = AdaptiveProblem(1, [](const Point& p, int) { return WaveAndFront(p); });
  problem.options.boundary = SIAC_BOUNDARY_STABLE;
  const Values adaptive = problem.Sample();
  const Values weights = problem.Sample(&siac_outputs::weight);
  const auto points = problem.SamplePoints();
  EXPECT_LT(LargestDifference(problem.Evaluate(points, &siac_outputs::weight), weights), 1e-14);
  problem.options.method = SIAC_METHOD_SIAC;
  const Values siac = problem.Sample();
  problem.options.method = SIAC_METHOD_COMPACT;
  const Values compact = problem.Sample();
  for (size_t i = 0; i < points.size(); ++i) {
    const double distance = std::abs(points[i][0] + 0.3 * points[i][1] - 26);
    ASSERT_TRUE(weights[i] >= 0 && weights[i] <= 1);
    ASSERT_TRUE(distance < 10 || (weights[i] == 1 && adaptive[i] == siac[i])) << i;
    ASSERT_TRUE(distance > 1 || (weights[i] == 0 && adaptive[i] == compact[i])) << i;
  }
}

TEST(Adaptive, CommutesWithScalingAndOffsets) {
  const Problem plain = AdaptiveProblem(1, [](const Point& p, int) { return WaveAndFront(p); });
  const Values expected = plain.Sample();
  const std::pair<double, double> changes[] = {
      {1e-280, 0}, {1e-119, 0}, {-1e32, 0}, {1e280, 0}, {1, 1e4}};
  for (const auto& [scale, offset] : changes) {
    Problem changed = plain;
    for (size_t i = 0; i < plain.data.size(); ++i) {
      changed.data[i] = scale * plain.data[i] + (i % 9 == 0 ? offset : 0);
    }
    Values restored = changed.Sample();
    for (double& value : restored) {
      value = (value - offset) / scale;
    }
    EXPECT_LT(LargestDifference(restored, expected), offset != 0 ? 1e-9 : 1e-12) << scale;
  }
}

// Three periods between walls put the middle one out of the walls' reach.
TEST(Adaptive, TreatsAPeriodicAxisAsItsEndlessRepetition) {
  constexpr int kPeriod = 16;
  for (int degree = 1; degree <= 4; ++degree) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto u = [=](const Point& p, int) {
        // The ripple's size rises and falls, so that the weight takes values between 0 and 1.
        const double angle = 2 * M_PI * (p[axis] - 0.8) / kPeriod;
        return std::sin(5 * angle) * std::exp(6 * std::sin(angle)) +
               std::sin(16 * angle + 1) * std::pow(0.3, degree) * 30;
      };
      std::vector<int> elements = {1, 1, 1};
      elements[axis] = kPeriod;
      Problem periodic(elements, degree, true);
      elements[axis] = 3 * kPeriod;
      Problem walled(elements, degree, false);
      periodic.options.method = walled.options.method = SIAC_METHOD_ADAPTIVE;
      periodic.Project(u);
      for (int copy = 0; copy < 3; ++copy) {
        walled.data.insert(walled.data.end(), periodic.data.begin(), periodic.data.end());
      }
      siac_box middle = {{0, 0, 0}, {5, 5, 5}};
      middle.first[axis] = 4 * kPeriod;
      middle.count[axis] = 4 * kPeriod + 1;
      for (const Output output : {&siac_outputs::value, &siac_outputs::weight}) {
        const Values expected = CutBox(walled.Sample(output), walled.SampleCounts().data(), middle);
        EXPECT_LT(LargestDifference(periodic.Sample(output), expected), 1e-8)
            << periodic.Description();
      }
    }
  }
}

TEST(Adaptive, GivesAVectorOneWeightWhicheverWayItPoints) {
  const auto vector = [](double angle) {
    return AdaptiveProblem(2, [=](const Point& p, int c) {
      const double turn = angle - c * M_PI / 2;
      return std::cos(turn) * WaveAndFront(p) - std::sin(turn) * std::sin(0.1 * p[0]);
    });
  };
  const Values straight = vector(0).Sample();
  Values turned_back = vector(0.7).Sample();
  for (size_t i = 0; i < turned_back.size(); i += 2) {
    const double u = turned_back[i];
    const double v = turned_back[i + 1];
    turned_back[i] = std::cos(0.7) * u + std::sin(0.7) * v;
    turned_back[i + 1] = std::cos(0.7) * v - std::sin(0.7) * u;
  }
  EXPECT_LT(LargestDifference(turned_back, straight), 1e-12);
}

TEST(Adaptive, ASmallComponentAmongManyIsStillGuarded) {
  const Values alone = AdaptiveProblem(1, [](const Point& p, int) {
                         return WaveAndFront(p);
                       }).Sample(&siac_outputs::weight);
  const Values among = AdaptiveProblem(5, [](const Point& p, int c) {
                         return c == 3 ? 1e-6 * WaveAndFront(p) : std::sin(0.1 * p[0] + c);
                       }).Sample(&siac_outputs::weight);
  EXPECT_EQ(*std::min_element(among.begin(), among.end()), 0);
  for (size_t i = 0; i < alone.size(); ++i) {
    ASSERT_LE(among[i], alone[i] + 1e-2);
  }
}

TEST(Adaptive, ALargeComponentNeverHidesASmallOne) {
  const auto pulse = [](const Point& p) { return std::exp(-std::pow((p[0] - 15.3) / 0.8, 2)); };
  for (const auto& elements : {std::vector<int>{30}, {30, 8}, {30, 3, 3}}) {
    Problem problem(elements, 3, false);
    problem.options.method = SIAC_METHOD_ADAPTIVE;
    const Values alone = problem.Project([&](const Point& p, int) { return pulse(p); }).Sample();
    for (const auto& [components, scale] : {std::pair(2, 1e7), {3, 1e7}, {3, 1e19}, {4, 1e7}}) {
      const auto smooth = [factor = scale](const Point& p) {
        return factor * std::sin(0.3 * p[0] + 1);
      };
      problem.components = components;
      const Values among =
          problem.Project([&](const Point& p, int c) { return c == 1 ? pulse(p) : smooth(p); })
              .Sample();
      problem.components = 1;
      const Values large = problem.Project([&](const Point& p, int) { return smooth(p); }).Sample();
      for (size_t i = 0; i < alone.size(); ++i) {
        ASSERT_NEAR(among[i * components + 1], alone[i], 1e-9) << components << " " << scale;
        ASSERT_NEAR(among[i * components], large[i], 1e-12 * scale) << components << " " << scale;
      }
    }
  }
}

TEST(Adaptive, ASolversZeroInAVectorCostsItNothing) {
  Problem problem = AdaptiveProblem(2, [](const Point& p, int c) {
    return c == 0 ? std::sin(0.1 * p[0]) : 1e-17 * std::sin(1e3 * p[0] * p[1]);
  });
  const Values weights = problem.Sample(&siac_outputs::weight);
  EXPECT_EQ(weights, Values(weights.size(), 1.0));
}

// Steps on a periodic axis with interfaces, whose segments are too short for Low Moments, or not.
TEST(Adaptive, GivesABoxTheSameBitsAtAnyDegree) {
  const double interfaces[] = {2, 3, 11};
  for (const int degree : {0, 2, 5, SIAC_MAX_DEGREE}) {
    Problem problem({34, 9}, degree, false);
    problem.grid.periodic[0] = 1;
    problem.element.degree[1] = 1;
    problem.options.method = SIAC_METHOD_ADAPTIVE;
    problem.options.samples_per_element = 3;
    problem.options.interfaces[0] = interfaces;
    problem.options.interface_count[0] = 3;
    problem.Project([](const Point& p, int) {
      return std::sin(0.2 * p[0]) + (std::fmod(p[0] + 0.3 * p[1], 16.5) < 1.7);
    });
    const Plan plan = problem.MakePlan();
    const auto counts = problem.SampleCounts();
    siac_outputs outputs = siac_outputs_defaults();
    const auto sample = [&](const Values& held, const siac_box& elements, const siac_box& box) {
      const int64_t count = box.count[0] * box.count[1];
      std::array<Values, 2> results = {Values(count), Values(count)};
      siac_coefficients data = siac_coefficients_defaults(held.data());
      data.box = elements;
      outputs.value = results[0].data();
      outputs.error = results[1].data();
      Must(siac_plan_execute, plan.get(), &data, &box, &outputs, nullptr);
      return results;
    };
    const auto whole = sample(problem.data, {}, {{}, {counts[0], counts[1], 1}});
    for (const int64_t first : {0, 7, 32, 50, 100}) {
      const siac_box box = {{first, first % 20, 0}, {3, 2, 1}};
      siac_box elements;
      Must(siac_plan_required_elements, plan.get(), &box, &elements);
      const auto part =
          sample(CutBox(problem.data, problem.grid.elements, elements), elements, box);
      for (int i = 0; i < 2; ++i) {
        EXPECT_EQ(part[i], CutBox(whole[i], counts.data(), box)) << degree << " " << first;
      }
    }
  }
}

// The steps are oblique, so that the limiter acts at walls, at an interface and between tiles.
TEST(Adaptive, LimitsAlikeForAnyThreadsAndInstructionSet) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 12; ++trial) {
    std::vector<int> elements(1 + trial % 3);
    std::generate(elements.begin(), elements.end(), [&] { return 3 + random() % 12; });
    const int degree = 1 + static_cast<int>(random() % (elements.size() < 3 ? 7 : 3));
    const double interface = 2;
    Problem problem(elements, degree, trial % 2);
    problem.element.basis = SIAC_BASIS_LOBATTO_NODES;
    problem.components = 2;
    problem.options = siac_plan_options_defaults();
    problem.options.samples_per_element = 2;
    problem.options.interfaces[0] = &interface;
    problem.options.interface_count[0] = trial / 6;
    problem.Randomize(trial);
    for (size_t i = 0; i < problem.data.size(); ++i) {
      const size_t element = i / problem.Modes() / 2;
      const size_t level = element % elements[0] + element / elements[0] / 2;
      problem.data[i] = 0.01 * problem.data[i] + (level % 7 < 3);
    }
    SCOPED_TRACE(problem.Description());
    problem.execution.threads = 1;
    const Values expected = problem.Sample();
    problem.execution.threads = 5;
    EXPECT_EQ(problem.Sample(), expected);
    for (const siac_simd simd : {SIAC_SIMD_PORTABLE, SIAC_SIMD_AVX2}) {
      problem.execution.simd = siac_simd_available(simd) ? simd : SIAC_SIMD_AUTO;
      EXPECT_LT(LargestDifference(problem.Sample(), expected), 1e-9);
    }
  }
}

TEST(Adaptive, TrustsTheKernelWhereAllThatIsLeftIsRounding) {
  for (const double constant : {0.0, 3.7}) {
    const Problem problem =
        AdaptiveProblem(1, [=](const Point& p, int) { return constant * (9 + p[0] * p[1]); });
    const Values weights = problem.Sample(&siac_outputs::weight);
    EXPECT_EQ(weights, Values(weights.size(), 1.0));
  }
}

TEST(Adaptive, KeepsAWallTreatmentFromAmplifyingRounding) {
  const auto u = [](const Point& p, int = 0) {
    return std::sin(0.3 * p[0] + 1) * std::cos(0.2 * p[1]);
  };
  Problem problem({20, 18}, 3, false);
  problem.options.boundary = SIAC_BOUNDARY_POSITION_DEPENDENT;
  for (double& value : problem.Project(u).data) {
    value = static_cast<float>(value);
  }
  const auto error = [&](siac_method method) {
    problem.options.method = method;
    return RmsDifference(problem.Sample(), Tabulate(problem.SamplePoints(), u));
  };
  EXPECT_GT(error(SIAC_METHOD_SIAC), 100 * error(SIAC_METHOD_UNFILTERED));
  EXPECT_LT(error(SIAC_METHOD_ADAPTIVE), error(SIAC_METHOD_UNFILTERED));
}

} // namespace

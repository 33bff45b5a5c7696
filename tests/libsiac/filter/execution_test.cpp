// How a filter is run must not change what it gives.
#include "support/filter_problem.h"
#include "support/status.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <thread>

using namespace filtering;

namespace {

// Smooth in one half and rough in the other, so that Adaptive blends.
Problem MixedProblem(const std::vector<int>& elements, int degree, siac_method method) {
  Problem problem(elements, degree, false);
  problem.options.method = method;
  problem.grid.periodic[0] = problem.grid.periodic[2] = 1;
  return problem.Project([&](const Point& p, int) {
    return std::sin(2 * M_PI * p[0] / elements[0] + 0.1 * p[1]) +
           std::tanh(3 * (p[0] + p[1] - p[2] - 5));
  });
}

constexpr siac_method kMethods[] = {SIAC_METHOD_ADAPTIVE, SIAC_METHOD_SIAC, SIAC_METHOD_COMPACT,
                                    SIAC_METHOD_UNFILTERED};

TEST(Execution, TheThreadCountDoesNotChangeOneBit) {
  for (const auto& elements : {std::vector<int>{700}, {70, 60}, {9, 30, 45}}) {
    for (const siac_method method : {SIAC_METHOD_ADAPTIVE, SIAC_METHOD_SIAC}) {
      Problem problem = MixedProblem(elements, 2, method);
      problem.options.samples_per_element = 2;
      for (const siac_simd simd : AvailableSimd()) {
        problem.execution.simd = simd;
        problem.execution.threads = 1;
        const Values serial = problem.Sample();
        for (const int threads : {2, 7}) {
          problem.execution.threads = threads;
          EXPECT_EQ(LargestDifference(problem.Sample(), serial), 0) << problem.Description();
        }
      }
    }
  }
}

TEST(Execution, InstructionSetsAgreeOnAdaptiveAndItsDerivatives) {
  Problem problem = MixedProblem({11, 9, 8}, 2, SIAC_METHOD_ADAPTIVE);
  for (const Output output :
       {&siac_outputs::value, &siac_outputs::hessian, &siac_outputs::weight}) {
    problem.execution.simd = SIAC_SIMD_PORTABLE;
    const Values portable = problem.Sample(output);
    for (const siac_simd simd : AvailableSimd()) {
      problem.execution.simd = simd;
      EXPECT_LT(LargestDifference(problem.Sample(output), portable), 1e-10)
          << problem.Description();
    }
  }
}

TEST(Execution, FloatsGiveTheResultOfTheSameDoubles) {
  for (const siac_space space : {SIAC_SPACE_TENSOR, SIAC_SPACE_SERENDIPITY}) {
    for (const siac_simd simd : AvailableSimd()) {
      Problem problem({7, 5}, 2, true);
      problem.element.space = space;
      problem.execution.simd = simd;
      problem.Randomize(1);
      const std::vector<float> floats(problem.data.begin(), problem.data.end());
      problem.data.assign(floats.begin(), floats.end());
      const Values doubles = problem.Sample();
      siac_coefficients data = siac_coefficients_defaults(floats.data());
      siac_outputs outputs = siac_outputs_defaults();
      std::vector<float> result(doubles.size());
      data.type = outputs.type = SIAC_TYPE_FLOAT;
      outputs.value = result.data();
      Must(siac_plan_execute, problem.MakePlan().get(), &data, nullptr, &outputs,
           &problem.execution);
      EXPECT_EQ(result, std::vector<float>(doubles.begin(), doubles.end()));
    }
  }
}

TEST(Execution, ABoxNeedsOnlyItsRequiredElementsAndGivesTheSameBits) {
  std::mt19937 random(3);
  for (int variant = 0; variant < 10; ++variant) {
    Problem problem = MixedProblem({30, 26, 3}, 1 + variant % 2, kMethods[variant / 2 % 4]);
    problem.options.samples_per_element = 1 + variant % 3;
    if (variant >= 8) {
      problem.options.method = SIAC_METHOD_SIAC;
      problem.options.boundary = SIAC_BOUNDARY_POSITION_DEPENDENT;
    }
    const Plan plan = problem.MakePlan();
    const auto counts = problem.SampleCounts();
    const Values whole = problem.Sample(&siac_outputs::hessian);
    for (int trial = 0; trial < 12; ++trial) {
      siac_box box;
      for (int axis = 0; axis < 3; ++axis) {
        box.count[axis] = 1 + static_cast<int64_t>(random() % 4);
        const int64_t last = counts[axis] - box.count[axis];
        box.first[axis] = trial < 2 ? trial * last : static_cast<int64_t>(random() % (last + 1));
      }
      siac_coefficients data = problem.Coefficients();
      Must(siac_plan_required_elements, plan.get(), &box, &data.box);
      EXPECT_LT(data.box.count[0], 24);
      const Values part = CutBox(problem.data, problem.grid.elements, data.box);
      const Values expected = CutBox(whole, counts.data(), box);
      Values result(expected.size());
      siac_outputs outputs = siac_outputs_defaults();
      data.data = part.data();
      outputs.hessian = result.data();
      Must(siac_plan_execute, plan.get(), &data, &box, &outputs, nullptr);
      EXPECT_EQ(LargestDifference(result, expected), 0) << problem.Description();
      ++data.box.first[0];
      EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "are needed", siac_plan_execute, plan.get(), &data,
                        &box, &outputs, nullptr));
    }
  }
}

TEST(Execution, ANanSpoilsTheKernelsReachAndNothingElse) {
  for (const double bad : {NAN, INFINITY}) {
    for (int variant = 0; variant < 8; ++variant) {
      const int degree = 1 + variant % 2;
      Problem problem({24, 22}, degree, variant & 2);
      problem.options.method = variant & 4 ? SIAC_METHOD_ADAPTIVE : SIAC_METHOD_SIAC;
      problem.Project([](const Point& p, int) {
        return std::sin(M_PI * p[0] / 12 + 1) * std::cos(M_PI * p[1] / 11 + 1);
      });
      for (const siac_simd simd : AvailableSimd()) {
        Problem spoiled = problem;
        spoiled.execution.simd = problem.execution.simd = simd;
        spoiled.data[(10 * 24 + 12) * problem.Modes()] = bad;
        const Values clean = problem.Sample();
        const Values result = spoiled.Sample();
        const auto points = problem.SamplePoints();
        for (size_t i = 0; i < points.size(); ++i) {
          const double distance =
              std::max(std::abs(points[i][0] - 12.5), std::abs(points[i][1] - 10.5));
          ASSERT_TRUE(distance < (3 * degree + 2) / 2.0 ? !std::isfinite(result[i])
                                                        : result[i] == clean[i])
              << spoiled.Description() << " at " << points[i][0] << ", " << points[i][1];
        }
      }
    }
  }
}

TEST(Execution, ProgressRisesOnTheCallingThreadAndCanAbort) {
  struct Log {
    std::thread::id caller = std::this_thread::get_id();
    Values fractions;
    double stop_after = 2;
  } log;
  Problem problem = MixedProblem({200, 200}, 1, SIAC_METHOD_ADAPTIVE);
  problem.execution.threads = 3;
  problem.execution.progress_context = &log;
  problem.execution.progress = [](double fraction, void* context) -> int {
    Log& seen = *static_cast<Log*>(context);
    EXPECT_EQ(std::this_thread::get_id(), seen.caller);
    seen.fractions.push_back(fraction);
    return fraction > seen.stop_after;
  };
  problem.Sample();
  EXPECT_TRUE(std::is_sorted(log.fractions.begin(), log.fractions.end()));
  EXPECT_GE(log.fractions.back(), 0.5);
  EXPECT_LE(log.fractions.back(), 1.0);

  log.stop_after = 0.1;
  siac_field* field = nullptr;
  const siac_coefficients data = problem.Coefficients();
  EXPECT_TRUE(Fails(SIAC_ERROR_ABORTED, "aborted", siac_field_create, problem.MakePlan().get(),
                    &data, nullptr, &problem.execution, &field));
  EXPECT_EQ(field, nullptr);
}

} // namespace

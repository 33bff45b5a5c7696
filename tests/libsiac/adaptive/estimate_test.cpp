// The error estimate, and the assessment of what the filter will do.
#include "support/outcome.h"
#include "support/status.h"

#include <siac/assess.h>

using namespace filtering;

namespace {

Values ErrorsAtCentres(Problem problem) {
  problem.options.keep_error_estimate = 1;
  std::vector<Point> centres(problem.Elements());
  const int64_t* n = problem.grid.elements;
  for (int64_t i = 0; i < problem.Elements(); ++i) {
    const int64_t element[3] = {i % n[0], i / n[0] % n[1], i / n[0] / n[1]};
    centres[i] = {element[0] + 0.5, element[1] + 0.5, element[2] + 0.5};
  }
  return problem.Evaluate(centres, &siac_outputs::error);
}

siac_assessment Assess(const Problem& problem, const siac_box* region = nullptr) {
  const siac_coefficients data = problem.Coefficients();
  siac_assessment assessment{};
  Must(siac_plan_assess, problem.MakePlan().get(), &data, region, nullptr, &assessment);
  return assessment;
}

TEST(ErrorEstimate, IsWithinAFifthOfTheTrueErrorOnResolvedSolves) {
  const std::pair<Scheme, Feature> cases[] = {
      {Scheme::SteadyUpwind, {2, 1, Shape::Product, 32, false, 0}},
      {Scheme::SteadyUpwind, {3, 2, Shape::Product, 12, false, 0}},
      {Scheme::InteriorPenalty, {2, 2, Shape::Product, 20, false, 0}},
      {Scheme::Ldg, {2, 3, Shape::Product, 16, false, 0}},
      {Scheme::System, {1, 2, Shape::Wave, 20, true, 2.3}},
      {Scheme::Lobatto, {1, 3, Shape::Wave, 20, true, 2.3}}};
  for (const auto& [scheme, feature] : cases) {
    SCOPED_TRACE(Description(scheme, feature));
    const Solution solution = Solve(scheme, feature);
    const Values truth = IntegrateErrors(solution).input;
    const Values estimate = ErrorsAtCentres(solution.problem);
    const double typical = Rms(truth);
    EXPECT_LT(RmsDifference(estimate, truth), 0.1 * typical);
    // Element by element, where one would refine.
    for (size_t i = 0; i < truth.size(); ++i) {
      ASSERT_TRUE(truth[i] < typical || std::abs(estimate[i] / truth[i] - 1) < 0.2)
          << i << ": " << estimate[i] / truth[i];
    }
    const siac_assessment assessment = Assess(solution.problem);
    EXPECT_NEAR(assessment.input_error / typical / std::sqrt(solution.problem.components), 1, 0.2);
    EXPECT_GT(assessment.kernel_fraction, 0.95);
    EXPECT_GT(assessment.error_fraction, 0.95);
  }
}

TEST(ErrorEstimate, IsTheFieldMinusTheDataForEveryMethod) {
  for (int variant = 0; variant < 6; ++variant) {
    Solution solution =
        Solve(Scheme::Projection, {2, 1 + variant % 3, Shape::ProductAndFront, 10, false, 0});
    siac_plan_options& options = solution.problem.options;
    options.method = static_cast<siac_method>(variant / 2);
    options.boundary = variant == 3 ? SIAC_BOUNDARY_ONE_SIDED : SIAC_BOUNDARY_AUTO;
    options.keep_error_estimate = 1;
    const Values expected = IntegrateErrors(solution).difference;
    EXPECT_LT(RmsDifference(ErrorsAtCentres(solution.problem), expected), 0.05 * Rms(expected))
        << variant;
    EXPECT_EQ(solution.problem.Sample(&siac_outputs::error),
              solution.problem.Evaluate(solution.problem.SamplePoints(), &siac_outputs::error));
  }
}

TEST(ErrorEstimate, MustBeAskedOfAFieldWhenItIsMade) {
  Problem problem({6}, 1, true);
  const Plan plan = problem.Randomize(1).MakePlan();
  double error = 0;
  siac_outputs outputs = siac_outputs_defaults();
  outputs.error = &error;
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "`keep_error_estimate`", siac_field_evaluate,
                    problem.MakeField(plan).get(), 1, Point{}.data(), &outputs, nullptr, nullptr));
}

TEST(Assessment, FindsLittleKernelInNoiseAndAtAStep) {
  for (int degree = 1; degree <= 4; ++degree) {
    for (const auto& elements : {std::vector<int>{200}, {16, 16}, {6, 6, 6}}) {
      Problem problem(elements, degree, false);
      problem.options = siac_plan_options_defaults();
      EXPECT_LT(Assess(problem.Randomize(2)).kernel_fraction, 0.2) << problem.Description();
      problem.Project([](const Point& p, int) { return p[0] < 3; });
      EXPECT_LT(Assess(problem).kernel_fraction, 0.2) << problem.Description();
      EXPECT_LT(Assess(problem).error_fraction, 0.2) << problem.Description();
    }
  }
}

TEST(Assessment, CountsRoundedDataAsResolved) {
  Solution solution = Solve(Scheme::Float32, {2, 4, Shape::Product, 24, false, 0.1});
  EXPECT_GT(Assess(solution.problem).kernel_fraction, 0.95);
  EXPECT_LT(IntegrateErrors(solution).Gain(), 3); // rounding is most of their error
}

TEST(Assessment, OfPartsCombinesToThatOfTheWhole) {
  const Problem problem =
      Solve(Scheme::Projection, {2, 2, Shape::ProductAndFront, 24, false, 0}).problem;
  double kernel = 0;
  double varying = 0;
  double squares = 0;
  for (const siac_box& box : {siac_box{{0, 0}, {0, 9}}, siac_box{{0, 9}, {0, 15}}}) {
    const siac_assessment part = Assess(problem, &box);
    kernel += part.kernel_fraction * part.varying_volume;
    varying += part.varying_volume;
    squares += part.input_error * part.input_error * part.volume;
  }
  const siac_assessment whole = Assess(problem);
  EXPECT_EQ(whole.volume, 24 * 24);
  EXPECT_TRUE(whole.kernel_fraction > 0.1 && whole.kernel_fraction < 0.9);
  EXPECT_NEAR(kernel / varying, whole.kernel_fraction, 1e-12);
  EXPECT_NEAR(std::sqrt(squares / whole.volume) / whole.input_error, 1, 1e-12);
}

// The errors' squares are beyond a double at the outer two scales. At the inner two, some are.
TEST(Assessment, ScalesWithTheData) {
  const auto figures = [](int exponent) {
    Problem problem =
        Solve(Scheme::Projection, {2, 2, Shape::ProductAndFront, 24, false, 0}).problem;
    for (double& value : problem.data) {
      value = std::ldexp(value, exponent);
    }
    const siac_coefficients data = problem.Coefficients();
    siac_residuals residuals{};
    Must(siac_plan_residuals, problem.MakePlan().get(), &data, nullptr, nullptr, &residuals);
    const siac_assessment found = Assess(problem);
    return Values{std::ldexp(found.input_error, -exponent), found.error_fraction,
                  std::ldexp(residuals.kernel_change, -exponent),
                  std::ldexp(residuals.data_error, -exponent)};
  };
  const Values plain = figures(0);
  for (const int exponent : {-900, -290, 310, 900}) {
    const Values scaled = figures(exponent);
    for (size_t i = 0; i < plain.size(); ++i) {
      EXPECT_NEAR(scaled[i] / plain[i], 1, 1e-12) << exponent << ", figure " << i;
    }
  }
}

} // namespace

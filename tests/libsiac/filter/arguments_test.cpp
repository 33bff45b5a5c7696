// Bad arguments get a status and a message, never a crash.
#include "support/filter_problem.h"
#include "support/status.h"

#include <cmath>

using namespace filtering;

namespace {

testing::AssertionResult PlanFails(siac_status status, const std::string& text,
                                   const std::function<void(Problem&)>& spoil) {
  Problem problem({8, 6}, 2, false);
  spoil(problem);
  siac_plan* plan = nullptr;
  const auto result = Fails(status, text, siac_plan_create, &problem.grid, &problem.element,
                            &problem.options, &plan);
  EXPECT_EQ(plan, nullptr);
  return result;
}

TEST(Arguments, BadGridsAndOptions) {
  const siac_status bad = SIAC_ERROR_ARGUMENT;
  EXPECT_TRUE(PlanFails(bad, "dimension 4", [](Problem& p) { p.grid.dimension = 4; }));
  EXPECT_TRUE(PlanFails(bad, "0 elements", [](Problem& p) { p.grid.elements[1] = 0; }));
  EXPECT_TRUE(PlanFails(bad, "finite bounds", [](Problem& p) { p.grid.upper[0] = NAN; }));
  EXPECT_TRUE(PlanFails(bad, "0 to 15", [](Problem& p) { p.element.degree[1] = -1; }));
  EXPECT_TRUE(PlanFails(bad, "`samples_per_element`",
                        [](Problem& p) { p.options.samples_per_element = 0; }));
  EXPECT_TRUE(PlanFails(bad, "`kernel_scale`", [](Problem& p) { p.options.kernel_scale = 0; }));
  EXPECT_TRUE(PlanFails(bad, "`spline_order`", [](Problem& p) { p.options.spline_order = 99; }));
  EXPECT_TRUE(PlanFails(bad, "interfaces", [](Problem& p) { p.options.interface_count[0] = 1; }));
  EXPECT_TRUE(PlanFails(bad, "struct_size", [](Problem& p) { p.options.struct_size += 8; }));
  EXPECT_TRUE(PlanFails(SIAC_ERROR_MEMORY, "`samples_per_element`",
                        [](Problem& p) { p.grid.elements[0] = p.grid.elements[1] = INT32_MAX; }));
}

TEST(Arguments, TooFewElementsNamesTheBoundaryAndTheRemedy) {
  const std::pair<siac_boundary, const char*> cases[] = {
      {SIAC_BOUNDARY_CELL_AVERAGE, "'Cell Average' needs at least 7 between"},
      {SIAC_BOUNDARY_LOW_MOMENTS, "'Low Moments' needs at least 7 between"},
      {SIAC_BOUNDARY_POSITION_DEPENDENT, "'Position Dependent' needs at least 11 between"},
      {SIAC_BOUNDARY_ONE_SIDED, "Set `boundary` to 'Stable'"}};
  for (const auto& wall : cases) {
    EXPECT_TRUE(PlanFails(SIAC_ERROR_UNSUPPORTED, wall.second,
                          [&](Problem& p) { p.options.boundary = wall.first; }));
  }
}

TEST(Arguments, AShorterStructFromAnOlderHeaderGetsTheDefaults) {
  Problem problem({6}, 1, true);
  const Values expected = problem.Randomize(1).Sample();
  problem.options.struct_size = offsetof(siac_plan_options, kernel_scale);
  problem.options.kernel_scale = -1;
  EXPECT_EQ(problem.Sample(), expected);
}

TEST(Arguments, BadExecutions) {
  Problem problem({6}, 1, true);
  const Plan plan = problem.Randomize(1).MakePlan();
  const siac_coefficients data = problem.Coefficients();
  Values values(25);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = values.data();
  const auto fails = [&](const char* text, auto... arguments) {
    return Fails(SIAC_ERROR_ARGUMENT, text, siac_plan_execute, arguments...);
  };
  EXPECT_TRUE(fails("plan is null", nullptr, &data, nullptr, &outputs, nullptr));
  EXPECT_TRUE(fails("coefficients are null", plan.get(), nullptr, nullptr, &outputs, nullptr));
  EXPECT_TRUE(fails("outputs are null", plan.get(), &data, nullptr, nullptr, nullptr));
  const siac_box outside = {{20}, {6}};
  EXPECT_TRUE(fails("has 25 samples", plan.get(), &data, &outside, &outputs, nullptr));
  const siac_box uncounted = {{2}, {0}};
  siac_coefficients part = data;
  part.box = uncounted;
  EXPECT_TRUE(fails("0 samples from 2", plan.get(), &data, &uncounted, &outputs, nullptr));
  EXPECT_TRUE(fails("0 elements from 2", plan.get(), &part, nullptr, &outputs, nullptr));
  problem.execution.threads = -1;
  EXPECT_TRUE(fails("threads", plan.get(), &data, nullptr, &outputs, &problem.execution));
  outputs.divergence = values.data();
  EXPECT_TRUE(fails("2 or 3 components", plan.get(), &data, nullptr, &outputs, nullptr));
  EXPECT_EQ(siac_plan_execute(nullptr, nullptr, nullptr, nullptr, nullptr, nullptr),
            SIAC_ERROR_ARGUMENT);
}

} // namespace

// What ranks send each other does not change the results, and does not grow with their number.
#include "support/weak_scaling.h"

#include <gmock/gmock.h>

namespace {

using Pass = Processes::Pass;

class Traffic : public testing::TestWithParam<weak_scaling::Mesh> {};

TEST_P(Traffic, TheResultsAreThoseOfOneProcess) {
  const weak_scaling::Problem problem{GetParam(), {4, 3}, 8};
  const weak_scaling::Outcome one = weak_scaling::Run(problem, 1, Pass::Given);
  ASSERT_EQ(one.lineEnds.size(), 48);
  for (const int ranks : {2, 3, 4, 6, 12}) {
    const weak_scaling::Outcome many = weak_scaling::Run(problem, ranks, Pass::Given);
    const weak_scaling::Outcome gathering = weak_scaling::Run(problem, ranks, Pass::Lacking);
    EXPECT_EQ(many.probed, gathering.probed);
    EXPECT_EQ(many.lineEnds, gathering.lineEnds);
    const double rounding = GetParam() <= weak_scaling::Squares ? 0 : 1e-12;
    EXPECT_THAT(many.probed, testing::Pointwise(testing::DoubleNear(rounding), one.probed));
    for (const auto& [seed, end] : one.lineEnds) {
      EXPECT_THAT(many.lineEnds.at(seed), testing::Pointwise(testing::DoubleNear(1e-5), end));
    }
  }
}

// From 16 ranks to 64, an operation goes from 4 rounds to 6. The halo stays as it is.
TEST_P(Traffic, GrowsAtMostAsTheLogarithmOfTheRanks) {
  const weak_scaling::Outcome few = weak_scaling::Run({GetParam(), {4, 4}, 16}, 16, Pass::Given);
  const weak_scaling::Outcome many = weak_scaling::Run({GetParam(), {8, 8}, 16}, 64, Pass::Given);
  for (int stage = 0; stage < weak_scaling::StageCount; ++stage) {
    SCOPED_TRACE(weak_scaling::StageNames[stage]);
    const bool sharesBoxes =
        GetParam() == weak_scaling::Triangles && stage == weak_scaling::FirstStep;
    EXPECT_EQ(many.traffic[stage].allGathers, sharesBoxes ? 1 : 0);
    EXPECT_LT(many.traffic[stage].messages, 1.55 * few.traffic[stage].messages);
    EXPECT_LT(many.traffic[stage].messages, 6 * 300);
    EXPECT_LT(many.traffic[stage].bytes, 1.25 * few.traffic[stage].bytes);
  }
}

INSTANTIATE_TEST_SUITE_P(Meshes, Traffic,
                         testing::Values(weak_scaling::Blocks, weak_scaling::Squares,
                                         weak_scaling::SplitSquares, weak_scaling::Triangles));

} // namespace

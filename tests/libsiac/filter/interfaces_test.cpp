// Interfaces and changes of element size: each side must be filtered as if it stood alone.
#include "support/filter_problem.h"
#include "support/status.h"

#include <cmath>

using namespace filtering;

namespace {

// Filters elements `first` to `end` - 1 of a 1D problem, wrapping, between walls.
Values FilterAlone(const Problem& whole, int first, int end, double size, Output output) {
  Problem part({end - first}, whole.element.degree[0], false);
  part.grid.upper[0] = size * (end - first);
  part.options.method = whole.options.method;
  part.options.boundary = whole.options.boundary;
  for (int i = first * whole.Modes(); i < end * whole.Modes(); ++i) {
    part.data.push_back(whole.data[i % whole.data.size()]);
  }
  return part.Sample(output);
}

// `walls` are edges, the last of which may lie beyond a periodic seam.
void ExpectSeparateSides(const Problem& whole, const std::vector<int>& walls, const Values& sizes) {
  for (const Output output : {&siac_outputs::value, &siac_outputs::gradient}) {
    const int tuple = output == &siac_outputs::value ? 1 : 3;
    const int period = 4 * tuple * static_cast<int>(whole.Elements());
    Values expected(period + tuple, NAN);
    for (size_t side = 0; side + 1 < walls.size(); ++side) {
      const Values alone = FilterAlone(whole, walls[side], walls[side + 1], sizes[side], output);
      for (int i = 0; i < static_cast<int>(alone.size()); ++i) {
        const int place = 4 * tuple * walls[side] + i;
        if (place >= period && place < period + tuple) {
          expected[place] = alone[i];
        }
        if (i < static_cast<int>(alone.size()) - tuple) { // an interface goes to the higher side
          expected[place % period] = alone[i];
        }
      }
    }
    EXPECT_LT(LargestDifference(whole.Sample(output), expected), 1e-9) << whole.Description();
    EXPECT_LT(LargestDifference(whole.Evaluate(whole.SamplePoints(), output), expected), 1e-9)
        << whole.Description();
  }
}

std::vector<Problem> EveryFilter(int elements, bool periodic) {
  std::vector<Problem> problems;
  for (int degree = 1; degree <= 2; ++degree) {
    for (int variant = 0; variant < 6; ++variant) {
      Problem& problem =
          problems.emplace_back(std::vector{elements}, degree, periodic).Randomize(7);
      problem.options.boundary = static_cast<siac_boundary>(variant % 4);
      if (variant >= 4) {
        problem.options.method = variant == 4 ? SIAC_METHOD_ADAPTIVE : SIAC_METHOD_COMPACT;
      }
    }
  }
  return problems;
}

TEST(Interfaces, AreWallsForBothSides) {
  const Values coordinates = {24.0001, 11, 24, 0, 36};
  for (Problem& problem : EveryFilter(36, false)) {
    problem.options.interfaces[0] = coordinates.data();
    problem.options.interface_count[0] = 5;
    ExpectSeparateSides(problem, {0, 11, 24, 36}, {1, 1, 1});
  }
}

TEST(Interfaces, LeaveAPeriodicSeamOpen) {
  const Values coordinates = {2, 14};
  for (Problem& problem : EveryFilter(25, true)) {
    problem.options.interfaces[0] = coordinates.data();
    problem.options.interface_count[0] = 2;
    ExpectSeparateSides(problem, {2, 14, 27}, {1, 1});
    problem.options.interface_count[0] = 1;
    ExpectSeparateSides(problem, {2, 27}, {1});
  }
}

TEST(Interfaces, MayLeaveSingleElements) {
  const Values coordinates = {1, 2, 3};
  for (const siac_method method : {SIAC_METHOD_SIAC, SIAC_METHOD_ADAPTIVE}) {
    Problem problem({3}, 2, true);
    problem.options.method = method;
    problem.options.interfaces[0] = coordinates.data();
    problem.options.interface_count[0] = 3;
    ExpectSeparateSides(problem.Randomize(1), {0, 1, 2, 3}, {1, 1, 1});
  }
}

Values EdgesOf(const std::vector<std::pair<int, double>>& stretches) {
  Values edges = {0};
  for (const auto& [count, size] : stretches) {
    for (int i = 0; i < count; ++i) {
      edges.push_back(edges.back() + size);
    }
  }
  return edges;
}

TEST(Interfaces, AppearWhereTheElementSizeChanges) {
  const Values two_sizes = EdgesOf({{12, 0.3}, {14, 0.7}});
  const Values same_at_both_ends = EdgesOf({{5, 0.3}, {14, 0.7}, {7, 0.3}});
  for (Problem& problem : EveryFilter(26, true)) {
    problem.grid.edges[0] = two_sizes.data();
    ExpectSeparateSides(problem, {0, 12, 26}, {0.3, 0.7});
    problem.grid.edges[0] = same_at_both_ends.data();
    ExpectSeparateSides(problem, {5, 19, 31}, {0.7, 0.3});
  }
}

TEST(Interfaces, KeepAJumpAlongYSharpIn3D) {
  const double coordinate = 4;
  const auto u = [](const Point& p, int = 0) { return p[0] * p[2] + (p[1] < 4 ? p[1] : -3); };
  Problem problem({5, 9, 3}, 1, false);
  problem.options.interfaces[1] = &coordinate;
  problem.options.interface_count[1] = 1;
  EXPECT_LT(LargestDifference(problem.Project(u).Sample(), Tabulate(problem.SamplePoints(), u)),
            1e-12);
}

TEST(Interfaces, BadOnesAndGradualMeshesAreRefused) {
  Problem problem({8}, 2, false);
  siac_plan* plan = nullptr;
  const auto fails = [&](siac_status status, const char* text) {
    return Fails(status, text, siac_plan_create, &problem.grid, &problem.element, &problem.options,
                 &plan);
  };
  for (const double coordinate : {2.4, -1.0, 9.0, double(NAN)}) {
    problem.options.interfaces[0] = &coordinate;
    problem.options.interface_count[0] = 1;
    EXPECT_TRUE(fails(SIAC_ERROR_ARGUMENT, "not on an element edge"));
  }
  problem.options.interface_count[0] = 0;
  for (const double ratio : {1.2, 1.0001}) {
    Values edges(9);
    for (int i = 0; i < 9; ++i) {
      edges[i] = std::pow(ratio, i);
    }
    problem.grid.edges[0] = edges.data();
    EXPECT_TRUE(fails(SIAC_ERROR_UNSUPPORTED, "size changes gradually"));
  }
}

} // namespace

// The engine picks its loops by degree, basis, sample count, walls and the outputs asked for.
// Seeded problems reach each of them, with axes long enough for the weights to repeat.
#include "support/filter_problem.h"
#include "support/status.h"

#include <algorithm>
#include <cmath>
#include <random>

using namespace filtering;

namespace {

class Draws {
public:
  explicit Draws(unsigned seed) : Random(seed) {}

  int Below(int64_t limit) { return static_cast<int>(Random() % limit); }

  // One axis is long and takes the degree; the others are short, to keep it quick.
  Problem Next(int degree, int dimension, int longAxis) {
    Problem problem(std::vector<int>(dimension, 1), 0, false);
    for (int axis = 0; axis < dimension; ++axis) {
      problem.element.degree[axis] = axis == longAxis ? degree : Below(4);
      problem.grid.elements[axis] = axis == longAxis ? 3 * degree + 8 + Below(30) : 1 + Below(5);
      problem.grid.upper[axis] = static_cast<double>(problem.grid.elements[axis]);
      problem.grid.periodic[axis] = Below(2);
    }
    const siac_basis bases[] = {SIAC_BASIS_LEGENDRE, SIAC_BASIS_ORTHONORMAL_LEGENDRE,
                                SIAC_BASIS_MONOMIAL, SIAC_BASIS_GAUSS_NODES};
    problem.element.basis = bases[Below(4)];
    problem.options.samples_per_element = Below(2) ? 4 : 1 + Below(dimension < 3 ? 9 : 3);
    problem.components = Below(2) ? 1 : 2 + Below(2);
    const std::vector<siac_simd> available = AvailableSimd();
    problem.execution.simd = available[Below(static_cast<int64_t>(available.size()))];
    return problem.Randomize(Random());
  }

  siac_box BoxIn(const Problem& problem) {
    siac_box box;
    for (int axis = 0; axis < 3; ++axis) {
      const int64_t count = problem.SampleCounts()[axis];
      box.count[axis] = 1 + Below(count);
      box.first[axis] = Below(count - box.count[axis] + 1);
    }
    return box;
  }

private:
  std::mt19937 Random;
};

void ForEachDraw(unsigned seed, int rounds, const std::function<void(Draws&, Problem&)>& check) {
  Draws draws(seed);
  for (int round = 0; round < rounds; ++round) {
    for (int degree = 1; degree <= 5; ++degree) {
      for (int dimension = 1; dimension <= 3; ++dimension) {
        for (int longAxis = 0; longAxis < dimension; ++longAxis) {
          Problem problem = draws.Next(degree, dimension, longAxis);
          SCOPED_TRACE(problem.Description());
          check(draws, problem);
        }
      }
    }
  }
}

// Equal to the bit, but for which NaN or infinity.
testing::AssertionResult AreSame(const Values& a, const Values& b) {
  for (size_t i = 0; i < a.size(); ++i) {
    if (a[i] != b.at(i) && (std::isfinite(a[i]) || std::isfinite(b[i]))) {
      return testing::AssertionFailure() << "entry " << i << ": " << a[i] << " and " << b[i];
    }
  }
  return testing::AssertionSuccess();
}

// Samples a box into the middle of a larger array, which must stay as it was around them.
template <typename Number>
Values SampleBox(const Problem& problem, const siac_box& box, int margin, bool withGradient) {
  const int64_t count = box.count[0] * box.count[1] * box.count[2] * problem.components;
  const Number untouched = -777;
  std::vector<Number> values(count + 2 * margin, untouched);
  std::vector<Number> gradient(3 * count);
  const siac_coefficients data = problem.Coefficients();
  siac_outputs outputs = siac_outputs_defaults();
  outputs.type = sizeof(Number) == sizeof(float) ? SIAC_TYPE_FLOAT : SIAC_TYPE_DOUBLE;
  outputs.value = values.data() + margin;
  outputs.gradient = withGradient ? gradient.data() : nullptr;
  Must(siac_plan_execute, problem.MakePlan().get(), &data, &box, &outputs, &problem.execution);
  EXPECT_EQ(std::count(values.begin(), values.begin() + margin, untouched), margin);
  EXPECT_EQ(std::count(values.end() - margin, values.end(), untouched), margin);
  return {values.begin() + margin, values.end() - margin};
}

TEST(Loops, MeetTheDefinition) {
  ForEachDraw(1, 2, [](Draws&, Problem& problem) {
    // The reference takes too long at walls of higher degree, which have their own tests.
    for (int axis = 0; axis < problem.grid.dimension; ++axis) {
      problem.grid.periodic[axis] |= problem.element.degree[axis] > 2;
    }
    double gain = 0;
    const Values expected = problem.Reference(&gain);
    EXPECT_LE(LargestDifference(problem.Sample(), expected), std::max(1e-12, 1e-14 * gain));
  });
}

TEST(Loops, GiveTheSameBitsWhateverTheBoxTheAlignmentAndTheOtherOutputs) {
  ForEachDraw(2, 3, [](Draws& draws, Problem& problem) {
    problem.options.method = draws.Below(2) ? SIAC_METHOD_ADAPTIVE : SIAC_METHOD_SIAC;
    const double interface = 1 + draws.Below(problem.grid.elements[0]);
    problem.options.interfaces[0] = &interface;
    problem.options.interface_count[0] = interface < problem.grid.upper[0] ? draws.Below(2) : 0;
    // Calm in one half, so that Adaptive's share takes every value.
    for (size_t i = 0; i < problem.data.size() / 2; ++i) {
      problem.data[i] = 0;
    }
    problem.data[draws.Below(static_cast<int64_t>(problem.data.size()))] = draws.Below(3) ? 1 : NAN;
    const siac_box box = draws.BoxIn(problem);
    const Values expected = CutBox(problem.Sample(), problem.SampleCounts().data(), box);
    problem.execution.threads = 1 + draws.Below(5);
    for (const bool withGradient : {false, true}) {
      EXPECT_TRUE(
          AreSame(SampleBox<double>(problem, box, 8 + draws.Below(8), withGradient), expected));
    }
    const std::vector<float> rounded(expected.begin(), expected.end());
    EXPECT_TRUE(AreSame(SampleBox<float>(problem, box, 16 + draws.Below(16), false),
                        {rounded.begin(), rounded.end()}));
  });
}

TEST(Loops, ThatContainANanChangeNoOtherBit) {
  ForEachDraw(3, 2, [](Draws& draws, Problem& problem) {
    problem.options.method = draws.Below(3) ? SIAC_METHOD_SIAC : SIAC_METHOD_COMPACT;
    const Output output = draws.Below(2) ? &siac_outputs::value : &siac_outputs::gradient;
    double& spoiled =
        problem.data[draws.Below(problem.Elements()) * problem.components * problem.Modes()];
    const Values clean = problem.Sample(output);
    spoiled += 1;
    const Values moved = problem.Sample(output);
    spoiled = NAN;
    const Values result = problem.Sample(output);
    size_t finite = 0;
    for (size_t i = 0; i < result.size(); ++i) {
      finite += std::isfinite(result[i]);
      ASSERT_TRUE(!std::isfinite(result[i]) || (result[i] == clean[i] && result[i] == moved[i]))
          << i;
    }
    EXPECT_GT(finite, 0);
    EXPECT_LT(finite, result.size());
  });
}

TEST(Loops, WriteTuplesOfAnyLength) {
  Problem problem({3}, 1, false);
  problem.components = 130; // a Hessian's tuple is then longer than is staged at once
  problem.Randomize(1);
  const Values all = problem.Sample(&siac_outputs::hessian);
  for (int component = 0; component < problem.components; ++component) {
    Problem alone({3}, 1, false);
    for (int i = 0; i < 3 * 2; ++i) {
      alone.data.push_back(problem.data[(i / 2 * problem.components + component) * 2 + i % 2]);
    }
    const Values expected = alone.Sample(&siac_outputs::hessian);
    for (size_t i = 0; i < expected.size(); ++i) {
      ASSERT_EQ(all[(i / 9 * problem.components + component) * 9 + i % 9], expected[i]);
    }
  }
}

// Were a plan to grow with its axes, this one would need hundreds of gigabytes.
TEST(Loops, SampleTheMiddleOfAnAxisOfTwoBillionElements) {
  Problem small({60}, 2, false);
  small.options.method = SIAC_METHOD_ADAPTIVE;
  small.Randomize(1);
  const siac_box box = {{4 * 25, 0, 0}, {4 * 10, 1, 1}};
  const Values expected = CutBox(small.Sample(), small.SampleCounts().data(), box);

  Problem large({2000000000}, 2, false);
  large.options.method = SIAC_METHOD_ADAPTIVE;
  const int64_t shift = 1234567890;
  siac_coefficients data = small.Coefficients();
  data.box = {{shift, 0, 0}, {60, 1, 1}};
  const siac_box shifted = {{box.first[0] + 4 * shift, 0, 0}, {box.count[0], 1, 1}};
  Values result(expected.size());
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = result.data();
  Must(siac_plan_execute, large.MakePlan().get(), &data, &shifted, &outputs, nullptr);
  EXPECT_EQ(result, expected);
}

} // namespace

// What the patch filter gains on projected data, and that it does no harm. Its thresholds were
// tuned on other meshes than these, and on no hexahedra, wedges, mixed meshes, slivers or strips.
#include "patch/solutions.h"

#include <gmock/gmock.h>

namespace {

using namespace solutions;

Point Dome(Point x) {
  return {x[0], x[1], 0.3 * x[0] * x[0] + 0.2 * x[0] * x[1]};
}

struct MeshSequence {
  const char* name;
  std::function<AnyMesh(int)> make;
  int n;
};

TEST(PatchAccuracy, RaisesTheOrder) {
  const std::vector<MeshSequence> sequences{
      {"lines", [](int n) { return Rough(Line, n); }, 16},
      {"triangles", [](int n) { return Rough(Triangle, n); }, 12},
      {"mixed", [](int n) { return Mixed(Triangle, Quadrilateral, n); }, 12},
      {"curved", [](int n) { return Rough(Quadrilateral, n).Bend(Sector); }, 14},
      {"refined", [](int n) { return Refined(Quadrilateral, n); }, 12}};
  for (const MeshSequence& sequence : sequences) {
    for (const int degree : {0, 1, 2}) {
      Values errors;
      Values gains;
      for (const int n : {sequence.n, 2 * sequence.n}) {
        AnyMesh mesh = sequence.make(n);
        if (degree < 2) {
          mesh.Move(mesh.bend).Bend([](Point x) { return x; }); // linear cells are straight
        }
        const AnyCells cells = Write(mesh, std::max(degree, 1));
        const Solution solution(cells, Projected(mesh, cells, degree, Wave));
        errors.push_back(solution.Error(Wave, InnerPoints(mesh, 2 + degree), SIAC_METHOD_ADAPTIVE));
        gains.push_back(solution.Gain(Wave, InnerPoints(mesh, 2 + degree)));
      }
      SCOPED_TRACE(testing::Message() << sequence.name << ", degree " << degree);
      EXPECT_GT(std::log2(errors[0] / errors[1]), degree + 2);
      EXPECT_GT(gains[1], 15);
    }
  }
}

TEST(PatchAccuracy, GainsInThreeDimensions) {
  const Function gentle = [](Point x) { return Wave({x[0] / 3, x[1] / 3, x[2] / 3}); };
  for (const AnyMesh& mesh :
       {Rough(Tetrahedron, 4), Rough(Hexahedron, 6), Rough(Wedge, 5), Refined(Hexahedron, 4)}) {
    const double gain = Solution(mesh, 1, gentle).Gain(gentle, InnerPoints(mesh, 3));
    EXPECT_GT(gain, 8) << mesh.elements.size();
  }
}

TEST(PatchAccuracy, GainsOnASurfaceAndKeepsTheGradientInIt) {
  const AnyMesh mesh = Rough(Triangle, 16).Bend(Dome);
  const Function flat = [](Point x) { return Wave({x[0] / 2, x[1] / 2, 0}); };
  const Solution solution(mesh, 2, flat);
  const std::vector<Point> points = InnerPoints(mesh, 3);
  EXPECT_GT(solution.Gain(flat, points), 4);
  Values exact;
  for (const Point& x : points) {
    const Values normal{0.6 * x[0] + 0.2 * x[1], 0.2 * x[0], -1};
    const Values whole{2.5 * std::cos(2.5 * x[0] + 0.3) * std::cos(2 * x[1] - 0.2),
                       -2 * std::sin(2.5 * x[0] + 0.3) * std::sin(2 * x[1] - 0.2), 0};
    for (int i = 0; i < 3; ++i) {
      exact.push_back(whole[i] - normal[i] * Dot(whole, normal) / Dot(normal, normal));
    }
  }
  EXPECT_LT(Rms(Minus(solution.Probe(points, SIAC_METHOD_ADAPTIVE, 1).gradient, exact)),
            Rms(Minus(solution.Probe(points, SIAC_METHOD_UNFILTERED, 1).gradient, exact)) / 10);
  EXPECT_THAT([&] { solution.Probe(points, SIAC_METHOD_ADAPTIVE, 2); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("Hessian")));
}

TEST(PatchAccuracy, DoesNoHarmAtFronts) {
  const auto sliver = [](Point x) { return Point{x[0] + 30 * x[1], x[1], x[2]}; };
  const std::vector<MeshSequence> meshes{
      {"lines", [](int n) { return Rough(Line, n); }, 20},
      {"mixed", [](int n) { return Mixed(Triangle, Quadrilateral, n); }, 8},
      {"refined", [](int n) { return Refined(Quadrilateral, n); }, 4},
      {"slivers", [&](int n) { return AnyMesh::Grid(Triangle, n).Jiggle(0.35 / n).Move(sliver); },
       6},
      {"a strip", [](int n) { return AnyMesh::Grid(Quadrilateral, {n, 1, 1}).Jiggle(0.2 / n); },
       12},
      {"hexahedra", [](int n) { return Rough(Hexahedron, n); }, 4},
      {"wedges", [](int n) { return Rough(Wedge, n); }, 3}};
  for (const MeshSequence& kind : meshes) {
    const AnyMesh mesh = kind.make(kind.n);
    const double shear = kind.name == std::string("slivers") ? 30 : 0;
    const bool solid = FactsOf(mesh.elements[0].shape).dimension == 3;
    for (const int degree : solid ? std::vector{0, 1, 2} : std::vector{0, 1, 2, 3, 5, 7}) {
      const std::vector<Point> points = InnerPoints(mesh, degree + 3);
      for (const double width : {0.05, 0.4, 1.5}) {
        const Function front = [&](Point x) {
          return std::tanh((x[0] - (shear + 0.3) * x[1] - 0.2 * x[2] - 0.27) * kind.n / width);
        };
        const double gain = Solution(mesh, degree, front).Gain(front, points);
        EXPECT_GT(gain, 1 / 1.15) << kind.name << ", degree " << degree << ", width " << width;
      }
    }
  }
}

TEST(PatchAccuracy, GainsInABoundaryLayerOfAspectRatioTenThousand) {
  const auto layer = [](Point x) { return Rotated({x[0], 1e-4 * std::expm1(3 * x[1]) / 3, 0}); };
  const Point across = Rotated({0, 1, 0});
  const Point along = Rotated({1, 0, 0});
  const Function f = [&](Point x) {
    const Values at(x.begin(), x.end());
    return std::exp(-Dot(at, {across.begin(), across.end()}) / 2e-4) *
           std::cos(3 * Dot(at, {along.begin(), along.end()}));
  };
  for (const Shape shape : {Triangle, Quadrilateral}) {
    const AnyMesh mesh = AnyMesh::Grid(shape, 16).Move(layer);
    const double gain = Solution(mesh, 2, f).Gain(f, InnerPoints(mesh, 4));
    EXPECT_GT(gain, 2);
  }
}

// No polynomial in x and y follows a layer round a bend, so the data must stay as they are.
TEST(PatchAccuracy, DoesNoHarmInACurvedBoundaryLayer) {
  const AnyMesh mesh = AnyMesh::Grid(Quadrilateral, 10).Bend([](Point x) {
    return Point{x[0], 1e-4 * x[1] + 0.3 * x[0] * x[0], 0};
  });
  const Function f = [](Point x) {
    return std::exp(-3e4 * (x[1] - 0.3 * x[0] * x[0])) * std::cos(x[0]);
  };
  const double gain = Solution(mesh, 2, f).Gain(f, InnerPoints(mesh, 4));
  EXPECT_GT(gain, 1 / 1.15);
}

TEST(PatchAccuracy, NeverLooksAcrossASlitOrAtAnotherBody) {
  const auto part = [](Point x) { return Point{x[0], x[1] + (x[1] > 0.5 ? 1e-4 : -1e-4), 0}; };
  AnyMesh mesh = AnyMesh::Grid(Triangle, 16);
  for (const double open : {0.7, 2.0}) {
    AnyMesh cut = mesh;
    for (Element& element : cut.elements) {
      const double side = element.At({0.3, 0.3, 0})[1];
      for (Point& x : element.corners) {
        x = x[1] == 0.5 && x[0] < open ? Point{x[0], part({0, side, 0})[1] - side + 0.5, 0} : x;
      }
    }
    const Solution solution(
        cut, 2, [](Point x) { return x[0] + (x[1] > 0.5) * std::max(0.6 - x[0], 0.0); });
    const Results results =
        solution.Probe({{0.1, 0.499, 0}, {0.1, 0.501, 0}, {0.1, 0.5, 0}}, SIAC_METHOD_SIAC);
    EXPECT_THAT(results.value, testing::Pointwise(testing::DoubleNear(1e-12), Values{0.1, 0.6, 0}));
    EXPECT_THAT(results.inside, testing::ElementsAre(1, 1, 0));
  }
}

TEST(PatchBounds, AStepOvershootsByAHundredthAtMost) {
  for (const AnyMesh& mesh :
       {Rough(Line, 20), Rough(Triangle, 8), Refined(Quadrilateral, 8), Rough(Hexahedron, 4)}) {
    for (int degree = 0; degree <= (mesh.elements[0].shape == Hexahedron ? 2 : 5); ++degree) {
      for (const double place : {0.27, 0.4, 0.52}) {
        const Function step = [&](Point x) { return x[0] - 0.3 * x[1] > place ? 1.0 : 0.0; };
        const AnyCells cells = Write(mesh, std::max(degree, 1));
        const Solution solution(cells, degree == 0 ? Projected(mesh, cells, 0, step)
                                                   : Interpolated(cells, {step}));
        siac_plan_options options = Method(SIAC_METHOD_ADAPTIVE);
        options.samples_per_element = 5;
        const Values values = solution.Sample(options).value;
        EXPECT_LT(Largest(Minus(values, Values(values.size(), 0.5))), 0.51)
            << mesh.elements.size() << " elements, degree " << degree << ", at " << place;
      }
    }
  }
}

TEST(PatchBounds, ASmoothPeakBetweenTheNodesKeepsItsHeight) {
  const AnyMesh mesh = Rough(Triangle, 10);
  const Point peak = mesh.elements[90].At({1. / 3, 1. / 3, 0});
  const Function bump = [&](Point x) {
    return std::exp(-std::pow(std::hypot(x[0] - peak[0], x[1] - peak[1]) / 0.13, 2));
  };
  const AnyCells cells = Write(mesh, 2);
  const Solution solution(cells, Interpolated(cells, {bump}));
  const double highestNode = Largest(solution.values);
  ASSERT_LT(highestNode, 0.98);
  EXPECT_NEAR(solution.Probe({peak}).value[0], 1, (1 - highestNode) / 3);
  siac_plan_options options = Method(SIAC_METHOD_ADAPTIVE);
  options.keep_in_range = 1;
  const Results kept = solution.Probe({peak}, options, 1);
  EXPECT_EQ(kept.value[0], highestNode);
  EXPECT_THAT(kept.gradient, testing::Each(0));
  options.samples_per_element = 8;
  EXPECT_EQ(Largest(solution.Sample(options).value), highestNode);
}

TEST(PatchEstimate, IsWithinAFifthOfTheInputsError) {
  siac_plan_options options = Method(SIAC_METHOD_ADAPTIVE);
  options.keep_error_estimate = 1;
  for (const AnyMesh& mesh :
       {Rough(Triangle, 14), Rough(Quadrilateral, 14), AnyMesh::Grid(Triangle, 14)}) {
    const Solution solution(mesh, 2, Wave);
    const Rule rule = GaussRule(mesh.elements[0].shape, 5);
    const std::vector<Point> points = InnerPoints(mesh, 5);
    const Values wrong =
        Minus(solution.Probe(points, SIAC_METHOD_UNFILTERED).value, At(Wave, points));
    Values exact(mesh.elements.size());
    for (size_t i = 0; i < wrong.size(); ++i) {
      exact[i / 25] = std::hypot(exact[i / 25], std::sqrt(rule.weights[i % 25]) * wrong[i]);
    }
    EXPECT_LT(Rms(Minus(solution.Probe(InnerPoints(mesh, 1), options).error, exact)),
              0.2 * Rms(exact));
    siac_verdict verdict = siac_verdict_defaults();
    Must(siac_dataset_assess, solution.dataset.get(), 0, nullptr, &verdict, nullptr);
    EXPECT_NEAR(verdict.estimated_error, Rms(exact), 0.2 * Rms(exact));
    EXPECT_GT(verdict.kernel_fraction, 0.8);
    EXPECT_TRUE(verdict.resolved);
  }
}

TEST(SplitBoxes, KeepOrderTwoKPlusOne) {
  for (const auto& [shape, degree, n] :
       {std::tuple{Triangle, 1, 16}, {Triangle, 2, 12}, {Tetrahedron, 1, 6}}) {
    const Function f = [](Point x) {
      return std::sin(2 * M_PI * (x[0] + x[2])) * std::cos(2 * M_PI * x[1]);
    };
    siac_input_options periodic = siac_input_options_defaults();
    std::fill_n(periodic.periodic, FactsOf(shape).dimension, 1);
    const std::vector<Point> points = InnerPoints(Rough(shape, 3), 3);
    Values errors;
    for (const int count : {n, 2 * n}) {
      Solution solution(AnyMesh::Grid(shape, count), degree, f);
      solution.Load(&periodic);
      ASSERT_EQ(siac_dataset_kind(solution.dataset.get(), nullptr, nullptr, nullptr),
                SIAC_MESH_SPLIT_BOXES);
      errors.push_back(solution.Error(f, points, SIAC_METHOD_SIAC));
    }
    EXPECT_GT(std::log2(errors[0] / errors[1]), 2 * degree + 0.9) << shape << ", " << degree;
  }
}

TEST(SplitBoxes, TheUnfilteredFieldIsTheSolversOwn) {
  const AnyMesh mesh =
      AnyMesh::Grid(Triangle, 4).Move([](Point x) { return Point{x[0], 7, x[1]}; });
  const AnyCells cells = Write(mesh, 1);
  Values values(cells.elementOf.begin(), cells.elementOf.end());
  values[0] += 1e-9; // so that the degree is 1
  const Values found =
      Solution(cells, values).Probe(InnerPoints(mesh, 1), SIAC_METHOD_UNFILTERED).value;
  Values numbers(mesh.elements.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  EXPECT_LT(Largest(Minus(found, numbers)), 1e-8);
}

} // namespace

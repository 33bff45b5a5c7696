// What the face filter gains, and that it does no harm. Its constants were chosen on another
// solver's output, in 2D, on conforming meshes of one degree.
#include "face/cases.h"
#include "patch/any_dg.h"

#include <gmock/gmock.h>

namespace {

using namespace face_cases;

Function Faster(double factor) {
  return [factor](Point x) { return Wave({factor * x[0], factor * x[1], factor * x[2]}); };
}

// The gains of the value and of the gradient.
std::array<double, 2> GainsOf(const Solution& solution, const Function& exact,
                              const std::vector<Point>& points, int dimension) {
  Values slopes;
  for (const Point& x : points) {
    for (int axis = 0; axis < 3; ++axis) {
      slopes.push_back(axis < dimension ? Derivative(exact, x, axis) : 0);
    }
  }
  const Results before = solution.Probe(points, SIAC_METHOD_UNFILTERED, 1);
  const Results after = solution.Probe(points, SIAC_METHOD_ADAPTIVE, 1);
  const Values values = At(exact, points);
  return {Rms(Minus(before.value, values)) / Rms(Minus(after.value, values)),
          Rms(Minus(before.gradient, slopes)) / Rms(Minus(after.gradient, slopes))};
}

TEST(FaceAccuracy, GainsOnUpwindSolves) {
  const struct {
    const char* name;
    AnyMesh mesh;
    int degree;
    double waves;
    double least;
  } cases[] = {{"uniform", AnyMesh::Grid(Quadrilateral, 8), 5, 2, 8},
               {"channel", Channel(Quadrilateral, 10), 3, 1, 5},
               {"channel", Channel(Quadrilateral, 8), 7, 4, 2.5},
               {"curved", AnyMesh::Grid(Quadrilateral, 8).Bend(Bent), 5, 2, 5},
               {"irregular", Rough(Quadrilateral, 8), 5, 2, 1.2},
               {"refined", Refined(Quadrilateral, 8), 4, 2, 1.5},
               {"channel in 3D", Channel(Hexahedron, 5), 3, 0.6, 2.5}};
  for (const auto& [name, mesh, degree, waves, least] : cases) {
    const AnyCells cells = Write(mesh, degree);
    const Solution solution(cells, AnyDg(mesh, degree, false, Faster(waves)).AtPointsOf(cells));
    EXPECT_THAT(GainsOf(solution, Faster(waves), InnerPoints(mesh, degree + 3),
                        FactsOf(mesh.elements[0].shape).dimension),
                testing::Each(testing::Gt(least)))
        << name << ", degree " << degree;
  }
}

TEST(FaceAccuracy, GainsOnStretchedGridsAtEveryDegree) {
  for (int degree = 0; degree <= SIAC_MAX_DEGREE; ++degree) {
    const Function u = Faster(0.3 + 0.09 * degree * degree);
    GridSolution solution({Edges(16, Growing)}, {degree, 0, 0}, {u});
    EXPECT_GT(solution.Gain(u, solution.InnerPoints(degree + 3)),
              degree < 8 ? (degree > 0 ? 8 : 4) : 1.3)
        << degree;
  }
}

// With a wall at each change, the error was up to ten times the input's.
// Few of a hexahedron's lines are filtered. Here the error of the second component is all in one
// line, in which the first has none.
TEST(FaceAccuracy, GainsInWhicheverLinesOfAHexahedronHaveTheError) {
  const Function along = [](Point x) { return std::sin(5 * x[0] + 1); };
  const Function inOneLine = [&](Point x) {
    return along(x) * std::legendre(2, 2 * x[1] - 1) * std::legendre(2, 2 * x[2] - 1);
  };
  const auto gains = [](const std::vector<Function>& parts) {
    GridSolution solution({Edges(8, Growing), Edges(1, Even), Edges(1, Even)}, {4, 4, 4}, parts);
    const std::vector<Point> points = solution.InnerPoints(6);
    std::vector<Values> errors(2 * parts.size());
    for (const int filtered : {0, 1}) {
      solution.options.method = filtered ? SIAC_METHOD_ADAPTIVE : SIAC_METHOD_UNFILTERED;
      const Values found = solution.Probe(points).value;
      for (size_t i = 0; i < found.size(); ++i) {
        const size_t c = i % parts.size();
        errors[2 * c + filtered].push_back(found[i] - parts[c](points[i / parts.size()]));
      }
    }
    return Values{Rms(errors[0]) / Rms(errors[1]), Rms(errors.end()[-2]) / Rms(errors.back())};
  };
  const double alone = gains({along})[0];
  EXPECT_GT(alone, 20);
  for (const double gain : gains({along, inOneLine})) {
    EXPECT_NEAR(gain, alone, 0.05 * alone);
  }
}

TEST(FaceAccuracy, AChangeOfSizeIsNoWall) {
  const auto refinedOnce = [](double s) {
    const double coarse = std::floor(6 * s) / 6;
    return Growing(coarse) + 6 * (s - coarse) * (Growing(coarse + 1.0 / 6) - Growing(coarse));
  };
  for (const int degree : {1, 2, 5}) {
    const Function u = Faster(0.5 * degree);
    GridSolution solution({Edges(12, refinedOnce), Edges(12, refinedOnce)}, {degree, degree, 0},
                          {u});
    EXPECT_GT(solution.Gain(u, solution.InnerPoints(degree + 3)), 8) << degree;
  }
}

TEST(FaceAccuracy, GainsOnASurfaceAndWithMixedDegrees) {
  const AnyMesh dome = AnyMesh::Grid(Quadrilateral, 8).Bend([](Point x) {
    return Point{x[0], x[1], 0.3 * x[0] * x[0] + 0.2 * x[0] * x[1]};
  });
  EXPECT_GT(Solution(dome, 4, Faster(2)).Gain(Faster(2), InnerPoints(dome, 7)), 8);
  AnyMesh mixed = Channel(Quadrilateral, 10);
  for (Element& element : mixed.elements) {
    element.order = element.corners[0][0] < 0.45 ? 4 : 6;
  }
  EXPECT_GT(Solution(mixed, 4, Faster(2)).Gain(Faster(2), InnerPoints(mixed, 8)), 5);
}

TEST(FaceAccuracy, GainsMoreAcrossAPeriodicSeam) {
  const Function u = [](Point x) {
    return std::sin(6 * M_PI * x[0] + 1) * std::cos(4 * M_PI * x[1]);
  };
  const AnyMesh mesh = AnyMesh::Grid(Quadrilateral, 8).Move([](Point x) {
    return Point{x[0], x[1] + 0.02 * std::sin(2 * M_PI * x[1]), 0};
  });
  Solution solution(mesh, 4, u);
  const std::vector<Point> points = InnerPoints(mesh, 7);
  const double betweenWalls = solution.Gain(u, points);
  siac_input_options periodic = siac_input_options_defaults();
  periodic.periodic[0] = periodic.periodic[1] = 1;
  solution.Load(&periodic);
  EXPECT_GT(solution.Gain(u, points), 1.05 * betweenWalls);
  const Values ends = solution.Probe({{0, 0.3, 0}, {1, 0.3, 0}}).value;
  EXPECT_NEAR(ends[0], ends[1], 1e-12);
}

TEST(FaceSafety, AccurateDataAreNotHarmedByKinksCreasesOrRounding) {
  const auto folded = [](Point x) { return Point{x[0], x[1], 2 * std::abs(x[0] - 0.5)}; };
  const auto faceted = [](Point x) { return Point{x[0], x[1], 0.5 * x[0] * x[0]}; };
  const auto steps = [](Point x) { return Point{std::pow(40, x[0]) / 40, x[1], 0}; };
  for (const AnyMesh& mesh :
       {Rough(Quadrilateral, 6), ThreeBlocks(Quadrilateral), Refined(Quadrilateral, 4),
        AnyMesh::Grid(Quadrilateral, 6).Move(folded), AnyMesh::Grid(Quadrilateral, 6).Move(faceted),
        AnyMesh::Grid(Quadrilateral, 3).Move(steps), Channel(Quadrilateral, 6)}) {
    for (const int degree : {4, 7}) {
      for (const double waves : {0.1, 0.5, 4.0}) {
        Solution solution(mesh, degree, Faster(waves));
        const Values noise = Noise(solution.values.size());
        for (size_t i = 0; i < noise.size(); ++i) {
          solution.values[i] += 1e-10 * (noise[i] - 0.5);
        }
        solution.Load();
        EXPECT_GT(solution.Gain(Faster(waves), InnerPoints(mesh, degree + 3)), 1 / 1.15)
            << mesh.elements.size() << " elements, degree " << degree << ", " << waves;
      }
    }
  }
}

TEST(FaceSafety, AStepOvershootsItsDataByAHundredthAtMost) {
  for (int degree = 0; degree <= 9; ++degree) {
    for (const double place : {0.27, Growing(0.5), 0.97}) {
      const Function step = [&](Point x) {
        return x[0] - (degree % 2) * 0.3 * x[1] > place ? 1.0 : 0.0;
      };
      const AnyMesh mesh = AnyMesh::Grid(Quadrilateral, 8).Move([](Point x) {
        return Point{Growing(x[0]), Clustered(x[1]), 0};
      });
      const AnyCells cells = Write(mesh, std::max(degree, 1));
      siac_input_options input = siac_input_options_defaults();
      input.rectilinear = 1;
      const Solution solution(
          cells, degree == 0 ? Projected(mesh, cells, 0, step) : Interpolated(cells, {step}),
          nullptr, {}, &input);
      const Values values = solution.Probe(InnerPoints(mesh, 14)).value;
      EXPECT_LT(Largest(Minus(values, Values(values.size(), 0.5))), 0.51)
          << degree << " at " << place;
    }
  }
}

TEST(FaceSafety, ASmoothPeakKeepsItsHeightUnlessItIsKeptInRange) {
  const Values edges = Edges(12, Growing);
  const double middle = (edges[6] + edges[7]) / 2;
  const Function bump = [&](Point x) { return std::exp(-std::pow((x[0] - middle) / 0.2, 2)); };
  GridSolution solution({edges}, {3, 0, 0}, {bump});
  EXPECT_NEAR(solution.Probe({{middle, 0, 0}}).value[0], 1, 1e-4);
  solution.options.keep_in_range = 1;
  const double highestNode = bump({middle + (edges[7] - edges[6]) / 2 / std::sqrt(5), 0, 0});
  EXPECT_NEAR(solution.Probe({{middle, 0, 0}}).value[0], highestNode, 1e-4);
  EXPECT_NEAR(Largest(solution.Sample().value), highestNode, 1e-4);
  EXPECT_LT(highestNode, 0.995);
}

siac_verdict VerdictOn(const datasets::Dataset& dataset) {
  siac_verdict verdict = siac_verdict_defaults();
  Must(siac_dataset_assess, dataset.get(), 0, nullptr, &verdict, nullptr);
  return verdict;
}

TEST(FaceEstimate, IsNearTheTrueErrorAndGivesOneVerdictOnBothKindsOfMesh) {
  const AnyMesh mesh = AnyMesh::Grid(Quadrilateral, 10).Move([](Point x) {
    return Point{x[0], x[1] + 0.1 * x[1] * x[1], 0};
  });
  const Function front = [](Point x) { return std::tanh(150 * (x[0] - 0.3 * x[1] - 0.4)); };
  for (const int rectilinear : {0, 1}) {
    siac_input_options input = siac_input_options_defaults();
    input.rectilinear = rectilinear;
    Solution solution(mesh, 5, Faster(2));
    solution.Load(&input);
    const Rule rule = GaussRule(Quadrilateral, 8);
    const std::vector<Point> points = InnerPoints(mesh, 8);
    const Values wrong =
        Minus(solution.Probe(points, SIAC_METHOD_UNFILTERED).value, At(Faster(2), points));
    Values exact(mesh.elements.size());
    for (size_t i = 0; i < wrong.size(); ++i) {
      exact[i / 64] = std::hypot(exact[i / 64], std::sqrt(rule.weights[i % 64]) * wrong[i]);
    }
    siac_plan_options options = Method(SIAC_METHOD_ADAPTIVE);
    options.keep_error_estimate = 1;
    EXPECT_LT(Rms(Minus(solution.Probe(InnerPoints(mesh, 1), options).error, exact)),
              0.1 * Rms(exact));
    const siac_verdict smooth = VerdictOn(solution.dataset);
    EXPECT_NEAR(smooth.estimated_error, Rms(exact), 0.1 * Rms(exact));
    EXPECT_TRUE(smooth.resolved);
    EXPECT_STREQ(smooth.backend, "face");

    solution.values = Projected(mesh, solution.cells, 5, front);
    solution.Load(&input);
    EXPECT_FALSE(VerdictOn(solution.dataset).resolved);

    solution.values = Interpolated(solution.cells, {Faster(0.2)});
    for (double& value : solution.values) {
      value = static_cast<float>(value);
    }
    input.degree = 5;
    solution.Load(&input);
    const siac_verdict rounded = VerdictOn(solution.dataset);
    EXPECT_TRUE(rounded.resolved);
    EXPECT_THAT(rounded.outlook, testing::HasSubstr("rounding"));
  }
}

TEST(FaceTracing, AStreamlineKeepsItsStreamFunction) {
  const auto stream = [](const double* x) { return std::sin(M_PI * x[0]) * std::sin(M_PI * x[1]); };
  const AnyMesh mesh = Channel(Quadrilateral, 8);
  const AnyCells cells = Write(mesh, 4);
  const Values u = Projected(mesh, cells, 4,
                             [](Point x) { return std::sin(M_PI * x[0]) * std::cos(M_PI * x[1]); });
  const Values v = Projected(
      mesh, cells, 4, [](Point x) { return -std::cos(M_PI * x[0]) * std::sin(M_PI * x[1]); });
  Values velocity;
  for (size_t i = 0; i < u.size(); ++i) {
    velocity.insert(velocity.end(), {u[i], v[i]});
  }
  for (const int rectilinear : {0, 1}) {
    siac_input_options input = siac_input_options_defaults();
    input.rectilinear = rectilinear;
    const Solution solution(cells, velocity, nullptr, {}, &input);
    const double start[3] = {0.21, 0.43, 0};
    const siac_seeds seeds = siac_seeds_defaults(start, 1);
    siac_streamline_options integration = siac_streamline_options_defaults();
    integration.tolerance = 1e-11;
    siac_streamlines* lines = nullptr;
    Must(siac_dataset_trace, solution.dataset.get(), &seeds, nullptr, &integration, nullptr,
         &lines);
    const siac_line_point* points = nullptr;
    const int64_t count = siac_streamlines_points(lines, 0, &points);
    EXPECT_EQ(siac_streamlines_end(lines, 0, nullptr), SIAC_END_LIMIT);
    for (int64_t i = 0; i < count; ++i) {
      EXPECT_NEAR(stream(points[i].point), stream(start), 2e-8);
    }
    siac_streamlines_destroy(lines);
  }
}

} // namespace

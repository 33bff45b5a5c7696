// What must hold of the filtered field, whatever the mesh, the degree and the data.
#include "properties/draws.h"

#include <gmock/gmock.h>

namespace {

using namespace draws;

// The nodes, which include every corner and wall, and points at random.
std::vector<Point> SomePoints(Draw& draw, int count) {
  std::vector<Point> points;
  const int nodes = static_cast<int>(draw.cells.PointCount());
  for (int i = 0; i < count; ++i) {
    points.push_back(draw.random.InBox(draw.dimension));
    points.push_back(
        draw.cells.PointAt(nodes <= count ? i % nodes : draw.random.From(0, nodes - 1)));
  }
  for (const Place& corner : Boxes(draw.dimension, {2, 2, 2})) {
    points.push_back({1.0 * corner[0], 1.0 * corner[1], 1.0 * corner[2]});
  }
  return points;
}

// On a grid, or at the points of the output's cells.
Results Samples(const Draw& draw, const Solution& solution, siac_method method, int order) {
  const siac_plan_options options = Method(method);
  siac_grid grid{};
  grid.struct_size = sizeof grid;
  if (siac_dataset_kind(solution.dataset.get(), nullptr, nullptr, nullptr) == SIAC_MESH_GENERAL) {
    return solution.Sample(options, order);
  }
  Must(siac_dataset_grid, solution.dataset.get(), &grid, nullptr);
  size_t count = 1;
  for (int axis = 0; axis < draw.dimension; ++axis) {
    count *= grid.elements[axis] * options.samples_per_element + 1;
  }
  Results results;
  const siac_outputs outputs = results.Outputs(count, 1, order, false);
  Must(siac_dataset_sample, solution.dataset.get(), 0, &options, nullptr, &outputs, nullptr);
  return results;
}

// Far above what data of size 1 give, and far below what a division by rounding does.
void ExpectFinite(const Results& results) {
  EXPECT_LT(Largest(results.value), 1e3);
  EXPECT_LT(Largest(results.gradient), 1e10);
  EXPECT_LT(Largest(results.hessian), 1e20);
}

TEST(FieldProperties, FiniteDataGiveAFiniteFieldAtEveryPointOfTheMesh) {
  ForEachDraw(1, {Data::StepInside, Data::Noise}, [](Draw& draw) {
    const Solution solution = draw.Load();
    const std::vector<Point> points = SomePoints(draw, 60);
    const auto other = static_cast<siac_method>(draw.random.From(0, SIAC_METHOD_UNFILTERED));
    for (const siac_method method : {SIAC_METHOD_ADAPTIVE, other}) {
      const Results probed = solution.Probe(points, method, 2);
      ASSERT_EQ(std::count(probed.inside.begin(), probed.inside.end(), 0), 0);
      ExpectFinite(probed);
    }
    ExpectFinite(Samples(draw, solution, SIAC_METHOD_ADAPTIVE, 1));
  });
}

TEST(FieldProperties, EveryPointInsideIsFoundAndNoneOutside) {
  ForEachDraw(2, {Data::Smooth}, [](Draw& draw) {
    std::vector<Point> points = SomePoints(draw, 500);
    for (size_t i = 1; i < 1000; i += 2) { // ever nearer to the nodes
      const double part = std::pow(10, draw.random.Between(-14, -2));
      Point& x = points.emplace_back(points[i]);
      for (int axis = 0; axis < draw.dimension; ++axis) {
        x[axis] += part * (points[i - 1][axis] - x[axis]);
      }
    }
    const Solution solution = draw.Load();
    const Results found = solution.Probe(points, SIAC_METHOD_UNFILTERED);
    EXPECT_EQ(std::count(found.inside.begin(), found.inside.end(), 0), 0);
    for (size_t i = 0; i < points.size(); ++i) {
      points[i][i / 2 % draw.dimension] = i % 2 ? -1e-3 : 1 + 1e-3;
    }
    const Results beyond = solution.Probe(points, SIAC_METHOD_UNFILTERED);
    EXPECT_EQ(std::count(beyond.inside.begin(), beyond.inside.end(), 1), 0);
  });
}

// How far the integral of the gradient strays from the value, along a line from wall to wall.
double Drift(Draw& draw, const Solution& solution, siac_method method) {
  Point from = draw.random.InBox(draw.dimension);
  Point to = draw.random.InBox(draw.dimension);
  from[0] = 0;
  to[0] = 1;
  const int finest = draw.layout == Layout::Refined ? 4 * draw.boxes : draw.boxes;
  const int steps = 16 * finest * (draw.degree + 3) * (draw.degree + 3);
  std::vector<Point> points(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      points[i][axis] = from[axis] + (to[axis] - from[axis]) * i / steps;
    }
  }
  const Results line = solution.Probe(points, method, 1);
  Values integral{line.value[0]};
  for (int i = 0; i < steps; ++i) {
    integral.push_back(integral.back());
    for (int axis = 0; axis < 3; ++axis) {
      integral.back() += (line.gradient[3 * i + axis] + line.gradient[3 * i + 3 + axis]) / 2 *
                         (to[axis] - from[axis]) / steps;
    }
  }
  return Largest(Minus(integral, line.value));
}

TEST(FieldProperties, TheGradientIntegratesToTheChangeOfTheValue) {
  ForEachDraw(3, {Data::Smooth, Data::StepOnSides, Data::StepInside, Data::Skin, Data::Noise},
              [](Draw& draw) {
                const Solution solution = draw.Load();
                const auto [lowest, highest] =
                    std::minmax_element(draw.values.begin(), draw.values.end());
                double allowed = 0.03 * (*highest - *lowest) + 1e-10;
                if (draw.data == Data::Smooth) {
                  const std::vector<Point> points = SomePoints(draw, 100);
                  const Values data = solution.Probe(points, SIAC_METHOD_UNFILTERED).value;
                  allowed = 1e-5 + Largest(Minus(data, At(draw.exact, points)));
                }
                EXPECT_LT(Drift(draw, solution, SIAC_METHOD_ADAPTIVE), allowed);
              });
}

// A step that is smeared against a wall can pass for a slope, which must be followed to the wall.
// Projection smears one, and at degree 0 so do the means of split boxes.
double AllowedOvershoot(const Draw& draw, const Solution& solution) {
  const bool split =
      siac_dataset_kind(solution.dataset.get(), nullptr, nullptr, nullptr) == SIAC_MESH_SPLIT_BOXES;
  return draw.data == Data::StepInside || (split && draw.degree == 0) ? 0.15 : 0.01;
}

TEST(FieldProperties, AJumpIsNotOvershotEvenAtWallsAndCorners) {
  ForEachDraw(4, {Data::StepOnSides, Data::StepInside, Data::Skin}, [](Draw& draw) {
    const Solution solution = draw.Load();
    Values data = Samples(draw, solution, SIAC_METHOD_UNFILTERED, 0).value;
    data.insert(data.end(), draw.values.begin(), draw.values.end());
    const auto [lowest, highest] = std::minmax_element(data.begin(), data.end());
    const Values field = Samples(draw, solution, SIAC_METHOD_ADAPTIVE, 0).value;
    EXPECT_LT(Largest(Minus(field, Values(field.size(), (*lowest + *highest) / 2))),
              (0.5 + AllowedOvershoot(draw, solution)) * (*highest - *lowest) + 1e-10);
  });
}

// A well two elements wide beside a cliff, as in a blast wave's density; or that upside down.
TEST(FieldProperties, ARealDipOrPeakStays) {
  ForEachDraw(7, {Data::Smooth}, [](Draw& draw) {
    if (draw.degree < 2 || draw.boxes < 3) {
      return; // too coarse to hold one
    }
    const double sign = draw.random.From(0, 1) ? 1 : -1;
    Point bottom = draw.random.InBox(draw.dimension);
    bottom[0] = draw.random.Between(0.2, 0.4);
    const double cliff = bottom[0] + draw.random.Between(0.7, 1.5) / draw.boxes;
    draw.values = Projected(draw.mesh, draw.cells, draw.degree, [&](Point x) {
      const double away = draw.boxes * (x[0] - bottom[0]);
      return sign * (x[0] > cliff ? 1 : -std::exp(-away * away));
    });
    const Solution solution = draw.Load();
    const double data = sign * solution.Probe({bottom}, SIAC_METHOD_UNFILTERED).value[0];
    EXPECT_LT(sign * solution.Probe({bottom}).value[0], std::max(data, -1.0) + 0.1);
  });
}

} // namespace

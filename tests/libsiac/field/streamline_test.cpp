// Streamlines of flows that the filter reproduces exactly.
#include "support/filter_problem.h"
#include "support/status.h"

#include <siac/streamline.h>

#include <cmath>

using namespace filtering;

namespace {

using Line = std::vector<siac_line_point>;

struct Flow {
  Flow(bool periodic, const std::function<double(const Point&, int)>& velocity)
      : problem({8, 8}, 2, periodic) {
    problem.components = 2;
    problem.grid.lower[0] = problem.grid.lower[1] = -1;
    problem.grid.upper[0] = problem.grid.upper[1] = 1;
    problem.Project(velocity);
  }

  std::vector<Line> Trace(const std::vector<const siac_field*>& fields,
                          std::vector<siac_particle>& particles) const {
    siac_streamlines* traced = nullptr;
    Must(siac_streamlines_trace, fields.data(),
         static_cast<int>(fields.size() / options.region_count), particles.data(),
         static_cast<int64_t>(particles.size()), &options, &problem.execution, &traced);
    std::vector<Line> lines(particles.size());
    for (size_t i = 0; i < lines.size(); ++i) {
      const siac_line_point* points = nullptr;
      const int64_t count = siac_streamlines_points(traced, static_cast<int64_t>(i), &points);
      lines[i].assign(points, points + count);
    }
    siac_streamlines_destroy(traced);
    return lines;
  }

  // Traces one line, and leaves its particle in `last`.
  Line Trace(double x, double y, bool backward = false) {
    std::vector<siac_particle> particles = {{{x, y}, 0, 0, 0, 0, 0, backward, 0}};
    const Plan plan = problem.MakePlan();
    Line line = Trace({problem.MakeField(plan).get()}, particles)[0];
    last = particles[0];
    return line;
  }

  Problem problem;
  siac_streamline_options options = siac_streamline_options_defaults();
  siac_particle last{};
};

double Rotation(const Point& p, int component) {
  return component == 0 ? -p[1] : p[0];
}

double ErrorOnCircle(const Line& line, double radius) {
  double error = 0;
  for (const siac_line_point& p : line) {
    error = std::max(error, std::hypot(p.point[0] - radius * std::cos(p.time),
                                       p.point[1] - radius * std::sin(p.time)));
  }
  return error;
}

TEST(Streamlines, Rk4HasOrderFourAndEndsAtTheMaximumTime) {
  Flow flow(false, Rotation);
  flow.options.integrator = SIAC_INTEGRATOR_RK4;
  flow.options.maximum_time = 6;
  flow.options.time_step = 0.1;
  const Line coarse = flow.Trace(0.8, 0);
  flow.options.time_step = 0.05;
  EXPECT_NEAR(std::log2(ErrorOnCircle(coarse, 0.8) / ErrorOnCircle(flow.Trace(0.8, 0), 0.8)), 4,
              0.05);
  EXPECT_EQ(coarse.size(), 61U);
  EXPECT_EQ(coarse.back().time, 6);
  EXPECT_EQ(flow.last.end, SIAC_END_LIMIT);
}

TEST(Streamlines, Rk45FollowsItsToleranceInBothDirections) {
  Flow flow(false, Rotation);
  flow.options.maximum_time = 6;
  for (const double tolerance : {1e-8, 1e-13}) {
    flow.options.tolerance = tolerance;
    for (const bool backward : {false, true}) {
      const Line line = flow.Trace(0.8, 0, backward);
      EXPECT_LT(ErrorOnCircle(line, 0.8), 20 * tolerance);
      EXPECT_LT(line.size(), 1000U);
      EXPECT_EQ(line.back().time, backward ? -6 : 6);
    }
  }
}

TEST(Streamlines, StopExactlyOnAWallAtTheRightTime) {
  Flow flow(false, Rotation);
  flow.options.tolerance = 1e-12;
  flow.options.time_step = 0.003;
  for (const siac_integrator integrator : {SIAC_INTEGRATOR_RK45, SIAC_INTEGRATOR_RK4}) {
    flow.options.integrator = integrator;
    const Line line = flow.Trace(0.9, 0.9);
    const double radius = std::hypot(0.9, 0.9);
    EXPECT_EQ(flow.last.end, SIAC_END_WALL);
    EXPECT_EQ(line.back().point[1], 1);
    EXPECT_NEAR(line.back().point[0], std::sqrt(radius * radius - 1), 1e-10);
    EXPECT_NEAR(line.back().time, std::asin(1 / radius) - M_PI / 4, 1e-10);
  }
  EXPECT_EQ(flow.Trace(0.5, 1).size(), 1U); // heading out from the wall
  EXPECT_EQ(flow.last.end, SIAC_END_WALL);
  EXPECT_GT(flow.Trace(-0.5, 1).size(), 10U); // heading in
}

TEST(Streamlines, CrossPeriodicBoundariesWithoutASegmentAcrossTheDomain) {
  Flow flow(true, [](const Point&, int component) { return component == 0 ? 1.0 : -0.37; });
  flow.options.maximum_time = 9;
  const Line line = flow.Trace(4.2, 0.1);
  int crossings = 0;
  for (size_t i = 1; i < line.size(); ++i) {
    const double* p = line[i].point;
    const double length = std::hypot(p[0] - line[i - 1].point[0], p[1] - line[i - 1].point[1]);
    crossings += line[i].wrapped != 0;
    EXPECT_TRUE(line[i].wrapped ? length == 2 && line[i].time == line[i - 1].time : length < 0.15)
        << i << " " << length;
    EXPECT_NEAR(std::remainder(p[0] - 0.2 - line[i].time, 2), 0, 1e-12);
    EXPECT_NEAR(std::remainder(p[1] - 0.1 + 0.37 * line[i].time, 2), 0, 1e-12);
  }
  EXPECT_EQ(crossings, 7);
  EXPECT_EQ(line.back().time, 9);
}

TEST(Streamlines, StopWhenTheyWindRoundAPointButNotWhenTheyWindAway) {
  for (const double tolerance : {1e-6, 1e-8, 1e-13}) {
    Flow centre(false, Rotation);
    centre.options.tolerance = tolerance;
    centre.options.maximum_length = 10;
    const double turns = centre.Trace(0.01, 0).back().time / (2 * M_PI);
    EXPECT_EQ(centre.last.end, SIAC_END_STAGNATION);
    EXPECT_TRUE(turns > 3 && turns < 40) << turns;
    centre.Trace(0.05, 0); // two fifths of an element across
    EXPECT_EQ(centre.last.end, SIAC_END_LIMIT);
    centre.options.maximum_time = 300;
    EXPECT_EQ(centre.Trace(0.01, 0).back().time, 300);

    Flow spiral(false, [](const Point& p, int c) { return Rotation(p, c) + 0.01 * p[c]; });
    spiral.options.tolerance = tolerance;
    spiral.Trace(0.001, 0);
    EXPECT_EQ(spiral.last.end, SIAC_END_WALL);
    const siac_line_point inner = spiral.Trace(0.5, 0, true).back();
    EXPECT_EQ(spiral.last.end, SIAC_END_STAGNATION);
    EXPECT_LT(std::hypot(inner.point[0], inner.point[1]), 0.0125);
  }
}

TEST(Streamlines, PassASaddleHoweverShortTheirSteps) {
  Flow saddle(false, [](const Point& p, int component) { return component == 0 ? -p[0] : p[1]; });
  saddle.options.tolerance = 1e-15;
  saddle.options.time_step = 1e-3;
  for (const siac_integrator integrator : {SIAC_INTEGRATOR_RK45, SIAC_INTEGRATOR_RK4}) {
    saddle.options.integrator = integrator;
    EXPECT_EQ(saddle.Trace(0.5, 1e-10).back().point[1], 1);
    EXPECT_EQ(saddle.Trace(1e-9, 1e-9).back().point[1], 1);
  }
}

TEST(Streamlines, StopWhereTheyCrawlAlongALineOfStagnationButFollowARealDrift) {
  for (const double drift : {1e-5, 1e-3}) {
    Flow drawn(false, [&](const Point& p, int component) {
      return component == 0 ? drift * (1 + p[0] * p[0]) : 0.1 - p[1];
    });
    for (const double tolerance : {1e-6, 1e-8, 1e-12}) {
      drawn.options.tolerance = tolerance;
      const Line line = drawn.Trace(-0.5, 0.7);
      EXPECT_NEAR(line.back().point[1], 0.1, 1e-5);
      EXPECT_EQ(drawn.last.end, drift < 1e-4 ? SIAC_END_STAGNATION : SIAC_END_WALL);
      EXPECT_LT(line.size(), 1100U);
    }
  }
}

TEST(Streamlines, StopWhereTheyAreStuckOnAJump) {
  for (const double place : {0.0, 1.0}) { // inside, and on the periodic boundary
    Flow collision(true, [&](const Point& p, int component) {
      return component == 0 ? ((p[0] < 0) == (place == 0) ? 1.0 : -1.0) : 0.0;
    });
    collision.problem.options.method = SIAC_METHOD_UNFILTERED;
    EXPECT_NEAR(std::abs(collision.Trace(0.6, 0.1).back().point[0]), place, 1e-6);
    EXPECT_EQ(collision.last.end, SIAC_END_STAGNATION);
    EXPECT_LE(collision.last.steps, 4096);
  }
}

TEST(Streamlines, SayWhyTheyEnd) {
  Flow sink(false, [](const Point& p, int component) { return 0.1 - p[component]; });
  EXPECT_NEAR(sink.Trace(0.7, -0.4).back().point[0], 0.1, 1e-5);
  EXPECT_EQ(sink.last.end, SIAC_END_STAGNATION);
  EXPECT_TRUE(sink.Trace(1.5, 0).empty());
  EXPECT_EQ(sink.last.end, SIAC_END_SEED_OUTSIDE);

  Flow circle(false, Rotation);
  circle.options.maximum_steps = 9000;
  EXPECT_EQ(circle.Trace(0.5, 0).size(), 9001U);
  EXPECT_EQ(circle.last.end, SIAC_END_STEPS);
  circle.options.maximum_length = 1;
  EXPECT_NEAR(circle.Trace(0.5, 0).back().time, 2.1, 0.15);
  EXPECT_EQ(circle.last.end, SIAC_END_LIMIT);
  circle.problem.data[(7 * 8 + 0) * 18] = NAN;
  circle.options.maximum_length = INFINITY;
  EXPECT_TRUE(std::isfinite(circle.Trace(0.8, -0.2).back().point[0]));
  EXPECT_EQ(circle.last.end, SIAC_END_NOT_FINITE);
}

TEST(Streamlines, ScalarsTraceAsTheirVectorOnAnyThreadCount) {
  Flow flow(false, Rotation);
  flow.options.maximum_time = 3;
  std::vector<siac_particle> seeds(20);
  for (size_t i = 0; i < seeds.size(); ++i) {
    seeds[i].point[0] = seeds[i].point[1] = 0.045 * static_cast<double>(i + 1);
  }
  const Plan plan = flow.problem.MakePlan();
  std::vector<siac_particle> as_vector = seeds;
  flow.problem.execution.threads = 1;
  flow.Trace({flow.problem.MakeField(plan).get()}, as_vector);

  flow.problem.components = 1;
  flow.problem.execution.threads = 3;
  const Field u =
      flow.problem.Project([](const Point& p, int) { return Rotation(p, 0); }).MakeField(plan);
  const Field v =
      flow.problem.Project([](const Point& p, int) { return Rotation(p, 1); }).MakeField(plan);
  flow.Trace({u.get(), v.get()}, seeds);
  for (size_t i = 0; i < seeds.size(); ++i) {
    EXPECT_EQ(seeds[i].point[0], as_vector[i].point[0]);
    EXPECT_EQ(seeds[i].steps, as_vector[i].steps);
  }
  const siac_field* alone = u.get();
  siac_streamlines* lines = nullptr;
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "1 components", siac_streamlines_trace, &alone, 1,
                    seeds.data(), 1, nullptr, nullptr, &lines));
}

TEST(Streamlines, TwoRegionsCarryALineAcrossAPeriodicBoundary) {
  Flow flow(true, [](const Point&, int component) { return component == 0 ? 1.0 : 0.1; });
  flow.options.maximum_time = 2;
  const Line whole = flow.Trace(0.6, 0);
  const Plan plan = flow.problem.MakePlan();
  const siac_coefficients data = flow.problem.Coefficients();
  std::vector<Field> parts;
  for (const siac_box region : {siac_box{{6, 0, 0}, {2, 0, 0}}, siac_box{{0, 0, 0}, {2, 0, 0}}}) {
    siac_field* field = nullptr;
    Must(siac_field_create, plan.get(), &data, &region, nullptr, &field);
    parts.emplace_back(field, siac_field_destroy);
  }
  flow.options.region_count = 2;
  std::vector<siac_particle> particles = {{{0.6, 0}, 0, 0, 0, 0, 0, 0, 0}};
  const Line part = flow.Trace({parts[0].get(), parts[1].get()}, particles)[0];
  EXPECT_EQ(particles[0].end, SIAC_END_REGION);
  EXPECT_NEAR(particles[0].point[0], -0.5 - 0.0625, 0.0625);
  ASSERT_LT(part.size(), whole.size());
  for (size_t i = 0; i < part.size(); ++i) {
    EXPECT_EQ(part[i].point[0], whole[i].point[0]);
  }
  flow.options.region_count = SIAC_MAX_REGIONS + 1;
  EXPECT_THROW(flow.Trace({}, particles), std::runtime_error);
}

} // namespace

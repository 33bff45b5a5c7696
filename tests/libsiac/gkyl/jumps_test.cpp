// Finding the right reading from the jumps between cells.
#include "gkyl/opened.h"

#include <functional>

namespace gkyl {
namespace {

// A line of 40 cells without metadata, holding value(centre, position) in each.
std::string Line(int values, const std::function<double(double, int)>& value) {
  File file(1, values);
  file.Cells[0] = 40;
  std::string bytes = file.Bytes();
  bytes.resize(bytes.size() - 8 * file.Cells[0] * values);
  for (int cell = 0; cell < file.Cells[0]; ++cell) {
    for (int position = 0; position < values; ++position) {
      bytes += BytesOf(value(0.2 * cell, position), false);
    }
  }
  return bytes;
}

// Orthonormal coefficient n of sin(x) on a cell of width 0.2, from the plane wave's expansion.
double SineMode(double centre, int n) {
  return (2 * n + 1) * std::sph_bessel(n, 0.1) * std::sin(centre + n * M_PI_2) / std::sqrt(n + 0.5);
}

// The degree that inspection prefers, or -1 if it is content.
int BetterDegree(const std::string& bytes, int degree) {
  siac_gkyl_options better = siac_gkyl_options_defaults();
  double factor = -1.0;
  Must(siac_gkyl_inspect, Opened(bytes, Options(SIAC_GKYL_AUTO, degree)).Handle, &better, &factor);
  EXPECT_EQ(factor == 0.0, better.degree == -1);
  return better.degree;
}

TEST(GkylJumps, NameTheRightDegreeAmongAllThatFit) {
  for (int right = 1; right <= 3; ++right) {
    for (const double scale : {1e-119, 1.0}) {
      const std::string bytes = Line(12, [&](double centre, int position) {
        const int field = position / (right + 1);
        return scale * SineMode(centre + field, position % (right + 1));
      });
      for (int chosen = 0; chosen <= 3; ++chosen) {
        EXPECT_EQ(BetterDegree(bytes, chosen), chosen == right ? -1 : right) << chosen;
      }
    }
  }
}

TEST(GkylJumps, LeaveRightReadingsAlone) {
  const auto noise = [](double centre, int position) {
    return std::sin(1e3 * centre * centre + position);
  };
  const auto besideNoise = [&](double centre, int position) {
    return position < 2 ? SineMode(centre, position) : 1e-9 * noise(centre, position);
  };
  const auto cellValues = [](double centre, int position) {
    return std::sin(centre + position) * std::pow(0.01, position);
  };
  EXPECT_EQ(BetterDegree(Line(4, besideNoise), 1), -1);
  EXPECT_EQ(BetterDegree(Line(4, cellValues), 0), -1);
  for (int degree = 0; degree <= 3; ++degree) {
    EXPECT_EQ(BetterDegree(Line(12, noise), degree), -1);
    EXPECT_EQ(BetterDegree(Line(12, [](double, int) { return 0.0; }), degree), -1);
    EXPECT_EQ(BetterDegree(Line(12, [](double, int) { return NAN; }), degree), -1);
  }
}

} // namespace
} // namespace gkyl

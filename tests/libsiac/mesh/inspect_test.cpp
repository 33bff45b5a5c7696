// The checks on DG data: they must speak when the reading is wrong, and only then.
#include "support/dg_run.h"
#include "support/status.h"

#include <siac/inspect.h>

#include <cmath>
#include <iomanip>
#include <random>
#include <sstream>

namespace {

double RoundingAfter(const std::function<double(double)>& store) {
  std::vector<double> values(5000);
  for (size_t i = 0; i < values.size(); i += 7) {
    values[i] = store(3e-20 * std::sin(i));
  }
  return siac_values_rounding(values.data(), SIAC_TYPE_DOUBLE, 5000);
}

double Printed(double value, int digits) {
  std::ostringstream text;
  text << std::setprecision(digits) << value;
  return std::stod(text.str());
}

TEST(Inspect, MeasuresThePrecisionThatValuesReallyHave) {
  const auto single = [](double x) -> double { return static_cast<float>(x); };
  EXPECT_EQ(RoundingAfter([](double x) { return x; }), 0x1p-53);
  EXPECT_EQ(RoundingAfter([](double x) { return x > 0 ? 1 : 0.125; }), 0x1p-53);
  EXPECT_EQ(RoundingAfter(single), 0x1p-24);
  for (const int digits : {9, 12, 16}) {
    EXPECT_EQ(RoundingAfter([&](double x) { return Printed(single(x), digits); }), 0x1p-24);
  }
  EXPECT_NEAR(RoundingAfter([](double x) { return Printed(x, 12); }), 2e-12, 1e-12);
  EXPECT_NEAR(RoundingAfter([](double x) { return Printed(x, 6); }), 2e-6, 1e-6);
  EXPECT_NEAR(RoundingAfter([&](double x) { return single(Printed(x, 6)); }), 2e-6, 1e-6);
  for (const double scale : {1e-300, 1e305}) { // at the second, their sum overflows
    EXPECT_NEAR(RoundingAfter([=](double x) { return Printed(x * 1e21 * scale, 12); }), 2e-12,
                1e-12);
  }
}

template <typename Number> int64_t CountAmongExtremes(siac_type type) {
  using Limits = std::numeric_limits<Number>;
  std::vector<Number> values(600001, -Limits::max());
  values[0] = Limits::quiet_NaN();
  values[1] = Limits::denorm_min();
  values[300000] = -Limits::infinity();
  values.back() = Limits::infinity();
  int64_t count = 0;
  Must(siac_values_count_nonfinite, values.data(), type, 600001, nullptr, &count);
  return count;
}

TEST(Inspect, CountsWhatIsNotFinite) {
  EXPECT_EQ(CountAmongExtremes<float>(SIAC_TYPE_FLOAT), 3);
  EXPECT_EQ(CountAmongExtremes<double>(SIAC_TYPE_DOUBLE), 3);
}

siac_coefficients ViewOf(const dg::Data& data) {
  siac_coefficients view = siac_coefficients_defaults(data.coefficients.data());
  view.components = data.components;
  return view;
}

// How much better another reading, or another order, is than this one.
double DoubtIn(const dg::Data& data, siac_basis basis, siac_element* better) {
  siac_element element = data.element;
  element.basis = basis;
  const siac_coefficients view = ViewOf(data);
  double factor = -1;
  Must(siac_inspect_reading, &data.grid, &element, &view, 1e-16, better, &factor);
  siac_order order = SIAC_ORDER_EXPECTED;
  double orderFactor = -1;
  Must(siac_inspect_order, &data.grid, &element, &view, 1e-16, &order, &orderFactor);
  return std::max(factor, orderFactor);
}

dg::Functions WaveTimes(double scale) {
  return {[scale](const double* x, double) { return scale * std::sin(2 * dg::Pi * x[0] + x[1]); }};
}

TEST(Inspect, NamesTheRightBasis) {
  for (const double scale : {1e-200, 1e200}) {
    const dg::Data data =
        dg::Project(dg::Cube(2, 12, 0, 1, false), siac_element_defaults(2), WaveTimes(scale));
    for (int basis = 1; siac_basis_name(basis); ++basis) {
      siac_element better = siac_element_defaults(0);
      EXPECT_GT(DoubtIn(data, siac_basis(basis), &better), 10) << siac_basis_name(basis);
      EXPECT_EQ(better.basis, SIAC_BASIS_LEGENDRE);
      EXPECT_EQ(better.degree[1], 2);
    }
  }
}

// Rough, sparse, barely resolved and discontinuous fields, with components of unlike sizes.
dg::Data AwkwardData(int trial, std::mt19937& random) {
  const int dimension = 1 + trial % 2;
  const siac_grid grid = dg::Cube(dimension, 2 + random() % (dimension == 1 ? 40 : 9), 0, 1, false);
  const siac_element element = siac_element_defaults(random() % 4);
  const int kind = trial / 2 % 5;
  std::uniform_real_distribution<> uniform;
  dg::Functions functions(1 + random() % 3);
  for (dg::Function& function : functions) {
    const double frequency = 2 * uniform(random) * grid.elements[0];
    const double place = uniform(random);
    const double size = std::pow(100, uniform(random));
    function = [=](const double* x, double) {
      const double s = x[0] + 0.3 * x[1] - place;
      return size * (kind == 0 ? std::sin(frequency * s) : (kind == 1 ? s > 0 : 0));
    };
  }
  dg::Data data = dg::Project(grid, element, functions);
  for (double& coefficient : data.coefficients) {
    coefficient += kind == 2 ? uniform(random) - 0.5 : (kind == 3 ? uniform(random) : 0);
  }
  data.coefficients[random() % data.coefficients.size()] += kind == 4;
  return data;
}

TEST(Inspect, DoubtsNoRightReading) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 400; ++trial) {
    const dg::Data data = AwkwardData(trial, random);
    siac_element better = siac_element_defaults(0);
    EXPECT_EQ(DoubtIn(data, SIAC_BASIS_LEGENDRE, &better), 0)
        << "trial " << trial << " prefers degree " << better.degree[0] << ", "
        << siac_basis_name(better.basis);
  }
}

TEST(Inspect, JudgesTheSeamOfEachAxis) {
  const dg::Data data =
      dg::Project(dg::Cube(2, 12, 0, 1, true), siac_element_defaults(1), WaveTimes(1));
  const siac_coefficients view = ViewOf(data);
  std::array<siac_seam, 3> seams{};
  Must(siac_inspect_seams, &data.grid, &data.element, &view, 1e-16, seams.data());
  EXPECT_EQ(seams, (std::array{SIAC_SEAM_SMOOTH, SIAC_SEAM_BROKEN, SIAC_SEAM_UNCLEAR}));
}

TEST(Inspect, TellsKinksWithoutJumpsFromDGDataAndFromOnePolynomial) {
  const auto isContinuous = [](const dg::Function& function) {
    const dg::Data data =
        dg::Project(dg::Cube(1, 8, -1, 1, false), siac_element_defaults(1), {function});
    const siac_coefficients view = ViewOf(data);
    int continuous = -1;
    Must(siac_inspect_continuity, &data.grid, &data.element, &view, 1e-16, &continuous);
    return continuous;
  };
  EXPECT_TRUE(isContinuous([](const double* x, double) { return std::abs(x[0]); }));
  EXPECT_FALSE(isContinuous([](const double* x, double) { return x[0]; }));
  EXPECT_FALSE(isContinuous([](const double* x, double) { return std::sin(x[0]); }));
}

} // namespace

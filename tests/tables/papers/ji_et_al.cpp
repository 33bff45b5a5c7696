// Ji, van Slingerland, Ryan and Vuik, Math. Comp. 83 (2014), section 6.
#include "errors.h"

#include <algorithm>
#include <complex>

namespace tables {
namespace {

using Complex = std::complex<double>;

// The paper's theta: the polynomial of degree 2k + 3 that rises most flatly from 0 to 1.
double Theta(int k, double t) {
  const int degree = 2 * k + 3;
  double sum = 0;
  double binomial = 1;
  for (int j = 0; j <= k + 1; ++j) {
    sum += binomial * std::pow(t, degree - j) * std::pow(1 - t, j);
    binomial *= (degree - j) / (j + 1.0);
  }
  return sum;
}

// Position Dependent in 1D, but with its blend `delay` x k elements further from the walls.
Values BlendLater(double delay, const dg::Data& lines, const Points& points) {
  const int k = lines.element.degree[0];
  siac_plan_options options = siac_plan_options_defaults();
  options.method = SIAC_METHOD_SIAC;
  options.boundary = SIAC_BOUNDARY_ONE_SIDED;
  const Values narrow = Evaluate(options, lines, 0, points);
  options.spline_count = 4 * k + 1;
  Values values = Evaluate(options, lines, 0, points);
  for (size_t i = 0; i < values.size(); ++i) {
    const double x = points[i / lines.components][0];
    const double fromWall = (1 - std::abs(x)) * static_cast<double>(lines.grid.elements[0]) / 2;
    const double t = (fromWall - (3 * k + 1) / 2.0 - delay * k) / 2;
    values[i] += Theta(k, std::clamp(t, 0.0, 1.0)) * (narrow[i] - values[i]);
  }
  return values;
}

// That filter along x and then along y, with the other axis's numbers as components.
Values BlendLaterIn2D(double delay, const dg::Data& data, const Points& points) {
  const int n = static_cast<int>(data.grid.elements[0]);
  const int modes = data.element.degree[0] + 1;
  const siac_grid axis = dg::Cube(1, n, -1, 1, false);
  const siac_element element = siac_element_defaults(modes - 1);
  Points along(std::lround(std::sqrt(points.size())));
  for (size_t i = 0; i < along.size(); ++i) {
    along[i] = {points[i][0]};
  }
  int count = modes * (modes + 1) / 2;
  std::vector<int> degrees(3 * count);
  siac_error error{};
  dg::Check(siac_element_modes(&data.element, 2, &count, degrees.data(), &error), error);
  dg::Data rows(axis, element, n * modes);
  for (int i = 0; i < n * n * count; ++i) {
    const int* degree = &degrees[3 * (i % count)];
    const int component = i / count / n * modes + degree[1];
    rows.coefficients[(i / count % n * rows.components + component) * modes + degree[0]] =
        data.coefficients[i];
  }
  const Values halfway = BlendLater(delay, rows, along);
  dg::Data columns(axis, element, along.size());
  for (size_t i = 0; i < halfway.size(); ++i) {
    columns.coefficients[(i / modes % n * along.size() + i / modes / n) * modes + i % modes] =
        halfway[i];
  }
  return BlendLater(delay, columns, along);
}

// The velocity is, up to signs, the product of z - a over the roots and of conj(z) - b over the
// conjugated ones.
Values Field(const Row& row, const std::vector<Complex>& roots,
             const std::vector<Complex>& conjugated) {
  const bool imaginary = row.Integer("component") == 1;
  Measurement measurement{{[&](const double* p, double) {
    Complex product = 1;
    for (const Complex& root : roots) {
      product *= Complex(p[0], p[1]) - root;
    }
    for (const Complex& root : conjugated) {
      product *= Complex(p[0], -p[1]) - root;
    }
    return imaginary ? product.imag() : product.real();
  }}};
  measurement.gaussPoints = 5;
  measurement.boundary = SIAC_BOUNDARY_POSITION_DEPENDENT;
  if (const double delay = row.parameters.at("delay"); delay > 0) {
    measurement.filter = [=](const dg::Data& data, const Points& points) {
      return BlendLaterIn2D(delay, data, points);
    };
  }
  siac_element element = siac_element_defaults(row.Integer("k"));
  element.space = SIAC_SPACE_TOTAL_DEGREE;
  const dg::Data data =
      dg::Project(dg::Cube(2, row.Elements(), -1, 1, false), element, measurement.exact);
  const Norms before = measurement.Before(data);
  const Norms after = measurement.After(data);
  // Their L2 norm is not divided by the square's area, 4.
  return {2 * before.rms, 2 * after.rms, before.largest, after.largest};
}

Values Case1(const Row& row) {
  return Field(row, {{0.74, 0.35}, {0.68, -0.59}, {-0.11, -0.72}},
               {{-0.58, 0.64}, {0.51, -0.27}, {-0.12, 0.84}, {-0.12, 0.84}});
}

Values Case2(const Row& row) {
  return Field(row, {{0.94, 0.15}, {0.09, -0.92}}, {{0.38, 0.39}, {-0.38, 0.84}, {0.71, -0.07}});
}

Values Case3(const Row& row) {
  return Field(row, {{0.74, 0.35}, {0.11, -0.11}, {0.11, -0.11}, {-0.11, 0.72}, {-0.58, 0.64}},
               {{0.51, -0.27}});
}

const Recipe Recipes[] = {
    {"ji-et-al-6.1", Case1}, {"ji-et-al-6.2", Case2}, {"ji-et-al-6.3", Case3}};

} // namespace
} // namespace tables

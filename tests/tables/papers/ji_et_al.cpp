// Ji, van Slingerland, Ryan and Vuik, Math. Comp. 83 (2014), section 6.
#include "errors.h"

#include <complex>

namespace tables {
namespace {

using Complex = std::complex<double>;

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

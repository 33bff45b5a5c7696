// Degrees, projections and cell-centred samples.
#include "support/dg_run.h"
#include "support/status.h"

#include <siac/nodal.h>

#include <gmock/gmock.h>

#include <cmath>
#include <random>

namespace {

// Of 2D Legendre coefficients at the nodes, in the order of siac_nodes.
std::vector<double> ValuesAt(const siac_nodes& nodes, const dg::Data& data) {
  const int size = data.element.degree[0] + 1;
  std::vector<double> values;
  for (size_t first = 0; first < data.coefficients.size(); first += size * size) {
    for (int node = 0; node < nodes.count[0] * nodes.count[1]; ++node) {
      double& value = values.emplace_back();
      for (int mode = 0; mode < size * size; ++mode) {
        value += data.coefficients[first + mode] *
                 std::legendre(mode % size, nodes.position[0][node % nodes.count[0]]) *
                 std::legendre(mode / size, nodes.position[1][node / nodes.count[0]]);
      }
    }
  }
  return values;
}

dg::Data RandomPolynomials(int degree, double scale, int components = 2) {
  dg::Data data(dg::Cube(2, 3, 0, 1, false), siac_element_defaults(degree), components);
  std::mt19937 random(degree);
  for (double& coefficient : data.coefficients) {
    coefficient = scale * std::normal_distribution<>()(random);
  }
  return data;
}

TEST(Nodal, FindsTheDegreeAndTheCoefficientsAtAnyScale) {
  for (const auto& [degree, count] : {std::pair{0, 3}, {1, 2}, {2, 4}, {3, 8}, {5, 33}, {12, 20}}) {
    for (const double scale : {1e-250, 1.0, 1e250}) {
      const dg::Data data = RandomPolynomials(degree, scale);
      const siac_nodes nodes = siac_nodes_defaults(count);
      const std::vector<double> values = ValuesAt(nodes, data);
      siac_coefficients view = siac_coefficients_defaults(values.data());
      view.components = 2;
      int found = -1;
      Must(siac_nodal_degree, &data.grid, &nodes, &view, 1e-16, nullptr, &found);
      EXPECT_EQ(found, degree) << count << " nodes at " << scale;
      std::vector<double> fitted(data.coefficients.size());
      Must(siac_nodal_project, &data.grid, &nodes, &view, degree, &data.element, fitted.data(),
           nullptr);
      EXPECT_THAT(fitted,
                  testing::Pointwise(testing::DoubleNear(1e-10 * scale), data.coefficients));
    }
  }
}

TEST(Nodal, ExcusesArithmeticInFloatsOnlyBelowACliff) {
  const dg::Functions wave{[](const double* x, double) { return std::sin(3 * x[0] + 2 * x[1]); }};
  const siac_nodes nodes = siac_nodes_defaults(4);
  const auto degreeOf = [&](int degree, int elements, double noise) {
    const dg::Data data =
        dg::Project(dg::Cube(2, elements, 0, 1, false), siac_element_defaults(degree), wave);
    std::vector<double> values = ValuesAt(nodes, data);
    std::mt19937 random(1);
    for (double& value : values) {
      value += std::uniform_real_distribution<>(-noise, noise)(random);
    }
    const siac_coefficients view = siac_coefficients_defaults(values.data());
    int found = -1;
    Must(siac_nodal_degree, &data.grid, &nodes, &view, 6e-8, nullptr, &found);
    return found;
  };
  EXPECT_EQ(degreeOf(1, 20, 3e-7), 1);
  EXPECT_EQ(degreeOf(3, 64, 0), 3); // its cubic modes are no larger than that noise
}

TEST(Nodal, DetectsAndRegroupsCellCentredSamples) {
  const dg::Data data = RandomPolynomials(2, 1, 1);
  const siac_nodes nodes = siac_nodes_defaults(6);
  const std::vector<double> grouped = ValuesAt(nodes, data);
  std::vector<double> samples;
  for (int j = 0; j < 18; ++j) {
    for (int i = 0; i < 18; ++i) {
      samples.push_back(grouped[(j / 6 * 3 + i / 6) * 36 + j % 6 * 6 + i % 6]);
    }
  }
  const siac_grid cells = dg::Cube(2, 18, 0, 1, false);
  const siac_coefficients view = siac_coefficients_defaults(samples.data());
  int found = 0;
  Must(siac_samples_detect, &cells, &view, 1e-16, &found);
  EXPECT_EQ(found, 6);
  std::vector<double> gathered(grouped.size());
  Must(siac_samples_gather, &cells, &view, 6, gathered.data(), nullptr);
  EXPECT_EQ(gathered, grouped);
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "4 samples", siac_samples_gather, &cells, &view, 4,
                    gathered.data(), nullptr));
}

TEST(Nodal, RecognisesTheNodesOfABasis) {
  siac_nodes nodes = siac_nodes_defaults(3);
  siac_basis basis = SIAC_BASIS_LEGENDRE;
  EXPECT_FALSE(siac_nodes_basis(&nodes, 1, &basis));
  nodes.position[0][0] = -std::sqrt(0.6);
  nodes.position[0][2] = std::sqrt(0.6);
  EXPECT_TRUE(siac_nodes_basis(&nodes, 1, &basis));
  EXPECT_EQ(basis, SIAC_BASIS_GAUSS_NODES);
  EXPECT_FALSE(siac_nodes_basis(&nodes, 2, &basis));
}

} // namespace

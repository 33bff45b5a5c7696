// The filter against its transfer function.
#include "fem/filtering.h"

namespace fem {
namespace {

// What linear elements of length h make of k^2.
double DiscreteSquare(double k, double h) {
  return 6.0 / (h * h) * (1.0 - std::cos(k * h)) / (2.0 + std::cos(k * h));
}

// A product of waves sin(k x + phase) is an eigenfunction of multilinear elements.
void ExpectTransfer(int dimension, int halfWaves, double phase, bool periodic,
                    siac_differential_boundary boundary) {
  std::vector<Edges> axes{EvenEdges(8, 1.0), EvenEdges(11, 2.0), EvenEdges(7, 0.5)};
  axes.resize(dimension);
  BoxMesh mesh(Cubes[dimension - 1], axes);
  mesh.Periodic.fill(periodic);
  Values mode(mesh.NodeCount(), 1.0);
  double square = 0.0;
  for (int axis = 0; axis < dimension; ++axis) {
    const double k = halfWaves * M_PI / axes[axis].back();
    square += DiscreteSquare(k, axes[axis][1]);
    for (size_t node = 0; node < mode.size(); ++node) {
      mode[node] *= std::sin(k * mesh.Coordinates[3 * node + axis] + phase);
    }
  }
  const siac_differential_options options = Options(0.07, boundary);
  const double gain = 1.0 / (1.0 + options.radius * options.radius * square);
  for (const Filter& filter : {OnMesh(mesh, options), OnGrid(axes, mesh.Periodic, true, options),
                               OnGrid(axes, mesh.Periodic, false, options)}) {
    for (int order : {0, 1, 2, 7}) {
      const Split split = Apply(filter, mode, order);
      const double lost = std::pow(1.0 - gain, order + 1);
      EXPECT_LT(Gap(split.Average, mode, gain), 1e-13);
      EXPECT_LT(Gap(split.Deconvolved, mode, 1.0 - lost), 1e-13);
      EXPECT_LT(Gap(split.Fluctuation, mode, lost), 1e-13);
    }
  }
}

TEST(DifferentialTransfer, IsExactOnFourierModes) {
  for (int dimension = 1; dimension <= 3; ++dimension) {
    for (int halfWaves : {1, 3}) {
      SCOPED_TRACE(testing::Message() << dimension << "D, " << halfWaves);
      ExpectTransfer(dimension, 2 * halfWaves, 0.4, true, SIAC_DIFFERENTIAL_ZERO);
      ExpectTransfer(dimension, halfWaves, 0.0, false, SIAC_DIFFERENTIAL_ZERO);
      ExpectTransfer(dimension, halfWaves, 0.0, false, SIAC_DIFFERENTIAL_KEEP_VALUES);
      ExpectTransfer(dimension, halfWaves, M_PI / 2, false, SIAC_DIFFERENTIAL_NATURAL);
    }
  }
}

// The rms error of D_1 G on a mode, against the continuous filter. The mesh is warped inside, so
// that no cube is affine and quadratic cells are curved.
double WarpedError(const CellKind& kind, int elements, siac_differential_boundary boundary) {
  BoxMesh mesh = kind.UnitBox(elements);
  const double phase = boundary == SIAC_DIFFERENTIAL_NATURAL ? M_PI / 2 : 0.0;
  Values mode(mesh.NodeCount(), 1.0);
  for (size_t node = 0; node < mode.size(); ++node) {
    double* at = &mesh.Coordinates[3 * node];
    const double bulge = 0.15 * std::cos(at[0] + 2.0 * at[1] + 3.0 * at[2]);
    for (int axis = 0; axis < kind.Dimension; ++axis) {
      at[axis] += bulge * at[axis] * (1.0 - at[axis]);
      mode[node] *= std::sin(M_PI * at[axis] + phase);
    }
  }
  const double radius = 0.3;
  const double gain = 1.0 / (1.0 + radius * radius * kind.Dimension * M_PI * M_PI);
  const Values result = Apply(OnMesh(mesh, Options(radius, boundary)), mode, 1).Deconvolved;
  double sum = 0.0;
  for (size_t node = 0; node < mode.size(); ++node) {
    sum += std::pow(result[node] - gain * (2.0 - gain) * mode[node], 2);
  }
  return std::sqrt(sum / mode.size());
}

TEST(DifferentialTransfer, ConvergesAtTheOrderOfEveryElement) {
  for (const CellKind& kind : CellKinds) {
    for (siac_differential_boundary boundary : Boundaries) {
      const int coarse = (kind.Dimension == 3 ? 6 : 12) / kind.Degree;
      const double fine = WarpedError(kind, 2 * coarse, boundary);
      EXPECT_GT(std::log2(WarpedError(kind, coarse, boundary) / fine), kind.Degree + 0.6)
          << "type " << kind.Type << ", boundary " << boundary;
    }
  }
}

// G 1 = 1 - cosh((x - 1/2) / radius) / cosh(1 / (2 radius)) when it must vanish at 0 and 1.
TEST(DifferentialTransfer, ZeroBoundaryMakesTheExactLayer) {
  const BoxMesh mesh(SIAC_FE_QUADRATIC_INTERVAL, {EvenEdges(100)});
  const Filter filter = OnMesh(mesh, Options(0.1, SIAC_DIFFERENTIAL_ZERO));
  const Values exact = mesh.Sample(
      [](double x, double, double) { return 1.0 - std::cosh(10.0 * x - 5.0) / std::cosh(5.0); });
  EXPECT_LT(Gap(Apply(filter, Values(exact.size(), 1.0)).Average, exact), 1e-7);
}

TEST(DifferentialTransfer, DeconvolutionIsVanCittertsSum) {
  const BoxMesh mesh = CellKinds[3].UnitBox(4);
  for (siac_differential_boundary boundary : Boundaries) {
    const Filter filter = OnMesh(mesh, Options(0.1, boundary));
    const Values values = Noise(mesh.NodeCount());
    const Values average = Apply(filter, values).Average;
    Values iterate = average;
    for (int order = 0; order <= 4; ++order) {
      EXPECT_LT(Gap(Apply(filter, values, order).Deconvolved, iterate), 1e-13);
      const Values filtered = Apply(filter, iterate).Average;
      for (size_t i = 0; i < iterate.size(); ++i) {
        iterate[i] += average[i] - filtered[i];
      }
    }
  }
}

} // namespace
} // namespace fem

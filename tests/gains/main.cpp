// Solves smooth problems on each kind of mesh, filters them with no settings, and prints the tables
// of gains in docs/methods.md.
#include "face/cases.h"
#include "patch/any_dg.h"
#include "support/schemes.h"

#include <cstdio>
#include <cstdlib>

using namespace solutions;
using face_cases::Channel;
using filtering::Scheme;

namespace {

struct Quadrature {
  std::vector<Point> points;
  Values weights;
};

// Of a field's values and of its gradient.
using Pair = std::array<double, 2>;

struct Row {
  const char* mesh;
  const char* scheme;
  bool tunedOn; // whether Adaptive's thresholds were set on this kind of mesh and scheme
  std::function<Pair(int degree)> gains;
};

Quadrature Integrating(const AnyMesh& mesh, int degree) {
  const Rule rule = GaussRule(mesh.elements[0].shape, degree + 3);
  Quadrature all;
  for (const Element& element : mesh.elements) {
    for (size_t q = 0; q < rule.points.size(); ++q) {
      const LocalMap map(mesh, element, rule.points[q]);
      all.points.push_back(map.x);
      all.weights.push_back(rule.weights[q] * map.measure);
    }
  }
  return all;
}

// The input's L2 errors over the result's.
Pair Gains(const Quadrature& rule, const Function& exact,
           const std::function<Results(siac_method)>& evaluate) {
  const std::array fields{evaluate(SIAC_METHOD_UNFILTERED), evaluate(SIAC_METHOD_ADAPTIVE)};
  Pair values{};
  Pair gradients{};
  for (size_t i = 0; i < rule.points.size(); ++i) {
    const Point& x = rule.points[i];
    const Point slope{Derivative(exact, x, 0), Derivative(exact, x, 1), Derivative(exact, x, 2)};
    for (int after = 0; after < 2; ++after) {
      const double* gradient = &fields[after].gradient[3 * i];
      const Point miss = Moved({gradient[0], gradient[1], gradient[2]}, -1, slope);
      values[after] += rule.weights[i] * std::pow(fields[after].value[i] - exact(x), 2);
      gradients[after] += rule.weights[i] * Inner(miss, miss);
    }
  }
  return {std::sqrt(values[0] / values[1]), std::sqrt(gradients[0] / gradients[1])};
}

// By the solvers of the Adaptive suite, on n x n squares of size 1.
auto OnSquares(Scheme scheme, int n, filtering::Shape shape = filtering::Shape::Product) {
  return [=](int degree) {
    filtering::Solution solution = Solve(scheme, {2, degree, shape, 1.0 * n, false, 5.3});
    const Quadrature rule = Integrating(
        AnyMesh::Grid(Quadrilateral, n).Move([&](Point x) { return Moved({}, n, x); }), degree);
    const Function exact = [&](Point x) { return solution.exact({x[0], x[1], 0}, 0); };
    const datasets::Dataset dataset = datasets::Holding(solution.problem);
    datasets::Interpret(dataset, degree);
    return Gains(rule, exact, [&](siac_method method) {
      const siac_plan_options options = Method(method);
      Results results;
      const siac_outputs outputs = results.Outputs(rule.points.size(), 1, 1, false);
      Must(siac_dataset_evaluate, dataset.get(), 0, &options, rule.points.size(),
           reinterpret_cast<const double*>(rule.points.data()), &outputs, nullptr, nullptr);
      return results;
    });
  };
}

auto OnMesh(const AnyMesh& mesh, bool poisson = false, const Function& exact = Wave) {
  return [=](int degree) {
    // Linear cells would lose the curves; the filter finds the true degree.
    const AnyCells cells = Write(mesh, std::max(degree, 2));
    const Solution solution(cells, AnyDg(mesh, degree, poisson, exact).AtPointsOf(cells));
    const Quadrature rule = Integrating(mesh, degree);
    const bool flat = FactsOf(mesh.elements[0].shape).dimension == 2;
    return Gains(
        rule, [&](Point x) { return exact({x[0], x[1], flat ? 0 : x[2]}); },
        [&](siac_method method) { return solution.Probe(rule.points, method, 1); });
  };
}

Point Bent(Point x) {
  return {x[0] + 0.3 * x[1] * x[1], x[1] - 0.3 * x[0] * x[0], 0};
}

double WaveAndFront(Point x) {
  return Wave(x) + std::tanh(16 * (x[1] - 0.5 * x[0] - 0.62));
}

std::vector<Row> Rows() {
  const char* const upwind = "steady upwind";
  const char* const penalty = "Poisson, interior penalty";
  const char* const front = "steady upwind, with a front";
  return {{"16² squares", upwind, true, OnMesh(AnyMesh::Grid(Quadrilateral, 16))},
          {"32² squares", upwind, true, OnSquares(Scheme::SteadyUpwind, 32)},
          {"16² squares", front, true,
           OnSquares(Scheme::SteadyUpwind, 16, filtering::Shape::ProductAndFront)},
          {"16² squares", "advection, upwind", true, OnSquares(Scheme::Upwind, 16)},
          {"16² squares", "advection, central", true, OnSquares(Scheme::Central, 16)},
          {"16² squares", "advection, Lobatto collocation", false, OnSquares(Scheme::Lobatto, 16)},
          {"16² squares", "Burgers, smooth", false, OnSquares(Scheme::Burgers, 16)},
          {"16² squares", penalty, true, OnSquares(Scheme::InteriorPenalty, 16)},
          {"16² squares", "Poisson, LDG", false, OnSquares(Scheme::Ldg, 16)},
          {"16² squares, halved", upwind, false, OnMesh(AnyMesh::Grid(Triangle, 16))},
          {"512 triangles", upwind, true, OnMesh(Rough(Triangle, 16))},
          {"512 triangles", front, true, OnMesh(Rough(Triangle, 16), false, WaveAndFront)},
          {"512 triangles", penalty, true, OnMesh(Rough(Triangle, 16), true)},
          {"512 curved triangles", upwind, true, OnMesh(Rough(Triangle, 16).Bend(Bent))},
          {"256 quadrilaterals", upwind, true, OnMesh(Rough(Quadrilateral, 16))},
          {"16² squares, partly refined", upwind, true, OnMesh(Refined(Quadrilateral, 16))},
          {"12³ cubes", upwind, false, OnMesh(AnyMesh::Grid(Hexahedron, 12))},
          {"3,072 tetrahedra", upwind, true, OnMesh(Rough(Tetrahedron, 8))},
          {"1,000 hexahedra", upwind, false, OnMesh(Rough(Hexahedron, 10))},
          {"1,000 hexahedra in a channel", upwind, false, OnMesh(Channel(Hexahedron, 10))}};
}

// The wave is the shorter the higher the degree, so that the error stays far above rounding.
Function Shortened(int degree) {
  return [factor = (degree - 1) / 2.0](Point x) { return Wave({factor * x[0], factor * x[1], 0}); };
}

// Forty waves with a spectrum of -5/3. The shortest has about ten nodes on a mesh of 8 x 8.
Function Broadband(int degree) {
  const Values draws = face_cases::Noise(80, 7);
  std::vector<std::array<double, 4>> waves;
  for (int i = 0; i < 40; ++i) {
    const double number = 3 * std::pow(1.6 * (degree + 1), i / 39.0);
    const double angle = 2 * M_PI * draws[i];
    waves.push_back({number * std::cos(angle), number * std::sin(angle), 2 * M_PI * draws[40 + i],
                     1 / std::cbrt(number)});
  }
  return [waves](Point x) {
    double sum = 0;
    for (const auto& [a, b, phase, amplitude] : waves) {
      sum += amplitude * std::sin(a * x[0] + b * x[1] + phase);
    }
    return sum;
  };
}

std::vector<Row> HighRows() {
  const std::pair<const char*, AnyMesh> meshes[] = {
      {"8² squares", AnyMesh::Grid(Quadrilateral, 8)},
      {"8² quadrilaterals in a channel", Channel(Quadrilateral, 8)},
      {"8² curved quadrilaterals", AnyMesh::Grid(Quadrilateral, 8).Bend(Bent)},
      {"8² irregular quadrilaterals", Rough(Quadrilateral, 8)}};
  std::vector<Row> rows;
  for (const auto& [name, mesh] : meshes) {
    for (const bool broad : {false, true}) {
      rows.push_back({name, broad ? "steady upwind, broadband" : "steady upwind", true,
                      [broad, copy = mesh](int degree) {
                        return OnMesh(copy, false, (broad ? Broadband : Shortened)(degree))(degree);
                      }});
    }
  }
  return rows;
}

// Two significant digits, without an exponent.
std::string Rounded(double gain) {
  std::array<char, 32> text{};
  (void)std::snprintf(text.data(), text.size(), "%.1e", gain);
  const double rounded = std::strtod(text.data(), nullptr);
  (void)std::snprintf(text.data(), text.size(), "%.*f", (rounded < 1) + (rounded < 10), rounded);
  return text.data();
}

// Prints the rows whose mesh or scheme holds one of the words, if any are given, and counts them.
int PrintTable(const std::vector<Row>& rows, const std::array<int, 3>& degrees,
               const std::vector<std::string>& words) {
  int printed = 0;
  for (const Row& row : rows) {
    const std::string name = std::string(row.mesh) + ", " + row.scheme;
    const auto holds = [&](const std::string& word) {
      return name.find(word) != std::string::npos;
    };
    if (!words.empty() && std::none_of(words.begin(), words.end(), holds)) {
      continue;
    }
    if (printed++ == 0) {
      std::printf("| mesh | scheme | tuned on | k = %d | k = %d | k = %d |\n"
                  "| --- | --- | --- | --- | --- | --- |\n",
                  degrees[0], degrees[1], degrees[2]);
    }
    std::printf("| %s | %s | %s |", row.mesh, row.scheme, row.tunedOn ? "yes" : "no");
    for (const int degree : degrees) {
      const Pair gains = row.gains(degree);
      std::printf(" %s (%s) |", Rounded(gains[0]).c_str(), Rounded(gains[1]).c_str());
    }
    std::printf("\n");
    (void)std::fflush(stdout);
  }
  std::printf("%s", printed > 0 ? "\n" : "");
  return printed;
}

} // namespace

int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  const int low = PrintTable(Rows(), {1, 2, 3}, words);
  if (PrintTable(HighRows(), {3, 5, 7}, words) == 0 && low == 0) {
    std::printf("Usage: tools/gains [TEXT...]\nPrints every row of the tables, or those whose mesh "
                "or scheme holds one of the texts, such as 'triangles' or 'Poisson'.\n");
    return words[0] == "--help" ? 0 : 2;
  }
  return 0;
} catch (const std::exception& failure) {
  (void)std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}

// DG data on meshes of any shape, and what a dataset makes of them. Nothing here uses the library's
// own polynomials or quadrature.
#ifndef SIAC_TESTS_SOLUTIONS_H
#define SIAC_TESTS_SOLUTIONS_H

#include "dataset/datasets.h"
#include "mesh/any_cells.h"

namespace solutions {

using namespace written;
using Values = std::vector<double>;
using Matrix = std::vector<Values>;
using Function = std::function<double(Point)>;

inline double Wave(Point x) {
  return std::sin(5 * x[0] + 0.3) * std::cos(4 * x[1] - 0.2) * std::cos(3 * x[2]);
}

inline double Dot(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline double Rms(const Values& values) {
  return std::sqrt(Dot(values, values) / static_cast<double>(values.size()));
}

inline Values Minus(Values a, const Values& b) {
  std::transform(a.begin(), a.end(), b.begin(), a.begin(), std::minus<>());
  return a;
}

inline double Largest(const Values& values) {
  double largest = 0;
  for (const double value : values) {
    largest = std::abs(value) <= largest || std::isnan(largest) ? largest : std::abs(value);
  }
  return largest;
}

inline Values At(const Function& f, const std::vector<Point>& points) {
  Values values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), f);
  return values;
}

struct Rule {
  std::vector<Point> points;
  Values weights; // they sum to 1
};

// Gauss's, with n points an axis, collapsed onto the simplex.
inline Rule GaussRule(Shape shape, int n) {
  Matrix line;
  for (int i = 0; i < n; ++i) {
    double x = std::cos(M_PI * (i + 0.75) / (n + 0.5));
    double slope = 1;
    for (int step = 0; step < 8; ++step) {
      slope = n * (std::legendre(n - 1, x) - x * std::legendre(n, x)) / (1 - x * x);
      x -= std::legendre(n, x) / slope;
    }
    line.push_back({(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)});
  }
  Rule rule;
  const ShapeFacts& facts = FactsOf(shape);
  for (const Place& at : Boxes(facts.dimension, {n, n, n})) {
    Point& xi = rule.points.emplace_back();
    double& weight = rule.weights.emplace_back(1);
    for (int axis = 0; axis < facts.dimension; ++axis) {
      const bool collapsed = axis < facts.simplexAxes;
      const double length = collapsed ? 1 - xi[0] - xi[1] : 1;
      xi[axis] = length * line[at[axis]][0];
      weight *= length * line[at[axis]][1] * (collapsed ? axis + 1 : 1);
    }
  }
  return rule;
}

// The powers of the shape's usual space, by increasing total degree.
inline std::vector<Place> Powers(Shape shape, int degree) {
  std::vector<Place> powers;
  for (int total = 0; total <= 3 * degree; ++total) {
    for (const Place& p : Boxes(FactsOf(shape).dimension, {degree + 1, degree + 1, degree + 1})) {
      if (p[0] + p[1] + p[2] == total &&
          std::accumulate(p.begin(), p.begin() + FactsOf(shape).simplexAxes, 0) <= degree) {
        powers.push_back(p);
      }
    }
  }
  return powers;
}

inline Matrix Monomials(const std::vector<Place>& powers, const std::vector<Point>& points,
                        const Point& origin) {
  Matrix table;
  for (const Place& p : powers) {
    table.push_back(At(
        [&](Point x) {
          return std::pow(x[0] - origin[0], p[0]) * std::pow(x[1] - origin[1], p[1]) *
                 std::pow(x[2] - origin[2], p[2]);
        },
        points));
  }
  return table;
}

// Gram-Schmidt under weights on the first entries of each line. Any later ones are carried along.
inline Matrix Orthonormal(Matrix lines, const Values& weights) {
  const auto product = [&](const Values& a, const Values& b) {
    double sum = 0;
    for (size_t i = 0; i < weights.size(); ++i) {
      sum += weights[i] * a[i] * b[i];
    }
    return sum;
  };
  for (size_t i = 0; i < lines.size(); ++i) {
    for (size_t j = 0; j < 2 * i; ++j) {
      const double part = product(lines[i], lines[j % i]);
      for (size_t at = 0; at < lines[i].size(); ++at) {
        lines[i][at] -= part * lines[j % i][at];
      }
    }
    const double norm = std::sqrt(product(lines[i], lines[i]));
    for (double& entry : lines[i]) {
      entry /= norm;
    }
  }
  return lines;
}

// The weighted least-squares fit of values by lines, at those lines' later entries.
inline Values Fitted(const Matrix& orthonormal, const Values& weights, Values values) {
  std::transform(values.begin(), values.end(), weights.begin(), values.begin(),
                 std::multiplies<>());
  Values fit(orthonormal[0].size() - weights.size());
  for (const Values& line : orthonormal) {
    const double part = Dot(values, line);
    for (size_t at = 0; at < fit.size(); ++at) {
      fit[at] += part * line[weights.size() + at];
    }
  }
  return fit;
}

inline std::vector<Point> InSpace(const AnyMesh& mesh, const Element& element,
                                  std::vector<Point> points) {
  for (Point& x : points) {
    x = mesh.bend(element.At(x));
  }
  return points;
}

// Gauss points of every element.
inline std::vector<Point> InnerPoints(const AnyMesh& mesh, int n) {
  std::vector<Point> all;
  for (const Element& element : mesh.elements) {
    const std::vector<Point> own = InSpace(mesh, element, GaussRule(element.shape, n).points);
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

// The projection of f in each reference cell, at the cells' points. An element's own order is its
// degree.
inline Values Projected(const AnyMesh& mesh, const AnyCells& cells, int meshDegree,
                        const Function& f) {
  std::map<std::pair<Shape, int>, std::pair<Rule, Matrix>> kept;
  Values values;
  for (auto first = cells.elementOf.begin(); first != cells.elementOf.end();) {
    const auto end = std::upper_bound(first, cells.elementOf.end(), *first);
    const Element& element = mesh.elements[*first];
    const int degree = element.order > 0 ? element.order : meshDegree;
    auto& [rule, basis] = kept[{element.shape, degree}];
    if (basis.empty()) {
      rule = GaussRule(element.shape, degree + 4);
      std::vector<Point> points = rule.points;
      const auto nodes = cells.reference.begin() + (first - cells.elementOf.begin());
      points.insert(points.end(), nodes, nodes + (end - first));
      basis = Orthonormal(Monomials(Powers(element.shape, degree), points, {0.4, 0.4, 0.4}),
                          rule.weights);
    }
    const Values own = Fitted(basis, rule.weights, At(f, InSpace(mesh, element, rule.points)));
    values.insert(values.end(), own.begin(), own.end());
    first = end;
  }
  return values;
}

inline Values Interpolated(const AnyCells& cells, const std::vector<Function>& components) {
  Values values;
  for (int64_t point = 0; point < cells.PointCount(); ++point) {
    for (const Function& f : components) {
      values.push_back(f(cells.PointAt(point)));
    }
  }
  return values;
}

inline siac_plan_options Method(siac_method method) {
  siac_plan_options options = siac_plan_options_defaults();
  options.method = method;
  options.samples_per_element = 3;
  return options;
}

struct Results {
  Values value, gradient, hessian, weight, error;
  std::vector<unsigned char> inside;

  siac_outputs Outputs(size_t points, int components, int order, bool errors) {
    siac_outputs outputs = siac_outputs_defaults();
    const auto place = [&](Values& values, int width) {
      values.assign(points * width, NAN);
      return width > 0 ? values.data() : nullptr;
    };
    outputs.value = place(value, components);
    outputs.gradient = place(gradient, order > 0 ? 3 * components : 0);
    outputs.hessian = place(hessian, order > 1 ? 9 * components : 0);
    outputs.weight = place(weight, 1);
    outputs.error = place(error, errors ? components : 0);
    return outputs;
  }
};

struct Sampled : Cells, Results {
  std::vector<Point> Points() const {
    std::vector<Point> list(points.size() / 3);
    std::copy(points.begin(), points.end(), reinterpret_cast<double*>(list.data()));
    return list;
  }
};

// An interpreted dataset with one array, 'u'.
class Solution {
public:
  Solution(AnyCells given, Values numbers, const siac_peers* peers = nullptr,
           std::vector<unsigned char> skips = {}, const siac_input_options* input = nullptr)
      : cells(std::move(given)), values(std::move(numbers)), skipped(std::move(skips)) {
    Must(siac_dataset_set_peers, dataset.get(), peers);
    Load(input);
  }
  Solution(const AnyMesh& mesh, int degree, const Function& f)
      : cells(Write(mesh, std::max(degree, 1))), values(Projected(mesh, cells, degree, f)) {
    Load();
  }

  // As for another time step.
  void Load(const siac_input_options* input = nullptr) {
    const bool atPoints = values.size() != cells.types.size();
    components = atPoints ? static_cast<int>(values.size() / cells.PointCount()) : 1;
    siac_cells view = cells.View();
    view.skipped = skipped.empty() ? nullptr : skipped.data();
    siac_dataset_clear(dataset.get(), 0);
    Must(siac_dataset_add_cells, dataset.get(), &view);
    datasets::AddArray(dataset, "u", values, components,
                       atPoints ? SIAC_CENTRING_POINTS : SIAC_CENTRING_CELLS);
    Must(siac_dataset_interpret, dataset.get(), input, &execution);
  }

  Results Probe(const std::vector<Point>& points, const siac_plan_options& options,
                int order = 0) const {
    Results results;
    const siac_outputs outputs =
        results.Outputs(points.size(), components, order, options.keep_error_estimate);
    results.inside.resize(points.size());
    Must(siac_dataset_evaluate, dataset.get(), 0, &options, points.size(),
         reinterpret_cast<const double*>(points.data()), &outputs, results.inside.data(),
         &execution);
    return results;
  }
  Results Probe(const std::vector<Point>& points, siac_method method = SIAC_METHOD_ADAPTIVE,
                int order = 0) const {
    return Probe(points, Method(method), order);
  }

  Sampled Sample(const siac_plan_options& options, int order = 0) const {
    Sampled grid;
    std::array<int64_t, 3> counts{};
    const int m = options.samples_per_element;
    Must(siac_dataset_count_cells, dataset.get(), m, counts.data(), &execution);
    grid.points.resize(3 * counts[0]);
    grid.offsets.resize(counts[1] + 1);
    grid.types.resize(counts[1]);
    grid.connectivity.resize(counts[2]);
    Must(siac_dataset_write_cells, dataset.get(), m, grid.points.data(), grid.offsets.data(),
         grid.connectivity.data(), grid.types.data(), &execution);
    const siac_outputs outputs =
        grid.Outputs(counts[0], components, order, options.keep_error_estimate);
    Must(siac_dataset_sample, dataset.get(), 0, &options, nullptr,
         counts[0] > 0 ? &outputs : nullptr, &execution);
    return grid;
  }

  double Error(const Function& exact, const std::vector<Point>& points, siac_method method) const {
    const Results results = Probe(points, method);
    EXPECT_EQ(std::count(results.inside.begin(), results.inside.end(), 0), 0);
    return Rms(Minus(results.value, At(exact, points)));
  }

  // The input's error over the default's.
  double Gain(const Function& exact, const std::vector<Point>& points) const {
    return Error(exact, points, SIAC_METHOD_UNFILTERED) /
           Error(exact, points, SIAC_METHOD_ADAPTIVE);
  }

  AnyCells cells;
  Values values;
  std::vector<unsigned char> skipped;
  int components = 1;
  siac_execution execution = siac_execution_defaults();
  datasets::Dataset dataset = datasets::Empty();
};

inline AnyMesh Rough(Shape shape, int n) {
  return AnyMesh::Grid(shape, n).Jiggle(0.2 / n);
}

// Triangles beside quadrilaterals, or wedges beside hexahedra.
inline AnyMesh Mixed(Shape left, Shape right, int n) {
  return AnyMesh::Grid(left, n)
      .Remove([](Point x) { return x[0] > 0.5; })
      .Add(AnyMesh::Grid(right, n).Remove([](Point x) { return x[0] < 0.5; }))
      .Jiggle(0.2 / n);
}

// Two levels of refinement, the finer of them next to the coarsest too.
inline AnyMesh Refined(Shape shape, int n) {
  return AnyMesh::Grid(shape, n)
      .Refine([](Point x) { return x[0] < 0.5 && x[1] < 0.75; })
      .Refine([](Point x) { return x[0] > 0.26 && x[0] < 0.5 && x[1] < 0.24 && x[2] < 0.24; });
}

// Deals the elements out in slanted strips, or at random. The first rank of five gets none.
inline std::vector<unsigned char> SkippedBy(int rank, int ranks, const AnyCells& cells,
                                            bool scattered) {
  std::vector<unsigned char> skipped;
  const int idle = ranks == 5;
  for (size_t cell = 0; cell < cells.types.size(); ++cell) {
    const int element = cells.elementOf[cells.connectivity[cells.offsets[cell]]];
    const Point x =
        cells.PointAt(std::lower_bound(cells.elementOf.begin(), cells.elementOf.end(), element) -
                      cells.elementOf.begin());
    const double place =
        scattered ? std::fmod(element * 0.618, 1) : std::fmod(std::abs(x[0] + 0.2 * x[1]) / 1.3, 1);
    skipped.push_back(idle + static_cast<int>(place * (ranks - idle)) != rank);
  }
  return skipped;
}

} // namespace solutions

#endif

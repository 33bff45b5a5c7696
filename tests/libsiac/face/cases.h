// Meshes and data for the face filter. Nothing here uses the library's polynomials.
#ifndef SIAC_TESTS_FACE_CASES_H
#define SIAC_TESTS_FACE_CASES_H

#include "patch/solutions.h"

#include <utility>

namespace face_cases {

using namespace solutions;

inline Values Edges(int n, const std::function<double(double)>& place) {
  Values edges(n + 1);
  for (int i = 0; i <= n; ++i) {
    edges[i] = place(1.0 * i / n);
  }
  return edges;
}

inline double Even(double s) {
  return s;
}

// Small at both ends, as in a channel.
inline double Clustered(double s) {
  return 0.5 + 0.5 * std::tanh(1.5 * (2 * s - 1)) / std::tanh(1.5);
}

inline double Growing(double s) {
  return std::expm1(1.2 * s) / std::expm1(1.2);
}

inline AnyMesh Channel(Shape shape, int n) {
  return AnyMesh::Grid(shape, n).Move([](Point x) { return Point{x[0], Clustered(x[1]), x[2]}; });
}

// It is quadratic, so that elements of degree 2 have it exactly.
inline Point Bent(Point x) {
  return {x[0] + 0.3 * x[1] * x[1], x[1] - 0.3 * x[0] * x[0], x[2] + 0.2 * x[0] * x[2]};
}

inline Values Noise(size_t count, unsigned seed = 1) {
  std::mt19937 random(seed);
  Values values(count);
  std::generate(values.begin(), values.end(),
                [&] { return static_cast<double>(random()) / 0x1p32; });
  return values;
}

// Renumbers a quadrilateral's or hexahedron's corners by any symmetry of the square or the cube.
inline void TurnAnyWay(Element& element, std::mt19937& random) {
  const ShapeFacts& facts = FactsOf(element.shape);
  Place axes{0, 1, 2};
  std::shuffle(axes.begin(), axes.begin() + facts.dimension, random);
  const unsigned flips = random();
  const Element before = element;
  for (int c = 0; c < facts.corners; ++c) {
    Point xi{};
    for (int axis = 0; axis < facts.dimension; ++axis) {
      xi[axes[axis]] = (facts.nodes[c][axis] > 0) != (flips >> axis & 1);
    }
    element.corners[c] = before.At(xi);
  }
}

inline AnyMesh Scrambled(AnyMesh mesh, unsigned seed = 1) {
  std::mt19937 random(seed);
  std::shuffle(mesh.elements.begin(), mesh.elements.end(), random);
  for (Element& element : mesh.elements) {
    TurnAnyWay(element, random);
  }
  return mesh;
}

// Three quadrilaterals or hexahedra round one vertex or edge, refined twice.
inline AnyMesh ThreeBlocks(Shape shape) {
  const std::vector<Point> corners{{0, 0, 0}, {1, 0, 0}, {0.4, 0.9, 0}};
  const auto mean = [&](std::initializer_list<int> of, double z) {
    Point x{0, 0, z};
    for (const int c : of) {
      x[0] += corners[c % 3][0] / static_cast<double>(of.size());
      x[1] += corners[c % 3][1] / static_cast<double>(of.size());
    }
    return x;
  };
  AnyMesh mesh;
  for (int c = 0; c < 3; ++c) {
    Element& element = mesh.elements.emplace_back(Element{shape, {}});
    for (const double z : shape == Hexahedron ? Values{0, 0.5} : Values{0}) {
      element.corners.insert(element.corners.end(), {mean({c}, z), mean({c, c + 1}, z),
                                                     mean({0, 1, 2}, z), mean({c, c + 2}, z)});
    }
  }
  const auto all = [](Point) { return true; };
  return shape == Hexahedron ? mesh.Refine(all) : mesh.Refine(all).Refine(all);
}

// Legendre coefficients on a rectilinear grid, as the array 'u' of a dataset.
class GridSolution {
public:
  GridSolution(std::vector<Values> axes, const Place& degrees, const std::vector<Function>& parts,
               bool periodic = false)
      : edges(std::move(axes)), degree(degrees), components(static_cast<int>(parts.size())) {
    grid.dimension = static_cast<int>(edges.size());
    for (int axis = 0; axis < grid.dimension; ++axis) {
      grid.elements[axis] = counts[axis] = static_cast<int>(edges[axis].size()) - 1;
      grid.edges[axis] = edges[axis].data();
      grid.periodic[axis] = periodic;
    }
    Project(parts);
    Load();
  }

  // Among peers, the first gives all the data.
  void Load(const siac_peers* peers = nullptr) {
    dataset = datasets::Empty();
    Must(siac_dataset_set_peers, dataset.get(), peers);
    if (!peers || peers->rank == 0) {
      std::string degrees;
      for (int axis = 0; axis < grid.dimension; ++axis) {
        degrees += std::to_string(degree[axis]) + " ";
      }
      Must(siac_dataset_add_grid, dataset.get(), &grid);
      Must(siac_dataset_add_metadata, dataset.get(), "SIAC_Degree", degrees.c_str());
      datasets::AddArray(dataset, "u", data, components * static_cast<int>(Modes().size()));
    }
    Must(siac_dataset_interpret, dataset.get(), nullptr, nullptr);
  }

  GridSolution(const GridSolution& other, const siac_peers* peers)
      : edges(other.edges), degree(other.degree), components(other.components), grid(other.grid),
        counts(other.counts), data(other.data), options(other.options) {
    Load(peers);
  }

  std::vector<Place> Modes() const {
    return Boxes(grid.dimension, {degree[0] + 1, degree[1] + 1, degree[2] + 1});
  }

  Point At(const Place& box, const Point& xi) const {
    Point x{};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      x[axis] = (1 - xi[axis]) * edges[axis][box[axis]] + xi[axis] * edges[axis][box[axis] + 1];
    }
    return x;
  }

  Shape Cube() const { return std::array{Line, Quadrilateral, Hexahedron}[grid.dimension - 1]; }

  std::vector<Point> InnerPoints(int n) const {
    std::vector<Point> points;
    const Rule rule = GaussRule(Cube(), n);
    for (const Place& box : Boxes(grid.dimension, counts)) {
      for (const Point& xi : rule.points) {
        points.push_back(At(box, xi));
      }
    }
    return points;
  }

  Place SampleCounts() const {
    Place samples{1, 1, 1};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      samples[axis] = counts[axis] * options.samples_per_element + 1;
    }
    return samples;
  }

  std::vector<Point> SamplePoints() const {
    std::vector<Point> points;
    const int m = options.samples_per_element;
    for (const Place& sample : Boxes(grid.dimension, SampleCounts())) {
      Place box{};
      Point xi{};
      for (int axis = 0; axis < grid.dimension; ++axis) {
        box[axis] = std::min(sample[axis] / m, counts[axis] - 1);
        xi[axis] = 1.0 * (sample[axis] - box[axis] * m) / m;
      }
      points.push_back(At(box, xi));
    }
    return points;
  }

  Results Probe(const std::vector<Point>& points, int order = 0) const {
    Results results;
    const siac_outputs outputs =
        results.Outputs(points.size(), components, order, options.keep_error_estimate);
    Must(siac_dataset_evaluate, dataset.get(), 0, &options, points.size(),
         reinterpret_cast<const double*>(points.data()), &outputs, nullptr, &execution);
    return results;
  }

  Results Sample(int order = 0, const siac_box* box = nullptr) const {
    const Place all = SampleCounts();
    Results results;
    const siac_outputs outputs = results.Outputs(box ? box->count[0] * box->count[1] * box->count[2]
                                                     : all[0] * all[1] * all[2],
                                                 components, order, options.keep_error_estimate);
    Must(siac_dataset_sample, dataset.get(), 0, &options, box, &outputs, &execution);
    return results;
  }

  double Gain(const Function& exact, const std::vector<Point>& points) {
    const double after = Rms(Minus(Probe(points).value, solutions::At(exact, points)));
    const siac_method method = std::exchange(options.method, SIAC_METHOD_UNFILTERED);
    const double before = Rms(Minus(Probe(points).value, solutions::At(exact, points)));
    options.method = method;
    return before / after;
  }

  std::vector<Values> edges;
  Place degree;
  int components;
  siac_grid grid = siac_grid_defaults();
  Place counts{1, 1, 1};
  Values data;
  siac_plan_options options = siac_plan_options_defaults();
  siac_execution execution = siac_execution_defaults();
  datasets::Dataset dataset = datasets::Empty();

private:
  void Project(const std::vector<Function>& parts) {
    const Rule rule = GaussRule(Cube(), *std::max_element(degree.begin(), degree.end()) + 3);
    Matrix weights;
    for (const Place& mode : Modes()) {
      Values& row = weights.emplace_back(rule.weights);
      for (size_t q = 0; q < row.size(); ++q) {
        for (int axis = 0; axis < grid.dimension; ++axis) {
          row[q] *= (2 * mode[axis] + 1) * std::legendre(mode[axis], 2 * rule.points[q][axis] - 1);
        }
      }
    }
    for (const Place& box : Boxes(grid.dimension, counts)) {
      for (const Function& f : parts) {
        const Values values = solutions::At([&](Point xi) { return f(At(box, xi)); }, rule.points);
        for (const Values& row : weights) {
          data.push_back(Dot(row, values));
        }
      }
    }
  }
};

} // namespace face_cases

#endif

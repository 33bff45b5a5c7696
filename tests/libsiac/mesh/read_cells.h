// A dataset of a solver's cells, and the polynomials that it reads from them.
#ifndef SIAC_TESTS_READ_CELLS_H
#define SIAC_TESTS_READ_CELLS_H

#include "dataset/datasets.h"
#include "mesh/any_cells.h"

#include <gmock/gmock.h>

namespace written {

using Function = std::function<double(Point)>;

inline Point PointOf(const Cells& cells, int64_t point) {
  return {cells.points[3 * point], cells.points[3 * point + 1], cells.points[3 * point + 2]};
}

inline std::vector<double> ValuesAt(const Cells& cells, const Function& u) {
  std::vector<double> values;
  values.reserve(cells.PointCount());
  for (int64_t point = 0; point < cells.PointCount(); ++point) {
    values.push_back(u(PointOf(cells, point)));
  }
  return values;
}

// A polynomial of that total degree, none of whose terms is missing.
inline Function PolynomialOf(int degree) {
  return [=](Point x) { return std::pow(0.3 + 0.6 * x[0] - 0.9 * x[1] + 0.5 * x[2], degree); };
}

// The Gauss-Lobatto nodes in [0, 1], by Newton's method.
inline std::vector<double> LobattoSpacing(int order) {
  std::vector<double> nodes;
  for (int i = 0; i <= order; ++i) {
    double x = -std::cos(M_PI * i / order);
    for (int step = 0; step < 20 && i > 0 && i < order; ++step) {
      x -= (x - std::legendre(order - 1, x) / std::legendre(order, x)) / (order + 1);
    }
    nodes.push_back((x + 1) / 2);
  }
  return nodes;
}

// Points that are scattered through the unit box of that dimension.
inline std::vector<Point> Scattered(int dimension, int count = 100) {
  std::mt19937 random(5);
  std::vector<Point> points(count);
  for (Point& x : points) {
    std::generate_n(x.begin(), dimension, [&] { return static_cast<double>(random()) / 0x1p32; });
  }
  return points;
}

inline Cells WithSharedPoints(const Cells& cells) {
  Cells shared = cells;
  std::map<std::array<int64_t, 3>, int64_t> first;
  for (int64_t& point : shared.connectivity) {
    const Point x = PointOf(cells, point);
    const auto rounded = [&](int i) { return static_cast<int64_t>(std::llround(1e9 * x[i])); };
    point = first.emplace(std::array{rounded(0), rounded(1), rounded(2)}, point).first->second;
  }
  return shared;
}

// Appends cells, with points of their own.
inline void Append(Cells& cells, const Cells& more) {
  for (size_t cell = 0; cell < more.types.size(); ++cell) {
    for (int64_t at = more.offsets[cell]; at < more.offsets[cell + 1]; ++at) {
      cells.connectivity.push_back(cells.PointCount() + more.connectivity[at]);
    }
    cells.EndCell(more.types[cell]);
  }
  cells.points.insert(cells.points.end(), more.points.begin(), more.points.end());
}

struct Reading {
  Cells cells;
  std::vector<double> values;
  siac_cells view = cells.View();
  siac_input_options options = siac_input_options_defaults();
  siac_centring centring = SIAC_CENTRING_POINTS;
  datasets::Dataset dataset = datasets::Empty();

  Reading(Cells given, std::vector<double> at) : cells(std::move(given)), values(std::move(at)) {}
  Reading(const Cells& given, const Function& u) : Reading(given, ValuesAt(given, u)) {}

  Reading& Interpret(const siac_peers* peers = nullptr) {
    dataset = datasets::Empty();
    Must(siac_dataset_set_peers, dataset.get(), peers);
    Must(siac_dataset_add_cells, dataset.get(), &view);
    const int64_t count = centring == SIAC_CENTRING_POINTS ? view.point_count : view.cell_count;
    datasets::AddArray(dataset, "u", values, static_cast<int>(values.size() / count), centring);
    Must(siac_dataset_interpret, dataset.get(), &options, nullptr);
    return *this;
  }

  siac_mesh_kind Kind() const {
    return siac_dataset_kind(dataset.get(), nullptr, nullptr, nullptr);
  }
  int64_t Elements() const {
    int64_t count = 0;
    siac_dataset_kind(dataset.get(), nullptr, &count, nullptr);
    return count;
  }
  int Degree() const { return datasets::Describe(dataset).degree[0]; }
  std::string Warnings() const { return datasets::Warnings(dataset); }
  std::string Said(siac_message_code code) const { return datasets::Said(dataset, code); }

  // NaN outside the mesh.
  std::vector<double> At(const std::vector<Point>& points, siac_method method) const {
    std::vector<double> found(points.size());
    std::vector<unsigned char> inside(points.size());
    siac_plan_options plan = siac_plan_options_defaults();
    plan.method = method;
    siac_outputs outputs = siac_outputs_defaults();
    outputs.value = found.data();
    Must(siac_dataset_evaluate, dataset.get(), 0, &plan, static_cast<int64_t>(points.size()),
         points.data()->data(), &outputs, inside.data(), nullptr);
    for (size_t i = 0; i < found.size(); ++i) {
      found[i] = inside[i] ? found[i] : NAN;
    }
    return found;
  }

  // The largest at the points, and infinite if one is not found.
  double Error(const Function& u, const std::vector<Point>& points,
               siac_method method = SIAC_METHOD_UNFILTERED) const {
    const std::vector<double> found = At(points, method);
    double largest = 0;
    for (size_t i = 0; i < points.size(); ++i) {
      const double error = std::abs(found[i] - u(points[i]));
      largest = std::isnan(error) ? INFINITY : std::max(largest, error);
    }
    return largest;
  }
};

inline auto IsRefusedWith(const std::string& text) {
  return testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(text));
}

} // namespace written

#endif

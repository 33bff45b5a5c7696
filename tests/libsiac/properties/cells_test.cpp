// What must hold of the output's cells, whatever the mesh.
#include "properties/draws.h"
#include "support/processes.h"

#include <gmock/gmock.h>

#include <set>

namespace {

using namespace draws;
using Face = std::vector<Point>;

// By VTK's type. Seen from outside, each runs anticlockwise.
const std::map<int, std::vector<std::vector<int>>>& FacesOfTypes() {
  static const std::map<int, std::vector<std::vector<int>>> faces{
      {3, {{0}, {1}}},
      {5, {{0, 1}, {1, 2}, {2, 0}}},
      {9, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
      {10, {{0, 1, 3}, {1, 2, 3}, {2, 0, 3}, {0, 2, 1}}},
      {12, {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}}},
      {13, {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}},
      {14, {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}}};
  return faces;
}

// What a face adds to its cell's area or volume, by the divergence theorem.
double Share(const Face& face, int dimension) {
  if (dimension == 2) {
    return (face[0][0] * face[1][1] - face[0][1] * face[1][0]) / 2;
  }
  double sum = 0;
  for (size_t i = 0; i < face.size(); ++i) {
    const Point& a = face[i];
    const Point& b = face[(i + 1) % face.size()];
    for (const Point& c : face) {
      sum += c[0] * (a[1] * b[2] - a[2] * b[1]) + c[1] * (a[2] * b[0] - a[0] * b[2]) +
             c[2] * (a[0] * b[1] - a[1] * b[0]);
    }
  }
  return sum / 6 / static_cast<double>(face.size());
}

// The cells of one or several ranks, joined where their points are equal to the bit.
class Joined {
public:
  explicit Joined(int meshDimension) : dimension(meshDimension) {}

  void Add(const Sampled& grid) {
    const std::vector<Point> points = grid.Points();
    std::set<Point> distinct;
    for (const Point& x : points) {
      distinct.insert({std::round(1e9 * x[0]), std::round(1e9 * x[1]), std::round(1e9 * x[2])});
    }
    EXPECT_EQ(distinct.size(), points.size()) << "points are repeated";
    EXPECT_EQ(std::set(grid.connectivity.begin(), grid.connectivity.end()).size(), points.size());
    for (size_t i = 0; i < points.size(); ++i) {
      ASSERT_NEAR(values.emplace(points[i], grid.value[i]).first->second, grid.value[i], 1e-11);
    }
    for (size_t cell = 0; cell < grid.types.size(); ++cell) {
      AddCell(grid.types[cell], &grid.connectivity[grid.offsets[cell]], points);
    }
  }

  // Each face has a cell on both sides, or lies in a wall.
  void ExpectToFillTheBox() const {
    int cracks = 0;
    for (const auto& [face, cells] : cellsAt) {
      cracks += cells != (IsInAWall(face) ? 1 : 2);
    }
    EXPECT_EQ(cracks, 0);
    EXPECT_NEAR(volume, 1, 1e-10);
    EXPECT_GT(smallest, 0);
  }

private:
  void AddCell(int type, const int64_t* corners, const std::vector<Point>& points) {
    double own = dimension == 1 ? std::abs(points[corners[1]][0] - points[corners[0]][0]) : 0;
    for (const std::vector<int>& indices : FacesOfTypes().at(type)) {
      Face face;
      for (const int index : indices) {
        face.push_back(points[corners[index]]);
      }
      own += dimension > 1 ? Share(face, dimension) : 0;
      std::sort(face.begin(), face.end());
      face.erase(std::unique(face.begin(), face.end()), face.end());
      if (static_cast<int>(face.size()) >= dimension) {
        ++cellsAt[face];
      }
    }
    volume += own;
    smallest = std::min(smallest, own);
  }

  bool IsInAWall(const Face& face) const {
    for (int wall = 0; wall < 2 * dimension; ++wall) {
      if (std::all_of(face.begin(), face.end(),
                      [=](const Point& x) { return std::abs(x[wall / 2] - wall % 2) < 1e-12; })) {
        return true;
      }
    }
    return false;
  }

  int dimension;
  std::map<Face, int> cellsAt;
  std::map<Point, double> values;
  double volume = 0;
  double smallest = INFINITY;
};

void ExpectConforming(Draw& draw, int ranks) {
  siac_plan_options options = Method(SIAC_METHOD_COMPACT);
  options.samples_per_element = draw.random.From(1, draw.dimension == 3 ? 3 : 5);
  std::vector<Sampled> parts(ranks);
  const auto failures = Processes().Run(ranks, [&](int rank, const siac_peers* peers) {
    const Solution solution = draw.Load(ranks > 1 ? peers : nullptr);
    if (siac_dataset_kind(solution.dataset.get(), nullptr, nullptr, nullptr) == SIAC_MESH_GENERAL) {
      parts[rank] = solution.Sample(options);
    }
  });
  ASSERT_THAT(failures, testing::Each(""));
  SCOPED_TRACE(testing::Message() << options.samples_per_element << " samples");
  Joined joined(draw.dimension);
  size_t cells = 0;
  for (const Sampled& part : parts) {
    joined.Add(part);
    cells += part.types.size();
  }
  if (cells == 0) { // the output is a grid
    return;
  }
  joined.ExpectToFillTheBox();
  if (draw.layout != Layout::Refined && draw.layout != Layout::HalvedFaces) {
    EXPECT_EQ(cells,
              draw.mesh.elements.size() * Power(options.samples_per_element, draw.dimension));
  }
}

TEST(CellProperties, TheOutputIsOneConformingMeshThatFillsTheInput) {
  ForEachDraw(5, {Data::Smooth}, [](Draw& draw) { ExpectConforming(draw, 1); });
}

TEST(CellProperties, ThePartsOfSeveralRanksMakeOne) {
  ForEachDraw(6, {Data::Smooth},
              [](Draw& draw) { ExpectConforming(draw, draw.random.From(2, 3)); });
}

} // namespace

// Connors and Layton: quadratic elements for u_t + u_x = f, with and without time relaxation.
#include "fem/formula.h"
#include "table.h"

#include <siac/fe_meshing.h>

#include <cmath>
#include <memory>
#include <stdexcept>

namespace tables {
namespace {

using MadeMesh = std::shared_ptr<siac_fe_mesh>;

template <typename Function, typename... Arguments>
void Check(Function function, Arguments... arguments) {
  siac_error error{};
  if (function(arguments..., &error) != SIAC_OK) {
    throw std::runtime_error(error.message);
  }
}

MadeMesh QuadraticMesh(siac_fe_layout layout, int divisions) {
  siac_fe_mesh* mesh = nullptr;
  Check(siac_fe_mesh_create, layout, 1.0, 0.25, 1.0 / divisions, &mesh);
  const MadeMesh linear(mesh, siac_fe_mesh_destroy);
  Check(siac_fe_mesh_create_quadratic, linear.get(), &mesh);
  return {mesh, siac_fe_mesh_destroy};
}

// The radius is radiusFactor sqrt(h), and chi is rateFactor / h.
struct Method {
  double radiusFactor = 0.0;
  double rateFactor = 0.0;
  int order = 0;
  siac_differential_boundary boundary = SIAC_DIFFERENTIAL_KEEP_VALUES;
};

// The largest L2 error up to t = 1 for sin(pi x) sin(t), times sin(4 pi y) on triangles.
double LargestError(const MadeMesh& mesh, const Method& method, int steps) {
  const bool plane = mesh->cell_types[0] == SIAC_FE_QUADRATIC_TRIANGLE;
  const auto across = [=](const double* at) { return plane ? std::sin(4 * M_PI * at[1]) : 1.0; };
  fem::Formula exact = [&](const double* at, double t) {
    return across(at) * std::sin(M_PI * at[0]) * std::sin(t);
  };
  fem::Formula source = [&](const double* at, double t) {
    return across(at) *
           (std::sin(M_PI * at[0]) * std::cos(t) + M_PI * std::cos(M_PI * at[0]) * std::sin(t));
  };
  double h = 0.0;
  Check(siac_fe_mesh_diameter, mesh.get(), &h);
  siac_differential_options filter = siac_differential_options_defaults();
  filter.radius = method.radiusFactor * std::sqrt(h);
  filter.boundary = method.boundary;
  siac_relaxation_problem problem = siac_relaxation_problem_defaults();
  problem.source = fem::AsFunction(source);
  problem.time_step = 1.0 / steps;
  problem.chi = method.rateFactor / h;
  problem.order = method.order;
  problem.filter = &filter;

  siac_relaxation* solution = nullptr;
  Check(siac_relaxation_create, mesh.get(), &problem, nullptr, &solution);
  const std::shared_ptr<siac_relaxation> owner(solution, siac_relaxation_destroy);
  double largest = 0.0;
  for (int step = 0; step < steps; ++step) {
    double error = 0.0;
    Check(siac_relaxation_advance, solution, 1, nullptr);
    Check(siac_relaxation_distance, solution, fem::AsFunction(exact), &error);
    largest = std::max(largest, error);
  }
  return largest;
}

Values OnInterval(siac_fe_layout layout, const Row& row) {
  const MadeMesh mesh = QuadraticMesh(layout, row.Elements());
  return {LargestError(mesh, {}, 2000), LargestError(mesh, {0.3, 2.0, 1}, 2000)};
}

Values OnRectangle(const Row& row) {
  const MadeMesh mesh = QuadraticMesh(SIAC_FE_LAYOUT_DELAUNAY_RECTANGLE, row.Elements());
  const int steps = 2 * row.Elements();
  return {LargestError(mesh, {}, steps), LargestError(mesh, {0.1, 1.0, 2}, steps),
          LargestError(mesh, {0.1, 1.0, 2, SIAC_DIFFERENTIAL_ZERO}, steps)};
}

const Recipe Uniform("connors-1",
                     [](const Row& row) { return OnInterval(SIAC_FE_LAYOUT_INTERVAL, row); });
const Recipe Alternating("connors-2", [](const Row& row) {
  return OnInterval(SIAC_FE_LAYOUT_ALTERNATING_INTERVAL, row);
});
const Recipe Plane("connors-2d", OnRectangle);

} // namespace
} // namespace tables

// DG data from formulas and from the solvers, for tests and for the tables.
#ifndef SIAC_TESTS_DG_RUN_H
#define SIAC_TESTS_DG_RUN_H

#include <siac/solver.h>

#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

namespace dg {

constexpr double Pi = 3.14159265358979323846;

// One function of a point and a time for each component.
using Function = std::function<double(const double* point, double time)>;
using Functions = std::vector<Function>;

// Points at the functions, which must outlive it. No functions make a null formula.
inline siac_formula Formula(const Functions& functions) {
  if (functions.empty()) {
    return {nullptr, nullptr};
  }
  const auto evaluate = [](const double* point, double time, double* values, void* context) {
    for (const Function& function : *static_cast<const Functions*>(context)) {
      *values++ = function(point, time);
    }
  };
  return {evaluate, const_cast<Functions*>(&functions)};
}

inline void Check(siac_status status, const siac_error& error) {
  if (status != SIAC_OK) {
    throw std::runtime_error(error.message);
  }
}

// The same elements and bounds along every axis.
inline siac_grid Cube(int dimension, int elements, double lower, double upper, bool periodic) {
  siac_grid grid = siac_grid_defaults();
  grid.dimension = dimension;
  for (int axis = 0; axis < dimension; ++axis) {
    grid.periodic[axis] = periodic;
    grid.elements[axis] = elements;
    grid.lower[axis] = lower;
    grid.upper[axis] = upper;
  }
  return grid;
}

// Legendre coefficients and what they live on. The grid's edges, if any, are the caller's.
struct Data {
  siac_grid grid = siac_grid_defaults();
  siac_element element = siac_element_defaults(0);
  int components = 1;
  std::vector<double> coefficients;

  Data(const siac_grid& onGrid, const siac_element& ofElement, size_t componentCount)
      : grid(onGrid), element(ofElement), components(static_cast<int>(componentCount)) {
    int modes = 0;
    siac_error error{};
    Check(siac_element_modes(&element, grid.dimension, &modes, nullptr, &error), error);
    size_t size = components * modes;
    for (int axis = 0; axis < grid.dimension; ++axis) {
      size *= grid.elements[axis];
    }
    coefficients.resize(size);
  }
};

inline Data Project(const siac_grid& grid, const siac_element& element, const Functions& functions,
                    double time = 0.0) {
  Data data(grid, element, functions.size());
  const siac_formula formula = Formula(functions);
  siac_error error{};
  Check(siac_formula_project(&formula, time, data.components, &grid, &element,
                             data.coefficients.data(), nullptr, &error),
        error);
  return data;
}

using Solver = std::unique_ptr<siac_solver, void (*)(siac_solver*)>;

// Everything that a solver is made from; by default u_t + div((1, 1, 1) u) = 0.
struct Run {
  siac_grid grid;
  siac_element element;
  Functions initial, source{}, boundary{}, speed{};
  siac_problem problem = siac_problem_defaults();
  siac_solver_options options = siac_solver_options_defaults();

  siac_problem Problem() const {
    siac_problem posed = problem;
    posed.components = static_cast<int>(initial.size());
    posed.initial = Formula(initial);
    posed.source = Formula(source);
    posed.boundary = Formula(boundary);
    posed.speed = Formula(speed);
    return posed;
  }

  // This run must outlive the solver.
  Solver SolverAt(double time, const siac_execution* execution = nullptr) const {
    const siac_problem posed = Problem();
    siac_solver* created = nullptr;
    siac_error error{};
    Check(siac_solver_create(&grid, &element, &posed, &options, execution, &created, &error),
          error);
    Solver solver(created, siac_solver_destroy);
    Check(siac_solver_advance(created, time, execution, &error), error);
    return solver;
  }

  Data Solution(const Solver& solver) const {
    siac_coefficients view = siac_coefficients_defaults(nullptr);
    siac_error error{};
    Check(siac_solver_solution(solver.get(), &view, &error), error);
    Data data(grid, element, view.components);
    const auto* first = static_cast<const double*>(view.data);
    data.coefficients.assign(first, first + data.coefficients.size());
    return data;
  }

  Data Gradient(const Solver& solver, int axis) const {
    Data data(grid, element, initial.size());
    siac_error error{};
    Check(siac_solver_gradient(solver.get(), axis, data.coefficients.data(), &error), error);
    return data;
  }

  Data Solve(double time) const { return Solution(SolverAt(time)); }
};

} // namespace dg

#endif

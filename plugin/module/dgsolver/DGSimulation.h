// A libsiac solver, with the formulas that it evaluates.
#ifndef SIAC_PLUGIN_DG_SIMULATION_H
#define SIAC_PLUGIN_DG_SIMULATION_H

#include "dgsolver/ProblemText.h"

#include <siac/solver.h>

#include <functional>
#include <list>
#include <memory>

class vtkImageData;

namespace siac_plugin {

class Reporter;

// Everything here throws Error on failure. The solver points into the object, so it stays put.
class DGSimulation {
public:
  DGSimulation(const ElementImage& layout, const siac_element& element)
      : Layout(layout), Element(element) {}
  DGSimulation(const DGSimulation&) = delete;
  void operator=(const DGSimulation&) = delete;

  // The simulation keeps the formula. It is null if the text is blank.
  siac_formula Read(const char* property, const char* text, int components);
  // Must precede all that follows.
  void Start(const siac_problem& problem, const siac_solver_options& options,
             const Reporter& reporter);

  double Time() const { return siac_solver_time(this->Solver.get()); }
  void Advance(double time, int threads, const Reporter& reporter);
  // Makes the image the elements in `extent`, with their modes and the field data that name them.
  void Write(const int extent[6], bool withGradient, vtkImageData* image) const;

private:
  // Prefers a formula's own account of an invalid value, which names its property, to libsiac's.
  void BlameFormulas(const std::function<void()>& call) const;

  ElementImage Layout;
  siac_element Element;
  std::list<FormulaList> Formulas;
  std::unique_ptr<siac_solver, void (*)(siac_solver*)> Solver{nullptr, siac_solver_destroy};
};

} // namespace siac_plugin

#endif

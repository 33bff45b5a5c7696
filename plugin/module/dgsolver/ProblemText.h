// The text properties of vtkDGSolver: lists of formulas, and matrices.
#ifndef SIAC_PLUGIN_PROBLEM_TEXT_H
#define SIAC_PLUGIN_PROBLEM_TEXT_H

#include "dgsolver/ElementImage.h"
#include "support/Expression.h"

#include <siac/projection.h>

#include <vector>

namespace siac_plugin {

// Formulas separated by semicolons, one a component. Those left out at the end are 0.
class FormulaList {
public:
  // The layout must outlive the list.
  FormulaList(const std::string& property, const std::string& text, int components,
              const ElementImage& layout);

  // Points at this list; null if the text was blank.
  siac_formula Formula();
  void ThrowIfFailed() const;

private:
  static void Evaluate(const double point[3], double time, double* values, void* list);

  std::vector<Expression> Expressions;
  int Components;
  const ElementImage& Layout;
};

struct SquareMatrix {
  // Reads rows separated by semicolons, of numbers separated by spaces or commas.
  SquareMatrix(const std::string& property, const std::string& text);

  int Size = 0; // 0 if the text was blank
  std::vector<double> Entries;
};

} // namespace siac_plugin

#endif

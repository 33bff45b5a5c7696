#include "dgsolver/ProblemText.h"

#include "support/Error.h"

#include <algorithm>
#include <iterator>
#include <locale>

namespace siac_plugin {
namespace {

std::vector<std::string> SplitAtSemicolons(const std::string& text) {
  std::vector<std::string> pieces;
  std::istringstream stream(text);
  for (std::string piece; std::getline(stream >> std::ws, piece, ';');) {
    pieces.push_back(piece);
  }
  return pieces;
}

} // namespace

FormulaList::FormulaList(const std::string& property, const std::string& text, int components,
                         const ElementImage& layout)
    : Components(components), Layout(layout) {
  const std::vector<std::string> pieces = SplitAtSemicolons(text);
  if (pieces.size() > static_cast<size_t>(components)) {
    throw Error(
        property, " holds ", pieces.size(), " formulas. Give at most ", components,
        ": only a Linear System has several components, as many as its matrices have rows.");
  }
  for (const std::string& piece : pieces) {
    this->Expressions.emplace_back(property, piece);
  }
}

siac_formula FormulaList::Formula() {
  return {this->Expressions.empty() ? nullptr : &FormulaList::Evaluate, this};
}

void FormulaList::ThrowIfFailed() const {
  for (const Expression& expression : this->Expressions) {
    expression.ThrowIfFailed();
  }
}

void FormulaList::Evaluate(const double point[3], double time, double* values, void* list) {
  auto& self = *static_cast<FormulaList*>(list);
  double place[3];
  std::copy_n(self.Layout.Origin, 3, place);
  for (int axis = 0; axis < self.Layout.Grid.dimension; ++axis) {
    place[self.Layout.SpaceAxis[axis]] = point[axis];
  }
  std::fill_n(values, self.Components, 0.0);
  for (Expression& expression : self.Expressions) {
    *values++ = expression.EvaluateOrNaN(place, time);
  }
}

SquareMatrix::SquareMatrix(const std::string& property, const std::string& text) {
  const std::vector<std::string> rows = SplitAtSemicolons(text);
  this->Size = static_cast<int>(rows.size());
  for (std::string row : rows) {
    std::replace(row.begin(), row.end(), ',', ' ');
    std::istringstream numbers(row);
    numbers.imbue(std::locale::classic());
    int count = 0;
    for (double entry = 0.0; !(numbers >> std::ws).eof() && numbers >> entry; ++count) {
      this->Entries.push_back(entry);
    }
    if (count != this->Size || !numbers.eof()) {
      throw Error(property, ", \"", text, "\", is not a square matrix. Give rows of numbers, ",
                  "separated by semicolons, such as 0 1; 1 0.");
    }
  }
}

} // namespace siac_plugin

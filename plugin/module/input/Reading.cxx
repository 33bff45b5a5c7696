#include "input/Reading.h"

#include "common/Error.h"
#include "input/Pieces.h"

#include <vtkAbstractArray.h>
#include <vtkCharArray.h>
#include <vtkVariant.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

std::vector<int> FieldIntegers(const Pieces& pieces, const char* name, int highest) {
  std::vector<int> integers;
  vtkAbstractArray* array = pieces.FieldArray(name);
  for (vtkIdType index = 0; array && index < array->GetNumberOfValues(); ++index) {
    bool valid = false;
    const double value = array->GetVariantValue(index).ToDouble(&valid);
    if (!valid || index >= 3 || value != std::floor(value) || value < 0 || value > highest) {
      throw Error("The field data ", name, " must hold one to three whole numbers from 0 to ",
                  highest, ". Correct them, or remove them and use the filter's properties.");
    }
    integers.push_back(static_cast<int>(value));
  }
  return integers;
}

template <typename Choice>
std::optional<Choice> FieldChoice(const Pieces& pieces, const char* name,
                                  const char* (*nameOf)(int)) {
  vtkAbstractArray* array = pieces.FieldArray(name);
  if (!array || array->GetNumberOfValues() == 0) {
    return std::nullopt;
  }
  std::string text = array->GetVariantValue(0).ToString();
  if (auto* letters = vtkCharArray::SafeDownCast(array)) {
    const char* first = letters->GetPointer(0);
    text.assign(first, std::find(first, first + letters->GetNumberOfValues(), '\0'));
  }
  std::vector<std::string> names;
  for (int choice = 0; nameOf(choice); ++choice) {
    if (text == names.emplace_back(nameOf(choice))) {
      return static_cast<Choice>(choice);
    }
  }
  throw Error("The field data ", name, " say '", text, "', which is not among ", QuotedList(names),
              ". Correct them, or set the filter's property.");
}

std::string DegreeText(const siac_element& element, int dimension) {
  const bool equal =
      std::count(element.degree, element.degree + dimension, element.degree[0]) == dimension;
  std::string text = Text("Degree ", element.degree[0]);
  for (int axis = 1; axis < dimension && !equal; ++axis) {
    text += Text("/", element.degree[axis]);
  }
  return text;
}

std::string ListReadings(int dimension, int width) {
  std::string list;
  for (int degree = SIAC_MAX_DEGREE; degree >= 0; --degree) {
    for (int space = 0; siac_space_name(space) && (space == 0 || (degree > 0 && dimension > 1));
         ++space) {
      siac_element element = siac_element_defaults(degree);
      element.space = static_cast<siac_space>(space);
      const int modes = CountModes(element, dimension);
      if (width % modes == 0) {
        list +=
            Text(list.empty() ? "" : "; ", "Degree ", degree, ", Space ", siac_space_name(space),
                 " (", width / modes, width == modes ? " component)" : " components)");
      }
    }
  }
  return list;
}

} // namespace

Reading::Reading(const InputSettings& settings, const Pieces& pieces)
    : Basis(settings.Basis ? settings.Basis
                           : FieldChoice<siac_basis>(pieces, "SIAC_Basis", siac_basis_name)),
      Space(settings.Space ? settings.Space
                           : FieldChoice<siac_space>(pieces, "SIAC_Space", siac_space_name)),
      GivenDegrees(settings.Degree ? std::vector<int>{*settings.Degree}
                                   : FieldIntegers(pieces, "SIAC_Degree", SIAC_MAX_DEGREE)) {
  if (settings.Degree) {
    CountModes(siac_element_defaults(*settings.Degree), 1); // refuses one out of range
  }
  const std::vector<int> periodic = FieldIntegers(pieces, "SIAC_Periodic", 1);
  std::copy(periodic.begin(), periodic.end(), this->KnownPeriodic.begin());
}

std::optional<std::array<int, 3>> Reading::Degrees(const DGMesh& mesh) const {
  const auto count = static_cast<int>(this->GivenDegrees.size());
  if (count == 0) {
    return std::nullopt;
  }
  if (count == 2 && mesh.Dimension == 3) {
    throw Error("The field data SIAC_Degree hold two degrees for a mesh of three axes. Give one, "
                "or one for each axis.");
  }
  std::array<int, 3> degrees{};
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    degrees[axis] = this->GivenDegrees[count == 1 ? 0 : (count == 3 ? mesh.FrameAxis[axis] : axis)];
  }
  return degrees;
}

siac_element Reading::ElementOf(const std::array<int, 3>& degrees) const {
  siac_element element = siac_element_defaults(0);
  std::copy(degrees.begin(), degrees.end(), element.degree);
  element.basis = this->Basis.value_or(SIAC_BASIS_LEGENDRE);
  element.space = this->Space.value_or(SIAC_SPACE_TENSOR);
  return element;
}

std::optional<siac_element> Reading::Fit(const DGMesh& mesh, int width) const {
  if (const auto degrees = this->Degrees(mesh)) {
    const siac_element element = this->ElementOf(*degrees);
    return width % CountModes(element, mesh.Dimension) == 0 ? std::optional(element) : std::nullopt;
  }
  for (int degree = 0; degree <= SIAC_MAX_DEGREE; ++degree) {
    const siac_element element = this->ElementOf({degree, degree, degree});
    if (CountModes(element, mesh.Dimension) == width) {
      return element;
    }
  }
  return std::nullopt;
}

std::string Reading::ExplainMisfit(const DGMesh& mesh, const std::string& name, int width) const {
  const auto degrees = this->Degrees(mesh);
  const siac_element element = this->ElementOf(degrees.value_or(std::array<int, 3>{}));
  const std::string cause =
      degrees ? Text("not a multiple of the ", CountModes(element, mesh.Dimension), " modes of ",
                     DegreeText(element, mesh.Dimension))
              : "not one scalar field of any Degree";
  return Text(
      "The array '", name, "' has tuples of ", width, ", which in ", mesh.Dimension, "D is ", cause,
      " in the ", siac_space_name(element.space),
      " space. Set Degree and Space to a reading that fits: ", ListReadings(mesh.Dimension, width),
      ". For cell-centred samples of DG data, set SamplesInInput.");
}

int CountModes(const siac_element& element, int dimension) {
  int count = 0;
  Call(siac_element_modes, &element, dimension, &count, nullptr);
  return count;
}

std::string Describe(const siac_element& element, int dimension) {
  return Text(DegreeText(element, dimension), ", Basis ", siac_basis_name(element.basis),
              ", Space ", siac_space_name(element.space));
}

} // namespace siac_plugin

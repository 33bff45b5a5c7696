#include "input/NodalReader.h"

#include "common/Error.h"
#include "common/Reporter.h"

#include <algorithm>

namespace siac_plugin {
namespace {

// A user sets Degree where noise defeats detection, so modes near the noise do not contradict it.
constexpr double DoubtFactor = 32;
constexpr double LeastDoubt = 1e-10;

} // namespace

NodalReader::NodalReader(const Source& source, const Reporter& reporter)
    : From(source), Share(source.Mesh.Part(source.Mesh.ShareOf(reporter.Ranks()))),
      Grid(this->Share.Grid()), Nodes(source.Nodes()), Given(source.Given.Degrees(source.Mesh)),
      Highest(*std::max_element(this->Nodes.count, this->Nodes.count + this->Grid.dimension) - 1) {
  if (source.Kind != Form::Samples) {
    return;
  }
  const int used = this->Highest + 1;
  const int shown = source.Settings.SamplesInInput == 0
                        ? used
                        : source.DetectSamples(source.Fields, reporter.Execution());
  this->Oversampled = shown == used && !(this->Given && this->UsesEveryNode(this->ElementFor(0)));
  if (shown != 0 && shown != used) {
    reporter.Warn(Text("The samples are probably misread: SamplesInInput is ", used,
                       ", but they are polynomials in blocks of ", shown, " cells. Set it to ",
                       shown, "."));
  }
}

std::optional<DGArray> NodalReader::Read(const Field& field, const Values& values,
                                         const Reporter& reporter) const {
  DGArray array{field.Name, siac_element_defaults(0), values.Coefficients(field.Width),
                this->From.Rounding(field), values.Data};
  const int found = this->FindDegree(values, array, reporter.Part(0.0, 0.5));
  if (this->Oversampled && found == this->Highest && this->From.Settings.Arrays.empty()) {
    reporter.Hint(Text("Left out '", field.Name, "', which is not a polynomial in each element."));
    return std::nullopt;
  }
  array.Element = this->ElementFor(found);
  this->CheckDegree(field, array.Element, found, reporter);
  if (this->UsesEveryNode(array.Element) &&
      siac_nodes_basis(&this->Nodes, this->Grid.dimension, &array.Element.basis)) {
    return array;
  }
  const Values modes = Values::Allocate(
      SIAC_TYPE_DOUBLE, field.Width * CountModes(array.Element, this->Grid.dimension),
      values.Tuples);
  const Reporter projecting = reporter.Part(0.5, 1.0);
  const siac_execution execution = projecting.Execution();
  if (values.Tuples > 0) {
    Call(siac_nodal_project, &this->Grid, &this->Nodes, &array.Coefficients,
         std::min(found, SIAC_MAX_DEGREE), &array.Element,
         reinterpret_cast<double*>(modes.WritableTuple(0)), &execution);
  }
  array.Coefficients = modes.Coefficients(field.Width);
  array.Storage = modes.Data;
  return array;
}

int NodalReader::FindDegree(const Values& values, const DGArray& array,
                            const Reporter& reporter) const {
  if (this->Given && this->UsesEveryNode(this->ElementFor(0))) {
    return this->Highest;
  }
  const double rounding =
      this->Given ? std::max(DoubtFactor * array.Rounding, LeastDoubt) : array.Rounding;
  return this->From.FindDegree(this->Nodes, values, array.Coefficients.components, rounding,
                               reporter.Execution());
}

siac_element NodalReader::ElementFor(int found) const {
  siac_element element = siac_element_defaults(0);
  for (int axis = 0; axis < this->Grid.dimension; ++axis) {
    // One Degree for all the axes does not ask more of an axis than its nodes hold.
    const int wanted = this->Given ? (*this->Given)[axis] : found;
    element.degree[axis] =
        wanted > this->Highest ? wanted : std::min(wanted, this->Nodes.count[axis] - 1);
  }
  return element;
}

bool NodalReader::UsesEveryNode(const siac_element& element) const {
  return std::equal(element.degree, element.degree + this->Grid.dimension, this->Nodes.count,
                    [](int degree, int count) { return degree + 1 == count; });
}

void NodalReader::CheckDegree(const Field& field, const siac_element& element, int found,
                              const Reporter& reporter) const {
  const int degree = *std::max_element(element.degree, element.degree + 3);
  const bool samples = this->From.Kind == Form::Samples;
  if (degree > this->Highest) {
    const char* remedy =
        this->From.IsMerged()
            ? "Its points are merged, as by Clean to Grid: filter the solver's own file."
            : "Lower Degree, or have the solver write more subdivisions or high-order cells: "
              "output cut down to fewer nodes has lost the polynomial.";
    throw Error("Degree ", degree, " needs ", degree + 1, " values along each axis of an element",
                ", and the input has ", this->Highest + 1, ". ", remedy);
  }
  if (degree > SIAC_MAX_DEGREE) {
    throw Error("'", field.Name, "' has ", this->Highest + 1,
                " values along an axis of an element, and they are not a polynomial of degree ",
                SIAC_MAX_DEGREE, " or less. ",
                samples ? "Check SamplesInInput" : "Check that its points were not merged",
                ", or set Degree to project on a lower one.");
  }
  if (degree < found) {
    reporter.Warn(Text("'", field.Name, "' holds polynomials of degree ", found, ", which Degree ",
                       degree, " cuts down by projection. ",
                       found > SIAC_MAX_DEGREE ? "Check Degree" : Text("Set Degree to ", found),
                       samples ? ", and check SamplesInInput." : "."));
  }
}

} // namespace siac_plugin

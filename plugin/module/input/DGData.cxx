#include "input/DGData.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "input/Guards.h"
#include "input/Source.h"

#include <siac/inspect.h>

#include <algorithm>

namespace siac_plugin {
namespace {

// The shares of the progress.
constexpr double MeshShare = 0.5;

DGArray MakeArray(const Field& field, const siac_element& element, const Values& values,
                  int components, double rounding) {
  return {field.Name, element, values.Coefficients(components), rounding, values.Data};
}

void WarnOfNonFinite(const Field& field, const Values& values, const Reporter& reporter) {
  const siac_execution execution = reporter.Execution();
  int64_t count = 0;
  Call(siac_values_count_nonfinite, values.Data.get(), values.Type, values.Tuples * values.Width,
       &execution, &count);
  if (count > 0) {
    reporter.Warn(Text("'", field.Name, "' has ", count, count == 1 ? " value" : " values",
                       " that ", count == 1 ? "is" : "are",
                       " NaN or Inf. The output is not finite within the kernel's reach of ",
                       count == 1 ? "it" : "them", ", and is unaffected elsewhere."));
  }
}

DGArray ReadModal(const Source& source, const Field& field, const Values& values) {
  const siac_element element = source.Given.Fit(source.Mesh, field.Width).value();
  return MakeArray(field, element, values, field.Width / CountModes(element, source.Mesh.Dimension),
                   source.Rounding(field));
}

// Turns values at nodes into the polynomials of the given degree, or else of their true one.
class NodalReader {
public:
  NodalReader(const Source& source, const Reporter& reporter)
      : From(source), Report(reporter), Grid(source.Mesh.Grid()), Nodes(source.Nodes()),
        Given(source.Given.Degrees(source.Mesh)) {
    this->Highest =
        *std::max_element(this->Nodes.count, this->Nodes.count + this->Grid.dimension) - 1;
  }

  DGArray Read(const Field& field, const Values& values) const {
    const siac_execution execution = this->Report.Execution();
    const siac_coefficients view = values.Coefficients(field.Width);
    const double rounding = this->From.Rounding(field);
    int found = this->Highest;
    if (!this->Given || !this->UsesEveryNode(this->ElementFor(found))) {
      Call(siac_nodal_degree, &this->Grid, &this->Nodes, &view, rounding, &execution, &found);
    }
    siac_element element = this->ElementFor(found);
    this->CheckDegree(field, element, found);
    if (this->UsesEveryNode(element) &&
        siac_nodes_basis(&this->Nodes, this->Grid.dimension, &element.basis)) {
      return MakeArray(field, element, values, field.Width, rounding);
    }
    const Values modes = Values::Allocate(
        SIAC_TYPE_DOUBLE, field.Width * CountModes(element, this->Grid.dimension), values.Tuples);
    Call(siac_nodal_project, &this->Grid, &this->Nodes, &view, std::min(found, SIAC_MAX_DEGREE),
         &element, reinterpret_cast<double*>(modes.WritableTuple(0)), &execution);
    return MakeArray(field, element, modes, field.Width, rounding);
  }

private:
  siac_element ElementFor(int found) const {
    siac_element element = siac_element_defaults(0);
    for (int axis = 0; axis < this->Grid.dimension; ++axis) {
      // One Degree for all the axes does not ask more of an axis than its nodes hold.
      const int wanted = this->Given ? (*this->Given)[axis] : found;
      element.degree[axis] =
          wanted > this->Highest ? wanted : std::min(wanted, this->Nodes.count[axis] - 1);
    }
    return element;
  }

  bool UsesEveryNode(const siac_element& element) const {
    return std::equal(element.degree, element.degree + this->Grid.dimension, this->Nodes.count,
                      [](int degree, int count) { return degree + 1 == count; });
  }

  void CheckDegree(const Field& field, const siac_element& element, int found) const {
    const int degree = *std::max_element(element.degree, element.degree + 3);
    const bool samples = this->From.Kind == Form::Samples;
    if (degree > this->Highest) {
      throw Error("Degree ", degree, " needs ", degree + 1,
                  " values along each axis of an element, "
                  "and the input has ",
                  this->Highest + 1, ". ",
                  this->From.IsMerged()
                      ? "Its points are merged, as by Clean to Grid: filter the solver's own file."
                      : "Lower Degree, or have the solver write more subdivisions or high-order "
                        "cells: output cut down to fewer nodes has lost the polynomial.");
    }
    if (degree > SIAC_MAX_DEGREE) {
      throw Error("'", field.Name, "' has ", this->Highest + 1,
                  " values along an axis of an element, and they are not a polynomial of degree ",
                  SIAC_MAX_DEGREE, " or less. ",
                  samples ? "Check SamplesInInput" : "Check that its points were not merged",
                  ", or set Degree to project on a lower one.");
    }
    if (degree < found) {
      this->Report.Warn(Text("'", field.Name, "' holds polynomials of degree ", found,
                             ", which Degree ", degree, " cuts down by projection. Set Degree to ",
                             found > SIAC_MAX_DEGREE ? "-1" : Text(found, " or -1"),
                             " to keep them", samples ? ", and check SamplesInInput." : "."));
    }
  }

  const Source& From;
  const Reporter& Report;
  siac_grid Grid;
  siac_nodes Nodes;
  std::optional<std::array<int, 3>> Given;
  int Highest = 0; // the degree that the nodes can hold
};

} // namespace

DGReader::DGReader() : Cache(std::make_unique<CellMeshCache>()) {}

DGReader::~DGReader() = default;

DGMesh DGReader::ReadMesh(vtkDataObject* input, const InputSettings& settings) {
  return Source(input, settings, *this->Cache, siac_execution_defaults()).Mesh;
}

DGData DGReader::Read(vtkDataObject* input, const InputSettings& settings,
                      const Reporter& reporter) {
  const Reporter meshPart = reporter.Part(0.0, MeshShare);
  const Source source(input, settings, *this->Cache, meshPart.Execution());
  for (const std::string& hint : source.Hints) {
    reporter.Hint(hint);
  }
  DGData data{source.Mesh, {}};
  const double share = (1.0 - MeshShare) / static_cast<double>(source.Fields.size());
  for (const Field& field : source.Fields) {
    const double start = MeshShare + share * static_cast<double>(data.Arrays.size());
    const Reporter part = reporter.Part(start, start + share);
    const Reporter gathering = part.Part(0.0, 0.5);
    const Values values = source.Gather(field, gathering.Execution());
    WarnOfNonFinite(field, values, part.Part(0.5, 0.6));
    data.Arrays.push_back(source.Kind == Form::Modal
                              ? ReadModal(source, field, values)
                              : NodalReader(source, part.Part(0.6, 1.0)).Read(field, values));
  }
  CheckJumps(source, data, reporter);
  return data;
}

DGData ReadDGData(vtkDataObject* input, const InputSettings& settings, const Reporter& reporter) {
  return DGReader().Read(input, settings, reporter);
}

} // namespace siac_plugin

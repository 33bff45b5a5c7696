// An input, once it is settled which arrays hold DG data and in what form.
#ifndef SIAC_PLUGIN_SOURCE_H
#define SIAC_PLUGIN_SOURCE_H

#include "input/Layout.h"
#include "input/Reading.h"
#include "input/Selection.h"

namespace siac_plugin {

enum class Form {
  Modal,  // a tuple is an element
  Nodal,  // values at the points of a solver's cells
  Samples // values at the centres of several cells to an element
};

class Source {
public:
  // Throws Error if the input cannot be read. The arguments must outlive it. The ranks of
  // the team all reach the same choices, and call every method together.
  Source(vtkDataObject* input, const InputSettings& settings, const Team& team,
         CellMeshCache& cache, const siac_execution& execution);

  // One tuple for each element of this rank's share of Mesh: its modes, or its values at Nodes().
  Values Gather(const Field& field, const siac_execution& execution) const;
  // Of the numbers in the input.
  double Rounding(const Field& field) const;
  // The lowest degree of what Gather() gave, on all the ranks.
  int FindDegree(const siac_nodes& nodes, const Values& values, int components, double rounding,
                 const siac_execution& execution) const;
  // Not for the modal form.
  siac_nodes Nodes() const;
  // The cells to an element that the arrays' values show, or 0.
  int DetectSamples(const std::vector<Field>& candidates, const siac_execution& execution) const;
  bool IsMerged() const { return this->Placed->Merged; }

  const Pieces Input;
  const InputSettings& Settings;
  const Reading Given;
  Form Kind = Form::Modal;
  DGMesh Mesh;
  std::vector<Field> Fields;      // never empty
  std::vector<std::string> Hints; // about the choices made

private:
  bool TryCentring(Centring centring, CellMeshCache& cache, const siac_execution& execution);
  bool ChooseModesOrSamples(const std::vector<Field>& candidates, const siac_execution& execution);
  bool ChooseModalFields(const std::vector<Field>& candidates);
  void GroupSamples(int perElement);
  bool ShowsElementsTogether(const Field& field, int perElement,
                             const siac_execution& execution) const;
  Values GatherArray(const std::string& name, const Box& box,
                     const siac_execution& execution) const;
  // The cells of a box of elements, and their values grouped by element.
  Box CellsOf(Box elements, int perElement) const;
  Values GroupCells(const Values& values, const Box& cells, int perElement,
                    const siac_execution& execution) const;

  Centring Centred = Centring::Points;
  std::shared_ptr<const Layout> Placed;
  int SamplesPerElement = 0;
  int HighestDegree = 0; // of the modal fields
  std::string Misfit;    // why the widest array that fits no reading does not
  int MisfitWidth = 0;
};

} // namespace siac_plugin

#endif

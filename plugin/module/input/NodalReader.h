// Turns values at nodes into polynomials of the given degree, or else of their true one.
#ifndef SIAC_PLUGIN_NODAL_READER_H
#define SIAC_PLUGIN_NODAL_READER_H

#include "input/Source.h"

namespace siac_plugin {

class NodalReader {
public:
  // For a source of nodes or samples. Warns if the samples show another SamplesInInput.
  NodalReader(const Source& source, const Reporter& reporter);

  // Nothing for an array that lies among samples of DG data but is not one.
  std::optional<DGArray> Read(const Field& field, const Values& values,
                              const Reporter& reporter) const;

private:
  int FindDegree(const Values& values, const DGArray& array, const Reporter& reporter) const;
  siac_element ElementFor(int found) const;
  bool UsesEveryNode(const siac_element& element) const;
  void CheckDegree(const Field& field, const siac_element& element, int found,
                   const Reporter& reporter) const;

  const Source& From;
  DGMesh Share; // this rank's
  siac_grid Grid;
  siac_nodes Nodes;
  std::optional<std::array<int, 3>> Given;
  int Highest;              // the degree that the nodes can hold
  bool Oversampled = false; // if the samples are known to be more than the polynomials need
};

} // namespace siac_plugin

#endif

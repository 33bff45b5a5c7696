// What the settings and the field data say about the polynomials, and which tuples fit that.
#ifndef SIAC_PLUGIN_READING_H
#define SIAC_PLUGIN_READING_H

#include "input/DGData.h"

namespace siac_plugin {

class Pieces;

class Reading {
public:
  // Throws Error if the field data are malformed.
  Reading(const InputSettings& settings, const Pieces& pieces);

  // Along each of the mesh's axes, if anything gives them.
  std::optional<std::array<int, 3>> Degrees(const DGMesh& mesh) const;
  // The element that makes a modal tuple a whole number of fields; one field, without a degree.
  std::optional<siac_element> Fit(const DGMesh& mesh, int width) const;
  // Why Fit() failed, and which readings would fit.
  std::string ExplainMisfit(const DGMesh& mesh, const std::string& name, int width) const;

  std::optional<siac_basis> Basis;
  std::optional<siac_space> Space;
  std::array<bool, 3> KnownPeriodic{}; // along x, y and z, by the field data

private:
  siac_element ElementOf(const std::array<int, 3>& degrees) const;

  std::vector<int> GivenDegrees; // none, one, or one for each axis
};

int CountModes(const siac_element& element, int dimension);
// Such as "Degree 2, Basis Legendre, Space Tensor".
std::string Describe(const siac_element& element, int dimension);

} // namespace siac_plugin

#endif

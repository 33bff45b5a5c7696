// Where the values of an input lie on a Cartesian mesh, whatever kind of dataset holds them.
#ifndef SIAC_PLUGIN_LAYOUT_H
#define SIAC_PLUGIN_LAYOUT_H

#include "input/DGData.h"
#include "input/Pieces.h"
#include "input/Values.h"

#include <siac/execution.h>
#include <siac/nodal.h>

namespace siac_plugin {

// Holds nothing of the input, and so outlives it.
class Layout {
public:
  virtual ~Layout() = default;

  // One tuple for each element of the box, x fastest, from the arrays of all the team's pieces.
  // With Nodes, a tuple holds all the nodes of component 0, then those of component 1, and so on.
  // A rank without pieces gives one array without tuples, for its type and width.
  virtual Values Gather(const std::vector<Values>& pieces, const Box& wanted, const Team& team,
                        const siac_execution& execution) const = 0;

  DGMesh Mesh;                     // with no axis periodic
  std::optional<siac_nodes> Nodes; // for values at the points of a solver's cells
  bool Merged = false;             // if neighbouring elements share their points
};

// Of images and of rectilinear and structured grids.
std::shared_ptr<const Layout> MakeBlockLayout(const Pieces& pieces, Centring centring);

// Of unstructured grids and polygonal data.
class CellMeshCache {
public:
  // Recovers the mesh, unless the pieces have the very points and cells of the last call, on
  // every rank.
  std::shared_ptr<const Layout> Get(const Pieces& pieces, Centring centring,
                                    const siac_execution& execution);

private:
  std::vector<uint64_t> Stamp;
  std::shared_ptr<const Layout> Kept;
};

} // namespace siac_plugin

#endif

// Which rank evaluates the field at a point.
#ifndef SIAC_PLUGIN_POINT_OWNERS_H
#define SIAC_PLUGIN_POINT_OWNERS_H

#include "input/DGData.h"

namespace siac_plugin {

// The point, moved by whole periods into the mesh. Its first coordinate is NaN if any is not
// finite.
std::array<double, 3> IntoPeriod(const DGMesh& mesh, const double coordinates[3]);

// The rank whose share holds the point with these coordinates along the mesh's axes, or is nearest
// to it. Rounding may name a neighbour, so fields must reach past their shares.
int OwnerOfPoint(const DGMesh& mesh, const double coordinates[3], int ranks);

// A share with `overlap` more elements on every side, as far as there are any. With `wrap`, it
// runs past the ends of periodic axes.
Box Widen(const DGMesh& mesh, Box share, int64_t overlap, bool wrap);

} // namespace siac_plugin

#endif

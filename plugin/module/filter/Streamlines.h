// From seed points to libsiac's particles, and from its lines to polylines.
#ifndef SIAC_PLUGIN_STREAMLINES_H
#define SIAC_PLUGIN_STREAMLINES_H

#include "filter/MeshFrame.h"

#include <siac/streamline.h>

class vtkPolyData;

namespace siac_plugin {

struct Streamline {
  int64_t Seed;
  siac_particle Particle;
  std::vector<siac_line_point> Points;
};

// A line of no points yet, for each point of all the ranks' seeds and each direction. A point that
// several ranks hold is one seed.
std::vector<Streamline> SeedStreamlines(const DGMesh& mesh, vtkDataObject* seeds, OffPlane offPlane,
                                        bool forward, bool backward, const Team& team);

// The velocity has, for each of its arrays, what FilteredFields::Get() gave.
void TraceStreamlines(const std::vector<std::vector<const siac_field*>>& velocity,
                      siac_streamline_options options, std::vector<Streamline>& lines,
                      const Reporter& reporter);

// One polyline for each stretch between periodic boundaries, with IntegrationTime on the points,
// and SeedIds and the whole line's ReasonForTermination on the cells.
void MakePolylines(const DGMesh& mesh, const std::vector<Streamline>& lines, vtkPolyData* output);

} // namespace siac_plugin

#endif

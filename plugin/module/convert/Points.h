// Points between VTK and libsiac.
#ifndef SIAC_PLUGIN_POINTS_H
#define SIAC_PLUGIN_POINTS_H

#include <siac/filtering.h>

#include <vector>

class vtkDataSet;
class vtkPolyData;

namespace siac_plugin {

// Three coordinates for each point of the datasets in turn.
std::vector<double> PointsOf(const std::vector<vtkDataSet*>& datasets);

// One polyline for each stretch between periodic boundaries, with IntegrationTime on the points,
// and SeedIds and the whole line's ReasonForTermination on the cells.
void MakePolylines(const siac_streamlines* lines, vtkPolyData* output);

} // namespace siac_plugin

#endif

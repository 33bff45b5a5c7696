// Points between VTK and libsiac.
#ifndef SIAC_PLUGIN_POINTS_H
#define SIAC_PLUGIN_POINTS_H

#include <siac/filtering.h>

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

class vtkDataSet;
class vtkPolyData;

namespace siac_plugin {

// Three coordinates for each point of the datasets in turn.
std::vector<double> PointsOf(const std::vector<vtkDataSet*>& datasets);

// Adds them to the points' data as "Points", the name under which charts know the coordinates of a
// point set. A point set is left as it is, and so is an array of that name.
void AddCoordinates(vtkDataSet* dataset);

// Adds vtkValidPointMask to the points' data.
void AddMask(const std::vector<unsigned char>& inside, vtkDataSet* dataset);

// Adds "Speed", the length of the vector that these point arrays make together, unless that name is
// taken. It becomes the active scalars, which ParaView colours by.
void AddSpeed(const std::vector<std::string>& velocity, vtkDataSet* dataset);

// One polyline of equal segments, or nothing if there are 0. Returns its points' arc_length.
vtkSmartPointer<vtkDataArray> MakeStraightLine(const double start[3], const double end[3],
                                               int segments, vtkPolyData* output);

// One polyline for each stretch between periodic boundaries, with IntegrationTime on the points,
// and SeedIds and the whole line's ReasonForTermination on the cells.
void MakePolylines(const siac_streamlines* lines, vtkPolyData* output);

} // namespace siac_plugin

#endif

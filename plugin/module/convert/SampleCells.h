// The unstructured grid that vtkSIACFilter puts out for a mesh that is not Cartesian, or on
// request.
#ifndef SIAC_PLUGIN_SAMPLE_CELLS_H
#define SIAC_PLUGIN_SAMPLE_CELLS_H

#include "pipeline/Reporter.h"

#include <siac/dataset.h>

class vtkDataSet;
class vtkUnstructuredGrid;

namespace siac_plugin {

// Divides the rank's own elements of a general mesh into linear cells. If the dataset was
// interpreted for Lagrange cells, it gives those, for any mesh.
void DivideElements(siac_dataset* dataset, int samplesPerElement, const Reporter& reporter,
                    vtkUnstructuredGrid* output);

// Gives the output the points and cells of an image or rectilinear grid with that extent.
void CopyAsCells(vtkDataSet* structured, const int extent[6], const Reporter& reporter,
                 vtkUnstructuredGrid* output);

} // namespace siac_plugin

#endif

// Hiding the part of an image that lies outside the mesh, and holds NaN.
#ifndef SIAC_PLUGIN_BLANKING_H
#define SIAC_PLUGIN_BLANKING_H

class vtkImageData;

namespace siac_plugin {

// Marks those points as hidden, and the cells around them, since some of ParaView's displays and
// filters heed only the one or the other. `inside` has a flag for each point.
void HideOutside(const unsigned char* inside, vtkImageData* image);

} // namespace siac_plugin

#endif

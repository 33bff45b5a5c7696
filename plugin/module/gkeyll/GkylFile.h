// One open .gkyl file, as an image.
#ifndef SIAC_PLUGIN_GKYL_FILE_H
#define SIAC_PLUGIN_GKYL_FILE_H

#include <siac/gkyl.h>

#include <array>
#include <memory>
#include <string>

class vtkImageData;

namespace siac_plugin {

class Reporter;

struct ImageGeometry {
  std::array<int, 6> Extent{0, -1, 0, -1, 0, -1};
  std::array<double, 3> Origin{};
  std::array<double, 3> Spacing{1.0, 1.0, 1.0};

  bool operator==(const ImageGeometry& other) const {
    return this->Extent == other.Extent && this->Origin == other.Origin &&
           this->Spacing == other.Spacing;
  }
};

class GkylFile {
public:
  // Throws an Error that names the file.
  GkylFile(const std::string& path, const siac_gkyl_options& options);

  const siac_gkyl_info& Info() const { return *siac_gkyl_describe(this->Handle.get()); }
  ImageGeometry Geometry() const;

  // Why the file is likely misread; may be empty.
  std::string Warning() const;

  // Fills the image with the cells that cover the extent, and the field data that describe them.
  void Read(const int extent[6], vtkImageData* image, const Reporter& reporter) const;

private:
  std::unique_ptr<siac_gkyl, void (*)(siac_gkyl*)> Handle{nullptr, siac_gkyl_close};
};

} // namespace siac_plugin

#endif

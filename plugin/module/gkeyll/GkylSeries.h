// The frames of one Gkeyll field, in the order of their times.
#ifndef SIAC_PLUGIN_GKYL_SERIES_H
#define SIAC_PLUGIN_GKYL_SERIES_H

#include "gkeyll/GkylFile.h"

#include <vector>

namespace siac_plugin {

class GkylSeries {
public:
  // Reads every header. Leaves out the files that cannot be read, as the last frame of a running
  // simulation may be, and throws if none is left.
  GkylSeries(const std::vector<std::string>& paths, const siac_gkyl_options& options);

  const ImageGeometry& Geometry() const { return this->FirstGeometry; }
  // Increasing. Empty for a single file that stores no time.
  const std::vector<double>& Times() const { return this->StepTimes; }
  // May be empty.
  const std::string& Warning() const { return this->Warnings; }

  // The last step that is not after the time, or else the first.
  size_t StepAt(double time) const;
  // Throws if the frame has another grid than the series.
  GkylFile Open(size_t step) const;

private:
  siac_gkyl_options Options;
  ImageGeometry FirstGeometry;
  std::vector<std::string> Paths;
  std::vector<double> StepTimes;
  std::string Warnings;
};

} // namespace siac_plugin

#endif

#include "gkeyll/GkylSeries.h"

#include "support/Error.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>

namespace siac_plugin {
namespace {

struct Frame {
  std::string Path;
  double Time;
  ImageGeometry Geometry;
};

// The 12 of "run-elc_12.gkyl", or NaN.
double NumberInName(const std::string& path) {
  const std::string stem = path.substr(0, path.rfind('.'));
  const std::string digits = stem.substr(stem.find_last_not_of("0123456789") + 1);
  return digits.empty() ? NAN : std::strtod(digits.c_str(), nullptr);
}

bool HasNoTime(const Frame& frame) {
  return !std::isfinite(frame.Time);
}

bool TimesAreDistinct(const std::vector<Frame>& frames) {
  std::set<double> times;
  return std::all_of(frames.begin(), frames.end(), [&](const Frame& frame) {
    return !HasNoTime(frame) && times.insert(frame.Time).second;
  });
}

// Replaces the times by the numbers in the files' names or, failing that, by their positions.
void NumberFrames(std::vector<Frame>& frames) {
  for (Frame& frame : frames) {
    frame.Time = NumberInName(frame.Path);
  }
  if (!TimesAreDistinct(frames)) {
    for (size_t i = 0; i < frames.size(); ++i) {
      frames[i].Time = static_cast<double>(i);
    }
  }
}

} // namespace

GkylSeries::GkylSeries(const std::vector<std::string>& paths, const siac_gkyl_options& options)
    : Options(options) {
  std::vector<Frame> frames;
  std::vector<Error> failures;
  for (const std::string& path : paths) {
    try {
      const GkylFile file(path, options);
      frames.push_back({path, file.Info().time, file.Geometry()});
    } catch (const Error& failure) {
      failures.push_back(failure);
    }
  }
  if (frames.empty()) {
    throw paths.empty() ? Error("No file is named. Set FileName.") : failures.front();
  }
  if (!failures.empty()) {
    this->Warnings = Text("The series leaves out ", failures.size(), " of its ", paths.size(),
                          " files. The first is ", failures.front().what(), "\n");
  }
  if (paths.size() > 1 && !TimesAreDistinct(frames)) {
    if (!std::all_of(frames.begin(), frames.end(), HasNoTime)) {
      this->Warnings += "Some of the files store no time, or the same one, so the time steps are "
                        "numbered instead. Open the frames of one field of one run.";
    }
    NumberFrames(frames);
  }
  std::sort(frames.begin(), frames.end(),
            [](const Frame& a, const Frame& b) { return a.Time < b.Time; });
  this->FirstGeometry = frames.front().Geometry;
  for (const Frame& frame : frames) {
    this->Paths.push_back(frame.Path);
    if (!HasNoTime(frame)) {
      this->StepTimes.push_back(frame.Time);
    }
  }
}

size_t GkylSeries::StepAt(double time) const {
  // A time typed as 0.3 means the frame that was stored as 0.30000000000000004.
  constexpr double slack = 1e-4;
  const std::vector<double>& times = this->StepTimes;
  size_t step = 0;
  while (step + 1 < times.size() &&
         time >= times[step + 1] - slack * (times[step + 1] - times[step])) {
    ++step;
  }
  return step;
}

GkylFile GkylSeries::Open(size_t step) const {
  GkylFile file(this->Paths[step], this->Options);
  if (!(file.Geometry() == this->FirstGeometry)) {
    throw Error(this->Paths[step], ": The grid is not the one that ", this->Paths.front(),
                " had when it was opened. Open files of different grids separately, and reload "
                "files that were rewritten.");
  }
  return file;
}

} // namespace siac_plugin

#include "support/Wording.h"

#include <cctype>
#include <map>

namespace siac_plugin {
namespace {

// A property is named as libsiac's option is, in camel case, unless it is listed here.
std::string NameOf(const std::string& term) {
  static const std::map<std::string, std::string> names{
      {"velocity", "Vectors"},
      {"ghosts", "the vtkGhostType array"},
      {"metadata", "field data"},
      {"options", "filter's properties"},
      {"type", "OutputPrecision"},
      {"periodic[0]", "PeriodicX"},
      {"periodic[1]", "PeriodicY"},
      {"periodic[2]", "PeriodicZ"},
      {"interfaces[0]", "InterfacesX"},
      {"interfaces[1]", "InterfacesY"},
      {"interfaces[2]", "InterfacesZ"},
      {"rectilinear", "OutputGrid 'Rectilinear'"},
      {"form", "Relaxation"},
      {"initial", "InitialCondition"},
      {"limit", "Limiter"},
      {"source", "SourceTerm"},
      {"time_scheme", "TimeIntegrator"},
      {"tvb_bound", "TVBBound"},
      {"clipping", "Clip"},
      {"connecting points", "Delaunay 2D or Delaunay 3D"},
      {"resampling", "Resample To Image"},
      {"triangulating", "Tetrahedralize (Triangulate, for polygonal data)"},
      {"extracting a block", "Extract Block"},
      {"extracting cells by type", "Extract Cells By Type"},
      {"merging points", "Clean to Grid"},
      {"redistributing cells", "Redistribute DataSet"},
      {"shrinking", "Shrink"},
      {"thresholding", "Threshold"}};
  if (const auto found = names.find(term); found != names.end()) {
    return found->second;
  }
  std::string name;
  for (size_t i = 0; i < term.size(); ++i) {
    const auto letter = static_cast<unsigned char>(term[i]);
    if (letter != '_') {
      name += static_cast<char>(i == 0 || term[i - 1] == '_' ? std::toupper(letter) : letter);
    }
  }
  return name;
}

} // namespace

std::string InParaViewTerms(const std::string& message) {
  std::string text;
  size_t done = 0;
  for (size_t open = message.find('`'); open != std::string::npos; open = message.find('`', done)) {
    const size_t close = message.find('`', open + 1);
    if (close == std::string::npos) {
      break;
    }
    text += message.substr(done, open - done) + NameOf(message.substr(open + 1, close - open - 1));
    done = close + 1;
  }
  return text + message.substr(done);
}

} // namespace siac_plugin

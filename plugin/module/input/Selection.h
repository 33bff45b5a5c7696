// Which of the input's arrays may be DG fields.
#ifndef SIAC_PLUGIN_SELECTION_H
#define SIAC_PLUGIN_SELECTION_H

#include "input/Pieces.h"

namespace siac_plugin {

// One array, or the arrays NAME_0, NAME_1, ... that hold one mode each.
struct Field {
  std::string Name;
  std::vector<std::string> Parts;
  int Width = 1; // of all the parts together
};

// The named arrays, or every candidate without names. Empty unless all the names are there; NAME
// stands for its numbered arrays.
std::vector<Field> SelectFields(const Pieces& pieces, Centring centring,
                                const std::vector<std::string>& names);

// The same arrays, with each complete run of NAME_0, NAME_1, ... as one field.
std::vector<Field> JoinModes(const std::vector<Field>& fields);

// Why SelectFields() found nothing at points or in cells.
std::string ExplainNoFields(const Pieces& pieces, const std::vector<std::string>& names);

} // namespace siac_plugin

#endif

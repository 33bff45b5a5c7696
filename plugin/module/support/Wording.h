// libsiac's messages in ParaView's words.
#ifndef SIAC_PLUGIN_WORDING_H
#define SIAC_PLUGIN_WORDING_H

#include <string>

namespace siac_plugin {

// Replaces each term that libsiac marked with backquotes by the property or filter of ParaView
// that stands for it.
std::string InParaViewTerms(const std::string& message);

} // namespace siac_plugin

#endif

// Failures inside the plugin are exceptions. RunGuarded ends them before they reach VTK.
#ifndef SIAC_PLUGIN_ERROR_H
#define SIAC_PLUGIN_ERROR_H

#include "common/Wording.h"

#include <siac/status.h>

#include <new>
#include <sstream>
#include <stdexcept>
#include <string>

namespace siac_plugin {

// The parts, streamed one after another.
template <typename... Parts> std::string Text(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

// The message names the cause and the remedy.
class Error : public std::runtime_error {
public:
  template <typename... Parts>
  explicit Error(const Parts&... parts) : std::runtime_error(Text(parts...)) {}
};

// The user pressed Abort, which needs no message.
class Aborted : public std::exception {};

// What to tell the user about a failure.
inline std::string Explain(const std::exception& failure) {
  return dynamic_cast<const std::bad_alloc*>(&failure)
             ? "There is not enough memory. Use a smaller input or free some memory."
             : failure.what();
}

// Calls a libsiac function, supplying its last argument, and throws if it fails.
template <typename Function, typename... Arguments>
void Call(Function function, Arguments... arguments) {
  siac_error error{};
  const siac_status status = function(arguments..., &error);
  if (status == SIAC_ERROR_ABORTED) {
    throw Aborted();
  }
  if (status != SIAC_OK) {
    throw Error(InParaViewTerms(error.message));
  }
}

} // namespace siac_plugin

#endif

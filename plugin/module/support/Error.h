// Failures inside the plugin are exceptions. RunGuarded ends them before they reach VTK.
#ifndef SIAC_PLUGIN_ERROR_H
#define SIAC_PLUGIN_ERROR_H

#include "support/Wording.h"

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

  siac_status Status = SIAC_ERROR_ARGUMENT;
  bool ShownElsewhere = false; // another rank tells the user
};

inline Error ErrorOf(const siac_error& error, const std::string& prefix = "") {
  Error failure(prefix, InParaViewTerms(error.message));
  failure.Status = error.status;
  return failure;
}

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
    throw ErrorOf(error);
  }
}

// Calls a libsiac function that writes a warning, which may be empty.
template <typename Function, typename Subject>
std::string WarningOf(Function function, Subject subject) {
  char warning[512] = "";
  Call(function, subject, warning, sizeof warning);
  return InParaViewTerms(warning);
}

} // namespace siac_plugin

#endif

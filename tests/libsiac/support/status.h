// Assertions on libsiac calls, which take a siac_error last.
#ifndef SIAC_TESTS_STATUS_H
#define SIAC_TESTS_STATUS_H

#include <siac/status.h>

#include <gtest/gtest.h>

#include <stdexcept>
#include <string>

// Fails the test, by throwing the library's message, unless the call succeeds.
template <typename Function, typename... Arguments>
void Must(const Function& function, Arguments... arguments) {
  siac_error error{};
  if (function(arguments..., &error) != SIAC_OK) {
    throw std::runtime_error(error.message);
  }
}

// Whether the call fails with this status, and with a message that holds the text.
template <typename Function, typename... Arguments>
testing::AssertionResult Fails(siac_status expected, const std::string& text, Function function,
                               Arguments... arguments) {
  siac_error error{};
  const siac_status status = function(arguments..., &error);
  if (status == expected && error.status == expected &&
      std::string(error.message).find(text) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "status " << status << ": " << error.message;
}

#endif

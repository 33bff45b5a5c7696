#include "support/Expression.h"

#include "support/Error.h"

#include <vtkCommand.h>
#include <vtkExprTkFunctionParser.h>
#include <vtkMath.h>
#include <vtkNew.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <optional>

namespace siac_plugin {
namespace {

constexpr std::array<const char*, 4> Variables{"x", "y", "z", "t"};
constexpr int TimeVariable = 3;

// The first diagnostic of a report that reads "... Msg: ERR123 - DIAGNOSTIC\tExpression: ...".
std::string Diagnostic(const std::string& report) {
  const size_t start = report.find(" - ", report.find("Msg: "));
  if (start == std::string::npos) {
    return "it is not a formula";
  }
  return report.substr(start + 3, report.find('\t', start) - start - 3);
}

} // namespace

struct Expression::State {
  // While this listens, the parser's messages stay out of the output window.
  void Listen(vtkObject*, unsigned long, void* message) {
    if (this->Report.empty() && message) {
      this->Report = static_cast<const char*>(message);
    }
  }

  std::string Label;
  std::string Report;
  std::optional<std::array<double, 4>> FailedAt;
  vtkNew<vtkExprTkFunctionParser> Parser;
};

Expression::Expression(const std::string& property, const std::string& text)
    : Self(std::make_unique<State>()) {
  const char* remedy = "Give a formula in x, y, z, t and pi, such as sin(2*pi*(x - t)).";
  if (IsBlank(text)) {
    throw Error(property, " is empty. ", remedy);
  }
  this->Self->Label = Text(property, ", \"", text, "\",");
  vtkExprTkFunctionParser* parser = this->Self->Parser;
  parser->AddObserver(vtkCommand::ErrorEvent, this->Self.get(), &State::Listen);
  parser->AddObserver(vtkCommand::WarningEvent, this->Self.get(), &State::Listen);
  // Parsing evaluates at the origin, where a good formula such as 1/x may have no value.
  parser->ReplaceInvalidValuesOn();
  parser->SetReplacementValue(vtkMath::Nan());
  for (const char* variable : Variables) {
    parser->SetScalarVariableValue(variable, 0.0);
  }
  // Later parsers know pi already and refuse it, which does no harm.
  parser->SetScalarVariableValue("pi", vtkMath::Pi());
  this->Self->Report.clear();

  parser->SetFunction(text.c_str());
  if (!parser->IsScalarResult()) {
    const bool vector = this->Self->Report.empty() && parser->IsVectorResult();
    throw Error(this->Self->Label,
                " cannot be read: ", vector ? "it is a vector" : Diagnostic(this->Self->Report),
                ". ", remedy);
  }
}

Expression::Expression(Expression&&) noexcept = default;
Expression& Expression::operator=(Expression&&) noexcept = default;
Expression::~Expression() = default;

bool Expression::IsBlank(const std::string& text) {
  return std::all_of(text.begin(), text.end(),
                     [](unsigned char letter) { return std::isspace(letter); });
}

double Expression::operator()(const double point[3], double time) {
  this->Self->FailedAt.reset();
  const double value = this->EvaluateOrNaN(point, time);
  this->ThrowIfFailed();
  return value;
}

double Expression::EvaluateOrNaN(const double point[3], double time) noexcept {
  const std::array<double, 4> place{point[0], point[1], point[2], time};
  for (size_t i = 0; i < place.size(); ++i) {
    this->Self->Parser->SetScalarVariableValue(static_cast<int>(i), place[i]);
  }
  const double value = this->Self->Parser->GetScalarResult();
  if (std::isnan(value) && !this->Self->FailedAt) {
    this->Self->FailedAt = place;
  }
  return value;
}

void Expression::ThrowIfFailed() const {
  if (const auto& place = this->Self->FailedAt) {
    throw Error(this->Self->Label, " is not a finite number at x = ", (*place)[0],
                ", y = ", (*place)[1], ", z = ", (*place)[2], ", t = ", (*place)[3],
                ". Give a formula that has a value throughout the domain.");
  }
}

bool Expression::DependsOnTime() const {
  return this->Self->Parser->GetScalarVariableNeeded(TimeVariable);
}

} // namespace siac_plugin

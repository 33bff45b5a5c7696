// A scalar formula in x, y, z, t and pi, read by the parser of ParaView's Calculator.
#ifndef SIAC_PLUGIN_EXPRESSION_H
#define SIAC_PLUGIN_EXPRESSION_H

#include <memory>
#include <string>

namespace siac_plugin {

// Evaluating changes the parser's state, so an expression serves one thread at a time.
class Expression {
public:
  // Throws Error, naming the property, unless the text is a scalar formula.
  Expression(const std::string& property, const std::string& text);
  Expression(Expression&&) noexcept;
  Expression& operator=(Expression&&) noexcept;
  ~Expression();

  // Whether the text is empty or all spaces, as an optional property left unset is.
  static bool IsBlank(const std::string& text);

  // Throws Error, naming the property and the place, if the value is not finite.
  double operator()(const double point[3], double time = 0.0);

  // For callbacks from C, which must not throw: yields NaN instead, and remembers the first such
  // place for ThrowIfFailed.
  double EvaluateOrNaN(const double point[3], double time) noexcept;
  void ThrowIfFailed() const;

  bool DependsOnTime() const;

private:
  struct State;
  std::unique_ptr<State> Self;
};

} // namespace siac_plugin

#endif

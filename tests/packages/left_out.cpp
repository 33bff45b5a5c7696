// The packages' library has no solvers, and Windows has no LAPACK here. A test that calls on either
// to make its data is skipped at that point, and counted as skipped.
#include <gtest/gtest.h>

namespace {

// GoogleTest ends a test at this exception, and reports nothing more.
[[noreturn]] void Skip(const char* function) {
  [&] { GTEST_SKIP() << function << " is left out."; }();
  throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, ""});
}

} // namespace

#define LEFT_OUT(function)                                                                         \
  extern "C" void function() {                                                                     \
    Skip(#function);                                                                               \
  }

LEFT_OUT(siac_formula_project)
LEFT_OUT(siac_solver_advance)
LEFT_OUT(siac_solver_create)
LEFT_OUT(siac_solver_destroy)
LEFT_OUT(siac_solver_solution)
#ifdef _WIN32
LEFT_OUT(LAPACKE_dgetrf)
LEFT_OUT(LAPACKE_dgetrs_work)
LEFT_OUT(LAPACKE_zgees)
#endif

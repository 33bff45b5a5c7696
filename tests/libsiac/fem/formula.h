// C++ functions as the data of a time relaxation problem.
#ifndef SIAC_TESTS_FORMULA_H
#define SIAC_TESTS_FORMULA_H

#include <siac/relaxation.h>

#include <functional>

namespace fem {

using Formula = std::function<double(const double* xyz, double t)>;

inline siac_relaxation_function AsFunction(Formula& formula) {
  return {[](void* context, double time, int64_t count, const double* points, double* values) {
            for (int64_t i = 0; i < count; ++i) {
              values[i] = (*static_cast<Formula*>(context))(points + 3 * i, time);
            }
          },
          &formula};
}

} // namespace fem

#endif

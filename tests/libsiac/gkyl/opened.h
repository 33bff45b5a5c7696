// An open file, and the check that it holds the polynomials that were written.
#ifndef SIAC_TESTS_GKYL_OPENED_H
#define SIAC_TESTS_GKYL_OPENED_H

#include "gkyl/writer.h"
#include "support/status.h"

#include <siac/gkyl.h>

#include <memory>
#include <sstream>

namespace gkyl {

inline siac_gkyl_options Options(siac_gkyl_basis basis, int degree = -1, int velocity = 0) {
  siac_gkyl_options options = siac_gkyl_options_defaults();
  options.basis = basis;
  options.degree = degree;
  options.velocity_dimensions = velocity;
  return options;
}

class Opened {
public:
  explicit Opened(const File& file, const siac_gkyl_options& options = Options(SIAC_GKYL_AUTO))
      : Opened(file.Bytes(), options) {}

  explicit Opened(std::string bytes, const siac_gkyl_options& options = Options(SIAC_GKYL_AUTO))
      : Bytes(std::move(bytes)) {
    Must(siac_gkyl_open_memory, Bytes.data(), Bytes.size(), &options, &Handle);
  }

  Opened(const Opened&) = delete;
  Opened& operator=(const Opened&) = delete;
  ~Opened() { siac_gkyl_close(Handle); }

  const siac_gkyl_info* operator->() const { return siac_gkyl_describe(Handle); }

  std::string Bytes;
  siac_gkyl* Handle = nullptr;
};

inline std::vector<double> ReadField(const siac_gkyl* file, int field,
                                     const siac_box* box = nullptr) {
  const siac_gkyl_info* info = siac_gkyl_describe(file);
  const int64_t* cells = box ? box->count : info->grid->elements;
  std::vector<double> values(cells[0] * cells[1] * cells[2] * info->modes, NAN);
  std::vector<double*> fields(info->fields);
  fields.at(field) = values.data();
  Must(siac_gkyl_read, file, box, fields.data(), nullptr);
  return values;
}

inline testing::AssertionResult
Refused(siac_status status, const std::string& text, const std::string& bytes,
        const siac_gkyl_options& options = Options(SIAC_GKYL_AUTO)) {
  siac_gkyl* file = nullptr;
  testing::AssertionResult result =
      Fails(status, text, siac_gkyl_open_memory, bytes.data(), bytes.size(), &options, &file);
  siac_gkyl_close(file);
  return result;
}

using Point = std::array<double, 3>;

// Gkeyll's expansion, with `modes` written as its degrees along each axis: "00 10 01 11".
inline double StoredValue(const File& file, const std::string& modes, int field, const Index& cell,
                          const Point& point) {
  int position = field * static_cast<int>((modes.size() + 1) / (file.Dimension + 1));
  double sum = 0.0;
  std::istringstream list(modes);
  for (std::string mode; list >> mode;) {
    double term = file.Value(cell, position++);
    for (int axis = 0; axis < file.Dimension; ++axis) {
      const int degree = mode[axis] - '0';
      term *= std::sqrt(degree + 0.5) * std::legendre(degree, point[axis]);
    }
    sum += term;
  }
  return sum;
}

inline double TensorValue(const double* coefficients, const int* degree, const Point& point) {
  double sum = 0.0;
  for (int k = 0; k <= degree[2]; ++k) {
    for (int j = 0; j <= degree[1]; ++j) {
      for (int i = 0; i <= degree[0]; ++i) {
        sum += *coefficients++ * std::legendre(i, point[0]) * std::legendre(j, point[1]) *
               std::legendre(k, point[2]);
      }
    }
  }
  return sum;
}

inline testing::AssertionResult Holds(const Opened& opened, const File& file,
                                      const std::string& modes, int fields) {
  if (opened->fields != fields) {
    return testing::AssertionFailure() << opened->fields << " fields";
  }
  for (int field = 0; field < fields; ++field) {
    const std::vector<double> values = ReadField(opened.Handle, field);
    for (const Index& cell : file.Whole().Cells()) {
      const int64_t place = cell[0] + file.Cells[0] * (cell[1] + file.Cells[1] * cell[2]);
      const Point point = {std::sin(place + 1.0), std::sin(2.0 * place + 0.3), std::cos(place)};
      const double found =
          TensorValue(&values[place * opened->modes], opened->element->degree, point);
      const double expected = StoredValue(file, modes, field, cell, point);
      if (!(std::abs(found - expected) < 1e-12 * file.Scale)) {
        return testing::AssertionFailure()
               << "field " << field << ", cell " << place << ": " << found << " for " << expected;
      }
    }
  }
  return testing::AssertionSuccess();
}

} // namespace gkyl

#endif

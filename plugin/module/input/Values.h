// Arrays of floats or doubles, borrowed from VTK or owned.
#ifndef SIAC_PLUGIN_VALUES_H
#define SIAC_PLUGIN_VALUES_H

#include "distributed/Team.h"

#include <siac/coefficients.h>

#include <cstdint>
#include <memory>
#include <vector>

class vtkDataArray;

namespace siac_plugin {

struct Values {
  std::shared_ptr<const void> Data;
  siac_type Type = SIAC_TYPE_DOUBLE;
  int Width = 1; // numbers in a tuple
  int64_t Tuples = 0;

  // In place if the array holds floats or doubles tuple by tuple; otherwise a copy in doubles.
  static Values Of(vtkDataArray* array, bool asDoubles = false);
  // Of the pieces' arrays, in one type on all the ranks. Throws Error unless they have this width.
  // Without arrays, it gives one entry without tuples.
  static std::vector<Values> Of(const std::vector<vtkDataArray*>& arrays, int width,
                                const Team& team);
  // Uninitialised.
  static Values Allocate(siac_type type, int width, int64_t tuples);

  size_t NumberSize() const {
    return this->Type == SIAC_TYPE_FLOAT ? sizeof(float) : sizeof(double);
  }
  size_t TupleSize() const { return this->NumberSize() * this->Width; }
  const char* Tuple(int64_t index) const;
  // Only for what Allocate() gave.
  char* WritableTuple(int64_t index) const { return const_cast<char*>(this->Tuple(index)); }

  siac_coefficients Coefficients(int components) const;
  double Rounding() const;
};

} // namespace siac_plugin

#endif

// Errors of DG data before and after libsiac's filter, measured as the SIAC papers do.
#ifndef SIAC_TABLES_ERRORS_H
#define SIAC_TABLES_ERRORS_H

#include "support/dg_run.h"
#include "table.h"

#include <siac/plan.h>

#include <array>

namespace tables {

struct Norms {
  double rms; // over the measured region and the components
  double largest;
};

using Points = std::vector<std::array<double, 3>>;

// The filtered value, or a derivative along x, of every component at every point.
Values Evaluate(const siac_plan_options& options, const dg::Data& data, int derivative,
                const Points& points);

// With the row's `courant` at 0, our solver chooses its time steps. Otherwise they are the papers'
// third-order Runge-Kutta steps, of that many mean element widths. The run must outlive the result.
dg::Solver Advance(dg::Run& run, const Row& row, double time);

struct Measurement {
  dg::Functions exact; // or its derivative, if one is measured
  double time = 0;
  int derivative = 0; // along x
  int gaussPoints = 6;
  // Whether the element with this centre along x counts; by default all do.
  std::function<bool(double)> includes = nullptr;
  siac_boundary boundary = SIAC_BOUNDARY_ONE_SIDED;
  // Takes the place of the filter with that boundary.
  std::function<Values(const dg::Data&, const Points&)> filter = nullptr;

  Norms Before(const dg::Data& data) const { return With(SIAC_METHOD_UNFILTERED, data); }
  Norms After(const dg::Data& data) const { return With(SIAC_METHOD_SIAC, data); }
  // The papers' usual columns: both norms before, then both after.
  Values Columns(const dg::Data& data) const;

private:
  Norms With(siac_method method, const dg::Data& data) const;
};

} // namespace tables

#endif

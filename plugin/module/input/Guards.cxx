#include "input/Guards.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "input/Source.h"

#include <siac/inspect.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

constexpr int64_t InspectedElements = 1 << 15;
constexpr int NoAxis = -1;

// The middle of the mesh, but from end to end along one axis.
Box ChooseSample(const DGMesh& mesh, int wholeAxis) {
  const Index counts = mesh.Counts();
  Box box{{}, counts};
  while (box.Volume() > InspectedElements) {
    Index widths = box.Count;
    if (wholeAxis != NoAxis) {
      widths[wholeAxis] = 1;
    }
    const auto axis = std::max_element(widths.begin(), widths.end()) - widths.begin();
    if (widths[axis] == 1) {
      break;
    }
    box.Count[axis] = (box.Count[axis] + 1) / 2;
    box.First[axis] = (counts[axis] - box.Count[axis]) / 2;
  }
  return box;
}

// The data that the first rank inspects, as a whole of their own. The others get no arrays.
DGData FetchSample(const DGData& data, int wholeAxis, const Team& team) {
  if (team.IsAlone()) {
    return data;
  }
  const Box box = team.Rank() == 0 ? ChooseSample(data.Mesh, wholeAxis) : Box();
  DGData sample{data.Mesh.Part(box), {}};
  for (const DGArray& array : data.Arrays) {
    DGArray part = Fetch(data.Mesh, array, box, team);
    part.Coefficients.box = {};
    if (!box.IsEmpty()) {
      sample.Arrays.push_back(std::move(part));
    }
  }
  return sample;
}

const char* Explain(siac_order order) {
  switch (order) {
  case SIAC_ORDER_LAST_AXIS_FIRST:
    return "its modes running with the last axis fastest, where x must be";
  case SIAC_ORDER_BY_TOTAL_DEGREE:
    return "its modes sorted by total degree, where Tensor modes must run with x fastest";
  default:
    return "its components running fastest, where all the modes of one must come together";
  }
}

// Returns whether the reading is in doubt.
bool CheckReading(const siac_grid& grid, const DGArray& array, const Reporter& reporter) {
  siac_element better = siac_element_defaults(0);
  siac_order order = SIAC_ORDER_EXPECTED;
  double factor = 0.0;
  double orderFactor = 0.0;
  Call(siac_inspect_reading, &grid, &array.Element, &array.Coefficients, array.Rounding, &better,
       &factor);
  Call(siac_inspect_order, &grid, &array.Element, &array.Coefficients, array.Rounding, &order,
       &orderFactor);
  if (orderFactor > factor) {
    reporter.Warn(Text("'", array.Name, "' is probably misread. The jumps between elements are ",
                       std::round(orderFactor), " times smaller with ", Explain(order),
                       ". Reorder its tuples."));
  } else if (factor > 0.0) {
    reporter.Warn(Text("'", array.Name, "' is probably misread. With ",
                       Describe(better, grid.dimension), " the jumps between elements are ",
                       std::round(factor), " times smaller than with ",
                       Describe(array.Element, grid.dimension), ". Check those settings.",
                       better.basis == SIAC_BASIS_ORTHONORMAL_LEGENDRE
                           ? " Unit Legendre fits as well, and differs by a constant factor."
                           : ""));
  }
  return factor > 0.0 || orderFactor > 0.0;
}

void CheckContinuity(const Source& source, const DGData& data, const Reporter& reporter) {
  if (source.IsMerged()) {
    reporter.Warn("Neighbouring cells share their points: the output is continuous, or its points "
                  "were merged, as by Clean to Grid. The DG jumps are lost and each cell was taken "
                  "for an element, so filtering will not make the field more accurate. Filter the "
                  "solver's discontinuous output, before any merging.");
    return;
  }
  const siac_grid grid = data.Mesh.Grid();
  std::vector<std::string> names;
  for (const DGArray& array : data.Arrays) {
    int continuous = 0;
    Call(siac_inspect_continuity, &grid, &array.Element, &array.Coefficients, array.Rounding,
         &continuous);
    if (continuous) {
      names.push_back(array.Name);
    }
  }
  if (names.empty()) {
    return;
  }
  const std::string message =
      Text("There are no jumps between elements in ", QuotedList(names),
           ": the data are continuous, or were averaged or interpolated for output, so filtering "
           "may not make them more accurate. Write the DG solution itself.");
  // Modes, or a neighbour with jumps, show that the solver's own polynomials were written.
  if (source.Kind != Form::Modal && names.size() == data.Arrays.size()) {
    reporter.Warn(message);
  } else {
    reporter.Hint(message);
  }
}

std::array<siac_seam, 3> InspectSeams(const Source& source, const DGMesh& mesh,
                                      const DGArray& array, int only) {
  // What the solver recorded as periodic is not questioned.
  siac_grid grid = mesh.Grid();
  for (int axis = 0; axis < grid.dimension; ++axis) {
    grid.periodic[axis] &=
        !source.Given.KnownPeriodic[mesh.FrameAxis[axis]] && (only == NoAxis || only == axis);
  }
  std::array<siac_seam, 3> seams{};
  Call(siac_inspect_seams, &grid, &array.Element, &array.Coefficients, array.Rounding,
       seams.data());
  return seams;
}

void CheckPeriodicity(const Source& source, const DGData& data, const Reporter& reporter) {
  const int dimension = data.Mesh.Dimension;
  std::array<std::vector<std::string>, 3> broken;
  std::array<bool, 3> smooth{};
  // One sample serves all the axes if it is the whole mesh.
  const bool whole = reporter.Ranks().IsAlone() || data.Mesh.ElementCount() <= InspectedElements;
  for (int pass = 0; pass < (whole ? 1 : dimension); ++pass) {
    const DGData sample = FetchSample(data, pass, reporter.Ranks());
    for (const DGArray& array : sample.Arrays) {
      const auto seams = InspectSeams(source, sample.Mesh, array, whole ? NoAxis : pass);
      for (int axis = pass; axis < (whole ? dimension : pass + 1); ++axis) {
        smooth[axis] = smooth[axis] || seams[axis] == SIAC_SEAM_SMOOTH;
        if (seams[axis] == SIAC_SEAM_BROKEN) {
          broken[axis].push_back(array.Name);
        }
      }
    }
  }
  // A solver that records periodicity has also said which axes have walls.
  const bool recorded = source.Input.FieldArray("SIAC_Periodic") != nullptr;
  for (int axis = 0; axis < dimension; ++axis) {
    const char letter = "XYZ"[data.Mesh.FrameAxis[axis]];
    if (!broken[axis].empty()) {
      reporter.Warn(Text("Periodic", letter,
                         " is on, but the axis does not look periodic: the ends "
                         "of ",
                         QuotedList(broken[axis]),
                         " differ by far more than any jump inside, and will be smeared together. "
                         "Turn Periodic",
                         letter, " off, unless a shock lies just there."));
    } else if (smooth[axis] && !data.Mesh.Periodic[axis] && !recorded) {
      reporter.Hint(Text("The data look periodic along ", letter, ". If they are, turn Periodic",
                         letter, " on for full accuracy at the ends."));
    }
  }
}

} // namespace

void CheckJumps(const Source& source, const DGData& data, const Reporter& reporter) {
  const DGData sample = FetchSample(data, NoAxis, reporter.Ranks());
  bool doubted = false;
  for (const DGArray& array : sample.Arrays) {
    doubted |= source.Kind == Form::Modal && CheckReading(sample.Mesh.Grid(), array, reporter);
  }
  if (reporter.Ranks().Any(doubted)) {
    return;
  }
  CheckContinuity(source, sample, reporter);
  CheckPeriodicity(source, data, reporter);
}

} // namespace siac_plugin

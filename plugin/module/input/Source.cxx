#include "input/Source.h"

#include "common/Error.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace siac_plugin {
namespace {

int HighestOf(const siac_element& element, int dimension) {
  return *std::max_element(element.degree, element.degree + dimension);
}

// For one of several passes, whose progress would run backwards.
siac_execution Quiet(siac_execution execution) {
  execution.progress = nullptr;
  return execution;
}

// From one array for each mode to all the modes of component 0, then of component 1, and so on.
Values Interleave(const std::vector<Values>& modes, int width) {
  Values joined = Values::Allocate(modes.front().Type, width, modes.front().Tuples);
  const size_t bytes = joined.NumberSize();
  char* target = joined.WritableTuple(0);
  for (int64_t number = 0; number < joined.Tuples * modes.front().Width; ++number) {
    for (const Values& mode : modes) {
      std::memcpy(target, static_cast<const char*>(mode.Data.get()) + number * bytes, bytes);
      target += bytes;
    }
  }
  return joined;
}

int WidestField(const Pieces& pieces, Centring centring) {
  int widest = 0;
  for (const Field& field : JoinModes(SelectFields(pieces, centring, {}))) {
    widest = std::max(widest, field.Width);
  }
  return widest;
}

// Samples are cell data, and a solver's nodes are points. On a structured grid, plain values such
// as a preview must not hide the modes.
bool CellsComeFirst(const Pieces& pieces, const InputSettings& settings) {
  return settings.SamplesInInput != 0 ||
         (pieces.AreStructured() &&
          WidestField(pieces, Centring::Cells) > WidestField(pieces, Centring::Points));
}

} // namespace

Source::Source(vtkDataObject* input, const InputSettings& settings, CellMeshCache& cache,
               const siac_execution& execution)
    : Input(input), Settings(settings), Given(settings, this->Input) {
  const bool cells = CellsComeFirst(this->Input, settings);
  if (!this->TryCentring(cells ? Centring::Cells : Centring::Points, cache, execution) &&
      !this->TryCentring(cells ? Centring::Points : Centring::Cells, cache, execution)) {
    throw Error(this->Misfit.empty() ? ExplainNoFields(this->Input, settings.Arrays)
                                     : this->Misfit);
  }
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    const int direction = this->Mesh.FrameAxis[axis];
    this->Mesh.Periodic[axis] =
        settings.Periodic[direction] || this->Given.KnownPeriodic[direction];
  }
}

bool Source::TryCentring(Centring centring, CellMeshCache& cache, const siac_execution& execution) {
  const std::vector<Field> candidates = SelectFields(this->Input, centring, this->Settings.Arrays);
  if (candidates.empty()) {
    return false;
  }
  this->Centred = centring;
  this->Placed = this->Input.AreStructured() ? MakeBlockLayout(this->Input, centring)
                                             : cache.Get(this->Input, centring, execution);
  this->Mesh = this->Placed->Mesh;
  this->Hints.clear();
  this->Fields = candidates;
  const int samples = this->Settings.SamplesInInput;
  if (!this->Placed->Nodes && samples == 0) {
    return this->ChooseModesOrSamples(candidates, execution);
  }
  if (!this->Placed->Nodes) {
    this->GroupSamples(samples);
  } else if (samples == 0) {
    this->Kind = Form::Nodal;
  } else {
    throw Error("SamplesInInput is for cell-centred samples, but the arrays are point data of a "
                "solver's cells. Set it to 0.");
  }
  if (this->Settings.Basis || this->Settings.Space) {
    this->Hints.emplace_back("Basis and Space are for modal data, and are ignored here: the "
                             "input's own nodes say where its values are.");
  }
  return true;
}

bool Source::ChooseModesOrSamples(const std::vector<Field>& candidates,
                                  const siac_execution& execution) {
  const bool modal = this->ChooseModalFields(candidates);
  if ((modal && (this->HighestDegree > 0 || this->Given.Degrees(this->Mesh))) ||
      this->Given.Basis || this->Given.Space) {
    return modal;
  }
  if (const int samples = this->DetectSamples(candidates, execution)) {
    this->Hints.clear();
    this->Fields = candidates;
    this->GroupSamples(samples);
    return true;
  }
  if (modal && !this->Input.AreStructured()) {
    this->Hints.emplace_back("Each cell was taken for an element of degree 0. If several cells "
                             "sample one DG element, set SamplesInInput and Degree.");
  }
  return modal;
}

bool Source::ChooseModalFields(const std::vector<Field>& candidates) {
  const auto degrees = this->Given.Degrees(this->Mesh);
  const bool constant = degrees && *degrees == std::array<int, 3>{};
  std::vector<std::pair<Field, int>> fitting; // with their degrees
  std::vector<std::string> unfit;
  this->HighestDegree = 0;
  int widestUnfit = 0;
  for (const Field& field : constant ? candidates : JoinModes(candidates)) {
    if (const auto element = this->Given.Fit(this->Mesh, field.Width)) {
      fitting.emplace_back(field, HighestOf(*element, this->Mesh.Dimension));
      this->HighestDegree = std::max(this->HighestDegree, fitting.back().second);
      continue;
    }
    if (field.Width > this->MisfitWidth) {
      this->MisfitWidth = field.Width;
      this->Misfit = this->Given.ExplainMisfit(this->Mesh, field.Name, field.Width);
    }
    widestUnfit = std::max(widestUnfit, field.Width);
    if (field.Width > 1) {
      unfit.push_back(field.Name);
    }
  }
  const bool named = !this->Settings.Arrays.empty();
  // Beside modes, or tuples that may be modes, one number an element is a mark, not a solution.
  const bool skipConstants = !named && (this->HighestDegree > 0 || this->MisfitWidth > 1);
  this->Fields.clear();
  for (const auto& [field, degree] : fitting) {
    if (degree > 0 || !skipConstants) {
      this->Fields.push_back(field);
    }
  }
  if (!unfit.empty()) {
    this->Hints.push_back(Text("Left out ", QuotedList(unfit),
                               ", whose tuples do not fit the Degree and Space in use."));
  }
  return !this->Fields.empty() && !(named && widestUnfit > 0);
}

int Source::DetectSamples(const std::vector<Field>& candidates,
                          const siac_execution& execution) const {
  // An array may be flat, or fit a fraction of an element too, so every one has its say.
  const siac_grid cells = this->Placed->Mesh.Grid();
  int largest = 0;
  for (const Field& field : candidates) {
    const Values samples = this->GatherArray(field.Name, Quiet(execution));
    const siac_coefficients view = samples.Coefficients(samples.Width);
    int found = 0;
    Call(siac_samples_detect, &cells, &view, this->Rounding(field), &found);
    largest = std::max(largest, found);
  }
  return largest;
}

void Source::GroupSamples(int perElement) {
  if (perElement < 1 || perElement > SIAC_MAX_NODES) {
    throw Error("SamplesInInput is ", perElement, ". Give 1 to ", SIAC_MAX_NODES,
                ", or 0 if the input does not hold cell-centred samples.");
  }
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    const std::vector<double> fine = std::move(this->Mesh.Edges[axis]);
    const size_t cells = fine.size() - 1;
    if (cells % perElement != 0) {
      throw Error("The ", cells, " cells along ", "xyz"[this->Mesh.FrameAxis[axis]],
                  " are not a multiple of SamplesInInput, ", perElement,
                  ". Set it to the cells that one element has along an axis.");
    }
    this->Mesh.Edges[axis] = {fine.front()};
    for (size_t first = 0; first < cells; first += perElement) {
      const double size = (fine[first + perElement] - fine[first]) / perElement;
      for (size_t cell = first; cell < first + perElement && !this->Mesh.Uniform[axis]; ++cell) {
        if (std::abs(fine[cell + 1] - fine[cell] - size) > 1e-4 * size) {
          throw Error("The cells change size within an element of ", perElement,
                      " samples. Set SamplesInInput to the equal cells that one element has along "
                      "an axis.");
        }
      }
      this->Mesh.Edges[axis].push_back(fine[first + perElement]);
    }
  }
  this->Kind = Form::Samples;
  this->SamplesPerElement = perElement;
}

Values Source::GatherArray(const std::string& name, const siac_execution& execution) const {
  return this->Placed->Gather(Values::Of(this->Input.Arrays(this->Centred, name)), execution);
}

Values Source::Gather(const Field& field, const siac_execution& execution) const {
  if (field.Parts.size() > 1) {
    // All the pieces of all the modes at once, so that they come in one type.
    std::vector<vtkDataArray*> arrays;
    for (const std::string& part : field.Parts) {
      const std::vector<vtkDataArray*> pieces = this->Input.Arrays(this->Centred, part);
      arrays.insert(arrays.end(), pieces.begin(), pieces.end());
    }
    const std::vector<Values> values = Values::Of(arrays);
    const auto pieces = static_cast<ptrdiff_t>(this->Input.DataSets().size());
    std::vector<Values> modes;
    for (auto first = values.begin(); first != values.end(); first += pieces) {
      modes.push_back(this->Placed->Gather({first, first + pieces}, Quiet(execution)));
    }
    return Interleave(modes, field.Width);
  }
  if (this->Kind != Form::Samples) {
    return this->GatherArray(field.Name, execution);
  }
  const Values values = this->GatherArray(field.Name, Quiet(execution));
  const int64_t elements = this->Mesh.ElementCount();
  const int64_t width = values.Tuples / elements * values.Width;
  if (width > INT32_MAX) {
    throw std::bad_alloc();
  }
  Values grouped = Values::Allocate(values.Type, static_cast<int>(width), elements);
  const siac_grid cells = this->Placed->Mesh.Grid();
  const siac_coefficients view = values.Coefficients(values.Width);
  Call(siac_samples_gather, &cells, &view, this->SamplesPerElement, grouped.WritableTuple(0),
       &execution);
  return grouped;
}

double Source::Rounding(const Field& field) const {
  // A few pieces and modes tell as much as all of them.
  constexpr size_t enough = 4;
  double rounding = 0.0;
  for (size_t part = 0; part < std::min(field.Parts.size(), enough); ++part) {
    const std::vector<vtkDataArray*> arrays = this->Input.Arrays(this->Centred, field.Parts[part]);
    for (size_t piece = 0; piece < arrays.size(); piece += 1 + arrays.size() / enough) {
      rounding = std::max(rounding, Values::Of(arrays[piece]).Rounding());
    }
  }
  return rounding;
}

siac_nodes Source::Nodes() const {
  return this->Placed->Nodes.value_or(siac_nodes_defaults(this->SamplesPerElement));
}

} // namespace siac_plugin

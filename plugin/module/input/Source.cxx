#include "input/Source.h"

#include "common/Error.h"
#include "distributed/Peers.h"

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

int DetectIn(const DGMesh& cells, const Values& samples, double rounding) {
  const siac_grid grid = cells.Grid();
  const siac_coefficients view = samples.Coefficients(samples.Width);
  int found = 0;
  Call(siac_samples_detect, &grid, &view, rounding, &found);
  return found;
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

Source::Source(vtkDataObject* input, const InputSettings& settings, const Team& team,
               CellMeshCache& cache, const siac_execution& execution)
    : Input(input, team), Settings(settings), Given(settings, this->Input) {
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
  const DGMesh& cells = this->Placed->Mesh;
  int largest = 0;
  for (const Field& field : candidates) {
    if (this->Input.Ranks().IsAlone()) {
      const Values samples = this->GatherArray(field.Name, {{}, cells.Counts()}, Quiet(execution));
      largest = std::max(largest, DetectIn(cells, samples, this->Rounding(field)));
      continue;
    }
    for (int tried = SIAC_MAX_NODES; tried > std::max(largest, 2); --tried) {
      if (this->ShowsElementsTogether(field, tried, Quiet(execution))) {
        largest = tried;
      }
    }
  }
  return largest;
}

// Each rank must look at whole elements, so the cells are dealt out anew for every size tried.
bool Source::ShowsElementsTogether(const Field& field, int perElement,
                                   const siac_execution& execution) const {
  constexpr int64_t fewest = 3; // elements in a row that show anything
  const Team& team = this->Input.Ranks();
  Index counts = this->Placed->Mesh.Counts();
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    if (counts[axis] % perElement != 0) {
      return false;
    }
    counts[axis] /= perElement;
  }
  if (*std::max_element(counts.begin(), counts.end()) < fewest) {
    return false;
  }
  Box elements = BoxOfRank(counts, team.Rank(), team.Size());
  for (int axis = 0; axis < 3 && !elements.IsEmpty(); ++axis) {
    elements.Count[axis] = std::max(elements.Count[axis], std::min(fewest, counts[axis]));
    elements.First[axis] = std::min(elements.First[axis], counts[axis] - elements.Count[axis]);
  }
  const Box cells = this->CellsOf(elements, perElement);
  const Values samples = this->GatherArray(field.Name, cells, execution);
  const double rounding = this->Rounding(field);
  return team.Any(!cells.IsEmpty() &&
                  DetectIn(this->Placed->Mesh.Part(cells), samples, rounding) == perElement) &&
         this->FindDegree(siac_nodes_defaults(perElement),
                          this->GroupCells(samples, cells, perElement, execution), samples.Width,
                          rounding, execution) <= perElement - 2;
}

int Source::FindDegree(const siac_nodes& nodes, const Values& values, int components,
                       double rounding, const siac_execution& execution) const {
  const std::vector<double> zeros(values.Tuples == 0 ? values.Width : 0);
  siac_coefficients view = values.Coefficients(components);
  view.data = zeros.empty() ? view.data : zeros.data();
  siac_grid row = siac_grid_defaults(); // where the elements lie does not matter
  row.dimension = this->Mesh.Dimension;
  row.elements[0] = std::max<int64_t>(values.Tuples, 1);
  int found = 0;
  WithPeers(this->Input.Ranks(), [&](const siac_peers* peers) {
    Call(siac_nodal_degree_shared, &row, &nodes, &view, rounding, peers, &execution, &found);
  });
  return found;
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

Values Source::GatherArray(const std::string& name, const Box& box,
                           const siac_execution& execution) const {
  const Team& team = this->Input.Ranks();
  const std::vector<Values> pieces = Values::Of(this->Input.Arrays(this->Centred, name),
                                                this->Input.Width(this->Centred, name), team);
  return this->Placed->Gather(pieces, box, team, execution);
}

Box Source::CellsOf(Box elements, int perElement) const {
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    elements.First[axis] *= perElement;
    elements.Count[axis] *= perElement;
  }
  return elements;
}

Values Source::GroupCells(const Values& values, const Box& cells, int perElement,
                          const siac_execution& execution) const {
  const int64_t size = this->CellsOf({{}, {1, 1, 1}}, perElement).Volume();
  if (size * values.Width > INT32_MAX) {
    throw std::bad_alloc();
  }
  Values grouped =
      Values::Allocate(values.Type, static_cast<int>(size * values.Width), values.Tuples / size);
  if (!cells.IsEmpty()) {
    const DGMesh part = this->Placed->Mesh.Part(cells);
    const siac_grid grid = part.Grid();
    const siac_coefficients view = values.Coefficients(values.Width);
    Call(siac_samples_gather, &grid, &view, perElement, grouped.WritableTuple(0), &execution);
  }
  return grouped;
}

Values Source::Gather(const Field& field, const siac_execution& execution) const {
  const Team& team = this->Input.Ranks();
  const Box share = this->Mesh.ShareOf(team);
  if (field.Parts.size() > 1) {
    // All the pieces of all the modes at once, so that they come in one type.
    std::vector<vtkDataArray*> arrays;
    for (const std::string& part : field.Parts) {
      const std::vector<vtkDataArray*> pieces = this->Input.Arrays(this->Centred, part);
      arrays.insert(arrays.end(), pieces.begin(), pieces.end());
    }
    const auto parts = static_cast<int>(field.Parts.size());
    const std::vector<Values> values = Values::Of(arrays, field.Width / parts, team);
    const auto pieces = static_cast<ptrdiff_t>(this->Input.DataSets().size());
    std::vector<Values> modes;
    for (int part = 0; part < parts; ++part) {
      const auto first = values.begin() + part * pieces;
      modes.push_back(this->Placed->Gather({first, first + std::max<ptrdiff_t>(pieces, 1)}, share,
                                           team, Quiet(execution)));
    }
    return Interleave(modes, field.Width);
  }
  if (this->Kind != Form::Samples) {
    return this->GatherArray(field.Name, share, execution);
  }
  const Box cells = this->CellsOf(share, this->SamplesPerElement);
  return this->GroupCells(this->GatherArray(field.Name, cells, Quiet(execution)), cells,
                          this->SamplesPerElement, execution);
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
  return this->Input.Ranks().Max(rounding);
}

siac_nodes Source::Nodes() const {
  return this->Placed->Nodes.value_or(siac_nodes_defaults(this->SamplesPerElement));
}

} // namespace siac_plugin

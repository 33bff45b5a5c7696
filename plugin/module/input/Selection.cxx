#include "input/Selection.h"

#include "common/Error.h"

#include <algorithm>
#include <map>
#include <optional>

namespace siac_plugin {
namespace {

struct Numbered {
  std::string Stem;
  int Number;
};

std::optional<Numbered> SplitNumber(const std::string& name) {
  const size_t mark = name.find_last_not_of("0123456789");
  const size_t digits = name.size() - mark - 1;
  if (mark == std::string::npos || mark == 0 || name[mark] != '_' || digits == 0 || digits > 6) {
    return std::nullopt;
  }
  return Numbered{name.substr(0, mark), std::stoi(name.substr(mark + 1))};
}

bool Has(const std::vector<Field>& fields, const std::string& name) {
  return std::any_of(fields.begin(), fields.end(),
                     [&](const Field& field) { return field.Name == name; });
}

std::vector<Field> FindNamed(const Pieces& pieces, Centring centring, const std::string& name) {
  if (const int width = pieces.Width(centring, name)) {
    return {{name, {name}, width}};
  }
  std::vector<Field> modes;
  for (const ArrayEntry& entry : pieces.Candidates(centring)) {
    const auto numbered = SplitNumber(entry.Name);
    if (numbered && numbered->Stem == name) {
      modes.push_back({entry.Name, {entry.Name}, entry.Width});
    }
  }
  return modes;
}

// The fields numbered from 0 without a gap, as one; nothing if they are not so.
std::optional<Field> JoinRun(const std::string& stem, const std::multimap<int, Field>& run) {
  Field joined{stem, {}, 0};
  for (const auto& [number, field] : run) {
    if (number != static_cast<int>(joined.Parts.size()) ||
        field.Width != run.begin()->second.Width) {
      return std::nullopt;
    }
    joined.Parts.push_back(field.Name);
    joined.Width += field.Width;
  }
  return run.size() > 1 ? std::optional(joined) : std::nullopt;
}

} // namespace

std::vector<Field> SelectFields(const Pieces& pieces, Centring centring,
                                const std::vector<std::string>& names) {
  std::vector<Field> fields;
  if (names.empty()) {
    for (const ArrayEntry& entry : pieces.Candidates(centring)) {
      fields.push_back({entry.Name, {entry.Name}, entry.Width});
    }
  }
  for (const std::string& name : names) {
    const std::vector<Field> found = FindNamed(pieces, centring, name);
    if (found.empty()) {
      return {};
    }
    for (const Field& field : found) {
      if (!Has(fields, field.Name)) {
        fields.push_back(field);
      }
    }
  }
  return fields;
}

std::vector<Field> JoinModes(const std::vector<Field>& fields) {
  std::map<std::string, std::multimap<int, Field>> runs;
  for (const Field& field : fields) {
    if (const auto numbered = SplitNumber(field.Name)) {
      runs[numbered->Stem].emplace(numbered->Number, field);
    }
  }
  std::vector<Field> joined;
  for (const Field& field : fields) {
    const auto numbered = SplitNumber(field.Name);
    const auto whole = numbered && !Has(fields, numbered->Stem)
                           ? JoinRun(numbered->Stem, runs[numbered->Stem])
                           : std::nullopt;
    if (!whole || numbered->Number == 0) {
      joined.push_back(whole.value_or(field));
    }
  }
  return joined;
}

std::string ExplainNoFields(const Pieces& pieces, const std::vector<std::string>& names) {
  std::vector<std::string> present;
  for (const Centring centring : {Centring::Points, Centring::Cells}) {
    for (const ArrayEntry& entry : pieces.Candidates(centring)) {
      present.push_back(entry.Name);
    }
  }
  const char* everywhere = pieces.Count() > 1 ? " in every block" : "";
  if (present.empty()) {
    return Text("The input has no floating-point array", everywhere,
                ", so there are no DG data to filter. Check that the reader loads the arrays.");
  }
  for (const std::string& name : names) {
    if (FindNamed(pieces, Centring::Points, name).empty() &&
        FindNamed(pieces, Centring::Cells, name).empty()) {
      return Text("The input has no array '", name, "'", everywhere, ". Set Arrays from ",
                  QuotedList(present), ".");
    }
  }
  return "Arrays mixes point data with cell data. Filter each kind separately.";
}

} // namespace siac_plugin

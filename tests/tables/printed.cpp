// Reading data/tables/*.txt, whose format data/tables/README.md describes.
#include "table.h"

#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <stdexcept>

namespace tables {
namespace {

using Words = std::vector<std::string>;

// The non-empty pieces between separators, without their outer spaces.
Words Split(const std::string& text, char separator) {
  Words pieces;
  std::istringstream stream(text);
  for (std::string piece; std::getline(stream >> std::ws, piece, separator);) {
    pieces.push_back(piece.substr(0, piece.find_last_not_of(' ') + 1));
  }
  return pieces;
}

double Number(const std::string& text) {
  size_t used = 0;
  const double value = std::stod(text, &used);
  if (used != text.size()) {
    throw std::runtime_error(text + " is not a number");
  }
  return value;
}

std::optional<double> NumberOrDash(const std::string& text) {
  return text == "-" ? std::nullopt : std::optional(Number(text));
}

class Reader {
public:
  explicit Reader(std::vector<Table>& into) : all(into) {}

  void Read(const std::string& line) {
    const Words parts = Split(line, '|');
    if (parts.empty() || line[0] == '#') {
      return;
    }
    const Words words = Split(parts[0], ' ');
    const std::string& key = words.at(0);
    const std::string rest = parts[0].substr(std::min(key.size() + 1, parts[0].size()));
    if (key == "paper") {
      shared.paper = rest;
    } else if (key == "table") {
      all.push_back(shared);
      table = &all.back();
      table->name = rest;
      table->title = parts.at(1);
    } else if (key == "columns") {
      table->columns = parts;
      table->columns[0] = rest;
    } else if (key == "tolerance" || key == "floor") {
      (key == "floor" ? table->floor : table->tolerance) = Number(rest);
    } else if (key == "note") {
      note = &table->notes[words.at(1)];
      *note = {parts.at(1), words.size() > 2 ? NumberOrDash(words[2]) : std::nullopt};
    } else if (key == "and" && note) {
      note->text += " " + rest;
    } else if (key == "group") {
      ReadGroup(rest, parts.size() > 1 ? Split(parts[1], ' ') : Words());
    } else {
      note = nullptr;
      ReadNumbers(words);
    }
  }

private:
  void ReadGroup(const std::string& label, const Words& settings) {
    table->groups.push_back({label, {}, {}});
    parameters.clear();
    for (const std::string& setting : settings) {
      const Words sides = Split(setting, '=');
      parameters[sides.at(0)] = Number(sides.at(1));
    }
  }

  void ReadNumbers(const Words& words) {
    const bool tested = words[0] == "*";
    const size_t first = tested ? 2 : 1;
    if (table->groups.empty() || words.size() != first + table->columns.size()) {
      throw std::runtime_error("expected a keyword, or a row with one entry a column in a group");
    }
    Group& group = table->groups.back();
    if (words[0] == "orders") {
      for (size_t i = first; i < words.size(); ++i) {
        group.leastOrders.push_back(NumberOrDash(words[i]));
      }
      return;
    }
    group.rows.push_back({parameters, Number(words[first - 1]), tested, {}});
    for (size_t i = first; i < words.size(); ++i) {
      group.rows.back().entries.push_back(ReadEntry(words[i]));
    }
  }

  // PRINTED[=MEANT][:NOTE]
  Entry ReadEntry(const std::string& text) const {
    const Words parts = Split(text, ':');
    const Words values = Split(parts.at(0), '=');
    Entry entry{NumberOrDash(values.at(0)), std::nullopt, parts.size() > 1 ? parts[1] : ""};
    if (values.size() > 1) {
      entry.meant = Number(values[1]);
    }
    if (parameters.count("ceiling")) {
      entry.ceiling = parameters.at("ceiling");
    }
    if (!entry.note.empty() && !table->notes.count(entry.note)) {
      throw std::runtime_error("there is no note " + entry.note);
    }
    return entry;
  }

  std::vector<Table>& all;
  Table shared; // what comes before the first table holds for all in the file
  Table* table = &shared;
  Note* note = nullptr;
  std::map<std::string, double> parameters;
};

std::vector<Table> ReadAll() {
  const std::filesystem::directory_iterator folder(SIAC_DATA "/tables");
  std::vector<Table> all;
  for (const auto& path : std::set<std::filesystem::path>(begin(folder), end(folder))) {
    if (path.extension() != ".txt") {
      continue;
    }
    Reader reader(all);
    std::ifstream file(path);
    int number = 1;
    for (std::string line; std::getline(file, line); ++number) {
      try {
        reader.Read(line);
      } catch (const std::exception& failure) {
        throw std::runtime_error(path.string() + ":" + std::to_string(number) + ": " +
                                 failure.what());
      }
    }
  }
  return all;
}

} // namespace

const std::vector<Table>& AllTables() {
  static const std::vector<Table> all = ReadAll();
  return all;
}

} // namespace tables

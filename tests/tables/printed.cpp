// Reading data/tables/*.txt, whose format data/tables/README.md describes.
#include "table.h"

#include <cmath>
#include <cstdlib>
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
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (text.empty() || *end || !std::isfinite(value)) {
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
    } else if (key == "assembled") {
      table->assembled = true;
    } else if (key == "set") {
      ReadParameters(rest, table->parameters);
    } else if (key == "note") {
      note = &table->notes[words.at(1)];
      *note = parts.at(1);
    } else if (key == "and" && note) {
      *note += " " + rest;
    } else if (key == "group") {
      table->groups.push_back({rest, {}, {}});
      parameters = table->parameters;
      ReadParameters(parts.size() > 1 ? parts[1] : "", parameters);
    } else {
      note = nullptr;
      ReadNumbers(words);
    }
  }

private:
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

  // PRINTED, PRINTED=MEANT, PRINTED<BOUND or PRINTED/OURS:NOTE
  Entry ReadEntry(const std::string& text) const {
    const Words parts = Split(text, ':');
    const size_t sign = parts.at(0).find_first_of("=</");
    Entry entry;
    entry.printed = NumberOrDash(parts[0].substr(0, sign));
    entry.note = parts.size() > 1 ? parts[1] : "";
    if (sign == std::string::npos) {
      entry.kind = entry.printed ? Kind::Agrees : Kind::Absent;
      entry.expected = entry.printed.value_or(0);
    } else {
      entry.kind = text[sign] == '='   ? Kind::Misprint
                   : text[sign] == '<' ? Kind::RoundOff
                                       : Kind::Pinned;
      entry.expected = Number(parts[0].substr(sign + 1));
    }
    const bool differs = entry.kind == Kind::Pinned && entry.printed;
    if (differs ? !table->notes.count(entry.note) : !entry.note.empty()) {
      throw std::runtime_error(text + ": a difference needs our value and the key of a note");
    }
    if (differs && Agree(entry.expected, *entry.printed)) {
      throw std::runtime_error(text + " agrees, so give the printed value alone");
    }
    if (entry.kind == Kind::Misprint && !entry.printed) {
      throw std::runtime_error(text + " corrects no printed value");
    }
    return entry;
  }

  std::vector<Table>& all;
  Table shared; // what comes before the first table holds for all in the file
  Table* table = &shared;
  std::string* note = nullptr;
  Parameters parameters; // of the present group
};

std::vector<Table> ReadAll() {
  const std::filesystem::directory_iterator folder(SIAC_DATA "/tables");
  std::vector<Table> all;
  for (const auto& path : std::set<std::filesystem::path>(begin(folder), end(folder))) {
    if (path.extension() != ".txt") {
      continue;
    }
    std::ifstream file(path);
    const std::vector<Table> more = ReadTables(file, path.string());
    all.insert(all.end(), more.begin(), more.end());
  }
  return all;
}

} // namespace

void ReadParameters(const std::string& text, Parameters& into) {
  for (const std::string& setting : Split(text, ' ')) {
    const Words sides = Split(setting, '=');
    if (sides.size() != 2) {
      throw std::runtime_error(setting + " is not of the form NAME=VALUE");
    }
    into[sides[0]] = Number(sides[1]);
  }
}

std::vector<Table> ReadTables(std::istream& text, const std::string& name) {
  std::vector<Table> all;
  Reader reader(all);
  int number = 1;
  for (std::string line; std::getline(text, line); ++number) {
    try {
      reader.Read(line);
    } catch (const std::exception& failure) {
      throw std::runtime_error(name + ":" + std::to_string(number) + ": " + failure.what());
    }
  }
  return all;
}

const std::vector<Table>& AllTables() {
  static const std::vector<Table> all = ReadAll();
  return all;
}

} // namespace tables

// Recomputes the papers' tables and prints them beside the printed values.
#include "table.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <set>
#include <sstream>
#include <stdexcept>

namespace tables {
namespace {

const char* const Usage =
    R"(Usage: tools/tables [--coarse] [--summary | --csv] [TABLE...] [NAME=VALUE...]

Recomputes the papers' tables. A TABLE is a name such as cockburn-5.1, or its start.
  --coarse    only the rows that the tests cover
  --summary   only the counts of each kind of entry, as Markdown
  --csv       every entry, as comma-separated values
  NAME=VALUE  changes a parameter of the tables, to try a cause of a difference
The exit status is 1 if a value is not the one that data/tables/ records, unless a parameter
was changed.
)";

enum class Format { Layout, Summary, Csv };

struct Settings {
  bool coarse = false;
  Format format = Format::Layout;
  std::vector<std::string> prefixes;
  Parameters changes;
};

struct Tally {
  int printed = 0;
  int agreeing = 0;
  std::set<std::string> marks;
};

const std::map<std::string, std::string> CommonNotes = {
    {"?", "A misprint; ours agrees with the correction in data/tables/."},
    {"~", "Ours is mostly round-off, and is within its bound in data/tables/."},
    {"*", "More than 2% from the printed value."},
    {"!", "Not the value that data/tables/ records."}};

std::string Formatted(const char* format, std::optional<double> value) {
  char text[32] = "-";
  if (value && !std::isnan(*value)) {
    std::snprintf(text, sizeof text, format, *value);
  }
  return text;
}

std::string Mark(const Entry& entry, double ours, const Settings& settings) {
  if (!settings.changes.empty()) {
    return entry.printed && !Agree(ours, *entry.printed) ? "*" : "";
  }
  if (!entry.Accepts(ours)) {
    return "!";
  }
  return entry.kind == Kind::Misprint ? "?" : entry.kind == Kind::RoundOff ? "~" : entry.note;
}

void PrintHeading(const Table& table) {
  std::printf("\n%s: %s\n%s\n\n%6s", table.name.c_str(), table.title.c_str(), table.paper.c_str(),
              "");
  for (const std::string& column : table.columns) {
    std::printf(" | %-25s", column.c_str());
  }
  std::printf("\n%6s", "mesh");
  for (size_t i = 0; i < table.columns.size(); ++i) {
    std::printf(" | %-8s %-8s   %5s", "ours", "printed", "order");
  }
  std::printf("\n");
}

void PrintNote(const std::string& key, const std::string& text) {
  std::string line = key + " ";
  std::istringstream words(text);
  for (std::string word; words >> word; line += " " + word) {
    if (line.size() + word.size() >= 100) {
      std::puts(line.c_str());
      line = "  ";
    }
  }
  std::puts(line.c_str());
}

void PrintTally(const Table& table, const Tally& tally) {
  if (tally.printed > 0) {
    std::printf("\n%d of %d entries agree within 2%%.\n", tally.agreeing, tally.printed);
  }
  for (const std::string& mark : tally.marks) {
    if (!mark.empty()) {
      PrintNote(mark, (CommonNotes.count(mark) ? CommonNotes : table.notes).at(mark));
    }
  }
}

void RunGroup(const Table& table, const Group& group, const Settings& settings, Tally& tally) {
  const bool layout = settings.format == Format::Layout;
  std::printf(layout ? "%s\n" : "%.0s", group.label.c_str());
  const Row* previous = nullptr;
  Values before;
  for (const Row& row : group.rows) {
    const Values ours = Compute(table, row, settings.changes);
    std::string line;
    for (size_t i = 0; i < ours.size(); ++i) {
      const Entry& entry = row.entries[i];
      const std::string mark = Mark(entry, ours[i], settings);
      tally.marks.insert(mark);
      tally.printed += entry.printed.has_value();
      tally.agreeing += entry.printed && mark.empty();
      if (mark == "!" && settings.format == Format::Summary) {
        std::printf("%s, %s, mesh %g, %s: ours is %.4g, but data/tables/ records %.4g.\n",
                    table.name.c_str(), group.label.c_str(), row.mesh, table.columns[i].c_str(),
                    ours[i], entry.expected);
      }
      char cell[100];
      std::snprintf(
          cell, sizeof cell, " | %-8s %-8s %-1s %5s", Formatted("%.2E", ours[i]).c_str(),
          Formatted("%.2E", entry.printed).c_str(), mark.c_str(),
          Formatted("%.2f", previous ? Order(*previous, before[i], row, ours[i]) : NAN).c_str());
      line += cell;
      if (settings.format == Format::Csv) {
        std::printf("%s,\"%s\",%g,\"%s\",%s,%s,%s\n", table.name.c_str(), group.label.c_str(),
                    row.mesh, table.columns[i].c_str(), Formatted("%.6e", ours[i]).c_str(),
                    Formatted("%g", entry.printed).c_str(), mark.c_str());
      }
    }
    if (layout) {
      std::printf("%6g%s\n", row.mesh, line.c_str());
    }
    std::fflush(stdout);
    previous = &row;
    before = ours;
  }
}

std::vector<Table> Select(const std::vector<Table>& all, const std::vector<std::string>& prefixes) {
  std::vector<Table> selected;
  for (const std::string& prefix : prefixes.empty() ? std::vector<std::string>{""} : prefixes) {
    const size_t earlier = selected.size();
    std::string names;
    for (const Table& table : all) {
      names += " " + table.name;
      if (table.name.rfind(prefix, 0) == 0) {
        selected.push_back(table);
      }
    }
    if (selected.size() == earlier) {
      std::ostringstream message;
      message << prefix << " is no option or table. Try --help, or one of:" << names;
      throw std::runtime_error(message.str());
    }
  }
  return selected;
}

Settings Parse(const std::vector<std::string>& arguments) {
  Settings settings;
  for (const std::string& argument : arguments) {
    if (argument == "--coarse") {
      settings.coarse = true;
    } else if (argument == "--summary" || argument == "--csv") {
      settings.format = argument == "--csv" ? Format::Csv : Format::Summary;
    } else if (argument.find('=') != std::string::npos) {
      ReadParameters(argument, settings.changes);
    } else {
      settings.prefixes.push_back(argument);
    }
  }
  if (settings.format == Format::Summary && !settings.changes.empty()) {
    throw std::runtime_error("--summary counts the tables as they are. Change no parameter.");
  }
  return settings;
}

} // namespace

int RunTool(const std::vector<Table>& all, const std::vector<std::string>& arguments) {
  if (std::count(arguments.begin(), arguments.end(), "--help") > 0) {
    std::fputs(Usage, stdout);
    return 0;
  }
  const Settings settings = Parse(arguments);
  std::vector<Table> selected = Select(all, settings.prefixes);
  if (settings.format == Format::Csv) {
    std::puts("table,group,mesh,column,ours,printed,mark");
  }
  bool failed = false;
  for (Table& table : selected) {
    if (settings.format == Format::Layout) {
      PrintHeading(table);
    }
    Tally tally;
    for (Group& group : table.groups) {
      const auto leftOut = [&](const Row& row) { return settings.coarse && !row.tested; };
      group.rows.erase(std::remove_if(group.rows.begin(), group.rows.end(), leftOut),
                       group.rows.end());
      RunGroup(table, group, settings, tally);
    }
    if (settings.format == Format::Layout) {
      PrintTally(table, tally);
    }
    failed = failed || tally.marks.count("!");
  }
  if (settings.format == Format::Summary && !failed) {
    std::fputs(Summary(selected).c_str(), stdout);
  }
  return failed ? 1 : 0;
}

} // namespace tables

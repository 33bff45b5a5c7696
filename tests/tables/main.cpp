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

const char* const Usage = R"(Usage: tools/tables [--coarse] [--summary | --csv] [TABLE...]

Recomputes the papers' tables. A TABLE is a name such as cockburn-5.1, or its start.
  --coarse   only the rows that the tests cover
  --summary  only the count of agreeing entries in each table, as Markdown
  --csv      every entry, as comma-separated values
The exit status is 1 if an entry differs from the printed one for no recorded reason.
)";

enum class Format { Layout, Summary, Csv };

struct Settings {
  bool coarse = false;
  Format format = Format::Layout;
  std::vector<std::string> prefixes;
};

struct Tally {
  std::map<Verdict, int> verdicts;
  std::set<std::string> notes;
};

std::string Formatted(const char* format, std::optional<double> value) {
  char text[32] = "-";
  if (value && !std::isnan(*value)) {
    std::snprintf(text, sizeof text, format, *value);
  }
  return text;
}

std::string Mark(Verdict verdict, const Entry& entry) {
  switch (verdict) {
  case Verdict::Misprint:
    return "?";
  case Verdict::BelowFloor:
    return "~";
  case Verdict::Explained:
    return entry.note;
  case Verdict::Unexplained:
    return "!";
  default:
    return "";
  }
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

void PrintTally(const Table& table, Tally& tally, Format format) {
  const auto count = [&](Verdict verdict) { return tally.verdicts[verdict]; };
  const int differing = count(Verdict::Explained) + count(Verdict::Unexplained);
  const int entries =
      count(Verdict::Agrees) + count(Verdict::Misprint) + count(Verdict::BelowFloor) + differing;
  if (format == Format::Summary && entries > 0) {
    std::printf("| %s | %d | %d | %d | %d | %d |\n", table.name.c_str(), entries,
                count(Verdict::Agrees), count(Verdict::Misprint), count(Verdict::BelowFloor),
                differing);
  }
  if (format != Format::Layout || entries == 0) {
    return;
  }
  std::printf("\n%d of %d entries agree within %g%%.\n", count(Verdict::Agrees), entries,
              100 * table.tolerance);
  if (count(Verdict::Misprint)) {
    PrintNote("?", "A misprint; ours agrees with the correction in data/tables/.");
  }
  if (count(Verdict::BelowFloor)) {
    PrintNote("~", "Printed below " + Formatted("%g", table.floor) +
                       ", where the paper's time error or our round-off shows.");
  }
  for (const std::string& key : tally.notes) {
    PrintNote(key, table.notes.at(key).text);
  }
  if (count(Verdict::Unexplained)) {
    PrintNote("!", "Differs for no recorded reason.");
  }
}

void RunGroup(const Table& table, const Group& group, const Settings& settings, Tally& tally) {
  const bool layout = settings.format == Format::Layout;
  std::printf(layout ? "%s\n" : "%.0s", group.label.c_str());
  const Row* previous = nullptr;
  Values before;
  for (const Row& row : group.rows) {
    if (settings.coarse && !row.tested) {
      continue;
    }
    const Values ours = Compute(table, row);
    std::string line;
    for (size_t i = 0; i < ours.size(); ++i) {
      const Entry& entry = row.entries[i];
      const Verdict verdict = Judge(table, entry, ours[i]);
      ++tally.verdicts[verdict];
      if (verdict == Verdict::Explained) {
        tally.notes.insert(entry.note);
      }
      char cell[100];
      std::snprintf(
          cell, sizeof cell, " | %-8s %-8s %-1s %5s", Formatted("%.2E", ours[i]).c_str(),
          Formatted("%.2E", entry.printed).c_str(), Mark(verdict, entry).c_str(),
          Formatted("%.2f", previous ? Order(*previous, before[i], row, ours[i]) : NAN).c_str());
      line += cell;
      if (settings.format == Format::Csv) {
        std::printf("%s,\"%s\",%g,\"%s\",%s,%s,%s\n", table.name.c_str(), group.label.c_str(),
                    row.mesh, table.columns[i].c_str(), Formatted("%.6e", ours[i]).c_str(),
                    Formatted("%g", entry.printed).c_str(), Mark(verdict, entry).c_str());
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

std::vector<const Table*> Select(const std::vector<std::string>& prefixes) {
  std::vector<const Table*> selected;
  for (const std::string& prefix : prefixes.empty() ? std::vector<std::string>{""} : prefixes) {
    const size_t earlier = selected.size();
    std::string names;
    for (const Table& table : AllTables()) {
      names += " " + table.name;
      if (table.name.rfind(prefix, 0) == 0) {
        selected.push_back(&table);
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

bool RunAll(const Settings& settings) {
  const std::vector<const Table*> selected = Select(settings.prefixes);
  if (settings.format == Format::Summary) {
    std::puts("| table | entries | agree | misprinted | tiny | differ |\n"
              "| --- | --- | --- | --- | --- | --- |");
  } else if (settings.format == Format::Csv) {
    std::puts("table,group,mesh,column,ours,printed,mark");
  }
  bool explained = true;
  for (const Table* table : selected) {
    if (settings.format == Format::Layout) {
      PrintHeading(*table);
    }
    Tally tally;
    for (const Group& group : table->groups) {
      RunGroup(*table, group, settings, tally);
    }
    PrintTally(*table, tally, settings.format);
    explained = explained && tally.verdicts[Verdict::Unexplained] == 0;
  }
  return explained;
}

} // namespace
} // namespace tables

int main(int count, char** arguments) try {
  tables::Settings settings;
  for (const std::string& argument : std::vector<std::string>(arguments + 1, arguments + count)) {
    if (argument == "--help") {
      std::fputs(tables::Usage, stdout);
      return 0;
    }
    if (argument == "--coarse") {
      settings.coarse = true;
    } else if (argument == "--summary" || argument == "--csv") {
      settings.format = argument == "--csv" ? tables::Format::Csv : tables::Format::Summary;
    } else {
      settings.prefixes.push_back(argument);
    }
  }
  return tables::RunAll(settings) ? 0 : 1;
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 2;
}

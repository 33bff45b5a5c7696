// Counting the entries of each kind.
#include "table.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <sstream>

namespace tables {
namespace {

enum Origin { Filtered, Assembled, Unfiltered, NoSiac, OriginCount };

const char* const OriginNames[OriginCount] = {"after libsiac's filter", "after an assembled kernel",
                                              "before filtering", "time relaxation"};

Origin OriginOf(const Table& table, const std::string& column) {
  if (column.find("after") != std::string::npos) {
    return table.assembled ? Assembled : Filtered;
  }
  return column.find("before") != std::string::npos ? Unfiltered : NoSiac;
}

struct Count {
  int entries = 0;
  std::map<Kind, int> kinds;
  double factor = 1; // the largest between a pinned value and the printed one

  void Add(const Entry& entry) {
    ++entries;
    ++kinds[entry.kind];
    if (entry.kind == Kind::Pinned) {
      const double ratio = entry.expected / entry.printed.value_or(entry.expected);
      factor = std::max({factor, ratio, 1 / ratio});
    }
  }

  std::string Agreeing(const char* separator) {
    return std::to_string(kinds[Kind::Agrees]) + separator + std::to_string(entries);
  }
};

using Counts = std::array<Count, OriginCount>;

void AddPrinted(const Table& table, Counts& counts) {
  for (const Group& group : table.groups) {
    for (const Row& row : group.rows) {
      for (size_t i = 0; i < row.entries.size(); ++i) {
        if (row.entries[i].printed) {
          counts[OriginOf(table, table.columns[i])].Add(row.entries[i]);
        }
      }
    }
  }
}

std::string Factor(double factor) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(factor < 2 ? 2 : factor < 10 ? 1 : 0) << factor;
  return factor > 1 ? text.str() : "";
}

} // namespace

std::string Summary(const std::vector<Table>& all) {
  Counts totals;
  std::ostringstream byTable;
  byTable << "| table | problem | before | after | factor |\n|---|---|---|---|---|\n";
  for (const Table& table : all) {
    Counts counts;
    AddPrinted(table, counts);
    AddPrinted(table, totals);
    Count& after = counts[table.assembled ? Assembled : Filtered];
    if (after.entries > 0) {
      byTable << "| " << table.name << " | " << table.title.substr(0, table.title.find(':'))
              << " | " << counts[Unfiltered].Agreeing("/") << " | " << after.Agreeing("/") << " | "
              << Factor(std::max(counts[Unfiltered].factor, after.factor)) << " |\n";
    }
  }
  std::ostringstream text;
  text << "libsiac's filter reproduces " << totals[Filtered].Agreeing(" of ")
       << " published errors within 2%, and our solvers " << totals[Unfiltered].Agreeing(" of ")
       << " errors before filtering.\n\n"
       << "| errors | entries | agree | misprinted | round-off | differ |\n"
       << "|---|---|---|---|---|---|\n";
  for (int origin = 0; origin < OriginCount; ++origin) {
    text << "| " << OriginNames[origin] << " | " << totals[origin].entries;
    for (const Kind kind : {Kind::Agrees, Kind::Misprint, Kind::RoundOff, Kind::Pinned}) {
      text << " | " << totals[origin].kinds[kind];
    }
    text << " |\n";
  }
  return text.str() + "\n" + byTable.str();
}

} // namespace tables

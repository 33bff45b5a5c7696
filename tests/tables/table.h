// A paper's tables: what it printed, read from data/tables/, and how to compute each row.
//
// To add a paper, write data/tables/PAPER.txt (data/tables/README.md has the format) and
// papers/PAPER.cpp, which defines one Recipe for each table. Both folders are globbed.
#ifndef SIAC_TABLES_TABLE_H
#define SIAC_TABLES_TABLE_H

#include <functional>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tables {

enum class Kind {
  Absent,   // neither the paper nor we have a value
  Agrees,   // with the printed value
  Misprint, // ours agrees with the corrected value
  RoundOff, // ours is mostly round-off, and has a bound
  Pinned,   // ours differs, or nothing is printed, so our own value is recorded
};

struct Entry {
  Kind kind = Kind::Absent;
  std::optional<double> printed{};
  double expected = 0; // the printed, corrected or pinned value, or the bound
  std::string note{};  // the key of what is known about a difference

  bool Accepts(double ours) const;
};

// Within 2%.
bool Agree(double ours, double printed);

using Parameters = std::map<std::string, double>;

// Adds the NAME=VALUE settings that spaces separate.
void ReadParameters(const std::string& text, Parameters& into);

struct Row {
  Parameters parameters; // its table's and its group's
  double mesh = 0;       // the first column: a count of elements, or a size
  bool tested = false;
  std::vector<Entry> entries;

  int Elements() const { return static_cast<int>(mesh); }
  int Integer(const std::string& name) const { return static_cast<int>(parameters.at(name)); }
};

struct Group {
  std::string label;
  std::vector<Row> rows;
  // For each column, the least order of convergence between the last two tested rows.
  std::vector<std::optional<double>> leastOrders;
};

struct Table {
  std::string name, paper, title;
  std::vector<std::string> columns;
  bool assembled = false; // the recipe filters with a kernel of its own
  Parameters parameters;
  std::map<std::string, std::string> notes;
  std::vector<Group> groups;
};

// The tables in a text of that format. Throws if it is malformed.
std::vector<Table> ReadTables(std::istream& text, const std::string& name);

// Every table in data/tables/, in order of file name.
const std::vector<Table>& AllTables();

// Our values for a row, one a column; NaN where there is none.
using Values = std::vector<double>;

// Defining one at namespace scope says how the named table is computed.
struct Recipe {
  Recipe(const std::string& table, std::function<Values(const Row&)> compute);
};

// `changes` replace some of the row's parameters, to try a cause of a difference.
Values Compute(const Table& table, const Row& row, const Parameters& changes = {});

double Order(const Row& coarse, double coarseError, const Row& fine, double fineError);

// The counts of each kind of entry, as the Markdown that the manual quotes.
std::string Summary(const std::vector<Table>& all);

// Does what tools/tables does with these arguments, and returns its exit status.
int RunTool(const std::vector<Table>& all, const std::vector<std::string>& arguments);

} // namespace tables

#endif

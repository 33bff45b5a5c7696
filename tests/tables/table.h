// A paper's tables: what it printed, read from data/tables/, and how to compute each row.
//
// To add a paper, write data/tables/PAPER.txt (data/tables/README.md has the format) and
// papers/PAPER.cpp, which defines one Recipe for each table. Both folders are globbed.
#ifndef SIAC_TABLES_TABLE_H
#define SIAC_TABLES_TABLE_H

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tables {

struct Entry {
  std::optional<double> printed;
  std::optional<double> meant;     // where the printed value is a misprint
  std::string note;                // the key of the reason why ours differs
  std::optional<double> ceiling{}; // on ours, where the printed value is below the floor
};

struct Row {
  std::map<std::string, double> parameters; // its group's
  double mesh = 0;                          // the first column: a count of elements, or a size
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

struct Note {
  std::string text;
  std::optional<double> factor; // ours must still be within it of the printed value
};

struct Table {
  std::string name, paper, title;
  std::vector<std::string> columns;
  double tolerance = 0.02;
  double floor = 1e-9; // printed values at or below it need not be matched
  std::map<std::string, Note> notes;
  std::vector<Group> groups;
};

// Every table in data/tables/, in order of file name. Throws on a malformed file.
const std::vector<Table>& AllTables();

// Our values for a row, one a column; NaN where there is none.
using Values = std::vector<double>;

// Defining one at namespace scope says how the named table is computed.
struct Recipe {
  Recipe(const std::string& table, std::function<Values(const Row&)> compute);
};

Values Compute(const Table& table, const Row& row);

enum class Verdict { NotPrinted, Agrees, Misprint, BelowFloor, Explained, Unexplained };

Verdict Judge(const Table& table, const Entry& entry, double ours);

double Order(const Row& coarse, double coarseError, const Row& fine, double fineError);

} // namespace tables

#endif

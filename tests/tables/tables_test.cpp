// The rows that data/tables/ marks with a star, as one test a table; the causes that
// docs/validation.md names; and the checks themselves.
#include "table.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

namespace tables {
namespace {

void ExpectGroup(const Table& table, const Group& group) {
  SCOPED_TRACE(group.label);
  std::vector<std::pair<const Row*, Values>> computed;
  for (const Row& row : group.rows) {
    if (!row.tested) {
      continue;
    }
    const Values& ours = computed.emplace_back(&row, Compute(table, row)).second;
    for (size_t i = 0; i < ours.size(); ++i) {
      EXPECT_TRUE(row.entries[i].Accepts(ours[i]))
          << "mesh " << row.mesh << ", " << table.columns[i] << ": ours " << ours[i]
          << ", recorded " << row.entries[i].expected;
    }
  }
  ASSERT_GE(computed.size(), group.leastOrders.empty() ? 1U : 2U) << "too few rows are starred";
  for (size_t i = 0; i < group.leastOrders.size(); ++i) {
    if (const std::optional<double>& least = group.leastOrders[i]) {
      const auto& [coarse, coarseErrors] = computed[computed.size() - 2];
      const auto& [fine, fineErrors] = computed.back();
      EXPECT_GE(Order(*coarse, coarseErrors[i], *fine, fineErrors[i]), *least) << table.columns[i];
    }
  }
}

class Tables : public testing::TestWithParam<size_t> {};

TEST_P(Tables, CoarseRowsAgree) {
  const Table& table = AllTables()[GetParam()];
  ASSERT_FALSE(table.groups.empty());
  for (const Group& group : table.groups) {
    ExpectGroup(table, group);
  }
}

std::string TestName(const testing::TestParamInfo<size_t>& info) {
  std::string name = AllTables()[info.param].name;
  std::replace_if(
      name.begin(), name.end(), [](unsigned char letter) { return !std::isalnum(letter); }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Papers, Tables, testing::Range<size_t>(0, AllTables().size()), TestName);

const Table& Named(const std::string& name) {
  const auto named = [&](const Table& table) { return table.name == name; };
  return AllTables().at(std::find_if(AllTables().begin(), AllTables().end(), named) -
                        AllTables().begin());
}

// The largest factor between a row and the printed one, with these changes to its recipe.
double FactorWith(const Parameters& changes, const std::string& name, size_t group, size_t index) {
  const Row& row = Named(name).groups.at(group).rows.at(index);
  const Values ours = Compute(Named(name), row, changes);
  double factor = 1;
  for (size_t i = 0; i < ours.size(); ++i) {
    const double ratio = ours[i] / row.entries[i].printed.value_or(NAN);
    factor = std::max({ratio, 1 / ratio, factor}); // which keeps a NaN
  }
  return factor;
}

TEST(Causes, RungeKuttaStepsGiveCockburnsSmallErrors) {
  EXPECT_LT(FactorWith({{"courant", 0.01}}, "cockburn-5.7", 1, 3), 1.005);
}

TEST(Causes, ASmallerLimiterConstantComesCloserToCockburnsTable) {
  EXPECT_GT(FactorWith({}, "cockburn-5.6", 0, 0), 6);
  EXPECT_LT(FactorWith({{"M", 0.75}}, "cockburn-5.6", 0, 0), 1.6);
}

TEST(Causes, ALaterBlendGivesTheErrorsOfJiEtAl) {
  EXPECT_LT(FactorWith({{"delay", 1}}, "ji-et-al-6.2", 0, 1), 1.01);
  EXPECT_LT(FactorWith({{"delay", 1}}, "ji-et-al-6.3", 1, 0), 1.01);
}

// The solution of table 4.4 is that of table 4.1 in x times the same in y, and so are the LDG
// solution and the filtered one. With errors e, the product's error is e u + u e + e e.
TEST(Causes, JiXuAndRyansHeatEquationIn2DContradictsTheirOwnIn1D) {
  const double rmsOfU = std::exp(-2.0) / std::sqrt(2.0);
  for (size_t row = 0; row < 4; ++row) {
    const auto filtered = [&](const char* name) {
      return Named(name).groups[0].rows[row].entries[2];
    };
    const double e = 1.005 * filtered("ji-xu-ryan-4.1").expected; // for its rounding
    const double bound = e * (2 * rmsOfU + e);
    EXPECT_GT(filtered("ji-xu-ryan-4.4").printed.value_or(0), 1.04 * bound);
    EXPECT_LT(filtered("ji-xu-ryan-4.4").expected, bound);
  }
}

const Recipe Ones("ones", [](const Row&) { return Values{1.0}; });

// A table whose one row has no star.
std::vector<Table> WithEntry(const std::string& entry) {
  std::istringstream text("table ones | title\ncolumns L2 after\nset p=1\nnote a | A cause.\n"
                          "group label\n10 " +
                          entry);
  return ReadTables(text, "text");
}

int StatusWith(const std::string& entry, const std::vector<std::string>& arguments = {}) {
  testing::internal::CaptureStdout();
  const int status = RunTool(WithEntry(entry), arguments);
  testing::internal::GetCapturedStdout();
  return status;
}

TEST(Checks, TheToolFailsForAWrongValueOfEachKind) {
  for (const char* right : {"1.019", "10=1.019", "1e-20<1.1", "5/1.0009:a", "-/0.9991"}) {
    EXPECT_EQ(StatusWith(right), 0) << right;
  }
  for (const char* wrong : {"1.021", "0.98", "1=10", "10=1.021", "1e-20<0.9", "1<0.9", "5/1.002:a",
                            "5/0.998:a", "1/5:a", "-/1.002", "-"}) {
    EXPECT_EQ(StatusWith(wrong), 1) << wrong;
    EXPECT_EQ(StatusWith(wrong, {"--summary"}), 1) << wrong;
    EXPECT_EQ(StatusWith(wrong, {"--csv"}), 1) << wrong;
  }
}

TEST(Checks, ADifferenceNeedsBothOurValueAndANote) {
  for (const char* malformed : {"5:a", "5/1", "5/1:b", "1/1.01:a", "5/inf:a", "1<inf", "-=1"}) {
    EXPECT_THROW(WithEntry(malformed), std::runtime_error) << malformed;
  }
}

TEST(Checks, OnlyAParameterOfTheTableCanBeChanged) {
  EXPECT_EQ(StatusWith("5", {"p=2"}), 0);
  const Table table = WithEntry("1")[0];
  EXPECT_THROW(Compute(table, table.groups[0].rows[0], {{"q", 2}}), std::runtime_error);
}

void ExpectTight(const Entry& entry, double mostRoundOff) {
  const double margin = (entry.kind == Kind::Pinned ? 0.0011 : 0.021) * entry.expected + 3e-13;
  EXPECT_FALSE(entry.Accepts(entry.expected + margin));
  EXPECT_EQ(entry.Accepts(NAN), entry.kind == Kind::Absent);
  if (entry.kind == Kind::RoundOff) {
    EXPECT_LE(entry.expected, mostRoundOff);
  } else {
    EXPECT_FALSE(entry.Accepts(entry.expected - margin));
    EXPECT_FALSE(entry.Accepts(0));
  }
}

TEST(Checks, NoRecordedEntryAcceptsAnotherValue) {
  for (const Table& table : AllTables()) {
    SCOPED_TRACE(table.name);
    const bool magnifies = table.name.rfind("ji-et-al", 0) == 0; // its wall kernels do
    for (const Group& group : table.groups) {
      for (const Row& row : group.rows) {
        for (const Entry& entry : row.entries) {
          ExpectTight(entry, !magnifies ? 1e-11 : row.Integer("k") == 2 ? 1e-9 : 1e-7);
        }
      }
    }
  }
}

// Words with single spaces between them, so that lines may break anywhere.
std::string Unwrapped(std::istream&& text) {
  std::string words;
  for (std::string word; text >> word;) {
    words += word + " ";
  }
  return words;
}

TEST(Summary, IsWhatTheManualQuotes) {
  const std::string page = Unwrapped(std::ifstream(SIAC_DATA "/../docs/validation.md"));
  const std::string summary = Summary(AllTables());
  for (size_t start = 0, end = 0; end != std::string::npos; start = end + 2) {
    end = summary.find("\n\n", start);
    const std::string part = summary.substr(start, end - start);
    EXPECT_NE(page.find(Unwrapped(std::istringstream(part))), std::string::npos) << part;
  }
  const std::string headline = summary.substr(0, summary.find('\n'));
  EXPECT_NE(Unwrapped(std::ifstream(SIAC_DATA "/../README.md")).find(headline), std::string::npos)
      << headline;
}

} // namespace
} // namespace tables

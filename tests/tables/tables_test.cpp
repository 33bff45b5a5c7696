// The rows that data/tables/ marks with a star, as one test a table.
#include "table.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace tables {
namespace {

void ExpectEntries(const Table& table, const Row& row, const Values& ours) {
  for (size_t i = 0; i < ours.size(); ++i) {
    const Entry& entry = row.entries[i];
    const Verdict verdict = Judge(table, entry, ours[i]);
    SCOPED_TRACE(testing::Message() << "mesh " << row.mesh << ", " << table.columns[i] << ": ours "
                                    << ours[i] << ", printed " << entry.printed.value_or(NAN));
    EXPECT_NE(verdict, Verdict::Unexplained);
    EXPECT_FALSE(verdict == Verdict::Agrees && !entry.note.empty()) << "its note is out of date";
  }
}

void ExpectGroup(const Table& table, const Group& group) {
  SCOPED_TRACE(group.label);
  std::vector<std::pair<const Row*, Values>> computed;
  for (const Row& row : group.rows) {
    if (row.tested) {
      computed.emplace_back(&row, Compute(table, row));
      ExpectEntries(table, row, computed.back().second);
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

TEST(Judge, PassesADifferenceOnlyForARecordedReason) {
  Table table;
  table.notes["a"] = {"A reason.", 2.0};
  EXPECT_EQ(Judge(table, {1.0, {}, ""}, 1.019), Verdict::Agrees);
  EXPECT_EQ(Judge(table, {1.0, {}, ""}, 1.021), Verdict::Unexplained);
  EXPECT_EQ(Judge(table, {10.0, 1.0, ""}, 1.0), Verdict::Misprint);
  EXPECT_EQ(Judge(table, {1.0, {}, "a"}, 1.9), Verdict::Explained);
  EXPECT_EQ(Judge(table, {1.0, {}, "a"}, 0.4), Verdict::Unexplained);
  EXPECT_EQ(Judge(table, {1.0, {}, "a"}, NAN), Verdict::Unexplained);
  EXPECT_EQ(Judge(table, {1e-20, {}, ""}, 1e-12), Verdict::BelowFloor);
  EXPECT_EQ(Judge(table, {1e-20, {}, ""}, 1e-6), Verdict::Unexplained);
  EXPECT_EQ(Judge(table, {1e-20, {}, "", 1e-13}, 1e-12), Verdict::Unexplained);
}

} // namespace
} // namespace tables

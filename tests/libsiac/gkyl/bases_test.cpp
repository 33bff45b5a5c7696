// Every basis, against the written-out list of its modes.
#include "gkyl/opened.h"

namespace gkyl {
namespace {

struct Basis {
  int Dimension;
  std::string Name;
  int Degree;
  std::string Modes;
};

std::vector<Basis> AllBases() {
  return {
      {1, "serendipity", 1, "0 1"},
      {1, "tensor", 2, "0 1 2"},
      {1, "maximal-order", 3, "0 1 2 3"},
      {1, "serendipity", 5, "0 1 2 3 4 5"},
      {2, "serendipity", 1, "00 10 01 11"},
      {2, "serendipity", 2, "00 10 01 11 20 02 21 12"},
      {2, "serendipity", 3, "00 10 01 11 20 02 21 12 30 03 31 13"},
      {2, "tensor", 1, "00 10 01 11"},
      {2, "tensor", 2, "00 10 01 11 20 02 21 12 22"},
      {2, "tensor", 3, "00 10 01 11 20 02 21 12 30 03 22 31 13 32 23 33"},
      {2, "maximal-order", 1, "00 10 01"},
      {2, "maximal-order", 2, "00 10 01 11 20 02"},
      {2, "maximal-order", 3, "00 10 01 11 20 02 21 12 30 03"},
      {3, "serendipity", 1, "000 100 010 001 110 101 011 111"},
      {3, "serendipity", 2,
       "000 100 010 001 110 101 011 200 020 002 111 210 120 201 021 102 012 211 121 112"},
      {3, "serendipity", 3,
       "000 100 010 001 110 101 011 200 020 002 111 210 120 201 021 102 012 300 030 003 211 "
       "121 112 310 130 301 031 103 013 311 131 113"},
      {3, "tensor", 1, "000 100 010 001 110 101 011 111"},
      {3, "tensor", 2,
       "000 100 010 001 110 101 011 200 020 002 111 210 120 201 021 102 012 211 121 112 220 "
       "202 022 221 212 122 222"},
      {3, "tensor", 3,
       "000 100 010 001 110 101 011 200 020 002 111 210 120 201 021 102 012 300 030 003 211 "
       "121 112 220 202 022 310 130 301 031 103 013 221 212 122 311 131 113 320 230 302 032 "
       "203 023 222 321 231 312 132 213 123 330 303 033 322 232 223 331 313 133 332 323 233 "
       "333"},
      {3, "maximal-order", 1, "000 100 010 001"},
      {3, "maximal-order", 2, "000 100 010 001 110 101 011 200 020 002"},
      {3, "maximal-order", 3,
       "000 100 010 001 110 101 011 200 020 002 111 210 120 201 021 102 012 300 030 003"},
      {2, "hybrid", 1, "00 10 01 11 02 12"},
      {2, "gkhybrid", 1, "00 10 01 11 02 12"},
      {3, "gkhybrid", 1, "000 100 010 001 110 101 011 111 020 120 021 121"},
      {3, "hybrid", 1, "000 100 010 001 110 101 011 111 002 102 012 112"},
      {3, "hybrid", 1, "000 100 010 001 110 101 011 111 020 120 021 121 002 102 012 112"},
  };
}

TEST(GkylBases, KeepEveryPolynomial) {
  for (const Basis& basis : AllBases()) {
    for (const int fields : {1, 2}) {
      const int modes = static_cast<int>(basis.Modes.size() + 1) / (basis.Dimension + 1);
      const File file(basis.Dimension, fields * modes, Keys(basis.Name, basis.Degree));
      const Opened opened(file);
      EXPECT_TRUE(Holds(opened, file, basis.Modes, fields)) << basis.Name << " " << basis.Modes;
      EXPECT_TRUE(!opened->warning && !opened->hint);
    }
  }
}

TEST(GkylBases, GiveAHybridItsDegreeAlongEachAxis) {
  const Opened opened(File(3, 12, Keys("gkhybrid", 1)));
  const int* degree = opened->element->degree;
  EXPECT_EQ(std::vector<int>(degree, degree + 3), (std::vector<int>{1, 2, 1}));
  EXPECT_EQ(opened->element->basis, SIAC_BASIS_LEGENDRE);
  EXPECT_EQ(opened->element->space, SIAC_SPACE_TENSOR);
  EXPECT_EQ(opened->modes, 12);
}

// Gkeyll's CFL rates, damping rates and cell averages, as its versions label them.
TEST(GkylBases, TakeOrderZeroForPlainNumbersUnderAnyName) {
  for (const std::string& keys :
       {Keys("gkhybrid", 0), Keys("hybrid", 0), Keys("tensor", 0), Keys("serendipity", 0),
        Keys("serendipity", 0, {{"value_form", Str("nodal")}})}) {
    const File file(3, 1, keys);
    const Opened opened(file);
    EXPECT_EQ(ReadField(opened.Handle, 0)[0], file.Value({0, 0, 0}, 0));
    EXPECT_TRUE(!opened->warning && !opened->hint);
  }
  const File mislabelled(2, 4, Keys("serendipity", 0));
  const Opened linear(mislabelled, Options(SIAC_GKYL_AUTO, 1));
  EXPECT_TRUE(Holds(linear, mislabelled, "00 10 01 11", 1));
  EXPECT_NE(linear->warning, nullptr);
  EXPECT_TRUE(Holds(Opened(mislabelled, Options(SIAC_GKYL_TENSOR, 0)), mislabelled, "00", 4));
}

TEST(GkylBases, LeaveFiniteVolumeValuesUnscaled) {
  const File file(2, 5, Map({{"time", Real(0.8)}, {"frame", Int(1)}}));
  const Opened opened(file);
  ASSERT_EQ(opened->fields, 5);
  ASSERT_EQ(opened->modes, 1);
  EXPECT_EQ(opened->basis, SIAC_GKYL_FINITE_VOLUME);
  EXPECT_EQ(opened->hint, nullptr);
  const std::vector<double> values = ReadField(opened.Handle, 4);
  for (const Index& cell : file.Whole().Cells()) {
    EXPECT_EQ(values[cell[0] + file.Cells[0] * cell[1]], file.Value(cell, 4));
  }
}

} // namespace
} // namespace gkyl

// Versions, file types, precisions and damage.
#include "gkyl/opened.h"

namespace gkyl {
namespace {

constexpr const char* trilinear = "000 100 010 001 110 101 011 111";

// Where the words of a three-dimensional file without metadata start.
enum Offset {
  Version = 5,
  Type = 13,
  MetadataSize = 21,
  Element = 29,
  Dimension = 37,
  Cells = 45,
  Lower = 69,
  Upper = 93,
  Record = 117,
  Stored = 125,
  RangeCount = 133,
  RangeFirst = 141,
  RangeLast = 165,
  RangeCells = 189
};

File Split() {
  File file(3, 8);
  file.Ranges = {{{2, 3, 1}, {3, 4, 5}},
                 {{1, 1, 1}, {1, 4, 5}},
                 {{2, 1, 3}, {3, 2, 5}},
                 {{2, 1, 1}, {1, 4, 5}}, // a process with no cells
                 {{2, 1, 1}, {3, 2, 2}}};
  return file;
}

template <typename Number> std::string Patched(Offset offset, Number number) {
  static_assert(sizeof number == 8);
  return Split().Bytes().replace(offset, 8, BytesOf(number, false));
}

std::string With(Offset offset, int64_t number) {
  return Patched(offset, number);
}

TEST(GkylContainer, ReadsEveryLayoutPrecisionAndByteOrder) {
  File old(3, 8);
  old.Version = 0;
  for (File file : {old, File(3, 8), Split()}) {
    for (const int variant : {0, 1, 2, 3}) {
      file.Single = variant & 1;
      file.BigEndian = variant & 2;
      const Opened opened(file, Options(SIAC_GKYL_SERENDIPITY));
      EXPECT_TRUE(Holds(opened, file, trilinear, 1)) << file.Version << " " << variant;
      const siac_grid& grid = *opened->grid;
      EXPECT_EQ((Index{grid.elements[0], grid.elements[1], grid.elements[2]}), file.Cells);
      EXPECT_EQ((Point{grid.lower[0], grid.lower[1], grid.lower[2]}), file.Lower);
      EXPECT_EQ((Point{grid.upper[0], grid.upper[1], grid.upper[2]}), file.Upper);
    }
  }
}

TEST(GkylContainer, KeepsExtremeScales) {
  File file(3, 8, Keys("serendipity", 1));
  file.Lower[1] = 1e-40;
  file.Upper[1] = 2e-40;
  for (const double scale : {1e-119, 1e40}) {
    file.Scale = scale;
    EXPECT_TRUE(Holds(Opened(file), file, trilinear, 1));
  }
}

TEST(GkylContainer, IgnoresStaleBytesAtTheEnd) {
  for (const File& file : {File(3, 8), Split()}) {
    EXPECT_TRUE(Holds(Opened(file.Bytes() + file.Bytes(), Options(SIAC_GKYL_SERENDIPITY)), file,
                      trilinear, 1));
  }
}

TEST(GkylContainer, RefusesWhatIsNoField) {
  const Entries refusals = {{"time series with no grid", With(Type, 2)},
                            {"block topology", With(Type, 4).substr(0, Element)},
                            {"frame index", With(Type, 5).substr(0, Element)},
                            {"unknown type 6", With(Type, 6)},
                            {"format version 2", With(Version, 2)},
                            {"integers", With(Element, 0)},
                            {"opaque", With(Element, 32)},
                            {"has 4 dimensions", With(Dimension, 4)},
                            {"stores 59 cells for a grid of 3 x 4 x 5", With(Stored, 59)},
                            {"ghost cells", With(Cells, 2)}};
  for (const auto& [text, bytes] : refusals) {
    EXPECT_TRUE(Refused(SIAC_ERROR_UNSUPPORTED, text, bytes)) << text;
  }
}

TEST(GkylContainer, RefusesDamage) {
  const std::string whole = Split().Bytes();
  const Entries refusals = {{"cut short", ""},
                            {"not a .gkyl file", "ADIOS-BP v2.9.0 Index Table"},
                            {"do not hold its cells", whole.substr(0, whole.size() - 1)},
                            {"do not hold its metadata", With(MetadataSize, -1)},
                            {"do not hold its metadata", With(MetadataSize, int64_t{1} << 40)},
                            {"claims 0 dimensions", With(Dimension, 0)},
                            {"claims 8 dimensions", With(Dimension, 8)},
                            {"claims 0 cells", With(Cells, 0)},
                            {"claims -3 cells", With(Cells, -3)},
                            {"from 2.5 to 2.5", Patched(Lower, 2.5)},
                            {"to inf", Patched(Upper, HUGE_VAL)},
                            {"to nan", Patched(Upper, std::nan(""))},
                            {"claims 0 bytes", With(Record, 0)},
                            {"claims 60 bytes", With(Record, 60)},
                            {"do not hold its cells", With(Record, 1 << 30)},
                            {"do not hold its cells", With(Stored, int64_t{1} << 61)},
                            {"do not hold its ranges", With(RangeCount, int64_t{1} << 58)},
                            {"holes", With(RangeCount, 0)},
                            {"holes", With(RangeCount, 4)},
                            {"from cell 0 to 3", With(RangeFirst, 0)},
                            {"from cell 2 to 4", With(RangeLast, 4)},
                            {"20 cells claims to store 21", With(RangeCells, 21)}};
  for (const auto& [text, bytes] : refusals) {
    EXPECT_TRUE(Refused(SIAC_ERROR_DATA, text, bytes)) << text;
  }
}

TEST(GkylContainer, RefusesAnOverlapThatAHoleMakesUpFor) {
  File file = Split();
  file.Ranges.back() = {{2, 1, 2}, {3, 2, 3}};
  EXPECT_TRUE(Refused(SIAC_ERROR_DATA, "overlap", file.Bytes()));
}

} // namespace
} // namespace gkyl

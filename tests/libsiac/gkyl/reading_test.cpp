// Boxes of cells, files on disk, progress and bad arguments.
#include "gkyl/opened.h"

#include <unistd.h>

#include <fstream>
#include <random>

namespace gkyl {
namespace {

// A file on disk, open for as long as this lives.
class OnDisk {
public:
  explicit OnDisk(const std::string& bytes) : Path(testing::TempDir() + "siac é XXXXXX") {
    close(mkstemp(Path.data()));
    std::ofstream(Path, std::ios::binary) << bytes;
    Must(siac_gkyl_open, Path.c_str(), nullptr, &Handle);
  }

  OnDisk(const OnDisk&) = delete;
  OnDisk& operator=(const OnDisk&) = delete;
  ~OnDisk() {
    siac_gkyl_close(Handle);
    unlink(Path.c_str());
  }

  std::string Path;
  siac_gkyl* Handle = nullptr;
};

File CellValues(int dimension) {
  return File(dimension, 5, Map({{"frame", Int(0)}}));
}

void ExpectBoxHoldsItsCells(const siac_gkyl* opened, const File& file, const siac_box& box) {
  const std::vector<double> values = ReadField(opened, 3, &box);
  std::vector<double> expected;
  for (int64_t k = 0; k < box.count[2]; ++k) {
    for (int64_t j = 0; j < box.count[1]; ++j) {
      for (int64_t i = 0; i < box.count[0]; ++i) {
        expected.push_back(file.Value({box.first[0] + i, box.first[1] + j, box.first[2] + k}, 3));
      }
    }
  }
  EXPECT_EQ(values, expected);
}

// Cuts one of the ranges in two, if it is thick enough.
void CutAtRandom(File& file, std::mt19937& random) {
  Range& range = file.Ranges[random() % file.Ranges.size()];
  const int axis = static_cast<int>(random() % 3);
  if (range.First[axis] < range.Last[axis]) {
    Range upper = range;
    range.Last[axis] = range.First[axis] + random() % (range.Last[axis] - range.First[axis]);
    upper.First[axis] = range.Last[axis] + 1;
    file.Ranges.push_back(upper);
  }
}

TEST(GkylReading, GivesAnyBoxOfAnyDecomposition) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 300; ++trial) {
    File file = CellValues(1 + trial % 3);
    file.Ranges = {file.Whole()};
    for (int cut = 0; cut < trial % 10; ++cut) {
      CutAtRandom(file, random);
    }
    siac_box box;
    for (int axis = 0; axis < 3; ++axis) {
      box.first[axis] = random() % file.Cells[axis];
      box.count[axis] = 1 + random() % (file.Cells[axis] - box.first[axis]);
    }
    ExpectBoxHoldsItsCells(Opened(file).Handle, file, box);
  }
}

TEST(GkylReading, GivesAFileLargerThanItsBuffer) {
  File file = CellValues(3);
  file.Cells = {3, 90, 101};
  const OnDisk disk(file.Bytes());
  ExpectBoxHoldsItsCells(disk.Handle, file, {{0, 0, 0}, {3, 90, 101}});
  ExpectBoxHoldsItsCells(disk.Handle, file, {{1, 5, 0}, {2, 80, 101}});
}

TEST(GkylReading, TouchesNothingPastItsBox) {
  const File file = CellValues(2);
  const OnDisk disk(file.Bytes());
  const off_t lastColumn = file.Cells[1] * file.Values * 8;
  ASSERT_EQ(truncate(disk.Path.c_str(), static_cast<off_t>(file.Bytes().size()) - lastColumn), 0);
  ExpectBoxHoldsItsCells(disk.Handle, file, {{0, 0, 0}, {2, 4, 1}});
  double* none[5] = {};
  EXPECT_TRUE(Fails(SIAC_ERROR_IO, "shrank", siac_gkyl_read, disk.Handle, nullptr, none, nullptr));
}

TEST(GkylReading, ReportsProgressAndStopsWhenAsked) {
  const Opened opened(CellValues(2));
  double last = 0.0;
  siac_execution execution = siac_execution_defaults();
  execution.progress_context = &last;
  execution.progress = [](double fraction, void* context) {
    *static_cast<double*>(context) = fraction;
    return 1;
  };
  double* none[5] = {};
  EXPECT_EQ(siac_gkyl_read(opened.Handle, nullptr, none, &execution, nullptr), SIAC_ERROR_ABORTED);
  EXPECT_EQ(last, 1.0);
}

TEST(GkylReading, RefusesBadArguments) {
  siac_gkyl* file = nullptr;
  const std::string folder = testing::TempDir();
  EXPECT_TRUE(Fails(SIAC_ERROR_IO, "No such file", siac_gkyl_open, "", nullptr, &file));
  EXPECT_TRUE(Fails(SIAC_ERROR_IO, "regular", siac_gkyl_open, folder.c_str(), nullptr, &file));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "null", siac_gkyl_open, nullptr, nullptr, &file));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "null", siac_gkyl_open_memory, "", 0, nullptr, nullptr));
  EXPECT_EQ(siac_gkyl_describe(file), nullptr);
  for (const auto& options : {Options(static_cast<siac_gkyl_basis>(7)), Options(SIAC_GKYL_AUTO, 16),
                              Options(SIAC_GKYL_AUTO, -2), Options(SIAC_GKYL_AUTO, 1, 3)}) {
    EXPECT_TRUE(Refused(SIAC_ERROR_ARGUMENT, "out of range", CellValues(1).Bytes(), options));
  }

  const Opened opened(CellValues(2));
  double* none[5] = {};
  EXPECT_TRUE(
      Fails(SIAC_ERROR_ARGUMENT, "null", siac_gkyl_read, opened.Handle, nullptr, nullptr, nullptr));
  for (const siac_box& box : {siac_box{{-1}, {1}}, siac_box{{0}, {-1}}, siac_box{{2}, {2}},
                              siac_box{{0, INT64_MAX}, {0, INT64_MAX}}}) {
    EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "within the grid", siac_gkyl_read, opened.Handle, &box,
                      none, nullptr));
  }
}

} // namespace
} // namespace gkyl

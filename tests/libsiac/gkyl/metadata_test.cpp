// How the metadata and the options settle the reading.
#include "gkyl/opened.h"

#include <gmock/gmock.h>

namespace gkyl {
namespace {

using testing::HasSubstr;

constexpr const char* bilinear = "00 10 01 11";
constexpr const char* serendipity2 = "00 10 01 11 20 02 21 12";

TEST(GkylMetadata, TakesBothSpellingsAndAnyKindOfNumber) {
  const File file(2, 8,
                  Map({{"basis_type", Str("serendipity")},
                       {"frame", Real(7)},
                       {"poly_order", "\xca" + BytesOf(2.0F, true)},
                       {"time", Int(-3)}}));
  const Opened opened(file);
  EXPECT_TRUE(Holds(opened, file, serendipity2, 1));
  EXPECT_EQ(opened->time, -3.0);
  EXPECT_EQ(opened->frame, 7);
}

TEST(GkylMetadata, ReportsAMissingTimeAndFrame) {
  const Opened opened(File(2, 8, Keys("serendipity", 2, {{"time", Real(INFINITY)}})));
  EXPECT_TRUE(std::isnan(opened->time));
  EXPECT_EQ(opened->frame, -1);
}

TEST(GkylMetadata, SkipsUnknownKeysOfEveryType) {
  std::vector<std::string> values = {"\x05",
                                     "\xff",
                                     "\xa2xy",
                                     "\xc0",
                                     "\xc2",
                                     "\xc3",
                                     "\x80",
                                     "\x90",
                                     Keys("tensor", 1),
                                     std::string(1000, '\x91') + "\xc0",
                                     "\xdc" + BytesOf<uint16_t>(2, true) + "\x01\x02",
                                     "\xdd" + BytesOf<uint32_t>(1, true) + "\x01",
                                     "\xdf" + BytesOf<uint32_t>(1, true) + "\x01\x02"};
  const auto add = [&](int marker, const std::string& length, int bytes) {
    values.push_back(static_cast<char>(marker) + length + std::string(bytes, '\xc1'));
  };
  const std::string three[] = {"\x03", BytesOf<uint16_t>(3, true), BytesOf<uint32_t>(3, true)};
  for (int width = 0; width < 5; ++width) {
    add(0xd4 + width, "", 1 + (1 << width)); // fixed extensions
    if (width < 4) {
      add(0xcc + width, "", 1 << width); // integers
      add(0xd0 + width, "", 1 << width);
    }
    if (width < 3) {
      add(0xc4 + width, three[width], 3); // binaries, extensions and strings
      add(0xc7 + width, three[width], 4);
      add(0xd9 + width, three[width], 3);
    }
  }
  for (const std::string& value : values) {
    const File file(2, 8, Keys("serendipity", 2, {{"unknown", value}}));
    EXPECT_TRUE(Holds(Opened(file), file, serendipity2, 1)) << testing::PrintToString(value);
  }
}

TEST(GkylMetadata, ListsTheReadingsOfAnAmbiguousFile) {
  const std::string list = "fit 8 values a cell in 2D:\n"
                           "  `basis_type` Serendipity, `degree` 1: 2 fields\n"
                           "  `basis_type` Serendipity, `degree` 2: 1 field\n"
                           "  `basis_type` Finite Volume, `degree` 0: 8 fields";
  EXPECT_TRUE(Refused(SIAC_ERROR_ARGUMENT, list, File(2, 8).Bytes()));
  EXPECT_TRUE(Refused(SIAC_ERROR_ARGUMENT, list, File(2, 8, Map({{"mass", Real(1)}})).Bytes()));
  EXPECT_TRUE(Refused(SIAC_ERROR_ARGUMENT, "ambiguous", File(2, 8).Bytes(),
                      Options(SIAC_GKYL_SERENDIPITY)));
  EXPECT_TRUE(Refused(SIAC_ERROR_ARGUMENT, "Maximal Order, `degree` 2: 4 fields",
                      File(2, 24).Bytes(), Options(SIAC_GKYL_AUTO, 2)));
  // Every reading fits here, and the last must still be in the message.
  EXPECT_TRUE(Refused(SIAC_ERROR_ARGUMENT, "Finite Volume, `degree` 0: 8640 fields",
                      File(3, 8640).Bytes()));
}

TEST(GkylMetadata, NeedsOnlyEnoughOptionsToLeaveOneReading) {
  const File file(2, 8);
  EXPECT_TRUE(Holds(Opened(file, Options(SIAC_GKYL_AUTO, 1)), file, bilinear, 2));
  EXPECT_TRUE(Holds(Opened(file, Options(SIAC_GKYL_AUTO, 2)), file, serendipity2, 1));
  EXPECT_TRUE(Holds(Opened(file, Options(SIAC_GKYL_TENSOR)), file, bilinear, 2));
  for (const auto& options : {Options(SIAC_GKYL_AUTO, 0), Options(SIAC_GKYL_FINITE_VOLUME)}) {
    const Opened opened(file, options);
    EXPECT_EQ(ReadField(opened.Handle, 7)[0], file.Value({0, 0, 0}, 7));
    EXPECT_TRUE(!opened->warning && !opened->hint);
  }
}

TEST(GkylMetadata, TellsTheHybridsApartWhereTheirSizesDoNot) {
  const std::string one = "000 100 010 001 110 101 011 111 002 102 012 112";
  const std::string two = "000 100 010 001 110 101 011 111 020 120 021 121 002 102 012 112";
  File file(3, 48, Keys("hybrid", 1));
  EXPECT_TRUE(Refused(SIAC_ERROR_ARGUMENT, "`velocity_dimensions` 2: 3 fields", file.Bytes()));
  EXPECT_TRUE(Holds(Opened(file, Options(SIAC_GKYL_AUTO, -1, 1)), file, one, 4));
  file.Metadata = Keys("hybrid", 1, {{"num_vdim", Int(2)}});
  EXPECT_TRUE(Holds(Opened(file), file, two, 3));
  file.Metadata = Keys("hybrid", 1, {{"cdim", Int(2)}});
  EXPECT_TRUE(Holds(Opened(file), file, one, 4));
}

TEST(GkylMetadata, IgnoresTheVelocityAxesThatAMomentLacks) {
  const File file(2, 4, Keys("serendipity", 1, {{"cdim", Int(2)}, {"vdim", Int(1)}}));
  EXPECT_TRUE(Holds(Opened(file), file, bilinear, 1));
}

TEST(GkylMetadata, WarnsOfOptionsThatContradictIt) {
  const File file(2, 8, Keys("serendipity", 2));
  const Opened opened(file, Options(SIAC_GKYL_AUTO, 1));
  EXPECT_TRUE(Holds(opened, file, bilinear, 2));
  EXPECT_THAT(opened->warning, HasSubstr("say `basis_type` Serendipity, `degree` 2"));
  EXPECT_EQ(Opened(file, Options(SIAC_GKYL_SERENDIPITY, 2))->warning, nullptr);
  const File linear(2, 8, Keys("serendipity", 1));
  EXPECT_EQ(Opened(linear, Options(SIAC_GKYL_TENSOR))->warning, nullptr);
}

TEST(GkylMetadata, OffersTheHybridWhenTheStatedBasisDoesNotFit) {
  const File file(2, 6, Keys("serendipity", 1));
  EXPECT_TRUE(
      Refused(SIAC_ERROR_ARGUMENT, "not fit `basis_type` Serendipity, `degree` 1", file.Bytes()));
  EXPECT_TRUE(
      Refused(SIAC_ERROR_ARGUMENT, "`basis_type` Hybrid, `degree` 1: 1 field", file.Bytes()));
  const Opened opened(file, Options(SIAC_GKYL_HYBRID));
  EXPECT_TRUE(Holds(opened, file, "00 10 01 11 02 12", 1));
  EXPECT_EQ(opened->warning, nullptr);
}

TEST(GkylMetadata, SaysWhenItAssumesCellValues) {
  const File stamped(2, 8, Map({{"time", Real(1)}, {"frame", Int(1)}}));
  EXPECT_THAT(Opened(stamped)->hint, HasSubstr("plain cell values"));
  EXPECT_TRUE(Holds(Opened(stamped, Options(SIAC_GKYL_AUTO, 2)), stamped, serendipity2, 1));
  EXPECT_THAT(Opened(File(2, 5))->hint, HasSubstr("plain cell values"));
}

TEST(GkylMetadata, NeverTakesSamplesForModes) {
  const Opened samples(File(2, 4, Keys("serendipity", 1, {{"interpolated", "\xc3"}})));
  EXPECT_EQ(samples->fields, 4);
  EXPECT_THAT(samples->hint, HasSubstr("interpolated"));
  const Entries modal = {{"interpolated", "\xc2"}, {"value_form", Str("modal")}};
  EXPECT_EQ(Opened(File(2, 4, Keys("serendipity", 1, modal)))->fields, 1);
  for (const char* form : {"nodal", "quad"}) {
    const File file(2, 4, Keys("serendipity", 1, {{"value_form", Str(form)}}));
    EXPECT_TRUE(Refused(SIAC_ERROR_UNSUPPORTED, "not modal", file.Bytes()));
    const Opened raw(file, Options(SIAC_GKYL_FINITE_VOLUME));
    EXPECT_EQ(raw->fields, 4);
    EXPECT_EQ(raw->warning, nullptr);
  }
}

TEST(GkylMetadata, NeedsOptionsWhenItIsFlawed) {
  const std::string whole = Keys("serendipity", 2, {{"time", Real(1)}});
  const std::string billions = "\xff\xff\xff\xff";
  const Entries flaws = {{"unknown basis, \"b?zier\"", Keys("b\xe9zier", 2)},
                         {"no whole number", Keys("serendipity", 16)},
                         {"no whole number", Map({{"polyOrder", Real(1.5)}, {"time", Real(1)}})},
                         {"different degrees", Keys("serendipity", 2, {{"poly_order", Int(1)}})},
                         {"different bases", Keys("tensor", 2, {{"basis_type", Str("hybrid")}})},
                         {"damaged", whole.substr(0, whole.size() - 1)},
                         {"damaged", whole + "\x01"},
                         {"damaged", Int(1)},
                         {"damaged", "\xdf" + billions},
                         {"damaged", Map({{"a", "\xdd" + billions}})},
                         {"damaged", Map({{"a", "\xdb" + billions}})},
                         {"damaged", Map({{"a", "\xc1"}})}};
  for (const auto& [text, metadata] : flaws) {
    const File file(2, 8, metadata);
    EXPECT_TRUE(Refused(SIAC_ERROR_ARGUMENT, text, file.Bytes()));
    EXPECT_TRUE(Holds(Opened(file, Options(SIAC_GKYL_SERENDIPITY, 2)), file, serendipity2, 1));
  }
}

} // namespace
} // namespace gkyl

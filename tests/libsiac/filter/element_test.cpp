#include "support/status.h"

#include <siac/element.h>

#include <vector>

namespace {

// The modes as digits, such as "00 10 01".
std::string ModeList(int dimension, const siac_element& element) {
  int count = 0;
  Must(siac_element_modes, &element, dimension, &count, nullptr);
  std::vector<int> modes(3 * count);
  Must(siac_element_modes, &element, dimension, &count, modes.data());
  std::string text;
  for (int mode = 0; mode < count; ++mode) {
    text += mode > 0 ? " " : "";
    for (int axis = 0; axis < dimension; ++axis) {
      text += std::to_string(modes[3 * mode + axis]);
    }
  }
  return text;
}

std::string ModeList(int dimension, int degree, siac_space space) {
  siac_element element = siac_element_defaults(degree);
  element.space = space;
  return ModeList(dimension, element);
}

TEST(Element, TensorModesRunWithXFastest) {
  siac_element element = siac_element_defaults(2);
  element.degree[1] = 1;
  EXPECT_EQ(ModeList(2, element), "00 10 20 01 11 21");
}

TEST(Element, OtherSpacesFollowGkeyllsOrder) {
  EXPECT_EQ(ModeList(2, 3, SIAC_SPACE_TOTAL_DEGREE), "00 10 01 11 20 02 21 12 30 03");
  EXPECT_EQ(ModeList(2, 3, SIAC_SPACE_SERENDIPITY), "00 10 01 11 20 02 21 12 30 03 31 13");
  EXPECT_EQ(ModeList(3, 1, SIAC_SPACE_SERENDIPITY), "000 100 010 001 110 101 011 111");
  EXPECT_EQ(ModeList(3, 3, SIAC_SPACE_SERENDIPITY),
            "000 100 010 001 110 101 011 200 020 002 111 210 120 201 021 102 012 300 030 003 "
            "211 121 112 310 130 301 031 103 013 311 131 113");
}

TEST(Element, BadDescriptionsAreRefused) {
  int count = 0;
  siac_element element = siac_element_defaults(16);
  EXPECT_TRUE(
      Fails(SIAC_ERROR_ARGUMENT, "0 to 15", siac_element_modes, &element, 1, &count, nullptr));
  element = siac_element_defaults(2);
  element.basis = SIAC_BASIS_GAUSS_NODES;
  element.space = SIAC_SPACE_SERENDIPITY;
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "Set `space` to Tensor", siac_element_modes, &element, 2,
                    &count, nullptr));
  element.struct_size = 0;
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "siac_element_defaults", siac_element_modes, &element, 2,
                    &count, nullptr));
}

} // namespace

#include "import/inspect/order.h"

#include <stdlib.h>

const char* siac_order_name(int order) {
  static const char* const names[] = {"X Fastest",
                                      "Last Axis Fastest",
                                      "By Total Degree",
                                      "Components Then X",
                                      "VTK Corners",
                                      "Components Then Last Axis",
                                      "Components Then Total Degree",
                                      "Components Then VTK Corners"};
  return (unsigned)order < sizeof names / sizeof *names ? names[order] : NULL;
}

static void swap(int* a, int* b) {
  const int kept = *a;
  *a = *b;
  *b = kept;
}

/* The rule of element.h for the spaces other than Tensor, as digits of one number. */
static int rank_by_total_degree(const int m[3]) {
  enum { BASE = SIAC_MAX_DEGREE + 1 };
  const int sum = m[0] + m[1] + m[2];
  const int most = m[0] > m[1] ? (m[0] > m[2] ? m[0] : m[2]) : (m[1] > m[2] ? m[1] : m[2]);
  const int least = m[0] < m[1] ? (m[0] < m[2] ? m[0] : m[2]) : (m[1] < m[2] ? m[1] : m[2]);
  return (((sum * BASE + most) * BASE + sum - most - least) * BASE + m[2]) * BASE + m[1];
}

static int compare_by_total_degree(const void* a, const void* b) {
  return rank_by_total_degree(a) - rank_by_total_degree(b);
}

int siac_order_modes(const siac_element* element, int dimension, siac_order order, int* modes) {
  const int last = dimension - 1;
  const int reversed =
      order == SIAC_ORDER_LAST_AXIS_FIRST || order == SIAC_ORDER_COMPONENTS_THEN_LAST_AXIS;
  const int sorted =
      order == SIAC_ORDER_BY_TOTAL_DEGREE || order == SIAC_ORDER_COMPONENTS_THEN_TOTAL_DEGREE;
  const int corners =
      order == SIAC_ORDER_VTK_CORNERS || order == SIAC_ORDER_COMPONENTS_THEN_VTK_CORNERS;
  const int nodal = element->basis >= SIAC_BASIS_GAUSS_NODES;
  const int* k = element->degree;
  if (((reversed || sorted || corners) && last == 0) ||
      (sorted && (nodal || element->space != SIAC_SPACE_TENSOR)) ||
      (corners && (!nodal || k[0] != 1 || k[1] != 1 || k[last] != 1))) {
    return 0;
  }
  siac_element listed = *element;
  swap(&listed.degree[0], &listed.degree[reversed ? last : 0]);
  int count = 0;
  siac_element_modes(&listed, dimension, &count, modes, NULL);
  for (int* mode = modes; mode < modes + 3 * count; mode += 3) {
    swap(&mode[0], &mode[reversed ? last : 0]);
    mode[0] ^= corners ? mode[1] : 0;
  }
  if (sorted) {
    qsort(modes, (size_t)count, 3 * sizeof *modes, compare_by_total_degree);
  }
  return 1;
}

#include "mesh/lists.h"

#include "base/memory.h"

void siac_lists_release(siac_lists* lists) {
  free(lists->at);
  free(lists->items);
  *lists = (siac_lists){0};
}

static int is_repeat(const int32_t* first, const int32_t* item) {
  while (*first != *item) {
    ++first;
  }
  return first != item;
}

static void sort_by_keys(int32_t* items, int64_t count, double (*keys)[3]) {
  /* Shell's gaps, for the rare vertex with thousands of elements. */
  for (int64_t gap = count / 16 + 1, last = 0; last != 1; last = gap, gap = gap / 3 + 1) {
    for (int64_t next = gap; next < count; ++next) {
      const int32_t item = items[next];
      int64_t place = next;
      for (; place >= gap && siac_precedes(keys[item], keys[items[place - gap]]); place -= gap) {
        items[place] = items[place - gap];
      }
      items[place] = item;
    }
  }
}

int siac_lists_transpose(const siac_lists* lists, int64_t count, double (*keys)[3], int64_t targets,
                         siac_lists* transposed) {
  int64_t* at = transposed->at = siac_allocate_cleared(targets + 2, sizeof *at);
  transposed->items = siac_allocate_aligned(lists->at[count], sizeof *transposed->items);
  if (!at || !transposed->items) {
    return 0;
  }
  for (int filling = 0; filling < 2; ++filling) {
    for (int64_t list = 0; list < count; ++list) {
      SIAC_FOR_EACH(item, *lists, list) {
        if (is_repeat(lists->items + lists->at[list], item)) {
          continue;
        }
        if (filling) {
          transposed->items[at[*item + 1]++] = (int32_t)list;
        } else {
          ++at[*item + 2];
        }
      }
    }
    for (int64_t target = 0; !filling && target < targets; ++target) {
      at[target + 2] += at[target + 1];
    }
  }
  for (int64_t target = 0; target < targets; ++target) {
    sort_by_keys(transposed->items + at[target], at[target + 1] - at[target], keys);
  }
  return 1;
}

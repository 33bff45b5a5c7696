#include "import/interpret/traits.h"

#include "base/collectives.h"
#include "import/recovery/mesh.h"

#include <math.h>

static int64_t highest_of(const int* degrees, int count) {
  int64_t highest = 0;
  for (int i = 0; i < count; ++i) {
    highest = siac_max(highest, degrees[i]);
  }
  return highest;
}

static int64_t nominal_degree(const siac_interpretation* job) {
  const siac_layout* layout = &job->layout;
  const int dimension = job->grid.dimension;
  int64_t highest = 0;
  if (job->assumed.degree_count > 0) {
    highest = highest_of(job->assumed.degrees, 3);
  } else if (job->samples > 0) {
    highest = job->samples - 1;
  } else if (layout->kind != SIAC_MESH_CARTESIAN) {
    const siac_elements* elements = &layout->recovered->elements;
    for (int type = 0; type < elements->type_count; ++type) {
      highest = siac_max(highest, highest_of(elements->types[type].nodes.key.order, 3));
    }
  } else if (layout->nodes) {
    highest = highest_of(layout->nodes->count, dimension) - 1;
  } else {
    for (int i = 0; i < job->fields.count; ++i) {
      highest = siac_max(highest, highest_of(job->fields.list[i].element.degree, dimension));
    }
  }
  return siac_min(highest, SIAC_MAX_DEGREE);
}

static siac_status find_extent(siac_call* call, const siac_elements* elements, int extends[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    double highest = -INFINITY;
    double minus_lowest = -INFINITY;
    for (int64_t element = 0; element < elements->count && highest <= -minus_lowest; ++element) {
      const siac_element_map map = siac_element_map_of(elements, element);
      for (int c = 0; c < map.cell->corners; ++c) {
        highest = fmax(highest, map.corners[c][axis]);
        minus_lowest = fmax(minus_lowest, -map.corners[c][axis]);
      }
    }
    SIAC_TRY(siac_reduce_max(call, &highest));
    SIAC_TRY(siac_reduce_max(call, &minus_lowest));
    extends[axis] = highest > -minus_lowest;
  }
  return SIAC_OK;
}

siac_status siac_find_traits(const siac_interpretation* job, siac_input_traits* traits) {
  const siac_layout* layout = &job->layout;
  *traits = (siac_input_traits){.degree = (int)nominal_degree(job),
                                .nodal = layout->recovered && job->form == SIAC_FORM_NODAL};
  if (layout->kind == SIAC_MESH_GENERAL) {
    return find_extent(job->call, &layout->recovered->elements, traits->extends);
  }
  for (int axis = 0; axis < job->grid.dimension; ++axis) {
    traits->extends[layout->frame.axes[axis]] = 1;
  }
  return SIAC_OK;
}

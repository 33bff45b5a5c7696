#include "filter/demand.h"

#include "filter/field.h"
#include "mesh/grid.h"
#include "mesh/location.h"
#include "mesh/periodic.h"

/* The face filter works on five layers of elements for a slice through one. So from this fraction
 * of the elements on, it would do half the work of the whole mesh. */
static const double MOST_WANTED = 0.1;

/* What visiting an element costs beside filtering it, with a plan's or a call's own cost. */
static const double OVERHEAD = 0.02;

static double own_elements(const siac_dg_data* data) {
  return (double)(data->kind == SIAC_MESH_CARTESIAN ? siac_ranges_volume(data->own)
                                                    : data->mesh->owned);
}

double siac_part_of_work(const siac_dg_data* data, int64_t elements) {
  return OVERHEAD + (double)elements / fmax(own_elements(data), 1);
}

typedef struct marking {
  unsigned char* wanted;
  int64_t count;
} marking;

static int mark(void* context, int64_t element) {
  marking* marks = context;
  marks->count += !marks->wanted[element];
  marks->wanted[element] = 1;
  return 0;
}

/* The kernel's field places a point on an edge by a rule of its own, hence the box's margin. */
static void find_box(const siac_dg_data* data, int64_t count, const double* points,
                     siac_range box[3]) {
  siac_range served[3] = {data->own[0], data->own[1], data->own[2]};
  siac_widen_box(&data->grid, SIAC_FIELD_OVERLAP, 0, served);
  siac_ranges_clear(box);
  for (int64_t i = 0; i < count; ++i) {
    double x[3];
    int64_t index[3];
    const int inside = siac_box_at_point(&data->grid, points + 3 * i, x, index);
    for (int axis = 0; inside && axis < 3; ++axis) {
      box[axis] = siac_range_union(box[axis], siac_range_of(index[axis]));
    }
  }
  for (int axis = 0; axis < 3 && siac_range_length(box[2]) == 0; ++axis) {
    box[axis] = siac_range_of(data->own[axis].first); /* a field is needed even to say "outside" */
  }
  siac_widen_box(&data->grid, 1, 0, box);
  siac_ranges_intersect(box, served);
}

static void mark_in_grid(const siac_grid* grid, const siac_range box[3], const double point[3],
                         marking* marks) {
  double x[3];
  int64_t index[3];
  if (siac_box_at_point(grid, point, x, index) && siac_range_holds(box[0], index[0]) &&
      siac_range_holds(box[1], index[1]) && siac_range_holds(box[2], index[2])) {
    mark(marks, siac_ranges_offset(box, index[0], index[1], index[2]));
  }
}

/* The elements' bounding boxes tell enough, and far sooner than locating the point would. */
static void mark_in_mesh(const siac_unstructured* mesh, const double point[3], marking* marks) {
  double x[3];
  siac_complete_point(mesh, point, x);
  siac_wrap_point(mesh, x);
  const siac_bounding_box at = siac_bounding_box_around(x, 0);
  siac_box_tree_search(&mesh->tree, &at, mark, marks);
}

/* A point in the gap at a hanging face is moved into a neighbour. */
static void mark_neighbours(const siac_unstructured* mesh, unsigned char* wanted) {
  enum { AS_NEIGHBOUR = 2 };
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    if (wanted[element] == 1) {
      SIAC_FOR_EACH(vertex, mesh->hats.of_element, element) {
        SIAC_FOR_EACH(other, mesh->hats.support, *vertex) {
          wanted[*other] = wanted[*other] ? wanted[*other] : AS_NEIGHBOUR;
        }
      }
    }
  }
}

siac_status siac_demand_find(siac_call* call, const siac_dg_data* data, int64_t count,
                             const double* points, siac_demand* demand) {
  const int on_grid = data->kind == SIAC_MESH_CARTESIAN;
  *demand = (siac_demand){0};
  if (on_grid) {
    find_box(data, count, points, demand->box);
  } else {
    SIAC_TRY(siac_location_prepare(data->mesh, call->error));
  }
  marking marks = {NULL, 0};
  SIAC_SCRATCH(call, marks.wanted,
               on_grid ? siac_ranges_volume(demand->box) : data->mesh->elements.count);
  const double most = MOST_WANTED * own_elements(data);
  for (int64_t i = 0; i < count && (double)marks.count <= most; ++i) {
    if (on_grid) {
      mark_in_grid(&data->grid, demand->box, points + 3 * i, &marks);
    } else {
      mark_in_mesh(data->mesh, points + 3 * i, &marks);
    }
  }
  if (!on_grid && data->mesh->nonconforming) {
    mark_neighbours(data->mesh, marks.wanted);
  }
  demand->wanted = (double)marks.count <= most ? marks.wanted : NULL;
  return SIAC_OK;
}

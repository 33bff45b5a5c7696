#include "models/fem/topology.h"

#include "base/error.h"
#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* The cells around each unknown. */
typedef struct incidence {
  int64_t* starts;
  int* cells;
} incidence;

static void release_incidence(incidence* around) {
  free(around->starts);
  free(around->cells);
}

/* Returns 0 if memory is short. */
static int find_incidence(const siac_fe_space* space, incidence* around) {
  const int64_t* connectivity = space->cells.connectivity;
  around->starts = siac_allocate_zeroed((int64_t)space->unknown_count + 2, sizeof(int64_t));
  around->cells = siac_allocate_aligned(space->cells.connectivity_count, sizeof(int));
  if (!around->starts || !around->cells) {
    return 0;
  }
  /* Counted one place up, so that filling moves each start to where it belongs. */
  int64_t* cursors = around->starts + 1;
  for (int64_t at = 0; at < space->cells.connectivity_count; ++at) {
    ++cursors[space->unknown_of[connectivity[at]] + 1];
  }
  for (int unknown = 0; unknown < space->unknown_count; ++unknown) {
    cursors[unknown + 1] += cursors[unknown];
  }
  for (int cell = 0; cell < space->cells.cell_count; ++cell) {
    for (const int64_t* node = siac_fe_cell_nodes(space, cell);
         node < siac_fe_cell_nodes(space, cell + 1); ++node) {
      around->cells[cursors[space->unknown_of[*node]]++] = cell;
    }
  }
  return 1;
}

static int cell_has_node(const siac_fe_space* space, int cell, int64_t wanted) {
  int found = 0;
  for (const int64_t* node = siac_fe_cell_nodes(space, cell);
       node < siac_fe_cell_nodes(space, cell + 1); ++node) {
    found |= *node == wanted;
  }
  return found;
}

static int is_boundary(const siac_fe_space* space, const incidence* around, int cell,
                       const int64_t* corners, int corner_count) {
  int common_faces = 0xff;
  for (int i = 0; i < corner_count; ++i) {
    common_faces &= space->periodic_faces[corners[i]];
  }
  const int unknown = space->unknown_of[corners[0]];
  for (int64_t at = around->starts[unknown]; at < around->starts[unknown + 1]; ++at) {
    const int other = around->cells[at];
    int missing = corner_count;
    while (other != cell && missing > 0 && cell_has_node(space, other, corners[missing - 1])) {
      --missing;
    }
    if (missing == 0) {
      return 0;
    }
  }
  return common_faces == 0;
}

static void find_centre(const siac_fe_space* space, const int64_t* nodes, int count,
                        double centre[3]) {
  centre[0] = centre[1] = centre[2] = 0.0;
  for (int i = 0; i < count; ++i) {
    siac_add_scaled(centre, 1.0 / count, siac_fe_coordinates(space, nodes[i]));
  }
}

static int flows_in(const siac_fe_space* space, int cell, const int64_t* corners,
                    const double velocity[3]) {
  const siac_fe_shape* shape = siac_fe_cell_shape(space, cell);
  const int count = shape->facet_corners;
  double inward[3];
  double on_facet[3];
  find_centre(space, siac_fe_cell_nodes(space, cell), shape->nodes, inward);
  find_centre(space, corners, count, on_facet);
  siac_subtract(inward, on_facet, inward);
  double chords[2][3];
  if (count == 2) {
    siac_fe_chord(space, corners[0], corners[1], chords[0]);
    siac_add_scaled(inward, -siac_dot(inward, chords[0]) / siac_dot(chords[0], chords[0]),
                    chords[0]);
  } else if (count > 2) {
    double normal[3];
    siac_fe_chord(space, corners[0], corners[2], chords[0]);
    siac_fe_chord(space, corners[1], corners[count - 1], chords[1]);
    siac_cross(chords[0], chords[1], normal);
    const double sign = copysign(1.0, siac_dot(inward, normal));
    for (int axis = 0; axis < 3; ++axis) {
      inward[axis] = sign * normal[axis];
    }
  }
  /* A wall along the flow stays one after its coordinates are rounded to single precision. */
  const double grazing = 1e-4;
  return siac_dot(inward, velocity) >
         grazing * sqrt(siac_dot(inward, inward) * siac_dot(velocity, velocity));
}

siac_status siac_fe_flag_boundary(const siac_fe_space* space, const double* velocity,
                                  uint8_t* flags, siac_error* error) {
  incidence around;
  const int found = find_incidence(space, &around);
  for (int cell = 0; found && cell < space->cells.cell_count; ++cell) {
    const siac_fe_shape* shape = siac_fe_cell_shape(space, cell);
    for (int facet = 0; facet < shape->facets; ++facet) {
      int64_t nodes[SIAC_FE_MAX_NODES] = {0};
      for (int i = 0; i < shape->facet_nodes; ++i) {
        nodes[i] = siac_fe_cell_nodes(space, cell)[shape->facet[facet][i]];
      }
      if (is_boundary(space, &around, cell, nodes, shape->facet_corners) &&
          (!velocity || flows_in(space, cell, nodes, velocity))) {
        for (int i = 0; i < shape->facet_nodes; ++i) {
          flags[space->unknown_of[nodes[i]]] = 1;
        }
      }
    }
  }
  release_incidence(&around);
  return found ? SIAC_OK : SIAC_FAIL_MEMORY(error, "finding the mesh's boundary");
}

/* Appends each unknown to the rows of its neighbours, which by symmetry sorts every row. With
 * null columns it only advances the cursors. `seen_by` is scratch. */
static void couple(const siac_fe_space* space, const incidence* around, int* seen_by, int* cursors,
                   int* columns) {
  for (int unknown = 0; unknown < space->unknown_count; ++unknown) {
    seen_by[unknown] = -1;
  }
  for (int unknown = 0; unknown < space->unknown_count; ++unknown) {
    for (int64_t at = around->starts[unknown]; at < around->starts[unknown + 1]; ++at) {
      const int cell = around->cells[at];
      for (const int64_t* node = siac_fe_cell_nodes(space, cell);
           node < siac_fe_cell_nodes(space, cell + 1); ++node) {
        const int row = space->unknown_of[*node];
        if (seen_by[row] != unknown) {
          seen_by[row] = unknown;
          if (columns) {
            columns[cursors[row]] = unknown;
          }
          ++cursors[row];
        }
      }
    }
  }
}

static siac_status fill_pattern(const siac_fe_space* space, const incidence* around, int* seen_by,
                                siac_sparsity* pattern, siac_error* error) {
  int* cursors = pattern->starts + 1;
  couple(space, around, seen_by, cursors, NULL);
  int entries = 0;
  for (int row = 0; row < pattern->size; ++row) {
    const int length = cursors[row];
    cursors[row] = entries;
    if (__builtin_add_overflow(entries, length, &entries)) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The mesh's matrix has over %d entries. Use a part of the mesh.", INT_MAX);
    }
  }
  pattern->columns = siac_allocate_aligned(entries, sizeof(int));
  if (!pattern->columns) {
    return SIAC_FAIL_MEMORY(error, "the mesh's matrix");
  }
  couple(space, around, seen_by, cursors, pattern->columns);
  return SIAC_OK;
}

siac_status siac_fe_pattern(const siac_fe_space* space, siac_sparsity* pattern, siac_error* error) {
  *pattern = (siac_sparsity){.size = space->unknown_count};
  pattern->starts = siac_allocate_zeroed(pattern->size + 1, sizeof(int));
  int* seen_by = siac_allocate_zeroed(pattern->size, sizeof(int));
  incidence around;
  const siac_status status = find_incidence(space, &around) && pattern->starts && seen_by
                                 ? fill_pattern(space, &around, seen_by, pattern, error)
                                 : SIAC_FAIL_MEMORY(error, "the mesh's matrix");
  release_incidence(&around);
  free(seen_by);
  return status;
}

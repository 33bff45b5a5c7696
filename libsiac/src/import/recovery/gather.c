/* Copying a solver's values into the order of the grid. */
#include "base/error.h"
#include "base/scan.h"
#include "base/values.h"
#include "import/recovery/mesh.h"

typedef struct gathering {
  const siac_node_lattice* lattice;
  const siac_groups* groups;
  const int64_t* place;
  const void* values;
  siac_type type;
  int components;
  void* gathered;
} gathering;

/* Gives an empty slot of a 3 x 3 (x 3) lattice the value that makes the mixed fourth difference
 * around it vanish, as it does in the serendipity space. */
static void fill_slot(const gathering* job, int64_t first, int slot) {
  int strides[3] = {0, 0, 0};
  int found = 0;
  for (int stride = 1; stride < job->lattice->slots; stride *= 3) {
    if (slot / stride % 3 == 1) {
      strides[found++] = stride;
    }
  }
  /* A hexahedron's centre goes by the plane that is parallel to two faces without one. */
  for (int axis = 0; found == 3 && axis < 2; ++axis) {
    if (job->lattice->member_at[slot - strides[axis]] < 0) {
      strides[axis] = strides[--found];
    }
  }
  double value = 0;
  for (int i = -1; i <= 1; ++i) {
    for (int j = -1; j <= 1; ++j) {
      if (i != 0 || j != 0) {
        const int64_t at = first + slot + i * strides[0] + j * strides[1];
        value += (i != 0 && j != 0 ? -0.25 : 0.5) * siac_value_at(job->gathered, job->type, at);
      }
    }
  }
  siac_value_put(job->gathered, job->type, first + slot, value);
}

static void fill_empty_slots(const gathering* job, int64_t first) {
  const int slots = job->lattice->slots;
  for (int step = 1; step <= slots; ++step) {
    const int slot = (slots / 2 + step) % slots; /* the centre last, as it needs the faces */
    if (job->lattice->member_at[slot] < 0) {
      fill_slot(job, first, slot);
    }
  }
}

static inline void gather_sized(const gathering* job, int64_t from, int64_t end, int64_t bytes) {
  const siac_groups groups = *job->groups;
  const int* member_at = job->lattice->member_at;
  const int slots = job->lattice->slots;
  const int64_t components = job->components;
  for (int64_t group = from; group < end; ++group) {
    for (int64_t component = 0; component < components; ++component) {
      const int64_t first = (job->place[group] * components + component) * slots;
      const char* restrict source = (const char*)job->values + component * bytes;
      char* restrict target = (char*)job->gathered + first * bytes;
      for (int slot = 0; slot < slots; ++slot) {
        if (member_at[slot] >= 0) {
          const int64_t point = siac_groups_member(&groups, group, member_at[slot]);
          memcpy(target + slot * bytes, source + point * components * bytes, (size_t)bytes);
        }
      }
      if (groups.size < slots) {
        fill_empty_slots(job, first);
      }
    }
  }
}

static int64_t gather_groups(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const gathering* job = context;
  if (job->type == SIAC_TYPE_FLOAT) {
    gather_sized(job, first, end, sizeof(float));
  } else {
    gather_sized(job, first, end, sizeof(double));
  }
  return -1;
}

static siac_status gather(const siac_cartesian* mesh, const void* const* values, siac_type type,
                          int components, void* gathered, const siac_execution* execution,
                          siac_error* error) {
  int valid = mesh && values && gathered && components > 0 && siac_type_is_known(type);
  for (int piece = 0; valid && piece < mesh->groups.piece_count; ++piece) {
    valid = values[piece] || mesh->groups.pieces[piece].count == 0;
  }
  if (!valid) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An argument is null, or the type or the component count is wrong. Give "
                     "floats or doubles for every piece.");
  }
  siac_execution adopted;
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  /* Several pieces report their progress together. */
  siac_execution within = adopted;
  within.progress = mesh->groups.piece_count > 1 ? NULL : adopted.progress;
  gathering job = {&mesh->lattice, NULL, mesh->placement.place, NULL, type, components, gathered};
  for (int piece = 0; piece < mesh->groups.piece_count; ++piece) {
    job.groups = mesh->groups.pieces + piece;
    job.values = values[piece];
    SIAC_TRY(siac_scan(&within, job.groups->count, (int64_t)mesh->lattice.slots * components,
                       gather_groups, &job, NULL, error));
    job.place += job.groups->count;
    SIAC_TRY(siac_report_progress(&adopted, (piece + 1.0) / mesh->groups.piece_count, error));
  }
  return SIAC_OK;
}

siac_status siac_mesh_gather(const siac_mesh* mesh, const void* const* values, siac_type type,
                             int components, void* gathered, const siac_execution* execution,
                             siac_error* error) {
  if (mesh && mesh->kind != SIAC_MESH_CARTESIAN) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED, "%s", mesh->not_cartesian.message);
  }
  return gather(mesh ? &mesh->cartesian : NULL, values, type, components, gathered, execution,
                error);
}

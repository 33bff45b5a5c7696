/* A mesh and its arrays, as a solver or a file has them.
 *
 * A dataset is given pieces of a mesh and their arrays, and then interprets them: it finds the
 * elements, which arrays hold DG data, and their degree. filtering.h has what can be asked of it
 * afterwards. Its calls collect warnings and hints in a list.
 *
 * The dataset borrows the caller's points, cells and values until it is cleared or destroyed, and
 * copies everything else. It keeps what can serve again, so one thread uses it at a time. */
#ifndef SIAC_DATASET_H
#define SIAC_DATASET_H

#include "siac/block.h"
#include "siac/inspect.h"
#include "siac/mesh.h"
#include "siac/message.h"

SIAC_BEGIN_DECLARATIONS

typedef struct siac_dataset siac_dataset;

/* Makes an empty dataset.
 *
 * @param[out] dataset */
SIAC_API siac_status siac_dataset_create(siac_dataset** dataset, siac_error* error);

/* @param[in] dataset may be null */
SIAC_API void siac_dataset_destroy(siac_dataset* dataset);

/* Empties the dataset for another time step. It keeps its plans, its peers and its messages.
 *
 * @param[in,out] dataset may be null
 * @param[in] same_cells non-zero promises that the next pieces have the points and cells of the
 *   last, whose elements then need not be found again */
SIAC_API void siac_dataset_clear(siac_dataset* dataset, int same_cells);

/* Each adds a piece of the mesh. Pieces are joined, so their edges are not walls. The elements of
 * a grid are its cells. Cells cannot be mixed with grids or blocks.
 *
 * @param[in,out] dataset
 * @param[in] grid,block,cells */
SIAC_API siac_status siac_dataset_add_grid(siac_dataset* dataset, const siac_grid* grid,
                                           siac_error* error);
SIAC_API siac_status siac_dataset_add_block(siac_dataset* dataset, const siac_block* block,
                                            siac_error* error);
SIAC_API siac_status siac_dataset_add_cells(siac_dataset* dataset, const siac_cells* cells,
                                            siac_error* error);

/* One tuple of numbers for each point, or for each cell, of a piece. */
typedef struct siac_array {
  size_t struct_size;
  const char* name;
  const void* data; /* [count][width]; may be null for an array that will not be chosen */
  int64_t count;
  int width;
  siac_type type;
  siac_centring centring;
  int auxiliary; /* non-zero for an array, such as normals, that is chosen only by its name */
} siac_array;

/* Doubles, in the cells. */
static inline siac_array siac_array_defaults(const char* name, const void* data, int64_t count,
                                             int width) {
  siac_array array;
  memset(&array, 0, sizeof array);
  array.struct_size = sizeof array;
  array.name = name;
  array.data = data;
  array.count = count;
  array.width = width;
  array.centring = SIAC_CENTRING_CELLS;
  return array;
}

/* Adds an array to the last piece. Only arrays that every piece has are interpreted.
 *
 * @param[in,out] dataset
 * @param[in] array */
SIAC_API siac_status siac_dataset_add_array(siac_dataset* dataset, const siac_array* array,
                                            siac_error* error);

/* Adds what a file records about its arrays. The keys that count are SIAC_Degree, SIAC_Basis,
 * SIAC_Space, SIAC_Order, SIAC_Periodic and SIAC_Filtered; the first entry for each holds, unless
 * an option overrides it.
 *
 * @param[in,out] dataset
 * @param[in] key
 * @param[in] value a name, or numbers with spaces between them */
SIAC_API siac_status siac_dataset_add_metadata(siac_dataset* dataset, const char* key,
                                               const char* value, siac_error* error);

/* Spreads the dataset over several processes, each with any pieces or none. They must then make
 * every call that takes a siac_execution together. Each keeps one part of the mesh, as
 * siac_dataset_part() tells, and the first has all the messages.
 *
 * @param[in,out] dataset
 * @param[in] peers null to go on alone, with the part and the halo that the process has */
SIAC_API siac_status siac_dataset_set_peers(siac_dataset* dataset, const siac_peers* peers,
                                            siac_error* error);

typedef struct siac_input_options {
  size_t struct_size;
  /* The names of the arrays to take, all at points or all in cells; with none, every array that
   * holds DG data. NAME also stands for arrays NAME_0, NAME_1, ... of one mode each. */
  const char* const* arrays;
  int array_count;
  /* A degree, a siac_basis and a siac_space; -1 takes each from the metadata or the data. */
  int degree;
  int basis;
  int space;
  int periodic[3];      /* along the three directions of the mesh's frame */
  int samples_in_input; /* for cell-centred samples, the cells along an element's axis; or 0 */
  int mesh_only;        /* non-zero finds the mesh alone, quickly and without messages */
  int tuple_order;      /* a siac_order, for modal data; -1 takes it from the metadata */
  /* Non-zero asks for a grid. Cells that are boxes along x, y and z then make a Cartesian mesh
   * however their sizes change, and a mesh that has no grid is refused. */
  int rectilinear;
  /* Non-zero asks for one Lagrange cell for each element of any mesh, as filtering.h describes. */
  int lagrange;
} siac_input_options;

static inline siac_input_options siac_input_options_defaults(void) {
  siac_input_options options;
  memset(&options, 0, sizeof options);
  options.struct_size = sizeof options;
  options.degree = options.basis = options.space = options.tuple_order = -1;
  return options;
}

/* Finds the mesh and the DG arrays, and warns if they are likely misread.
 *
 * @param[in,out] dataset
 * @param[in] options,execution may be null */
SIAC_API siac_status siac_dataset_interpret(siac_dataset* dataset,
                                            const siac_input_options* options,
                                            const siac_execution* execution, siac_error* error);

/* Gives the messages since they were last cleared, each once, and returns their number.
 *
 * @param[in] dataset may be null
 * @param[out] messages a list that lasts until the next call on the dataset */
SIAC_API int siac_dataset_messages(const siac_dataset* dataset, const siac_message** messages);

/* @param[in,out] dataset may be null */
SIAC_API void siac_dataset_clear_messages(siac_dataset* dataset);

/* The rest describe an interpreted dataset. What they point to lasts until it is cleared or
 * interpreted again. Structs must be given with their struct_size set. */

/* Returns the kind of the mesh; SIAC_MESH_UNSUPPORTED if the dataset is null or not interpreted.
 * With `mesh_only`, the other results are not known for every kind.
 *
 * @param[in] dataset may be null
 * @param[out] dimension of the elements; may be null
 * @param[out] elements their number, on all the peers; may be null
 * @param[out] bounds [6], the least and the greatest x, then y, then z; may be null */
SIAC_API siac_mesh_kind siac_dataset_kind(const siac_dataset* dataset, int* dimension,
                                          int64_t* elements, double bounds[6]);

/* Gives the grid of a Cartesian mesh or of split boxes, and fails for a general mesh.
 *
 * @param[in] dataset
 * @param[in,out] grid its edges are null along a uniform axis
 * @param[out] frame may be null */
SIAC_API siac_status siac_dataset_grid(const siac_dataset* dataset, siac_grid* grid,
                                       siac_frame* frame, siac_error* error);

/* Cuts a Cartesian mesh into boxes, as it is cut among peers. Returns 0 if the part is empty.
 *
 * @param[in] dataset
 * @param[in] part,part_count which box, of how many
 * @param[out] elements */
SIAC_API int siac_dataset_part(const siac_dataset* dataset, int part, int part_count,
                               siac_box* elements);

/* Returns 0 if an option has no meaning for this input, so that a front end need not offer it, and
 * otherwise 1. It is known with `mesh_only` too.
 *
 * @param[in] dataset may be null
 * @param[in] option a member of siac_input_options or siac_plan_options, as messages name it, such
 *   as "basis" or "periodic[2]" */
SIAC_API int siac_dataset_uses_option(const siac_dataset* dataset, const char* option);

/* Returns the number of DG arrays. They are known by their index below that.
 *
 * @param[in] dataset may be null */
SIAC_API int siac_dataset_array_count(const siac_dataset* dataset);

typedef struct siac_array_info {
  size_t struct_size;
  const char* name;
  double rounding; /* the relative precision that the values really have */
  int components;
  int degree[3];
  siac_basis basis;
  siac_space space;
} siac_array_info;

static inline siac_array_info siac_array_info_defaults(void) {
  siac_array_info info;
  memset(&info, 0, sizeof info);
  info.struct_size = sizeof info;
  return info;
}

/* Tells what a DG array was taken for.
 *
 * @param[in] dataset,array
 * @param[in,out] info */
SIAC_API siac_status siac_dataset_describe(const siac_dataset* dataset, int array,
                                           siac_array_info* info, siac_error* error);

SIAC_END_DECLARATIONS

#endif

/* The filtered field of an interpreted dataset: on a grid of samples, at points, and along
 * streamlines.
 *
 * Points and derivatives are in space, so the outputs' axes are ignored. The options' interfaces
 * are along the directions of the mesh's frame. Null options mean the defaults. Each call adds a
 * warning to the dataset if its result is likely wrong. */
#ifndef SIAC_FILTERING_H
#define SIAC_FILTERING_H

#include "siac/dataset.h"
#include "siac/streamline.h"

SIAC_BEGIN_DECLARATIONS

/* Turns a user's wish into the samples_per_element for the calls below. Any number stays, but 0
 * asks for enough to draw the degree that was given, or else that the elements can hold. That is
 * the same at every time step, and with `mesh_only`. With `lagrange`, every wish gives the cells'
 * degree that keeps the filter's gain, which follows the degree found in the arrays.
 *
 * @param[in,out] dataset gets a hint, once, if the default number is too few for its degree
 * @param[in] wish
 * @param[out] samples_per_element */
SIAC_API siac_status siac_dataset_choose_samples(siac_dataset* dataset, int wish,
                                                 int* samples_per_element, siac_error* error);

/* Writes the field of a Cartesian mesh at n m + 1 samples along each axis of n elements, where m is
 * the options' samples_per_element. Among peers, the samples must lie in the process's own part or
 * within one element of it. Split boxes are sampled in the same way. A general mesh is sampled at
 * the points of siac_dataset_write_cells(), and takes no box. So is any mesh with `lagrange`.
 *
 * @param[in,out] dataset
 * @param[in] array
 * @param[in] options,execution may be null
 * @param[in] samples the box to write; null for all
 * @param[out] outputs a tuple for each sample, x fastest; null from a peer that wants nothing */
SIAC_API siac_status siac_dataset_sample(siac_dataset* dataset, int array,
                                         const siac_plan_options* options, const siac_box* samples,
                                         const siac_outputs* outputs,
                                         const siac_execution* execution, siac_error* error);

/* These two divide each edge of a general mesh's elements, and so each element into linear cells of
 * its own shape. Neighbours have their points in common, so a cell beside finer elements is cut
 * into triangles, or into pyramids and tetrahedra. Among peers, each divides the elements that it
 * gave, and may call them alone. The cells are laid out as in siac_cells, and wedges as in VTK up
 * to 9.6.
 *
 * With the input option `lagrange` they take any mesh, and give one Lagrange cell of degree
 * samples_per_element for each element, or for each of the split boxes. Its nodes are equispaced,
 * and in the order of VTK 9. Neighbours share those of the corners, edges and faces that both have
 * whole. Among peers, each gives the boxes of its own part.
 *
 * @param[in,out] dataset
 * @param[in] samples_per_element the parts of an edge
 * @param[out] counts [3], of the points, the cells, and the entries of the connectivity
 * @param[out] points [counts[0]][3]
 * @param[out] offsets [counts[1] + 1]
 * @param[out] connectivity [counts[2]]
 * @param[out] types [counts[1]]
 * @param[in] execution may be null */
SIAC_API siac_status siac_dataset_count_cells(siac_dataset* dataset, int samples_per_element,
                                              int64_t counts[3], const siac_execution* execution,
                                              siac_error* error);
SIAC_API siac_status siac_dataset_write_cells(siac_dataset* dataset, int samples_per_element,
                                              double* points, int64_t* offsets,
                                              int64_t* connectivity, unsigned char* types,
                                              const siac_execution* execution, siac_error* error);

/* Writes the field at any points. It is filtered on the first call, and kept for the next. Among
 * peers, each may ask for any points.
 *
 * @param[in,out] dataset
 * @param[in] array,count
 * @param[in] options,execution may be null
 * @param[in] points [count][3]
 * @param[out] outputs a tuple for each point; zeros for one outside the mesh
 * @param[out] inside [count], 1 or 0; may be null */
SIAC_API siac_status siac_dataset_evaluate(siac_dataset* dataset, int array,
                                           const siac_plan_options* options, int64_t count,
                                           const double* points, const siac_outputs* outputs,
                                           unsigned char* inside, const siac_execution* execution,
                                           siac_error* error);

typedef enum siac_direction {
  SIAC_DIRECTION_FORWARD = 0,
  SIAC_DIRECTION_BACKWARD = 1,
  SIAC_DIRECTION_BOTH = 2
} siac_direction;

/* Where streamlines start, and what they follow. */
typedef struct siac_seeds {
  size_t struct_size;
  const double* points; /* [count][3]; a point that several peers give is one seed */
  int64_t count;
  /* The names of one vector array, or of one scalar array for each component; with none, the only
   * array that could be a velocity. */
  const char* const* velocity;
  int velocity_count;
  siac_direction direction;
  int project; /* non-zero moves the points onto the line or plane of a flat mesh */
} siac_seeds;

static inline siac_seeds siac_seeds_defaults(const double* points, int64_t count) {
  siac_seeds seeds;
  memset(&seeds, 0, sizeof seeds);
  seeds.struct_size = sizeof seeds;
  seeds.points = points;
  seeds.count = count;
  return seeds;
}

/* Returns non-zero if the array is the velocity that the seeds follow, or a component of it.
 *
 * @param[in] dataset,seeds,array */
SIAC_API int siac_dataset_is_velocity(const siac_dataset* dataset, const siac_seeds* seeds,
                                      int array);

/* Traces a line from each seed in each direction. Without a maximum time or length, a line ends
 * after four diagonals of the mesh. Among peers, each gets some of the lines, whole.
 *
 * @param[in,out] dataset
 * @param[in] seeds
 * @param[in] options,execution may be null
 * @param[in] integration may be null; its axes and region_count are ignored
 * @param[out] lines for siac_streamlines_destroy() to free */
SIAC_API siac_status siac_dataset_trace(siac_dataset* dataset, const siac_seeds* seeds,
                                        const siac_plan_options* options,
                                        const siac_streamline_options* integration,
                                        const siac_execution* execution, siac_streamlines** lines,
                                        siac_error* error);

/* Returns the number of lines.
 *
 * @param[in] lines may be null */
SIAC_API int64_t siac_streamlines_count(const siac_streamlines* lines);

/* Returns why a line ended, as a siac_line_end; 0 if there is no such line.
 *
 * @param[in] lines,line
 * @param[out] seed the index of its seed, counting through the peers in turn; may be null */
SIAC_API int siac_streamlines_end(const siac_streamlines* lines, int64_t line, int64_t* seed);

/* How an array stands to the filter. Figures are root mean squares, in the data's units. */
typedef struct siac_verdict {
  size_t struct_size;
  double size;  /* of the field */
  double jump;  /* between elements */
  int resolved; /* non-zero if most of the error lies where the filter can lower it, or is rounding
                 */
  /* What SIAC_METHOD_ADAPTIVE does with these data. */
  const char* backend; /* the name of the back end that filters them; a constant */
  double
      kernel_fraction; /* the mean of the outputs' `weight`, apart from where they are constant */
  double estimated_error; /* of the data: the filtered field minus them */
  /* The same in a user's words; constants. */
  const char* action;  /* what is done to them */
  const char* outlook; /* what to expect */
} siac_verdict;

static inline siac_verdict siac_verdict_defaults(void) {
  siac_verdict verdict;
  memset(&verdict, 0, sizeof verdict);
  verdict.struct_size = sizeof verdict;
  return verdict;
}

/* Assesses an array of a dataset that is not spread over peers.
 *
 * @param[in,out] dataset
 * @param[in] array
 * @param[in] options,execution may be null
 * @param[in,out] verdict with its struct_size set */
SIAC_API siac_status siac_dataset_assess(siac_dataset* dataset, int array,
                                         const siac_plan_options* options, siac_verdict* verdict,
                                         const siac_execution* execution, siac_error* error);

SIAC_END_DECLARATIONS

#endif

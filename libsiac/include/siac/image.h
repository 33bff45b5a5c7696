/* The filtered field of an interpreted dataset on an image: a uniform grid of points along x, y and
 * z, whatever the mesh. Point (i, j, k) lies at origin + (i, j, k) * spacing. */
#ifndef SIAC_IMAGE_H
#define SIAC_IMAGE_H

#include "siac/filtering.h"

SIAC_BEGIN_DECLARATIONS

/* Places an image so that its first and last points along each axis lie on the bounds.
 *
 * An axis of one point has it midway, and an axis along which the bounds have no width gets one
 * point. Where they span a period of the mesh, the point that would repeat the first is left out,
 * so n points are a period over n apart, as a Fourier transform expects. Messages call the bounds
 * `sampling_bounds`, and the counts `sampling_dimensions`.
 *
 * @param[in,out] dataset
 * @param[in] bounds [6], the least and the greatest x, then y, then z; null, or a NaN among them,
 *   stands for the mesh's own
 * @param[in,out] counts [3], of the points along x, y and z. If the last are 0, the others go in
 *   turn to the axes along which the bounds have a width, and any axis left over gets one point.
 * @param[out] origin,spacing [3]
 * @param[in] execution may be null */
SIAC_API siac_status siac_dataset_place_image(siac_dataset* dataset, const double* bounds,
                                              int64_t counts[3], double origin[3],
                                              double spacing[3], const siac_execution* execution,
                                              siac_error* error);

/* As siac_dataset_evaluate(), at a box of an image's points, whose coordinates are never all in
 * memory. Among peers, each may ask for any box, or an empty one.
 *
 * @param[in,out] dataset
 * @param[in] array
 * @param[in] options,execution may be null
 * @param[in] origin,spacing [3]
 * @param[in] points the box to write
 * @param[out] outputs a tuple for each point, x fastest; NaNs for one outside the mesh
 * @param[out] inside for each point, 1 or 0; may be null */
SIAC_API siac_status siac_dataset_resample(siac_dataset* dataset, int array,
                                           const siac_plan_options* options, const double origin[3],
                                           const double spacing[3], const siac_box* points,
                                           const siac_outputs* outputs, unsigned char* inside,
                                           const siac_execution* execution, siac_error* error);

SIAC_END_DECLARATIONS

#endif

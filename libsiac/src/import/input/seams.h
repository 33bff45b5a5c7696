/* The two ends of a periodic axis of a mesh that is not Cartesian. They must be planes across that
 * axis, so the period is the mesh's extent. */
#ifndef SIAC_IMPORT_INPUT_SEAMS_H
#define SIAC_IMPORT_INPUT_SEAMS_H

#include "base/call.h"
#include "mesh/unstructured.h"

/* Sets the periods of a measured mesh, along those of the `periodic` axes that it has. `noise` gets
 * how far any corner may be off, as a length. */
siac_status siac_seams_measure(siac_call* call, const siac_elements* own, const int periodic[3],
                               siac_unstructured* mesh, double* noise);

/* Lets the elements at a seam be off by that much, before they are connected. The far end's
 * coordinates have more rounding than those of an end at 0. */
void siac_seams_loosen(const siac_unstructured* mesh, double noise);

/* Refuses a connected mesh whose ends do not meet. */
siac_status siac_seams_check(siac_call* call, const siac_unstructured* mesh, double noise);

#endif

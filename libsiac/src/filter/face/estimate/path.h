/* The candidate from a window that is sampled off the mesh's own lines.
 *
 * Between straight-sided elements the mesh's lines have kinks, and the solution along them has too.
 * So through each of the face's Gauss nodes, a smooth path is fitted to the mesh's line: straight
 * for two elements, and a parabola for more. Each element's polynomial is sampled along it. */
#ifndef SIAC_FACE_ESTIMATE_PATH_H
#define SIAC_FACE_ESTIMATE_PATH_H

#include "filter/face/estimate/window.h"

void siac_path_candidate(siac_row_face* face, const siac_row_window* window,
                         siac_candidate_change* candidate);

#endif

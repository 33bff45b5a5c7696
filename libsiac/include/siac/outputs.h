/* Where the filtered field and its derivatives are written. */
#ifndef SIAC_OUTPUTS_H
#define SIAC_OUTPUTS_H

#include "siac/coefficients.h"

/* Each pointer is null, or receives one tuple a point. With c components in the data, and c
 * counted as 3 where `pad_vectors` applies, the tuples are laid out as in VTK: */
typedef struct siac_outputs {
  size_t struct_size;
  siac_type type;  /* of every array below; arithmetic is in double precision regardless */
  int pad_vectors; /* non-zero: data of two components gain a zero third */
  /* The direction in space of each grid axis: orthonormal rows, by default the identity.
   * Derivatives are taken along x, y and z of that space. */
  double axes[3][3];
  void* value;    /* c */
  void* gradient; /* 3c: component i along j at 3i + j */
  void* hessian;  /* 9c: component i along j and l at 9i + 3j + l */
  /* The next three need data of 2 or 3 components, taken as lying along x, y and z. */
  void* divergence;  /* 1 */
  void* vorticity;   /* 3 */
  void* q_criterion; /* 1 */
  void* weight;      /* 1: from 0 at rough data to 1 where the kernel, or its like, is trusted */
  /* c: the filtered field minus the data, as a root mean square over the point's element. Where
   * the weight is 1, that estimates the data's own error. */
  void* error;
  /* 1, for data of 2 or 3 components: the middle eigenvalue of S S + W W, where S and W are the
   * symmetric and the antisymmetric part of the 3 x 3 gradient (Jeong and Hussain, 1995). */
  void* lambda2;
} siac_outputs;

static inline siac_outputs siac_outputs_defaults(void) {
  siac_outputs outputs;
  memset(&outputs, 0, sizeof outputs);
  outputs.struct_size = sizeof outputs;
  for (int axis = 0; axis < 3; ++axis) {
    outputs.axes[axis][axis] = 1.0;
  }
  return outputs;
}

#endif

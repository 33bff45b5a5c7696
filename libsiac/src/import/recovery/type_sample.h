/* Some elements of one type, from which to learn where their nodes are. */
#ifndef SIAC_IMPORT_RECOVERY_TYPE_SAMPLE_H
#define SIAC_IMPORT_RECOVERY_TYPE_SAMPLE_H

#include "import/recovery/pieces.h"
#include "mesh/elements.h"

/* Enough to meet a straight element in a mesh with curved walls. */
enum { SIAC_SAMPLED_ELEMENTS = 64 };

typedef struct siac_type_sample {
  const siac_pieces* pieces;
  const siac_elements* elements;
  siac_node_set* set;
  int count;
  int64_t element[SIAC_SAMPLED_ELEMENTS];
  const siac_cells* cells[SIAC_SAMPLED_ELEMENTS];
  double rounding[SIAC_SAMPLED_ELEMENTS];
} siac_type_sample;

/* The sample has its pieces and elements, and is otherwise zeros. */
void siac_type_sample_draw(siac_type_sample* sample, int type);

void siac_sampled_node(const siac_type_sample* sample, int draw, int node, double x[3]);

#endif

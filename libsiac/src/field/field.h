/* What a field holds, and reading it at one point. */
#ifndef SIAC_FIELD_FIELD_H
#define SIAC_FIELD_FIELD_H

#include "plan/plan.h"
#include "siac/field.h"

struct siac_field {
  const siac_plan* plan;
  siac_range region[3]; /* in elements */
  siac_source sites;    /* the jets, or the coefficients if the plan has no jets */
  double* values;       /* the data of `sites` */
  double* shares;       /* at each break of an Adaptive field; else null */
};

/* One axis's weights for the value and the derivatives at a point. */
typedef struct siac_stencil {
  int sites;
  int stride;       /* between the derivatives' weights */
  int64_t* offsets; /* of each site in the field's values */
  double* weights;  /* [derivative][site][slot] */
  siac_row row;
} siac_stencil;

/* One thread's scratch for reading a field. */
typedef struct siac_reader {
  _Alignas(64) const siac_field* field; /* threads share no cache line */
  siac_position positions[3];
  siac_stencil stencils[3];
} siac_reader;

/* One reader for each thread; null if memory runs out. */
siac_reader* siac_readers_create(const siac_field* field, int count);
void siac_readers_destroy(siac_reader* readers, int count);

/* Moves to a point; returns 0 if it lies outside the field's region. */
int siac_reader_move(siac_reader* reader, const double point[3]);

/* Writes partial p, given as orders along the axes of at most `highest`, of component c to
 * results[(p * components + c) * stride]. */
void siac_reader_partials(siac_reader* reader, int count, const int (*partials)[3], int highest,
                          double* results, int64_t stride);

/* The kernel's share at the point. */
double siac_reader_share(const siac_reader* reader);

#endif

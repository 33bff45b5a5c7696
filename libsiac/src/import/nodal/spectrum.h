/* How much of each degree there is in lines of values at nodes.
 *
 * The polynomials used are orthonormal on the nodes, so rounding adds as much to every degree,
 * however ill-conditioned interpolation at those nodes is. */
#ifndef SIAC_IMPORT_NODAL_SPECTRUM_H
#define SIAC_IMPORT_NODAL_SPECTRUM_H

#include "siac/nodal.h"

typedef struct siac_orthonormal {
  int count;
  double value[SIAC_MAX_NODES][SIAC_MAX_NODES]; /* by node, then degree */
} siac_orthonormal;

void siac_orthonormal_on(int count, const double* nodes, siac_orthonormal* polynomials);

/* Of magnitudes, since squares of extreme values overflow or vanish. Starts as all zeros. */
typedef struct siac_spectrum {
  double sum[SIAC_MAX_NODES];
  double largest[SIAC_MAX_NODES];
  double
      size[SIAC_MAX_NODES]; /* the sum of the mean magnitudes of the lines that have the degree */
  double peak;              /* the largest such mean */
} siac_spectrum;

/* Adds the lines along the middle index of values[outer][count][inner], if they are finite. */
void siac_spectrum_add(siac_spectrum* spectrum, const siac_orthonormal* polynomials,
                       const double* values, int outer, int inner);

void siac_spectrum_merge(siac_spectrum* spectrum, const siac_spectrum* other);

/* The same for two lists of `size` bytes, entry by entry, as a reduction takes it. */
void siac_spectra_merge(void* spectra, const void* others, size_t size);

/* The mean size of a degree, relative to the values. */
double siac_spectrum_level(const siac_spectrum* spectrum, int degree);

/* The level that values of this relative precision leave in every degree. */
double siac_spectrum_noise(double rounding);

/* The highest degree that is more than rounding. */
int siac_spectrum_degree(const siac_spectrum* spectrum, double rounding);

#endif

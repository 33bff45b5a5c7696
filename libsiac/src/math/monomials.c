#include "math/monomials.h"

#include "base/memory.h"

#include <string.h>

void siac_monomials_list(int dimension, siac_monomials* monomials) {
  memset(monomials, 0, sizeof *monomials);
  monomials->dimension = dimension;
  for (int degree = 1, term = 1; degree <= SIAC_MAX_MONOMIAL_DEGREE; ++degree) {
    for (int k = 0; k <= (dimension > 2 ? degree : 0); ++k) {
      for (int j = 0; j <= (dimension > 1 ? degree - k : 0); ++j, ++term) {
        const int axis = k > 0 ? 2 : j > 0;
        memcpy(monomials->power[term], (unsigned char[3]){degree - j - k, j, k}, 3);
        monomials->axis[term] = (unsigned char)axis;
        monomials->lower[term] =
            (short)siac_term_of(dimension, degree - 1, j - (axis == 1), k - (axis == 2));
      }
    }
  }
}

typedef struct recipe_writing {
  int corners;
  siac_moment_recipe* recipe;
  int rows;
  int (*powers)[4];
  int power[4];
} recipe_writing;

/* Lists the moments whose powers are the present ones, of that degree, or more from a corner on. */
static void add_moments(recipe_writing* job, int degree, int first_corner) {
  siac_moment_recipe* recipe = job->recipe;
  if (degree == recipe->degree) {
    memcpy(job->powers[job->rows], job->power, sizeof job->power);
    recipe->steps[recipe->count - 1].row = job->rows++;
    return;
  }
  for (int corner = first_corner; corner < job->corners; ++corner) {
    recipe->steps[recipe->count++] = (siac_moment_step){corner, degree, degree + 1, -1};
    ++job->power[corner];
    add_moments(job, degree + 1, corner);
    --job->power[corner];
  }
}

siac_moment_recipe* siac_moment_recipe_make(const siac_monomials* monomials, int degree,
                                            int (*powers)[4]) {
  const int dimension = monomials->dimension;
  const size_t steps = dimension + (degree + 1) * siac_monomial_count(dimension, degree);
  siac_moment_recipe* recipe =
      siac_allocate_zeroed(1, sizeof *recipe + steps * sizeof *recipe->steps);
  if (!recipe) {
    return NULL;
  }
  recipe->degree = degree;
  recipe->scales[0] = 1;
  for (int term = 1; term < siac_monomial_count(dimension, SIAC_MAX_MOMENT_DEGREE); ++term) {
    const unsigned char* power = monomials->power[term];
    const int axis = monomials->axis[term];
    recipe->scales[term] = recipe->scales[monomials->lower[term]] * power[axis] /
                           (power[0] + power[1] + power[2] + degree + dimension);
  }
  for (int corner = 0; corner <= dimension; ++corner) {
    recipe->steps[recipe->count++] = (siac_moment_step){corner, 0, 0, -1};
  }
  add_moments(&(recipe_writing){dimension + 1, recipe, 0, powers, {0}}, 0, 0);
  return recipe;
}

void siac_horner_order(int dimension, int degree, short* terms) {
  for (int k = dimension > 2 ? degree : 0; k >= 0; --k) {
    for (int j = dimension > 1 ? degree - k : 0; j >= 0; --j) {
      for (int n = degree; n >= j + k; --n) {
        *terms++ = (short)siac_term_of(dimension, n, j, k);
      }
    }
  }
}

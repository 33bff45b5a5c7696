/* Symmetries in a group's weights, which the inner loops use to halve their work.
 *
 * Reflecting an element changes the sign of its odd Legendre modes, and reflecting a jet that of
 * its odd derivatives. Away from walls the filters commute with both. */
#ifndef SIAC_SEPARABLE_OPERATOR_SHAPE_H
#define SIAC_SEPARABLE_OPERATOR_SHAPE_H

typedef enum siac_shape {
  SIAC_SHAPE_DENSE,
  /* Nodes equally far from the window's two ends have the same weights, but for the sign where
   * row + dof is odd. There are as many rows as dofs, or one fewer. */
  SIAC_SHAPE_MIRRORED,
  /* Mirrored and square, and row r ignores the last r dofs, as the kernel's jets do. */
  SIAC_SHAPE_TRIANGULAR,
  /* Interpolation between two jets at 0, 1/4, 1/2 and 3/4 of the way: the first row is a copy,
   * the third is its own reflection, and the other two are each other's. */
  SIAC_SHAPE_QUARTERS
} siac_shape;

/* The loops know the shapes other than dense for these numbers of dofs. */
enum { SIAC_FEWEST_SHAPED_SLOTS = 2, SIAC_MOST_SHAPED_SLOTS = 5 };

/* The default number of samples an element, for which the loops have the shape of quarters. */
enum { SIAC_USUAL_SAMPLES = 4 };

typedef struct siac_weights {
  double* values; /* [node][dof][row] */
  int nodes;
  int dofs;
  int rows;
} siac_weights;

/* Each finds a shape that the weights have to within rounding, and makes it exact. The first is for
 * rows that are the dofs of a node, and the second for rows that are samples. */
siac_shape siac_settle_node_shape(const siac_weights* weights);
siac_shape siac_settle_sample_shape(const siac_weights* weights);

/* The kernel is one B-spline at each of 2k + 1 taps, a whole element apart. So its jets and its
 * moments factor into those taps, which treat all dofs alike, and narrow weights for the B-spline.
 * That pays from degree 2. */
enum {
  SIAC_FEWEST_FACTORED_SLOTS = 3,
  SIAC_MOST_FACTORED_SLOTS = 8,
  SIAC_MOST_TAPS = 2 * SIAC_MOST_FACTORED_SLOTS - 1
};

/* The nodes that the B-spline covers: at a break for triangular jets, and over an element for
 * mirrored moments. Dense weights may be either. */
static inline int siac_narrow_nodes(siac_shape shape, int dofs) {
  return shape == SIAC_SHAPE_TRIANGULAR ? dofs : (dofs + 1) | 1;
}

/* Divides weights of a settled shape by 2 dofs - 1 symmetric taps, into room for as many values.
 * Returns how many narrow weights that made, 0 if they do not factor to within rounding, or -1 if
 * memory runs out. */
int siac_factor_weights(const siac_weights* weights, siac_shape shape, const double* taps,
                        double* narrow);

#endif

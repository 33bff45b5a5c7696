#include "filter/face/estimate/triangular.h"

#include <math.h>
#include <string.h>

void siac_triangulate(const siac_tensor_kit* kit, int rows, int columns, int pivots,
                      double* matrix) {
  for (int pivot = 0; pivot < pivots; ++pivot) {
    double* corner = matrix + pivot * columns + pivot;
    const int height = rows - pivot;
    const int width = columns - pivot;
    /* The products of the first column with itself and with the others give the whole reflection.
     */
    double products[SIAC_LARGEST_FACTORED];
    siac_matrix_product with_first = {1,      height,  width,    corner, 0, columns,
                                      corner, columns, products, 0,      0};
    kit->loops->multiply(&with_first);
    const double diagonal = -copysign(sqrt(products[0]), corner[0]);
    corner[0] -= diagonal;
    const double scale = 1 / (diagonal * corner[0]);
    for (int column = 1; column < width; ++column) {
      products[column] = scale * (products[column] - diagonal * corner[column]);
    }
    kit->loops->multiply(&(siac_matrix_product){height, 1, width - 1, corner, columns, 0,
                                                products + 1, 0, corner + 1, columns, 1});
    corner[0] = diagonal;
  }
}

void siac_invert_triangle(const siac_tensor_kit* kit, int size, const double* triangle,
                          int64_t stride, double* inverse) {
  memset(inverse, 0, (size_t)size * size * sizeof *inverse);
  for (int row = size - 1; row >= 0; --row) {
    const double* given = triangle + row * stride + row;
    double* found = inverse + row * size + row;
    const int later = size - 1 - row;
    if (later > 0) {
      siac_multiply(kit, 1, later, later, given + 1, 0, found + size + 1, size, found + 1, 0);
    }
    found[0] = 1 / given[0];
    for (int column = 1; column <= later; ++column) {
      found[column] *= -found[0];
    }
  }
}

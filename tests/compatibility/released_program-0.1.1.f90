! A program written for version 0.1.1. It names every argument and constant of the module.
program released_program
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use siac
  implicit none
  integer, parameter :: n = 8
  real(dp) :: modes(2, 2, n), samples(2, 0:2 * n), points(1, 2 * n), filtered(2 * n)
  integer :: status, i
  character(:), allocatable :: message

  if (any([SIAC_OK, SIAC_ERROR_ARGUMENT, SIAC_ERROR_MEMORY, SIAC_ERROR_UNSUPPORTED, &
           SIAC_ERROR_DATA, SIAC_ERROR_NUMERICAL, SIAC_ERROR_IO, SIAC_ERROR_ABORTED, &
           SIAC_WARNING] /= [(i, i=0, 8)])) error stop "a status changed"
  if (any([SIAC_BASIS_LEGENDRE, SIAC_BASIS_ORTHONORMAL_LEGENDRE, SIAC_BASIS_UNIT_LEGENDRE, &
           SIAC_BASIS_MONOMIAL, SIAC_BASIS_GAUSS_NODES, SIAC_BASIS_LOBATTO_NODES, &
           SIAC_BASIS_EQUISPACED_NODES] /= [(i, i=0, 6)])) error stop "a basis changed"

  ! The field (x, 3), at the ends of each element.
  modes(:, 1, :) = reshape([(i - 1, i, i=1, n)], [2, n])
  modes(:, 2, :) = 3
  call siac_filter_grid(elements=[n], lower=[0.0_dp], upper=[real(n, dp)], degree=1, &
                        coefficients=modes, values=samples, status=status, message=message, &
                        basis=SIAC_BASIS_LOBATTO_NODES, periodic=[.false.], components=2, &
                        samples_per_element=2)
  if (status /= SIAC_OK) error stop message
  if (any(abs(samples(:, 5) - [2.5_dp, 3.0_dp]) > 1e-9_dp)) error stop "the grid's values changed"

  points = reshape(modes(:, 1, :), shape(points))
  call siac_filter_cells(points=points, cell_type=3, connectivity=reshape([(i, i=1, 2 * n)], [2, n]), &
                         values=2 * points, filtered=filtered, status=status, message=message, &
                         periodic=[.false.], components=1)
  if (status /= SIAC_OK) error stop message
  if (any(abs(filtered - 2 * points(1, :)) > 1e-9_dp)) error stop "the cells' values changed"
end program

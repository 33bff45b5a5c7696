! Prints a line for each call of the module: a label, the status, the largest error, the message.
program module_test
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use siac
  implicit none
  integer, parameter :: nx = 5, ny = 4
  real(dp), parameter :: lower(2) = [0, -1], upper(2) = [nx, 2 * ny - 1]
  real(dp) :: modes(2, 2, 2, nx, ny), samples(2, 0:3 * nx, 0:3 * ny), expected(2, 0:3 * nx, 0:3 * ny)
  real(dp) :: points(2, 4, nx, ny), flat(2, 4 * nx * ny), u(2, 4, nx, ny), smooth(2, 4, nx, ny)
  real(dp) :: wide(2, 0:3 * nx, 0:3 * ny), ramp(2, 20), line(81)
  real(dp), dimension(3, 3, 1, nx * ny) :: x, y, scalar
  real(dp) :: vector(2, 3, 3, 1, nx * ny), filtered(2, 3, 3, 1, nx * ny)
  type(siac_workspace) :: workspace
  integer :: cells(4, nx * ny), status, i, j, e
  character(:), allocatable :: message

  ! The field (x, x y), on elements of 1 by 2.
  modes = 0
  do concurrent (i = 1:nx, j = 1:ny)
    modes(:, 1, 1, i, j) = [i - 0.5_dp, 0.5_dp]
    modes(:, 1, 2, i, j) = modes(:, 1, 1, i, j) * (2 * j - 2)
    modes(:, 2, 2, i, j) = modes(:, 1, 1, i, j)
    points(1, :, i, j) = i - [1, 0, 0, 1]
    points(2, :, i, j) = 2 * j - [3, 3, 1, 1]
  end do
  do concurrent (i = 0:3 * nx, j = 0:3 * ny)
    expected(:, i, j) = i / 3.0_dp * [1.0_dp, 2 * j / 3.0_dp - 1]
  end do
  call siac_filter_grid([nx, ny], lower, upper, 1, modes, samples, status, message, components=2, &
                        samples_per_element=3)
  call show("grid", maxval(abs(samples - expected)))
  wide = 0
  call siac_filter_grid([nx, ny], lower, upper, 1, modes(:, :, 2, :, :), wide(2, :, :), status, &
                        message, samples_per_element=3)
  call show("sections", maxval(abs(wide(2, :, :) - expected(2, :, :)) + abs(wide(1, :, :))))

  flat = reshape(points, shape(flat))
  cells = reshape([(i, i=1, size(cells))], shape(cells))
  u = points
  u(2, :, :, :) = points(1, :, :, :) * points(2, :, :, :)
  call siac_filter_cells(flat, 9, cells, u, smooth, status, message, components=2)
  call show("cells", maxval(abs(smooth - u)))
  call siac_filter_cells(flat, 9, cells, u, smooth, status, message, [.false., .true.], 2)
  call show("periodic-cells", maxval(abs(smooth(1, :, :, :) - u(1, :, :, :))))

  ! Sheared elements with Gauss nodes, in arrays shaped as Nek5000's are in 2D.
  do concurrent (i = 1:3, j = 1:3, e = 1:nx * ny)
    y(i, j, 1, e) = (e - 1 - mod(e - 1, nx)) / nx + (j - 2) * sqrt(0.15_dp)
    x(i, j, 1, e) = mod(e - 1, nx) + (i - 2) * sqrt(0.15_dp) + y(i, j, 1, e) / 4
    vector(:, i, j, 1, e) = x(i, j, 1, e) * [x(i, j, 1, e), y(i, j, 1, e)]
  end do
  call siac_filter_nodes(vector, filtered, status, message, x, y, workspace=workspace)
  call show("nodes", maxval(abs(filtered - vector)))
  call siac_filter_nodes(x - y, scalar, status, message, x, y, workspace=workspace)
  call show("next-field", maxval(abs(scalar - x + y)))
  call siac_filter_nodes(x - y, scalar, status, message, x + 10, y, workspace=workspace)
  call show("moved-nodes", maxval(abs(scalar - x + y)))
  call siac_workspace_destroy(workspace)
  call siac_filter_nodes(x(:, 2, 1, :nx), scalar(:, 2, 1, :nx), status, message, x(:, 2, 1, :nx))
  call show("line-nodes", maxval(abs(scalar(:, 2, 1, :nx) - x(:, 2, 1, :nx))))
  call siac_filter_nodes(u, smooth, status, message, x, y)
  call show("other-values", 0.0_dp)
  call siac_filter_nodes(vector, scalar, status, message, x, y)
  call show("other-results", 0.0_dp)
  call siac_filter_nodes(x, scalar, status, message, x, y(:, :, :, 2:))
  call show("other-y", 0.0_dp)
  call siac_filter_nodes(x, scalar, status, message, x, z=y)
  call show("no-y", 0.0_dp)

  ramp = reshape([(i - 0.5_dp, 0.5_dp, i=1, 20)], shape(ramp))
  call siac_filter_grid([20], [0.0_dp], [20.0_dp], 1, ramp, line, status, message, periodic=[.true.])
  call show("periodic-grid", abs(line(41) - 10))

  call siac_filter_grid([nx, ny], lower, upper, 1, modes, samples, status, message, components=2)
  call show("few-samples", 0.0_dp)
  call siac_filter_grid([nx, ny], lower, upper, huge(1), modes, samples, status, message)
  call show("few-modes", 0.0_dp)
  call siac_filter_grid([nx, ny], lower(:1), upper, 1, modes, samples, status, message)
  call show("few-corners", 0.0_dp)
  call siac_filter_grid([nx, 0], lower, upper, 1, modes, samples, status, message)
  call show("no-elements", 0.0_dp)
  call siac_filter_grid([nx, ny], lower, upper, 1, modes, samples, status, message, periodic=[.true.])
  call show("few-flags", 0.0_dp)
  call siac_filter_grid([20], [0.0_dp], [20.0_dp], 1, ramp, line, status, message, basis=99)
  call show("bad-basis", 0.0_dp)
  call siac_filter_cells(flat, 9, cells - 1, u, smooth, status, message, components=2)
  call show("from-zero", 0.0_dp)
  call siac_filter_cells(flat, 9, cells, u, line, status, message, components=2)
  call show("few-results", 0.0_dp)
  call siac_filter_cells(transpose(flat), 9, cells, u, smooth, status, message, components=2)
  call show("transposed", 0.0_dp)
contains
  subroutine show(label, error)
    character(*), intent(in) :: label
    real(dp), intent(in) :: error
    print "(a, i2, es10.2, 1x, a)", label, status, error, message
  end subroutine
end program

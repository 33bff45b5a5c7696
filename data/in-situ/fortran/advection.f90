! A small DG solver that filters its solution in situ, without copying it or writing a file.
!
! It solves u_t + u_x + u_y / 2 = 0 on a periodic rectangle from u = sin(x) cos(2y), with values at
! Gauss nodes, upwind fluxes and a third-order Runge-Kutta method, and prints the error before and
! after filtering.
program advection
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use siac
  implicit none

  integer, parameter :: degree = 2, p = degree + 1, nx = 32, ny = 28, per_element = 4
  integer, parameter :: frames = 3, steps_a_frame = 100
  real(real64), parameter :: pi = acos(-1.0_real64), time_step = 2.5e-3_real64
  real(real64), parameter :: lengths(2) = [2 * pi, pi], h(2) = lengths / [nx, ny]
  real(real64), parameter :: speed(2) = [1.0_real64, 0.5_real64]
  real(real64), parameter :: nodes(p) = sqrt(0.6_real64) * [-1, 0, 1]
  real(real64), parameter :: weights(p) = [5, 8, 5] / 9.0_real64

  real(real64) :: u(p, p, nx, ny), stage(p, p, nx, ny), own(p, p), upwind(p, p), time
  real(real64) :: smooth(0:nx * per_element, 0:ny * per_element)
  character(:), allocatable :: message
  integer :: frame, step, status

  call make_operators()
  u = at_nodes(0.0_real64)
  print "(a)", "time, rms error of the DG solution at the samples, and once filtered"
  do frame = 1, frames
    do step = 1, steps_a_frame
      stage = euler_step(u)
      stage = (3 * u + euler_step(stage)) / 4
      u = (u + 2 * euler_step(stage)) / 3
    end do
    time = frame * steps_a_frame * time_step

    call siac_filter_grid([nx, ny], [0.0_real64, 0.0_real64], lengths, degree, u, smooth, status, &
                          message, basis=SIAC_BASIS_GAUSS_NODES, periodic=[.true., .true.], &
                          samples_per_element=per_element)
    if (status /= SIAC_OK) write (error_unit, "(a)") message
    if (status /= SIAC_OK .and. status /= SIAC_WARNING) error stop

    call print_errors()
  end do

contains

  elemental real(real64) function exact(x, y, t)
    real(real64), intent(in) :: x, y, t
    exact = sin(x - speed(1) * t) * cos(2 * (y - speed(2) * t))
  end function

  function at_nodes(t) result(v)
    real(real64), intent(in) :: t
    real(real64) :: v(p, p, nx, ny)
    integer :: b, i, j
    do concurrent (b = 1:p, i = 1:nx, j = 1:ny)
      v(:, b, i, j) = exact(h(1) * (i + (nodes - 1) / 2), h(2) * (j + (nodes(b) - 1) / 2), t)
    end do
  end function

  ! The Lagrange polynomials of the nodes, at a point of [-1, 1].
  pure function basis(xi)
    real(real64), intent(in) :: xi
    real(real64) :: basis(p)
    basis = [xi * (xi - nodes(3)), 2 * (nodes(3)**2 - xi**2), xi * (xi + nodes(3))] / 1.2_real64
  end function

  ! Along one axis, du/dt is (own u + upwind u_before) times 2 speed / h.
  subroutine make_operators()
    real(real64) :: slopes(p), left(p), right(p)
    integer :: a
    left = basis(-1.0_real64)
    right = basis(1.0_real64)
    do a = 1, p
      slopes = (basis(nodes(a) + 1) - basis(nodes(a) - 1)) / 2 ! exact for parabolas
      own(:, a) = (weights(a) * slopes - right * right(a)) / weights
      upwind(:, a) = left * right(a) / weights
    end do
  end subroutine

  function euler_step(v) result(next)
    real(real64), intent(in) :: v(p, p, nx, ny)
    real(real64) :: next(p, p, nx, ny), factor(2)
    integer :: i, j
    factor = 2 * speed / h * time_step
    do concurrent (i = 1:nx, j = 1:ny)
      associate (here => v(:, :, i, j), west => v(:, :, modulo(i - 2, nx) + 1, j), &
                 south => v(:, :, i, modulo(j - 2, ny) + 1))
        next(:, :, i, j) = here + factor(1) * (matmul(own, here) + matmul(upwind, west)) + &
          factor(2) * (matmul(here, transpose(own)) + matmul(south, transpose(upwind)))
      end associate
    end do
  end function

  subroutine print_errors()
    real(real64) :: squares(2), xi(2), raw
    integer :: i, j
    squares = 0
    do j = 0, ny * per_element - 1
      do i = 0, nx * per_element - 1
        xi = 2.0_real64 * modulo([i, j], per_element) / per_element - 1
        raw = dot_product(basis(xi(1)), &
                          matmul(u(:, :, i / per_element + 1, j / per_element + 1), basis(xi(2))))
        squares = squares + ([raw, smooth(i, j)] - &
                             exact(i * h(1) / per_element, j * h(2) / per_element, time))**2
      end do
    end do
    print "(f4.2, 2es10.2)", time, sqrt(squares / (nx * ny * per_element**2))
  end subroutine
end program

! The SIAC filter in one call, for Fortran. Compile this file with your program, and link libsiac.
!
! The subroutines call the C functions of the same names in siac/simple.h. They first check the
! arrays' sizes, which C cannot see. The module uses Fortran 2018's arrays of any rank.
module siac
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int, c_int64_t, c_loc, c_null_char, &
                                         c_null_ptr, c_ptr
  implicit none
  private
  public :: siac_filter_grid, siac_filter_cells, siac_filter_nodes, siac_workspace_destroy

  ! After SIAC_WARNING the result is written, but is likely wrong. After an error there is none.
  integer, parameter, public :: SIAC_OK = 0
  integer, parameter, public :: SIAC_ERROR_ARGUMENT = 1
  integer, parameter, public :: SIAC_ERROR_MEMORY = 2
  integer, parameter, public :: SIAC_ERROR_UNSUPPORTED = 3
  integer, parameter, public :: SIAC_ERROR_DATA = 4
  integer, parameter, public :: SIAC_ERROR_NUMERICAL = 5
  integer, parameter, public :: SIAC_ERROR_IO = 6
  integer, parameter, public :: SIAC_ERROR_ABORTED = 7
  integer, parameter, public :: SIAC_WARNING = 8

  ! The bases along one axis, as siac/element.h defines them.
  integer, parameter, public :: SIAC_BASIS_LEGENDRE = 0
  integer, parameter, public :: SIAC_BASIS_ORTHONORMAL_LEGENDRE = 1
  integer, parameter, public :: SIAC_BASIS_UNIT_LEGENDRE = 2
  integer, parameter, public :: SIAC_BASIS_MONOMIAL = 3
  integer, parameter, public :: SIAC_BASIS_GAUSS_NODES = 4
  integer, parameter, public :: SIAC_BASIS_LOBATTO_NODES = 5
  integer, parameter, public :: SIAC_BASIS_EQUISPACED_NODES = 6

  ! What siac_filter_nodes has found out about a mesh. Do not copy it.
  type, public :: siac_workspace
    type(c_ptr), private :: handle = c_null_ptr
  end type

  type, bind(c) :: siac_error
    integer(c_int) :: status
    character(kind=c_char) :: message(1020)
  end type

  interface
    integer(c_int) function filter_grid(dimension, elements, lower, upper, periodic, degree, &
                                        basis, components, coefficients, samples_per_element, &
                                        values, error) bind(c, name="siac_filter_grid")
      import :: c_double, c_int, c_int64_t, c_ptr, siac_error
      integer(c_int), value :: dimension, degree, basis, components, samples_per_element
      integer(c_int64_t), intent(in) :: elements(*)
      real(c_double), intent(in) :: lower(*), upper(*)
      integer(c_int), intent(in) :: periodic(*)
      type(c_ptr), value :: coefficients, values
      type(siac_error), intent(out) :: error
    end function

    integer(c_int) function filter_cells(point_count, points, cell_count, cell_type, &
                                         points_per_cell, connectivity, periodic, components, &
                                         values, filtered, error) bind(c, name="siac_filter_cells")
      import :: c_double, c_int, c_int64_t, c_ptr, siac_error
      integer(c_int64_t), value :: point_count, cell_count
      integer(c_int), value :: cell_type, points_per_cell, components
      real(c_double), intent(in) :: points(*)
      integer(c_int64_t), intent(in) :: connectivity(*)
      integer(c_int), intent(in) :: periodic(*)
      type(c_ptr), value :: values, filtered
      type(siac_error), intent(out) :: error
    end function

    integer(c_int) function filter_nodes(element_count, index_count, node_counts, x, y, z, &
                                         periodic, components, values, filtered, workspace, &
                                         error) bind(c, name="siac_filter_nodes")
      import :: c_int, c_int64_t, c_ptr, siac_error
      integer(c_int64_t), value :: element_count
      integer(c_int), value :: index_count, components
      integer(c_int), intent(in) :: node_counts(*), periodic(*)
      type(c_ptr), value :: x, y, z, values, filtered
      type(c_ptr), intent(inout) :: workspace
      type(siac_error), intent(out) :: error
    end function

    subroutine workspace_destroy(workspace) bind(c, name="siac_workspace_destroy")
      import :: c_ptr
      type(c_ptr), value :: workspace
    end subroutine
  end interface

contains

  ! Filters the coefficients of tensor-product elements on a uniform grid. Below, nx is elements(1),
  ! k the degree, c the components and m the samples_per_element. An array may have any rank, so
  ! long as its numbers lie in this order, shown for 2D:
  !
  !   coefficients(k + 1, k + 1, c, nx, ny)   the mode along x, along y, the component, the element
  !   values(c, nx * m + 1, ny * m + 1)       from wall to wall
  !
  ! `message` is empty after SIAC_OK. The defaults are Legendre, no periodic axis, c = 1 and m = 4.
  subroutine siac_filter_grid(elements, lower, upper, degree, coefficients, values, status, &
                              message, basis, periodic, components, samples_per_element)
    integer, intent(in) :: elements(:), degree
    real(c_double), intent(in) :: lower(:), upper(:)
    real(c_double), intent(in), contiguous, target :: coefficients(..)
    real(c_double), intent(inout), contiguous, target :: values(..)
    integer, intent(out) :: status
    character(:), allocatable, intent(out) :: message
    integer, intent(in), optional :: basis, components, samples_per_element
    logical, intent(in), optional :: periodic(:)
    integer(c_int) :: wraps(3), c, m
    real(c_double) :: n(size(elements))
    type(siac_error) :: error

    status = SIAC_ERROR_ARGUMENT
    message = ""
    c = or_default(components, 1)
    m = or_default(samples_per_element, 4)
    n = elements
    if (size(n) < 1 .or. size(n) > 3 .or. any(n < 1) .or. degree < 0 .or. c < 1 .or. m < 1) then
      message = "A count is out of range. Give the elements along one to three axes, a degree " // &
                "of 0 or more, and at least one element, component and sample."
      return
    end if
    call read_periodic(periodic, size(n), size(n), wraps, message)
    call check_size("lower", size(lower, kind=c_int64_t), real(size(n), c_double), &
                    "one for each axis", message)
    call check_size("upper", size(upper, kind=c_int64_t), real(size(n), c_double), &
                    "one for each axis", message)
    call check_size("coefficients", size(coefficients, kind=c_int64_t), &
                    c * product(n * (degree + 1.0_c_double)), &
                    "degree + 1 along each axis, for each component and element", message)
    call check_size("values", size(values, kind=c_int64_t), c * product(n * m + 1), &
                    "elements * samples_per_element + 1 along each axis, for each component", &
                    message)
    if (message /= "") return
    status = filter_grid(int(size(n), c_int), int(elements, c_int64_t), lower, upper, wraps, &
                         int(degree, c_int), or_default(basis, SIAC_BASIS_LEGENDRE), c, &
                         c_loc(coefficients), m, c_loc(values), error)
    if (status /= SIAC_OK) message = text_of(error)
  end subroutine

  ! Filters the values at the points of a solver's cells, and gives the result at the same points.
  ! Neighbouring elements must have points of their own.
  !
  !   points(d, point_count)                      d coordinates, from 1 to 3
  !   cell_type                                   VTK's number, such as 9 for a quadrilateral
  !   connectivity(points_per_cell, cell_count)   counted from 1, in VTK's order
  !   values(c, point_count), filtered(c, point_count)   two arrays, of any rank
  !
  ! `message` is empty after SIAC_OK. The library's own messages count points and cells from 0.
  subroutine siac_filter_cells(points, cell_type, connectivity, values, filtered, status, message, &
                               periodic, components)
    real(c_double), intent(in) :: points(:, :)
    integer, intent(in) :: cell_type, connectivity(:, :)
    real(c_double), intent(in), contiguous, target :: values(..)
    real(c_double), intent(inout), contiguous, target :: filtered(..)
    integer, intent(out) :: status
    character(:), allocatable, intent(out) :: message
    logical, intent(in), optional :: periodic(:)
    integer, intent(in), optional :: components
    real(c_double), allocatable :: in_space(:, :)
    integer(c_int64_t), allocatable :: from_zero(:, :)
    integer(c_int64_t) :: count
    integer(c_int) :: wraps(3), c
    integer :: failed
    type(siac_error) :: error

    status = SIAC_ERROR_ARGUMENT
    message = ""
    c = or_default(components, 1)
    count = size(points, 2, c_int64_t)
    if (size(points, 1) < 1 .or. size(points, 1) > 3 .or. count < 1 .or. c < 1) then
      message = "A count is out of range. Give the points as columns of one to three " // &
                "coordinates, and at least one point and one component."
    else if (minval(connectivity) < 1 .or. maxval(connectivity) > count) then
      message = "The connectivity names a point that does not exist. Count the points from 1."
    end if
    call read_periodic(periodic, 1, 3, wraps, message)
    call check_size("values", size(values, kind=c_int64_t), c * real(count, c_double), &
                    "one for each component and point", message)
    call check_size("filtered", size(filtered, kind=c_int64_t), c * real(count, c_double), &
                    "one for each component and point", message)
    if (message /= "") return
    allocate (in_space(3, count), from_zero(size(connectivity, 1), size(connectivity, 2)), &
              stat=failed)
    if (failed /= 0) then
      status = SIAC_ERROR_MEMORY
      message = "There is not enough memory for the cells. Filter a smaller mesh."
      return
    end if
    in_space(:, :) = 0
    in_space(:size(points, 1), :) = points
    from_zero(:, :) = connectivity - 1
    status = filter_cells(count, in_space, size(connectivity, 2, c_int64_t), &
                          int(cell_type, c_int), size(connectivity, 1, c_int), from_zero, wraps, &
                          c, c_loc(values), c_loc(filtered), error)
    if (status /= SIAC_OK) message = text_of(error)
  end subroutine

  ! Filters the values at a solver's own nodes, and gives the result at the same nodes.
  !
  !   x(i, j, e), x(i, j, k, e)     quadrilaterals or hexahedra, at any usual nodes; y and z alike
  !   x(node, e)                    lines, triangles or tetrahedra, with their nodes in any order
  !   values, filtered              shaped as x, or with an index of components before the others
  !
  ! With a `workspace`, later calls do not repeat the work on the mesh, unless its nodes have moved.
  subroutine siac_filter_nodes(values, filtered, status, message, x, y, z, periodic, workspace)
    real(c_double), intent(in), contiguous, target :: values(..), x(..)
    real(c_double), intent(inout), contiguous, target :: filtered(..)
    integer, intent(out) :: status
    character(:), allocatable, intent(out) :: message
    real(c_double), intent(in), contiguous, target, optional :: y(..), z(..)
    logical, intent(in), optional :: periodic(:)
    type(siac_workspace), intent(inout), optional :: workspace
    integer(c_int) :: wraps(3), nodes(rank(x)), tuples(rank(values))
    integer :: extra
    type(c_ptr) :: at_y, at_z
    type(siac_workspace) :: kept
    type(siac_error) :: error

    status = SIAC_ERROR_ARGUMENT
    message = ""
    nodes = shape(x)
    tuples = shape(values)
    extra = merge(1, 0, rank(values) > rank(x))
    if (rank(x) < 2 .or. any(nodes < 1) .or. any(tuples < 1)) then
      message = "An array is empty, or `x` has one index. Index it by node and then by element."
    end if
    call check_shape("values", tuples(1 + extra:), nodes, "x, after any components", message)
    call check_shape("filtered", shape(filtered), tuples, "values", message)
    if (present(y)) call check_shape("y", shape(y), nodes, "x", message)
    if (present(z)) call check_shape("z", shape(z), nodes, "x", message)
    call read_periodic(periodic, 1, 3, wraps, message)
    if (message /= "") return
    at_y = c_null_ptr
    at_z = c_null_ptr
    if (present(y)) at_y = c_loc(y)
    if (present(z)) at_z = c_loc(z)
    if (present(workspace)) kept = workspace
    status = filter_nodes(int(nodes(rank(x)), c_int64_t), int(rank(x) - 1, c_int), &
                          [nodes(rank(x) - 1:1:-1)], c_loc(x), at_y, at_z, wraps, &
                          product(tuples(:extra)), c_loc(values), c_loc(filtered), kept%handle, &
                          error)
    if (status /= SIAC_OK) message = text_of(error)
    if (present(workspace)) then
      workspace = kept
    else
      call siac_workspace_destroy(kept)
    end if
  end subroutine

  ! Frees the workspace's memory. It can then serve again.
  subroutine siac_workspace_destroy(workspace)
    type(siac_workspace), intent(inout) :: workspace
    call workspace_destroy(workspace%handle)
    workspace%handle = c_null_ptr
  end subroutine

  integer(c_int) function or_default(given, default)
    integer, intent(in), optional :: given
    integer, intent(in) :: default
    or_default = int(default, c_int)
    if (present(given)) or_default = int(given, c_int)
  end function

  ! This and the next two leave a message only if there is none yet.
  subroutine read_periodic(periodic, fewest, most, wraps, message)
    logical, intent(in), optional :: periodic(:)
    integer, intent(in) :: fewest, most
    integer(c_int), intent(out) :: wraps(3)
    character(:), allocatable, intent(inout) :: message
    wraps = 0
    if (.not. present(periodic) .or. message /= "") return
    if (size(periodic) < fewest .or. size(periodic) > most) then
      message = "`periodic` has the wrong size. Give one value for each axis."
    else
      wraps(:size(periodic)) = merge(1_c_int, 0_c_int, periodic)
    end if
  end subroutine

  subroutine check_shape(name, actual, needed, model, message)
    character(*), intent(in) :: name, model
    integer, intent(in) :: actual(:), needed(:)
    character(:), allocatable, intent(inout) :: message
    if (message /= "") return
    if (size(actual) == size(needed)) then
      if (all(actual == needed)) return
    end if
    message = "`" // name // "` has the wrong shape. Give it the shape of " // model // "."
  end subroutine

  ! The size that is needed is a real, which cannot overflow.
  subroutine check_size(name, actual, needed, rule, message)
    character(*), intent(in) :: name, rule
    integer(c_int64_t), intent(in) :: actual
    real(c_double), intent(in) :: needed
    character(:), allocatable, intent(inout) :: message
    character(80) :: counts
    if (message /= "" .or. abs(real(actual, c_double) - needed) < 0.5_c_double) return
    write (counts, "(i0, a, i0)") actual, " numbers, not ", &
      nint(min(needed, 1e18_c_double), c_int64_t)
    message = "`" // name // "` holds " // trim(counts) // ". Give " // rule // "."
  end subroutine

  function text_of(error) result(text)
    type(siac_error), intent(in) :: error
    character(findloc(error%message, c_null_char, 1) - 1) :: text
    text = transfer(error%message(:len(text)), text)
  end function
end module

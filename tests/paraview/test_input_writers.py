"""What writers put in their files beside, or in place of, cells in VTK's order."""
import itertools

import numpy as np
import pytest
from paraview import simple
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints

from any_cells import SHAPES, cell_grid, fixed_cell, node_positions
from dg_files import (Cells, Field, assert_reads_as, assert_refused, blocks, box, equispaced,
                      filtered, gauss, lobatto, modal)
from support import add_array, as_source, output_of, point_array

FIELD = Field.projected(box(6, 4), 3)


def unfiltered_error(grid, exact, inside):
    """The largest difference between the polynomials that are read and a function."""
    points = vtk.vtkPolyData()
    points.SetPoints(vtkPoints())
    points.GetPoints().SetData(numpy_to_vtk(inside, deep=True))
    probe = simple.SIACProbe(Input=as_source(grid), Destination=as_source(points), KeepUnfiltered=1)
    return np.abs(point_array(output_of(probe), "u_unfiltered") - exact(inside)).max()


def unequal_lagrange_cell(shape, orders):
    dimension, simplex = SHAPES[shape]
    places = [place for place in itertools.product(*(range(order + 1) for order in orders))
              if sum(place[:simplex]) <= orders[0]]
    cell = getattr(vtk, "vtkLagrange" + shape)()
    cell.GetPointIds().SetNumberOfIds(len(places))
    cell.GetPoints().SetNumberOfPoints(len(places))
    cell.SetOrder(*orders, *[len(places)] * (shape == "Wedge"))
    nodes = np.zeros((len(places), 3))
    for place in places:
        node = cell.PointIndexFromIJK(*place, *[0] * (3 - dimension))
        nodes[node, :dimension] = np.divide(place, orders)
    return cell.GetCellType(), nodes


def scattered(dimension):
    return np.random.default_rng(2).uniform(size=(40, 3)) * (np.arange(3) < dimension)


@pytest.mark.parametrize("shape, orders", [
    ("Quadrilateral", (2, 3)), ("Quadrilateral", (5, 2)), ("Hexahedron", (2, 3, 4)),
    ("Hexahedron", (3, 3, 2)), ("Wedge", (2, 2, 3))])
def test_the_axes_of_a_cell_may_have_different_degrees(shape, orders):
    dimension, simplex = SHAPES[shape]
    cell_type, nodes = unequal_lagrange_cell(shape, orders)

    def bend(x):
        return x + 0.2 * x[..., 1:2]**2 * [1, 0, 0]

    def polynomial(x):
        return np.prod((0.3 + x[..., simplex - 1:dimension])**orders[simplex - 1:], -1)

    x = node_positions(shape, nodes, 2)
    inside = scattered(dimension)
    grid = cell_grid(cell_type, bend(x), u=polynomial(x))
    assert unfiltered_error(grid, lambda _: polynomial(inside), bend(inside)) < 1e-11


@pytest.mark.parametrize("turn", [0, 1, 2])
@pytest.mark.parametrize("shear", [0, 0.3])
@pytest.mark.parametrize("name, shape, polynomial", [
    ("vtkQuadraticLinearQuad", "Quadrilateral", lambda x, y, z: x * x * y + x),
    ("vtkQuadraticLinearWedge", "Wedge", lambda x, y, z: (x * x - x * y) * z),
    ("vtkBiQuadraticQuadraticHexahedron", "Hexahedron",
     lambda x, y, z: (x * x * y + 2 * y * y + 3 * x * x) * z * z)])
def test_cells_of_6_12_and_24_nodes(name, shape, polynomial, shear, turn):
    cell_type, nodes = fixed_cell(name)

    def place(x):
        return np.roll(x + shear * x[..., 1:2] * [1, 0, 0], turn, -1)

    x = node_positions(shape, nodes, 2)
    inside = scattered(SHAPES[shape][0])
    grid = cell_grid(cell_type, place(x), u=polynomial(*np.moveaxis(x, -1, 0)))
    assert unfiltered_error(grid, lambda _: polynomial(*inside.T), place(inside)) < 1e-12


def node_grid(field, nodes, shared=False, rectilinear=True):
    """The values at the nodes of each element, as the points of one grid."""
    axes = [(x[:-1, None] + np.diff(x)[:, None] * (nodes + 1) / 2).ravel() for x in field.edges]
    values = field.at(nodes).transpose(1, 3, 0, 2).reshape(len(axes[1]), -1)
    kept = [(np.arange(len(x)) % len(nodes) > 0) | (np.arange(len(x)) == 0) | (not shared)
            for x in axes]
    axes, values = [x[keep] for x, keep in zip(axes, kept)], values[kept[1]][:, kept[0]]
    grid = vtk.vtkRectilinearGrid() if rectilinear else vtk.vtkStructuredGrid()
    grid.SetDimensions(*map(len, axes), 1)
    if rectilinear:
        for name, x in zip("XYZ", [*axes, np.zeros(1)]):
            getattr(grid, f"Set{name}Coordinates")(numpy_to_vtk(x, deep=True))
    else:
        x, y = np.meshgrid(*axes)
        grid.SetPoints(vtkPoints())
        grid.GetPoints().SetData(numpy_to_vtk(np.c_[x.ravel(), y.ravel(), 0 * x.ravel()], 1))
    add_array(grid.GetPointData(), "u", values.ravel())
    return grid


@pytest.mark.parametrize("rectilinear", [True, False])
@pytest.mark.parametrize("nodes", [lobatto(4), lobatto(6), equispaced(4), gauss(4)])
def test_a_grids_points_may_be_the_nodes_of_elements(nodes, rectilinear):
    assert_reads_as(FIELD, node_grid(FIELD, nodes, rectilinear=rectilinear))


def test_neighbours_on_such_a_grid_may_share_their_nodes():
    field = Field.projected(box(6, 4), 3, lambda x, y: np.abs(x - box(6, 4)[0][2])**3 * y**2)
    assert_reads_as(field, node_grid(field, lobatto(5), shared=True))
    constants = filtered(node_grid(FIELD, gauss(2)), Degree=1, SamplesPerElement=1)
    assert constants.GetDimensions() == (7, 5, 1)


def test_such_a_grid_must_be_one_block_if_it_repeats_points(messages):
    halves = (node_grid(FIELD.part(x), lobatto(4)) for x in ((0, 3), (3, 6)))
    assert_refused(blocks(*halves), messages, "Read it as one block")


@pytest.mark.parametrize("dtype", [np.int8, np.int32, np.float32])
def test_ghost_marks_may_have_any_type(dtype):
    cells = Cells.of(FIELD, equispaced(4), patches=True)
    grid = (cells + cells.with_cells(slice(18))).grid()
    add_array(grid.GetCellData(), "vtkGhostType", (np.arange(234) >= 216).astype(dtype))
    assert_reads_as(FIELD, grid)
    stale = modal(Field.random(FIELD.edges, 3).part((2, 6)))
    add_array(stale.GetCellData(), "vtkGhostType", np.ones(16, dtype))
    assert_reads_as(FIELD, blocks(modal(FIELD), stale))


def test_ghosts_may_be_marked_on_their_points_alone():
    pieces = []
    for first, end, ghost_column in (0, 4, 3), (2, 6, 0):
        cells = Cells.of(FIELD.part((first, end)), equispaced(4))
        marks = np.zeros(len(cells.points), np.uint8)
        marks[cells.cells[ghost_column::4]] = 1
        pieces.append(cells.grid())
        add_array(pieces[-1].GetPointData(), "vtkGhostType", marks)
    assert_reads_as(FIELD, blocks(*pieces))


@pytest.mark.parametrize("stale", [0, 1e-6])
def test_unmarked_ghosts_are_left_out_if_their_values_agree(stale, messages):
    """As ParaView 5.13 reads what FEniCSx's VTXWriter writes on two ranks."""
    cells = Cells.of(FIELD, equispaced(4))
    ghosts = Cells(cells.points, cells.cells[2::6], cells.cell_type, cells.values + stale)
    grid = (ghosts + cells).grid()
    add_array(grid.GetPointData(), "vtkOriginalPointIds", np.tile(np.arange(len(cells.points)), 2))
    if stale:
        assert_refused(grid, messages, "overlapping elements")
    else:
        assert_reads_as(FIELD, grid)


def test_polygonal_data_may_mark_their_boundary(capfd):
    cells = Cells.of(FIELD, equispaced(4), patches=True).grid()
    surface = vtk.vtkPolyData()
    surface.SetPoints(cells.GetPoints())
    surface.GetPointData().ShallowCopy(cells.GetPointData())
    surface.SetPolys(cells.GetCells())
    surface.SetLines(vtk.vtkCellArray())
    surface.GetLines().InsertNextCell(2, [0, 20])
    assert_reads_as(FIELD, surface)
    assert "Left out 1 cell" in capfd.readouterr().err


@pytest.mark.parametrize("data, settings, said", [
    (lambda: Cells.of(FIELD, equispaced(4)).grid(), {"Basis": "Monomial"}, "are ignored here"),
    (lambda: modal(Field.projected(box(6, 4), 0)), {"Basis": "Monomial"}, "Basis changes nothing"),
    (lambda: modal(Field.projected(box(9), 2)), {"Space": "Serendipity"}, "Space changes nothing")])
def test_a_setting_that_has_no_meaning_is_remarked_on(data, settings, said, capfd):
    values = point_array(filtered(data(), **settings), "u")
    assert said in capfd.readouterr().err
    assert np.array_equal(values, point_array(filtered(data()), "u"))


def test_an_unsupported_cell_can_be_extracted_as_advised(messages):
    cells = Cells.of(FIELD, equispaced(4), patches=True)
    grid = (cells + cells).with_cells(slice(216)).grid()
    grid.InsertNextCell(vtk.VTK_POLYGON, 5, range(len(cells.points), len(cells.points) + 5))
    assert_refused(grid, messages, "polygon of 5 points", "Extract Cells By Type")
    kept = simple.ExtractCellsByType(Input=as_source(grid), CellTypes=["Quadrilateral"])
    assert_reads_as(FIELD, kept)

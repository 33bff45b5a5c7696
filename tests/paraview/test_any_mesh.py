"""Meshes that are not Cartesian, in the filter, the probe, the tracer and the command."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from any_cells import (SHAPES, cell_grid, fixed_cell, gains, lagrange_cell, node_positions,
                       projected, wave)
from command_support import in_an_empty_folder, reopen, save, siac  # noqa: F401
from dg_files import Cells, Field, assert_refused, box, equispaced, filtered, modal
from support import as_source, external_sample, output_of, point_array, points_of, rms


def bend(x, dimension):
    """Quadratic, so that every cell of order 2 or more holds it exactly."""
    moved = x + 0.1 * np.roll(x[..., :], 1, -1) ** 2 + 0.1 * x ** 2 + 0.1 * np.roll(x, 2, -1)
    moved[..., dimension:] = 0
    return moved


def ramp(x):
    return 1 + x @ [1, -2, 3]


def solution(shape, count, field=wave, degree=2, move=lambda x: x, jiggle=0.2):
    cell_type, nodes = lagrange_cell(shape, degree)

    def place(points):
        return move(node_positions(shape, points, count, jiggle * (shape in ("Triangle", "Tetra"))))

    return cell_grid(cell_type, place(nodes), u=projected(field, shape, nodes, degree, place))


def gain(output, exact=wave):
    truth = exact(points_of(output))
    return rms(point_array(output, "u_unfiltered") - truth) / rms(point_array(output, "u") - truth)


FIXED_CELLS = {"vtkQuadraticEdge": "Curve", "vtkQuadraticTriangle": "Triangle",
               "vtkQuadraticQuad": "Quadrilateral", "vtkBiQuadraticQuad": "Quadrilateral",
               "vtkQuadraticTetra": "Tetra", "vtkQuadraticHexahedron": "Hexahedron",
               "vtkTriQuadraticHexahedron": "Hexahedron", "vtkQuadraticWedge": "Wedge",
               "vtkBiQuadraticQuadraticWedge": "Wedge"}


@pytest.mark.parametrize("shape, cell", [
    *((shape, order) for shape in SHAPES for order in (2, 3, 4, 5)),
    *((shape, name) for name, shape in FIXED_CELLS.items())])
def test_nodes_are_read_in_vtks_order(shape, cell, messages):
    cell_type, nodes = fixed_cell(cell) if cell in FIXED_CELLS else lagrange_cell(shape, cell)
    dimension = SHAPES[shape][0]
    x = bend(node_positions(shape, nodes, 2 if dimension > 1 else 5), dimension)
    output = filtered(cell_grid(cell_type, x, u=ramp(x)), SamplesPerElement=7, Degree=2)
    assert "ERROR" not in messages.take()  # the data are continuous, which is remarked on
    lattice = np.indices([15 if dimension > 1 else 36] * dimension).reshape(dimension, -1).T
    expected = bend(np.c_[lattice / lattice.max(), np.zeros((len(lattice), 3 - dimension))],
                    dimension)
    points = points_of(output)
    assert np.sort(points @ [1, np.e, np.pi]) == pytest.approx(np.sort(expected @ [1, np.e, np.pi]))
    assert point_array(output, "u") == pytest.approx(ramp(points))


@pytest.mark.parametrize("shape", ["Tetra", "Hexahedron", "Wedge"])
@pytest.mark.parametrize("mirror", [1, -1])
def test_output_cells_have_positive_volumes_and_no_cracks(shape, mirror):
    shear = [[mirror, 0, 0], [1, 1, 0], [0, 0, 1]]
    source = as_source(solution(shape, 2, move=lambda x: x @ shear))
    smooth = simple.SIACFilter(Input=source, SamplesPerElement=3)
    sizes = output_of(simple.CellSize(Input=smooth))
    volumes = vtk_to_numpy(sizes.GetCellData().GetArray("Volume"))
    assert volumes.min() > 0 and volumes.sum() == pytest.approx(1)
    surface = output_of(simple.IntegrateVariables(Input=simple.ExtractSurface(Input=smooth)))
    assert surface.GetCellData().GetArray("Area").GetValue(0) == pytest.approx(4 + 2 * np.sqrt(2))


@pytest.mark.parametrize("shape, count", [("Triangle", 16), ("Quadrilateral", 16), ("Tetra", 8)])
def test_the_error_falls_with_no_settings(shape, count):
    grid = solution(shape, count, move=lambda x: bend(x, SHAPES[shape][0]))
    assert gain(output_of(simple.SIACFilter(Input=as_source(grid), KeepUnfiltered=1))) > 3


def test_boxes_cut_into_triangles_give_an_image():
    grid = solution("Triangle", 16, jiggle=0)
    output = output_of(simple.SIACFilter(Input=as_source(grid), KeepUnfiltered=1))
    assert output.IsA("vtkImageData") and gain(output) > 20


@pytest.mark.parametrize("counts", [(5,), (5, 4), (5, 4, 3)])
def test_a_grid_can_be_given_as_cells(counts):
    image = modal(Field.projected(box(*counts), 2))
    grid, cells = filtered(image), filtered(image, OutputGrid="Unstructured")
    assert cells.IsA("vtkUnstructuredGrid") and cells.GetNumberOfCells() == grid.GetNumberOfCells()
    assert (points_of(cells) == points_of(grid)).all()
    assert (point_array(cells, "u") == point_array(grid, "u")).all()
    assert cells.GetCell(7).GetBounds() == grid.GetCell(7).GetBounds()


def test_settings_without_a_meaning_are_reported(messages):
    filtered(solution("Triangle", 4), PeriodicX=1, KernelScale=2)
    shown = messages.take()
    assert "Periodic" in shown and "KernelScale" in shown and "ERROR" not in shown


def test_an_unsupported_cell_is_refused_by_name(messages):
    cell_type, nodes = fixed_cell("vtkHexagonalPrism")
    assert_refused(cell_grid(cell_type, nodes[None], u=ramp(nodes)[None]), messages, "prism")


def test_subcells_with_points_of_their_own_are_remarked_on(messages):
    patches = Cells.of(Field.projected(box(8, 8), 2), equispaced(3), patches=True)
    filtered(cell_grid(patches.cell_type, patches.points[patches.cells],
                       u=patches.values[patches.cells] + np.arange(256)[:, None] // 4 * 1e-3))
    assert "points of their own" in messages.take()


def ring(x):
    """A quarter of the ring between radii 1 and 2."""
    radius, angle = 1 + x[..., 0], np.pi / 2 * x[..., 1]
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), 0 * radius], -1)


def rotation(x):
    return np.stack([-x[..., 1], x[..., 0], 0 * x[..., 0]], -1)


@pytest.fixture
def turning():
    return as_source(solution("Triangle", 8, rotation, 3, ring))


def test_the_probe_finds_points_in_curved_elements(turning):
    line = simple.Line(Point1=[0.003, 0.002, 0], Point2=[1.8, 1.5, 0], Resolution=500)
    output = output_of(simple.SIACProbe(Input=turning, Destination=line, ComputeVorticity=1))
    radii = np.linalg.norm(points_of(output), axis=1)
    inside = point_array(output, "vtkValidPointMask") == 1
    assert (inside == ((radii > 1) & (radii < 2))).all()
    assert point_array(output, "u_vorticity")[inside, 2] == pytest.approx(2, abs=1e-3)


def test_streamlines_end_on_the_boundary(turning):
    seeds = simple.Line(Point1=[0.72, 0.72, 0], Point2=[1.4, 1.4, 0], Resolution=4)
    output = output_of(simple.SIACStreamTracer(Input=turning, Seeds=seeds, MaximumTime=9))
    assert output.GetNumberOfCells() == 10
    for cell in range(10):
        line = points_of(output.GetCell(cell).GetPoints())
        assert np.ptp(np.linalg.norm(line, axis=1)) < 1e-5
        assert abs(line[:, :2].min()) < 1e-6


def test_the_command_writes_cells():
    save(solution("Triangle", 12), "u.vtu")
    assert "288 elements, not Cartesian" in siac("info", "u.vtu")
    siac("filter", "u.vtu", "-o", "smooth.vtu", "--keep-unfiltered")
    assert gain(output_of(reopen("smooth.vtu"))) > 3
    siac("filter", "u.vtu", "-o", "pieces.pvtu", "--keep-unfiltered")
    assert gain(output_of(reopen("pieces.pvtu"))) > 3
    assert ".vtu" in siac("filter", "u.vtu", "-o", "smooth.vti", status=2)
    siac("filter", "u.vtu", "-o", "smooth.csv")
    siac("probe", "u.vtu", "-o", "probed.csv", "--points", "smooth.csv")
    sampled, probed = (np.loadtxt(f"{name}.csv", delimiter=",", skiprows=1)
                       for name in ("smooth", "probed"))
    # The points' own column u is kept, after the probed one.
    assert probed == pytest.approx(sampled[:, [0, 1, 2, 3, 3]], abs=1e-10)


@pytest.mark.parametrize("name, expected", [
    ("hole-2-16-adv", (14, 32)), ("hole-3-16-poi", (9.3, 14)), ("curved-2-16-adv", (15, 32)),
    ("holequads-2-16-adv", (6.6, 8)), ("layer-2-16-adv", (2.9, 6.3)), ("tets-1-8-adv", (3.2, 5.1)),
    ("sector-2-16-adv", (3.3, 4.2)), ("stretched-2-16-adv", (2.5, 2.6))])
def test_solves_of_fenicsx_gain_as_in_an_independent_prototype(name, expected):
    source = simple.OpenDataFile(external_sample(f"meshes/{name}/u.pvd"))
    assert (np.divide(gains(source, parts=3 if "tets" in name else 8), expected) > 0.9).all()


@pytest.mark.parametrize("name", [
    "meshes/dealii-ell-q1", "meshes/dealii-refined-hex-q2", "meshes/dealii-refined-q2",
    "meshes/dealii-shell-q2", "trixi/dgsem_adv_reinterp_01", "trixi/dgsem_sedov_amr_no_reinterp_10",
    "public-meshes/trixi_2d_p4estmesh_dgsem_rotor_amr_no_reinterp_05",
    "public-meshes/trixi_2d_structuredmesh_dgsem_adv_no_reinterp_01",
    "public-meshes/trixi_2d_treemesh_dgsem_sedov_amr_reinterp_10",
    "public-meshes/trixi_2d_unstructuredmesh_dgsem_euler_reinterp_01",
    "public-meshes/trixiatmo_sphere_surface"])
def test_the_probe_agrees_with_the_filter_on_other_solvers_files(name):
    source = simple.OpenDataFile(external_sample(name + ".vtu"))
    smooth = simple.SIACFilter(Input=source, SamplesPerElement=1)
    expected, probed = output_of(smooth), output_of(simple.SIACProbe(Input=source,
                                                                     Destination=smooth))
    assert point_array(probed, "vtkValidPointMask").all()
    array = expected.GetPointData().GetArrayName(0)
    values = point_array(expected, array)
    assert point_array(probed, array) == pytest.approx(values, abs=1e-5 * np.abs(values).max())

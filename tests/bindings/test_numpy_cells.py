"""Field.from_cells(), on what meshio reads and on cells made here."""
import tracemalloc

import meshio
import numpy as np
import pytest
from numpy.testing import assert_allclose

import libsiac
from exact import project, quadrilaterals, rms
from libsiac import Field
from programs import ROOT

POINTS, QUADS = quadrilaterals(6, 5)
PLANE = POINTS @ [2, -3]


def sample_field(points, phase=0.3):
    x, y, z = np.transpose(points).astype(float)
    return np.sin(5 * x + phase) * np.cos(4 * y - 0.2) * np.cos(3 * z)


@pytest.mark.parametrize("name, degree", [
    ("patches-q2.vtu", (2, 2, 0)), ("lagrange-hex-q2.vtu", (2, 2, 2)),
    ("legacy-q1.vtk", (1, 1, 0))])
def test_a_solvers_file_gains_accuracy(name, degree):
    mesh = meshio.read(ROOT / "data/dealii" / name)
    field = Field.from_cells(mesh.points, mesh.cells, mesh.point_data["velocity"])
    exact = sample_field(mesh.points, 2.3)
    assert field.degree == degree
    before, after = mesh.point_data["velocity"], field(mesh.points)
    assert rms(after[:, 1] - exact) < rms(before[:, 1] - exact) / 5


def test_streamlines_end_where_a_solvers_velocity_vanishes_along_a_line():
    mesh = meshio.read(ROOT / "data/dealii/legacy-q1.vtk")
    field = Field.from_cells(mesh.points, mesh.cells, mesh.point_data["velocity"])
    lines = field.streamlines(np.linspace([0, 0], [1, 0.75], 1001), direction="Both")
    assert sum(len(line.points) for line in lines) < 500_000
    ends = np.array([line.points[-1] for line in lines if line.end != "Wall"])
    assert len(ends) > 900 and abs(np.cos(4 * ends[:, 1] - 0.2)).max() < 1e-3


@pytest.mark.parametrize("cells", [
    [("quad", QUADS)], {"quad": QUADS.astype(np.uint16)}, [(9, QUADS.tolist())],
    [("quad", QUADS[:7].astype(np.int32)), ("triangle", []), ("pixel", QUADS[7:, [0, 1, 3, 2]])],
    meshio.Mesh(POINTS, {"VTK_LAGRANGE_QUADRILATERAL": QUADS}).cells])
def test_each_way_to_give_cells(cells):
    field = Field.from_cells(POINTS, cells, PLANE)
    (x, y), u = field.sample(2)
    assert u.shape == (13, 11)
    assert_allclose(u, 2 * x[:, None] - 3 * y, atol=1e-13)
    assert_allclose(field.gradient(0.3, 0.4), [2, -3])


def test_meshios_names_have_meshios_numbers():
    assert libsiac._cells._TYPES.items() <= meshio._vtk_common.meshio_to_vtk_type.items()


SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
TRIANGLE = [[0, 0], [1, 0], [0, 1]]


def prism(base):
    """The corners, and then the middles of the bottom's and the top's edges."""
    middles = (np.roll(base, -1, axis=0) + base) / 2
    return [[*point, z] for ring in (base, middles) for z in (0, 1) for point in ring]


@pytest.mark.parametrize("kind, nodes", [
    ("quad6", SQUARE + [[0.5, 0], [0.5, 1]]), ("wedge12", prism(TRIANGLE)),
    ("hexahedron24", prism(SQUARE) + [[x, y, 0.5] for x, y in SQUARE + [[0, 0.5], [1, 0.5],
                                                                        [0.5, 0], [0.5, 1]]])])
def test_cells_of_other_degrees_along_other_axes(kind, nodes):
    nodes = np.array(nodes)
    shifts = np.indices([3] * nodes.shape[1]).reshape(nodes.shape[1], -1).T
    shapes = [nodes, [1, 1, 0] + nodes * [-1, -1, 1]] if kind == "wedge12" else [nodes]
    points = np.concatenate([shape + shift for shift in shifts for shape in shapes])
    field = Field.from_cells(points, {kind: np.arange(len(points)).reshape(-1, len(nodes))},
                             points[:, 0]**2 + points[:, -1])
    assert field([1.3, 0.4, 0.4][:nodes.shape[1]]) == pytest.approx(1.3**2 + 0.4)


def test_a_flat_mesh_takes_points_with_or_without_its_height():
    tensor = PLANE[:, None, None] * [[1, 2], [3, 4], [5, 6]]
    field = Field.from_cells(np.insert(POINTS, 2, 7, axis=1), {"quad": QUADS}, tensor)
    for found in field(1, 0), field([1, 0]), field(1, 0, 7), field([1, 0, 7]):
        assert_allclose(found, [[2, 4], [6, 8], [10, 12]])
    assert np.isnan(field(1, 0, 0)).all() and field.gradient(1, 0).shape == (3, 2, 3)


def test_an_upright_mesh_has_derivatives_in_space():
    field = Field.from_cells(np.insert(POINTS, 1, 7, axis=1), {"quad": QUADS}, PLANE)
    assert_allclose(field.gradient(0.3, 7, 0.4), [2, 0, -3], atol=1e-13)


def test_stretched_boxes_are_sampled_on_a_grid_if_that_is_asked_for():
    points = POINTS**1.5
    mesh = points, {"quad": QUADS}, points @ [2, -3]
    assert Field.from_cells(*mesh).sample(2).values.shape == (13 * 11,)
    (x, y), u = Field.from_cells(*mesh, rectilinear=True).sample(2)
    assert_allclose(x[::2], np.linspace(0, 1, 7)**1.5, atol=1e-15)
    assert_allclose(u, 2 * x[:, None] - 3 * y, atol=1e-12)
    with pytest.raises(libsiac.InputError, match="rectilinear"):
        Field.from_cells(points @ [[1, 0.2], [0, 1]], *mesh[1:], rectilinear=True)


def test_periodic_lines():
    x = (np.arange(24)[:, None] + [0, 1]).ravel() * np.pi / 12
    ends = project(np.sin, [(0, 2 * np.pi)], [24], 1) @ [[1, 1], [-1, 1]]
    field = Field.from_cells(x, {"line": np.arange(48).reshape(-1, 2)}, ends.ravel(), periodic=True)
    assert rms(field(x + 10) - np.sin(x + 10)) < rms(ends.ravel() - np.sin(x)) / 20


def test_cell_data_in_blocks_and_ghosts():
    means = PLANE[QUADS].mean(axis=1)
    field = Field.from_cells(POINTS, [("quad", QUADS), ("quad", QUADS[:2])], [means, means[:2] + 9],
                             cell_data=True, degree=0, ghosts=np.arange(32) >= 30)
    assert field.degree == (0, 0) and field(0.4, 0.5) == pytest.approx(-0.7)
    points, quads = quadrilaterals(12, 8)
    field = Field.from_cells(points, {"quad": quads}, points[quads, 0].mean(axis=1), cell_data=True,
                             samples_in_input=2, degree=1)
    assert field.degree == (1, 1) and field(0.01, 0.5) == pytest.approx(0.01)


@pytest.mark.parametrize("dtype", [np.uint8, np.int8, np.int64, float])
def test_ghosts_are_vtks_bits(dtype):
    cells, means = np.vstack([QUADS, QUADS[:4]]), np.r_[PLANE[QUADS].mean(axis=1), [9] * 4]
    marks = np.r_[np.resize([0, 2, 4, 16, 22], 30), 1, 8, 32, 17].astype(dtype)
    marks[0], means[30] = 1, means[0]  # both copies of this cell are marked
    field = Field.from_cells(POINTS, {"quad": cells}, means, cell_data=True, degree=0, ghosts=marks)
    assert_allclose(field(POINTS[QUADS].mean(axis=1)), means[:30], atol=1e-12)


def test_indices_from_one_are_named_and_the_remedy_works():
    with pytest.raises(libsiac.InputError, match="from 1 to 120.*Subtract 1"):
        Field.from_cells(POINTS, {"quad": (from_one := QUADS + 1)}, PLANE)
    assert Field.from_cells(POINTS, {"quad": from_one - 1}, PLANE)(1, 0) == pytest.approx(2)


def test_merged_points_are_a_warning():
    points, indices = np.unique(POINTS, axis=0, return_inverse=True)
    with pytest.warns(libsiac.ResultWarning, match="as by merging points"):
        Field.from_cells(points, {"quad": indices.reshape(-1, 4)}, points[:, 0]**2)


@pytest.mark.parametrize("changes, complaint", [
    (dict(cells=QUADS), "not a list of blocks"), (dict(cells=None), "not a list of blocks"),
    (dict(cells=[]), "no cells"), (dict(cells={"quad": QUADS * 1.0}), "table of integers"),
    (dict(cells={"quad16": QUADS}), "'quad16' is not known"), (dict(cells={265: QUADS}), "265"),
    (dict(cells={"quad": QUADS + 2}), "point"), (dict(cells={"quad": QUADS - 1}), "point"),
    (dict(cells={"quad": QUADS + 2**32}), "point"), (dict(ghosts=[0.5] * 30), "integers"),
    (dict(points=POINTS.T), "a row of one to three"), (dict(points=POINTS * np.nan), "finite"),
    (dict(values=PLANE[1:]), "do not fit 120 points"), (dict(values=1.0), "do not fit"),
    (dict(values=PLANE * 1j), "imaginary"), (dict(ghosts=[0]), "each of the 30 cells"),
    (dict(degree=3), "Lower degree"), (dict(periodic=[True] * 4), "periodic needs")])
def test_bad_cells_are_refused(changes, complaint):
    with pytest.raises(libsiac.InputError, match=complaint):
        Field.from_cells(**{**dict(points=POINTS, cells={"quad": QUADS}, values=PLANE), **changes})


@pytest.mark.parametrize("real, index", [(np.float32, np.int32), (np.float64, np.int64)])
def test_meshios_arrays_are_not_copied(real, index):
    points, quads = quadrilaterals(64, 64)
    points, quads = np.insert(points, 2, 0, axis=1).astype(real), quads.astype(index)
    tracemalloc.start()
    field = Field.from_cells(points, {"quad": quads}, points)
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept < quads.nbytes / 2
    assert_allclose(field(0.3, 0.4), [0.3, 0.4, 0], atol=1e-6)

"""Modal data on images and on rectilinear and structured grids."""
import numpy as np
import pytest
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkStructuredGrid

from dg_files import (Field, array_names, assert_reads_as, blocks, box, describe, filtered, modal,
                      structured, wave)
from support import add_array, point_array, points_of, rms

ROTATION = np.linalg.qr(np.random.default_rng(4).standard_normal((3, 3)))[0]
STRETCHES = np.r_[np.linspace(0, 1, 6), np.linspace(1, 1.7, 9)[1:], np.linspace(1.7, 2.9, 5)[1:]]


def as_structured_grid(image, dtype=float):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(points_of(image).astype(dtype), deep=True))
    grid = vtkStructuredGrid()
    grid.SetExtent(image.GetExtent())
    grid.SetPoints(points)
    grid.GetPointData().ShallowCopy(image.GetPointData())
    grid.GetCellData().ShallowCopy(image.GetCellData())
    return grid


@pytest.mark.parametrize("at_points", [False, True])
@pytest.mark.parametrize("kind", ["image", "rectilinear", "structured"])
@pytest.mark.parametrize("counts", [(9,), (9, 7), (7, 5, 4)])
def test_the_field_lands_where_it_belongs(counts, kind, at_points):
    field = Field.projected(box(*counts), 3)
    data = modal(field, at_points=at_points, rectilinear=kind == "rectilinear")
    output = filtered(as_structured_grid(data, np.float32) if kind == "structured" else data)
    assert output.GetDimensions()[:len(counts)] == tuple(4 * n + 1 for n in counts)
    assert rms(point_array(output, "u") - wave(*points_of(output).T)) < 1e-4


@pytest.mark.parametrize("as_grid", [False, True])
@pytest.mark.parametrize("direction, spacing", [
    (ROTATION, (0.1, 0.2, 1)), (np.eye(3), (-0.1, 0.2, 1)), (np.eye(3)[[1, 0, 2]], (0.1, -0.2, 1)),
    (np.eye(3)[[0, 2, 1]], (0.1, 0.2, 1))])
def test_directions_and_first_extents(direction, spacing, as_grid):
    field = Field.random(box(6, 5), 1)
    image = modal(field)
    image.SetExtent(-2, 4, 10, 15, 3, 3)
    image.SetOrigin(1, 2, 3)
    image.SetSpacing(spacing)
    image.SetDirectionMatrix(direction.ravel())
    output = assert_reads_as(field, as_structured_grid(image) if as_grid else image)
    corners = points_of(output).reshape(21, 25, 3)[::4, ::4].reshape(-1, 3)
    assert corners == pytest.approx(points_of(image), abs=1e-12)


def test_a_missing_first_axis_with_a_degree_for_each():
    field = Field.random(box(6, 5), 2)
    field.modes[..., 2, :] = 0
    tuples = field.tuples().reshape(-1, 3, 3)[:, :, :2].reshape(-1, 6)
    expected = filtered(describe(structured(field.edges, {"u": tuples}), Degree=[1, 2]))
    for degrees in [1, 2], [0, 1, 2]:
        image = describe(structured(field.edges, {"u": tuples}), Degree=degrees)
        image.SetDimensions(1, 7, 6)
        output = filtered(image, KeepUnfiltered=1)
        assert output.GetDimensions() == (1, 25, 21)
        assert point_array(output, "u") == pytest.approx(point_array(expected, "u"))
        centres = point_array(output, "u_unfiltered").reshape(21, 25)[2::4, 2::4]
        assert centres == pytest.approx(field.at(np.zeros(1))[..., 0, 0].T)


@pytest.mark.parametrize("at_points", [False, True])
@pytest.mark.parametrize("edges", [STRETCHES, np.r_[-0.7, STRETCHES]])
def test_rectilinear_grids_that_are_uniform_in_stretches(edges, at_points):
    field = Field.projected([edges, np.linspace(0, 1, 5)], 2, lambda x, y: x * x * y)
    output = filtered(modal(field, at_points=at_points, rectilinear=True))
    x, y, _ = points_of(output).T
    assert x[:4 * len(edges) - 3:4] == pytest.approx(edges, abs=1e-12)
    assert point_array(output, "u") == pytest.approx(x * x * y, abs=1e-11)


def test_field_data_describe_the_tuples_and_properties_override_them():
    field = Field.projected(box(8, 7), 2)
    assert_reads_as(field, describe(modal(field, "Monomial"), Degree=2, Basis="Monomial"))
    wrong = describe(modal(field, "Gauss Nodes"), Degree=5, Basis="?", Space="Serendipity")
    assert_reads_as(field, wrong, Degree=2, Basis="Gauss Nodes", Space="Tensor")


def test_periodic_field_data_and_properties_add_up():
    field = Field.projected([np.linspace(0, 2 * np.pi, 9)] * 2, 1, lambda x, y: np.sin(x + y))
    output = filtered(describe(modal(field), Periodic=[0, 1, 0]), PeriodicX=1)
    expected = filtered(modal(field), PeriodicX=1, PeriodicY=1)
    assert np.array_equal(point_array(output, "u"), point_array(expected, "u"))


@pytest.mark.parametrize("arrays", [[], ["u"], [f"u_{mode}" for mode in range(16)]])
def test_modes_kept_as_separate_arrays(arrays):
    field = Field.random(box(6, 5), 3)
    modes = dict(sorted((f"u_{mode}", values) for mode, values in enumerate(field.tuples().T)))
    output = assert_reads_as(field, structured(field.edges, modes), Arrays=arrays)
    assert array_names(output) == ["u"]


def test_vector_modes_kept_as_separate_arrays():
    fields = [Field.random(box(6, 5), 1, seed) for seed in range(3)]
    modes = np.stack([field.tuples() for field in fields], 2)
    data = structured(fields[0].edges, {f"v_{mode}": modes[:, mode] for mode in range(4)})
    output = point_array(filtered(data, Degree=1), "v")
    for component, field in enumerate(fields):
        assert output[:, component] == pytest.approx(point_array(filtered(modal(field)), "u"))


def test_arrays_that_are_not_dg_data_are_left_out():
    field = Field.random(box(6, 5), 2)
    image = structured(field.edges, {"rank": np.zeros(30), "u": field.tuples(),
                                     "centre": np.ones((30, 3)), "ids": np.ones((30, 9), int)})
    add_array(image.GetPointData(), "preview", np.linspace(0, 1, 42))
    assert array_names(assert_reads_as(field, image)) == ["u"]


@pytest.mark.parametrize("at_points, shared", [(False, 0), (True, 0), (True, 1)])
@pytest.mark.parametrize("rectilinear", [False, True])
def test_blocks_make_one_grid(at_points, shared, rectilinear):
    field = Field.random(box(7, 6), 2)
    parts = [field.part(x, y) for x in ((1, 7), (0, 1 + shared)) for y in ((0, 4 + shared), (4, 6))]
    data = blocks(*(modal(part, at_points=at_points, rectilinear=rectilinear) for part in parts))
    assert assert_reads_as(field, data).GetBounds()[:4] == pytest.approx((0, 1, -0.25, 0.625))


def test_owned_elements_win_over_ghosts():
    field = Field.random(box(8), 2)
    first, second = field.part((0, 5)).tuples().copy(), field.part((4, 8))
    first[-1] = 0
    ghosts = np.array([0, 0, 0, 0, 1], np.uint8)
    assert_reads_as(field, blocks(
        structured([field.edges[0][:6]], {"u": first, "vtkGhostType": ghosts}), modal(second)))

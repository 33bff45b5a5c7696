"""Input that must be refused, or remarked on; and clean input, which must not."""
from dataclasses import replace

import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkUnstructuredGrid

from dg_files import (Cells, Field, assert_refused, blocks, box, describe, equispaced,
                      filtered, lobatto, modal, samples, structured, wave, x_fastest)
from support import DATA, add_array, as_source, point_array, points_of

FIELD = Field.random(box(6, 4), 2)
CELLS = Cells.of(FIELD, equispaced(3))
PATCHES = Cells.of(FIELD, equispaced(3), patches=True)
STRETCHED = Field.random([np.linspace(1, 2, 9)**2, np.linspace(0, 1, 5)], 2)
FINER = Field.random([np.linspace(0.5, 1, 7), np.linspace(-0.25, 0.625, 9)], 2)


def moved(cells, move):
    return replace(cells, points=np.stack(move(*cells.points.T), 1))


def blanked():
    image = modal(FIELD)
    add_array(image.GetCellData(), "vtkGhostType", 32 * (np.arange(24) == 9).astype(np.uint8))
    return image


def skewed():
    image = modal(FIELD)
    image.SetDirectionMatrix(1, 0.5, 0, 0, 1, 0, 0, 0, 1)
    return image


REFUSALS = {
    "no cells": (vtkUnstructuredGrid, "empty"),
    "no extent": (vtkImageData, "empty"),
    "no blocks": (blocks, "empty"),
    "no arrays": (lambda: CELLS.grid(name=None), "no floating-point array"),
    "Bezier": (replace(CELLS, cell_type=77).grid, "Bezier"),
    "cut element": (PATCHES.with_cells(np.arange(96) != 41).grid, "cut"),
    "twice": ((PATCHES + PATCHES.with_cells(slice(36, 40))).grid, "overlapping"),
    "stretched centres": (lambda: modal(STRETCHED, rectilinear=True, at_points=True),
                          "Store the elements as cell data"),
    "refined blocks": (lambda: blocks(modal(FIELD.part((0, 3))), modal(FINER)), "AMR"),
    "missing block": (lambda: blocks(*(modal(FIELD.part(x)) for x in ((0, 2), (3, 6)))), "holes"),
    "clashing blocks": (lambda: blocks(modal(FIELD), modal(FIELD, "Monomial")), "overlapping"),
    "blanked": (blanked, "holes"),
    "skewed": (skewed, "direction matrix"),
    "unknown basis": (lambda: describe(modal(FIELD), Basis="Hermite"), "'Hermite'"),
    "bad degree": (lambda: describe(modal(FIELD), Degree=-2), "SIAC_Degree"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusals_name_the_cause(name, messages):
    make, cause = REFUSALS[name]
    assert_refused(make(), messages, cause)


def patches(field, count=3):
    return Cells.of(field, equispaced(count), patches=True)


NOT_CARTESIAN = {
    "curved": moved(PATCHES, lambda x, y, z: (x, y + 0.02 * x * x, z)).grid,
    "bent": moved(PATCHES, lambda x, y, z: (x, y, 0.1 * (x > 0.5) * (x - 0.5))).grid,
    "rotated": moved(PATCHES, lambda x, y, z: (x + y, y - x, z)).grid,
    "out of order": CELLS.with_cells(np.arange(24) != 9).grid,
    "hole": PATCHES.with_cells(np.arange(96) // 4 != 9).grid,
    "no corner": PATCHES.with_cells(slice(4, None)).grid,
    "no last corner": PATCHES.with_cells(slice(-4)).grid,
    "no column": PATCHES.with_cells(np.arange(96) // 4 % 6 != 2).grid,
    "shifted copy": (PATCHES + moved(PATCHES, lambda x, y, z: (x + 0.05, y, z))).grid,
    "two planes": (PATCHES + moved(PATCHES, lambda x, y, z: (x, y, z + 1))).grid,
    "refined": (patches(FIELD.part((0, 3))) + patches(FINER)).grid,
    "two degrees": lambda: blocks(patches(FIELD.part((0, 3))).grid(),
                                  patches(FIELD.part((3, 6)), 4).grid()),
    "stretched": patches(STRETCHED).grid,
}


@pytest.mark.parametrize("name", NOT_CARTESIAN)
def test_other_meshes_are_not_taken_for_cartesian(name, messages):
    source = as_source(NOT_CARTESIAN[name]())
    output = filtered(source, Method="Adaptive")
    assert output.IsA("vtkUnstructuredGrid")
    assert output.GetBounds() == pytest.approx(source.GetDataInformation().GetBounds())
    if name == "shifted copy":
        assert "Parts of the mesh overlap" in messages.take()


def test_a_rectilinear_grid_is_given_or_refused(messages):
    output = filtered(CELLS.grid(), OutputGrid="Rectilinear")
    assert output.IsA("vtkRectilinearGrid")
    assert np.array_equal(point_array(output, "u"), point_array(filtered(CELLS.grid()), "u"))
    assert_refused(NOT_CARTESIAN["curved"](), messages, "Turn off OutputGrid 'Rectilinear'",
                   OutputGrid="Rectilinear")


def test_settings_that_do_not_fit(messages):
    eight = structured(FIELD.edges, {"u": FIELD.tuples()[:, :8], "rank": np.zeros(24)})
    assert_refused(eight, messages, "Degree 2, Space Serendipity (1 component)",
                   "Degree 1, Space Tensor (2 components)")
    assert_refused(modal(FIELD), messages, "tuples of 9", "Degree 2, Space Tensor", Degree=3)
    assert_refused(CELLS.grid(), messages, "needs 4 values", Degree=3)
    assert_refused(CELLS.grid(), messages, "no array 'v'", "'u'", Arrays=["v"])
    assert_refused(CELLS.grid(), messages, "SamplesInInput", SamplesInInput=2)
    assert_refused(modal(FIELD), messages, "6 cells along x", SamplesInInput=4)


@pytest.mark.parametrize("name, linear", [("dealii/patches-q2.vtu", 1), ("dealii/legacy-q1.vtk", 1),
                                          ("dealii/lagrange-hex-q2.vtu", 0)])
def test_clean_to_grid_is_remarked_on_if_it_leaves_linear_cells(name, linear, messages):
    output = filtered(simple.CleantoGrid(Input=simple.OpenDataFile(str(DATA / name))))
    assert messages.take().count("Clean to Grid") == linear
    assert output.GetNumberOfPoints() > 0


def test_a_small_merged_mesh_is_not_taken_for_one_element(messages):
    assert filtered(PATCHES.merged().grid()).GetDimensions() == (49, 33, 1)
    assert "merged" in messages.take()
    halves = (Cells.of(FIELD.part(x), equispaced(3), True).merged() for x in ((0, 3), (3, 6)))
    assert filtered(blocks(*(half.grid() for half in halves))).GetDimensions() == (49, 33, 1)
    assert "merged" in messages.take()
    filtered(Cells.of(Field.random(box(6, 4), 3), lobatto(4), True).merged().grid())
    assert "Clean to Grid" in messages.take()


@pytest.mark.parametrize("dtype", [float, np.float32])
@pytest.mark.parametrize("degree", [1, 2, 3])
def test_continuous_output_of_degree_one_is_remarked_on(degree, dtype, messages):
    cells = Cells.of(Field.random(box(12, 9), degree), lobatto(degree + 1))
    filtered(replace(cells, values=wave(*cells.points.T)).grid(dtype))
    assert ("continuous" in messages.take()) == (degree == 1)
    filtered(replace(cells, values=cells.points[:, 0]**degree + 0.1).grid(dtype))


def shocked(x, y=0, z=0):
    return wave(x, y, z) + 2 * (x + 0.3 * y > 0.43)


def bump(x, y=0, z=0):
    return 1e-119 * np.exp(-300 * ((x - 0.4)**2 + (y - 0.1)**2))


@pytest.mark.parametrize("function", [wave, shocked, bump, lambda *x: 1e5 + wave(*x)])
@pytest.mark.parametrize("counts, degree, right, wrong", [
    ((40,), 1, "Monomial", "Legendre"), ((32, 28), 2, "Orthonormal Legendre", "Legendre"),
    ((32, 28), 2, "Gauss Nodes", "Legendre"), ((32, 28), 3, "Lobatto Nodes", "Gauss Nodes"),
    ((32, 28), 3, "Lobatto Nodes", "Equispaced Nodes"), ((32, 28), 1, "Legendre", "Lobatto Nodes"),
    ((32, 28, 3), 2, "Legendre", "Monomial")])
def test_a_wrong_basis_is_named(counts, degree, right, wrong, function, messages):
    data = modal(Field.projected(box(*counts), degree, function), right)
    filtered(data, Basis=wrong, SamplesPerElement=1)
    assert f"With Degree {degree}, Basis {right}," in messages.take()
    filtered(data, Basis=right, SamplesPerElement=1)


def test_a_wrong_degree_or_space_is_named(messages):
    edges = box(16, 14)
    vector = np.hstack([Field.projected(edges, 1, lambda x, y: wave(x + c, y)).tuples()
                        for c in range(4)])
    filtered(structured(edges, {"u": vector}))
    assert "With Degree 1, Basis Legendre, Space Tensor" in messages.take()
    filtered(modal(Field.projected(edges, 3)), Degree=1)
    assert "With Degree 3, Basis Legendre, Space Tensor" in messages.take()
    serendipity = Field.projected(edges, 2).tuples()[:, [0, 1, 3, 4, 2, 6, 5, 7]]
    filtered(structured(edges, {"u": serendipity}), Degree=1)
    assert "With Degree 2, Basis Legendre, Space Serendipity" in messages.take()


@pytest.mark.parametrize("wrong", [3, 4, 12])
def test_a_wrong_number_of_samples_is_named(wrong, messages):
    edges, values = samples(Field.projected(box(8, 6), 2), 6)
    filtered(structured(edges, {"u": values}), SamplesInInput=wrong)
    assert "Set it to 6" in messages.take()


def test_a_periodic_axis_that_is_not_gets_a_warning(messages):
    field = Field.projected(box(16, 14), 2, lambda x, y: np.sin(2 * np.pi * x) + y)
    filtered(modal(field), PeriodicX=1)
    assert messages.take() == ""
    filtered(modal(field), PeriodicX=1, PeriodicY=1)
    shown = messages.take()
    assert "PeriodicY is on" in shown and "PeriodicX" not in shown


def test_a_square_wave_may_jump_where_the_axis_wraps(messages):
    field = Field.projected(box(400), 2, lambda x: 1.0 * (x > 0.25))
    filtered(modal(field), PeriodicX=1)
    assert messages.take() == ""


@pytest.mark.parametrize("phase", [0, np.pi / 2])
@pytest.mark.parametrize("degree", [1, 3])
def test_an_axis_that_looks_periodic_gets_a_hint_alone(degree, phase, capfd):
    field = Field.projected([np.linspace(0, 1, 17)] * 2, degree,
                            lambda x, y: np.sin(2 * np.pi * x + phase) + np.sin(np.pi * y))
    filtered(modal(field))
    logged = capfd.readouterr().err
    assert "PeriodicX" in logged and "PeriodicY" not in logged


@pytest.mark.parametrize("name", ["fenicsx/q2/u.pvd", "fenicsx/q1-two-ranks/u.pvd",
                                  "dealii/oversampled-q1.vtu", "dealii/lagrange-hex-q2.vtu"])
def test_clean_input_gives_no_hint_either(name, capfd):
    filtered(simple.OpenDataFile(str(DATA / name)), Method="Adaptive")
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("as_cells", [False, True])
def test_values_that_are_not_finite_are_counted(as_cells, messages):
    field = Field.projected(box(30, 8), 1)
    nodes = equispaced(3)
    values = x_fastest(field.at(nodes), 2) if as_cells else field.tuples()

    def dataset():
        cells = replace(Cells.of(field, nodes), values=values.ravel())
        return cells.grid() if as_cells else structured(field.edges, {"u": values})

    clean = point_array(filtered(dataset()), "u").reshape(33, 121)
    values[[31, 62, 62], [0, 1, 3]] = np.nan, np.inf, -np.inf
    spoilt = point_array(filtered(dataset()), "u").reshape(33, 121)
    assert messages.take().count("'u' has 3 values that are NaN or Inf") == 1
    assert np.array_equal(spoilt[:, 28:], clean[:, 28:])


def test_a_stretched_mesh_gives_a_rectilinear_grid(messages):
    field = Field.projected(STRETCHED.edges, 2, lambda x, y: x * x * y - y * y)
    for data, settings in ((modal(field, rectilinear=True), {}),
                           (patches(field).grid(), {"OutputGrid": "Rectilinear"})):
        output = filtered(data, Method="Adaptive", **settings)
        assert output.IsA("vtkRectilinearGrid") and output.GetDimensions() == (33, 17, 1)
        x, y, _ = points_of(output).T
        assert x[:33:4] == pytest.approx(field.edges[0])
        assert point_array(output, "u") == pytest.approx(x * x * y - y * y)

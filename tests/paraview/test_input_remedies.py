"""Each test provokes a message about the input, does what it advises, and checks the field."""
from dataclasses import replace

import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkExplicitStructuredGrid

from dg_files import (Cells, Field, assert_reads_as, assert_refused, blocks, box, describe,
                      equispaced, filtered, lobatto, modal, samples, structured)
from support import add_array, as_source, point_array, points_of

FIELD = Field.random(box(6, 4), 2)
CELLS = Cells.of(FIELD, equispaced(3), patches=True)


def turned(image):
    image.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
    return image


def cubic(x, y):
    return x * x * y - y ** 3


@pytest.mark.parametrize("other", [CELLS.grid, lambda: turned(modal(FIELD)),
                                   lambda: modal(Field.random(box(9, 5), 2))])
def test_extracting_a_block(other, messages):
    both = as_source(blocks(modal(FIELD), other()))
    assert_refused(both, messages, "Extract Block")
    assert_reads_as(FIELD, simple.ExtractBlock(Input=both, Selectors=["/Root/Block0"]))


def test_merging_blocks_without_their_points(messages):
    explicit = vtkExplicitStructuredGrid()
    explicit.SetDimensions(7, 5, 2)
    solid = Field.random(box(6, 4, 1), 1)
    grid = Cells.of(solid, equispaced(2), patches=True).grid()
    explicit.SetPoints(grid.GetPoints())
    explicit.SetCells(grid.GetCells())
    explicit.GetPointData().ShallowCopy(grid.GetPointData())
    assert_refused(explicit, messages, "Merge Blocks with Merge Points off")
    assert_reads_as(solid, simple.MergeBlocks(Input=as_source(explicit), MergePoints=0))


def test_marking_the_copies(messages):
    cells = Cells.of(FIELD, equispaced(3))
    copy = replace(cells, values=cells.values + 1).with_cells([0, 1])
    grid = (cells + copy).grid()
    assert_refused(grid, messages, "mark the copies in the vtkGhostType array")
    grid = (cells + copy).grid()
    add_array(grid.GetCellData(), "vtkGhostType", np.uint8([0] * 24 + [1, 1]))
    assert_reads_as(FIELD, grid)


def test_correcting_the_field_data_or_setting_the_properties(messages):
    assert_refused(describe(modal(FIELD), Basis="Fourier"), messages, "Correct them, or use")
    assert_reads_as(FIELD, describe(modal(FIELD), Basis="Legendre"))
    assert_reads_as(FIELD, describe(modal(FIELD), Basis="Fourier"), Basis="Legendre")


def test_setting_the_samples_in_the_input(messages):
    edges, values = samples(FIELD, 4)
    image = structured(edges, {"u": values})
    assert_refused(image, messages, "SamplesInInput", SamplesInInput=5, Degree=2)
    assert_reads_as(FIELD, image, SamplesInInput=4, Degree=2)


def test_turning_a_periodic_axis_off(messages):
    cells = Cells.of(Field.projected(box(6, 4), 3, cubic), lobatto(4), patches=True)
    x, y, _ = cells.points.T
    leaning = replace(cells, points=np.c_[x + 0.3 * y, y, 0 * x]).grid()
    assert_refused(leaning, messages, "Turn PeriodicX off", Method="Adaptive", PeriodicX=1)
    output = filtered(leaning, Method="Adaptive")
    x, y, _ = points_of(output).T
    assert point_array(output, "u") == pytest.approx(cubic(x - 0.3 * y, y), abs=1e-9)


def test_choosing_adaptive_on_a_stretched_grid(messages):
    field = Field.projected([edges + edges ** 3 for edges in box(6, 4)], 3, cubic)
    assert_refused(modal(field, rectilinear=True), messages, "Set Method to 'Adaptive'")
    output = filtered(modal(field, rectilinear=True), Method="Adaptive")
    assert point_array(output, "u") == pytest.approx(cubic(*points_of(output).T[:2]), abs=1e-9)


@pytest.mark.parametrize("degree", [9, 8])
def test_a_degree_beyond_the_patch_filter(degree, messages):
    cells = Cells.of(Field.projected(box(3, 2), 9), lobatto(10), patches=True)
    x, y, _ = cells.points.T
    leaning = replace(cells, points=np.c_[x + 0.3 * y, y, 0 * x]).grid()
    assert_refused(leaning, messages, "'Adaptive' takes more", "set Degree", Degree=9)
    output = filtered(leaning, Degree=degree, Method="Adaptive" if degree > 8 else "Compact")
    assert ("cuts down by projection" in messages.take()) == (degree == 8)
    x, y, _ = points_of(output).T
    exact = np.sin(5 * (x - 0.3 * y) + 0.3) * np.cos(4 * y - 0.2)
    assert point_array(output, "u") == pytest.approx(exact, abs=1e-5)


def test_writing_wrapped_points_beyond_the_boundary(messages):
    field = Field.projected(box(8, 4), 1, lambda x, y: np.sin(2 * np.pi * x) + y)
    cells = Cells.of(field, equispaced(2), patches=True)
    at_end = cells.points[:, :1] > 0.99
    wrapped = replace(cells, points=cells.points * np.where(at_end, [0, 1, 1], 1))
    assert_refused(wrapped.grid(), messages, "beyond that boundary, and turn PeriodicX on")
    expected = filtered(modal(field), PeriodicX=1)
    assert point_array(filtered(cells.grid(), PeriodicX=1), "u") == pytest.approx(
        point_array(expected, "u"))


def test_asking_for_no_rectilinear_grid(messages):
    cells = Cells.of(Field.projected(box(6, 4), 3, cubic), lobatto(4), patches=True)
    holed = cells.with_cells(np.arange(9, len(cells.cells))).grid()
    assert_refused(holed, messages, "Turn off OutputGrid 'Rectilinear'", OutputGrid="Rectilinear")
    output = filtered(holed, Method="Adaptive")
    assert point_array(output, "u") == pytest.approx(cubic(*points_of(output).T[:2]), abs=1e-9)

"""The unstructured grids that solvers write must filter as their modes do."""
from dataclasses import replace

import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkPartitionedDataSet, vtkPolyData

from dg_files import (Cells, Field, array_names, assert_reads_as, blocks, box, equispaced,
                      filtered, gauss, lobatto, midpoints, modal, samples, structured, wave)
from support import (DATA, add_array, as_source, external_sample, output_of, point_array,
                     points_of, rms)

MESHES = {1: box(9), 2: box(6, 5), 3: box(4, 3, 5)}


def bounds_of(field):
    return [end for x in field.edges for end in x[[0, -1]]] + [0, 0] * (3 - field.dimension)


@pytest.mark.parametrize("patches", [False, True])
@pytest.mark.parametrize("dimension, degree, nodes", [
    (1, 1, equispaced), (1, 12, lobatto), (1, 3, gauss), (2, 1, equispaced), (2, 1, gauss),
    (2, 4, lobatto), (2, 3, midpoints), (3, 2, equispaced), (3, 3, lobatto), (3, 2, gauss),
    (2, 3, lambda count: np.array([-1, -0.7, 0.2, 1]))])
def test_cells_at_any_nodes_in_any_order(dimension, degree, nodes, patches):
    field = Field.random(MESHES[dimension], degree)
    cells = Cells.of(field, nodes(degree + 1), patches)
    for grid in cells.grid(), cells.shuffled().grid(index=np.int32):
        output = assert_reads_as(field, grid)
        assert output.GetBounds() == pytest.approx(bounds_of(field), abs=1e-14)


@pytest.mark.parametrize("dimension, cell_type, degree", [
    (1, 21, 2), (1, 35, 3), (1, 4, 3), (2, 8, 1), (3, 11, 1), (2, 28, 2), (3, 29, 2)])
def test_fixed_cell_types(dimension, cell_type, degree):
    field = Field.random(MESHES[dimension], degree)
    assert_reads_as(field, Cells.of(field, equispaced(degree + 1), cell_type=cell_type).grid())


@pytest.mark.parametrize("dimension, cell_type, size", [(2, 23, 8), (3, 25, 20)])
def test_serendipity_cells(dimension, cell_type, size):
    field = Field.random(MESHES[dimension], 2)
    lattice = np.indices([3] * dimension)
    field.modes[..., (lattice == 2).sum(0) > 1] = 0
    cells = Cells.of(field, equispaced(3), cell_type=cell_type)
    cells.cells = cells.cells[:, (lattice == 1).sum(0).ravel() < 2]
    assert cells.cells.shape[1] == size
    assert_reads_as(field, cells.shuffled().grid())


@pytest.mark.parametrize("directions", [(0, 2), (1, 2), (1,), (2,)])
def test_any_coordinate_plane_or_line(directions):
    edges = MESHES[len(directions)]
    cells = Cells.of(Field.projected(edges, 2), lobatto(3), directions=directions)
    missing = [axis for axis in range(3) if axis not in directions]
    cells.points[:, missing] = 0.7
    output = filtered(cells.grid())
    points = points_of(output)
    assert points[:, missing] == pytest.approx(0.7)
    assert rms(point_array(output, "u") - wave(*points[:, directions].T)) < 2e-3


@pytest.mark.parametrize("nodes", [equispaced, gauss])
@pytest.mark.parametrize("counts", [(7, 1), (1, 4, 1), (3, 1, 4)])
def test_meshes_one_element_thick(counts, nodes):
    field = Field.random(box(*counts), 2)
    output = assert_reads_as(field, Cells.of(field, nodes(3), patches=True).grid())
    assert output.GetBounds() == pytest.approx(bounds_of(field))


@pytest.mark.parametrize("offset, scale, dtype, noise", [
    (0, 1, float, 1e-6), (1e7, 1, float, 0), (500, 1, np.float32, 0), (0, 1e-12, float, 0),
    (0, 1e9, np.float32, 0), (-3, 1, np.float32, 1e-7)])
def test_rounded_noisy_and_distant_coordinates(offset, scale, dtype, noise):
    field = Field.random(box(23, 11), 3)
    cells = Cells.of(field, lobatto(4))
    cells.points += np.random.default_rng(3).uniform(-noise, noise, cells.points.shape)
    cells.points = cells.points * scale + offset
    assert_reads_as(field, cells.grid(dtype), 1e-11 if dtype is float else 1e-6)


def test_coordinates_printed_with_six_digits():
    field = Field.random([np.linspace(100, 107, 22), np.linspace(0, 1, 301)], 2)
    cells = Cells.of(field, equispaced(3), patches=True)
    cells.points = np.char.mod("%g", cells.points).astype(float)
    assert_reads_as(field, cells.grid())


def test_lines_as_polygonal_data():
    field = Field.random(box(9), 2)
    grid = Cells.of(field, equispaced(3), patches=True).grid()
    lines = vtkPolyData()
    lines.SetPoints(grid.GetPoints())
    lines.SetLines(grid.GetCells())
    lines.GetPointData().ShallowCopy(grid.GetPointData())
    assert_reads_as(field, lines)


def test_only_floating_point_data_at_the_nodes_are_taken():
    field = Field.random(box(6, 5), 2)
    cells = Cells.of(field, equispaced(3))
    grid = cells.grid(name="densité de l'air")
    add_array(grid.GetPointData(), "ids", np.arange(len(cells.points)))
    add_array(grid.GetCellData(), "estimate", np.linspace(0, 1, len(cells.cells)))
    output = assert_reads_as(field, grid, name="densité de l'air")
    assert array_names(output) == ["densité de l'air"]


@pytest.mark.parametrize("ghosts", [False, True])
def test_blocks_and_partitions_make_one_grid(ghosts):
    field = Field.random(box(8, 5), 2)
    pieces = []
    for first, end, dtype in (5, 8, float), (0, 5, np.float32):
        cells = Cells.of(field.part((first, end)), equispaced(3), patches=True)
        copies = Cells.of(field.part((4, 6)), equispaced(3), patches=True)
        copies.values[:] = np.nan
        pieces.append((copies + cells if ghosts else cells).grid(dtype))
        if ghosts:
            marks = np.arange(pieces[-1].GetNumberOfCells()) < len(copies.cells)
            add_array(pieces[-1].GetCellData(), "vtkGhostType", marks.astype(np.uint8))
    partitions = vtkPartitionedDataSet()
    for index, piece in enumerate(pieces):
        partitions.SetPartition(index, piece)
    for composite in blocks(pieces[0], None, blocks(pieces[1], type(pieces[1])())), partitions:
        assert_reads_as(field, composite, 1e-6)


@pytest.mark.parametrize("nodes", [lobatto, gauss])
def test_meshes_that_are_uniform_in_stretches(nodes):
    edges = [np.r_[np.linspace(0, 1, 6), np.linspace(1, 1.7, 9)[1:]], np.linspace(0, 1, 5)]
    field = Field.random(edges, 2)
    output = assert_reads_as(field, Cells.of(field, nodes(3)).shuffled().grid(np.float32), 1e-6)
    assert points_of(output)[:53:4, 0] == pytest.approx(edges[0], abs=1e-6)


@pytest.mark.parametrize("degree, count", [(0, 2), (1, 4), (2, 4), (2, 9), (3, 6), (2, 17)])
@pytest.mark.parametrize("stored", ["double", "float", "float as double", "six digits"])
def test_oversampled_output_gets_its_true_degree(degree, count, stored):
    field = Field.projected(box(8, 6), degree)
    cells = Cells.of(field, equispaced(count), patches=True)
    if stored == "float as double":
        cells.values = cells.values.astype(np.float32)
    if stored == "six digits":
        cells.values = np.char.mod("%g", cells.values).astype(float)
    grid = cells.grid(np.float32 if stored == "float" else float)
    assert_reads_as(field, grid, {"double": 1e-12, "six digits": 3e-6}.get(stored, 3e-7))


@pytest.mark.parametrize("degree, elements", [(2, 100), (2, 400), (3, 40), (3, 100), (4, 30)])
def test_well_resolved_data_come_out_no_worse_for_detection(degree, elements):
    field = Field.projected(box(elements), degree)
    grid = Cells.of(field, lobatto(degree + 1)).grid(np.float32)
    outputs = [filtered(grid, Method="Adaptive", Degree=given) for given in (-1, degree)]
    detected, given = (rms(point_array(output, "u") - wave(points_of(output)[:, 0]))
                       for output in outputs)
    assert detected < 1.5 * given


def test_one_element_keeps_the_degree_of_all():
    field = Field.random(box(70, 60), 2)
    field.modes[..., 2, :] = field.modes[..., 2] = 0
    field.modes[41, 17, 2, 0] = 1e-3
    assert_reads_as(field, Cells.of(field, equispaced(3)).grid())


def test_a_lower_degree_is_an_l2_projection(messages):
    field = Field.random(box(6, 5), 3)
    assert_reads_as(replace(field, modes=field.modes[..., :2, :2]),
                    Cells.of(field, equispaced(5), patches=True).grid(), Degree=1)
    assert "holds polynomials of degree 3" in messages.take()


@pytest.mark.parametrize("dimension, degree, count", [(1, 2, 6), (2, 1, 4), (2, 3, 8), (3, 2, 5)])
@pytest.mark.parametrize("unstructured", [False, True])
def test_cell_centred_samples(dimension, degree, count, unstructured):
    field = Field.projected(MESHES[dimension], degree)
    edges, values = samples(field, count)
    data = structured(edges, {"u": values})
    if unstructured:
        data = simple.AppendDatasets(Input=[as_source(data)], OutputDataSetType="Unstructured Grid")
    for settings in {}, {"Degree": degree}, {"SamplesInInput": count}:
        assert_reads_as(field, data, **settings)


def test_other_cell_arrays_among_samples_are_left_out():
    field = Field.projected(box(6, 5), 2)
    edges, values = samples(field, 6)
    data = structured(edges, {"noise": np.random.default_rng(5).random(len(values)), "u": values})
    for settings in {}, {"SamplesInInput": 6, "Degree": 2}:
        assert array_names(assert_reads_as(field, data, **settings)) == ["u"]


def test_a_degree_given_for_noisy_output_is_not_contradicted():
    field = Field.projected(box(30, 30), 3)
    cells = Cells.of(field, equispaced(8), patches=True)
    cells.values *= 1 + np.random.default_rng(6).uniform(-4e-7, 4e-7, len(cells.values))
    assert_reads_as(field, cells.grid(np.float32), 1e-6, Degree=3)


def test_progress_never_runs_backwards():
    field = Field.projected(box(6, 5), 1)
    data = blocks(*(Cells.of(field.part(x), equispaced(3)).grid() for x in ((0, 2), (2, 6))))
    proxy = simple.SIACFilter(Input=as_source(data))
    shares = []
    algorithm = proxy.GetClientSideObject()
    algorithm.AddObserver("ProgressEvent", lambda *_: shares.append(algorithm.GetProgress()))
    output_of(proxy)
    assert len(shares) > 5 and np.diff(shares).min() > -1e-12


def test_samples_that_just_determine_the_polynomial():
    field = Field.random(box(6, 5), 2)
    edges, values = samples(field, 3)
    assert_reads_as(field, structured(edges, {"u": values}), SamplesInInput=3, Degree=2)


@pytest.mark.parametrize("dtype", [float, np.float32])
@pytest.mark.parametrize("function", [wave, lambda x, y: x * y, lambda x, y: 1.0 * (x > 0.5) + y])
def test_finite_volume_data_are_not_taken_for_samples(function, dtype):
    field = Field.projected(box(96, 48), 0, function)
    output = filtered(structured(field.edges, {"u": field.tuples().astype(dtype)}))
    assert output.GetDimensions() == (385, 193, 1)


def test_modes_in_the_cells_of_an_unstructured_grid():
    field = Field.random(box(6, 5), 2)
    assert_reads_as(field, simple.AppendDatasets(Input=[as_source(modal(field))]))


def test_changed_values_and_moved_points_are_noticed():
    first, second = (Field.random(box(6, 5), 2, seed) for seed in (1, 2))
    grid = Cells.of(first, equispaced(3)).grid()
    source = as_source(grid)
    proxy = simple.SIACFilter(Input=source, Method="Compact")
    output_of(proxy)
    add_array(grid.GetPointData(), "u", Cells.of(second, equispaced(3)).values)
    source.MarkModified(source)
    expected = point_array(filtered(modal(second)), "u")
    assert point_array(output_of(proxy), "u") == pytest.approx(expected, abs=1e-11)
    for index, point in enumerate(points_of(grid)):
        grid.GetPoints().SetPoint(index, 2 * point)
    grid.GetPoints().Modified()
    source.MarkModified(source)
    assert output_of(proxy).GetBounds()[:2] == pytest.approx((0, 2))


def test_vectors_of_oversampled_output():
    output = filtered(simple.OpenDataFile(str(DATA / "dealii/oversampled-q1.vtu")), Method="SIAC")
    x, y, _ = points_of(output).T
    for component in 0, 1:
        exact = np.sin(5 * x + 1.3 + component) * np.cos(4 * y - 0.2)
        assert rms(point_array(output, "velocity")[:, component] - exact) < 1e-4


def test_trixi_samples_filter_to_the_field_of_its_nodes():
    nodes, cells = (simple.OpenDataFile(external_sample(f"trixi/dgsem_sedov_subcell_{kind}_10.vtu"))
                    for kind in ("no_interp", "interp"))
    expected = filtered(nodes)
    for settings in {}, {"SamplesInInput": 8, "Degree": 3}:
        output = filtered(cells, **settings)
        assert output.GetDimensions() == (65, 65, 1)
        for name in "rho", "v1", "v2", "p":
            assert np.abs(point_array(output, name) - point_array(expected, name)).max() < 1e-12


def test_trixi_nodes_hold_the_solvers_mean(messages):
    nodes = simple.OpenDataFile(external_sample("trixi/dgsem_sedov_subcell_no_interp_10.vtu"))
    output = filtered(nodes, Arrays=["p"], Method="SIAC", PeriodicX=1, PeriodicY=1,
                      SamplesPerElement=16)
    assert "unresolved" in messages.take()
    mean = point_array(output, "p").reshape(257, 257)[1:, 1:].mean()
    assert mean == pytest.approx(0.0264435434904, rel=1e-7)


def test_mfem_output():
    from math import erfc
    reader = simple.OpenDataFile(external_sample("mfem/mfem_ex9_cycle000100.vtu"))
    output = filtered(reader, KeepUnfiltered=1)
    x, y, _ = points_of(output).T
    x, y = (x - y) / 2**0.5, (x + y) / 2**0.5
    arguments = 10 * np.array([x - 0.45, -x - 0.45, y - 0.05, -y - 0.45])
    exact = np.vectorize(erfc)(arguments).prod(0) / 16
    assert array_names(output) == ["solution", "solution_unfiltered"]
    assert rms(point_array(output, "solution_unfiltered") - exact) == pytest.approx(1.34e-3, 0.05)

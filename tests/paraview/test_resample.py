"""SIAC Resample To Image, and `siac probe --grid`."""
import shutil

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkDataSetAttributes

from any_cells import cell_grid, lagrange_cell, node_positions, projected, wave
from command_support import in_an_empty_folder, read, reopen, save, save_index, siac  # noqa: F401
from fields import modal_image, modal_source, open_sample, sample_field, uniform_edges
from support import DATA, as_source, output_of, point_array, rms

CUBE = DATA / "dealii/lagrange-hex-q2.vtu"  # 1 x 0.75 x 0.5


def points_of(image):
    indices = np.indices(image.GetDimensions()[::-1]).reshape(3, -1)[::-1].T
    return image.GetOrigin() + (indices + image.GetExtent()[::2]) * image.GetSpacing()


def ring(x):
    """A quarter of the ring between the radii 0.5 and 1."""
    radius, angle = 0.5 + x[..., 0] / 2, np.pi / 2 * x[..., 1]
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), x[..., 2] / 2], -1)


def cells(shape, degree, boxes, bend=lambda x: x, jiggle=0.0, field=wave):
    cell_type, nodes = lagrange_cell(shape, degree)

    def place(at):
        return bend(node_positions(shape, at, boxes, jiggle))
    return cell_grid(cell_type, place(nodes), u=projected(field, shape, nodes, degree, place))


def gradient_of_wave(x):
    return np.transpose([wave(x + 1e-30j * axis).imag * 1e30 for axis in np.eye(3)])


def assert_is_the_wave(image, inside, tolerance):
    x = points_of(image)[inside]
    assert abs(point_array(image, "u")[inside] - wave(x)).max() < tolerance
    assert rms(point_array(image, "u_gradient")[inside] - gradient_of_wave(x)) < 10 * tolerance


@pytest.mark.parametrize("shape, degree, boxes, jiggle, tolerance", [
    ("Hexahedron", 3, 8, 0, 1e-4), ("Triangle", 3, 12, 0, 1e-4), ("Triangle", 3, 12, 0.2, 1e-4),
    ("Tetra", 3, 8, 0.15, 3e-3)])
def test_a_box_is_filled_from_wall_to_wall(shape, degree, boxes, jiggle, tolerance):
    image = output_of(simple.SIACResampleToImage(
        Input=as_source(cells(shape, degree, boxes, jiggle=jiggle)),
        SamplingDimensions=[23, 16, 11], ComputeGradient=1))
    solid = shape != "Triangle"
    assert image.GetDimensions() == (23, 16, 11 if solid else 1)
    assert image.GetBounds() == pytest.approx((0, 1, 0, 1, 0, int(solid)), abs=1e-12)
    assert point_array(image, "vtkValidPointMask").all() and not image.HasAnyBlankPoints()
    assert_is_the_wave(image, slice(None), tolerance)


@pytest.mark.parametrize("shape, boxes, tolerance", [
    ("Hexahedron", 6, 3e-4), ("Quadrilateral", 10, 3e-5), ("Triangle", 10, 1e-4),
    ("Tetra", 4, 1e-2)])
def test_curved_cells_are_found_and_the_rest_is_nan(shape, boxes, tolerance):
    image = output_of(simple.SIACResampleToImage(
        Input=as_source(cells(shape, 4, boxes, ring)), SamplingDimensions=[41, 37, 7],
        ComputeGradient=1, KeepUnfiltered=1))
    inside = point_array(image, "vtkValidPointMask") == 1
    depth = 0.25 - abs(np.hypot(*points_of(image).T[:2]) - 0.75)
    assert inside[depth > 1e-5].all() and not inside[depth < -1e-5].any()
    assert_is_the_wave(image, inside, tolerance)
    for name in "u", "u_gradient", "u_unfiltered":
        assert np.isnan(point_array(image, name)[~inside]).all()
    assert np.array_equal(point_array(image, "vtkGhostType"),
                          ~inside * vtkDataSetAttributes.HIDDENPOINT)


def test_the_cells_that_a_volume_rendering_would_take_nan_from_are_hidden():
    """From a point, it checks the cell above, and those just below that along each axis."""
    tilt = np.array([[3, 1, -1], [-1, 3, 1], [1, -1, 3]]) / 3
    image = output_of(simple.SIACResampleToImage(
        Input=as_source(cells("Hexahedron", 2, 4, lambda x: x @ tilt)),
        SamplingDimensions=[21] * 3))
    hidden = vtk_to_numpy(image.GetCellGhostArray()).reshape(20, 20, 20) != 0
    corners = sliding_window_view(point_array(image, "u").reshape(21, 21, 21), (2, 2, 2))
    has_nan = np.isnan(corners).any((3, 4, 5))
    assert hidden[has_nan].all() and hidden[~has_nan].mean() < 0.2
    for cell in np.argwhere(~hidden[1:, 1:, 1:]) + 1:
        for way in np.ndindex(2, 2, 2):
            assert not has_nan[tuple(cell - way)] or hidden[tuple((cell - np.diag(way)).T)].any()


def two_waves(x):
    return np.sin(2 * np.pi * x[..., 0]) + 0.5 * np.cos(2 * np.pi * (2 * x[..., 0] + x[..., 1]))


@pytest.mark.parametrize("jiggle", [0, 0.2])
@pytest.mark.parametrize("bounds", [{}, dict(UseInputBounds=0,
                                             SamplingBounds=[-0.5, 0.4999, 0, 1, 0, 0])])
def test_the_spectrum_of_a_periodic_box_does_not_leak(jiggle, bounds):
    source = as_source(cells("Triangle", 3, 16, jiggle=jiggle, field=two_waves))
    image = output_of(simple.SIACResampleToImage(Input=source, SamplingDimensions=[32, 24, 1],
                                                 PeriodicX=1, PeriodicY=1, **bounds))
    assert image.GetSpacing()[:2] == pytest.approx((1 / 32, 1 / 24))
    spectrum = 2 * abs(np.fft.rfft2(point_array(image, "u").reshape(24, 32), norm="forward"))
    spectrum[[0, 1], [1, 2]] -= 1, 0.5
    assert abs(spectrum).max() < 1e-4


def test_only_a_whole_period_loses_its_end():
    source = modal_source({"u": lambda x, y: np.sin(2 * np.pi * x) + y}, uniform_edges((20, 4)), 2)
    image = simple.SIACResampleToImage(Input=source, SamplingDimensions=[10, 5, 1], PeriodicX=1)
    assert output_of(image).GetBounds() == pytest.approx((0, 0.9, 0, 1, 0, 0))
    image.UseInputBounds, image.SamplingBounds = 0, [0.5, 2.1, 0, 1, 0, 0]
    x, y, _ = points_of(output_of(image)).T
    assert x[-1] == pytest.approx(2.1)
    assert point_array(output_of(image), "u") == pytest.approx(np.sin(2 * np.pi * x) + y, abs=1e-5)


def test_more_points_than_a_batch_holds():
    source = modal_source({"v": lambda x, y: [x * y, x + 3 * y]}, uniform_edges((6, 6)), 1)
    image = output_of(simple.SIACResampleToImage(
        Input=source, SamplingDimensions=[1031, 1029, 1], UseInputBounds=0, ComputeVorticity=1,
        SamplingBounds=[0, 1.25, 0, 1, 0, 0], OutputPrecision="Float32"))
    x, y, _ = points_of(image).T
    assert np.array_equal(point_array(image, "vtkValidPointMask"), x < 1 + 1e-9)
    x = np.where(x < 1 + 1e-9, x, np.nan)
    np.testing.assert_allclose(point_array(image, "v").T, [x * y, x + 3 * y, 0 * x], atol=1e-6)
    np.testing.assert_allclose(point_array(image, "v_vorticity")[:, 2], 1 - x, atol=1e-6)


def test_later_filters_know_the_image_before_it_is_made():
    image = simple.SIACResampleToImage(Input=open_sample("fenicsx/q2/u.pvd"))
    part = output_of(simple.ExtractSubset(Input=image, VOI=[10, 20, 90, 99, 0, 0]))
    assert part.GetDimensions() == (11, 10, 1)
    assert point_array(part, "u") == pytest.approx(sample_field(points_of(part)), abs=1e-3)


def test_a_warning_about_the_input_is_given_once(messages):
    source = modal_source({"u": lambda x: x}, uniform_edges((16,)), 1)
    output_of(simple.SIACResampleToImage(Input=source, PeriodicX=1))
    assert messages.take().count("does not look periodic") == 1


@pytest.mark.parametrize("settings, complaint", [
    (dict(SamplingDimensions=[20000] * 3), "of memory"),
    (dict(SamplingDimensions=[2**31 - 1] * 3), "beyond any memory"),
    (dict(SamplingDimensions=[5, 0, 5]), "Give 1 or more"),
    (dict(SamplingDimensions=[5, 5, -1]), "Give 1 or more"),
    (dict(UseInputBounds=0, SamplingBounds=[0, 1, 1, 0, 0, 1]), "Along y, SamplingBounds"),
    (dict(UseInputBounds=0, SamplingBounds=[0, np.inf, 0, 1, 0, 1]), "finite"),
    (dict(UseInputBounds=0, SamplingBounds=[0, 1, 0, 1, 2, 2]), "No point"),
    (dict(Arrays=["missing"]), "missing")])
def test_what_cannot_be_done_gives_one_error_and_then_recovers(settings, complaint, messages):
    image = simple.SIACResampleToImage(Input=reopen(CUBE), **settings)
    assert output_of(image).GetNumberOfPoints() == 0
    shown = messages.take()
    assert complaint in shown and shown.count("ERROR") == 1
    image.SamplingDimensions, image.UseInputBounds, image.Arrays = [3, 4, 5], 1, ["u"]
    assert output_of(image).GetDimensions() == (3, 4, 5)


@pytest.mark.parametrize("words, dimensions, bounds", [
    ("--grid 9 7 5", (9, 7, 5), (0, 1, 0, 0.75, 0, 0.5)),
    ("--grid 9 7", (9, 7, 1), (0, 1, 0, 0.75, 0.25, 0.25)),
    ("--grid 1 7 5 --bounds 0.3 0.3", (1, 7, 5), (0.3, 0.3, 0, 0.75, 0, 0.5)),
    ("--grid 9 5 --bounds -0e-1 0.5 0.1 0.1", (9, 1, 5), (0, 0.5, 0.1, 0.1, 0, 0.5))])
def test_the_command_writes_volumes_and_slices(words, dimensions, bounds):
    said = siac("probe", CUBE, "-o", "u.vti", *words.split())
    image = output_of(reopen("u.vti"))
    assert image.GetDimensions() == dimensions and image.GetBounds() == pytest.approx(bounds)
    assert point_array(image, "u") == pytest.approx(sample_field(points_of(image)), abs=2e-3)
    assert ("slice at z = 0.25" in said) == (words == "--grid 9 7")


def test_the_command_writes_a_table():
    siac("probe", CUBE, "-o", "u.csv", "--grid", 3, 2, 2, "--bounds", 0, 2, "--array", "u")
    table = np.loadtxt("u.csv", delimiter=",", skiprows=1)
    np.testing.assert_allclose(table[:, 3], np.where(table[:, 0] > 1, np.nan,
                                                     sample_field(table[:, :3])), atol=2e-3)


def test_a_series_follows_its_mesh_and_resumes():
    for step in 1, 2:
        save(modal_image({"u": lambda x, y: step * x + y}, uniform_edges((4, 4), (step, 1)), 1),
             f"{step}.vti")
    save_index("u.pvd", (0.5, "1.vti"), (1.5, "2.vti"))
    words = "probe", "u.pvd", "-o", "out.pvd", "--grid", 5, 3, "--resume"
    siac(*words)
    for step in 1, 2:
        last_row = read("out.pvd", time=step - 0.5)[-5:]
        assert last_row == pytest.approx(np.linspace(0, step**2, 5) + 1)
    assert "2 of 2 steps are done" in siac(*words)
    assert "options changed" in siac(*words, "--bounds", 0, 1, status=3)


@pytest.mark.parametrize("output, grid", [("u.vti", (19, 23, 1)), ("u.pvti", (19, 23, 1)),
                                          ("u.vti", (2, 1, 1))])
def test_ranks_give_the_same_bits(output, grid):
    save(cells("Quadrilateral", 3, 8, ring), "in.vtu")
    words = "probe", "in.vtu", "--grid", *grid, "--gradient", "--bounds", 0.1, 1
    siac(*words, "-o", "alone.vti")
    siac(*words, "-o", output, ranks=3)
    for name in "u", "u_gradient", "vtkValidPointMask", "vtkGhostType":
        np.testing.assert_array_equal(read(output, name), read("alone.vti", name))


@pytest.mark.parametrize("words, status, complaint", [
    ("-o u.vtu --grid 4 4", 2, ".vti"), ("-o u.vti --grid 4 4 4 4", 2, "one to three"),
    ("-o u.vti --grid 4 0", 2, "from 1 up"), ("-o u.vti --grid 4 4 --bounds 0 1 0", 2, "XMIN XMAX"),
    ("-o u.vti --grid 4 4 --bounds 1 0", 2, "lower"), ("-o u.csv --grid 4 --count 3", 2, "either"),
    ("-o u.csv --from 0 --to 1 --bounds 0 1", 2, "--grid"), ("-o u.vti --from 0 --to 1", 2, ".csv"),
    ("-o u.vti --grid 4 4 --bounds 5 6", 1, "No point"),
    ("-o u.vti --grid 20000 20000 20000", 1, "of memory"), ("-o in.vti --grid 4 4", 3, "an input")])
def test_the_command_refuses(words, status, complaint, tmp_path):
    source = "in.vti" if "in.vti" in words else CUBE
    shutil.copy(DATA / "modal/vortex-2d.vti", "in.vti")
    assert complaint in siac("probe", source, *words.split(), status=status)
    assert [path.name for path in tmp_path.iterdir()] == ["in.vti"]

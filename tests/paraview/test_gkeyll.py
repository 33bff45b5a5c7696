"""GkeyllReader. The parser's own tests cover every basis, file type and kind of damage."""
import os
import resource
import runpy
import struct
from pathlib import Path

import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkDataObject

from support import DATA, external_sample, output_of, point_array, points_of, rms

EXAMPLE = runpy.run_path(str(DATA / "gkeyll" / "make_streaming.py"))
FRAMES = [str(DATA / "gkeyll" / f"streaming-f_{frame}.gkyl") for frame in range(3)]
LOWER, UPPER = (-1.0, 0.5, 2.0), (2.0, 1.5, 7.0)
LINEAR = {"polyOrder": 1, "basisType": "serendipity"}


def write(path, values, **metadata):
    dimension = values.ndim - 1
    EXAMPLE["write_gkyl"](path, values, LOWER[:dimension], UPPER[:dimension], metadata)
    return str(path)


def noise(*shape):
    return np.random.default_rng(1).standard_normal(shape)


def coefficients(image, name="f0"):
    """Indexed by x, y, z and mode."""
    cells = [max(points - 1, 1) for points in image.GetDimensions()]
    values = vtk_to_numpy(image.GetCellData().GetArray(name))
    return values.reshape(*cells[::-1], -1).transpose(2, 1, 0, 3).copy()


def description(image):
    data = image.GetFieldData()
    return (list(vtk_to_numpy(data.GetArray("SIAC_Degree"))),
            data.GetAbstractArray("SIAC_Basis").GetValue(0),
            data.GetAbstractArray("SIAC_Space").GetValue(0))


def refusal(reader, messages, time=None):
    image = output_of(reader, time)
    assert image.GetNumberOfCells() == 0 and image.GetCellData().GetNumberOfArrays() == 0
    text = messages.take()
    assert text.count("ERROR") == 1
    return text


@pytest.mark.parametrize("cells", [(5,), (4, 3), (4, 3, 2), (1, 3), (2, 1, 1)])
def test_output_is_an_image_of_described_modes(tmp_path, cells):
    dimension = len(cells)
    modes = 2**dimension
    values = noise(*cells, 2 * modes)
    image = output_of(simple.OpenDataFile(write(tmp_path / "é a.gkyl", values, **LINEAR)))
    assert image.GetDimensions() == (*np.add(cells, 1), 1, 1)[:3]
    bounds = np.reshape(image.GetBounds(), (3, 2))
    assert np.allclose(bounds[:dimension], np.transpose([LOWER, UPPER])[:dimension])
    assert description(image) == ([1], "Legendre", "Tensor")
    assert image.GetCellData().GetNumberOfArrays() == 2
    means = coefficients(image, "f1")[..., 0].reshape(cells)
    assert np.allclose(means, values[..., modes] / np.sqrt(modes), rtol=1e-15, atol=0)


def test_hybrid_has_a_degree_for_each_axis_and_named_modes(tmp_path):
    path = write(tmp_path / "f.gkyl", noise(3, 4, 6), poly_order=1, basis_type="hybrid")
    image = output_of(simple.GkeyllReader(FileName=path))
    assert description(image)[0] == [1, 2]
    names = [image.GetCellData().GetArray("f0").GetComponentName(mode) for mode in range(6)]
    assert names == ["Mean", "P1(x)", "P1(y)", "P1(x)P1(y)", "P2(y)", "P1(x)P2(y)"]


def test_ambiguous_file_lists_its_readings_and_recovers(tmp_path, messages):
    reader = simple.OpenDataFile(write(tmp_path / "f.gkyl", noise(3, 4, 8)))
    assert messages.take() == ""
    text = refusal(reader, messages)
    assert "f.gkyl" in text and "Degree 1: 2 fields" in text and "Degree 2: 1 field" in text
    for degree, fields in [(2, 1), (1, 2), (0, 8)]:
        reader.Degree = degree
        image = output_of(reader)
        assert image.GetCellData().GetNumberOfArrays() == fields
        assert description(image)[0] == [degree] and image.GetNumberOfCells() == 12
    reader.Degree = -1
    assert "ambiguous" in refusal(reader, messages)


def test_every_listed_reading_can_be_set_as_it_is_written(tmp_path, messages):
    reader = simple.GkeyllReader(FileName=write(tmp_path / "f.gkyl", noise(1, 1, 1, 8640)))
    lines = [line for line in refusal(reader, messages).splitlines() if "  BasisType" in line]
    assert len(lines) == 12
    for line in lines[:-1]:
        settings, fields = line.strip().split(": ")
        reader.VelocityDimensions = 0
        for name, value in (setting.split(" ", 1) for setting in settings.split(", ")):
            setattr(reader, name, int(value) if value.isdigit() else value)
        assert output_of(reader).GetCellData().GetNumberOfArrays() == int(fields.split()[0])
    reader.BasisType, reader.Degree = "Finite Volume", 0
    assert "8640 fields, and the limit" in refusal(reader, messages)


def test_override_against_the_metadata_warns_once(messages):
    reader = simple.GkeyllReader(FileName=FRAMES, BasisType="Finite Volume")
    for time in reader.TimestepValues:
        assert output_of(reader, time).GetCellData().GetNumberOfArrays() == 4
    assert messages.take().count("contradict") == 1


def test_refusals_name_the_cause(tmp_path, messages):
    assert "Set FileName" in refusal(simple.GkeyllReader(), messages)
    reader = simple.GkeyllReader(FileName=FRAMES[0])
    assert output_of(reader).GetNumberOfCells() == 320
    EXAMPLE["write_gkyl"](tmp_path / "4d.gkyl", noise(2, 2, 2, 2, 16), [0] * 4, [1] * 4, LINEAR)
    (tmp_path / "short.gkyl").write_bytes(Path(FRAMES[0]).read_bytes()[:-1])
    for name, cause in [("4d", "4 dimensions"), ("short", "cut short"), ("none", "No such file")]:
        reader.FileName = str(tmp_path / f"{name}.gkyl")
        assert cause in refusal(reader, messages)


def write_series(folder, times):
    """Frame N holds the value N."""
    return [write(folder / f"run2-f_{frame}.gkyl", np.full((4, 1), float(frame)),
                  **({"frame": frame} if time is None else {"time": time}))
            for frame, time in times.items()]


def frame_at(reader, time):
    return coefficients(output_of(reader, time))[0, 0, 0, 0]


@pytest.mark.parametrize("unit", [1.0, 1e-20])
def test_frames_make_a_series_with_their_stored_times(tmp_path, unit):
    times = {10: 0.7 * unit, 1: 0.1 * unit, 2: (0.1 + 0.2) * unit}
    reader = simple.OpenDataFile(write_series(tmp_path, times))
    assert list(reader.TimestepValues) == sorted(times.values())
    assert [frame_at(reader, time * unit) for time in (-1, 0.29, 0.3, 0.7, 9)] == [1, 1, 2, 10, 10]
    assert output_of(reader, unit).GetInformation().Get(vtkDataObject.DATA_TIME_STEP()) == times[10]


def test_frames_without_times_take_the_numbers_in_their_names(tmp_path):
    reader = simple.OpenDataFile(write_series(tmp_path, {10: None, 2: None}))
    assert list(reader.TimestepValues) == [2, 10]
    assert frame_at(reader, 10) == 10


@pytest.mark.parametrize("time", [0.5, None])
def test_no_frame_is_lost_to_a_repeated_or_missing_time(tmp_path, messages, time):
    reader = simple.OpenDataFile(write_series(tmp_path, {3: 0.5, 4: time}))
    assert [frame_at(reader, step) for step in reader.TimestepValues] == [3, 4]
    assert "numbered instead" in messages.take()


def test_half_written_frame_is_left_out(tmp_path, messages):
    paths = write_series(tmp_path, {0: 0.0, 1: 0.5, 2: 1.0})
    Path(paths[2]).write_bytes(Path(paths[2]).read_bytes()[:-8])
    reader = simple.OpenDataFile(paths)
    assert list(reader.TimestepValues) == [0.0, 0.5]
    assert frame_at(reader, 1.0) == 1
    assert "leaves out 1 of its 3" in messages.take()


def test_frame_on_another_grid_is_refused(tmp_path, messages):
    paths = write_series(tmp_path, {0: 0.0}) + [write(tmp_path / "f_1.gkyl", noise(5, 1), time=1.0)]
    reader = simple.OpenDataFile(paths)
    assert "different grids" in refusal(reader, messages, 1.0)
    assert frame_at(reader, 0.0) == 0


@pytest.fixture
def cube(tmp_path):
    """A reader's VTK algorithm, which has not run, and all of its file's coefficients."""
    path = write(tmp_path / "f.gkyl", noise(6, 5, 4, 8), **LINEAR)
    whole = coefficients(output_of(simple.GkeyllReader(FileName=path)))
    return simple.GkeyllReader(FileName=path).GetClientSideObject(), whole


def cells_of(image):
    extent = image.GetExtent()
    return tuple(slice(*extent[2 * axis:2 * axis + 2]) for axis in range(3))


@pytest.mark.parametrize("asked, given", [((1, 4, 2, 5, 1, 2), (1, 4, 2, 5, 1, 2)),
                                          ((2, 2, 0, 5, 4, 4), (2, 3, 0, 5, 3, 4))])
def test_reads_only_the_requested_extent(cube, asked, given):
    algorithm, whole = cube
    algorithm.UpdateExtent(asked)
    image = algorithm.GetOutputDataObject(0)
    assert image.GetExtent() == given and image.GetOrigin() == LOWER
    assert np.array_equal(coefficients(image), whole[cells_of(image)])


@pytest.mark.parametrize("pieces, ghosts", [(2, 0), (5, 0), (3, 1), (120, 0), (130, 0)])
def test_pieces_share_out_the_cells(cube, pieces, ghosts):
    algorithm, whole = cube
    owners = np.zeros(whole.shape[:3], int)
    for piece in range(pieces):
        algorithm.UpdatePiece(piece, pieces, ghosts)
        image = algorithm.GetOutputDataObject(0)
        assert image.GetNumberOfCells() < owners.size
        if image.GetNumberOfCells() > 0:
            assert np.array_equal(coefficients(image), whole[cells_of(image)])
            owned = coefficients(image, "vtkGhostType")[..., 0] == 0 if ghosts else True
            owners[cells_of(image)] += owned
    assert np.all(owners == 1)


def test_file_too_large_for_memory_is_refused_whole_and_read_in_part(tmp_path, messages):
    path = tmp_path / "sparse.gkyl"
    path.write_bytes(struct.pack("<5Q6d2Q", 2, 3, 500, 500, 500, *LOWER, *UPPER, 8, 500**3))
    os.truncate(path, path.stat().st_size + 8 * 500**3)
    reader = simple.GkeyllReader(FileName=str(path), Degree=0)
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    limits = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (used + 300_000_000, limits[1]))
    try:
        assert "needs 1.00 GB" in refusal(reader, messages)
        algorithm = reader.GetClientSideObject()
        algorithm.UpdateExtent((7, 8, 0, 500, 0, 500))
        assert coefficients(algorithm.GetOutputDataObject(0)).shape == (1, 500, 500, 1)
    finally:
        resource.setrlimit(resource.RLIMIT_AS, limits)


def test_filter_needs_no_settings_and_follows_the_time():
    smooth = simple.SIACFilter(Input=simple.OpenDataFile(FRAMES), KeepUnfiltered=1)
    for time in EXAMPLE["TIMES"]:
        image = output_of(smooth, time)
        x, v, _ = points_of(image).T
        before, after = (rms(point_array(image, name) - EXAMPLE["exact"](x, v, time))
                         for name in ("f0_unfiltered", "f0"))
        assert after < before / 2 < 0.005


def test_filter_keeps_a_polynomial_in_the_hybrid_basis(tmp_path):
    """x v^2 on cells of width 1/2 and 1/8, from its expansion about each centre."""
    x, v = np.meshgrid(-1 + (np.arange(6) + 0.5) / 2, 0.5 + (np.arange(8) + 0.5) / 8, indexing="ij")
    along_x, along_v = [x, 1 / 4 + 0 * x], [v**2 + 1 / 768, v / 8, 1 / 384]
    values = np.stack([along_x[m] * along_v[n] / np.sqrt((m + 0.5) * (n + 0.5))
                       for n in range(3) for m in range(2)], axis=-1)
    path = write(tmp_path / "f.gkyl", values, polyOrder=1, basisType="hybrid")
    image = output_of(simple.SIACFilter(Input=simple.OpenDataFile(path)))
    x, v, _ = points_of(image).T
    assert np.allclose(point_array(image, "f0"), x * v**2, rtol=0, atol=1e-12)


def test_example_files_are_what_their_script_writes(tmp_path):
    EXAMPLE["main"](tmp_path)
    fresh = simple.OpenDataFile([str(path) for path in tmp_path.iterdir()])
    stored = simple.OpenDataFile(FRAMES)
    assert tuple(stored.TimestepValues) == EXAMPLE["TIMES"]
    for time in stored.TimestepValues:
        assert np.allclose(coefficients(output_of(stored, time)),
                           coefficients(output_of(fresh, time)), rtol=0, atol=1e-14)


def sample(name, **settings):
    return simple.GkeyllReader(FileName=external_sample(f"gkeyll/{name}.gkyl"), **settings)


@pytest.mark.parametrize("name, settings, degree, fields, mean", [
    ("twostream-f-p2", {}, [2], 1, 0.08334015167923411),
    ("twostream-f-p2-nometa", {"Degree": 2}, [2], 1, 0.08334015167920444),
    ("bimaxwellian-elc", {}, [1, 2, 1], 1, 5.074311192152714e-13),
    ("gk_ltx_iwl_2x2v_p1-elc_M2par_10", {}, [1], 1, 4.646081534924836e32),
    ("ser-euler_riem_2d_hllc-euler_1", {}, [0], 5, 0.9028416931621105)])
def test_real_files_have_their_means(name, settings, degree, fields, mean):
    image = output_of(sample(name, **settings))
    assert description(image)[0] == degree and image.GetCellData().GetNumberOfArrays() == fields
    assert coefficients(image)[..., 0].mean() == pytest.approx(mean, rel=1e-13, abs=0)


def test_real_coordinate_map_has_its_corners():
    image = output_of(sample("shock-rtheta-ser", Degree=1))
    radius, angle = np.linspace(1, 4, 9)[1:, None], np.linspace(0, 2 * np.pi, 9)[1:]
    for name, wave in [("f0", np.cos), ("f1", np.sin)]:
        upper_corners = coefficients(image, name).sum(axis=(2, 3))
        assert np.allclose(upper_corners, radius * wave(angle), rtol=0, atol=1e-13)


def test_real_maximal_order_file_lacks_the_high_modes():
    modes = coefficients(output_of(sample("2d_mo_p2"))).any(axis=(0, 1, 2))
    assert modes.reshape(3, 3).tolist() == [[1, 1, 1], [1, 1, 0], [1, 0, 0]]


def test_real_energy_history_is_refused(messages):
    assert "time series with no grid" in refusal(sample("twostream-field-energy"), messages)


@pytest.mark.parametrize("name, wrong, right", [("twostream-f-p2-nometa", 1, 2),
                                                ("twostream-f-p2-nometa", 0, 2),
                                                ("shock-rtheta-ser", 2, 1),
                                                ("shock-rtheta-ser", 0, 1)])
def test_real_file_with_the_wrong_degree_names_the_right_one(messages, name, wrong, right):
    output_of(sample(name, Degree=wrong))
    assert f"smaller with BasisType Serendipity, Degree {right}." in messages.take()

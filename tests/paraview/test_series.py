"""Time series in ParaView's pipeline: meshes that change, and filters that combine steps."""
import numpy as np
import pytest
from paraview import servermanager, simple
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkIOXML import vtkXMLDataSetWriter

from dg_files import Cells, Field, blocks, describe, equispaced, filtered, modal
from support import add_array, output_of, point_array, points_of


def ramp(count, uneven=False):
    """u = x on the unit square, as a solver's cells."""
    if count == 0:
        return vtkUnstructuredGrid()
    y = np.linspace(0, 1, count + 1)
    x = np.r_[y / 2, 0.75, 1] if uneven else y
    return Cells.of(Field.projected([x, y], 1, lambda x, y: x + 0 * y), equispaced(2)).grid()


def series(folder, datasets, suffix="vtu"):
    paths = [str(folder / f"u_{step}.{suffix}") for step in range(len(datasets))]
    for path, dataset in zip(paths, datasets):
        writer = vtkXMLDataSetWriter()
        writer.SetDataModeToBinary()
        writer.SetFileName(path)
        writer.SetInputData(dataset)
        writer.Write()
    return simple.OpenDataFile(paths)


def assert_whole(output):
    assert output.GetBounds()[:4] == pytest.approx((0, 1, 0, 1))
    assert point_array(output, "u") == pytest.approx(points_of(output)[:, 0])


MESHES = [(4,), (8,), (16,), (8, True), (4,)]


@pytest.fixture
def refining(tmp_path):
    return simple.SIACFilter(Input=series(tmp_path, [ramp(*mesh) for mesh in MESHES]))


def test_every_step_is_whole(refining):
    for time in (0, 1, 2, 3, 4, 2, 0):
        assert_whole(output_of(refining, time))
        assert refining.GetDataInformation().GetBounds()[:4] == pytest.approx((0, 1, 0, 1))


def test_every_step_is_whole_in_filters_without_an_extent(refining):
    integral = simple.IntegrateVariables(Input=refining)
    contour = simple.Contour(Input=refining, ContourBy=["POINTS", "u"], Isosurfaces=[0.9])
    resampled = simple.ResampleToImage(Input=refining, SamplingDimensions=[5, 5, 1])
    for time in range(len(MESHES)):
        assert point_array(output_of(integral, time), "u") == pytest.approx(0.5)
    for time in range(len(MESHES)):
        assert output_of(contour, time).GetBounds()[:4] == pytest.approx((0.9, 0.9, 0, 1))
    for time in range(len(MESHES)):
        assert np.ptp(point_array(output_of(resampled, time), "u")) == pytest.approx(1, abs=1e-4)


def test_every_step_is_saved_whole(tmp_path):
    smooth = simple.SIACFilter(Input=series(tmp_path, [ramp(count) for count in (4, 8, 16, 4)]))
    simple.SaveData(str(tmp_path / "out.vti"), smooth, DataMode="Binary",
                    Writetimestepsasfileseries=1)
    for step, count in enumerate((4, 8, 16, 4)):
        saved = output_of(simple.OpenDataFile(str(tmp_path / f"out_{step}.vti")))
        assert saved.GetDimensions()[0] == 4 * count + 1
        assert_whole(saved)


def test_a_filter_with_a_fixed_extent_gets_an_error_that_names_the_way(refining, messages):
    calculator = simple.Calculator(Input=refining, Function="2*u")
    assert_whole(output_of(calculator, 0))
    calculator.UpdatePipeline(1)
    assert "Set OutputGrid to 'Unstructured'" in messages.take()
    assert calculator.GetDataInformation().GetNumberOfPoints() == 0


def test_an_unstructured_output_serves_a_filter_with_a_fixed_extent(refining):
    refining.OutputGrid = "Unstructured"
    calculator = simple.Calculator(Input=refining, Function="2*u")
    for time in (0, 1, 2, 3, 4, 0):
        assert_whole(output_of(calculator, time))


def test_a_filter_that_joins_in_at_a_later_step_gets_it_whole(refining):
    calculator = simple.Calculator(Input=refining, Function="2*u")
    assert_whole(output_of(calculator, 0))
    refining.UpdatePipeline(2)
    calculator.UpdatePipeline(2)
    assert_whole(servermanager.Fetch(calculator))


def test_steps_after_an_empty_one_are_whole(tmp_path, messages):
    smooth = simple.SIACFilter(Input=series(tmp_path, [ramp(0), ramp(4), ramp(8)]))
    integral = simple.IntegrateVariables(Input=smooth)
    integral.UpdatePipeline(0)
    assert "empty" in messages.take()
    for time in (1, 2):
        assert point_array(output_of(integral, time), "u") == pytest.approx(0.5)


def test_interpolated_steps_keep_their_description(tmp_path):
    edges = [np.linspace(0, 1, 7)] * 2
    steps = [describe(modal(Field.projected(edges, 1, lambda x, y: level + 0 * (x + y)), basis),
                      Basis=basis) for level, basis in zip((1, 3), ["Orthonormal Legendre"] * 2)]
    smooth = simple.SIACFilter(Input=simple.TemporalInterpolator(
        Input=series(tmp_path, steps, "vti")))
    for time in (0.25, 0, 1):
        assert point_array(output_of(smooth, time), "u") == pytest.approx(1 + 2 * time)


def test_the_time_of_a_block_is_kept():
    block = ramp(4)
    add_array(block.GetFieldData(), "TimeValue", np.array([0.75]))
    assert filtered(blocks(block)).GetFieldData().GetArray("TimeValue").GetValue(0) == 0.75

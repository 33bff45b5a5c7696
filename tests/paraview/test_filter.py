"""SIAC Filter's output, properties, messages and place in a pipeline."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonCore import vtkCommand, vtkLogger
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid
from vtkmodules.util.numpy_support import numpy_to_vtk

from fields import modal_image, modal_source, open_sample, project, sample_field, uniform_edges
from support import DATA, add_array, as_source, output_of, point_array, points_of, rms

EDGES = uniform_edges((12, 11), (1.5, 1))


def wave(x, y):
    return np.sin(2 * x + 1) * np.cos(2 * y + 0.5)


def test_the_image_reaches_from_wall_to_wall_and_leaves_the_input_alone():
    image = modal_image({"u": wave}, [EDGES[0] - 2, EDGES[1]], 2)
    before = image.GetMTime()
    result = output_of(simple.SIACFilter(Input=as_source(image), SamplesPerElement=3))
    assert result.GetClassName() == "vtkImageData"
    assert result.GetDimensions() == (37, 34, 1)
    assert result.GetBounds() == pytest.approx((-2, -0.5, 0, 1, 0, 0))
    assert result.GetPointData().GetScalars().GetName() == "u"
    assert result.GetFieldData().GetArray("SIAC_Degree") is None
    assert rms(point_array(result, "u") - wave(*points_of(result).T[:2])) < 1e-5
    assert image.GetMTime() == before


@pytest.mark.parametrize("name", ["sine-1d.vti", "vortex-2d.vti"])
def test_the_modal_samples_need_no_settings(name):
    result = output_of(simple.SIACFilter(Input=simple.OpenDataFile(str(DATA / "modal" / name)),
                                         KeepUnfiltered=1))
    x, y, _ = points_of(result).T
    array, exact = ("u", np.sin(x - 12.5)) if "sine" in name else (
        "velocity", np.transpose([np.sin(x) * np.cos(y), -np.cos(x) * np.sin(y), 0 * x]))
    errors = [rms(point_array(result, array + suffix) - exact) for suffix in ("", "_unfiltered")]
    assert errors[0] < errors[1] / 10


def test_derivatives_are_laid_out_as_paraviews_gradient_does():
    def velocity(x, y, z):
        return [x * y + z, 2 * z * x - y, y * z + 3 * x]

    siac = simple.SIACFilter(
        Input=modal_source({"v": velocity}, uniform_edges((4, 3, 5)), 1), ComputeGradient=1,
        ComputeHessian=1, ComputeDivergence=1, ComputeVorticity=1, ComputeQCriterion=1)
    stock = output_of(simple.Gradient(Input=siac, ScalarArray=["POINTS", "v"], ComputeDivergence=1,
                                      ComputeVorticity=1, ComputeQCriterion=1))
    for ours, theirs in [("gradient", "Gradient"), ("divergence", "Divergence"),
                         ("vorticity", "Vorticity"), ("q_criterion", "Q Criterion")]:
        assert rms(point_array(stock, "v_" + ours) - point_array(stock, theirs)) < 1e-10
    second = output_of(simple.Gradient(Input=siac, ScalarArray=["POINTS", "v_gradient"]))
    assert rms(point_array(second, "v_hessian") - point_array(second, "Gradient")) < 1e-9


def test_a_vector_of_two_components_gains_a_zero_third():
    source = modal_source({"v": lambda x, y: [-y * y, x], "s": wave}, EDGES, 2)
    result = output_of(simple.SIACFilter(Input=source, ComputeVorticity=1, ComputeGradient=1))
    x, y, z = points_of(result).T
    assert point_array(result, "v") == pytest.approx(np.transpose([-y * y, x, z]), abs=1e-12)
    assert point_array(result, "v_vorticity") == pytest.approx(np.transpose([z, z, 1 + 2 * y]))
    assert point_array(result, "v_gradient").shape[1] == 9
    assert result.GetPointData().GetArray("s_vorticity") is None


def test_derivatives_follow_a_turned_image_in_any_plane():
    image = modal_image({"u": lambda a, b: 2 * a + b * b}, EDGES, 2, frame_axes=(0, 2))
    turn = np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]])
    image.SetDirectionMatrix(turn.ravel())
    result = output_of(simple.SIACFilter(Input=as_source(image), ComputeGradient=1))
    a, _, b = (points_of(result) @ turn).T
    assert point_array(result, "u") == pytest.approx(2 * a + b * b, abs=1e-12)
    assert point_array(result, "u_gradient") == pytest.approx(
        np.transpose([2 + 0 * a, 0 * a, 2 * b]) @ turn.T, abs=1e-10)


def test_gradients_of_a_solvers_cells_beat_those_of_paraviews_gradient():
    def error(dataset, name):
        points, step = points_of(dataset), np.array([1e-6, 0, 0])
        slope = (sample_field(points + step) - sample_field(points - step)) / 2e-6
        return rms(point_array(dataset, name)[:, 0] - slope)

    cells = open_sample("fenicsx/q2/u.pvd")
    ours = output_of(simple.SIACFilter(Input=cells, ComputeGradient=1))
    stock = output_of(simple.Gradient(Input=cells, ScalarArray=["POINTS", "u"]))
    assert error(ours, "u_gradient") < error(stock, "Gradient") / 10


def test_interfaces_keep_a_jump_and_must_lie_on_edges(messages):
    def layered(x, y):
        return np.where(x < 0.75 - 1e-12, x * y, 3 - y)

    siac = simple.SIACFilter(Input=modal_source({"u": layered}, EDGES, 1), Method="SIAC",
                             InterfacesX=[0.75])
    result = output_of(siac)
    assert point_array(result, "u") == pytest.approx(layered(*points_of(result).T[:2]), abs=1e-12)
    for settings, text in [({"InterfacesX": [0.7]}, "nearest edge is at 0.75"),
                           ({"InterfacesX": [], "InterfacesZ": [0.5]}, "InterfacesZ")]:
        simple.SetProperties(siac, **settings)
        assert output_of(siac).GetNumberOfPoints() == 0
        assert text in messages.take()


def test_elements_of_two_sizes_give_a_rectilinear_grid():
    edges = [np.r_[np.linspace(0, 0.5, 11), np.linspace(0.6, 1.5, 10)], EDGES[1]]
    grid = vtkRectilinearGrid()
    grid.SetDimensions(len(edges[0]), len(edges[1]), 1)
    grid.SetXCoordinates(numpy_to_vtk(edges[0], deep=True))
    grid.SetYCoordinates(numpy_to_vtk(edges[1], deep=True))
    grid.SetZCoordinates(numpy_to_vtk(np.array([2.0]), deep=True))
    add_array(grid.GetCellData(), "u", project(wave, edges, 2))
    siac = simple.SIACFilter(Input=as_source(grid), SamplesPerElement=2)
    result = output_of(simple.ExtractSubset(Input=siac, VOI=[18, 23, 0, 22, 0, 0]))
    assert result.GetClassName() == "vtkRectilinearGrid"
    x, y, z = points_of(result).T
    assert x[:6] == pytest.approx([0.45, 0.475, 0.5, 0.55, 0.6, 0.65])
    assert set(z) == {2.0}
    assert rms(point_array(result, "u") - wave(x, y)) < 1e-5


def test_the_kernel_properties_reach_the_kernel(messages):
    """One box B-spline, two elements wide, averages x^2 to x^2 + h^2 / 3."""
    source = modal_source({"u": lambda x: x * x}, uniform_edges((20,)), 2)
    siac = simple.SIACFilter(Input=source, Method="SIAC", SplineCount=1, SplineOrder=1,
                             KernelScale=2.0)
    result = output_of(siac)
    x = points_of(result)[:, 0]
    assert (point_array(result, "u") - x * x)[4:-4] == pytest.approx(0.05 ** 2 / 3)
    assert "may be worse than the input" in messages.take()


def test_the_weight_shows_where_compact_took_over():
    source = modal_source({"u": lambda x: np.sin(3 * x) + (x > 0.81)}, uniform_edges((40,)), 2)
    result = output_of(simple.SIACFilter(Input=source, KeepWeight=1))
    x, weight = points_of(result)[:, 0], point_array(result, "u_weight")
    assert set(weight[x < 0.6]) == {1.0}
    assert set(weight[abs(x - 0.81) < 0.03]) == {0.0}


def test_siac_warns_when_a_wall_treatment_swamps_the_result(messages):
    siac = simple.SIACFilter(Input=open_sample("dealii/patches-q2.vtu"), Arrays=["u"],
                             Method="SIAC", Boundary="Position Dependent")
    siac.UpdatePipeline()
    text = messages.take()
    assert "gain of 2.4e+05" in text and "Set Boundary to 'Stable'" in text
    siac.Method = "Adaptive"
    result = output_of(siac)
    assert rms(point_array(result, "u") - sample_field(points_of(result))) < 3.9e-5


def test_siac_finds_a_small_unresolved_spot_in_a_large_mesh(messages):
    def spotted(x, y):
        return wave(x, y) + 1e-3 * np.exp(-((x - 0.9) ** 2 + (y - 0.07) ** 2) / 0.003 ** 2)

    source = modal_source({"smooth": wave, "spotted": spotted}, uniform_edges((300, 300)), 2)
    simple.SIACFilter(Input=source, Method="SIAC", SamplesPerElement=1).UpdatePipeline()
    text = messages.take()
    assert "'spotted' is unresolved" in text and "'smooth'" not in text


def test_siac_does_not_take_rounding_for_coarseness():
    image = modal_image({}, uniform_edges((30, 30)), 3)
    cubic = project(lambda x, y: 5 + x ** 3 - y * x, uniform_edges((30, 30)), 3)
    add_array(image.GetCellData(), "u", cubic.astype(np.float32))
    result = output_of(simple.SIACFilter(Input=as_source(image), Method="SIAC"))
    x, y, _ = points_of(result).T
    assert rms(point_array(result, "u") - (5 + x ** 3 - y * x)) < 3e-7


def test_float32_output_warns_about_values_it_cannot_hold(messages):
    source = modal_source({"u": wave, "tiny": lambda x, y: 1e-119 * wave(x, y)}, EDGES, 2)
    siac = simple.SIACFilter(Input=source, Arrays=["u"])
    doubles = point_array(output_of(siac), "u")
    siac.OutputPrecision = "Float32"
    assert np.array_equal(point_array(output_of(siac), "u"), doubles.astype(np.float32))
    assert point_array(output_of(siac), "u").dtype == np.float32
    siac.Arrays = ["tiny"]
    siac.UpdatePipeline()
    assert "Float32 cannot hold" in messages.take()


@pytest.mark.parametrize("settings, text", [
    ({"Boundary": "Position Dependent"}, "needs at least 16"),
    ({"SamplesPerElement": -1}, "SamplesPerElement"),
    ({"SamplesPerElement": 4000, "ComputeHessian": 1}, "GB of memory"),
    ({"KernelScale": -1.0}, "KernelScale"),
    ({"ComputeGradient": 1}, "both be named 'u_gradient'")])
def test_an_error_empties_the_output_and_what_follows_it(settings, text, messages):
    siac = simple.SIACFilter(Input=modal_source({"u": wave, "u_gradient": wave}, EDGES, 3))
    outline = simple.ExtractSurface(Input=siac)
    assert output_of(outline).GetNumberOfPoints() > 0
    simple.SetProperties(siac, **settings)
    assert output_of(outline).GetNumberOfPoints() == 0
    assert output_of(siac).GetPointData().GetNumberOfArrays() == 0
    shown = messages.take()
    assert text in shown and shown.count("ERROR") == 1


@pytest.mark.parametrize("name", ["SIACFilter", "SIACProbe", "SIACStreamTracer"])
def test_a_missing_input_is_an_error_and_no_crash(name, messages):
    simple.SetActiveSource(None)
    getattr(simple, name)().UpdatePipeline()
    assert "has 0 connections" in messages.take()


def test_abort_gives_an_empty_output_without_a_message():
    siac = simple.SIACFilter(Input=modal_source({"u": wave}, uniform_edges((300, 300)), 1))
    algorithm, seen = siac.GetClientSideObject(), []

    def watch(*_):
        seen.append(algorithm.GetProgress())
        algorithm.SetAbortExecute(int(siac.SamplesPerElement == 4 and seen[-1] > 0.5))

    algorithm.AddObserver(vtkCommand.ProgressEvent, watch)
    assert output_of(siac).GetNumberOfPoints() == 0
    seen.clear()
    siac.SamplesPerElement = 3
    assert output_of(siac).GetNumberOfPoints() == 901 ** 2
    assert len(set(seen)) > 4 and seen == sorted(seen)


def test_a_time_series_plans_once(tmp_path):
    solver = simple.DGSolver(Elements=[16, 0, 0], Degree=2, FinalTime=1.0, NumberOfTimeSteps=3)
    siac = simple.SIACFilter(Input=solver)
    log = str(tmp_path / "log")
    vtkLogger.LogToFile(log, vtkLogger.TRUNCATE, vtkLogger.VERBOSITY_TRACE)
    steps = [point_array(output_of(siac, time), "u") for time in solver.TimestepValues[:3]]
    vtkLogger.EndLogToFile(log)
    assert not np.allclose(steps[0], steps[2])
    assert (tmp_path / "log").read_text().count("SIAC made a plan") == 1

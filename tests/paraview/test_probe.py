"""SIAC Probe."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkTable

from fields import modal_source, open_sample, point_source, sample_field, uniform_edges
from support import as_source, output_of, point_array, points_of, rms


def test_a_surface_keeps_its_cells_and_is_masked_outside():
    sphere = simple.Sphere(Center=[0.5, 0.4, 0.25], Radius=0.3, ThetaResolution=20)
    result = output_of(simple.SIACProbe(Input=open_sample("dealii/lagrange-hex-q2.vtu"),
                                        Destination=sphere))
    points, inside = points_of(result), point_array(result, "vtkValidPointMask") == 1
    assert result.GetNumberOfPolys() == output_of(sphere).GetNumberOfPolys()
    assert np.array_equal(inside, abs(points[:, 2] - 0.25) <= 0.25) and not inside.all()
    assert rms((point_array(result, "u") - sample_field(points))[inside]) < 3e-5
    assert not point_array(result, "velocity")[~inside].any()
    assert output_of(sphere).GetPointData().GetArray("u") is None


@pytest.mark.parametrize("settings", [{}, {"Method": "Compact"},
                                      {"Method": "SIAC", "Boundary": "Position Dependent"}])
def test_it_agrees_with_the_filter_on_its_image(settings):
    reader = open_sample("fenicsx/q2/u.pvd")
    settings = dict(settings, ComputeGradient=1, KeepUnfiltered=1, KeepWeight=1)
    siac = simple.SIACFilter(Input=reader, SamplesPerElement=2, **settings)
    probed = output_of(simple.SIACProbe(Input=reader, Destination=simple.PassArrays(
        Input=siac, PointDataArrays=[]), **settings))
    assert probed.GetClassName() == "vtkImageData"
    for name in ("u", "u_gradient", "u_unfiltered", "u_weight"):
        assert rms(point_array(probed, name) - point_array(output_of(siac), name)) < 1e-9


def test_periodic_axes_wrap_and_points_off_the_plane_are_outside():
    source = modal_source({"u": lambda x, y: np.sin(2 * np.pi * x) + y}, uniform_edges((20, 4)), 2)
    points = point_source([[0.3, 0.5, 0], [-2.7, 0.5, 0], [0.3, 1.5, 0], [0.3, 0.5, 0.1]])
    result = output_of(simple.SIACProbe(Input=source, Destination=points, PeriodicX=1))
    assert list(point_array(result, "vtkValidPointMask")) == [1, 1, 0, 0]
    assert point_array(result, "u")[:2] == pytest.approx(np.sin(0.6 * np.pi) + 0.5, abs=1e-5)


def test_a_line_of_floats_from_wall_to_wall_is_all_inside():
    source = modal_source({"u": lambda x: x}, uniform_edges((8,), (2 * np.pi,)), 1)
    line = simple.Line(Point1=[0, 0, 0], Point2=[2 * np.pi, 0, 0], Resolution=10)
    result = output_of(simple.SIACProbe(Input=source, Destination=line))
    assert points_of(result)[-1, 0] > 2 * np.pi
    assert point_array(result, "vtkValidPointMask").all()


def test_each_block_of_a_composite_destination_is_probed():
    blocks = simple.GroupDatasets(Input=[point_source([[x, 0.3, 0]]) for x in (0.2, 0.7)])
    result = output_of(simple.SIACProbe(Input=open_sample("fenicsx/q2/u.pvd"), Destination=blocks))
    for block in map(result.GetBlock, range(2)):
        assert point_array(block, "u") == pytest.approx(sample_field(points_of(block)), abs=1e-4)


def test_it_follows_time_and_settings():
    solver = simple.DGSolver(Elements=[20, 0, 0], Bounds=[0, 2 * np.pi, 0, 1, 0, 1], Degree=2,
                             InitialCondition="sin(x)", FinalTime=1.0, NumberOfTimeSteps=2)
    probe = simple.SIACProbe(Input=solver, Destination=point_source([[2, 0, 0]]))
    for time in (0.0, 1.0):
        assert point_array(output_of(probe, time), "u") == pytest.approx(np.sin(2 - time), abs=1e-5)
    adaptive = point_array(output_of(probe, 1.0), "u")
    probe.Method = "Compact"
    assert point_array(output_of(probe, 1.0), "u") != adaptive


def test_bad_input_gives_an_empty_output(messages):
    probe = simple.SIACProbe(Input=open_sample("fenicsx/q2/u.pvd"), Destination=simple.Sphere(),
                             Arrays=["missing"])
    assert output_of(probe).GetNumberOfPoints() == 0
    assert "missing" in messages.take()


@pytest.mark.parametrize("proxy, port", [
    ("SIACProbe", "Destination"), ("SIACStreamTracer", "Seeds"), ("DifferentialFilter", "Input")])
def test_a_table_in_place_of_points_is_refused(proxy, port, messages):
    inputs = {"Input": open_sample("fenicsx/q2/u.pvd"), port: as_source(vtkTable())}
    result = output_of(getattr(simple, proxy)(**inputs))
    assert result.GetNumberOfElements(result.POINT) == 0
    assert "Table To Points" in messages.take()

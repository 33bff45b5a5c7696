"""SIAC Stream Tracer."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from fields import modal_image, modal_source, open_sample, point_source, uniform_edges
from support import as_source, output_of, point_array, points_of

EDGES = [edges - 1 for edges in uniform_edges((8, 8), (2, 2))]


def cell_values(lines, name):
    return list(vtk_to_numpy(lines.GetCellData().GetArray(name)))


def rotation():
    return modal_source({"w": lambda x, y: [-y, x], "v1": lambda x, y: -y, "v2": lambda x, y: x},
                        EDGES, 1)


@pytest.mark.parametrize("vectors", [[], "w", ["POINTS", "w"], ["v1", "v2"]])
def test_a_circle_in_both_directions_in_double_precision(vectors):
    lines = output_of(simple.SIACStreamTracer(Input=rotation(), Seeds=point_source([[0.7, 0, 0]]),
                                              Vectors=vectors, MaximumTime=3.0, Tolerance=1e-12))
    time = point_array(lines, "IntegrationTime")
    assert lines.GetPoints().GetData().GetDataTypeAsString() == "double"
    assert (time.min(), time.max()) == (-3, 3)
    assert points_of(lines) == pytest.approx(
        0.7 * np.transpose([np.cos(time), np.sin(time), 0 * time]), abs=1e-10)
    assert cell_values(lines, "ReasonForTermination") == [4, 4]
    assert point_array(lines, "Speed") == pytest.approx(0.7)


def test_lines_say_why_they_end_and_carry_the_arrays_asked_for():
    seeds = point_source([[5, 5, 0], [0.9, 0.9, 0], [0.5, 0, 0]])
    lines = output_of(simple.SIACStreamTracer(
        Input=rotation(), Seeds=seeds, Vectors="w", Arrays=["v2"], Direction="Forward",
        Integrator="Runge-Kutta 4", TimeStep=0.01, MaximumSteps=50, ComputeVorticity=1))
    assert cell_values(lines, "SeedIds") == [1, 2]
    assert cell_values(lines, "ReasonForTermination") == [1, 5]
    assert points_of(lines)[:, 1].max() == 1.0
    assert point_array(lines, "IntegrationTime")[-1] == pytest.approx(0.5)
    assert point_array(lines, "v2") == pytest.approx(points_of(lines)[:, 0])
    assert point_array(lines, "w_vorticity")[:, 2] == pytest.approx(2)
    assert lines.GetPointData().GetArray("v1") is None


def test_a_periodic_crossing_starts_a_new_polyline():
    source = modal_source({"w": lambda x, y: [1 + 0 * x, 0.1 + 0 * x]}, EDGES, 1)
    lines = output_of(simple.SIACStreamTracer(Input=source, Seeds=point_source([[0, 0, 0]]),
                                              PeriodicX=1, Direction="Forward", MaximumTime=4.0))
    starts = vtk_to_numpy(lines.GetLines().GetOffsetsArray())[1:-1]
    stretches = np.split(points_of(lines)[:, 0], starts)
    assert [(x[0], round(x[-1], 12)) for x in stretches] == [(0, 1), (-1, 1), (-1, 0)]
    assert all(0 < np.diff(x).max() < 0.2 for x in stretches)


def test_the_filtered_field_keeps_a_vortex_better_than_the_unfiltered():
    tracer = simple.SIACStreamTracer(Input=open_sample("modal/vortex-2d.vti"),
                                     Seeds=point_source([[0.9, 1.1, 0]]), MaximumTime=30.0)
    drifts = []
    for tracer.TraceUnfiltered in (0, 1):
        x, y, _ = points_of(output_of(tracer)).T
        drifts.append(np.ptp(np.sin(x) * np.sin(y)))
    assert drifts[0] < drifts[1] / 10


def test_widget_seeds_move_into_the_plane_of_a_mesh():
    image = modal_image({"w": lambda a, b: [-b, a]}, EDGES, 1, frame_axes=(1, 2))
    tracer = simple.SIACStreamTracer(Input=as_source(image), SeedType="Point Cloud")
    simple.SetProperties(tracer.SeedType, Center=[0.2, 0.5, 0], Radius=0.1, NumberOfPoints=5)
    lines = output_of(tracer)
    assert lines.GetNumberOfLines() == 10
    assert not points_of(lines)[:, 0].any()
    assert np.hypot(*points_of(lines).T[1:]) == pytest.approx(0.5, abs=0.1)


def test_the_custom_seeds_proxy_traces_in_3d():
    source = modal_source({"w": lambda x, y, z: [1 + 0 * x, 2 * x, -z]},
                          uniform_edges((4, 4, 4)), 1)
    lines = output_of(simple.SIACStreamTracerWithCustomSeeds(
        Input=source, Seeds=point_source([[0, 0.36, 1]]), Direction="Forward"))
    assert points_of(lines)[-1] == pytest.approx([0.8, 1, np.exp(-0.8)], abs=1e-7)


@pytest.mark.parametrize("settings, text", [
    ({"Vectors": "v1"}, "1 components"),
    ({"Vectors": "nothing"}, "nothing"),
    ({"MaximumTime": -1.0}, "MaximumTime"),
    ({"Seeds": [[0, 0, 1]]}, "No seed lies inside")])
def test_bad_settings_are_explained(settings, text, messages):
    settings = dict(settings, Seeds=point_source(settings.get("Seeds", [[0.5, 0, 0]])))
    assert output_of(simple.SIACStreamTracer(Input=rotation(), **settings)).GetNumberOfPoints() == 0
    assert text in messages.take()

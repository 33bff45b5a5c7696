"""The sessions whose states are kept, and what must hold when they are loaded."""
import numpy as np
from paraview import simple

from fields import sample_field
from support import DATA, ROOT, output_of, point_array, points_of, rms


def add_the_other_proxies():
    """Those of 0.1, beside the sample and its SIACFilter1. No setting is a default."""
    sample = simple.FindSource("patches-q2.vtu")
    line = simple.Line(Point1=[0.1, 0.1, 0], Point2=[0.9, 0.6, 0], Resolution=4)
    simple.SIACInfo(registrationName="info", Input=sample, Arrays=["velocity"])
    simple.SIACProbe(registrationName="probe", Input=sample, Destination=line, ComputeGradient=1)
    tracing = dict(Input=sample, Vectors=["velocity"], Direction="Forward", MaximumTime=0.05)
    tracer = simple.SIACStreamTracer(registrationName="tracer", **tracing)
    tracer.SeedType.Point1, tracer.SeedType.Point2 = line.Point1, line.Point2
    tracer.SeedType.Resolution = 4
    simple.SIACStreamTracerWithCustomSeeds(registrationName="custom", Seeds=line, **tracing)
    simple.GkeyllReader(registrationName="gkeyll", BasisType="Serendipity",
                        FileName=[str(DATA / "gkeyll/streaming-f_0.gkyl")])
    simple.DGSolver(registrationName="solver", Elements=[4, 0, 0], InitialCondition="3")
    relaxed = simple.TimeRelaxationSolver(registrationName="relaxed", InitialCondition="2")
    simple.TimeRelaxationSolverOnMesh(registrationName="on mesh", Input=line, InitialCondition="5")
    simple.DifferentialFilter(registrationName="average", Input=relaxed, Boundary="Zero")


def output(name):
    return output_of(simple.FindSource(name))


def check():
    smooth = simple.FindSource("SIACFilter1")
    assert (smooth.Boundary, smooth.SamplesPerElement) == ("Cell Average", 3)
    assert simple.GetDisplayProperties(smooth, simple.GetRenderViews()[0]).Visibility
    image = output_of(smooth)
    assert image.GetDimensions() == (61, 49, 1)
    errors = [rms(point_array(image, name) - sample_field(points_of(image)))
              for name in ("u", "u_unfiltered")]
    assert errors[0] < 1e-6 < 1e-5 < errors[1]

    assert output("info").GetNumberOfRows() == 1
    assert point_array(output("probe"), "u_gradient").shape == (5, 3)
    for name in "tracer", "custom":
        assert output(name).GetNumberOfLines() == 5
        assert np.isclose(point_array(output(name), "IntegrationTime").max(), 0.05)
    assert output("gkeyll").GetCellData().HasArray("f0")
    np.testing.assert_allclose(point_array(output("solver"), "u")[:, 0], [3] * 4)
    np.testing.assert_allclose(point_array(output("on mesh"), "u"), 5)
    average = point_array(output("average"), "u_average")
    assert abs(average.min()) < 1e-12 and abs(average.max() - 2) < 1e-3


KEPT_DATA = ROOT / "tests/compatibility/data-0.1.1"
# What 0.1.1 added, with no value at its default.
READING = dict(TupleOrder="Components Then Last Axis")
FILTERING = dict(READING, Boundary="Low Moments", KeepInRange=1)
ADDITIONS = {
    "SIACFilter": dict(FILTERING, KeepErrorEstimate=1, AddCoordinates=1, OutputGrid="Unstructured"),
    "SIACInfo": READING,
    "SIACProbe": dict(FILTERING, KeepErrorEstimate=1),
    "SIACStreamTracer": FILTERING,
    "SIACStreamTracerWithCustomSeeds": FILTERING,
    "SIACPlotOverLine": dict(
        FILTERING, Arrays=["v"], Degree=2, Basis="Legendre", Space="Tensor", Method="SIAC",
        Point1=[0.5, 1, 0], Point2=[7, 6, 0], Resolution=10, InterfacesX=[4], InterfacesY=[4],
        PeriodicZ=1, SplineCount=5, SplineOrder=3, OutputPrecision="Float32", ComputeGradient=1,
        ComputeHessian=1, ComputeDivergence=1, ComputeVorticity=1, ComputeQCriterion=1,
        KeepUnfiltered=1, KeepWeight=1, KeepErrorEstimate=1, Boundary="Stable")}


def kept_field(points):
    """The vector v of the files in KEPT_DATA."""
    x, y, z = np.transpose(points)
    return np.transpose([1 + x + 2 * y + x * y / 4, 20 + 3 * x - y, 0 * z])


def add_the_additions():
    data = simple.OpenDataFile(str(KEPT_DATA / "order-not-given.vti"))
    line = simple.Line(Point1=[1, 1, 0], Point2=[2, 6, 0], Resolution=4)
    tracing = dict(Direction="Forward", MaximumTime=0.01)
    others = {"SIACProbe": dict(Destination=line), "SIACStreamTracer": tracing,
              "SIACStreamTracerWithCustomSeeds": dict(tracing, Seeds=line)}
    for name, settings in ADDITIONS.items():
        getattr(simple, name)(registrationName=name, Input=data, **settings, **others.get(name, {}))
    seeds = simple.FindSource("SIACStreamTracer").SeedType
    seeds.Point1, seeds.Point2, seeds.Resolution = line.Point1, line.Point2, 4


def check_the_additions():
    for name, settings in ADDITIONS.items():
        for setting, value in settings.items():
            loaded = getattr(simple.FindSource(name), setting)
            assert (list(loaded) if isinstance(value, list) else loaded) == value, (name, setting)
    for name, count in ("SIACFilter", 33 * 33), ("SIACProbe", 5), ("SIACPlotOverLine", 11):
        result = output(name)
        assert result.GetNumberOfPoints() == count
        np.testing.assert_allclose(point_array(result, "v"), kept_field(points_of(result)), 1e-6)
        assert abs(point_array(result, "v_error")).max() < 1e-9
    assert output("SIACFilter").IsA("vtkUnstructuredGrid")
    np.testing.assert_allclose(point_array(output("SIACPlotOverLine"), "v_vorticity")[:, 2],
                               1 - points_of(output("SIACPlotOverLine"))[:, 0] / 4, atol=1e-6)
    assert output("SIACInfo").GetNumberOfRows() == 1
    for name in "SIACStreamTracer", "SIACStreamTracerWithCustomSeeds":
        lines = output(name)
        assert lines.GetNumberOfLines() == 5
        np.testing.assert_allclose(point_array(lines, "v"), kept_field(points_of(lines)), 1e-6)

"""A session that uses every proxy of version 0.1, and what must hold when its state is loaded."""
import numpy as np
from paraview import simple

from fields import sample_field
from support import DATA, output_of, point_array, points_of, rms


def add_the_other_proxies():
    """Beside the sample and its SIACFilter1, which the GUI makes. No setting is a default."""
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

"""SIAC Plot Over Line."""
import numpy as np
import pytest
from paraview import simple

from fields import open_sample, sample_field
from support import output_of, point_array, points_of


def plot(**settings):
    cells = open_sample("dealii/patches-q2.vtu")
    cells.UpdatePipeline()
    return output_of(simple.SIACPlotOverLine(Input=cells, **settings))


def test_a_new_line_crosses_the_mesh_and_has_the_exact_solution():
    line = plot()
    assert points_of(line) == pytest.approx(np.linspace([0, 0, 0], [1, 0.75, 0], 1001), abs=1e-15)
    assert line.GetNumberOfLines() == 1
    assert point_array(line, "arc_length") == pytest.approx(np.linspace(0, 1.25, 1001))
    assert point_array(line, "u") == pytest.approx(sample_field(points_of(line)), abs=1e-4)


def test_points_outside_are_nan():
    line = plot(Point1=[0.5, 0.3, 0], Point2=[1.5, 0.3, 0], Resolution=2, ComputeGradient=1)
    assert list(point_array(line, "vtkValidPointMask")) == [1, 1, 0]
    assert np.isnan(point_array(line, "u_gradient")).sum(1).tolist() == [0, 0, 3]
    assert list(point_array(line, "arc_length")) == [0, 0.5, 1]


@pytest.mark.parametrize("settings, text", [
    ({"Resolution": 0}, "Resolution"), ({"Resolution": 2**31 - 1}, "Lower Resolution"),
    ({"Point1": [0, 0, 1], "Point2": [1, 1, 1]}, "No point of the line")])
def test_bad_settings_are_explained(settings, text, messages):
    assert plot(**settings).GetNumberOfPoints() == 0
    assert text in messages.take()

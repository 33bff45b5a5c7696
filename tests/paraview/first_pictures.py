"""What must hold in the GUI after each filter is applied with its defaults."""
import traceback
from pathlib import Path

import numpy as np
from paraview import simple

from support import output_of, point_array, points_of


def shown():
    """The active source's display in the active view."""
    display, = (each for each in simple.GetActiveView().Representations
                if getattr(each, "Input", None) == simple.GetActiveSource())
    assert display.Visibility
    return display


def streamlines():
    lines = output_of(simple.GetActiveSource())
    assert list(shown().ColorArrayName) == ["POINTS", "Speed"]
    assert lines.GetCellData().GetArray("SeedIds").GetRange() == (0, 35)
    assert lines.GetNumberOfPoints() < 100_000


def scalar():
    legend = simple.GetScalarBar(shown().LookupTable, simple.GetActiveView())
    assert legend.Visibility and (legend.Title, legend.ComponentTitle or "") == ("u", "")


def volume():
    assert list(shown().ColorArrayName) == ["POINTS", "u"]
    assert output_of(simple.GetActiveSource()).GetDimensions() == (100, 100, 100)


def chart(axis):
    assert simple.GetActiveView().GetXMLName() == "XYChartView"
    display = shown()
    assert (display.XArrayName, display.UseIndexForXAxis) == (axis, 0)
    assert list(display.SeriesVisibility) == ["u"], display.SeriesVisibility


def plot_over_line():
    chart("arc_length")


def one_dimension():
    chart("Points_X")
    samples = output_of(simple.GetActiveSource())
    assert np.array_equal(point_array(samples, "Points"), points_of(samples))


def report():
    assert simple.GetActiveView().GetXMLName() == "SpreadSheetView"
    display, = simple.GetActiveView().Representations
    assert display.Input.Port == 2 and display.Visibility
    lines = display.Input.GetClientSideObject().GetOutputDataObject(2).GetColumnByName("Summary")
    assert lines.GetValue(0) == "mesh: 20 x 16 elements"


def check(name):
    """Then leaves one empty render view, and the filter's input active."""
    try:
        globals()[name]()
        Path(name).write_text("good")
    except Exception:
        Path(name).write_text(traceback.format_exc())  # the shell would keep it to itself
    finally:
        view = simple.GetRenderViews()[0]
        if simple.GetActiveView() != view:
            simple.Delete(simple.GetActiveView())
        simple.SetActiveView(view)
        simple.HideAll()
        simple.SetActiveSource(simple.GetActiveSource().Input)

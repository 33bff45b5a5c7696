"""Takes the tutorial's screenshots in the real GUI: pvpython docs/images/tutorial.py."""
import sys
import tempfile
from pathlib import Path

IMAGES = Path(__file__).resolve().parent
sys.path.insert(0, str(IMAGES.parents[1] / "tests/paraview"))
from gui import PROPERTIES, Gui  # noqa: E402
from support import DATA  # noqa: E402

WINDOW = (0, 0, 1152, 730)
gui = Gui()


def screenshot(name: str, zoom: float = 0.85) -> None:
    gui.python(f"ResetCamera(); GetActiveView().CameraParallelScale *= {zoom}; Render()")
    gui.event("", "pause", 1000)
    gui.python(f"from PIL import ImageGrab; ImageGrab.grab({WINDOW}).quantize(256, 2)"
               f".save({str(IMAGES / f'tutorial-{name}.png')!r}, optimize=True)")


def colour_by(array: str) -> None:
    gui.python(f"ColorBy(GetDisplayProperties(), ('POINTS', {array!r})); UpdateScalarBars(); "
               "GetDisplayProperties().SetScalarBarVisibility(GetActiveView(), True); "
               f"GetColorTransferFunction({array!r}).NumberOfTableValues = 16")


gui.drag((295, 400), (380, 400))
gui.drag((147, 351), (147, 265))
gui.open(DATA / "dealii/legacy-q1.vtk")
gui.menu("menuFilters/SIAC", "SIACFilter")
gui.event(PROPERTIES + "/KeepUnfiltered/CheckBox", "set_boolean", "true")
gui.apply()
colour_by("u_unfiltered")
screenshot("unfiltered")
colour_by("u")
screenshot("filtered")

gui.python("SetActiveSource(GetActiveSource().Input)")
gui.menu("menuFilters/SIAC", "SIACPlotOverLine")
gui.event(PROPERTIES + "/KeepUnfiltered/CheckBox", "set_boolean", "true")
gui.apply()
gui.python("SetActiveView(GetRenderViews()[0])")
screenshot("line", zoom=1.6)

gui.python("chart = GetViews('XYChartView')[0]; layout = GetLayout(chart); "
           "cell = layout.GetViewLocation(chart); Delete(chart); layout.Collapse(cell); "
           "SetActiveView(GetRenderViews()[0]); HideAll(); UpdateScalarBars(); "
           "[Delete(FindSource(name)) "
           "for name in ('SIACPlotOverLine1', 'SIACFilter1', 'legacy-q1.vtk')]")
gui.open(DATA / "modal/vortex-2d.vti")
gui.menu("menuFilters/SIAC", "SIACStreamTracer")
gui.apply()
screenshot("streamlines")

with tempfile.TemporaryDirectory() as folder:
    gui.play(Path(folder))

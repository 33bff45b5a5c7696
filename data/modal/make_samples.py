"""Writes the modal samples beside this script. Run it in pvpython, with the plugin on
PV_PLUGIN_PATH."""
from math import pi
from pathlib import Path

from paraview import simple
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter


def save(file: str, array: str, time: float, **problem: object) -> None:
    solver = simple.DGSolver(Bounds=[0, 2 * pi, 0, 2 * pi, 0, 1], Degree=2, FinalTime=time,
                             **problem)
    solver.UpdatePipeline(time)
    image = solver.GetClientSideObject().GetOutputDataObject(0)
    image.GetPointData().GetArray("u").SetName(array)
    writer = vtkXMLImageDataWriter()
    writer.SetFileName(str(Path(__file__).with_name(file)))
    writer.SetInputData(image)
    writer.SetDataModeToBinary()
    writer.Write()


save("sine-1d.vti", "u", 12.5, Elements=[20, 0, 0], Velocity=[1, 0, 0], InitialCondition="sin(x)")
save("vortex-2d.vti", "velocity", 0.0, Elements=[16, 16, 0], Equation="Linear System",
     InitialCondition="sin(x) * cos(y); -cos(x) * sin(y)")

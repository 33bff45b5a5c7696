"""`siac filter` beside a pvbatch script that only reads the cells and writes an image as large.

    pvpython command_speed.py build/bin/siac

Both write inline base64 without compression. They take turns, and the least time counts. Only
the command waits for each file to reach the disk, which shows on the clock alone.
"""
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

sys.path.insert(0, str(Path(__file__).resolve().parent))
from waves import lobatto_cells  # noqa: E402

READ_AND_WRITE = """
import sys
from paraview import simple
from vtkmodules.vtkCommonCore import VTK_DOUBLE
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

for path in sys.argv[2:]:
    reader = simple.XMLUnstructuredGridReader(FileName=[path])
    reader.UpdatePipeline()
    assert reader.GetClientSideObject().GetOutputDataObject(0).GetNumberOfCells() > 0
    image = vtkImageData()
    image.SetDimensions([4 * int(sys.argv[1]) + 1] * 3)
    image.AllocateScalars(VTK_DOUBLE, 1)
    image.GetPointData().GetScalars().Fill(1)
    writer = vtkXMLImageDataWriter()
    writer.SetInputData(image)
    writer.SetFileName(path + ".vti")
    writer.SetDataModeToBinary()
    writer.SetCompressorTypeToNone()
    writer.Write()
    simple.Delete(reader)
"""


def write_cells(path, elements, raw):
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetInputData(lobatto_cells(elements))
    writer.SetFileName(str(path))
    writer.SetCompressorTypeToNone()
    writer.SetEncodeAppendedData(False)
    if not raw:
        writer.SetDataModeToBinary()
    writer.Write()


def clocks():
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return np.array([time.perf_counter(), used.ru_utime + used.ru_stime])


def timed(words):
    start = clocks()
    subprocess.run(words, check=True)
    return clocks() - start


def seconds(elements, steps, raw=False, runs=3):
    """Of the script and of the command, each on the clock and on the processor."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"u_{step}.vtu") for step in range(steps)]
        write_cells(paths[0], elements, raw)
        for path in paths[1:]:
            os.link(paths[0], path)
        script = Path(folder, "script.py")
        script.write_text(READ_AND_WRITE)
        output = Path(folder, "smooth.pvd" if steps > 1 else "smooth.vti")
        commands = {"script": ["pvbatch", "--disable-registry", "--no-mpi", script, str(elements)],
                    "command": [sys.argv[1], "filter", "--quiet", "--overwrite", "-o", output]}
        return np.min([[timed([*words, *paths]) for words in commands.values()]
                       for _ in range(runs)], 0)


def show(title, times, unit):
    for clock, (script, command) in zip(("clock", "processor"), times.T):
        print(f"{title}, on the {clock}: the script {script:.2f} {unit}, the command "
              f"{command:.2f} {unit}, {command / script:.2f} times as long", flush=True)


show("56^3 cells, inline base64", seconds(56, 1), "s")
show("56^3 cells, appended raw", seconds(56, 1, raw=True), "s")
show("Each further step of 8^3 cells", 1e3 * (seconds(8, 202) - seconds(8, 2)) / 200, "ms")
